"""Sections as live calculation sheets."""
