"""The words by which a sheet that bauer wrote is known again. They are part of its format.

They stand in cells, so they outlast a renamed or copied sheet and a save by any program.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

FORMAT = 1
FAILED = "DO NOT USE: "
TABLE_END = "End of table"
FY_LABEL = "Yield strength"
# What follows the stamp, if its table is not a stack of plates.
CUT = "Its rows were cut for this axis alone."
EQUIVALENT = "Its rows stand for tapers and arcs, about this axis alone."
PLATES = "It lists the whole section."
DRAWING_TITLE = "Points of the chart on the calculation sheet."
DESIGN_TITLE = "A design sheet, linked to the section's own cells."
PLATES_TITLE = "Plates, for bending about the"
TAPERED_TITLE = "Tapered I-section, after Pramod and Patagundi"
TAPERED_INPUTS = {
    "h": "h",
    "b": "b",
    "tf": "tf",
    "tw": "tw",
    "flange_angle": "θ",
    "r": "r1",
    "r_toe": "r2",
}
TAPERED_RESULTS = {
    ("area", ""): "A",
    ("plastic_modulus", "y"): "Zpy",
    ("plastic_modulus", "x"): "Zpx",
}
_STAMP = re.compile(
    r"Written by bauer \S+ in workbook format (\d+), for bending about ([xy])\. ?(.*)"
)


class Stamp(NamedTuple):
    format: int
    axis: str
    kind: str


def find_stamp(values: Iterable[object]) -> Stamp | None:
    matches = (_STAMP.match(" ".join(value.split())) for value in values if isinstance(value, str))
    return next((Stamp(int(match[1]), match[2], match[3]) for match in matches if match), None)


def stamp(version: str, axis: str, kind: str = "") -> str:
    written = f"Written by bauer {version} in workbook format {FORMAT}"
    return f"{written}, for bending about {axis}. {kind}".strip()
