"""Which cells hold a section's results. Fingerprints find them, in whatever unit or language."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from bauer.audit.sections.centroids import quotient_in
from bauer.audit.sections.model import FACE, INERTIAS, Key, Lens, Model, Truth
from bauer.audit.sections.terms import (
    FILLETS,
    addends,
    conversions,
    inner,
    inputs_of,
    is_copy,
    is_same,
    is_square_root,
    is_sum,
    is_unit,
    live,
    mark,
    nearest_unit,
    product,
    ratio,
    signature,
    terms_of,
)
from bauer.audit.wording import AREA, AXIS, CENTROID, ELASTIC, INERTIA, PLASTIC, POWERS, RADIUS
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.graph import Graph
from bauer.spreadsheet.nodes import Node, Prints, constant

if TYPE_CHECKING:
    from bauer.audit.sections.study import Study

_MOST_TENS = 12.5  # from mm⁴ to m⁴: any less is a tolerance
_THIN_WALL = 2e-3  # so much is lost in π·r³·t


class Match(NamedTuple):
    """A cell is `scale` times the true result `key`. With no key, it is taken as it stands."""

    name: str
    side: str
    key: Key | None
    scale: Node

    def expected(self, truth: Truth, lens: Lens = lambda node: node.prints) -> Prints:
        return lens(self.scale) * (truth.results[self.key] if self.key else 1)


Results = dict[Address, Match]


def results_of(study: "Study", graph: Graph) -> Results:
    found: dict[Address, list[Match]] = defaultdict(list)
    if study.model.truth.area[0] >= 0:
        for key in study.quantities():
            for cell, match in (*_exactly(study, key), *_nearly(study, key)):
                found[cell].append(match)
    results = {c: best for c, matches in found.items() if (best := _best(study, c, matches))}
    if not results:
        return {}
    # Roots come last, since a radius of gyration needs the areas.
    nodes = study.block.nodes
    for cell in sorted(nodes, key=lambda cell: inner(nodes[cell]).kind == "^"):
        if cell not in found and (formed := _by_its_form(study, cell, results)):
            results[cell] = formed
    return {c: results[c] for c in sorted(results) if not _is_by_chance(study, graph, c, results)}


def _exactly(study: "Study", key: Key) -> Iterator[tuple[Address, Match]]:
    """The cells that equal this result in some unit, and at any of its scales."""
    power = POWERS[key.name]
    for weight in study.scales(key.name):
        right = study.model.truth.results[key] * weight.prints
        for unit in conversions(power):
            is_plain = unit == 1 and weight.kind == "constant"
            for cell in study.block.by_mark.get(mark(right[0] * unit), ()):
                factor = study.block.nodes[cell].exact / right[0]
                if (
                    _is_borne_out(study, cell, key.name, right, is_plain)
                    and abs(math.log10(abs(factor))) < _MOST_TENS
                    and is_unit(factor, power, 1e-7)
                ):
                    yield cell, Match(key.name, key.side, key, weight * nearest_unit(factor, power))


def _is_borne_out(study: "Study", cell: Address, name: str, right: Prints, is_plain: bool) -> bool:
    """Whether more than today's digits show that the cell is `right`."""
    node, is_said = study.block.nodes[cell], study.labels(cell).suggests(name)
    if ratio(node.prints, right):
        return is_plain or is_said or POWERS[name] > 2
    # The two agree today alone, as they do when a size is typed into only one formula.
    if not (is_plain and _is_mostly_from(study.model, node)):
        return False
    has_many_digits = mark(right[0]) != mark(float(f"{right[0]:.6g}"))
    # Where the fibre lies at 50 or 100, I and S have the same digits, so a label must be heeded.
    is_called_otherwise = bool(study.labels(cell).claims)
    return is_said or (POWERS[name] > 2 and has_many_digits and not is_called_otherwise)


def _is_mostly_from(model: Model, node: Node) -> bool:
    values = {each.value for each in inputs_of(node)}
    has_enough = len(values) >= min(2, len(model.values))
    return has_enough and 2 * len(values & model.values) >= len(values) > 0


def _nearly(study: "Study", key: Key) -> Iterator[tuple[Address, Match]]:
    """The cells that give this result by a handbook's formula for fillets or for a thin tube."""
    shape, power = study.model.shape, POWERS[key.name]
    if not (shape and power and ("r" in shape.sizes or shape.function == "circular_hollow")):
        return
    slack = FILLETS if "r" in shape.sizes else _THIN_WALL
    for cell, node in study.block.nodes.items():
        factors = node.prints / study.model.truth.results[key]
        today = factors[0]
        if is_unit(today, power, slack) and max(factors) - min(factors) < slack / 50 * today:
            yield cell, Match(key.name, key.side, key, constant(nearest_unit(today, power)))


def _best(study: "Study", cell: Address, matches: list[Match]) -> Match | None:
    label, node = study.labels(cell), study.block.nodes[cell]

    def rank(match: Match) -> tuple[bool, ...]:
        is_exact = is_same(node.prints, match.expected(study.model.truth))
        return not is_exact, not label.suggests(match.name), match.scale.value != 1, not match.side

    return min((m for m in matches if _is_meant(study, cell, m)), key=rank, default=None)


def _is_meant(study: "Study", cell: Address, match: Match) -> bool:
    """Whether the cell's label and formula allow that it was meant as this result."""
    model, name = study.model, match.name
    label, node = study.labels(cell), study.block.nodes[cell]
    is_a_level = name in (CENTROID, AXIS)
    if name in label.claims:
        return not (label.objects and is_a_level and study.is_symmetrical and not quotient_in(node))
    if name == CENTROID and label.claims == {AXIS} and label.plainly == PLASTIC:
        return not label.objects
    if label.is_given or label.is_foreign:
        return False
    if node.exact < 0 and name != ELASTIC and not model.outline:
        return False
    if is_a_level:
        if name == CENTROID and quotient_in(node):
            return True
        if study.is_symmetrical or label.claims or label.objects or is_copy(node):
            return False  # half the depth is no result
        if name == AXIS and (match.side or cell in model.cells):
            return False
        return len(model.truth.fibres) >= (1 if match.side else 2)
    is_called_otherwise = label.claims - {RADIUS} or label.power not in (None, POWERS[name])
    if POWERS[name] < 3 and name != RADIUS and is_called_otherwise:
        return False
    return not is_copy(node) or label.suggests(name)


def _by_its_form(study: "Study", cell: Address, results: Results) -> Match | None:
    """A result that the model cannot settle alone, but whose formula is a sound one for it."""
    model, truth = study.model, study.model.truth
    label, node = study.labels(cell), study.block.nodes[cell]
    if label.is_foreign:
        return None
    if modulus := _as_a_modulus(study, cell):
        return modulus
    if label.names(CENTROID) and any(m.name == CENTROID for m in results.values()):
        fibre = study.fibre(node)
        if (
            study.fibres.is_fair(fibre, is_said_to_be_inner=False)
            and len(addends(node)) > 1
            and (fibre.side not in truth.fibres or fibre.is_on_a_part)
        ):
            return Match(CENTROID, FACE, None, node)
    if label.suggests(AREA) and not label.objects and _is_area(model, node):
        return Match(AREA, "", None, node)
    if PLASTIC in label.claims and model.lacks_an_area:
        first_moments = abs(truth.areas * truth.levels).sum(0)
        if _adds_typed_value(model, node, first_moments, PLASTIC):
            return Match(PLASTIC, "", None, node)
    if is_square_root(inner(node)):
        areas = (study.block.nodes[c] for c, m in results.items() if m.name == AREA)
        if any(is_unit(ratio(node.prints**2 * area.prints, truth.inertia), 4) for area in areas):
            return Match(RADIUS, "", None, node)
    return None


def _as_a_modulus(study: "Study", cell: Address) -> Match | None:
    """I/c, at a fibre that the model does not list."""
    label, node, truth = study.labels(cell), study.block.nodes[cell], study.model.truth
    if not (distance := study.divisor_of_inertia(node)):
        return None
    fibre = study.fibre(distance)
    is_meant = label.suggests(ELASTIC) or study.model.origin != INERTIAS
    if not (study.fibres.is_fair(fibre, label.objects) and is_meant):
        return None
    is_extreme = fibre.side not in truth.fibres and not fibre.is_on_a_part
    side = fibre.side if is_extreme else FACE
    for scale in study.scales(ELASTIC):
        if factor := ratio(node.prints * distance.prints, truth.inertia * scale.prints):
            return Match(ELASTIC, side, Key(INERTIA), scale * factor / distance)
    return None


def _is_area(model: Model, node: Node) -> bool:
    """The parts' areas without their moduli, or with that of a part which I alone shows."""
    if model.lacks_an_area:
        return _adds_typed_value(model, node, model.truth.area, AREA)
    terms, weights = live(terms_of(node)), set(map(signature, model.weights))
    if len(terms) != len(model.parts) or not weights:
        return False
    pairs = [(term, product(part.area)) for term, part in zip(terms, model.parts, strict=True)]
    return (
        all(term.over(area).keys() <= weights for term, area in pairs)
        and len({mark(term.coefficient / area.coefficient) for term, area in pairs}) == 1
    )


def _adds_typed_value(model: Model, node: Node, known: Prints, name: str) -> bool:
    """Whether the node is `known`, plus a typed value for the part that I alone shows."""
    single = (term for term in live(terms_of(node)) if len(term.factors) == 1)
    typed = [term for term in single if model.is_foreign(term.factors[0][0])]
    if not typed and name != AREA:
        return False
    rest = node.prints - sum(term.prints for term in typed)
    return is_unit(ratio(rest, known), POWERS[name]) if known[0] else not rest[0]


def _is_by_chance(study: "Study", graph: Graph, cell: Address, results: Results) -> bool:
    """Whether the cell equals a result, and yet is something else."""
    if study.is_in_its_table(graph, cell) or _is_a_lone_term(study, graph, cell, results):
        return True
    if results[cell].name == ELASTIC and study.block.nodes[cell].exact < 0:
        # With the depth left blank, I/(depth - y) is the other fibre's modulus but for its sign.
        return any(read not in graph.book.cells for read in graph.reads(cell))
    return results[cell].name == AXIS and study.is_one_of_many(graph, cell)


def _is_a_lone_term(study: "Study", graph: Graph, cell: Address, results: Results) -> bool:
    """The only row of a column that is not zero, which therefore equals the column's total."""
    nodes, name = study.block.nodes, results[cell].name
    readers = (c for c in graph.readers.get(cell, ()) if c in results)
    totals = (nodes[c] for c in readers if results[c].name == name)
    return any(
        is_sum(total) and nodes[cell] in inner(total).operands and total.value == nodes[cell].value
        for total in totals
    )
