"""A schedule's columns as numbers. Each different entry is read once, as in any table."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bauer.batch.schedule import Schedule
from bauer.engine.properties import yield_strength
from bauer.engine.stacks import Array, is_size
from bauer.errors import BauerError, InputError
from bauer.inputs import lengths
from bauer.inputs.cell_values import length_of
from bauer.inputs.headers import read_header, unit_alone
from bauer.inputs.lengths import Ambiguous, Length
from bauer.section.sizes import coordinate, size
from bauer.units import MILLIMETRES_IN


class Numbers:
    """A blank is NaN. `errors` holds the first thing wrong with each row, or ""."""

    def __init__(
        self, schedule: Schedule, roles: list[str], units: str | None, decimal: str | None
    ) -> None:
        self.schedule, self._mark = schedule, lengths.decimal_mark(decimal)
        self.errors: NDArray[Any] = np.full(len(schedule.cells), "", dtype=object)
        self._entries = {role: self.entries(role) for role in roles}
        self._texts = {role: _joined(found) for role, (_, found) in self._entries.items()}
        commas = (line for text in self._texts.values() if "," in text for line in text.split("\n"))
        shown = lengths.marks_shown(commas)
        # Semicolons are the sign of a country where 1.250 is over a thousand.
        self._trusts_points = "," not in shown and (schedule.delimiter != ";" or "." in shown)
        self._samples: list[Length] = []
        read = {role: self._read(role) for role in roles}
        self.units = lengths.settle_units(self._samples, units)
        if not any(sample.unit for sample in self._samples):
            self._refuse_unit_in_title()
        own = MILLIMETRES_IN[self.units]
        self.sizes = {
            role: values
            if role == "flange_angle"
            else np.where(np.isnan(mm) | (mm == own), values, values * mm / own)
            for role, (values, mm) in read.items()
        }

    def _refuse_unit_in_title(self) -> None:
        found = re.search(
            r"\binch(es)?\b|[(\[]in\.?[)\]]|\bcm\b", lengths.tidy(self.schedule.above)
        )
        if self._entries and found and (found[0] == "cm" or self.units != "in"):
            raise Ambiguous(
                f"{self.schedule.place(0, 0)}: the text over the header says {found[0]!r}."
                " Give --units in, or put the unit in the sizes' headers"
            )

    def entries(self, role: str) -> tuple[NDArray[np.intp], NDArray[Any]]:
        """For each row an index into the column's different entries, the last of which is blank."""
        codes, found = pd.factorize(self.schedule.cells[self.schedule.layout.columns[role]])
        return codes, np.append(np.asarray(found, dtype=object), "")

    def fail(
        self, rows: NDArray[np.bool_], column: int, reason: str | Callable[[int], str]
    ) -> None:
        for row in np.flatnonzero(rows & (self.errors == "")) if rows.any() else ():
            said = reason if isinstance(reason, str) else reason(int(row))
            self.errors[row] = f"{self.schedule.place(int(row), column)}: {said}"

    def strengths(self) -> Array:
        if "fy" not in self.schedule.layout.columns:
            return np.full(len(self.errors), np.nan)
        codes, found = self.entries("fy")
        values = self._each(
            "fy",
            codes,
            found,
            lambda fy: yield_strength(self.with_stress_unit(str(fy)), self.units),
        )
        return values[codes]

    def with_stress_unit(self, fy: str) -> str:
        column = self.schedule.layout.columns["fy"]
        label = f"{self.schedule.headers[column]} {self.schedule.under_headers.get(column, '')}"
        # Any unit, so that one which bauer does not know is refused.
        unit = re.search(
            r"\b([kmg]?pa|[kp]si|[a-z]+/[a-z]+\^?2)\b", lengths.tidy(label).replace("_", " ")
        )
        return f"{fy} {unit[0]}" if unit and not re.search(r"[a-zA-Z]", fy) else fy

    def _each(
        self, role: str, codes: NDArray[np.intp], found: NDArray[Any], read: Callable[[Any], float]
    ) -> Array:
        column = self.schedule.layout.columns[role]
        values, reasons = np.full(len(found), np.nan), {}
        for n, entry in enumerate(found):
            try:
                values[n] = np.nan if isinstance(entry, str) and not entry.strip() else read(entry)
            except Ambiguous as error:
                place = self.schedule.place(int(np.argmax(codes == n)), column)
                raise Ambiguous(f"{place}{error}") from None
            except BauerError as error:
                reasons[n] = str(error).removeprefix(": ")
        self.fail(np.isin(codes, list(reasons)), column, lambda row: reasons[codes[row]])
        return values

    def _read(self, role: str) -> tuple[Array, Array]:
        """The numbers, and the mm in the unit of each; NaN where none is stated."""
        (codes, found), text, schedule = self._entries[role], self._texts[role], self.schedule
        column = schedule.layout.columns[role]
        place = schedule.place(0, column)
        of_column = (
            unit_alone(schedule.under_headers.get(column))
            or read_header(schedule.headers[column]).unit
        )
        units: dict[Any, str | None] = {}
        values = None
        if re.fullmatch(
            r"[\d.\n]*" if self._trusts_points and self._mark != "," else r"[\d\n]*", text
        ):
            with suppress(ValueError, TypeError):
                plain = np.where(found == "", np.nan, found).astype(np.float64)
                is_sound = (is_size(plain) | np.isnan(plain)).all() and bool not in set(
                    map(type, found)
                )
                values = plain if is_sound else None
        if values is None:
            shown = lengths.marks_shown(text.split("\n"))
            mark = self._mark or (shown.pop() if len(shown) == 1 else None)

            def length(entry: Any) -> float:
                given = length_of(
                    entry.item() if isinstance(entry, np.generic) else entry,
                    "",
                    "size",
                    mark,
                    self._trusts_points,
                )
                units[entry] = given.unit
                self._samples += [given._replace(place=place)] * (
                    given.is_fraction and not of_column
                )
                return (coordinate if role in ("x", "y") else size)(given.value, "size")

            values = self._each(role, codes, found, length)
        mm = (
            np.array([MILLIMETRES_IN.get(units.get(entry) or "", np.nan) for entry in found])[codes]
            if units
            else np.full(len(codes), np.nan)
        )
        mm = np.where(np.isnan(mm), self._row_units(of_column), mm)
        if role != "flange_angle":
            used = pd.unique(mm[~np.isnan(values[codes])])
            self._samples += [Length(1.0, _UNIT_OF.get(each), place) for each in used]
        return values[codes], mm

    def _row_units(self, of_column: str | None) -> Array | float:
        usual = MILLIMETRES_IN.get(of_column or "", np.nan)
        if "unit" not in self.schedule.layout.columns:
            return usual

        def millimetres(entry: Any) -> float:
            if not (unit := unit_alone(entry)):
                raise InputError(f"{entry!r} is not a unit of length")
            return MILLIMETRES_IN[unit]

        codes, found = self.entries("unit")
        values = self._each("unit", codes, found, millimetres)
        return np.where(np.isnan(values), usual, values)[codes]


_UNIT_OF = {mm: unit for unit, mm in MILLIMETRES_IN.items()}


def _joined(entries: NDArray[Any]) -> str:
    return "\n".join([entry for entry in entries if isinstance(entry, str)])
