"""Open a user's file as a Book, by what it holds and not by its name."""

from pathlib import Path

from bauer.errors import InputError
from bauer.files import read_bytes
from bauer.spreadsheet.book import Book
from bauer.spreadsheet.delimited import read_delimited

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def load(path: Path) -> Book:
    data = read_bytes(path)
    if data.startswith(_OLD_OFFICE):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise InputError(f"{path} is protected by a password. Save a copy without one")
        raise InputError(f"{path} is in an old Office format. Save it as .xlsx")
    if data.startswith(_ZIP):
        from bauer.spreadsheet.xlsx import read_xlsx

        return read_xlsx(path, data)
    return read_delimited(path, data)
