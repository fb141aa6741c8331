"""The yield strengths and grades in a schedule's columns, and the one that --fy gives."""

from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bauer.amounts import Amount
from bauer.engine.stacks import Array
from bauer.errors import BauerError, InputError, warn
from bauer.inputs.headers import STRENGTHS
from bauer.inputs.schedule.numbers import Numbers
from bauer.inputs.table.strength import strength_in
from bauer.steel_grades import LONGEST_TEXT, Grade, grade_named, strength_given
from bauer.typed import lengths
from bauer.units import SYSTEMS
from bauer.vocabulary import understand

_OF_PARTS = {"flange", "web", "cover", "cap", "plate", "elsewhere", "extra"}


class Strengths:
    """By part ("" for all of it, "web", "top flange", ...), an Amount or None for each row."""

    def __init__(self, numbers: Numbers, given: Amount | None, is_steel: NDArray[np.bool_]) -> None:
        self._numbers, self.given = numbers, given
        self.by_part: dict[str, NDArray[Any]] = {}
        columns = numbers.schedule.layout.columns
        roles = [r for what in STRENGTHS for r, c in columns.items() if c.header.what == what]
        for role in roles:  # a number overrules a grade's name
            own = self.by_part.setdefault(role.rpartition(" ")[0], np.full(len(is_steel), None))
            is_blank = np.equal(own, None)  # type: ignore[call-overload]
            own[is_blank] = self._read(role)[is_blank]
        self.has_own = np.full(len(is_steel), False)
        for own in self.by_part.values():
            self.has_own |= np.not_equal(own, None)  # type: ignore[call-overload]
        if given is not None:
            strength_given(given, "mm")  # for its message
            self._override(roles, is_steel & (numbers.errors == ""))
        elif not roles:
            self.given = _grade_in(numbers.schedule.notes)

    def of(self, row: int, *parts: str) -> Amount | None:
        """The strength of the first of these parts that has one, or else the whole row's."""
        found = (self.by_part[part][row] for part in (*parts, "") if part in self.by_part)
        return next((amount for amount in found if amount is not None), self.given)

    def as_numbers(self, units: str) -> Array:
        """NaN where a row has none, and infinity where it has a grade's name."""

        def number(amount: Amount | None) -> float:
            strength = np.nan if amount is None else strength_given(amount, units)
            return np.inf if isinstance(strength, Grade) else strength

        if "" not in self.by_part:
            return np.full(len(self.has_own), number(self.given))
        known = {a: number(self.given if a is None else a) for a in set(self.by_part[""])}
        return np.array([known[amount] for amount in self.by_part[""]], dtype=float)

    def _read(self, role: str) -> NDArray[Any]:
        numbers, column = self._numbers, self._numbers.schedule.layout.columns[role]
        codes, found = numbers.entries(role)
        unit = column.header.stress or (numbers.stated and SYSTEMS[numbers.stated].stress)
        mark = numbers.mark or lengths.mark_of(e for e in found if isinstance(e, str))
        unknown = []

        def read(entry: Any) -> Amount | None:
            if column.header.what == "fy":
                return strength_in(entry, unit, mark)
            with suppress(BauerError):  # Z does not depend on it, so no row fails for its grade
                return strength_in(entry, unit, mark, numbers.units)
            unknown.append(entry)
            return None

        amounts = numbers.each(role, read, None)[codes]
        if unknown:
            warn(
                f"{numbers.schedule.header_place(column.index)}:"
                f" bauer does not know the grade {unknown[0]!r}, and takes no strength from it."
                " A column fy gives one."
            )
        return amounts

    def _override(self, roles: list[str], is_sound: NDArray[np.bool_]) -> None:
        """As for one section: --fy serves the steel that has none, or replaces a single grade."""
        if "" not in self.by_part or not is_sound.any() or None in set(self.by_part[""][is_sound]):
            return
        schedule = self._numbers.schedule
        place = schedule.place(0, schedule.layout.columns[roles[0]].index)
        own = {amount for amounts in self.by_part.values() for amount in amounts[is_sound]}
        if len(own - {None}) > 1 and roles[0].endswith("fy"):
            raise InputError(
                f"{place}: every row has a yield strength of its own, so --fy would not be used"
            )
        warn(f"{place}: --fy was used in place of this column.")
        self.by_part = {}


def _grade_in(notes: str) -> str | None:
    """The one grade that the text around a table names, unless it is that of certain parts."""
    naming = [note for note in notes.split(" ; ") if grade_named(note)]
    if len(set(map(grade_named, naming))) != 1 or any(len(note) > LONGEST_TEXT for note in naming):
        return None
    if any(understand(note).words & _OF_PARTS for note in naming):
        return None
    warn(f"The grade was taken from the text {naming[0].strip()!r}. --fy overrules it.")
    return naming[0]
