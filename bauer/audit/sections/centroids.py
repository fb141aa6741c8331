"""A centroid lists the parts: in Σa·y / Σa, each pair of terms gives an area and its level."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from bauer.audit.sections.terms import (
    EXACT,
    Term,
    addends,
    has_digits,
    inner,
    inputs_of,
    is_copy,
    is_sum,
    live,
    multiplied_out,
    ratio,
    remembered,
    signature,
    terms_of,
    together,
)
from bauer.spreadsheet.nodes import Node, Prints, total

ARMS = "the lever arms of a second moment"
CENTROIDS, PAIRED_BY_PLACE = "a centroid", "a centroid's terms, by their places"
_MOST_MOMENTS, _MOST_SPLITS = 7, 50_000


class Placed(NamedTuple):
    area: Term
    level: Node


class Quotient(NamedTuple):
    moments: list[Term]
    areas: list[Term]


@remembered
def quotient_in(node: Node) -> Quotient | None:
    """The terms above and below the line, if this cell divides by a sum."""
    for term in addends(inner(node)):
        powers = term.powers
        sums = [f for f, p in term.factors if p == -1 == powers.get(signature(f)) and is_sum(f)]
        if term.home in (None, node.cell) and sums and not is_copy(node):
            below = max(sums, key=lambda each: len(terms_of(each)))
            rest = Term(abs(term.coefficient), (*term.factors, (below, 1)), term.home)
            kept = rest.powers
            above = rest._replace(factors=tuple(f for f in rest.factors if signature(f[0]) in kept))
            areas, moments = list(terms_of(below)), list(multiplied_out(above))
            if len(moments) == 1 and len(above.factors) == 1:
                opened = multiplied_out(above, always=True)
                moments = [t for each in opened for t in multiplied_out(each)]
            if all(len(area.factors) < 2 for area in areas):  # the lengths of a thin wall
                areas = list(addends(below, through_cells=False))
            return Quotient(moments, areas)
    return None


def _level(moment: Term, area: Term) -> Node:
    both = Term(1, moment.factors + area.factors)
    return both.with_powers(moment.over(area), moment.exact / area.exact).node


def _divides(area: Term, moment: Term) -> bool:
    left = moment.over(area).values()
    return min(left, default=0) >= 0 and sum(left) <= 1


def paired(moments: Sequence[Term], areas: Sequence[Term]) -> list[Placed] | None:
    """Each area, at the level that its moments give. A part with none lies on the datum."""
    moments, areas = live(moments), live(areas)
    if len(moments) == len(areas) and all(map(_divides, areas, moments)):
        return [Placed(a, _level(m, a)) for a, m in zip(areas, moments, strict=True)]
    levels: list[list[Node]] = [[] for _ in areas]
    holding = defaultdict(list)
    for n, area in enumerate(areas):
        holding[max(area.powers, key=hash, default=None)].append(n)
    for moment in moments:
        near = sorted(n for key in moment.powers for n in holding.get(key, ()))
        fitting = [n for n in near if min(moment.over(areas[n]).values(), default=-1) > 0]
        if not fitting:
            return None
        n = min(fitting, key=lambda n: (sum(moment.over(areas[n]).values()), len(levels[n])))
        levels[n].append(_level(moment, areas[n]))
    return [Placed(area, total(its)) for area, its in zip(areas, levels, strict=True)]


def _split(moments: Sequence[Term], area: Prints) -> list[Placed] | None:
    """The area is cut up in another way. Take a level out of each moment, so that they give it."""
    if not 1 < len(moments) <= _MOST_MOMENTS:
        return None
    options = [
        [
            Placed(Term(sign * m.coefficient * half, (*m.factors, (f, -1))), f * sign / half)
            for f in {signature(f): f for f, power in m.factors if power > 0}.values()
            for half in (1, 2)
            for sign in ((1, -1) if m.exact < 0 else (1,))
        ]
        for m in moments
    ]
    if not 1 < math.prod(map(len, options)) <= _MOST_SPLITS:
        return None
    sums = np.zeros((1, 3))
    for its in options:
        sums = (sums[:, None] + np.array([each.area.prints for each in its])).reshape(-1, 3)
    shares = sums / area
    for n in np.flatnonzero(np.ptp(shares, axis=1) < EXACT / 10 * shares[:, 0]):
        if has_digits(scale := shares[n, 0], 1):
            picks = np.unravel_index(n, [len(its) for its in options])
            placed = (its[pick] for its, pick in zip(options, picks, strict=True))
            return [Placed(_net(a, 1 / scale), y * scale) for a, y in placed]
    return None


def _net(term: Term, scale: float = 1) -> Term:
    """The term without the factors that cancel, times `scale`."""
    return term.with_powers(term.powers, scale * term.exact)


def _unfolded(placed: list[Placed]) -> list[Placed]:
    """Give their own levels to parts that share a centroid, as a girder's do under a slab."""
    groups = defaultdict(list)
    for n, part in enumerate(placed):
        groups[signature(part.level)].append(n)
    placed = list(placed)
    for its in (its for its in groups.values() if len(its) > 1):
        level = placed[its[0]].level
        for quotient in filter(None, (quotient_in(node) for node in level.walk() if node.cell)):
            within = paired(quotient.moments, quotient.areas) or []
            if [p.area.powers for p in within] != [placed[n].area.powers for n in its]:
                continue
            centre = total([a.node * y for a, y in within]) / total([a.node for a, _ in within])
            ways = (ratio(term.prints, centre.prints) for term in addends(level))
            if way := next(filter(None, ways), None):
                for n, part in zip(its, within, strict=True):
                    placed[n] = placed[n]._replace(level=level + (part.level - centre) * way)
                break
    return placed


def parts_of_centroid(node: Node) -> tuple[list[Placed], str] | None:
    """The parts, and their origin: whether their terms paired off or were only as many."""
    if not (quotient := quotient_in(node)):
        return None
    moments, areas = quotient
    opened = Quotient(_opened(moments), _opened(areas))

    def readings() -> Iterator[list[Placed] | None]:
        yield paired(moments, areas)
        yield _split(live(moments), np.sum([a.prints for a in areas], 0))
        for above in (moments, opened.moments):
            placed = paired(above, opened.areas)
            # A piece of a bracket that has no moment is a slip, and no part on the datum.
            if placed and all(y.value or a.exact > 0 for a, y in placed):
                yield placed

    for placed in filter(None, readings()):
        if sum(p.area.exact for p in placed) > 0:
            return _unfolded(placed), CENTROIDS
    moments, areas = live(moments), live(areas)
    if len(moments) == len(areas) > 1:
        by_place = [Placed(a, m.node / a.node) for a, m in zip(areas, moments, strict=True)]
        return by_place, PAIRED_BY_PLACE
    return None


def _opened(terms: Sequence[Term]) -> list[Term]:
    return [each for term in terms for each in multiplied_out(term, always=True)]


def parts_by_arms(inertia: Node, mean: Node) -> list[Placed]:
    """Each A·(y − ȳ)² in I tells a part's level too, whatever the formula of ȳ is."""
    placed = []
    for term in live(terms_of(inertia)):
        for arm in (f for f, power in term.factors if power == 2 and is_sum(f)):
            ways = [ratio(each.prints, mean.prints) for each in addends(arm)]
            if way := next(filter(None, ways), None):
                rest = [t.node for t, its in zip(addends(arm), ways, strict=True) if not its]
                area = _net(Term(term.coefficient, (*term.factors, (arm, -2))))
                placed.append(Placed(area, total(rest) / -way))
    return placed


def has_spacers(centroid: Node, placed: Sequence[Placed]) -> bool:
    """Whether a layer that counts for no area, such as a haunch, still lifts other parts."""
    areas = quotient.areas if (quotient := quotient_in(centroid)) else []
    sizes = together(f for area in areas if not area.exact for f, _ in area.factors if f.value)
    in_levels = inputs_of(together(part.level for part in placed))
    in_areas = inputs_of(together(part.area.node for part in placed))
    return not inputs_of(sizes).isdisjoint(in_levels - in_areas)
