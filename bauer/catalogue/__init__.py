"""Rolled shapes by name. The data holds dimensions, and properties are always computed."""
