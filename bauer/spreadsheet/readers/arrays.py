"""Formulas that fill several cells. A file holds the formula once, and only values in the rest."""

import re
from collections.abc import Mapping
from functools import partial

from bauer.spreadsheet.book import Address, Area, Book
from bauer.spreadsheet.syntax import area_of

_SPILL = re.compile(r"(?:_xlfn\.)?ANCHORARRAY\(([^()]*)\)")  # shown by Excel as F9#
_LARGEST = 400  # cells: each works the whole array out


def spread_arrays(book: Book, arrays: Mapping[Address, Area]) -> None:
    """Give each cell of these arrays a formula of its own, or else the array's, in braces."""

    def whole_array(sheet: str, spill: re.Match[str]) -> str:
        anchor = area_of(book, sheet, spill[1])
        area = anchor and arrays.get(anchor.first)
        return f"{spill[1]}:{area.last.cell}" if area else spill[0]

    for address, cell in book.cells.items():
        if cell.formula and "ANCHORARRAY(" in cell.formula:
            text = _SPILL.sub(partial(whole_array, address.sheet), cell.formula)
            book.cells[address] = cell._replace(formula=text)
    for first, area in arrays.items():
        text, cells = book.cells[first].formula or "", list(book.filled(area))
        if len(cells) == 1:
            continue
        for address in cells:
            row, column = address.row - area.top + 1, address.column - area.left + 1
            own = f"=INDEX({text[1:]},{row},{column})"
            formula = own if len(cells) <= _LARGEST else f"{{{text}}}"
            book.cells[address] = book.cells[address]._replace(formula=formula)
