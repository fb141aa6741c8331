"""Proving which cell is at fault."""
