"""The writers of the packed engine. Each gives the bytes that its plain twin would, or hands over."""
