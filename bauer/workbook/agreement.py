"""Hold a recalculated workbook against the engine. Each function yields the disagreements."""

from collections.abc import Iterable, Iterator

from openpyxl import Workbook

from bauer import shapes
from bauer.engine.properties import analyse
from bauer.engine.result import ON_THE_SHEET, Result
from bauer.quantities import LENGTH, MOMENT
from bauer.section.parts import Part
from bauer.spreadsheet import marks
from bauer.workbook import formulas
from bauer.workbook.calculation import Inputs
from bauer.workbook.design.working_sheet import WorkingSheet
from bauer.workbook.equivalents import EQUIVALENCE, not_equivalent
from bauer.workbook.formulas import PASSED
from bauer.workbook.layout import STATUS
from bauer.workbook.tapered_sheet import RESULT_CELLS, TAPERED

AGREEMENT = 1e-9


def of_calculation(book: Workbook, inputs: Inputs, exact: Result) -> Iterator[str]:
    """The sheet must give what its own rectangles do, and they must give what the section does."""
    rows = inputs.analysed()
    for name in not_equivalent(rows, exact):
        yield f"the rows give {name} = {getattr(rows, name)}, not {getattr(exact, name)}"
    yield from _differences(book, inputs.sheet, _expected_values(rows, inputs))
    yield from _wrong_status(book, inputs.sheet, PASSED)


def of_tapered(book: Workbook, part: Part, units: str) -> Iterator[str]:
    bare = shapes.i_section(**part.dimensions, units=units)
    right = {
        cell: getattr(analyse(bare, axis or "x"), name)
        for (name, axis), cell in RESULT_CELLS.items()
    }
    return _differences(book, TAPERED, ((cell, value, value) for cell, value in right.items()))


def of_working(book: Workbook, sheet: WorkingSheet, exact: Result) -> Iterator[str]:
    has_equivalents = sheet.inputs.kind == marks.EQUIVALENT
    mp = (exact.plastic_moment or 0) / MOMENT.divisor(exact.units)
    slack = 2 * EQUIVALENCE["second_moment"] / AGREEMENT if has_equivalents else 10
    expected = (
        (cell, value, slack * max(abs(value), {MOMENT: mp, LENGTH: exact.depth}.get(kind, 0)))
        for cell, value, kind in sheet.expected()
    )
    yield from _differences(book, sheet.working.name, expected)
    yield from _wrong_status(book, sheet.working.name, sheet.working.right_verdict)


def _wrong_status(book: Workbook, name: str, right: str) -> Iterator[str]:
    if (status := book[name][STATUS].value) != right:
        yield f"{name}!{STATUS} says {status!r}"


def _differences(
    book: Workbook, name: str, expected: Iterable[tuple[str, float, float]]
) -> Iterator[str]:
    for cell, right, scale in expected:
        found = book[name][cell].value
        if not isinstance(found, int | float) or abs(found - right) > AGREEMENT * scale:
            yield f"{name}!{cell} gives {found}, not {right}"


def _expected_values(result: Result, inputs: Inputs) -> Iterator[tuple[str, float, float]]:
    """Each cell that the engine has a value for, with the size against which to judge it."""
    layout = inputs.layout
    for quantity in ON_THE_SHEET:
        if (value := getattr(result, quantity.name)) is not None:
            value /= quantity.kind.divisor(result.units)
            yield layout.result_cell(quantity.name), value, value
    if inputs.is_stripped:
        return
    scales = (1.0, result.depth, result.area, result.plastic_modulus)  # by power of length
    for number, row in zip(layout.rows, result.rows, strict=False):
        for letter, column in formulas.COLUMNS.items():
            if column.field and (value := getattr(row, column.field)) is not None:
                yield f"{letter}{number}", value, max(abs(value), scales[column.power])
