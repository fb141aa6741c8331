"""CSV and its relatives, in the encodings and with the separators that programs save."""

import codecs
import csv
import re
from contextlib import suppress
from io import StringIO
from itertools import islice
from pathlib import Path

from bauer.errors import InputError, warn
from bauer.spreadsheet.book import Address, Book, Cell

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")  # a spreadsheet may run text that starts so
TOO_MANY_VALUES = (
    "the line has more values than the header. If it has decimal commas, or a value was split in"
    " two, separate the columns with tabs"
)
_DELIMITERS = "\t;|, "  # a tie goes to the earlier: a comma or a space may be part of a number
_NUMERIC = re.compile(r"""\s*['"=]*[-+]?[.,]?\d[\d.,/ '"-]*[a-zA-Z]{0,6}\.?\s*""")
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def text_and_delimiter(path: Path, data: bytes) -> tuple[str, str]:
    text = decoded(path, data)
    if "\0" in text:
        raise InputError(f"{path} is damaged, or is neither a workbook nor a text table")
    declared = re.match(r'"?sep=(.)"?[,;\t]*\r?$', text, re.IGNORECASE | re.MULTILINE)
    return text, declared[1] if declared else max(_DELIMITERS, key=lambda d: _evidence(text, d))


def read_delimited(path: Path, data: bytes, most_cells: int) -> Book:
    text, delimiter = text_and_delimiter(path, data)
    reader = csv.reader(
        StringIO(text, None), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    cells, line = {}, 1
    try:
        for fields in reader:
            for column, value in enumerate(fields, 1):
                if value.strip():
                    cells[Address("", line, column)] = Cell(value)
            if len(cells) > most_cells:
                raise InputError(f"{path} has more than the limit of {most_cells:,} cells")
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}, line {line}: check the quotation marks ({error})") from None
    return Book(path, ("",), cells, delimiter=delimiter)


def decoded(path: Path, data: bytes) -> str:
    return _decode(path, data).replace("\ufeff", "").rstrip("\x1a\0")


def _decode(path: Path, data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    # With no mark, UTF-16 shows as a zero in every other byte.
    for start, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if data[start:200:2].count(0) > min(len(data), 200) / 4:
            return data.decode(encoding, "replace")
    with suppress(UnicodeDecodeError):
        return data.decode()
    warn(f"{path} is not UTF-8 and was read as Windows-1252: check any accented letters.")
    return data.decode("cp1252", "replace")


def _evidence(text: str, delimiter: str) -> tuple[int, bool]:
    """How many of the first lines `delimiter` splits into numbers, and whether it occurs."""
    if delimiter == " " and any(other in text for other in _DELIMITERS[:-1]):
        return 0, False
    lines = islice(StringIO(text[:100_000], None), 200)
    return sum(_count_numbers(line.split(delimiter)) >= 2 for line in lines), delimiter in text


def _count_numbers(fields: list[str]) -> int:
    return sum(bool(_NUMERIC.fullmatch(field)) for field in fields if len(field) < 60)
