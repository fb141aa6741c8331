"""Spreadsheet files as cells: reading them and recalculating them."""
