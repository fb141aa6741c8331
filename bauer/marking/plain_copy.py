"""An .xlsx file of a Book's cells, for a workbook in another format."""

import re
from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime, time, timedelta
from io import BytesIO
from itertools import count, groupby, pairwise
from xml.sax.saxutils import escape, quoteattr
from zipfile import ZipFile

from bauer.marking.markup import LINKS, MAIN, appended, opening, text_of
from bauer.marking.parts import NO_LINKS, SPREADSHEET, TYPES
from bauer.marking.styles import BARE_STYLES
from bauer.spreadsheet.book import LAST_COLUMN, Address, Area, Book, ErrorValue
from bauer.spreadsheet.notation import QUOTED, is_like_a_cell, mover, on_sheets
from bauer.spreadsheet.number_formats import is_date
from bauer.workbook.style import storable

_WORD = re.compile(rf"({QUOTED}|(?<![\w.$#])[^\W\d][\w.]*+)([(!]?)")
_NOT_EXCELS = {"UNREADABLE", "TABLE", "MULTIPLE.OPERATIONS"}


def sheet_titles(book: Book) -> dict[str, str]:
    """A name that Excel allows for each sheet. Other programs allow longer ones."""
    titles: dict[str, str] = {}
    taken = {"history"}
    for sheet in book.sheets:
        allowed = re.sub(r"[][:*?/\\\0-\x1f]|^'|'$", "_", sheet) or "_"
        tries = (f"{allowed[:27]} {n}" if n else allowed[:31].rstrip("'") for n in count())
        titles[sheet] = next(title for title in tries if title.casefold() not in taken)
        taken.add(titles[sheet].casefold())
    return titles


def plain_copy(book: Book) -> bytes:
    """A formula that would need another file, or that was not read, leaves only its value."""
    writer, cells = _Writer(book), defaultdict(list)
    for address in sorted(book.cells):
        cells[address.sheet].append(address)
    parts = [
        ("worksheet", f"worksheets/sheet{n}.xml", writer.sheet(sheet, cells[sheet]))
        for n, sheet in enumerate(book.sheets, 1)
    ]
    parts.append(("styles", "styles.xml", writer.styles()))
    link = f'<Relationship Id="rId{{}}" Type="{LINKS}/{{}}" Target="{{}}"/>'.format
    links = (link(n, kind, name) for n, (kind, name, _) in enumerate(parts, 1))
    files = {
        "_rels/.rels": link(1, "officeDocument", "xl/workbook.xml"),
        "xl/_rels/workbook.xml.rels": "".join(links),
    }
    parts.append(("sheet.main", "workbook.xml", writer.workbook()))
    kinds = (
        f'<Override PartName="/xl/{name}" ContentType="{SPREADSHEET.format(kind)}"/>'
        for kind, name, _ in parts
    )
    saved = BytesIO()
    with ZipFile(saved, "w") as package:
        package.writestr(
            TYPES,
            '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"><Default'
            ' Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships'
            f'+xml"/>{"".join(kinds)}</Types>',
        )
        for name, text in files.items():
            package.writestr(name, appended(NO_LINKS, "Relationships", text))
        for _, name, text in parts:
            package.writestr("xl/" + name, text)
    return saved.getvalue()


class _Writer:
    def __init__(self, book: Book) -> None:
        self.book, self.titles = book, sheet_titles(book)
        self.renamed = {on_sheets(old): on_sheets(new) for old, new in self.titles.items()}
        self.looks = {"General": 0}
        self.known = {name for _, name in book.names}
        self.spellings: dict[str, str] = {}
        # A name that moves with the cell would come round at another edge, so it is lost.
        is_narrow = book.last_column < LAST_COLUMN
        self.lost = {n for (_, n), t in book.names.items() if is_narrow and mover(t)(1, 1) != t}
        # So is any name that uses a lost one.
        while lost := {n for (_, n), t in book.names.items() if not self._formula(t)} - self.lost:
            self.lost |= lost
        self.arrays = {area.first: area for area in book.arrays}
        self.in_arrays = {address for area in book.arrays for address in book.filled(area)}

    def sheet(self, sheet: str, addresses: list[Address]) -> str:
        rows = (
            f'<row r="{row}">{"".join(map(self._cell, cells))}</row>'
            for row, cells in groupby(addresses, lambda address: address.row)
        )
        areas = _apart(sorted(area for area in self.book.merged if area.sheet == sheet))
        merged = "".join(f'<mergeCell ref="{_cells(area)}"/>' for area in areas)
        return (
            f'<worksheet xmlns="{MAIN}"><sheetFormatPr defaultColWidth="12" defaultRowHeight="13"/>'
            f"{self._widths(addresses)}<sheetData>{''.join(rows)}</sheetData>"
            f"{merged and f'<mergeCells>{merged}</mergeCells>'}</worksheet>"
        )

    def styles(self) -> str:
        own = list(enumerate(self.looks, 163))[1:]  # lower numbers are Excel's
        codes = (f'<numFmt numFmtId="{n}" formatCode={quoteattr(storable(c))}/>' for n, c in own)
        formats = f"<numFmts>{''.join(codes)}</numFmts>" if own else ""
        style = '<xf numFmtId="{}" fontId="0" fillId="0" borderId="0" applyNumberFormat="1"/>'
        xml = opening("fonts").sub(lambda fonts: formats + fonts[0], BARE_STYLES)
        return appended(xml, "cellXfs", "".join(style.format(n) for n, _ in own))

    def workbook(self) -> str:
        book = self.book
        sheets = (
            f'<sheet name={quoteattr(title)} sheetId="{n}" r:id="rId{n}"/>'
            for n, title in enumerate(self.titles.values(), 1)
        )
        scopes = {"": ""} | {s: f' localSheetId="{n}"' for n, s in enumerate(book.sheets)}
        names = "".join(
            f"<definedName name={quoteattr(self._name(name))}{scopes[scope]}>"
            f"{self._formula(text)}</definedName>"
            for (scope, name), text in book.names.items()
            if scope in scopes and name not in self.lost
        )
        return (
            f'<workbook xmlns="{MAIN}" xmlns:r="{LINKS}"><sheets>{"".join(sheets)}</sheets>'
            f"{names and f'<definedNames>{names}</definedNames>'}<calcPr"
            f' iterate="{book.iterates:d}" fullPrecision="{not book.rounds_as_displayed:d}"/>'
            "</workbook>"
        )

    def _widths(self, addresses: list[Address]) -> str:
        """Columns wide enough for each label that the next cell would cut short."""
        widths: dict[int, int] = {}
        for (_, row, column), after in pairwise(addresses):
            label = self.book.cells[Address(after.sheet, row, column)].value
            if isinstance(label, str) and len(label) > 11 and after[1:] == (row, column + 1):
                widths[column] = max(widths.get(column, 0), min(len(label) + 1, 40))
        column_xml = '<col min="{0}" max="{0}" width="{1}" customWidth="1"/>'.format
        columns = "".join(column_xml(*each) for each in sorted(widths.items()))
        return columns and f"<cols>{columns}</cols>"

    def _cell(self, address: Address) -> str:
        value, formula, look = self.book.cells[address]
        kind, array = "", self.arrays.get(address)
        if address in self.in_arrays:
            formula = array and self.book.arrays[array]
            kind = f' t="array" ref="{_cells(array)}"' if array else ""
        formula = formula and self._formula(formula[1:])
        inner = f"<f{kind}>{formula}</f>" if formula else ""
        if isinstance(value, datetime | time):
            value, look = _days(value), look if is_date(look) else "yyyy-mm-dd hh:mm"
        if type(value) is str and not formula:
            kind, inner = "inlineStr", f"<is>{text_of(value)}</is>"
        else:
            kind = {bool: "b", ErrorValue: "e", str: "str"}.get(type(value), "n")
            stored = escape(storable(value)) if isinstance(value, str) else value
            if value is not None:
                inner += f"<v>{int(value) if type(value) is bool else stored}</v>"
        style = self.looks.setdefault(look, len(self.looks))
        return f'<c r="{address.cell}" s="{style}" t="{kind}">{inner}</c>'

    def _formula(self, text: str) -> str | None:
        """The formula as XML, or None if the copy cannot hold it."""

        def translated(match: re.Match[str]) -> str:
            word, sign = match.groups()
            is_name = not sign and word.casefold() in self.known
            is_lost = (
                word.casefold() in self.lost if is_name else sign == "(" and word in _NOT_EXCELS
            )
            if is_lost or re.match(r"'?\[", word):
                raise LookupError(word)
            return self._name(word) if is_name else self.renamed.get(match[0], match[0])

        try:
            return escape(storable(_WORD.sub(translated, text)))
        except LookupError:
            return None

    def _name(self, name: str) -> str:
        """A name such as tf1 is a cell in an .xlsx file, so it becomes _tf1, as in Excel."""
        name = self.spellings.setdefault(name.casefold(), name)
        if is_like_a_cell(name) or re.match(r"(?i)(r|c|rc)\d", name):
            name = "_" + name
            while name.casefold() in self.known:
                name = "_" + name
        return name


def _days(moment: datetime | time) -> float:
    start = datetime(1899, 12, 30)
    if isinstance(moment, time):
        moment = datetime.combine(start, moment)
    days = (moment - start) / timedelta(days=1)
    return days - 1 if 1 < days < 61 else days  # Excel counts a 29 February 1900


def _cells(area: Area) -> str:
    return f"{area.first.cell}:{area.last.cell}"


def _apart(areas: list[Area]) -> Iterator[Area]:
    """The sorted areas that overlap no earlier one. Merged cells may overlap in an .xls."""
    above: list[Area] = []
    for area in areas:
        above = [other for other in above if other.bottom >= area.top]
        if all(other.right < area.left or other.left > area.right for other in above):
            above.append(area)
            yield area
