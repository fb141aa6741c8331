"""Given where a family's sizes stand, tell from the values what each other column holds."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from bauer.audit.shape_tables.families import QUANTITIES, Family, Sizes, properties
from bauer.audit.shape_tables.headers import Header
from bauer.audit.shape_tables.tables import LEAST_ROWS, Table
from bauer.audit.wording import POWERS
from bauer.engine.stacks import Array

TIGHT, LOOSE = 0.015, 0.06  # a column's usual misfit; the second needs a header that agrees
_POWERS = np.array([POWERS[quantity.name] for quantity in QUANTITIES])


class Source(NamedTuple):
    """A column, `times` the size `of`, the sum of both, or else the constant `times`."""

    column: int = -1
    times: float = 0.0
    of: str = ""

    @property
    def is_printed(self) -> bool:
        return self.column >= 0


class Meaning(NamedTuple):
    """What a column holds: `factor` times a quantity, usually to within `misfit`."""

    quantity: int  # an index into QUANTITIES
    factor: float
    name: str
    misfit: float
    credit: float

    def is_like(self, other: "Meaning") -> bool:
        return self.quantity == other.quantity and self.factor == other.factor


@dataclass(eq=False)
class Reading:
    """Some rows of a table, taken as shapes of one family."""

    family: Family
    sources: dict[str, Source]
    meanings: dict[int, Meaning] = field(default_factory=dict)  # by column
    rows: list[int] = field(default_factory=list)
    credit: float = 0.0

    @property
    def size_columns(self) -> list[int]:
        return [self.sources[role].column for role in self.family.roles]

    def expected(self, values: Array) -> Array:
        """From a shape's properties, what each column with a meaning should hold."""
        held = self.meanings.values()
        return np.asarray(values[..., [m.quantity for m in held]] * [m.factor for m in held])


def credit(errors: Array) -> Array:
    """How unlikely such close agreement is by chance, for each value."""
    return np.asarray(np.log(0.082 / (np.fmin(np.abs(errors), 0.08) + 0.002)))


def median(values: Array) -> Array:
    """Down the first axis, leaving out NaN. NumPy's own is slow at that."""
    middle = np.isfinite(values).sum(0, keepdims=True) // 2
    return np.asarray(np.take_along_axis(np.sort(values, 0), middle, 0)[0])


class Columns:
    """A table as arrays. `filled` repeats a size that is given once for a group of rows."""

    def __init__(self, table: Table) -> None:
        _, headers, numbers, blanks, self.parts = zip(*table.columns, strict=True)
        self.groups, self.headers, values = table.groups, headers, np.array(numbers).T
        self.given = np.where((values > 1e-12) & (values < 1e18), values, np.nan)
        last = np.maximum.accumulate(np.where(blanks, 0, np.arange(len(values))).T)
        self.filled = np.take_along_axis(self.given, last, 0)
        if any(h.is_size and h.unit == "mm" for h in headers):
            self.filled *= [{"cm": 10, "m": 1000}.get(h.unit, 1) for h in headers]
        is_open = [bool(h.named) or not (h.is_other or h.is_size) for h in headers]
        self.is_open = is_open & np.equal(self.parts, 0)
        self.is_named = np.array([bool(h.named - {1}) and not h.is_other for h in headers])
        self.limits = np.array([[_limit(h, power) for power in _POWERS] for h in headers])
        # Sizes in inches may have properties in mm beside them (1), or the other way round (-1).
        units = {h.unit for h in headers if h.unit and h.is_size} or {"in", "mm"}
        to_metric, to_inches = (1 if "in" in units else 0), (-1 if units - {"in"} else 0)
        changes = [(to_inches if h.unit == "in" else to_metric) if h.powers else 0 for h in headers]
        self.changes = np.array(changes, dtype=float)

    def sizes(self, reading: Reading, row: int, **instead: float) -> Sizes:
        s = {"slope": 0.0, "toe": 0.0, "r": 0.0, "gap": 0.0, "wall": 1.0}
        for role, (column, times, of) in reading.sources.items():
            value = times * (reading.family.bulk(s) if of == "bulk" else s.get(of, 1))
            value += float(self.filled[row, column]) if column >= 0 else 0
            s[role] = instead.get(role, value if value > 0 else 0.0)
        return s

    def values(self, reading: Reading, rows: list[int]) -> Array:
        return np.array([properties(reading.family, self.sizes(reading, row)) for row in rows])

    def errors(self, reading: Reading, rows: list[int]) -> Array:
        found = self.given[rows][:, list(reading.meanings)]
        return np.asarray(abs(found / reading.expected(self.values(reading, rows)) - 1))

    def factors(self, ratios: Array, powers: Any, columns: Any) -> Array:
        """The nearest power of ten; or that and a change between inches and mm, if it fits."""
        inch = 25.4 ** (self.changes[columns] * powers)
        plain, changed = (10 ** np.log10(ratios / unit).round() * unit for unit in (1, inch))
        return np.asarray(np.where(np.abs(ratios / changed - 1) < 0.01, changed, plain))

    def match(self, reading: Reading, rows: list[int]) -> Reading:
        """Give each column the quantity that it follows, if there is one, and rate the whole."""
        given = self.given[rows]
        is_open = self.is_open & ((np.diff(np.sort(given, 0), axis=0) > 0).sum(0) > LEAST_ROWS - 2)
        is_open[[source.column for source in reading.sources.values() if source.is_printed]] = False
        columns = np.flatnonzero(is_open)
        ratios = given[:, columns, None] / self.values(reading, rows)[:, None, :]
        factors = self.factors(median(ratios), _POWERS, columns[:, None])
        misfits = median(errors := np.abs(ratios / factors - 1))
        # The worst row is left out: a slip in it must not steer the choice of columns.
        left_out = 1 if len(rows) > 5 else 0
        credits = np.sort(credit(errors), 0)[left_out:].sum(0).round(6)
        credits[~(misfits < self.limits[columns])] = 0
        found = {
            c: Meaning(q, float(factors[k, q]), QUANTITIES[q].name, misfits[k, q], credits[k, q])
            for k, (c, q) in enumerate(np.c_[columns, credits.argmax(1)].tolist())
            if credits[k, q]
        }
        # A quantity counts once, and a loose look-alike of it not at all.
        best = {m.quantity: m for m in sorted(found.values(), key=lambda m: m.credit)}
        reading.meanings = {
            c: m for c, m in found.items() if m.misfit < TIGHT or m == best[m.quantity]
        }
        reading.credit = sum(meaning.credit for meaning in best.values())
        # What is printed under a fitting header is given up only for something clearly better.
        for role, source in reading.sources.items():
            if role in reading.family.roles:
                if not self.headers[source.column].is_size:
                    reading.credit *= 0.91 if self.parts[source.column] else 0.95
            elif source.is_printed:
                reading.credit *= 1.04
            elif role == "slope" and source.times:
                reading.credit *= 0.97
        return reading


def _limit(header: Header, power: int) -> float:
    """The less a header suggests a quantity, the closer the column must follow it."""
    if power in header.named and power > 1:
        return LOOSE
    return TIGHT if power in header.powers else 0.002 if header.powers else 0.008
