"""Build a workbook, recalculate it, compare it with the engine, and only then save it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any

from openpyxl import Workbook

from bauer.amounts import Amount
from bauer.design.basis import Design
from bauer.engine.properties import analyse
from bauer.engine.result import Result
from bauer.errors import OutputError, SectionError, warn
from bauer.files import WORKBOOK_SUFFIXES, PathLike, check_target, write_bytes
from bauer.quantities import MOMENT
from bauer.section.grades import graded
from bauer.section.parts import Part
from bauer.section.section import Section, given_fy, with_titles
from bauer.sizes import Axis, axes_of
from bauer.typed.text import section_of
from bauer.units import SYSTEMS, readable
from bauer.workbook import agreement
from bauer.workbook.calculation import MAX_ROWS, Inputs, inputs_for
from bauer.workbook.calculation_sheet import add_calculation
from bauer.workbook.design.beam import beam_working
from bauer.workbook.design.classes import WARNING, LiveFrame, warning_working
from bauer.workbook.design.composite import composite_working
from bauer.workbook.design.cover_plates import cover_plates_working
from bauer.workbook.design.elastic_core import core_working
from bauer.workbook.design.forces import OF_GRADES, axial_working, grades_working
from bauer.workbook.design.moments import moments_working
from bauer.workbook.design.working import Working
from bauer.workbook.design.working_sheet import WorkingSheet
from bauer.workbook.drawing import add_drawing
from bauer.workbook.formulas import PASSED
from bauer.workbook.layout import STATUS
from bauer.workbook.saving import as_bytes, empty_book, worked_out
from bauer.workbook.tapered_sheet import add_tapered

_WORKINGS: dict[str, Callable[[Any, LiveFrame], Working]] = {
    "moments": moments_working,
    "axial": axial_working,
    "elastic core": core_working,
    "beam": beam_working,
    "cover plates": cover_plates_working,
    "composite": composite_working,
}
_NOT_CHECKED = (
    "The plates were rearranged, so the sheet has not checked whether any is too slender."
)


def write_workbook(
    section: Section | Design | str,
    path: PathLike,
    paper: bool = False,
    *,
    axis: Axis = "x",
    fy: Amount | None = None,
    overwrite: bool = False,
    project: str | None = None,
    item: str | None = None,
    by: str | None = None,
) -> None:
    """Write a calculation sheet with live formulas and their values to an .xlsx file.

    `paper` gives Table 1 of Bauer's paper as printed, with a BauerWarning if that is unsafe
    for this section. `axis` and `fy` are as for `analyse`, and `axis` may also be "both". The
    result of a design method may take the section's place: it brings its own axis and fy, and
    adds a sheet for its working. `project`, `item` and `by` fill the title block.
    """
    if not isinstance(paper, int):
        raise SectionError(f"paper must be True or False, not {paper!r}")
    design = section
    if isinstance(section, Design):
        section._refuse_others(axis, fy)
        basis = section._basis
        section, axis, fy = basis.section, basis.result.axis, basis.fy
    section, fy = given_fy(with_titles(section_of(section), project=project, item=item, by=by), fy)
    results = [analyse(section, each, fy=fy) for each in axes_of(axis)]
    target = check_target(path, WORKBOOK_SUFFIXES, overwrite, section.source)
    if section.has_grades:
        if not results[0].plastic_moment:
            raise _refusal(target, "some parts have no yield strength. Give --fy")
        if paper:
            raise _refusal(target, "Table 1 is for one grade. Leave out --paper")
        section = replace(section, parts=tuple(graded(section.parts, fy)))
        results = [analyse(section, each) for each in axes_of(axis)]
    calculations = inputs_for(results, paper)
    if (count := max(inputs.layout.rectangles for inputs in calculations)) > MAX_ROWS:
        raise _refusal(
            target, f"it would have {count:,} rows, and the limit for a workbook is {MAX_ROWS:,}"
        )
    sheets: list[WorkingSheet] = []
    if section.has_grades:
        if not all(inputs.cutting for inputs in calculations):
            raise _refusal(target, "its parts cannot be listed with their grades. Give one --fy")
        calculations, sheets = _with_grades(calculations, results)
    if isinstance(design, Design):
        live = LiveFrame(calculations[0], results[0])
        sheets.append(WorkingSheet(_WORKINGS[design._sheet](design, live), calculations[0]))
    calculations, hidden = with_classes(calculations, results)
    sheets += hidden
    tapered = next(filter(_is_tapered_i, results[0]._seen.parts), None)
    data, warning = _checked(target, calculations, results, tapered, sheets)
    write_bytes(target, data)
    if warning:
        warn(f"{target}: {warning} Leave out --paper for formulas that are safe.")


def _with_grades(
    calculations: Sequence[Inputs], results: Sequence[Result]
) -> tuple[list[Inputs], list[WorkingSheet]]:
    """The calculations, linked to the sheets that work out My and Mp for several grades."""
    linked, sheets = [], []
    for inputs, result in zip(calculations, results, strict=True):
        sheet = WorkingSheet(grades_working(result, is_second=bool(inputs.first)), inputs)
        elsewhere = {name: sheet.result(symbol) for name, symbol in OF_GRADES.items()}
        linked.append(replace(inputs, elsewhere=elsewhere))
        sheets.append(sheet)
    return linked, sheets


def with_classes(
    calculations: Sequence[Inputs], results: Sequence[Result]
) -> tuple[list[Inputs], list[WorkingSheet]]:
    """The calculations, linked to hidden sheets that keep the warning of slender plates live."""
    warned, sheets = list(calculations), []
    for n, result in enumerate(results):
        if working := warning_working(LiveFrame(warned[n], result)):
            sheets.append(sheet := WorkingSheet(working, warned[n]))
            warned[n] = replace(
                warned[n], slender_formula=sheet.result(WARNING, f'"{_NOT_CHECKED}"')
            )
    return warned, sheets


def _is_tapered_i(part: Part) -> bool:
    sizes = part.dimensions
    return part.kind == "i_section" and sizes["flange_angle"] > 90 and "b_bottom" not in sizes


def _refusal(target: Path, reason: str) -> OutputError:
    return OutputError(f"{target} was not written: {reason}")


def _checked(
    target: Path,
    calculations: Sequence[Inputs],
    results: Sequence[Result],
    tapered: Part | None,
    sheets: Sequence[WorkingSheet],
) -> tuple[bytes, str]:
    """The file, and any warning that it carries."""
    warnings = [_table_1_warning(target, inputs) for inputs in calculations]

    def book(more: str = "") -> Workbook:
        warned = zip(calculations, warnings, strict=True)
        return build([replace(c, warning=w and w + more) for c, w in warned], tapered, sheets)

    data, values = worked_out(book())
    exact = {result._along: result for result in results}
    disagreements = chain(
        *(agreement.of_calculation(values, inputs, exact[inputs.axis]) for inputs in calculations),
        agreement.of_tapered(values, tapered, results[0].units) if tapered else (),
        *(agreement.of_working(values, sheet, exact[sheet.inputs.axis]) for sheet in sheets),
    )
    warning = " ".join(filter(None, warnings))
    if disagreement := next(disagreements, None):
        if not warning:
            raise _refusal(
                target, f"its formulas disagree with bauer's own calculation: {disagreement}"
            )
        # Table 1 is wrong here in some programs and right in others: store no program's numbers.
        more = " No values are stored, so a preview shows none."
        return as_bytes(book(more)), warning + more
    return data, warning


def build(
    calculations: Sequence[Inputs], tapered: Part | None = None, sheets: Sequence[WorkingSheet] = ()
) -> Workbook:
    """The workbook with its formulas, but no values for them."""
    book, first = empty_book(), calculations[0]
    places = [  # where each calculation's drawing is shown
        [(add_calculation(book, inputs), f"H{inputs.layout.inputs_row + 1}")]
        for inputs in calculations
    ]
    if cutting := first.cutting:
        status, summary = cutting.status(first.largest), _summary(calculations)
        sheet = cutting.section.add_to(book, status, summary, first.largest, first.advice)
        places[0].append((sheet, "J5"))
    for working in sheets:
        working.add_to(book)
    if tapered:
        live = [item for item in cutting.section.shapes if item.part is tapered] if cutting else []
        add_tapered(book, tapered, first.units, live[0].sizes if live else {})
    if cutting:
        cutting.add_to(book, {each.axis: each.layout for each in calculations}, first.largest)
        for n, listed in enumerate(cutting.section.lists):
            if listed:
                listed.add_to(book, n)
    for inputs, its_places in zip(calculations, places, strict=True):
        add_drawing(book, inputs, its_places)
    return book


def _summary(calculations: Sequence[Inputs]) -> str:
    """A formula for Z and Mp, so that whoever edits the parts need not turn to Calc."""
    system, said = SYSTEMS[calculations[0].units], []
    for inputs in calculations:
        z, moment, status = map(inputs.layout.link, ("plastic_modulus", "plastic_moment", STATUS))
        unit = MOMENT.unit(inputs.units)
        with_fy = f'IF(ISNUMBER({moment}),", Mp = "&FIXED({moment},1)&" {unit}","")'
        digits = 0 if inputs.units == "mm" else 2
        line = f'"Z{inputs.axis} = "&FIXED({z},{digits})&" {system.power(3)}"&{with_fy}&".   "'
        said.append(f'IF({status}="{PASSED}",{line},"No result: see {inputs.sheet}.   ")')
    return f'=IFERROR({"&".join(said)},"No result: see Calc.")'


def _table_1_warning(target: Path, inputs: Inputs) -> str:
    """A warning, if the paper's own formulas are unsafe for this section."""
    if not inputs.paper:
        return ""
    result = inputs.analysed()
    for row in result.rows:
        if not row.width:
            raise _refusal(
                target,
                f"Table 1's formulas are unsafe for this section. Rectangle {row.n} has zero width,"
                " so they give #DIV/0!. Leave out --paper to allow gaps",
            )
    for row in result.rows:
        if abs(row.area_above + row.area - result.area / 2) <= agreement.AGREEMENT * result.area:
            return (
                f"Table 1's formulas are unsafe for this section: the axis lies on the joint below"
                f" row {row.n}, where rounding can make them wrong. As written, Z should be"
                f" {readable(result.plastic_modulus)} {result.units}³."
            )
    return ""
