"""Open a user's file as a Book, by what it holds and not by its name."""

from contextlib import suppress
from io import BytesIO
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from bauer.errors import InputError
from bauer.files import read_bytes
from bauer.spreadsheet.book import MAX_CELLS, Book
from bauer.spreadsheet.delimited import read_delimited
from bauer.spreadsheet.draft import Draft

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_TELLING_PARTS = {"xl/workbook.bin": ".xlsb", "META-INF/manifest.xml": ".ods"}


def load(path: Path) -> Book:
    return book_of(path, read_bytes(path))


def book_of(path: Path, data: bytes) -> Book:
    suffix = workbook_format(data)
    if suffix is None:
        return read_delimited(path, data)
    if suffix == ".xlsx":
        from bauer.spreadsheet.xlsx import read_xlsx

        return read_xlsx(path, data)
    if suffix == ".xlsb":
        from bauer.spreadsheet.other_formats import read_other_format

        return read_other_format(path, data, suffix)
    from bauer.spreadsheet.ods import read_ods
    from bauer.spreadsheet.package import Package
    from bauer.spreadsheet.xls import read_xls

    draft = Draft(path, MAX_CELLS)
    try:
        if suffix == ".xls":
            read_xls(draft, data)
        else:
            read_ods(draft, Package(draft, data))
        return draft.book()
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"{path} is damaged, or is not a workbook ({error})") from error


def workbook_format(data: bytes) -> str | None:
    """The suffix that suits these bytes; .xlsx stands for .xlsm too."""
    if data.startswith(_OLD_OFFICE):
        return ".xls"
    if not data.startswith(_ZIP):
        return None
    with suppress(BadZipFile, ValueError, NotImplementedError):  # the reader reports the damage
        parts = ZipFile(BytesIO(data)).namelist()
        return next((suffix for part, suffix in _TELLING_PARTS.items() if part in parts), ".xlsx")
    return ".xlsx"
