"""Spreadsheet files as cells: reading them and recalculating them.

`load.py` reads a file of any format into a `Book`. A `Graph` works out the book's formulas:
`syntax.py` parses one, and `evaluation.py` applies `functions.py` to give a tree of `nodes.py`.
"""
