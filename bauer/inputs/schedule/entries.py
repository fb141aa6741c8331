"""The entries in one row of a schedule, by role, and the error that blames one of them."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from bauer.amounts import Amount
from bauer.errors import BauerError, InputError
from bauer.inputs.cell_words import (
    looks_like_a_shape,
    without_grade,
)
from bauer.inputs.columns import Column
from bauer.typed import lengths
from bauer.typed.assembly import Piece
from bauer.typed.callouts import parse_callout
from bauer.typed.phrases import terms_of
from bauer.typed.text import shape_piece


class Misread(InputError):
    """The reason why a row has no result, with the role of the column that is to blame."""

    def __init__(self, role: str, reason: str) -> None:
        super().__init__(reason)
        self.role = role


@dataclass
class Row:
    """A row's entries by role, with no blanks."""

    sizes: dict[str, float]
    texts: dict[str, str]
    columns: Mapping[str, Column]
    units: str
    is_settled: bool  # or else a rolled shape brings its own units
    decimal: str | None
    strength: Callable[..., Amount | None]
    folder: Path  # of the schedule
    finish: str  # of a hollow section, from the row or else from the notes around the table
    used: set[str] = field(default_factory=set)  # the roles of the sizes that have served
    has_like_flanges: bool = False  # the bottom one is given as "same"

    def take(self, *roles: str) -> float | None:
        """The size in the first of these roles that has one. It is noted as used."""
        for role in roles:
            if role in self.sizes:
                self.used.add(role)
                return self.sizes[role]
        return None

    def need(self, *roles: str) -> float:
        if not (size := self.take(*roles)):
            role = next((role for role in roles if role in self.columns), None)
            if not role:
                raise InputError(f"the schedule has no column for the {roles[0]}")
            raise Misread(role, "the size is missing" if size is None else "the size is 0")
        return size

    def count(self, role: str) -> int | None:
        if (text := self.texts.get(role)) and not re.fullmatch(r"\d(\.0)?", text):
            raise Misread(role, f"{text!r} is not a count from 0 to 9")
        return int(text[0]) if text else None

    def pieces(self, role: str) -> Iterator[Piece]:
        """The plates or the channel that a cell calls out."""
        text, grade = without_grade(self.texts[role])
        try:
            for term in terms_of(text):
                callout = parse_callout(term, lengths.decimal_mark(self.decimal))
                if not callout and not looks_like_a_shape(term):
                    raise InputError(f"{term!r} is not a plate. Write it like 300x20")
                bare = self.columns[role].header.unit
                piece = (
                    callout.piece(self.units, bare) if callout else shape_piece(term, self.units)
                )
                yield piece._replace(strength=grade)
        except BauerError as error:
            raise Misread(role, str(error)) from None
