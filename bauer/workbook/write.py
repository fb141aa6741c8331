"""Build a workbook, recalculate it, compare it with the engine, and only then save it."""

import math
from collections.abc import Iterator
from dataclasses import replace
from io import BytesIO
from itertools import chain

from openpyxl import Workbook, load_workbook

from bauer import shapes
from bauer.engine.properties import QUANTITIES, RESTRAINED, Result, analyse
from bauer.errors import OutputError, SectionError, warn
from bauer.files import WORKBOOK_SUFFIXES, PathLike, check_target, write_bytes
from bauer.section.bands import Rectangle
from bauer.section.parts import Part
from bauer.section.section import Section
from bauer.spreadsheet import marks
from bauer.spreadsheet.calculator import with_stored_values
from bauer.units import SYSTEMS, readable
from bauer.workbook import behaviour, formulas
from bauer.workbook.cutting import cut
from bauer.workbook.drawing import add_drawing
from bauer.workbook.layout import SHEET, STATUS, Layout
from bauer.workbook.plates_sheet import PlatesSheet
from bauer.workbook.sheet import Inputs, add_calculation
from bauer.workbook.tapered_sheet import RESULT_CELLS, TAPERED, add_tapered

MAX_ROWS = 1000
_AGREEMENT = 1e-9
_EQUIVALENCE = {"area": 1e-8, "plastic_modulus": 1e-4, "second_moment": 5e-4}


def write_workbook(
    section: Section,
    path: PathLike,
    paper: bool = False,
    *,
    axis: str = "x",
    fy: float | None = None,
    overwrite: bool = False,
) -> None:
    """Write a calculation sheet with live formulas and their values to an .xlsx file.

    `paper` gives Table 1 of Bauer's paper as printed, with a BauerWarning if that is unsafe
    for this section. `axis` and `fy` are as for `analyse`.
    """
    if not isinstance(paper, int):
        raise SectionError(f"paper must be True or False, not {paper!r}")
    exact = analyse(section, axis, fy=fy)
    target = check_target(path, WORKBOOK_SUFFIXES, overwrite, section.source)
    inputs = _inputs(section, exact, paper)
    if (count := inputs.layout.rectangles) > MAX_ROWS:
        raise OutputError(
            f"{target} was not written: it would have {count:,} rows,"
            f" and the limit for a workbook is {MAX_ROWS:,}"
        )
    # The sheet must give what its own rectangles do, and they must give what the section does.
    result = analyse(Section(tuple(inputs.rectangles), section.units), fy=exact.fy)
    if paper and (gap := next((row for row in result.rows if not row.width), None)):
        raise OutputError(
            f"{target} was not written: Table 1's formulas are unsafe for this section. Rectangle"
            f" {gap.n} has zero width, so they give #DIV/0!. Leave out --paper to allow gaps"
        )
    warning = _joint_warning(result) if paper else ""
    tapered = next((part for part in section.parts if part.dimensions), None)
    data = with_stored_values(build(replace(inputs, warning=warning), tapered))
    disagreements = chain(
        _departures(result, exact), _disagreements(data, result, inputs.layout, tapered)
    )
    if disagreement := next(disagreements, None):
        if not warning:
            raise OutputError(
                f"{target} was not written, because its formulas disagree with bauer's own"
                f" calculation: {disagreement}"
            )
        # Table 1 is wrong here in some programs and right in others: store no program's numbers.
        warning += " No values are stored, so a preview shows none."
        data = build(replace(inputs, warning=warning), tapered)
    write_bytes(target, data)
    if warning:
        warn(f"{target}: {warning} Leave out --paper for formulas that are safe.")


def build(inputs: Inputs, tapered: Part | None = None) -> bytes:
    """The workbook with its formulas, but no values for them."""
    layout, book = inputs.layout, empty_book()
    sheet = add_calculation(book, inputs, layout)
    if inputs.plates:
        inputs.plates.add_to(book)
    if tapered:
        add_tapered(book, tapered.name, tapered.dimensions, inputs.units, is_alone=False)
    add_drawing(book, sheet, inputs)
    behaviour.add_validation(sheet, layout)
    behaviour.add_highlights(sheet, layout)
    longest = max((len(row.name) for row in inputs.rectangles), default=0)
    widths = (min(max(behaviour.WIDTHS[0], 0.9 * longest), 34), *behaviour.WIDTHS[1:])
    behaviour.set_up_page(sheet, len(layout.rows), inputs.units, widths)
    return as_bytes(book)


def empty_book() -> Workbook:
    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator = "bauer"
    book.security = None  # Gnumeric complains of an empty one
    return book


def as_bytes(book: Workbook) -> bytes:
    file = BytesIO()
    book.save(file)
    return file.getvalue()


def _inputs(section: Section, exact: Result, paper: bool) -> Inputs:
    axis, units = exact.axis, section.units
    if not section.parts:
        rows = tuple(row for row in section.rows(axis) if isinstance(row, Rectangle))
        stack = section.rectangles if axis == "y" and not section.only_axis else ()
        kind = marks.EQUIVALENT if section.notes else marks.CUT if section.only_axis == "x" else ""
        return Inputs(rows, units, axis, exact.fy, paper, stack=stack, kind=kind)
    rows, plates, is_exact = cut(section, exact, typed_rows=paper)
    power = SYSTEMS[units].power
    stated = (
        "Tapers and arcs appear as equivalent rectangles. As written, the true section has"
        f" Z = {readable(exact.plastic_modulus, 7)} {power(3)},"
        f" I = {readable(exact.second_moment, 7)} {power(4)}"
        f" and A = {readable(exact.area, 7)} {power(2)}."
    )
    return Inputs(
        *(rows, units, axis, exact.fy, paper),
        plates=PlatesSheet(plates, axis, units) if plates else None,
        kind=marks.CUT if is_exact else marks.EQUIVALENT,
        notes=(*section.notes, *(note for note in exact.notes if note == RESTRAINED)),
        exact="" if is_exact else stated,
    )


def _departures(rows: Result, exact: Result) -> Iterator[str]:
    for name, allowed in _EQUIVALENCE.items():
        if not math.isclose(getattr(rows, name), getattr(exact, name), rel_tol=allowed):
            yield f"the rows give {name} = {getattr(rows, name)}, not {getattr(exact, name)}"


def _joint_warning(result: Result) -> str:
    for row in result.rows:
        if abs(row.area_above + row.area - result.area / 2) <= _AGREEMENT * result.area:
            return (
                f"Table 1's formulas are unsafe for this section: the axis lies on the joint below"
                f" row {row.n}, where rounding can make them wrong. As written, Z should be"
                f" {readable(result.plastic_modulus)} {result.units}³."
            )
    return ""


def _disagreements(
    data: bytes, result: Result, layout: Layout, tapered: Part | None
) -> Iterator[str]:
    book = load_workbook(BytesIO(data), data_only=True)
    sheet = book[SHEET]
    if tapered:
        bare = shapes.i_section(**tapered.dimensions, units=result.units)
        for (quantity, axis), cell in RESULT_CELLS.items():
            found, expected = (
                book[TAPERED][cell].value,
                getattr(analyse(bare, axis or "x"), quantity),
            )
            if not isinstance(found, int | float) or abs(found / expected - 1) > _AGREEMENT:
                yield f"{TAPERED}!{cell} gives {found}, not {expected}"
    for cell, expected, scale in _expected_values(result, layout):
        found = sheet[cell].value
        if not isinstance(found, int | float) or abs(found - expected) > _AGREEMENT * scale:
            yield f"{SHEET}!{cell} gives {found}, not {expected}"
    if sheet[STATUS].value != formulas.PASSED:
        yield f"{SHEET}!{STATUS} says {sheet[STATUS].value!r}"


def _expected_values(result: Result, layout: Layout) -> Iterator[tuple[str, float, float]]:
    """Each cell that the engine has a value for, with the size against which to judge it."""
    for quantity in QUANTITIES:
        if (value := getattr(result, quantity.name)) is not None:
            value /= SYSTEMS[result.units].moment_divisor if quantity.power is None else 1
            yield layout.result_cell(quantity.name), value, value
    scales = (1.0, result.depth, result.area, result.plastic_modulus)
    for number, row in zip(layout.rows, result.rows, strict=False):
        for letter, column in formulas.COLUMNS.items():
            if column.field and (value := getattr(row, column.field)) is not None:
                yield f"{letter}{number}", value, max(abs(value), scales[column.power])
