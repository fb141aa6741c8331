"""Many sections at once: a schedule in, and a row of results for each section out."""
