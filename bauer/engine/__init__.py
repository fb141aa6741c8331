"""Bauer's table and the section properties: plain numbers in and out."""
