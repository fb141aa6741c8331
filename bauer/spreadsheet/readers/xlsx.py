"""Read .xlsx and .xlsm files, Strict ones too, in one pass. Macros and links are left unopened."""

import re
from collections.abc import Callable, Iterator
from xml.etree.ElementTree import Element

from bauer.spreadsheet.book import Address, ErrorValue, NamedTable
from bauer.spreadsheet.notation import UNREADABLE, area_from, column_number, mover, row_and_column
from bauer.spreadsheet.number_formats import BUILT_IN, from_iso
from bauer.spreadsheet.readers.draft import Draft
from bauer.spreadsheet.readers.package import Package, attributes, elements, local

_YES = ("1", "true", "on")
_ESCAPE = re.compile(r"_x(?![Dd][89A-Fa-f])([0-9A-Fa-f]{4})_")
_CONTENT = re.compile(rb"[<:](?:v|f|is|sheetData)[ >/]")
# Only where the next one states its own address, so that nothing moves up into the space.
_EMPTY_CELL = re.compile(rb"<c r=[^>]*+>(?:(?<=/>)|</c>)(?=<c r=|</row>)")


def read_xlsx(draft: Draft, package: Package) -> None:
    main, draft.is_xlsx = package.main(), True
    workbook, sheets = package.tree(main), sheet_parts(package)
    if local(workbook.tag) != "workbook":
        raise ValueError("it holds no sheets")
    for settings in workbook.iterfind("{*}workbookPr"):
        draft.dates_from_1904 |= settings.get("date1904") in _YES
    for settings in workbook.iterfind("{*}calcPr"):
        draft.iterates = settings.get("iterate") in _YES
        draft.rounds_as_displayed = settings.get("fullPrecision", "1") not in _YES
    scopes = {str(n): _title(s) for n, s in enumerate(workbook.iterfind("{*}sheets/*"))}
    for name in workbook.iterfind("{*}definedNames/*"):
        if (scope := name.get("localSheetId")) is None or scope in scopes:
            draft.define(scopes.get(scope or "", ""), name.get("name", ""), name.text or "")
    package.count_cells(sheets.values(), b"</v>")
    texts = [
        _words(text)
        for part in package.linked(main, "sharedStrings")[:1]
        for text in elements(draft, package.pieces(part), {"si"})
    ][:-1]  # the last is the list itself
    looks = dict(_looks(package, main))
    for sheet, part in sheets.items():
        draft.sheets.append(sheet)
        _read_cells(draft, sheet, _without_blanks(package.pieces(part)), texts, looks)
        for table in package.linked(part, "table"):
            _read_table(draft, sheet, package.tree(table))


def sheet_parts(package: Package) -> dict[str, str]:
    """The worksheets, without sheets of charts or macros."""
    links = package.links(package.main())
    sheets = package.tree(package.main()).iterfind("{*}sheets/*")
    found = {_title(sheet): links.get(attributes(sheet).get("id", "")) for sheet in sheets}
    return {name: link.part for name, link in found.items() if link and link.kind == "worksheet"}


def _title(sheet: Element) -> str:
    return _unescaped(sheet.get("name", ""))


def _looks(package: Package, main: str) -> Iterator[tuple[str, str]]:
    """The number format of each style."""
    for styles in map(package.tree, package.linked(main, "styles")[:1]):
        formats = {str(number): code for number, code in BUILT_IN.items()}
        for each in styles.iterfind("{*}numFmts/*"):
            formats[each.get("numFmtId", "")] = each.get("formatCode") or "General"
        for number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
            yield str(number), formats.get(style.get("numFmtId", "0"), "General")


def _without_blanks(pieces: Iterator[bytes]) -> Iterator[bytes]:
    """Cells that are only formatted can run to a million rows."""
    for piece in pieces:
        first, last = piece.find(b"<row r="), piece.rfind(b"<row r=")
        if first < last and not _CONTENT.search(piece, first, last):
            yield piece[:first] + piece[last:]
        else:
            yield _EMPTY_CELL.sub(b"", piece)


def _read_cells(
    draft: Draft, sheet: str, pieces: Iterator[bytes], texts: list[str], looks: dict[str, str]
) -> None:
    formulas, put, row = _Formulas(draft, sheet), draft.put, 0
    value: object
    for line in elements(draft, pieces, {"row"}):
        space, _, name = line.tag.rpartition("}")
        if name != "row":
            break
        v, f, inline = (f"{space}}}{tag}" if space else tag for tag in ("v", "f", "is"))
        row, column = int(float(line.get("r") or row + 1)), 0
        digits = str(row)
        for cell in line:
            if (place := cell.get("r")) is None:
                column += 1
            elif (letters := place.removesuffix(digits)).isalpha():
                column = column_number(letters)
            else:
                row, column = row_and_column(place)
                digits = str(row)
            kind, stored = cell.get("t", "n"), cell.findtext(v)
            if kind == "inlineStr" and (words := cell.find(inline)) is not None:
                value = _words(words)
            elif not stored:
                value = stored if kind == "str" else None
            elif kind == "s":
                value = texts[int(stored)]
            else:
                value = _value(kind, stored)
            given = cell.find(f)
            formula = None if given is None else formulas.text(given, row, column)
            if formula or value is not None:
                put(sheet, row, column, value, formula, looks.get(cell.get("s", "0"), "General"))
    for merged in line.iterfind("{*}mergeCells/*[@ref]"):
        draft.merged.append(area_from(sheet, merged.attrib["ref"]))


def _value(kind: str, stored: str) -> object:
    if kind == "n":
        try:
            return float(stored)
        except ValueError:  # some programs leave out the kind
            return stored.strip() or None
    if kind == "b":
        return stored.lower() in _YES
    if kind == "e":
        return ErrorValue(stored)
    return from_iso(stored) if kind == "d" else _unescaped(stored)


class _Formulas:
    """The formulas of one sheet. The file spells out a shared one only in its first cell."""

    def __init__(self, draft: Draft, sheet: str) -> None:
        self.draft, self.sheet = draft, sheet
        self.firsts: dict[str | None, tuple[Callable[[int, int], str], int, int]] = {}

    def text(self, given: Element, row: int, column: int) -> str | None:
        kind, text = given.get("t"), given.text and "=" + given.text.removeprefix("=")
        if kind == "shared":
            if text:
                self.firsts[given.get("si")] = mover(text), row, column
                return text
            if first := self.firsts.get(given.get("si")):
                moved, first_row, first_column = first
                return moved(row - first_row, column - first_column)
            return UNREADABLE
        if kind == "dataTable" or (kind == "array" and text):
            home = Address(self.sheet, row, column)
            self.draft.arrays[home] = area_from(self.sheet, given.get("ref") or home.cell)
            return text or "=TABLE()"
        return text


def _words(text: Element) -> str:
    """A cell's text, plain or in runs, without the aids to pronunciation."""
    runs = (each for part in text if not part.tag.endswith("rPh") for each in part.iter())
    return _unescaped("".join(run.text or "" for run in runs if local(run.tag) == "t"))


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text


def _read_table(draft: Draft, sheet: str, table: Element) -> None:
    area = area_from(sheet, table.attrib["ref"])
    body = area._replace(
        top=area.top + int(table.get("headerRowCount", 1)),
        bottom=area.bottom - int(table.get("totalsRowCount", 0)),
    )
    names = (_title(column).casefold() for column in table.iterfind("{*}tableColumns/*"))
    name = table.get("displayName") or table.get("name", "")
    draft.tables[name.casefold()] = NamedTable(body, tuple(names))
