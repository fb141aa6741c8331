"""The words by which a sheet that bauer wrote is known again. They are part of its format.

They stand in cells, so they outlast a renamed or copied sheet and a save by any program.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

FORMAT = 1
TABLE_END = "End of table"
FY_LABEL = "Yield strength"
_STAMP = re.compile(r"Written by bauer \S+ in workbook format (\d+), for bending about ([xy])\.")


class Stamp(NamedTuple):
    format: int
    axis: str


def find_stamp(values: Iterable[object]) -> Stamp | None:
    matches = (_STAMP.match(" ".join(value.split())) for value in values if isinstance(value, str))
    return next((Stamp(int(match[1]), match[2]) for match in matches if match), None)


def stamp(version: str, axis: str) -> str:
    return f"Written by bauer {version} in workbook format {FORMAT}, for bending about {axis}."
