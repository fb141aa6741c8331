"""Open a user's file as a Book, by what it holds and not by its name."""

import gc
import re
from pathlib import Path
from typing import NamedTuple

from bauer.errors import InputError
from bauer.files import MAX_FILE_BYTES, read_bytes
from bauer.spreadsheet.book import Book
from bauer.spreadsheet.delimited import decoded, read_delimited
from bauer.spreadsheet.readers.draft import Draft

MAX_CELLS = 500_000
MAX_VERIFIED_CELLS, MAX_VERIFIED_BYTES = 5_000_000, 250_000_000


class Limits(NamedTuple):
    cells: int
    file_bytes: int


OF_INPUTS = Limits(MAX_CELLS, MAX_FILE_BYTES)
OF_VERIFY = Limits(MAX_VERIFIED_CELLS, MAX_VERIFIED_BYTES)

_MARKUP = rb"(?is)(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*(?=<).*?"
_SIGNATURES = {
    "zip": rb"PK\x03\x04",
    "xls": rb"\xd0\xcf\x11\xe0|\x09[\x00\x02\x04\x08][\x04\x06\x08\x10]\x00",
    "fods": _MARKUP + rb"<office:document\s",
    "xml": _MARKUP + rb"<(?:\w+:)?Workbook\s[^>]*office:spreadsheet",
    "html": _MARKUP + rb"<(?:html|table)[\s>]",
}


def load(path: Path, limits: Limits = OF_VERIFY) -> Book:
    return book_of(path, read_bytes(path, limits.file_bytes), limits)


def book_of(path: Path, data: bytes, limits: Limits = OF_INPUTS) -> Book:
    kind = workbook_format(data)
    if kind is None:
        return read_delimited(path, data, limits.cells)
    draft, was_collecting = Draft(path, limits.cells), gc.isenabled()
    gc.disable()  # it would search the cells again and again, and double the time
    try:
        _read(draft, kind, data)
        return draft.book()
    except InputError:
        raise
    except MemoryError:
        raise InputError(f"{path} is too large for this computer's memory") from None
    except Exception as error:  # damage shows as errors of every type, from zip to XML
        said = type(error) is ValueError or isinstance(error, SyntaxError)
        reason = f" ({str(error)[:100]})" if said else ""
        raise InputError(f"{path} is damaged, or is not a workbook{reason}") from error
    finally:
        if was_collecting:
            gc.enable()


def workbook_format(data: bytes) -> str | None:
    """None for what can only be a table in text."""
    start = data[:8192]
    if start.startswith((b"\xff\xfe", b"\xfe\xff")):
        start = start.replace(b"\0", b"")
    return next((kind for kind, sign in _SIGNATURES.items() if re.match(sign, start)), None)


def _read(draft: Draft, kind: str, data: bytes) -> None:
    from bauer.spreadsheet.readers import excel_xml, ods, package, web_page, xls, xlsb, xlsx

    if kind == "xls":
        xls.read_xls(draft, data)
    elif kind == "fods":
        ods.read_flat_ods(draft, data)
    elif kind == "xml":
        excel_xml.read_excel_xml(draft, package.in_pieces(data))
    elif kind == "html":
        web_page.read_web_page(draft, decoded(draft.path, data))
    elif "content.xml" in (parts := package.Package(draft, data)):
        ods.read_ods(draft, parts)
    elif parts.main().endswith(".bin"):
        xlsb.read_xlsb(draft, parts)
    else:
        xlsx.read_xlsx(draft, parts)
