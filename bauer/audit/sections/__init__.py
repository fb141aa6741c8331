"""Reading sections from what the formulas say."""
