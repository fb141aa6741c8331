"""A workbook as a file that other programs can show without recalculating it."""

import re
from io import BytesIO
from xml.sax.saxutils import escape, unescape
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook, load_workbook
from openpyxl.utils.indexed_list import IndexedList

from bauer.spreadsheet.calculator import with_stored_values
from bauer.workbook import style

_EMPTY_NUMBER = re.compile(rb'(<c [^<>]*?) t="n"(?=[^<>]*/>|[^<>]*></c>)')  # IronCalc refuses it
_REFERENCE = re.compile(r"<((?:c:)?)(num|str)Ref><\1f>([^<]*)</\1f>")


def empty_book() -> Workbook:
    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator = "bauer"
    book.security = None  # Gnumeric complains of an empty one
    # Columns are measured in the default font, and every system has one of Arial's widths.
    book._fonts = IndexedList([usual := style.font(10)])  # type: ignore[attr-defined]
    book._named_styles["Normal"].font = usual  # type: ignore[attr-defined]
    return book


def as_bytes(book: Workbook) -> bytes:
    book.save(file := BytesIO())
    return _mended(file.getvalue(), None)


def worked_out(book: Workbook) -> tuple[bytes, Workbook]:
    """The file with the values of its formulas and its charts, and those values."""
    book.save(file := BytesIO())
    data = with_stored_values(file.getvalue())
    values = load_workbook(BytesIO(data), data_only=True)
    return _mended(data, values), values


def _mended(data: bytes, values: Workbook | None) -> bytes:
    """The file without what other programs refuse, and with `values` stored in its charts."""

    def with_cache(match: re.Match[str]) -> str:
        assert values
        c, kind, (sheet, _, span) = match[1], match[2], unescape(match[3]).rpartition("!")
        cells = values[sheet.strip("'")][span if ":" in span else f"{span}:{span}"]
        points = "".join(
            f'<{c}pt idx="{n}"><{c}v>{escape(str(cell.value))}</{c}v></{c}pt>'
            for n, (cell,) in enumerate(cells)
            if cell.value is not None
        )
        count = f'<{c}ptCount val="{len(cells)}"/>'
        return f"{match[0]}<{c}{kind}Cache>{count}{points}</{c}{kind}Cache>"

    with ZipFile(BytesIO(data)) as old, ZipFile(file := BytesIO(), "w", ZIP_DEFLATED) as new:
        for entry in old.infolist():
            part = old.read(entry)
            if entry.filename.startswith("xl/worksheets/"):
                part = _EMPTY_NUMBER.sub(rb"\1", part)
            elif entry.filename.startswith("xl/charts/") and values:
                part = _REFERENCE.sub(with_cache, part.decode()).encode()
            new.writestr(entry, part)
    return file.getvalue()
