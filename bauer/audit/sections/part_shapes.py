"""A centroid gives only areas and levels. Find the I that goes with them, and so their shapes."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from itertools import chain
from typing import NamedTuple

from bauer.audit.labels import Labels
from bauer.audit.sections.block import Block
from bauer.audit.sections.centroids import ARMS, Placed
from bauer.audit.sections.edges import fitted
from bauer.audit.sections.model import LUMPED, PLATE, Model, Part
from bauer.audit.sections.parallel_axis import Transfers, is_made_of, kind_by_own
from bauer.audit.sections.terms import (
    Term,
    digits,
    has_digits,
    is_from_a_mean,
    is_sum,
    is_unit,
    live,
    marks_of,
    signature,
    terms_of,
)
from bauer.audit.wording import INERTIA
from bauer.spreadsheet.nodes import Node, constant, total

_MOST_WEIGHTS, _MOST_TRIED = 8, 40


class _Candidate(NamedTuple):
    """A cell that holds some of the parts' parallel-axis terms."""

    is_central: bool  # about the centroid, not the datum
    parts: int
    terms: int
    is_named: bool
    node: Node


def inertias_of(
    placed: list[Placed], block: Block, labels: Labels, is_scaled: bool = False
) -> list[Node]:
    """Of the cells with these parts' parallel-axis terms: the fullest, and one named I."""
    transfers = Transfers([p.area.exact for p in placed], [p.level.exact for p in placed])
    found = []
    for cell, node in block.nodes.items():
        if marks_of(node).isdisjoint(transfers.known) or len(terms := live(terms_of(node))) < 2:
            continue
        _, known, _ = transfers.sort(terms)
        if not known:
            continue
        is_central = any(each.kind != "base" for each in known) or any(t.exact < 0 for t in terms)
        parts, is_named = sum(len(each.parts) for each in known), labels(cell).names(INERTIA)
        if is_scaled:
            is_enough = is_central and parts > max(1, len(placed) // 2)
        else:
            is_enough = 2 * parts >= len(placed) or len(placed) < 6
        if is_enough:
            found.append(_Candidate(is_central, parts, len(terms), is_named, node))
    if not found:
        return []
    most = max((c.is_central, c.parts) for c in found)
    best = [c for c in found if (c.is_central, c.parts) == most]
    chosen = (
        max(best, key=lambda c: (c.terms, c.is_named)),
        max(best, key=lambda c: (c.is_named, -c.terms if c.is_named else c.terms)),
        max(reversed(found), key=lambda c: (c.parts, c.terms)),
    )
    return list({(c.is_central, c.parts, c.terms): c.node for c in chosen}.values())


def inertia_by_owns(placed: list[Placed], block: Block, labels: Labels) -> Node | None:
    """An I whose arms are all wrong may still show the parts' shapes."""

    def count(node: Node) -> int:
        terms = [term for term in live(terms_of(node)) if term.highest_power > 2]
        return sum(any(kind_by_own(term, part.area, 1) for term in terms) for part in placed)

    named = [node for cell, node in block.nodes.items() if labels(cell).suggests(INERTIA)]
    return max(named[:_MOST_TRIED], key=count, default=None) if len(placed) < _MOST_TRIED else None


class _Remainder(NamedTuple):
    """What is left of I without its parallel-axis terms."""

    terms: list[Term]
    factor: float  # of I's unit, or 0 if no term shows it
    with_arms: set[int]  # the parts whose parallel-axis terms were found
    has_all_arms: bool


class _Owns(NamedTuple):
    said: list[Part | None]  # each part's shape, where its own I gives one
    odd: dict[int, Term]  # made of one part's sizes, and yet no own I that we know
    given: list[Term]  # to be taken as they stand


def completed(placed: list[Placed], origin: str, inertia: Node | None) -> Model:
    """The model, with each part's shape as the terms of `inertia` and the levels show it."""
    bare = [Part(p.area.node, p.level) for p in placed]
    rest = _remainder(bare, origin, live(terms_of(inertia)) if inertia else [])
    said, odd, given = _owns(placed, bare, rest)
    parts = []
    for n, part in enumerate(fitted(placed, said)):
        if not part and n in odd:
            part = _by_odd_own(placed[n], odd[n], rest.factor or 1)
        parts.append(part or bare[n])
    # What is left of I is the own I of the parts that no term of it shapes.
    unshown = [
        n
        for n, part in enumerate(parts)
        if not (part.own or said[n] or n in odd) and (part.kind == LUMPED or rest.has_all_arms)
    ]
    owns = [term.node for term in given]
    if owns and rest.factor:
        for n in unshown:
            own = total(owns) / rest.factor if n == unshown[0] else constant(0)
            parts[n] = parts[n]._replace(own=own)
    return Model(origin, tuple(parts), weights=weights_of([p.area for p in placed], parts))


def _remainder(parts: list[Part], origin: str, terms: list[Term]) -> _Remainder:
    transfers = Transfers([p.area.exact for p in parts], [p.level.exact for p in parts])
    factor, known, rest = transfers.sort(terms)
    with_arms = {n for each in known for n in each.parts}
    arms = (each for its in transfers.known.values() for each in its if each.kind == "arm")
    has_all_arms = with_arms >= {n for each in arms for n in each.parts if parts[n].level.value}
    # However they are grouped, the terms that are measured from a centroid make up Σ A·d².
    from_means = [term for term in rest if is_from_a_mean(term.node)]
    if origin == ARMS:
        factor, has_all_arms = 1, True
    elif from_means and transfers.whole:
        share = sum(term.exact for term in (*known.values(), *from_means)) / transfers.whole
        if is_unit(share, 4):
            factor, has_all_arms = share, True
    return _Remainder([t for t in rest if t not in from_means], factor, with_arms, has_all_arms)


def _owns(placed: list[Placed], bare: list[Part], rest: _Remainder) -> _Owns:
    """Give each remaining term to the part whose own I it is."""
    areas, owns = [part.area for part in placed], _Owns([None] * len(placed), {}, [])
    holding: dict[Hashable, list[int]] = defaultdict(list)
    for n, area in enumerate(areas):
        for key in area.powers:
            holding[key].append(n)
    for term in rest.terms:
        near = sorted({n for key in term.powers for n in holding.get(key, ())})
        unsaid = {n: bare[n] for n in near if not owns.said[n]}
        if _divides_by_a_sum_in(term, [areas[n] for n in near]):
            owns.given.append(term)
        elif shaped := _shaped_by(term, unsaid, areas, rest.factor or 1):
            for n, part in shaped.items():
                owns.said[n] = part
        elif (owner := next((n for n in near if is_made_of(term, areas[n])), None)) is not None:
            owns.odd[owner] = term
        elif rest.has_all_arms or not any(
            _is_a_multiple(term, areas[n]) for n in near if n not in rest.with_arms
        ):
            owns.given.append(term)
    return owns


def _divides_by_a_sum_in(term: Term, areas: list[Term]) -> bool:
    """As a trapezium's own I divides by the sum of its widths."""
    sums = (signature(f) for f, power in term.factors if power < 0 and is_sum(f))
    return any(
        any(key in area.powers for area in areas) and areas[0].powers.get(key, 1) > 0
        for key in sums
    )


def _shaped_by(
    term: Term, parts: dict[int, Part], areas: list[Term], factor: float
) -> dict[int, Part]:
    """The one part, or else the several of equal area, whose own I the term is."""
    singly = ([n] for n in parts)
    alike = ([m for m in parts if parts[m].area.exact == parts[n].area.exact] for n in parts)
    for group in chain(singly, alike):
        if shape := kind_by_own(term, areas[group[0]], factor * len(group)):
            return {n: Part(parts[n].area, parts[n].level, *shape) for n in group}
    return {}


def _is_a_multiple(term: Term, area: Term) -> bool:
    """As a part's parallel-axis term is, whatever its arm."""
    return min(term.over(area).values(), default=0) > 0


def _by_odd_own(part: Placed, own: Term, factor: float) -> Part:
    """A plate whose own I has a slip, or else a shape that we do not know."""
    area, key = part.area, max(own.powers, key=own.powers.__getitem__)
    is_plain = digits(area.coefficient) in (1, 2, 4) and area.highest_power == 1
    is_triangle = any(has_digits(own.coefficient, count / 36) for count in (1, 2, 4))
    size = own.factor(key)
    if is_plain and area.powers[key] == 1 and not is_triangle:
        return Part(area.node, part.level, PLATE, size)
    has_its_dimension = sum(own.over(area).values()) == 2
    is_an_inertia = has_its_dimension and own.exact < factor * area.exact * size.exact**2
    return Part(area.node, part.level, own=own.node / factor if is_an_inertia else None)


def weights_of(areas: Sequence[Term], parts: Sequence[Part]) -> tuple[Node, ...]:
    """The factors of the areas that may be moduli or counts."""
    heights = {signature(part.height or constant(0)) for part in parts}
    found = {
        signature(node): node
        for area in areas
        for node, power in area.factors
        if power < 0 or (len(area.factors) > 2 and signature(node) not in heights)
    }
    return tuple(found.values())[:_MOST_WEIGHTS]
