"""The results of a batch as CSV, JSON or .xlsx. A user's text stays text."""

import datetime
import json
import re
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path
from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

from bauer.batch.many import Progress
from bauer.errors import OutputError
from bauer.spreadsheet.book import column_letters
from bauer.workbook import style

SUFFIXES = (".csv", ".json", ".xlsx")
MAX_SHEET_ROWS = 1_048_575
_CHUNK = 20_000
_NUMBER = re.compile(
    r"-?(0|[1-9]\d{0,14})(\.\d{0,14}[1-9])?"
)  # as a spreadsheet would show it again
_ACTIVE = ("=", "+", "-", "@", "\t", "\r")


def refuse_too_many(target: Path, count: int) -> None:
    if target.suffix.lower() == ".xlsx" and count > MAX_SHEET_ROWS:
        raise OutputError(f"{target}: a sheet cannot hold {count:,} rows. Write .csv or .json")


def as_bytes(results: pd.DataFrame, suffix: str, progress: Progress) -> bytes:
    chunks = (
        results.iloc[n : n + _CHUNK] for n in progress(range(0, len(results), _CHUNK), "Writing")
    )
    return {".csv": _csv, ".json": _json, ".xlsx": _xlsx}[suffix.lower()](
        list(results.columns), chunks
    )


def _csv(names: list[Any], chunks: Iterator[pd.DataFrame]) -> bytes:
    parts = [
        pd.DataFrame(columns=list(map(_inert, names)))
        .to_csv(index=False, lineterminator="\n")
        .encode()
    ]
    for chunk in chunks:
        active = {
            name: cells.map(_inert)
            for name, cells in chunk.items()
            if cells.dtype.kind != "f" and _has_active(cells)
        }
        chunk = chunk.copy() if active else chunk
        for name, cells in active.items():
            chunk[name] = cells
        parts.append(chunk.to_csv(index=False, header=False, lineterminator="\n").encode())
    data = b"".join(parts)
    return data if data.isascii() else b"\xef\xbb\xbf" + data  # or Excel would misread it


def _has_active(cells: "pd.Series[Any]") -> bool:
    return any(
        isinstance(value, str) and value.lstrip(" ").startswith(_ACTIVE) for value in cells.unique()
    )


def _inert(value: Any) -> Any:
    """A leading apostrophe keeps a spreadsheet from taking text for a formula."""
    is_active = isinstance(value, str) and value.lstrip(" ").startswith(_ACTIVE)
    return "'" + value if is_active and not re.fullmatch(r"-\d+(\.\d*)?", value) else value


def _json(names: list[Any], chunks: Iterator[pd.DataFrame]) -> bytes:
    keys = list(map(str, names))
    lines = (
        json.dumps(
            {k: None if v != v else v for k, v in zip(keys, row, strict=True)}, default=str
        ).encode()
        for chunk in chunks
        for row in chunk.itertuples(index=False, name=None)
    )
    return b"[\n" + b",\n".join(lines) + b"\n]\n"


def _xlsx(names: list[Any], chunks: Iterator[pd.DataFrame]) -> bytes:
    book = Workbook(write_only=True)
    book.properties.creator, book.security = "bauer", None
    sheet = book.create_sheet("Results")
    sheet.freeze_panes = "A2"
    for n, name in enumerate(names, 1):
        sheet.column_dimensions[column_letters(n)].width = max(12, min(30, len(str(name)) + 3))

    def cell(value: Any, is_header: bool = False) -> Any:
        value = for_a_cell(value)
        if not is_header and not (isinstance(value, str) and value.startswith((*_ACTIVE, "#"))):
            return value
        text = WriteOnlyCell(sheet, str(value))
        text.data_type, text.quotePrefix = "s", str(value).startswith(_ACTIVE)
        if is_header:
            text.font, text.fill = style.HEADING.font, style.HEADING.fill
        return text

    sheet.append([cell(name, True) for name in names])
    for chunk in chunks:
        for row in chunk.itertuples(index=False, name=None):
            sheet.append(list(map(cell, row)))
    file = BytesIO()
    book.save(file)
    return file.getvalue()


def for_a_cell(value: Any) -> Any:
    """12.5 from a CSV becomes a number, and 007 stays as it is."""
    if isinstance(value, str):
        return (
            float(value)
            if _NUMBER.fullmatch(value)
            else ILLEGAL_CHARACTERS_RE.sub(" ", value)[:32_767] or None
        )
    return (
        None
        if value != value
        else value
        if isinstance(value, int | float | datetime.date | datetime.time)
        else str(value)
    )
