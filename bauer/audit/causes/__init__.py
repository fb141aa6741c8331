"""From cells that are not what they should be to the cells at fault."""
