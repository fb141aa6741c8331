"""Which cells are the sizes of a section, and how its plates lie."""
