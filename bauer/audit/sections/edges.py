"""An area at a level may have several shapes. Take the one whose edges meet those of the others."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from bauer.audit.sections.centroids import Placed
from bauer.audit.sections.model import LUMPED, PLATE, TRIANGLE, Model, Part
from bauer.audit.sections.terms import (
    addends,
    has_digits,
    is_close,
    is_same,
    is_sum,
    live,
    product,
    signature,
)
from bauer.spreadsheet.nodes import constant

_DATUM = -1  # counts as a part with an edge at level 0


class _Fit(NamedTuple):
    """How many of a shape's edges meet another part's."""

    always: float  # whatever the sizes
    today: int  # counted only for a plate at a typed level


def fitted(placed: Sequence[Placed], said: Sequence[Part | None]) -> list[Part | None]:
    """Each part's shape, where one fits. `said` holds the shapes that the parts' own I give."""
    options = [
        [*_possible_shapes(part), *([known] if known else [])]
        for part, known in zip(placed, said, strict=True)
    ]
    edges = _Edges(options, said)
    chosen = [_choice(edges, n, its, said[n]) for n, its in enumerate(options)]
    # Typed levels meet by chance as well, so they count only if they shape every part.
    is_whole = all(chosen) and not Model("", tuple(filter(None, chosen))).loose
    return [
        part if part and (said[n] or is_whole or edges.fit(n, part).always) else None
        for n, part in enumerate(chosen)
    ]


def _possible_shapes(part: Placed) -> Iterator[Part]:
    """The height may be any factor of the area, or a size of which the level holds half."""
    area, level, powers = part.area.node, part.level, part.area.powers
    sizes = {signature(f): f for f, _ in part.area.factors if powers.get(signature(f), 0) > 0}
    is_product = len(part.area.factors) > 1 or abs(part.area.coefficient) >= 100
    if is_product:
        for size in sizes.values():
            yield Part(area, level, PLATE, size)
            if not has_digits(part.area.coefficient, math.pi / 4):
                yield Part(area, level, TRIANGLE, size, below=constant(1 / 3))
                yield Part(area, level, TRIANGLE, size, below=constant(2 / 3))
    for term in live(dict.fromkeys((product(level), *addends(level)))):
        if has_digits(term.coefficient, 5) and len(term.factors) == 1:
            [(size, _)] = term.factors
            is_own = is_product and signature(size) in sizes
            height = term._replace(coefficient=2 * abs(term.coefficient)).node
            if is_own or (len(sizes) < 2 and not is_sum(size)):
                yield Part(area, level, PLATE if is_own else LUMPED, height)


class _Edges:
    """For each level, the parts that could have an edge there."""

    def __init__(self, options: list[list[Part]], said: Sequence[Part | None]) -> None:
        self._depth = max((abs(its[0].level.value) for its in options if its), default=0) or 1
        self._today: dict[float, set[int]] = defaultdict(set, {0: {_DATUM}})
        self._always: dict[tuple[float, float], set[int]] = defaultdict(set, {(0, 0): {_DATUM}})
        for n, (its, known) in enumerate(zip(options, said, strict=True)):
            allowed = (part for part in its if not known or part.kind == known.kind)
            for today, nudged in (place for part in allowed for place in self._places(part)):
                self._today[today].add(n)
                self._always[today, nudged].add(n)

    def _places(self, part: Part) -> list[tuple[float, float]]:
        """Each edge's level, today and with the inputs nudged."""
        assert part.height
        low = part.level.prints - part.below.prints * part.height.prints
        edges = (low, low + part.height.prints)
        return [(round(e[0] / self._depth, 7), round(e[1] / self._depth, 10)) for e in edges]

    def fit(self, n: int, part: Part) -> _Fit:
        places = self._places(part)
        always = sum(bool(self._always[place] - {n}) for place in places)
        today = sum(bool(self._today[level] - {n}) for level, _ in places)
        is_typed = not is_sum(part.level) and len(addends(part.level)) == 1
        return _Fit(
            always + 0.5 if _is_halved(part) else always,
            today if is_typed and part.kind == PLATE else 0,
        )


def _is_halved(part: Part) -> bool:
    """A level that holds half of one of the plate's own sizes tells its height."""
    if part.kind != PLATE or not part.height or not is_sum(part.level):
        return False
    halves = (term.exact for term in addends(part.level) if len(term.factors) == 1)
    return any(is_close(2 * abs(half), part.height.exact) for half in halves)


def _choice(edges: _Edges, n: int, options: list[Part], said: Part | None) -> Part | None:
    fit = partial(edges.fit, n)
    best = max(options, key=fit, default=None)
    if not said:
        return best if best and any(fit(best)) else None
    own = max((part for part in options if _is_alike(part, said)), key=fit, default=said)
    if any(fit(own)):
        return own
    if best and best.kind == said.kind == PLATE and fit(best).always:
        return best  # the plate's own I was taken the wrong way round
    if own.kind == TRIANGLE:  # nothing shows which way it points
        return Part(own.area, own.level, own=own.inertia)
    return own


def _is_alike(one: Part, other: Part) -> bool:
    if one.kind != other.kind or not (one.height and other.height):
        return False
    return is_same(one.height.prints, other.height.prints)
