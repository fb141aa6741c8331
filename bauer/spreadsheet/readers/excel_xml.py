"""Read Excel 2003's XML spreadsheets, which programs often save under the name .xls."""

import re
from collections.abc import Iterable
from functools import partial
from xml.etree.ElementTree import Element

from bauer.spreadsheet.book import LAST_COLUMN, LAST_ROW, Address, Area, ErrorValue, column_letters
from bauer.spreadsheet.notation import QUOTED, area_from
from bauer.spreadsheet.number_formats import from_iso
from bauer.spreadsheet.readers.draft import Draft
from bauer.spreadsheet.readers.package import attributes, elements, local

_STEP = r"(\[-?\d+\]|\d*)"
_END = re.compile(rf"(?=[RC])(?:(R){_STEP})?(?:(C){_STEP})?")
_R1C1 = re.compile(rf"{QUOTED}|(?<![\w.])({_END.pattern}(?::{_END.pattern})?)(?![\w.(!\[])")
_FORMATS = {"Fixed": "0.00", "Standard": "#,##0.00", "Percent": "0.00%", "Scientific": "0.00E+00"}


def read_excel_xml(draft: Draft, pieces: Iterable[bytes]) -> None:
    draft.last_column = 256
    looks: dict[str, str] = {}
    for part in elements(draft, pieces, {"Style", "Worksheet"}):
        given = attributes(part)
        if local(part.tag) == "Style":
            codes = (attributes(each).get("Format") for each in part.iterfind("{*}NumberFormat"))
            code = next(codes, None) or looks.get(given.get("Parent", ""), "General")
            is_word = code.istitle() and code[0].isalpha()  # such as Short Date
            looks[given.get("ID", "")] = _FORMATS.get(code, "General" if is_word else code)
            continue
        sheet = given.get("Name", "")
        if sheet:
            draft.sheets.append(sheet)
            _read_cells(draft, sheet, part, looks)
        for name in map(attributes, part.iterfind("{*}Names/*")):
            draft.define(sheet, name["Name"], _in_a1(name.get("RefersTo", ""), 1, 1))
    draft.iterates = part.find("{*}ExcelWorkbook/{*}Iteration") is not None
    draft.rounds_as_displayed = part.find("{*}ExcelWorkbook/{*}PrecisionAsDisplayed") is not None


def _read_cells(draft: Draft, sheet: str, part: Element, looks: dict[str, str]) -> None:
    row = 0
    for line in part.iterfind("{*}Table/{*}Row"):
        row, column = int(attributes(line).get("Index", row + 1)), 0
        for cell in line.iterfind("{*}Cell"):
            given = attributes(cell)
            column = int(given.get("Index", column + 1))
            value = next(map(_value, cell.iterfind("{*}Data")), None)
            formula = _in_a1(given.get("Formula", ""), row, column) or None
            if formula or value is not None:
                look = looks.get(given.get("StyleID", "Default"), "General")
                draft.put(sheet, row, column, value, formula, look)
            if formula and "ArrayRange" in given:
                cells = _in_a1(given["ArrayRange"], row, column)
                draft.arrays[Address(sheet, row, column)] = area_from(sheet, cells)
            down, across = (int(given.get(way, 0)) for way in ("MergeDown", "MergeAcross"))
            if down or across:
                draft.merged.append(Area(sheet, row, column, row + down, column + across))
            column += across
            if column > draft.last_column:
                draft.last_column = LAST_COLUMN
        row += int(attributes(line).get("Span", 0))


def _value(data: Element) -> object:
    kind, text = attributes(data).get("Type"), "".join(data.itertext())
    if kind == "Number":
        return float(text) if text.strip() else None
    if kind == "Boolean":
        return text == "1"
    if kind == "DateTime":
        return from_iso(text)
    return ErrorValue(text) if kind == "Error" else text


def _in_a1(formula: str, row: int, column: int) -> str:
    return _R1C1.sub(partial(_reference, row, column), formula)


def _reference(row: int, column: int, match: re.Match[str]) -> str:
    def position(step: str, here: int, last: int) -> tuple[str, int]:
        if step.isdigit():
            return "$", (int(step) - 1) % last + 1
        return "", (here + int(step[1:-1] or 0) - 1) % last + 1

    if not match[1]:
        return match[0]
    ends = []
    for has_row, down, has_column, across in _END.findall(match[1]):
        (a, left), (b, top) = position(across, column, LAST_COLUMN), position(down, row, LAST_ROW)
        ends.append((has_column and a + column_letters(left)) + (has_row and f"{b}{top}"))
    return ":".join(ends if has_row and has_column else (ends[0], ends[-1]))
