"""The words by which a sheet that bauer wrote is known again. They are part of its format.

They stand in cells, so they outlast a renamed or copied sheet and a save by any program.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

FORMAT = 2
FAILED = "DO NOT USE: "
TABLE_END = "End of table"
FY_LABEL = "Yield strength"
OWN_GRADES = "Each plate has its own fy"
CUT_FROM = "cut from the sheet"
TITLE_CELLS = {"project": "B2", "item": "G2", "by": "L2"}
# What follows the stamp, if its table is not a stack of plates.
CUT = "Its rows were cut for this axis alone."
EQUIVALENT = "Its rows stand for tapers and arcs, about this axis alone."
PLATES = "It lists the whole section."
DRAWING_TITLE = "Points of the chart on the calculation sheet."
HELPER_TITLE = "A hidden sheet that serves the others, and is not to be edited."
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
SIZE_TITLES = {
    "h": "Depth",
    "b": "Width",
    "d": "Outside diameter",
    "t": "Thickness",
    "tf": "Flange, midway along its outstand",
    "tw": "Web",
    "flange_angle": "Angle between web and flange",
    "r": "Root or corner radius",
    "r_toe": "Toe radius",
    "r_inner": "Inner corner radius",
    "b_bottom": "Bottom flange's width",
    "tf_bottom": "Its thickness",
}
SIZE_SYMBOLS = {
    "flange_angle": "θ",
    "r_toe": "r2",
    "r_inner": "ri",
    "b_bottom": "b2",
    "tf_bottom": "tf2",
}
TAPERED_RESULTS = {
    ("area", ""): "A",
    ("plastic_modulus", "y"): "Zpy",
    ("plastic_modulus", "x"): "Zpx",
}
_STAMP = re.compile(
    r"Written by bauer \S+ in workbook format (\d+), for bending about ([xy])\. ?(.*)"
)
_SHAPE = re.compile(r"Rolled shape \d+: ([a-z -]+)(, mirrored)?(?:, turned (\d+)°)?")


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


def shape_title(number: int, kind: str, pose: tuple[int, bool]) -> str:
    turns, is_mirrored = pose
    words = kind.replace("i_section", "I-section").replace("_", " ")
    mirrored = ", mirrored" if is_mirrored else ""
    turned = f", turned {90 * turns}°" if turns else ""
    return f"Rolled shape {number}: {words}{mirrored}{turned}"


def read_shape_title(text: str) -> tuple[str, tuple[int, bool]] | None:
    """The kind and the pose that `shape_title` put into words."""
    if match := _SHAPE.fullmatch(text.replace("I-section", "i section")):
        return match[1].replace(" ", "_"), (int(match[3] or 0) // 90, bool(match[2]))
    return None
