"""`verify`: check the section properties in somebody else's workbook.

`verify.py` takes a workbook through these stages:

1. `labels.py` finds the words beside each cell, and `claims.py` reads what they say.
2. `sections/` reads sections out of the formulas, and finds the cells that are exactly their
   results. One reading of a section, with those cells, is a `Study`.
3. `findings/` takes each cell that should be a result and is not, and proves which is at fault.
4. `assemble.py` makes a `Report` of the results and faults, and `not_checked.py` lists the rest.
5. `page/` and `marked_copy.py` show the report.

Three things are checked apart: rows that were filled down (`repeated_rows.py`), tables with a row
for each shape (`shape_tables/`), and bauer's own further sheets (`own_sheets.py`).
"""
