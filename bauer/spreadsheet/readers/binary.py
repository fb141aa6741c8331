"""What .xls and .xlsb records are made of."""

import struct
from collections.abc import Sequence
from typing import Any

from bauer.spreadsheet.book import ErrorValue

_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
EXCEL_95, EXCEL_97, EXCEL_2007 = 5, 8, 12  # the versions of the binary format


class Fields:
    """Reads a record from start to end. `joints` are where further records continue it."""

    def __init__(
        self, data: bytes, version: int, encoding: str = "", joints: Sequence[int] = ()
    ) -> None:
        self.data, self.version, self.encoding, self.at = data, version, encoding, 0
        self._joints = list(reversed(joints))

    def read(self, layout: str) -> tuple[Any, ...]:
        values = struct.unpack_from(layout, self.data, self.at)
        self.at += struct.calcsize(layout)
        return values

    def number(self, layout: str) -> int:
        value: int = self.read(layout)[0]
        return value

    def take(self, size: int) -> bytes:
        self.at += size
        if self.at > len(self.data):
            raise ValueError("a record is cut short")
        return self.data[self.at - size : self.at]

    def part(self, size: int | None = None) -> "Fields":
        """The next so many bytes, or the rest."""
        data = self.take(len(self.data) - self.at if size is None else size)
        return Fields(data, self.version, self.encoding)

    def text(self, length: str | int) -> str:
        """`length` is the count of characters, or the layout of a field that gives it."""
        count = self.number(length) if isinstance(length, str) else length
        if self.version == EXCEL_95:
            return self.take(count).decode(self.encoding, "replace")
        if self.version == EXCEL_2007:
            return self.take(2 * count).decode("utf-16-le", "replace")
        if not count and self.at == len(self.data):
            return ""
        flags = self.number("<B")
        after = 4 * self.number("<H") if flags & 8 else 0  # fonts
        after += self.number("<I") if flags & 4 else 0  # pronunciation
        units, joints = b"", self._joints
        while count:
            while joints and joints[-1] < self.at:
                joints.pop()
            if joints and joints[-1] == self.at:  # each piece says anew how wide its letters are
                joints.pop()
                flags = self.number("<B")
            width = 2 if flags & 1 else 1
            here = min(count, (joints[-1] - self.at) // width) if joints else count
            if not here and joints[-1] != self.at:
                raise ValueError("a letter is cut in two")
            piece = self.take(here * width)
            units += piece if width == 2 else piece.decode("latin-1").encode("utf-16-le")
            count -= here
        self.at += after
        return units.decode("utf-16-le", "replace")


def error_value(code: int) -> ErrorValue:
    return ErrorValue(_ERRORS.get(code, "#N/A"))


def packed_number(bits: int) -> float:
    """An RkNumber, read as a signed integer."""
    number: float
    if bits & 2:
        number = float(bits >> 2)
    else:
        number = struct.unpack("<d", struct.pack("<4xi", bits & ~3))[0]
    return number / 100 if bits & 1 else number
