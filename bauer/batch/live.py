"""A schedule as a live workbook: a summary, linked to a calculation sheet for each section."""

import re
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import replace

import pandas as pd
from openpyxl import Workbook
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.worksheet import Worksheet

from bauer.batch.many import Progress, quantity_in
from bauer.batch.plain_workbook import for_a_cell
from bauer.engine.notes import MOMENT_SCOPE, UNUSUAL
from bauer.engine.properties import analyse
from bauer.engine.result import QUANTITIES
from bauer.errors import OutputError
from bauer.inputs.schedule.sections import Sections
from bauer.quantities import MOMENT
from bauer.section.section import with_titles
from bauer.sizes import axes_of
from bauer.spreadsheet.book import column_letters
from bauer.units import SYSTEMS
from bauer.workbook import behaviour, formulas, page, style
from bauer.workbook.calculation import Inputs, inputs_for
from bauer.workbook.calculation_sheet import add_calculation
from bauer.workbook.layout import SHEET, STAMP, STATUS
from bauer.workbook.saving import empty_book, worked_out
from bauer.workbook.style import put, put_text

_SPARE_ROWS, _FIRST_ROW = 2, 5
_WIDE_COLUMNS, _WIDE = ("status", "warning", "read_as"), 30  # characters
_WARNING = replace(style.WARNING, alignment=style.WORD.alignment)
_AGREEMENT = 1e-3  # equivalent rectangles are within half of this


def live_workbook(
    sections: Sections,
    results: pd.DataFrame,
    axis: str,
    progress: Progress,
    titles: Mapping[str, str],
) -> bytes:
    results = results.rename(
        columns={name: f"{name}, as given" for name in ("status", "warning", "working")}
    )
    book = empty_book()
    summary = book.create_sheet("Summary")
    doubts = [UNUSUAL in notes for notes in results.get("notes", [""] * len(results))]
    names = [
        *results.columns.drop(["units", "error", "notes", "read_as", "read_from"], errors="ignore"),
        "units",
        "status",
        *(["warning"] if any(doubts) else []),
        "working",
        "read_as",
    ]
    columns = {name: column_letters(n) for n, name in enumerate(names, 1)}
    own = names[: names.index("area")]
    for n in progress(range(len(results)), "Writing"):
        row, result = _FIRST_ROW + n, results.iloc[n]
        for name in (*own, *(q.name for q in QUANTITIES if not q.formula and q.name in columns)):
            value = for_a_cell(result[name])
            write = put_text if isinstance(value, str) else put
            write(summary, f"{columns[name]}{row}", value, style.WORD)
        if result["error"]:
            put_text(summary, f"{columns['status']}{row}", result["error"], _WARNING)
            continue
        put_text(summary, f"{columns['read_as']}{row}", result["read_as"], style.WORD)
        if doubts[n]:
            stress = SYSTEMS[result["units"]].stress
            text = f"As written, fy in {stress} {UNUSUAL}"
            put_text(summary, f"{columns['warning']}{row}", text, _WARNING)
        item = f"{titles.get('item', '')} {result[own[0]] if own else ''}".strip()
        calculations = _add_sheets(book, sections, n, axis, {**titles, "item": item})
        _link(summary, columns, row, calculations)
    book.defined_names.clear()  # each could name only one section's cell
    _dress(summary, columns, axis, len(results), sections.read_from, titles)
    data, values = worked_out(book)
    _refuse_disagreement(values["Summary"], results, columns)
    return data


def _add_sheets(
    book: Workbook, sections: Sections, n: int, axis: str, titles: Mapping[str, str]
) -> list[Inputs]:
    """Add section n's calculation, on a sheet for each axis."""
    section = sections.section(n)
    if section.has_grades:
        raise OutputError(
            f"{sections.place(n)}: a live schedule takes one fy a section. Give --fy, or leave"
            " out --live"
        )
    section = with_titles(section, **titles)
    exact = [analyse(section, each) for each in axes_of(axis)]
    calculations: list[Inputs] = []
    for inputs in inputs_for(exact, paper=False, typed_rows=True):
        first = calculations[0] if calculations else None
        title = inputs.sheet.replace(SHEET, f"No {n + 1}")
        calculations.append(replace(inputs, first=first, sheet=title, spare_rows=_SPARE_ROWS))
        add_calculation(book, calculations[-1])
    return calculations


def _link(
    summary: Worksheet, columns: dict[str, str], row: int, calculations: Sequence[Inputs]
) -> None:
    first, last, units = calculations[0].layout, calculations[-1].layout, calculations[0].units
    for name in list(columns)[list(columns).index("area") :]:
        if (quantity := quantity_in(name)) and quantity.formula:
            cell = (last if name.endswith("_y") else first).link(quantity.name)
            put(summary, f"{columns[name]}{row}", f"={cell}", style.NUMBER.showing(None, units))
    put(summary, f"{columns['units']}{row}", f"{units}, {MOMENT.unit(units)}", style.WORD)
    status = (
        f'=IF({first.link(STATUS)}="{formulas.PASSED}",{last.link(STATUS)},{first.link(STATUS)})'
    )
    put(summary, f"{columns['status']}{row}", status)
    look = replace(style.WORD, font=style.font(colour="0000C0"))
    link = put(summary, f"{columns['working']}{row}", first.sheet, look)
    link.hyperlink = Hyperlink(link.coordinate, location=f"'{first.sheet}'!A1")


def _dress(
    summary: Worksheet,
    columns: dict[str, str],
    axis: str,
    count: int,
    read_from: str,
    titles: Mapping[str, str],
) -> None:
    about = "both axes" if axis == "both" else f"the {axis} axis"
    put(summary, "A1", f"Schedule of sections, about {about}", style.TITLE)
    said = "".join(f"{name.title()}: {text}.  " for name, text in titles.items())
    said += "Edit a section on its own sheet. The sizes here only record the input."
    put_text(summary, "A2", said)
    put_text(summary, "A3", f"{MOMENT_SCOPE} Columns: {read_from}. {STAMP}", style.NOTE)
    for name, letter in columns.items():
        put_text(summary, f"{letter}{_FIRST_ROW - 1}", str(name).replace("_", " "), style.HEADER)
    status = f"${columns['status']}{_FIRST_ROW}"
    cells = f"{columns['area']}{_FIRST_ROW}:{columns['status']}{_FIRST_ROW + count}"
    has_failed = f'LEFT({status},{len(formulas.FAILED)})="{formulas.FAILED}"'
    behaviour.highlight(summary, cells, has_failed, behaviour.ALARM)
    widths = [_width(str(name)) for name in columns]
    page.set_up(summary, "mm", widths, {_FIRST_ROW - 1: 38})
    page.wrap(summary, (2, 3), widths[:8])
    wide = [columns[name] for name in _WIDE_COLUMNS if name in columns]
    for row in range(_FIRST_ROW, _FIRST_ROW + count):
        texts = (str(summary[f"{column}{row}"].value or "") for column in wide)
        lines = max(len(textwrap.wrap(text, _WIDE - 2)) for text in texts)
        summary.row_dimensions[row].height = min(400, 3 + 12 * lines)
    summary.freeze_panes, summary.print_title_rows = f"B{_FIRST_ROW}", f"1:{_FIRST_ROW - 1}"


def _width(name: str) -> int:
    if name in _WIDE_COLUMNS:
        return _WIDE
    return 12 if len(name) > 3 else 8


def _refuse_disagreement(
    summary: Worksheet, results: pd.DataFrame, columns: dict[str, str]
) -> None:
    names = [
        name
        for name in columns
        if re.fullmatch("area|(plastic_modulus|second_moment)(_[xy])?", str(name))
    ]
    rows = summary.iter_rows(min_row=_FIRST_ROW, max_col=len(columns), values_only=True)
    for (_, result), row in zip(results.iterrows(), rows, strict=False):
        if result["error"]:
            continue
        found = dict(zip(columns, row, strict=True))
        for name in names:
            value = found[name]
            if (
                found["status"] != formulas.PASSED
                or not isinstance(value, int | float)
                or abs(value / result[name] - 1) > _AGREEMENT
            ):
                raise OutputError(
                    f"the workbook was not written, because its sheet {found['working']} disagrees"
                    f" with bauer's own calculation: {name} is {value}, not {result[name]}"
                )
