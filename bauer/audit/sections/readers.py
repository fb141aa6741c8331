"""The ways to read a section from one formula. Each passes over the cells that do not suit it."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING

from bauer.audit.claims import fold
from bauer.audit.fills import ACROSS, DOWN, moved
from bauer.audit.labels import Labels
from bauer.audit.sections import stacks
from bauer.audit.sections.block import Block
from bauer.audit.sections.centroids import (
    ARMS,
    CENTROIDS,
    Placed,
    has_spacers,
    parts_by_arms,
    parts_of_centroid,
    quotient_in,
)
from bauer.audit.sections.closed_forms import OWN, sets_of_sizes, shapes_giving, turned
from bauer.audit.sections.inertias import models_of_inertia
from bauer.audit.sections.model import Model
from bauer.audit.sections.part_shapes import completed, inertia_by_owns, inertias_of
from bauer.audit.sections.polygons import hollowed, polygons_through
from bauer.audit.sections.study import Study
from bauer.audit.sections.terms import (
    Term,
    addends,
    inputs_of,
    is_sum,
    live,
    product,
    ratio,
    signature,
    terms_of,
)
from bauer.audit.wording import AREA, ELASTIC, INERTIA, PLASTIC, RADIUS
from bauer.spreadsheet.book import Address, ErrorValue
from bauer.spreadsheet.graph import Graph
from bauer.spreadsheet.nodes import Node
from bauer.vocabulary import pattern

if TYPE_CHECKING:
    from bauer.audit.sections.find import Finder

_GEOMETRY = re.compile(r"/ ?2\b|\.5\b|\^|POWER", re.IGNORECASE)
_MOST_SHAPES, _MOST_PLATES, _MOST_READERS, _MOST_MEANS = 16, 1200, 40, 3
_RECENT = 8  # readings, among which a polygon's hole is sought


def _polygon(finder: "Finder", cell: Address, node: Node) -> Iterator[Model]:
    """A cross product of two vertices."""
    if max(len(term.factors) for term in addends(node)) != 2 or cell in finder.polygon_edges:
        return
    if len(finder.graph.reads(cell)) not in (2, 3, 4):
        return
    recent = (s.model for s in finder.studies[-_RECENT:] if s.block.seed.sheet == cell.sheet)
    before = [model for model in recent if len(model.outline) == 1]
    for model in polygons_through(finder.graph, cell):
        finder.polygon_edges.update(model.read_from)
        yield from (model, *(hollowed(model, other) for other in before))


def _centroid(finder: "Finder", cell: Address, node: Node) -> Iterator[Model]:
    """Σa·y / Σa."""
    graph, labels, label = finder.graph, finder.labels, finder.labels(cell)
    is_other = label.is_foreign or (label.power or 1) > 1 or label.claims & {INERTIA, RADIUS}
    if "/" not in graph.pattern(cell) or is_other or not (found := parts_of_centroid(node)):
        return
    (placed, origin), block = found, finder.block(cell)
    if any(part.area.home in finder.polygon_edges for part in placed):
        return
    inertias = inertias_of(placed, block, labels)
    models = [completed(placed, origin, inertia) for inertia in inertias]
    if not models:
        models.append(completed(placed, origin, inertia_by_owns(placed, block, labels)))
    if any(part.own for model in models for part in model.parts):
        models.append(completed(placed, origin, None))  # I may be cut up in another way
    if has_spacers(node, placed):
        models = [replace(model, has_spacers=True) for model in models]
    plated = [model for model in models if model.is_plates]
    for model in models:
        # A reading that knows less must earn its place by giving I.
        knows_less = plated and not model.is_plates
        if not knows_less or INERTIA in Study(model, block, labels).look_at(graph).names:
            yield model
    model = (plated or models)[0]
    yield from stacks.turned(model)
    if model.is_plates and model.loose:
        yield from stacks.closed_up(model)
    for scale in _multipliers(model, block, labels):
        scaled = [
            Placed(Term(a.coefficient * scale.coefficient, a.factors + scale.factors), y)
            for a, y in placed
        ]
        for inertia in inertias_of(scaled, block, labels, is_scaled=True):
            yield completed(scaled, origin, inertia)


def _multipliers(model: Model, block: Block, labels: Labels) -> list[Term]:
    """Half a hull is doubled at the end, and a thin wall's lengths are multiplied by t."""
    found: dict[object, Term] = {(): Term(2, ())}
    for area in (product(node) for c, node in block.nodes.items() if labels(c).suggests(AREA)):
        others = tuple((f, p) for f, p in area.factors if not ratio(f.prints, model.truth.area))
        multiplier = area._replace(factors=others)
        if len(area.factors) == 2 and multiplier.exponents == [1]:
            found[others] = multiplier
    return list(found.values())


def _sum_of_plates(finder: "Finder", cell: Address, node: Node) -> Iterator[Model]:
    """Σb·h, or Σb·h³/12."""
    graph = finder.graph
    if len(terms_of(node)) < 2 or (is_added_to(graph, cell) and not finder.labels(cell).claims):
        return
    if _is_a_running_total(graph, cell, node):
        return
    factors, label = product(node).factors, finder.labels(cell)
    if len(factors) == 1 and factors[0][0].cell and factors[0][0] is not node:
        return  # a multiple of the sum
    if stacks.are_plates(terms := addends(node)) and _is_geometry(graph, node):
        yield from stacks.stacks_of_areas(terms, finder.block(cell).shown)
        return
    is_a_mean = any(is_sum(f) and p < 0 for f, p in factors)
    may_be_owns = len(factors) == 1 or (
        label.claims == {INERTIA} and label.power != 3 and not is_a_mean
    )
    if may_be_owns and len(plates := stacks.own_plates(terms_of(node))) > 1:
        yield from stacks.stacks_of_owns(plates, finder.block(cell).shown)


def _is_a_running_total(graph: Graph, cell: Address, node: Node) -> bool:
    alike = (graph.node(c) for c in _beside(cell) if graph.pattern(c) == graph.pattern(cell))
    others = (inputs_of(other) for other in alike if other)
    return any(its < inputs_of(node) or its > inputs_of(node) for its in others)


def _is_geometry(graph: Graph, node: Node) -> bool:
    """Whether one of the node's factors is halved or raised to a power, as a plate's height is."""
    cells = (factor.cell for term in addends(node)[:3] for factor, _ in term.factors if factor.cell)
    readers = (reader for cell in cells for reader in graph.readers.get(cell, ())[:_MOST_READERS])
    return any(_GEOMETRY.search(graph.pattern(reader)) for reader in readers)


def _table(finder: "Finder", cell: Address, node: Node) -> Iterator[Model]:
    """b·h, at the head of a filled column."""
    graph, term = finder.graph, product(node)
    if not (stacks.are_plates([term, term]) and _starts_a_run(graph, cell)):
        return
    if graph.pattern(moved(cell, DOWN, _MOST_PLATES)):
        return  # a schedule, not a stack
    firsts = (graph.node(each) for each in (cell, moved(cell, DOWN), moved(cell, ACROSS)))
    if any(_is_geometry(graph, each) for each in firsts if each):
        block = finder.block(cell)
        yield from stacks.tables_of_plates(graph, cell, sorted(block.cells), block.shown)


def _starts_a_run(graph: Graph, cell: Address) -> bool:
    """The run's second cell may be an odd one."""
    own = graph.pattern(cell)
    return any(
        graph.pattern(moved(cell, step, -1)) != own
        and own in (graph.pattern(moved(cell, step)), graph.pattern(moved(cell, step, 2)))
        for step in (DOWN, ACROSS)
    )


def _inertia(finder: "Finder", cell: Address, node: Node) -> Iterator[Model]:
    """Σ(own I + A·d²), with no centroid cell."""
    label = finder.labels(cell)
    if cell in finder.explained or label.is_foreign or is_added_to(finder.graph, cell):
        return
    factors = product(node).factors
    is_unnamed = not label.claims and not label.power and _looks_like_an_inertia(node)
    is_any_product = label.objects and all(p < 0 if is_sum(f) else p < 3 for f, p in factors)
    if not (label.suggests(INERTIA) or is_unnamed) or is_any_product:
        return
    if _uses_a_known_inertia(finder, cell, node):
        return
    for model in models_of_inertia(node):
        if not _has_a_centroid(finder, model) and not _squares_a_count(finder.labels, model):
            yield model


def _looks_like_an_inertia(node: Node) -> bool:
    """It holds a cube, divides by no size, and is no multiple of a sum of products."""
    factors = product(node).factors
    if any(power <= 0 for _, power in factors):
        return False
    sums = (f for f, power in factors if is_sum(f) and power == 1)
    if len(factors) > 1 and any(len(addends(each)[0].factors) > 1 for each in sums):
        return False
    return any(term.highest_power > 2 for term in terms_of(node))


def _uses_a_known_inertia(finder: "Finder", cell: Address, node: Node) -> bool:
    """As a modulus or a stiffness does."""
    factors = product(node).factors
    own = {each for each in node.walk(lambda n: n.cell) if each.cell in (None, cell)}
    sums = (f for f, power in factors if is_sum(f) and f not in own and power == 1)
    return len(factors) < 4 and any(
        ratio(f.prints, known) for f in sums for known in finder.inertias.get(signature(f), ())
    )


def _has_a_centroid(finder: "Finder", model: Model) -> bool:
    """A centroid cell that the arms are measured from lists the parts, and I must follow."""
    terms = [term.prints for part in model.parts for term in live(addends(part.level))]
    behind = (study.model for study in finder.studies if study.block.seed in model.cells)
    others = (other for other in behind if other.origin == CENTROIDS and len(other.parts) > 1)
    return any(ratio(term, other.truth.centroid) for other in others for term in terms)


def _squares_a_count(labels: Labels, model: Model) -> bool:
    """A count that is in a term twice is no lever arm."""
    arms = (inputs_of(part.level) for part in model.parts)
    said = (labels(n.cell) for arm in arms if len(arm) == 1 for n in arm if n.cell)
    return any(not label.unit and pattern("a_count").match(fold(label.text)) for label in said)


def _by_arms(finder: "Finder", cell: Address, node: Node) -> Iterator[Model]:
    """Where I and its centroid disagree on the parts, I may be the one that is right."""
    if cell in finder.explained or not finder.labels(cell).suggests(INERTIA):
        return
    if is_added_to(finder.graph, cell):
        return
    means = (each for each in node.walk() if each.cell and each is not node and quotient_in(each))
    for mean in islice(means, _MOST_MEANS):
        placed = parts_by_arms(node, mean)
        if len(placed) > 1 and sum(part.area.exact for part in placed) > 0:
            model = completed(placed, ARMS, node)
            if not ratio(model.truth.centroid, mean.prints):
                yield model


def _closed_form(wanted: set[str], finder: "Finder", cell: Address, node: Node) -> Iterator[Model]:
    """A handbook's formula for one of the `wanted` results, such as π(D⁴ − d⁴)/64."""
    graph, label = finder.graph, finder.labels(cell)
    if cell in finder.explained or label.is_foreign or node.value < 0:
        return
    is_unnamed = not label.claims and INERTIA in wanted and OWN.search(graph.pattern(cell))
    if not (is_unnamed or any(map(label.suggests, wanted))):
        return
    may_be_a_share = is_unnamed or (
        len(addends(node)) == 1 and not (label.names(INERTIA) and _stands_alone(finder, cell))
    )
    if may_be_a_share and is_added_to(graph, cell):
        return
    for sizes in sets_of_sizes(node):
        models = shapes_giving(node, sizes, wanted, _MOST_SHAPES)
        yield from models
        if models and wanted != {AREA}:  # an area fits too many shapes to stop at the first
            yield from turned(models[0])
            return


def _stands_alone(finder: "Finder", cell: Address) -> bool:
    """Whether the cell's label is its own, and not that of a column of parts."""
    text = finder.labels(cell).text
    return not any(finder.graph.node(c) and finder.labels(c).text == text for c in _beside(cell))


def _beside(cell: Address) -> Iterator[Address]:
    return (moved(cell, step, n) for step in (DOWN, ACROSS) for n in (-1, 1))


def is_added_to(graph: Graph, cell: Address) -> bool:
    """Whether the cell is a term of a larger sum."""
    cells = graph.readers.get(cell, ())[:_MOST_READERS]
    if any("SUM(" in graph.pattern(c) and isinstance(graph.value(c), ErrorValue) for c in cells):
        return True
    readers = filter(None, map(graph.node, cells))
    steps = (each for reader in readers for each in reader.walk(lambda n: n.cell))
    return any(term.cell == cell for each in steps if each.kind == "sum" for term in each.operands)


# The most telling come first, since later ones pass over the cells that these have explained.
READERS: tuple[Callable[["Finder", Address, Node], Iterable[Model]], ...] = (
    _polygon,
    _centroid,
    _sum_of_plates,
    partial(_closed_form, {INERTIA}),
    _inertia,
    _by_arms,
    partial(_closed_form, {PLASTIC, ELASTIC}),
    _table,
    partial(_closed_form, {AREA}),
)
