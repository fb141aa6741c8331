"""A table with a row for each rectangle of one section, be it a user's or one that bauer wrote."""
