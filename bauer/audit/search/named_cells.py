"""A section whose cells the user has named."""

import math
import re
from collections.abc import Iterator, Mapping

from bauer.audit.causes.diagnosis import Diagnosis
from bauer.audit.causes.mend import mend
from bauer.audit.reading.model import Lines, Model, Plate
from bauer.audit.reading.terms import number
from bauer.audit.reading.truth import ELASTIC, POWERS
from bauer.audit.reading.workings import Workings
from bauer.audit.search.ranking import shortlist
from bauer.errors import InputError
from bauer.spreadsheet.book import Address, Book
from bauer.spreadsheet.formula import area_of

_MOST_CELLS = 2000
_QUANTITIES = {name: name for name in POWERS} | {
    f"{ELASTIC}_{s}": ELASTIC for s in ("top", "bottom")
}


def named_section(workings: Workings, widths: str, heights: str, levels: str | None) -> Diagnosis:
    book = workings.book
    lists = [_cells(book, text, widths) for text in (widths, heights, levels) if text]
    if len({len(cells) for cells in lists}) > 1:
        counts = " and ".join(str(len(cells)) for cells in lists)
        raise InputError(f"{book.path}: name one cell for each plate in each list, not {counts}")
    for cell in (cell for cells in lists for cell in cells):
        if not math.isfinite(number(workings.today.get(cell))):
            raise InputError(f"{book.place(cell)} was named as a size, and holds no number")
    plates = tuple(Plate(b, h, level=y[0] if y else None) for b, h, *y in zip(*lists, strict=True))
    model = Model(plates, "placed" if levels else "stacked", lines=_lines(lists[0], lists[1]))
    guesses = shortlist(workings, [model])
    if not guesses:
        raise InputError(f"{book.path}: the sizes in {widths} and {heights} do not make a section")
    mend(guesses[0])
    return guesses[0]


def name_results(workings: Workings, results: Mapping[str, str], hint: str) -> None:
    for quantity, text in results.items():
        if quantity not in _QUANTITIES:
            raise InputError(f"{quantity} is not a result. Choose from {', '.join(_QUANTITIES)}")
        for cell in _cells(workings.book, text, hint):
            if workings.today.get(cell) is None:
                raise InputError(f"{workings.book.place(cell)} was named as a result, and is blank")
            side = quantity.removeprefix(_QUANTITIES[quantity]).strip("_")
            claims = frozenset({_QUANTITIES[quantity]})
            workings.labels[cell] = workings.label(cell)._replace(
                claims=claims, objects=False, side=side, is_given=True
            )
            workings.given.append(cell)


def _cells(book: Book, text: str, hint: str) -> list[Address]:
    """`hint` may name the sheet, so that it need be typed only once."""
    return list(_each_cell(book, text, hint))


def _each_cell(book: Book, text: str, hint: str) -> Iterator[Address]:
    filled = list(dict.fromkeys(cell.sheet for cell in book.cells))
    hinted = area_of(book, "", hint.split(",")[0].strip()) if "!" in hint else None
    sheet = filled[0] if len(filled) == 1 else hinted and hinted.sheet
    for part in map(str.strip, re.findall(r"(?:'[^']*'|[^,;])+", text)):
        area = area_of(book, sheet or "", part)
        if area is None:
            sheets = f" Its sheets are {', '.join(book.sheets)}" if "!" in part else ""
            raise InputError(f"{book.path}: {part} is not a cell or a range in it.{sheets}")
        if sheet is None and "!" not in part:
            raise InputError(f"{book.path} has several sheets. Say which, as in {filled[0]}!{part}")
        sheet, top, left, bottom, right = area
        if (bottom - top + 1) * (right - left + 1) > _MOST_CELLS:
            raise InputError(f"{book.path}: {part} is past the limit of {_MOST_CELLS:,} cells")
        yield from (
            Address(sheet, r, c) for r in range(top, bottom + 1) for c in range(left, right + 1)
        )


def _lines(widths: list[Address], heights: list[Address]) -> Lines | None:
    for across in (False, True):
        lines = Lines(widths[0].sheet, across, ())
        numbers = [lines.split(cell)[0] for cell in widths]
        if len(numbers) > 1 and sorted(set(numbers)) == numbers == [
            lines.split(c)[0] for c in heights
        ]:
            return lines._replace(numbers=tuple(numbers))
    return None
