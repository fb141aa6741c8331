"""Read .xls files of Excel 5 to 2003. See [MS-XLS]. Macros and links are left unopened."""

import codecs
import re
from collections.abc import Iterator
from contextlib import suppress
from struct import iter_unpack, unpack, unpack_from

from bauer.errors import InputError
from bauer.spreadsheet.number_formats import BUILT_IN
from bauer.spreadsheet.readers.binary import EXCEL_95, EXCEL_97, Fields, error_value, packed_number
from bauer.spreadsheet.readers.binary_formula import Code, Links, Source
from bauer.spreadsheet.readers.binary_sheet import Formulas, area_from_zero, define_names
from bauer.spreadsheet.readers.compound_file import streams
from bauer.spreadsheet.readers.draft import Draft

_START, _END, _CONTINUE = 0x809, 0x0A, b"\x3c\0"
_NUMBER, _PACKED, _PACKED_ROW, _TRUTH_OR_ERROR = 0x203, 0x27E, 0xBD, 0x205
_SHARED_TEXT, _TEXT, _RICH_TEXT = 0xFD, 0x204, 0xD6
_FORMULA, _ITS_TEXT, _SHARED, _ARRAY, _WHAT_IF = 0x06, 0x207, 0x4BC, 0x221, 0x236
_MERGED, _ITERATES, _FULL_PRECISION, _FROM_1904, _PASSWORD = 0xE5, 0x11, 0x0E, 0x22, 0x2F
_CODE_PAGE, _FORMAT, _STYLE, _SHEET, _TEXTS, _NAME = 0x42, 0x41E, 0xE0, 0x85, 0xFC, 0x18
_SOURCE, _SOURCE_NAME, _SPANS = 0x1AE, 0x23, 0x17
_OWN_FILE, _ADD_IN = 0x0401, 0x3A01


def read_xls(draft: Draft, data: bytes) -> None:
    if data.startswith(b"\xd0"):
        found = streams(data, "workbook", "book", "encryptedpackage")
        if "encryptedpackage" in found:
            raise draft.locked()
        data = found.get("workbook") or found.get("book") or b""
    if not data:
        raise ValueError("it holds no sheets")
    if unpack_from("<H", data)[0] != _START:
        raise InputError(f"{draft.path} is from Excel 4 or earlier. Save it as .xlsx")
    draft.last_column = 256
    _Reader(draft, data).read()


class _Reader:
    def __init__(self, draft: Draft, data: bytes) -> None:
        self.draft, self.data, self.links = draft, data, Links()
        self.version = EXCEL_97 if data[5] >= 6 else EXCEL_95
        self.encoding = "cp1252"
        self.texts: list[str] = []
        self.looks: dict[int, str] = {}

    def read(self) -> None:
        draft, links = self.draft, self.links
        formats, styles, starts, names = dict(BUILT_IN), [], {}, []
        for kind, record in self._records(0):
            if kind == _PASSWORD:
                raise draft.locked(", or unprotect the workbook")  # that too encrypts an .xls
            if kind == _CODE_PAGE:
                page = record.number("<H")
                with suppress(LookupError):
                    is_mac = page in (10_000, 32_768)
                    self.encoding = codecs.lookup("mac-roman" if is_mac else f"cp{page}").name
            elif kind == _FROM_1904:
                draft.dates_from_1904 = bool(record.number("<H"))
            elif kind == _FULL_PRECISION:
                draft.rounds_as_displayed = not record.number("<H")
            elif kind == _FORMAT:
                number = record.number("<H")
                formats[number] = record.text("<B" if self.version == EXCEL_95 else "<H")
            elif kind == _STYLE:
                styles.append(record.number("<2xH"))
            elif kind == _SHEET:
                start, sort = record.read("<IxB")
                links.own.sheets.append(record.text("<B"))
                if sort == 0:  # not a chart, or macros
                    starts[start] = links.own.sheets[-1]
            elif kind == _TEXTS:
                count = record.number("<4xI")
                while len(self.texts) < count and record.at < len(record.data):
                    self.texts.append(record.text("<H"))
            elif kind == _NAME:
                names.append(self._name(record))
            else:
                self._link(kind, record)
        self.looks = {n: formats.get(number, "General") for n, number in enumerate(styles)}
        define_names(draft, links, names)
        for start, sheet in starts.items():
            draft.sheets.append(sheet)
            if self.version == EXCEL_95:  # each sheet has its own list
                links.sources.clear()
            self._sheet(sheet, start)

    def _records(self, at: int) -> Iterator[tuple[int, Fields]]:
        """The records of the part that starts at `at`, but not those of charts within it."""
        data, depth, start = self.data, 0, at
        while True:
            kind, size = unpack_from("<HH", data, at)
            pieces, joints = [data[at + 4 : at + 4 + size]], []
            at += 4 + size
            while data[at : at + 2] == _CONTINUE:
                joints.append(size)
                more = unpack_from("<H", data, at + 2)[0]
                pieces.append(data[at + 4 : at + 4 + more])
                at, size = at + 4 + more, size + more
            depth += (kind == _START) - (kind == _END)
            if depth <= 0:
                self.draft.spend(at - start)
                return
            if depth == 1:
                yield kind, Fields(b"".join(pieces), self.version, self.encoding, joints)

    def _name(self, record: Fields) -> tuple[int, Code]:
        flags, length, size, scope = record.read("<HxBH2xH4x")
        name = record.text(length)
        self.links.own.names.append("_xlnm." + name if flags & 0x20 else name)
        return scope, Code(record.part(size), record.part(), is_shared=True)

    def _link(self, kind: int, record: Fields) -> None:
        links = self.links
        if kind == _SOURCE:
            count, length = record.read("<HH")
            if length in (_OWN_FILE, _ADD_IN):
                links.sources.append(links.own if length == _OWN_FILE else Source())
            else:
                record.text(length)
                links.add_file([record.text("<H") for _ in range(count)])
        elif kind == _SOURCE_NAME and links.sources and links.sources[-1] is not links.own:
            links.sources[-1].names.append(record.text("<6xB"))
        elif kind == _SPANS and self.version == EXCEL_97:
            links.spans += iter_unpack("<Hhh", record.take(6 * record.number("<H")))
        elif kind == _SPANS:
            path = record.data[1:].decode(self.encoding, "replace")
            if path.startswith("\1"):
                links.add_file([re.split(r"[]\0-\x1f]", path.rstrip("\0"))[-1]])
            else:
                links.sources.append(Source(sheets=[path[1:]]))

    def _sheet(self, sheet: str, start: int) -> None:
        draft, put, look = self.draft, self.draft.put, self.looks.get
        formulas = Formulas(draft, self.links, sheet)
        value: object
        for kind, record in self._records(start):
            if kind in (_NUMBER, _PACKED, _SHARED_TEXT, _TEXT, _RICH_TEXT, _TRUTH_OR_ERROR):
                row, column, style = record.read("<HHH")
                value = self._value(kind, record)
                put(sheet, row + 1, column + 1, value, None, look(style, "General"))
            elif kind == _PACKED_ROW:
                row, first = record.read("<HH")
                for column, (style, bits) in enumerate(iter_unpack("<Hi", record.data[4:-2])):
                    value = packed_number(bits)
                    put(sheet, row + 1, first + column + 1, value, None, look(style, "General"))
            elif kind == _FORMULA:
                row, column, style, stored, size = record.read("<HHH8s6xH")
                code = Code(record.part(size), record.part())
                is_member = size == 5 and code.tokens.data[0] in (1, 2)
                own = code.tokens.read("<xHH") if is_member else code
                formulas.add(row, column, _stored(stored), look(style, "General"), own)
            elif kind == _ITS_TEXT:
                formulas.store(record.text("<H"))
            elif kind == _WHAT_IF:
                formulas.share(area_from_zero(sheet, *record.read("<HHBB")), None)
            elif kind in (_SHARED, _ARRAY):
                *corners, size = record.read("<HHBB2xH" if kind == _SHARED else "<HHBB6xH")
                code = Code(record.part(size), record.part(), kind == _SHARED)
                formulas.share(area_from_zero(sheet, *corners), code)
            elif kind == _MERGED:
                areas = iter_unpack("<4H", record.take(8 * record.number("<H")))
                draft.merged += (area_from_zero(sheet, *corners) for corners in areas)
            elif kind == _ITERATES:
                draft.iterates |= bool(record.number("<H"))
            elif self.version == EXCEL_95:
                self._link(kind, record)
        formulas.put()

    def _value(self, kind: int, record: Fields) -> object:
        if kind == _NUMBER:
            return record.read("<d")[0]
        if kind == _PACKED:
            return packed_number(record.number("<i"))
        if kind == _SHARED_TEXT:
            return self.texts[record.number("<I")]
        if kind == _TRUTH_OR_ERROR:
            code, is_error = record.read("<BB")
            return error_value(code) if is_error else bool(code)
        return record.text("<H")


def _stored(value: bytes) -> object:
    """A formula's stored value. Text follows in a record of its own."""
    if value[6:] != b"\xff\xff":
        return unpack("<d", value)[0]
    return {1: bool(value[2]), 2: error_value(value[2]), 3: ""}.get(value[0])
