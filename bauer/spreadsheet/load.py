"""Open a user's file as a Book, by what it holds and not by its name."""

from pathlib import Path

from bauer.errors import InputError
from bauer.files import read_bytes
from bauer.spreadsheet.book import Book
from bauer.spreadsheet.delimited import read_delimited

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def load(path: Path) -> Book:
    return book_of(path, read_bytes(path))


def book_of(path: Path, data: bytes) -> Book:
    suffix = workbook_format(data)
    if suffix is None:
        return read_delimited(path, data)
    if suffix == ".xlsx":
        from bauer.spreadsheet.xlsx import read_xlsx

        return read_xlsx(path, data)
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError(f"{path} is protected by a password. Save a copy without one")
    from bauer.spreadsheet.other_formats import read_other_format

    return read_other_format(path, data, suffix)


def workbook_format(data: bytes) -> str | None:
    """The suffix that suits these bytes; .xlsx stands for .xlsm too."""
    if data.startswith(_OLD_OFFICE):
        return ".xls"
    if not data.startswith(_ZIP):
        return None
    # A zip file holds the names of its parts as they are.
    return (
        ".xlsb"
        if b"xl/workbook.bin" in data
        else ".ods"
        if b"META-INF/manifest.xml" in data
        else ".xlsx"
    )
