"""Typed text and users' files as sections."""
