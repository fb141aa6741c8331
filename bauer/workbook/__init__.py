"""Sections as live calculation sheets.

`write.py` is the way in. It has `calculation.py` decide what each calculation sheet is to hold, and
`calculation_sheet.py` write it. Any parts are edited on the sheet of `section_sheet.py`
and cut into rows by that of `cutting_sheet.py`.
"""
