"""The `report` command's comparison of the policies, as tables and plots like those of the pebbling paper."""
