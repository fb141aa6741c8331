"""Which columns beside a table's sizes work on one plate at a time."""

from collections.abc import Iterable

from bauer.audit.reading.model import Lines
from bauer.audit.reading.workings import Workings
from bauer.spreadsheet.book import Address


def working_slots(
    workings: Workings, lines: Lines, inputs: Iterable[Address], scope: Iterable[Address]
) -> set[int]:
    own = {lines.split(cell)[1] for cell in inputs if lines.holds(cell)}
    slots = {lines.split(cell)[1] for cell in scope if lines.holds(cell)}
    enough = max(2, len(lines.numbers) * 0.6)

    def is_working(slot: int) -> bool:
        cells = [lines.cell(line, slot) for line in lines.numbers]
        filled = sum(
            cell in workings.formulas
            or cell in workings.obstacles
            or workings.is_typed_number(cell)
            for cell in cells
        )
        local = sum(_is_local(workings, lines, cell, own) for cell in cells)
        return local > 0 and min(local + 1, filled) >= enough

    found: set[int] = set()
    while new := set(filter(is_working, slots - found)):
        found |= new
        own |= new
    return found


def _is_local(workings: Workings, lines: Lines, cell: Address, own: set[int]) -> bool:
    """A running total stops at its own line or the next, and a result does not."""
    line, offsets = lines.split(cell)[0], set()
    for sheet, top, left, bottom, right in (
        workings.formulas[cell].areas if cell in workings.formulas else ()
    ):
        (first, low), (last, high) = (
            lines.split(Address(sheet, *at)) for at in ((top, left), (bottom, right))
        )
        covers_all = first <= lines.numbers[0] and last >= lines.numbers[-1]
        is_inside = sheet == lines.sheet and first <= lines.numbers[-1] and last >= lines.numbers[0]
        if (
            is_inside
            and any(low <= slot <= high for slot in own)
            and not (covers_all and last - line)
        ):
            offsets |= {first - line, last - line}
    return any(abs(n) <= 1 for n in offsets) and (max(offsets) <= 0 or min(offsets) >= 0)
