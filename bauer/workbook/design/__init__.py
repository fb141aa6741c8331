"""A sheet for each design method, linked to the cells of the section."""
