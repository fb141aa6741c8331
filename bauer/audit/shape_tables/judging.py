"""Compare each row with its shape, and find the cause where they differ.

A value is accused only when nothing innocent explains it: not its rounding or that of the sizes,
not a radius or a slope that the table leaves out, and not a habit of its column.
"""

import math
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bauer.audit.shape_tables.columns import Columns, Reading, credit
from bauer.audit.shape_tables.families import FAMILIES, SLOPES, Sizes, properties
from bauer.audit.shape_tables.tables import LEAST_ROWS
from bauer.audit.wording import AXIS, CENTROID
from bauer.engine.stacks import Array

_CLOSE, AGREES, _WRONG = 0.008, 0.018, 0.035  # errors, as shares of the right value
_FLOORS = {CENTROID: 0.06, AXIS: 0.25}  # these move far for a small change of size


class Fault(NamedTuple):
    row: int
    columns: list[int]
    size: int = -1  # the column of the one size that explains them all
    right_size: float = 0.0
    twin: int = -1  # the row that the values belong to


class Judge:
    """Arrays have a line n for each of the reading's rows, and a place k for each meaning."""

    def __init__(self, table: Columns, reading: Reading) -> None:
        self.table, self.reading, self.family = table, reading, reading.family
        self.rows, self.columns = reading.rows, list(reading.meanings)
        self.meanings = list(reading.meanings.values())
        self.found = table.given[self.rows][:, self.columns]
        self.steps = np.array([_steps(column) for column in self.found.T]).T
        self.floors = np.array([_FLOORS.get(meaning.name, _WRONG) for meaning in self.meanings])
        self.sizes = [table.sizes(reading, row) for row in self.rows]
        source = reading.sources.get("r")
        self.is_r_free = bool(source and (not source.is_printed or source.of))
        self.values = np.array([self._likeliest(n) for n in range(len(self.rows))])
        self.expected = reading.expected(self.values)
        self.errors = self.found / self.expected - 1
        # What is left of each error once the rounding of the value is allowed for.
        self.beyond = np.fmax(np.abs(self.errors) - self.steps / self.expected, 0)
        is_near, is_known = np.abs(self.errors) < 0.1, np.isfinite(self.errors)
        self.is_explained = is_near.sum(1) > is_known.sum(1) / 2
        self.shapes = len({line.tobytes() for line in self.found[self.is_explained]})
        self.is_catalogue = self.shapes > max(14, 0.85 * len(self.rows))  # not a member schedule
        # How well each column follows the sizes in general says what one value must do.
        usable = (is_near & self.is_explained[:, None]).T
        scatter = [
            sorted([0, *self.beyond[u, k]])[int(0.8 * u.sum())] for k, u in enumerate(usable)
        ]
        self.limits = np.maximum(self.floors, 0.015 + 4 * np.array(scatter))
        counted = is_known & (self.is_explained[:, None] | (len(self.columns) < 3))
        self.trust = ((self.beyond <= AGREES) & counted).sum(0) / counted.sum(0).clip(1)
        self.is_sound = (self.trust > 0.5) & [not table.headers[c].is_altered for c in self.columns]

    def faults(self) -> Iterator[Fault]:
        if self.shapes < LEAST_ROWS:
            return
        is_wrong = self.beyond > np.maximum(self.limits, 0.01 + self._slack()[:, None])
        for n in np.flatnonzero(is_wrong.any(1)).tolist():
            is_wrong[n] &= self._is_out_of_reach(n)
        is_wrong |= np.isnan(self.expected[:, :1]) & (self.found > 0)  # no shape has such sizes
        is_wrong &= self.is_sound
        for n in np.flatnonzero(is_wrong.any(1)).tolist():
            if fault := self._cause(n, is_wrong):
                yield fault

    def slip(self, n: int, k: int) -> str:
        """How the value came about, if that is plain."""
        found, right = self.found[n, k], self.expected[n, k]
        power = np.log10(found / right).round()
        if power and abs(found / right / 10**power - 1) < AGREES:
            return f" It is {10**power:g} times the right value."
        for other in {max(0, n - 1), min(n + 1, len(self.rows) - 1)}:
            if abs(found / self.expected[other, k] - 1) < 0.003 and abs(found / right - 1) > 0.05:
                return f" It suits the shape {'before' if other < n else 'after'} this one."
        return ""

    def _errors(self, n: int, values: Array) -> Array:
        return np.asarray(self.found[n] / self.reading.expected(values) - 1)

    def _widest_radius(self, s: Sizes) -> float:
        return 3.6 * s["t"] if self.family.is_bent else 0.6 * self.family.bulk(s)

    def _likeliest(self, n: int) -> Array:
        """The row's properties: with another slope, wall or family if the whole row then agrees."""
        sizes = self.sizes[n]
        values = self._fitted(n, sizes)
        is_off = np.abs(self._errors(n, values)) > AGREES + self.steps[n] / self.found[n] / 2
        if is_off.sum() < 2:
            return values

        def worth(values: Array) -> float:
            return float(credit(self._errors(n, values)).sum())

        variants = sorted(self._variants(sizes), key=lambda s: -worth(properties(self.family, s)))
        others = [values, *(self._fitted(n, each) for each in variants[:2])]
        for family in (f for f in FAMILIES if f.roles == self.family.roles and f != self.family):
            slopes = (0, 8, 14) if "slope" in family.details else (0,)
            others += [properties(family, {**sizes, "slope": slope}) for slope in slopes]
        errors = np.abs(self._errors(n, best := max(others, key=worth)))
        is_left = errors - self.steps[n] / self.found[n] > self.floors
        return best if (errors[is_off] < AGREES).sum() > 1 and not is_left.any() else values

    def _variants(self, s: Sizes) -> Iterator[Sizes]:
        details = self.family.details
        if "slope" in details:
            for slope in SLOPES:
                yield {**s, "slope": slope, "toe": s["toe"] or (s["r"] / 2 if slope else 0.0)}
        if "wall" in details:
            yield from ({**s, "wall": wall} for wall in (1, 0.93, 0.9, 0.875))
        if "gap" in details:
            yield from ({**s, "gap": s["t"] * 1.3**n / 6} for n in range(14))
        if "r" in details and not self.is_r_free:
            yield from ({**s, "r": self._widest_radius(s) * n / 6} for n in range(7))

    def _fitted(self, n: int, sizes: Sizes) -> Array:
        """With the radius that the row's own values show, if the table prints none."""
        values = properties(self.family, sizes)
        errors = self._errors(n, values)
        is_off = np.abs(errors) > _CLOSE + self.steps[n] / self.found[n] / 2
        if not self.is_r_free or is_off.sum() < 2:
            return values
        # A fillet's area goes with the square of its radius.
        widest = self._widest_radius(sizes)
        other = 0.0 if sizes["r"] > widest / 3 else 0.6 * widest
        ends = values, properties(self.family, {**sizes, "r": other})
        square = sizes["r"] ** 2 + (other**2 - sizes["r"] ** 2) * self._share(n, *ends)
        fitted = properties(self.family, {**sizes, "r": min(math.sqrt(max(0, square)), widest)})
        gains = credit(self._errors(n, fitted)) - credit(errors)
        return fitted if (gains > 0.4).sum() > 1 and gains.sum() > 0 else values

    def _share(self, n: int, start: Array, end: Array) -> float:
        """How far from `start` towards `end` most of the row's values lie: a weighted median."""
        before, after = (np.log1p(self._errors(n, each)) for each in (start, end))
        moves = np.nan_to_num(before - after)
        pairs = sorted((b / m, abs(m)) for b, m in zip(before, moves, strict=True) if abs(m) > 1e-9)
        weights = np.cumsum([weight for _, weight in pairs])
        return float(pairs[np.searchsorted(weights, weights[-1] / 2)][0]) if pairs else 0.0

    def _slack(self) -> Array:
        """What the rounding of each row's sizes can do. Whole sizes count as exact."""
        slack = np.zeros(len(self.rows))
        for role in self.family.roles:
            sizes = self.table.filled[self.rows, self.reading.sources[role].column]
            shares = np.nan_to_num(_steps(sizes) / sizes / 2) * (sizes % 1 > 0)
            slack += shares.clip(0, 0.03) / 2 if role[0] == "t" else 2 * shares.clip(0, 0.005)
        return slack

    def _is_out_of_reach(self, n: int) -> NDArray[np.bool_]:
        """Which values no radius or slope can explain. Compilers often leave those out."""
        sizes = self.sizes[n]
        changes = [{"r": 0.0, "toe": 0.0}, {"toe": 0.0}, {"slope": 0.0}]
        if (np.abs(self.errors[n]) < _CLOSE).mean() < 0.7:  # the rest of the row does not fix them
            if self.is_r_free:
                changes.append({"r": self._widest_radius(sizes)})
            if "slope" in self.family.details:
                changes.append({"slope": 14})
        values = [self.values[n], *(properties(self.family, sizes | each) for each in changes)]
        reach = self.reading.expected(np.array(values))
        low, high = np.fmin.reduce(reach) * 0.99, np.fmax.reduce(reach) * 1.01
        return np.asarray(np.maximum(low - self.found[n], self.found[n] - high) > self.steps[n])

    def _cause(self, n: int, is_wrong: NDArray[np.bool_]) -> Fault | None:
        row, errors, wrong = self.rows[n], self.errors[n], np.flatnonzero(is_wrong[n]).tolist()
        is_off = (self.beyond[n] > AGREES) & self.is_sound | is_wrong[n]
        off, agreeing = is_off.sum(), (np.abs(errors) < _WRONG).sum()
        spoiled = [self.columns[k] for k in np.flatnonzero(is_off)]
        group = next(group for group in self.table.groups if row in group)
        kin = np.isin(self.rows, group)[self.is_explained].sum()
        if off >= agreeing and kin <= min(2, len(group) / 2):
            return None  # its name suggests another kind of shape
        is_reliable = ((self.beyond > AGREES) & self.is_sound).any(1).mean() < 0.35
        if off > 1 and is_reliable and (mistyped := self._mistyped_size(n, is_off)):
            column, size = mistyped
            is_slight = (np.abs(errors[wrong]) < 0.05).all()
            return None if is_slight or math.isnan(size) else Fault(row, spoiled, column, size)
        is_own = np.isfinite(self.table.given[row, self.reading.size_columns]).all()
        if off > 2 and is_own:
            misses = np.abs(self.found[n, is_off] / self.expected[:, is_off] - 1)
            if (misses := np.nan_to_num(misses, nan=1).max(1)).min() < _CLOSE:
                return Fault(row, spoiled, twin=self.rows[misses.argmin()])
        is_backed = agreeing >= 2 * len(wrong) - 1 or (len(errors) == 1 and len(self.rows) > 9)
        is_amid = 0 < n < len(self.rows) - 1 and self.is_explained[[n - 1, n + 1]].all()
        is_backed |= self.is_catalogue and is_reliable and is_own and is_amid and kin > 3
        is_rare = self._is_rare(is_wrong, wrong)
        proven = [
            self.columns[k]
            for k in wrong
            if (self.slip(n, k) and (agreeing or is_backed))
            or (is_rare and is_backed and self._stands_out(n, k))
        ]
        return Fault(row, spoiled if len(proven) > 2 else proven) if proven else None

    def _is_rare(self, is_wrong: NDArray[np.bool_], wrong: list[int]) -> bool:
        """Several rows that differ in the same way may be meant to: composite, say, or reduced."""
        alike, count = np.flatnonzero(is_wrong[:, wrong].all(1)), len(self.rows)
        if len(alike) <= 1 or (self.is_catalogue and len(alike) <= count / 20):
            return True
        return len(wrong) == 1 and bool((np.diff(alike) > 1).sum() < max(2, count / 12))

    def _stands_out(self, n: int, k: int) -> bool:
        """Not a drift that its neighbours share, nor a column that merely resembles another."""
        error, header = self.errors[n, k], self.table.headers[self.columns[k]]
        beside = np.delete(self.errors[max(0, n - 2) : n + 3, k], min(n, 2))
        is_drift = abs(error) < 0.15 and (beside / error > 0.4).any()
        is_drift |= abs(error) < 0.06 and np.mean(self.errors[n] / error > 0.3) > 0.3
        twins = sum(meaning.is_like(self.meanings[k]) for meaning in self.meanings)
        # A solid with few properties may be concrete, whose I is often reduced.
        may_be_reduced = self.family.roles[-1][0] != "t" and len(self.columns) < 5
        is_plain = self.trust[k] >= 0.75 and not np.isnan(error) and (header.named or twins == 1)
        return bool(is_plain) and not is_drift and not may_be_reduced

    def _mistyped_size(self, n: int, is_off: NDArray[np.bool_]) -> tuple[int, float] | None:
        """The column and the right value of the one size that would make the row agree."""
        found, row, sources = [], self.rows[n], self.reading.sources
        for column in set(self.reading.size_columns):
            roles = [role for role in self.family.roles if sources[role].column == column]
            typed = self.sizes[n][roles[0]]

            def shape(size: float, roles: list[str] = roles) -> Sizes:
                return self.table.sizes(self.reading, row, **dict.fromkeys(roles, size))

            def miss(size: float) -> float:
                errors = self._errors(n, properties(self.family, shape(size)))
                return float(np.fmin(np.abs(np.log1p(errors)), 99).sum())

            size = min((typed * 10.0**power for power in (0, -1, 1, -2, 2, -3, 3)), key=miss)
            for _ in range(5):
                ends = (properties(self.family, shape(each)) for each in (size, size * 1.05))
                size *= 1.05 ** np.clip(self._share(n, *ends), -30, 30)
            errors = self._errors(n, self._fitted(n, shape(size)))
            fits = np.abs(errors) - self.steps[n] / self.found[n] / 2 < self.limits / 2
            # Values that were worked out from the mistyped size will not fit the right one.
            mended, broken = is_off.sum(), (~fits & self.is_sound & (self.found[n] > 0)).sum()
            is_clear = mended > 2 or (fits.sum() > 2 and abs(size / typed - 1) > 0.15)
            if size and fits[is_off].all() and is_clear and (not broken or mended > broken + 2):
                size *= self.table.given[row, column] / typed
                found.append((credit(errors).sum(), column, float(f"{size:.3g}")))
        return max(found)[1:] if found else None


def _steps(column: Array) -> Array:
    """One in each value's last digit. Final zeros may count, but seldom past a second digit."""
    digits = [Decimal(f"{v:.10g}" if v > 0 else "1e9").normalize() for v in column.tolist()]
    last = np.array([each.as_tuple().exponent for each in digits], dtype=float)
    first = np.array([each.adjusted() for each in digits])
    coarsest = np.minimum(np.maximum(first - 1, last.min()), (first - 2).clip(0))
    return np.asarray(10 ** np.minimum(last, coarsest))
