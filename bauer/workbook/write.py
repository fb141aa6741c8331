"""Build a workbook, recalculate it, compare it with the engine, and only then save it."""

from collections.abc import Iterator
from dataclasses import replace
from io import BytesIO

from openpyxl import Workbook, load_workbook

from bauer.engine.properties import QUANTITIES, Result, analyse
from bauer.errors import OutputError, SectionError, warn
from bauer.files import WORKBOOK_SUFFIXES, PathLike, check_target, write_bytes
from bauer.section.stack import Section
from bauer.spreadsheet.calculator import with_stored_values
from bauer.units import SYSTEMS, readable
from bauer.workbook import behaviour, formulas
from bauer.workbook.drawing import add_drawing
from bauer.workbook.layout import SHEET, STATUS, Layout
from bauer.workbook.sheet import Inputs, add_calculation

MAX_ROWS = 1000
_AGREEMENT = 1e-9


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
    result = analyse(section, axis, fy=fy)
    target = check_target(path, WORKBOOK_SUFFIXES, overwrite, section.source)
    if len(result.rows) > MAX_ROWS:
        raise OutputError(
            f"{target} was not written: it would have {len(result.rows):,} rows,"
            f" and the limit for a workbook is {MAX_ROWS:,}"
        )
    if paper and (gap := next((row for row in result.rows if not row.width), None)):
        raise OutputError(
            f"{target} was not written: Table 1's formulas are unsafe for this section. Rectangle"
            f" {gap.n} has zero width, so they give #DIV/0!. Leave out --paper to allow gaps"
        )
    warning = _joint_warning(result) if paper else ""
    plates = section.rectangles if axis != section.axis else ()
    inputs = Inputs(section.rows(axis), section.units, axis, result.fy, paper, warning, plates)
    data = with_stored_values(build(inputs))
    if disagreement := next(_disagreements(data, result, paper), None):
        if not warning:
            raise OutputError(
                f"{target} was not written, because its formulas disagree with bauer's own"
                f" calculation: {disagreement}"
            )
        # Table 1 is wrong here in some programs and right in others: store no program's numbers.
        warning += " No values are stored, so a preview shows none."
        data = build(replace(inputs, warning=warning))
    write_bytes(target, data)
    if warning:
        warn(f"{target}: {warning} Leave out --paper for formulas that are safe.")


def build(inputs: Inputs) -> bytes:
    """The workbook with its formulas, but no values for them."""
    layout = Layout(len(inputs.rectangles), inputs.paper)
    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator = "bauer"
    book.security = None  # Gnumeric complains of an empty one
    sheet = add_calculation(book, inputs, layout)
    add_drawing(book, sheet, layout, inputs.axis)
    behaviour.add_validation(sheet, layout)
    behaviour.add_highlights(sheet, layout)
    behaviour.set_up_page(sheet, layout, inputs.units)
    file = BytesIO()
    book.save(file)
    return file.getvalue()


def _joint_warning(result: Result) -> str:
    for row in result.rows:
        if abs(row.area_above + row.area - result.area / 2) <= _AGREEMENT * result.area:
            return (
                f"Table 1's formulas are unsafe for this section: the axis lies on the joint below"
                f" row {row.n}, where rounding can make them wrong. As written, Z should be"
                f" {readable(result.plastic_modulus)} {result.units}³."
            )
    return ""


def _disagreements(data: bytes, result: Result, paper: bool) -> Iterator[str]:
    sheet = load_workbook(BytesIO(data), data_only=True)[SHEET]
    for cell, expected, scale in _expected_values(result, Layout(len(result.rows), paper)):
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
