"""Sections as live calculation sheets.

`write.py` is the way in. It has `inputs.py` decide what each calculation sheet is to hold, and
`sheet.py` write it. Where the section has parts, they are edited on the sheet of `section_sheet.py`
and cut into rows by that of `cutting_sheet.py`.
"""
