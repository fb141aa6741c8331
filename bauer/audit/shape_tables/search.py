"""Find which families a table lists, and where their sizes stand.

Rough stacks sift the choices of size columns. The best few are worked out in full, and their radii
and slopes are varied, one at a time, until no change explains more of the table.
"""

from collections.abc import Iterator
from itertools import product

import numpy as np
from numpy.typing import NDArray

from bauer.audit.shape_tables.columns import LOOSE, Columns, Reading, Source, credit, median
from bauer.audit.shape_tables.families import FAMILIES, SLOPES, Family
from bauer.audit.shape_tables.tables import LEAST_ROWS
from bauer.audit.wording import POWERS
from bauer.engine.stacks import Array, analyse_stacks

_SAMPLE, _MOST_SIZES, _MOST_FAILURES = 7, 11, 8
_LEAST_CREDIT = 14  # as much as four exact values give
_MOSTLY = 0.65  # of the columns that are named as properties


def readings_of(columns: Columns) -> list[Reading]:
    """One for each family, the largest first."""
    found, strays = _by_groups(columns)
    if not found:
        return []
    for n in strays:
        fitting = [each for each in found if not _unexplained(columns, each, [n])] or found
        # Of two readings that are as near, the one above wins.
        nearest = min(fitting, key=lambda each: np.abs(np.subtract(each.rows, n - 0.1)).min())
        nearest.rows.append(n)
    found.sort(key=lambda reading: -len(reading.rows))
    for reading in found:
        reading.rows.sort()
        if len(reading.rows) > 2 * _SAMPLE:
            columns.match(reading, _spread(reading.rows, 60))
    _reconcile(found)
    return [reading for reading in found if reading.meanings]


def _by_groups(columns: Columns) -> tuple[list[Reading], list[int]]:
    """The readings that explain the groups of rows, and the rows that none explains."""
    groups = [group for group in columns.groups if len(group) >= LEAST_ROWS]
    groups.append([n for group in columns.groups if len(group) < LEAST_ROWS for n in group])
    found: list[Reading] = []
    strays, failures = [], 0
    for rows in filter(None, groups):
        search = _Search(columns, rows)
        reading = next(filter(search.is_read_by, found), None)
        if not reading and failures < _MOST_FAILURES:
            reading = search.best()
            if len(rows) > _SAMPLE and not (reading and search.share_read(reading) > _MOSTLY):
                # Several families may share the rows, so try each end alone.
                ends = (_Search(columns, end).best() for end in (rows[:5], rows[-5:]))
                reading = max(filter(None, (reading, *ends)), key=_breadth, default=None)
            if reading:
                found.append(reading)
        if reading and len(odd := _unexplained(columns, reading, rows)) < len(rows):
            reading.rows += set(rows) - set(odd)
            groups.append(odd)  # this loop comes to them in turn
        else:
            strays += rows
            if len(rows) >= LEAST_ROWS:
                failures += 1
    return [reading for reading in found if reading.rows], strays


def _reconcile(readings: list[Reading]) -> None:
    """A column holds one kind of thing, in one unit: what it does in the largest reading."""
    usual = {c: (each, m) for each in reversed(readings) for c, m in each.meanings.items()}
    for reading, (c, (donor, meaning)) in product(readings, usual.items()):
        own = reading.meanings.get(c)
        if own and (own.factor, own.name) != (meaning.factor, meaning.name):
            del reading.meanings[c]
        elif reading.family.roles == donor.family.roles:
            reading.meanings.setdefault(c, meaning._replace(misfit=LOOSE))


def _breadth(reading: Reading) -> int:
    return len({meaning.quantity for meaning in reading.meanings.values()})


def _unexplained(columns: Columns, reading: Reading, rows: list[int]) -> list[int]:
    errors = columns.errors(reading, rows)
    is_explained = (errors < LOOSE).sum(1) > 0.7 * np.isfinite(errors).sum(1)
    return [row for row, is_so in zip(rows, is_explained, strict=True) if not is_so]


def _spread(rows: list[int], count: int = _SAMPLE) -> list[int]:
    return sorted({rows[(2 * n + 1) * len(rows) // (2 * count)] for n in range(count)})


class _Search:
    """For the one reading that best explains a sample of some rows."""

    def __init__(self, columns: Columns, rows: list[int]) -> None:
        self.columns, self.headers = columns, columns.headers
        has = np.isfinite(columns.filled[rows]).mean(0) > 0.5
        has &= np.isfinite(columns.given[rows]).any(0)
        self.present = np.flatnonzero(has).tolist()
        self.named = {c for c in self.present if columns.is_named[c]}
        self.lengths = [c for c in self.present if self.headers[c].may_be_a_size]
        distinct = {columns.filled[n, self.lengths].tobytes(): n for n in rows}
        self.sample = _spread(sorted(distinct.values()))
        self.usual = median(columns.filled[self.sample])

    def share_read(self, reading: Reading) -> float:
        return len(self.named & reading.meanings.keys()) / max(1, len(self.named))

    def is_read_by(self, reading: Reading) -> bool:
        usual = median(self.columns.errors(reading, self.sample))
        is_close = (usual < 0.005).mean() > 0.8 and not (usual > 0.03).any()
        return bool(is_close) and self.share_read(reading) > _MOSTLY

    def best(self) -> Reading | None:
        sifted = [pair for family in FAMILIES for pair in self._sift(family)]
        top = max((score for score, _ in sifted), default=0)
        starts = [self.columns.match(r, self.sample) for score, r in sifted if score > 0.6 * top]
        tuned: dict[Family, Reading] = {}
        for start in sorted(starts, key=lambda reading: -reading.credit):
            # The same columns make an I or a channel, which only their y axes tell apart.
            rivals = [r for r in tuned.values() if self.share_read(r) > 0.8 and _breadth(r) > 6]
            is_beaten = any(
                start.credit < r.credit * (0.6 if rivals else 0.3) for r in tuned.values()
            )
            if start.family not in tuned and len(tuned) < 3 and not is_beaten:
                tuned[start.family] = self._tune(start)
        best = max(tuned.values(), key=lambda r: r.credit * r.family.favour, default=None)
        if not best or best.credit < _LEAST_CREDIT:
            return None
        # Among so many choices, a column or two will fit by chance.
        tight = {m.quantity: POWERS[m.name] for m in best.meanings.values() if m.misfit < 0.01}
        is_headed = all(self.headers[c].is_size for c in best.size_columns)
        needed = max(1 if is_headed else 2, min(len(self.named) / 2.5, 4))
        return best if len(tight) >= needed and max(tight.values()) > 2 else None

    def _sift(self, family: Family) -> Iterator[tuple[float, Reading]]:
        """The two choices of size columns whose rough stacks fit best."""
        columns, headers, count = self.columns, self.headers, len(family.roles)
        order = [c for c in self.lengths if headers[c].is_size or not headers[c].is_radius]
        order.sort(key=lambda c: (not headers[c].is_size, not columns.parts[c]))
        order = order[:_MOST_SIZES] if count < 5 else [c for c in order[:7] if headers[c].is_size]
        picks = np.array(order, dtype=int)[np.indices([len(order)] * count).reshape(count, -1)]
        picks = picks[:, family.is_likely(*self.usual[picks])]
        repeats = (np.diff(np.sort(picks, 0), axis=0) == 0).sum(0)
        most = 1 if count > 4 else 2
        picks, scores = picks[:, repeats <= most], -0.5 * repeats[repeats <= most]
        if not picks.size or len(self.sample) < LEAST_ROWS:
            return
        scores -= 0.3 * np.array([not h.is_size for h in headers])[picks].sum(0)
        for each in self._rough_credits(family, picks):
            scores += each
        best = [n for n in np.argsort(-scores, kind="stable")[:2] if scores[n] > 0.8]
        for n in sorted(best, key=lambda n: -self.usual[picks[0, n]]):  # upright, if all else ties
            sources = {role: Source(int(picks[k, n])) for k, role in enumerate(family.roles)}
            for role in family.details:
                sources[role] = self._options(family, sources, role)[0]
            yield scores[n], Reading(family, sources)
            if "r" in sources and sources["r"].is_printed:  # which may be some other radius
                guess = next(s for s in self._options(family, sources, "r") if not s.is_printed)
                yield scores[n], Reading(family, sources | {"r": guess, "toe": Source()})

    def _rough_credits(self, family: Family, picks: NDArray[np.int_]) -> Iterator[Array]:
        """For each of A, I, S and Z, how well some column follows each choice's rough stack."""
        columns, sample = self.columns, self.sample
        plates = np.array(family.plates(*(columns.filled[sample][:, p].ravel() for p in picks)))
        is_real = ((plates > 1e-6) & (plates < 1e6)).all((0, 1))
        s = analyse_stacks(*np.where(is_real, plates, 1).transpose(1, 2, 0))
        rough = s.area, s.second_moment, s.plastic_modulus / s.shape_factor, s.plastic_modulus
        for each, share, power in zip(rough, family.roundness, (2, 4, 3, 3), strict=True):
            each = np.where(is_real, each * share, np.nan).reshape(len(sample), -1, 1)
            likely = [c for c in self.present if power in self.headers[c].powers]
            usual = median(ratios := columns.given[sample][:, None, likely] / each)
            bias = np.abs(np.log(usual / columns.factors(usual, power, likely)))
            scatter = np.fmin(np.abs(np.log(ratios / usual)), 0.1).mean(0)
            yield credit(bias / 4 + scatter).max(1, initial=0)

    def _options(self, family: Family, sources: dict[str, Source], role: str) -> list[Source]:
        """Where a size may come from, the likeliest first."""
        t, taken = family.roles[-1], {sources[each].column for each in family.roles}
        own = self.usual[sources[role if role in family.roles else t].column]

        def near(span: float, is_radius: bool = False, size: float = own) -> list[Source]:
            among = (c for c in self.lengths if self.headers[c].is_radius == is_radius)
            free = (c for c in among if c not in taken)
            return [Source(c) for c in free if 1 / span < self.usual[c] / size < span]

        if role == "r":
            ks = [Source(c, -1, t) for c in self.lengths if self.headers[c].symbols & {"k", "kdes"}]
            printed = near(6, True, own * 2 / 3)
            inner = [Source(each.column, 1, t) for each in printed if family.is_bent]
            bent = [Source(times=times, of=t) for times in (2, 1.5, 0, 2.5, 3)]
            rolled = [
                Source(times=times, of="bulk") for times in (0.25, 0, 0.12, 0.18, 0.3, 0.36, 0.42)
            ]
            return [*printed, *ks, *inner, *(bent if family.is_bent else rolled)]
        if role == "toe":
            printed = [source for source in near(8, True, own / 3) if source != sources["r"]]
            return [*printed, Source(), Source(times=2 / 3 if family.is_bent else 0.5, of="r")]
        if role == "slope":
            return [*(Source(times=percent) for percent in SLOPES), *near(1.06, size=95)]
        if role == "gap":
            return [Source(), Source(times=1, of=t), *near(4)]
        if role == "wall":  # AISC takes 93% of the nominal wall
            return [Source(times=1), Source(times=0.93)]
        return near(1.8 if role[0] == "t" else 1.25)

    def _tune(self, best: Reading) -> Reading:
        family, first, before = best.family, best.sources, -1.0
        while best.credit > before * 1.02:
            before = best.credit
            for role in (*family.details, *family.roles):
                start = best.sources
                worst = max((m.misfit for m in best.meanings.values()), default=0)
                is_headed = role in family.details or self.headers[start[role].column].is_size
                if is_headed and _breadth(best) > 6 and worst < 0.003:
                    continue
                changes = [{role: source} for source in self._options(family, start, role)]
                if role == "slope" and start[role] == Source():
                    # A taper has both its radii, and k takes in its rise.
                    r = Source(times=0.3, of="bulk") if first["r"].of else first["r"]
                    toe = Source(times=0.5, of="r") if first["toe"] == Source() else first["toe"]
                    changes = [change | {"r": r, "toe": toe} for change in changes[1:]]
                for change in (change for change in changes if start | change != start):
                    other = self.columns.match(Reading(family, start | change), self.sample)
                    best = other if other.credit > best.credit * 1.005 else best
        return best
