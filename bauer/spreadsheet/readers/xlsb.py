"""Read .xlsb files. See [MS-XLSB]. Macros and links are left unopened."""

from collections.abc import Iterator
from struct import iter_unpack

from bauer.spreadsheet.book import Area
from bauer.spreadsheet.number_formats import BUILT_IN
from bauer.spreadsheet.readers.binary import EXCEL_2007, Fields, error_value, packed_number
from bauer.spreadsheet.readers.binary_formula import Code, Links, Source, Table
from bauer.spreadsheet.readers.binary_sheet import Formulas, area_from_zero, define_names
from bauer.spreadsheet.readers.draft import Draft
from bauer.spreadsheet.readers.package import Package

_ROW, _BLANK, _PACKED, _ERROR, _TRUTH, _NUMBER, _TEXT, _SHARED_TEXT = range(8)
_FORMULAS = {8: _TEXT, 9: _NUMBER, 10: _TRUTH, 11: _ERROR}  # by the kind of value
_SHORT = 11  # added to the kind of a cell that follows the last, and so leaves out its column
_LISTED_TEXT, _RICH_TEXT, _MERGED, _ARRAY, _SHARED, _WHAT_IF = 19, 62, 176, 426, 427, 428
_NAME, _FORMAT, _STYLE, _CELL_STYLES, _TABLE = 39, 44, 47, 617, 343
_SETTINGS, _SHEET, _CALCULATION, _SPANS, _END_OF_CELLS = 153, 156, 157, 362, 146
_OTHER_FILE, _OWN_FILE, _SAME_SHEET, _ADD_IN = 355, 357, 358, 667
_ITS_SHEETS, _ITS_NAME, _ADDED_NAME = 359, 577, 361


def read_xlsb(draft: Draft, package: Package) -> None:
    main, links = package.main(), Links()
    parts, sheets, names = package.links(main), {}, []
    for kind, record in _records(package, main):
        if kind == _SETTINGS:
            draft.dates_from_1904 = bool(record.number("<B") & 1)
        elif kind == _CALCULATION:
            flags = record.number("<24xB")
            draft.iterates, draft.rounds_as_displayed = bool(flags & 4), not flags & 8
        elif kind == _SHEET:
            link = parts.get(record.text(max(0, record.number("<8xi"))))
            links.own.sheets.append(record.text("<I"))
            if link and link.kind == "worksheet":
                sheets[links.own.sheets[-1]] = link.part
        elif kind == _NAME:
            flags, scope = record.read("<Ixi")
            name = record.text("<I")
            links.own.names.append("_xlnm." + name if flags & 0x20 else name)
            names.append((scope + 1, _code(record, is_shared=True)))
        elif kind == _OTHER_FILE:
            links.add_file([])
            _read_link(package, parts[record.text("<I")].part, links.sources[-1])
        elif kind in (_OWN_FILE, _SAME_SHEET, _ADD_IN):
            links.sources.append(links.own if kind == _OWN_FILE else Source())
        elif kind == _ADDED_NAME:
            links.sources[-1].names.append(record.text("<I"))
        elif kind == _SPANS:
            links.spans += iter_unpack("<Iii", record.take(12 * record.number("<I")))
    for sheet, part in sheets.items():
        for kind, record in _records(package, *package.linked(part, "table")):
            if kind == _TABLE:
                area = _area(sheet, record)
                number, headers, totals = record.read("<4xIII")
                links.tables[number] = Table(area, headers, totals)
    define_names(draft, links, names)
    listed = _records(package, *package.linked(main, "sharedStrings"))
    texts = [record.text("<xI") for kind, record in listed if kind == _LISTED_TEXT]
    looks = dict(enumerate(_looks(package, main)))
    for sheet, part in sheets.items():
        draft.sheets.append(sheet)
        _read_cells(Formulas(draft, links, sheet), _records(package, part), texts, looks)


def _records(package: Package, *parts: str) -> Iterator[tuple[int, Fields]]:
    """Each record starts with its kind and its size, seven bits to a byte."""
    for data in map(package.read, parts):
        at = 0
        while at < len(data):
            head = []
            for _ in range(2):
                number = shift = 0
                while data[at] & 0x80 and shift < 21:
                    number |= (data[at] & 0x7F) << shift
                    shift, at = shift + 7, at + 1
                head.append(number | data[at] << shift)
                at += 1
            kind, size = head
            if (at := at + size) > len(data) or not (kind or size):
                raise ValueError("a record is cut short")
            yield kind, Fields(data[at - size : at], EXCEL_2007)


def _read_link(package: Package, part: str, source: Source) -> None:
    for kind, record in _records(package, part):
        if kind == _ITS_SHEETS:
            source.sheets += (record.text("<I") for _ in range(record.number("<I")))
        elif kind == _ITS_NAME:
            source.names.append(record.text("<I"))


def _looks(package: Package, main: str) -> Iterator[str]:
    formats, are_of_cells = dict(BUILT_IN), False
    for kind, record in _records(package, *package.linked(main, "styles")):
        are_of_cells |= kind == _CELL_STYLES
        if kind == _FORMAT:
            number = record.number("<H")
            formats[number] = record.text("<I")
        elif kind == _STYLE and are_of_cells:
            yield formats.get(record.number("<2xH"), "General")


def _read_cells(
    formulas: Formulas,
    records: Iterator[tuple[int, Fields]],
    texts: list[str],
    looks: dict[int, str],
) -> None:
    draft, sheet, row, column, is_whole = formulas.draft, formulas.sheet, 0, 0, False
    for kind, record in records:
        if kind == _ROW:
            row, column = record.number("<I"), -1
        elif kind < _LISTED_TEXT or kind == _RICH_TEXT:
            if _SHORT < kind < _LISTED_TEXT:
                kind, column = kind - _SHORT, column + 1
            else:
                column = record.number("<I")
            look = looks.get(record.number("<I") & 0xFFFFFF, "General")
            if kind in _FORMULAS:
                value = _value(_FORMULAS[kind], record, texts)
                record.take(2)
                tokens, extra, _ = code = _code(record, is_shared=False)
                is_member = len(tokens.data) == 5 and tokens.data[0] in (1, 2)
                own = (tokens.number("<xI"), extra.number("<I")) if is_member else code
                formulas.add(row, column, value, look, own)
            elif kind != _BLANK:
                draft.put(sheet, row + 1, column + 1, _value(kind, record, texts), None, look)
        elif kind in (_SHARED, _ARRAY, _WHAT_IF):
            area = _area(sheet, record)
            record.take(1 if kind == _ARRAY else 0)
            formulas.share(area, None if kind == _WHAT_IF else _code(record, kind == _SHARED))
        elif kind == _MERGED:
            draft.merged.append(_area(sheet, record))
        is_whole |= kind == _END_OF_CELLS
    if not is_whole:
        raise ValueError("a sheet is cut short")
    formulas.put()


def _value(kind: int, record: Fields, texts: list[str]) -> object:
    if kind == _NUMBER:
        return record.read("<d")[0]
    if kind == _PACKED:
        return packed_number(record.number("<i"))
    if kind == _SHARED_TEXT:
        return texts[record.number("<I")]
    if kind == _ERROR:
        return error_value(record.number("<B"))
    if kind == _TRUTH:
        return bool(record.number("<B"))
    return record.text("<xI" if kind == _RICH_TEXT else "<I")


def _code(record: Fields, is_shared: bool) -> Code:
    return Code(record.part(record.number("<I")), record.part(record.number("<I")), is_shared)


def _area(sheet: str, record: Fields) -> Area:
    return area_from_zero(sheet, *record.read("<4I"))
