"""Read OpenDocument spreadsheets: .ods, and the flat .fods. Links and macros are left unopened."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element

from bauer.spreadsheet.book import Address, Area, ErrorValue
from bauer.spreadsheet.notation import UNREADABLE, mover, row_and_column
from bauer.spreadsheet.number_formats import from_iso
from bauer.spreadsheet.readers.draft import Draft
from bauer.spreadsheet.readers.ods_formula import excel_formula, excel_name, excel_reference
from bauer.spreadsheet.readers.package import Package, attributes, elements, in_pieces, local

_OFFICE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text")
)
_FORMATS = {f"{kind}-style" for kind in ("number", "percentage", "currency", "date", "time")}
_WANTED = {"style", "table", "table-column", "table-row", *_FORMATS}
_DATE_PARTS = {"year": "yyyy", "month": "mm", "day": "dd", "hours": "hh", "minutes": "mm"}
_MERGED = "number-rows-spanned", "number-columns-spanned"
_ARRAY = "number-matrix-rows-spanned", "number-matrix-columns-spanned"
_ERROR = re.compile(r"#(NULL!|DIV/0!|VALUE!|REF!|NAME\?|NUM!|N/A)")


def read_ods(draft: Draft, package: Package) -> None:
    manifest = "META-INF/manifest.xml"
    if manifest in package and b"encryption-data" in package.read(manifest):
        raise draft.locked()
    package.count_cells(["content.xml"], b"office:value-type=")
    styles = ["styles.xml"] if "styles.xml" in package else []
    _read(draft, *map(package.pieces, (*styles, "content.xml")))


def read_flat_ods(draft: Draft, data: bytes) -> None:
    """Charts are cut out first: each is a document within the file, with a table of its own."""
    before, start, body = data.partition(b"<office:document ")
    own, *charts = body.split(b"<office:document ")
    rest = (chart.partition(b"</office:document>")[2] for chart in charts)
    _read(draft, in_pieces(b"".join((before, start, own, *rest))))


def _read(draft: Draft, *parts: Iterable[bytes]) -> None:
    reader = _Reader(draft)
    for part in parts:
        for element in elements(draft, part, _WANTED):
            reader.take(element)
    if (body := element.find("{*}body/{*}spreadsheet")) is None:
        raise ValueError("it holds no sheets")
    reader.define(body, "")
    for settings in body.iterfind("{*}calculation-settings"):
        draft.rounds_as_displayed = settings.get(_TABLE + "precision-as-shown") == "true"
        draft.iterates = any(each.get(_TABLE + "status") == "enable" for each in settings)


class _Reader:
    """A sheet's name is known only at its end, so its rows wait until then."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.files: dict[str, int] = {}
        self.formats: dict[str, str] = {}
        self.styles: dict[str, str] = {}  # the format of each
        self._start_sheet()

    def _start_sheet(self) -> None:
        self.column_ends, self.column_styles = [0], [""]
        self.row, self.count = 1, 0
        self.runs: list[tuple[Area, object, str | None, str]] = []  # of cells that are the same
        self.merged: list[Area] = []
        self.arrays: list[Area] = []

    def take(self, element: Element) -> None:
        kind = local(element.tag)
        if kind == "table-row":
            self._row(element)
            return
        given = attributes(element)
        if kind == "table-column":
            repeats = int(given.get("number-columns-repeated", 1))
            self.column_ends.append(self.column_ends[-1] + repeats)
            self.column_styles.append(given.get("default-cell-style-name", ""))
        elif kind == "style" and given.get("family") == "table-cell":
            inherited = self.styles.get(given.get("parent-style-name", ""), "")
            self.styles[given.get("name", "")] = given.get("data-style-name", inherited)
        elif kind in _FORMATS:
            others = (attributes(e)["apply-style-name"] for e in element.iterfind("{*}map"))
            sections = [self.formats.get(name, "General")[:255] for name in others][:3]
            self.formats[given["name"]] = ";".join([*sections, "".join(_format(element))])
        elif kind == "table":
            # Not the values kept from a linked file, which pose as a sheet.
            if "name" in given and not re.match("'.*'#", given["name"]):
                self._end_sheet(given["name"])
                self.define(element, given["name"])
            self._start_sheet()

    def _row(self, row: Element) -> None:
        top, right = self.row, 0
        self.row += _count(row, "number-rows-repeated")
        for cell in row:
            left, right = right + 1, right + _count(cell, "number-columns-repeated")
            if len(cell.attrib) > 1 or len(cell) or _TABLE + "formula" in cell.attrib:
                self._cell(cell, row, Area("", top, left, self.row - 1, right))

    def _cell(self, cell: Element, row: Element, run: Area) -> None:
        if (merged := _spanned(cell, run, _MERGED)) and merged.first != merged.last:
            self.merged.append(merged)
        if array := _spanned(cell, run, _ARRAY):
            self.arrays.append(array)
        formula = cell.get(_TABLE + "formula")
        value = self._value(cell, bool(formula))
        if value is None and not formula:
            return
        self.count += run.height * run.width
        self.draft.expect(self.count)
        style = cell.get(_TABLE + "style-name") or row.get(_TABLE + "default-cell-style-name")
        if not style and run.left <= self.column_ends[-1]:
            style = self.column_styles[bisect_left(self.column_ends, run.left)]
        look = self.formats.get(self.styles.get(style or "", "")) or "General"
        self.runs.append((run, value, formula and excel_formula(formula, self.files), look))

    def _value(self, cell: Element, has_formula: bool) -> object:
        kind = cell.get(_OFFICE + "value-type")
        lines = ["".join(self._words(line)) for line in cell if line.tag == _TEXT + "p"]
        shown = "\n".join(lines)
        marks = attributes(cell) if has_formula or kind == "string" else {}
        is_error = marks.get("value-type") == "error" or "error-value" in marks
        if is_error or (has_formula and _ERROR.fullmatch(shown)):
            return ErrorValue(shown if _ERROR.fullmatch(shown) else "#VALUE!")
        if kind in ("float", "percentage", "currency"):
            number = cell.get(_OFFICE + "value")
            return float(number) if number else None
        if kind in ("date", "time"):
            return from_iso(cell.get(f"{_OFFICE}{kind}-value", shown))
        if kind == "boolean":
            return cell.get(_OFFICE + "boolean-value", "").lower() in ("true", "1")
        text = cell.get(_OFFICE + "string-value") or shown
        return text if text or (has_formula and (lines or kind)) else None

    def _words(self, line: Element) -> Iterator[str]:
        yield line.text or ""
        for part in line:
            if part.tag == _TEXT + "s":
                self.draft.spend(count := abs(int(part.get(_TEXT + "c", 1))))
                yield " " * count
            elif part.tag.startswith(_TEXT):
                yield {"tab": "\t", "line-break": "\n"}.get(local(part.tag), "")
                yield from self._words(part)
            yield part.tail or ""

    def _end_sheet(self, sheet: str) -> None:
        draft = self.draft
        draft.sheets.append(sheet)
        for (_, top, left, bottom, right), value, formula, look in self.runs:
            for row in range(top, bottom + 1):
                for column in range(left, right + 1):
                    draft.put(sheet, row, column, value, formula, look)
        draft.merged += (area._replace(sheet=sheet) for area in self.merged)
        for area in self.arrays:
            first = Address(sheet, area.top, area.left)
            if first in draft.cells and draft.cells[first].formula:
                draft.arrays[first] = area._replace(sheet=sheet)

    def define(self, holder: Element, scope: str) -> None:
        for name in (
            *holder.iterfind("{*}database-ranges/*"),
            *holder.iterfind("{*}named-expressions/*"),
        ):
            given = attributes(name)
            cells = given.get("cell-range-address") or given.get("target-range-address")
            if cells:
                text = excel_reference(cells, self.files) or UNREADABLE
            else:
                text = excel_formula(given.get("expression", ""), self.files)
            # Excel holds a name that moves with the cell as it reads in A1.
            if base := re.search(r"\$?[A-Z]+\$?\d+$", given.get("base-cell-address", "")):
                row, column = row_and_column(base[0])
                text = mover(text)(1 - row, 1 - column)
            if not given.get("name", "__Anonymous").startswith("__Anonymous"):
                self.draft.define(scope, excel_name(given["name"]), text)


def _count(element: Element, name: str) -> int:
    return max(1, int(element.get(_TABLE + name, 1)))


def _spanned(cell: Element, run: Area, names: tuple[str, str]) -> Area | None:
    """The area that starts at this cell, if it has attributes for its rows or its columns."""
    rows, columns = names
    if _TABLE + rows not in cell.attrib and _TABLE + columns not in cell.attrib:
        return None
    bottom, right = run.top + _count(cell, rows) - 1, run.left + _count(cell, columns) - 1
    return run._replace(bottom=bottom, right=right)


def _format(style: Element) -> Iterator[str]:
    """A number format in Excel's code, closely enough to give the decimals and any unit."""
    is_date = local(style.tag) in ("date-style", "time-style")
    for part in style:
        kind, given = local(part.tag), attributes(part)
        places = min(int(given.get("decimal-places", 0)), 30)
        fixed = min(int(given.get("min-decimal-places", places)), places)
        digits = ("0." if places else "0") + "0" * fixed + "#" * (places - fixed)
        if kind == "number" and "decimal-places" in given:
            yield "#,##" + digits if given.get("grouping") == "true" else digits
            yield "," * (given.get("display-factor", "").count("0") // 3)
        elif kind in ("text", "currency-symbol") and part.text:
            is_percent = "%" in part.text and local(style.tag) == "percentage-style"
            is_bare = is_percent or (is_date and not part.text.strip("-/:., "))
            yield part.text if is_bare else '"' + part.text.replace('"', '"\\""') + '"'
        else:
            others = {"number": "General", "scientific-number": digits + "E+00", "seconds": "ss"}
            yield {"fraction": "# ??/??", **others, **_DATE_PARTS}.get(kind, "")
