"""Readers for the formats that list a proof's steps but have no stack events, and what they share."""
