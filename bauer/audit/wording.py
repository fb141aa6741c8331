"""Cells, numbers and results, as a report writes them."""

import math
from collections.abc import Iterable

from bauer.spreadsheet.book import Address, blocks
from bauer.units import readable

AREA, CENTROID, INERTIA, ELASTIC = "area", "centroid", "second_moment", "elastic_modulus"
AXIS, PLASTIC, SHAPE = "plastic_axis", "plastic_modulus", "shape_factor"
RADIUS = "radius_of_gyration"
POWERS = {AREA: 2, CENTROID: 1, INERTIA: 4, ELASTIC: 3, AXIS: 1, PLASTIC: 3, SHAPE: 0, RADIUS: 1}

# In the order of what a reader most needs to hear about.
TITLES = {
    PLASTIC: "plastic modulus",
    ELASTIC: "elastic modulus",
    INERTIA: "second moment of area",
    AREA: "area",
    RADIUS: "radius of gyration",
    AXIS: "plastic axis",
    CENTROID: "centroid",
    SHAPE: "shape factor",
}
_MOST_RANGES = 12


def name_of(cell: Address, sheet: str) -> str:
    """As seen from `sheet`."""
    return cell.cell if cell.sheet == sheet else f"{cell.sheet}!{cell.cell}"


def ranges_of(cells: Iterable[Address], sheet: str) -> str:
    """Such as "C9:D11, F5"."""
    names = []
    for home, top, left, bottom, right in blocks(cells):
        first, last = Address(home, top, left), Address(home, bottom, right)
        names.append(name_of(first, sheet) + (f":{last.cell}" if last != first else ""))
    more = len(names) - _MOST_RANGES
    return ", ".join(names[:_MOST_RANGES]) + (f" and {more:,} more" if more > 0 else "")


def finite(value: object) -> float | None:
    """A cell's value as JSON gives it: None unless it is a number."""
    if not isinstance(value, int | float) or isinstance(value, bool):
        return None
    return float(value) if math.isfinite(value) else None


def amount(value: object, beside: object = None) -> str:
    """With enough digits to tell it from the number beside it."""
    if not isinstance(value, int | float) or isinstance(value, bool):
        return "blank" if value in (None, "") else " ".join(str(value).split())[:40]
    if isinstance(beside, float):
        for digits in range(6, 12):
            if readable(value, digits) != readable(beside, digits):
                return readable(value, digits)
    return readable(value, 6)


def should_be(found: object, right: object) -> str:
    return f"is {amount(found, right)} and should be {amount(right, found)}"
