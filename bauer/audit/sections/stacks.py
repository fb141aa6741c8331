"""Plates that lie one on another, from a sum of their areas or own I, or from their table."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise, permutations
from itertools import product as every_choice

import numpy as np

from bauer.audit.fills import ACROSS, DOWN, lines_beside, run_through, usual_pattern
from bauer.audit.sections.centroids import paired
from bauer.audit.sections.model import PLATE, Model, Part, stacked
from bauer.audit.sections.terms import (
    Shown,
    Term,
    addends,
    badge,
    has_digits,
    is_close,
    live,
    product,
    signature,
    terms_of,
)
from bauer.engine.stacks import analyse_stacks
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.graph import Graph
from bauer.spreadsheet.nodes import Node, constant
from bauer.spreadsheet.syntax import written

TURNED = "plates about their other axis"
STACKS, TABLES = "a sum over plates", "a table of plates"
_FEW, _BEST, _MOST_TRIED = 4, 3, 30
_LEAST_SCORE, _MOST_BEHIND = 0.45, 0.35  # for a stack to be tried, and below the best one's
_BROKEN_JOINTS = 2  # those of one plate that is out of place
_MOST_NEIGHBOURS = 40

Plate = tuple[Node, Node]  # its area and its height


def are_plates(terms: Sequence[Term]) -> bool:
    """Whether each term could be width × height, with any count or modular ratio."""
    solid = live(terms)
    return len(solid) > 1 and all(
        1 < len(term.factors) < 5 and all(abs(p) == 1 and f.value > 0 for f, p in term.factors)
        for term in solid
    )


def _evidence(plates: Sequence[Plate], shown: Shown) -> float:
    """The share of the levels and own I of such a stack that the workbook works out."""
    # Today's value and a nudged one are carried together, as the two parts of a complex number.
    heights = [complex(*height.prints[:2]) for _, height in plates]
    edges = list(accumulate(heights))
    centres = [edge - h / 2 for edge, h in zip(edges, heights, strict=True)]
    owns = [complex(*(area.prints * h.prints**2 / 12)[:2]) for area, h in plates]

    def count(values: Sequence[complex]) -> int:
        return sum(badge(value.real, value.imag) in shown for value in values if value)

    up, down = centres[1:] + edges[1:], [edges[-1] - y for y in (*centres[:-1], 0, *edges[:-2])]
    return (max(count(up), count(down)) + count(owns) / 2) / len(plates)


def _likeliest(
    choices: Iterable[Sequence[Plate]], shown: Shown, origin: str, fewest: int = 2
) -> Iterator[Model]:
    distinct: dict[object, Sequence[Plate]] = {}
    for plates in choices:
        if len(sizes := [(a.value, h.value) for a, h in plates]) >= fewest:
            distinct.setdefault(tuple(min(sizes, sizes[::-1])), plates)
    scored = []
    for plates in distinct.values():
        gives_z = len(distinct) < _MOST_TRIED and _gives_z(plates, shown)
        scored.append((_evidence(plates, shown) + (1 if gives_z else 0), plates))
    ranked = sorted(scored, key=lambda entry: -entry[0])
    for score, plates in ranked[:_BEST]:
        if score >= max(_LEAST_SCORE, ranked[0][0] - _MOST_BEHIND):
            yield stacked(origin, list(plates))


def _gives_z(plates: Sequence[Plate], shown: Shown) -> bool:
    areas = np.array([area.prints[:2] for area, _ in plates]).T
    heights = np.array([height.prints[:2] for _, height in plates]).T
    if (areas < 0).any() or (heights <= 0).any() or not areas.any():
        return False
    return badge(*analyse_stacks(areas / heights, heights).plastic_modulus.tolist()) in shown


def _is_halved_or_cubed(size: Node, shown: Shown) -> bool:
    return any(badge(*each[:2].tolist()) in shown for each in (size.prints / 2, size.prints**3))


def _each_way(terms: Sequence[Term], shown: Shown) -> Iterator[Sequence[Plate]]:
    """With each factor in turn as the height. A plate of no width still takes up its height."""
    areas = [term.node for term in terms]
    for n in range(max(len(term.factors) for term in terms)):
        yield [
            (a, t.factors[n][0])
            for a, t in zip(areas, terms, strict=True)
            if t.factors[n:] and t.factors[n][1] > 0
        ]
    solid = live(terms)
    sizes = (size for term in solid for size, _ in term.factors)
    if len(solid) <= _FEW and any(_is_halved_or_cubed(size, shown) for size in sizes):
        choices = [[(t.node, h) for h, power in t.factors if power > 0] for t in solid]
        choices = [[c for c in its if _is_halved_or_cubed(c[1], shown)] or its for its in choices]
        for plates in every_choice(*choices):
            yield from permutations(plates)


def stacks_of_areas(terms: Sequence[Term], shown: Shown) -> Iterator[Model]:
    return _likeliest(_each_way(terms, shown), shown, STACKS, len(live(terms)))


def own_plates(terms: Sequence[Term]) -> list[Plate]:
    """The plates whose b·h³/12 is among the terms."""
    plates = []
    for term in live(terms):
        cubed = [node for node, power in term.factors if power == 3]
        is_a_twelfth = any(has_digits(term.coefficient, n / 12) for n in (1, 2))
        if len(cubed) == 1 and len(term.powers) > 1 and is_a_twelfth:
            plates.append((term.node * 12 / cubed[0] ** 2, cubed[0]))
    return plates


def stacks_of_owns(plates: list[Plate], shown: Shown) -> Iterator[Model]:
    orders = permutations(plates) if len(plates) <= _FEW else [plates]
    return _likeliest(orders, shown, STACKS)


def turned(model: Model) -> Iterator[Model]:
    """The same plates about the other axis, if they are centred on it."""
    areas = [product(part.area) for part in model.parts]
    is_plain = all(len(area.factors) == 2 and has_digits(area.coefficient, 1) for area in areas)
    if model.is_plates and is_plain and not model.loose and 1 < len(areas) <= _FEW + 1:
        datum = constant(0)
        plates = (Part(p.area, datum, PLATE, p.area / p.height) for p in model.parts if p.height)
        yield Model(TURNED, tuple(plates))


def closed_up(model: Model) -> Iterator[Model]:
    """The same plates with no gap: stacked, or with a loose one between the edges that it spans."""
    by_level = tuple(sorted(model.parts, key=lambda part: part.level.value))
    slack = 1e-6 * abs(by_level[-1].level.value)
    for order in dict.fromkeys((model.parts, by_level)):
        joints = [
            (a.height.value + b.height.value) / 2 - abs(a.level.value - b.level.value)
            for a, b in pairwise(order)
            if a.height and b.height
        ]
        if sum(abs(joint) > slack for joint in joints) <= _BROKEN_JOINTS:
            whole = stacked(STACKS, [(part.area, part.height) for part in order if part.height])
            yield replace(whole, weights=model.weights)
    for n in model.loose[:_BROKEN_JOINTS]:
        loose, others = model.parts[n], model.parts[:n] + model.parts[n + 1 :]
        edges = [edge for part in others[:_MOST_NEIGHBOURS] for edge in part.edges]
        height = loose.height or constant(0)
        for low in edges:
            if any(is_close(low.exact + height.exact, high.exact) for high in edges):
                parts = (*others[:n], loose._replace(level=low + height / 2), *others[n:])
                if not (closed := replace(model, origin=STACKS, parts=parts)).loose:
                    yield closed
                    return


def tables_of_plates(
    graph: Graph, cell: Address, block: Sequence[Address], shown: Shown
) -> Iterator[Model]:
    """The table in which `cell` is a plate's area, with each column's usual formula throughout."""
    for step in (DOWN, ACROSS):
        if not (run := run_through(graph, cell, step)):
            continue
        columns = [(cells, usual_pattern(graph, cells)) for cells in lines_beside(run, block)]
        odd = {
            c: written(p, c) for cells, p in columns if p for c in cells if graph.pattern(c) != p
        }
        even = graph.changed(odd | run.odd_ones(graph))
        terms = [addends(node)[0] for c in run.cells if (node := even.node(c))]
        if not are_plates(terms):
            continue
        yield from _likeliest(_each_way(terms, set()), shown, TABLES, len(live(terms)))
        worked = [
            [term for c in cells if (node := even.node(c)) for term in terms_of(node)]
            for cells, pattern in columns
            if pattern
        ]
        if model := _placed_by_moments(terms, worked):
            yield model


def _placed_by_moments(areas: list[Term], columns: list[list[Term]]) -> Model | None:
    """A column of own I gives the plates' heights, and one of first moments gives their levels."""
    heights = {signature(area): h for terms in columns for area, h in own_plates(terms)}
    for moments in columns:
        placed = paired(moments, areas) if len(live(moments)) == len(live(areas)) else None
        parts = [
            Part(area.node, level, PLATE, heights.get(signature(area.node)))
            for area, level in placed or ()
        ]
        if all(part.height for part in parts) and len({part.level.value for part in parts}) > 1:
            return Model(TABLES, tuple(parts))
    return None
