"""Reads the geometry of a user's file, as people really have it, for the demo."""
