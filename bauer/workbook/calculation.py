"""What each calculation sheet is to hold, worked out from a section's results."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property

from bauer.codes.classes import NOT_KNOWN, TOO_SLENDER
from bauer.engine.notes import MOMENT_SCOPE, RESTRAINED, TURNED
from bauer.engine.properties import analyse
from bauer.engine.result import Result
from bauer.errors import SectionError
from bauer.section.bands import Curved, Rectangle
from bauer.section.parts import Part
from bauer.section.section import Section
from bauer.spreadsheet import marks
from bauer.version import __version__
from bauer.workbook.anchors import NoFace
from bauer.workbook.cutting_sheet import CuttingSheet
from bauer.workbook.equivalents import equivalent_rectangles, not_equivalent
from bauer.workbook.items import renamed, rows_of, tidy
from bauer.workbook.layout import SHEET, Layout
from bauer.workbook.live_shapes import KINDS
from bauer.workbook.section_sheet import SectionSheet

MAX_ROWS = 1000
_MOST_STRIPPED = 100  # rectangles of a stack that formulas still cut into strips
# A date is a number too: 5/8 is about 46,000, and 1/32 is 11,689.
_LARGEST = {"mm": 10_000, "in": 1000}
_EQUIVALENTS = (
    "Tapers and arcs appear as rectangles with the same area and centroid. That keeps Z within"
    " 0.02%, and I within 0.05%."
)
_MIXED = (
    "The yield strengths differ, so the plastic axis Ỹf balances forces, and Mp is not fy·Z. The"
    " table and Z use Ỹ, the axis that halves the area."
)


@dataclass(frozen=True)
class Inputs:
    """All that differs from one calculation sheet to the next."""

    rectangles: Sequence[Rectangle]
    units: str
    axis: str = "x"
    fy: float | None = None
    paper: bool = False
    warning: str = ""
    titles: Mapping[str, str] = field(default_factory=dict)
    cutting: CuttingSheet | None = None  # if formulas cut the rows from plates and shapes
    first: "Inputs | None" = None  # in a workbook for both axes, the sheet about x
    cut_from: Section | None = None  # if the rows are typed, and are not the section itself
    kind: str = ""  # a sentence of `marks`, for a section made of parts
    as_written: tuple[str, ...] = ()  # notes that an edit may make untrue
    # With several grades, the cells of another sheet that hold these results.
    elsewhere: Mapping[str, str] = field(default_factory=dict)
    slender_formula: str = ""  # for the warning of slender plates, if a sheet works it out
    slender_text: str = ""  # or else that warning, as the section is written
    about: str = "x"  # the axis as it was asked for, before the section was turned to it
    sheet: str = SHEET
    spare_rows: int = 0
    advice: Sequence[str] = ()  # how to use a template

    @property
    def is_stripped(self) -> bool:
        """Whether formulas cut its rows from the stack on the first sheet."""
        return bool(self.first and not self.cutting and not self.cut_from)

    @property
    def stack(self) -> "Inputs":
        """The sheet that holds its sizes, if they are typed into a table of rows."""
        return self.first if self.first and self.is_stripped else self

    @property
    def section_sheet(self) -> SectionSheet | None:
        return self.cutting.section if self.cutting else None

    @cached_property
    def layout(self) -> Layout:
        if self.cutting:
            rows = self.cutting.most_rows(self.axis)
        elif self.is_stripped:
            rows = 2 * len(self.stack.layout.rows)
        else:
            rows = len(self.rectangles)
        is_cut = bool(self.cutting) or self.is_stripped
        notes = len(self.notes) + len(self.as_written)
        return Layout(rows, self.paper, is_cut, self.spare_rows, notes, self.sheet)

    @cached_property
    def largest(self) -> float:
        """The greatest size that is not taken for a date."""
        sizes = [size for row in self.rectangles for size in (row.width, row.height)]
        if self.cutting:
            for bounds in (item.part.bounds for item in self.cutting.section.items):
                sizes += [*map(abs, bounds), bounds.width, bounds.height]
        return max(_LARGEST[self.units], float(f"{1.5 * max(sizes, default=0):.2g}"))

    @property
    def notes(self) -> tuple[str, ...]:
        rows = (
            "The table has a row for each level, from top to bottom, with the full width of steel."
            if self.axis == "x"
            else "The table's rows are vertical strips from left to right: b is all the steel in a"
            " strip, and h is the strip's thickness."
        )
        if self.cutting:
            rows += f" They are {marks.CUT_FROM} {self.cutting.section.name}: edit the sizes there."
        elif self.is_stripped:
            rows += f" They are {marks.CUT_FROM} {self.stack.sheet}, whose plates are all centred."
        elif not self.paper:
            rows += " A zero width is a gap."
        notes = [f"Z is the plastic modulus and S the elastic. {MOMENT_SCOPE}", rows]
        if self.kind == marks.EQUIVALENT:
            notes.append(_EQUIVALENTS)
        if self.cutting and self.cutting.section.has_grades:
            notes.append(_MIXED)
        return (
            *notes,
            "Equation numbers are those of D. B. Bauer, “Calculation of the Plastic Section Modulus"
            " Using the Computer”.",
            marks.stamp(__version__, self.axis, self.kind),
        )

    def analysed(self) -> Result:
        """What the sheet's own rectangles give."""
        return analyse(Section(tuple(self.rectangles), self.units), fy=self.fy)


def inputs_for(results: Sequence[Result], paper: bool, typed_rows: bool = False) -> list[Inputs]:
    """A sheet's inputs for each result. The results are about any one axis, or about x and y."""
    section, about = results[0]._seen, results[0].axis
    if not about.isalpha():
        about += "°"
    results = [replace(result, axis=result._along) for result in results]
    is_typed, is_short = typed_rows or paper, len(section.rectangles) <= _MOST_STRIPPED
    parts = renamed(section.parts) if section.parts else []
    if not (parts or is_typed or section.only_axis) and results[0].axis == "y" and is_short:
        parts = renamed([replace(part, is_attached=True) for part in section.placed()])
    cutting = _cutting(parts, results) if parts and not is_typed else None
    found: list[Inputs] = []
    for result in results:
        inputs = Inputs(
            rectangles=(),
            units=section.units,
            axis=result.axis,
            fy=result.fy,
            paper=paper,
            titles=section.titles,
            slender_text=" ".join(
                n for n in result.notes if n.startswith((TOO_SLENDER, NOT_KNOWN))
            ),
            about="y" if found else about,
            first=found[0] if found else None,
            as_written=tuple(_as_written(section, result)),
            sheet=f"{SHEET} {result.axis}" if found else SHEET,
        )
        if cutting:
            kind = marks.CUT if cutting.section.is_exact else marks.EQUIVALENT
            rows = rows_of(cutting.section.items, result.axis)
            found.append(replace(inputs, rectangles=rows, cutting=cutting, kind=kind))
        else:
            is_stripped = bool(found) and is_short and not paper
            found.append(_typed(inputs, replace(section, parts=tuple(parts)), result, is_stripped))
    return found


def _as_written(section: Section, result: Result) -> Iterator[str]:
    if not section.only_axis:
        yield from section.notes
    yield from (note for note in result.notes if note.startswith((RESTRAINED, TURNED)))
    if result._section.is_skew:
        yield f"Its major axis lies {result.principal_angle:.5g}° anticlockwise from x."
    if section.source and section.source.suffix.lower() == ".dxf":
        yield f"The outline was read from the drawing {section.source.name}."
    if section.read_from:
        yield f"The columns of the table that it came from were read as {section.read_from}."


def _typed(inputs: Inputs, section: Section, result: Result, is_stripped: bool) -> Inputs:
    """The inputs with rows that are typed numbers."""
    bands = section.rows(result.axis)
    # Table 1 is unsafe with the axis on a joint, so there it gets a thin row to lie in.
    offsets = (-0.001, 0.002) if inputs.paper else (0,)
    cuts = [result.plastic_axis + offset * result.depth for offset in offsets]
    rows = equivalent_rectangles(bands, cuts, result)
    if section.parts:
        is_curved = any(isinstance(band, Curved) for band in bands)
        kind = marks.EQUIVALENT if is_curved else marks.CUT
        rows = [Rectangle(tidy(b), tidy(h), name) for b, h, name in rows]
        return replace(inputs, rectangles=rows, cut_from=section, kind=kind)
    if section.only_axis:
        cut = marks.CUT if section.only_axis == "x" else ""
        return replace(inputs, rectangles=rows, kind=marks.EQUIVALENT if section.notes else cut)
    is_cut = result.axis == "y" and not is_stripped
    return replace(inputs, rectangles=rows, cut_from=section if is_cut else None)


def _cutting(parts: Sequence[Part], results: Sequence[Result]) -> CuttingSheet | None:
    """The sheet that leaves the most parts open to editing, and still gives the right results."""
    plates = [part for part in parts if part.is_plate]
    shapes = [part for part in parts if not part.is_plate]
    if 2 * len(plates) >= MAX_ROWS:
        return None
    choices: list[tuple[list[Part], list[Part]]] = []  # the shapes and the plates to be edited
    if all(part.kind in KINDS and not part.is_hole for part in shapes):
        choices.append((shapes, plates))
    if shapes and plates:
        choices.append(([], plates))
    if parts[0].fy:  # several grades need this sheet, even with every part fixed
        choices.append(([], []))
    for live, listed in choices:
        with suppress(NoFace, SectionError):
            cutting = CuttingSheet(SectionSheet(parts, live, listed, results))
            if cutting.contacts.is_sound and all(_agrees(cutting, each) for each in results):
                return cutting
    return None


def _agrees(cutting: CuttingSheet, exact: Result) -> bool:
    rows = analyse(Section(rows_of(cutting.section.items, exact.axis), exact.units))
    margins = (margin.value for item in cutting.section.shapes for margin in item.shape.margins)
    return min(margins, default=0) > -1e-9 and not not_equivalent(rows, exact)
