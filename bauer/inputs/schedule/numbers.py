"""A schedule's columns as numbers. Each different entry is read once, as in any table."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bauer.engine.stacks import Array, is_size
from bauer.errors import BauerError, InputError
from bauer.inputs.cell_words import is_blank
from bauer.inputs.headers import unit_alone
from bauer.inputs.schedule.schedule import Schedule
from bauer.inputs.schedule.units import called_out, likely_units, unit_in_notes
from bauer.inputs.table.values import length_of
from bauer.sizes import coordinate, size
from bauer.typed import lengths
from bauer.typed.lengths import Ambiguous, Length
from bauer.units import MILLIMETRES_IN

_UNIT_OF = {mm: unit for unit, mm in MILLIMETRES_IN.items()}


class Numbers:
    """A blank is NaN. `errors` holds the first thing wrong with each row, or ""."""

    def __init__(self, schedule: Schedule, units: str | None, decimal: str | None) -> None:
        self.schedule, self.mark = schedule, lengths.decimal_mark(decimal)
        self.errors: NDArray[Any] = np.full(len(schedule.cells), "", dtype=object)
        self._entries: dict[str, tuple[NDArray[np.intp], NDArray[Any]]] = {}
        roles = schedule.layout.sizes
        self._texts = {role: _joined(self.entries(role)[1]) for role in roles}
        # Without a comma or a semicolon about, no entry can put a point in doubt.
        delimiter = schedule.source.delimiter
        telling = (t for t in self._texts.values() if "," in t or delimiter == ";")
        lines = (line for text in telling for line in text.split("\n"))
        self._trusts_points = lengths.trusts_points(lines, delimiter)
        self._samples = called_out(schedule, self.mark)
        read = {role: self._read(role) for role in roles}
        sizes = {role: values for role, (values, _) in read.items()}
        bare = None if any(s.unit for s in self._samples) else unit_in_notes(schedule, sizes, units)
        self._samples = [each._replace(unit=each.unit or bare) for each in self._samples]
        self.stated = lengths.system_of(self._samples)
        self.units = lengths.settle_units(self._samples, units)
        if not (units or self.stated or self.units == "in"):
            self.units = likely_units(schedule, sizes, self._samples)
        own = MILLIMETRES_IN[self.units]
        usual = MILLIMETRES_IN[bare or self.units]
        self.sizes = {
            role: values * np.where(role == "angle", 1, np.where(np.isnan(mm), usual, mm) / own)
            for role, (values, mm) in read.items()
        }

    def entries(self, role: str) -> tuple[NDArray[np.intp], NDArray[Any]]:
        """For each row an index into the column's different entries, the last of which is blank."""
        if role not in self._entries:
            codes, found = pd.factorize(self.schedule.column(role))
            self._entries[role] = codes, np.append(np.asarray(found, dtype=object), "")
        return self._entries[role]

    def fail(self, rows: NDArray[np.bool_], role: str, reason: str | Callable[[int], str]) -> None:
        """Give these rows an error in the column of this role, unless they have one already."""
        if not rows.any():
            return
        column = self.schedule.layout.columns[role].index
        for row in np.flatnonzero(rows & (self.errors == "")):
            said = reason if isinstance(reason, str) else reason(int(row))
            self.errors[row] = f"{self.schedule.place(int(row), column)}: {said}"

    def each(self, role: str, read: Callable[[Any], Any], blank: Any = np.nan) -> NDArray[Any]:
        """What `read` makes of each of the column's different entries."""
        codes, found = self.entries(role)
        values, reasons = np.full(len(found), blank), {}
        for n, entry in enumerate(found):
            try:
                if not isinstance(entry, str) or not is_blank(entry):
                    values[n] = read(entry.item() if isinstance(entry, np.generic) else entry)
            except Ambiguous as error:
                row, column = int(np.argmax(codes == n)), self.schedule.layout.columns[role].index
                raise Ambiguous(f"{self.schedule.place(row, column)}{error}") from None
            except BauerError as error:
                reasons[n] = str(error).removeprefix(": ")
        self.fail(np.isin(codes, list(reasons)), role, lambda row: reasons[codes[row]])
        return values

    def _read(self, role: str) -> tuple[Array, Array]:
        """The numbers, and the mm in the unit of each; NaN where none is stated."""
        (codes, found), schedule = self.entries(role), self.schedule
        column = schedule.layout.columns[role]
        of_column = column.header.unit
        values, given = self._plain(role), dict[Any, Length]()
        mm = np.full(len(found), np.nan)
        if values is None:
            values = self.each(role, self._length_reader(role, given))
            units = (given[entry].unit if entry in given else None for entry in found)
            mm = np.array([MILLIMETRES_IN.get(unit or "", np.nan) for unit in units])
        values, mm = values[codes], mm[codes]
        mm = np.where(np.isnan(mm), self._row_units(of_column), mm)
        if role != "angle":
            place = schedule.place(0, column.index)
            fractions = (each for each in given.values() if each.is_fraction and not of_column)
            self._samples += [each._replace(place=place) for each in fractions]
            used = pd.unique(mm[~np.isnan(values)])
            self._samples += [Length(1.0, _UNIT_OF.get(each), place) for each in used]
        return values, mm

    def _plain(self, role: str) -> Array | None:
        """The entries all at once, if each is a size in digits alone, or a blank."""
        found = self._entries[role][1]
        digits = r"[\d.\n]*" if self._trusts_points and self.mark != "," else r"[\d\n]*"
        if re.fullmatch(digits, self._texts[role]) and bool not in set(map(type, found)):
            with suppress(ValueError, TypeError):
                values = np.where(found == "", np.nan, found).astype(np.float64)
                return values if (is_size(values) | np.isnan(values)).all() else None
        return None

    def _length_reader(self, role: str, given: dict[Any, Length]) -> Callable[[Any], float]:
        """A reader of one entry, which notes in `given` how each entry was written."""
        mark = self.mark or lengths.mark_of(self._texts[role].split("\n"))

        def read(entry: Any) -> float:
            given[entry] = length_of(entry, "", "size", mark, self._trusts_points)
            return (coordinate if role in ("x", "y") else size)(given[entry].value, "size")

        return read

    def _row_units(self, of_column: str | None) -> Array | float:
        usual = MILLIMETRES_IN.get(of_column or "", np.nan)
        if "unit" not in self.schedule.layout.columns:
            return usual

        def millimetres(entry: Any) -> float:
            if not (unit := unit_alone(entry)):
                raise InputError(f"{entry!r} is not a unit of length")
            return MILLIMETRES_IN[unit]

        codes, values = self.entries("unit")[0], self.each("unit", millimetres)
        return np.where(np.isnan(values), usual, values)[codes]


def _joined(entries: NDArray[Any]) -> str:
    return "\n".join([entry for entry in entries if isinstance(entry, str)])
