"""The catalogue's rows, and the section that each describes."""

import csv
import math
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

from bauer import shapes
from bauer.section.section import Section
from bauer.units import convert_length


class Table(NamedTuple):
    file: str
    units: str
    source: str


AISC = Table("aisc.csv", "in", "AISC Shapes Database v16")
AISC_METRIC = Table("aisc.csv", "mm", "AISC Shapes Database v16, by metric name")
ASTM_METRIC = Table("astm_metric.csv", "mm", "ASTM A6M")
AUSTRALIAN = Table("australian.csv", "mm", "AS/NZS 3679")
_TABLES = (
    Table("indian.csv", "mm", "SP 6(1)-1964 and IS 808"),
    Table("indian_channels_and_angles.csv", "mm", "IS 808"),
    AISC,
    AISC_METRIC,
    ASTM_METRIC,
    Table("european.csv", "mm", "EN 10365"),
    Table("european_angles.csv", "mm", "EN 10056-1"),
    AUSTRALIAN,
    Table("chinese.csv", "mm", "GB/T 11263"),
    Table("japanese.csv", "mm", "JIS G 3192, with its older radii"),
)
_WORDS = ("name", "shape", "note", "metric_name")
_NOT_LENGTHS = ("slope", "flange_angle")
_NOTES = {
    "k": "the root radius is inferred, as kdes − tf",
    "radii": "the root and toe radii are inferred from k",
    "slope": "the flange slope is inferred from the published Iy",
    "wall": "the wall is AISC's design thickness, not the nominal one",
    "corners": "the corner radius is inferred, as twice the wall",
    "width": "the flange width is inferred, as the nominal width plus the extra web thickness",
    "fitted": "the root radius is inferred from the tabulated properties; other sources give 15",
    "revised": "these are the dimensions as IS 808 revised them",
    "heavy": "this is a heavier size of IS 808, with a thicker web",
    "area": "the root radius is inferred from the published area",
    "toe": "the toe radius is cut down to the leg's thickness",
    "inches": "this is the 20 in pipe; for the 20 mm one, write 3/4 in place of 20",
    "australian": "this is the Australian channel; a British one is named as in PFC 200x75x23",
    "obsolete": "this size is no longer rolled",
    "jis": "this is the rolled section, with the older root radius of JIS G 3192, which may be"
    " larger than today's; write BH for a welded one, or HW, HM or HN for a Chinese one",
}


class Entry(NamedTuple):
    name: str
    table: Table
    row: dict[str, str]

    @property
    def published(self) -> dict[str, float]:
        sizes = {key: float(text) for key, text in self.row.items() if text and key not in _WORDS}
        return _converted(sizes, "in", "mm") if self.table is AISC_METRIC else sizes

    @property
    def dimensions(self) -> dict[str, float]:
        """As `bauer.shapes` takes them."""
        sizes = self.published
        if slope := sizes.pop("slope", 0) / 100:
            sizes["flange_angle"] = 90 + math.degrees(math.atan(slope))
            midway = (sizes["b"] - sizes["tw"]) / (2 if self.row["shape"] == "channel" else 4)
            sizes["tf"] += slope * (midway - sizes.pop("tf_from_tip", midway))
        return sizes

    def published_in(self, units: str) -> dict[str, float]:
        return _converted(self.published, self.table.units, units)

    def dimensions_in(self, units: str) -> dict[str, float]:
        return _converted(self.dimensions, self.table.units, units)

    @property
    def note(self) -> str:
        return "; ".join(_NOTES[key] for key in self.row.get("note", "").split())

    def section(self) -> Section:
        section: Section = getattr(shapes, self.row["shape"])(
            **self.dimensions, units=self.table.units
        )
        twin = f"this is {self.row['name']}" if self.table is AISC_METRIC else ""
        said = "; ".join(filter(None, (twin, self.note)))
        notes = (f"{self.name}: {said}.",) if said else ()
        part = replace(section.parts[0], name=self.name, designation=self.name)
        return replace(section, parts=(part,), notes=notes + section.notes)


def _converted(sizes: dict[str, float], old: str, new: str) -> dict[str, float]:
    return {k: v if k in _NOT_LENGTHS else convert_length(v, old, new) for k, v in sizes.items()}


@cache
def _rows(file: str) -> list[dict[str, str]]:
    text = (Path(__file__).parent / "data" / file).read_text("utf-8")
    return list(csv.DictReader(text.splitlines()))


@cache
def entries() -> tuple[Entry, ...]:
    return tuple(
        Entry(name, table, row)
        for table in _TABLES
        for row in _rows(table.file)
        if (name := row["metric_name" if table is AISC_METRIC else "name"])
    )
