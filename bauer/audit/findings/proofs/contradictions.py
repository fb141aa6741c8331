"""Sound results under labels that plainly name another edge, axis or unit.

Formulas that read such a cell may rely on what it holds, so nothing is mended here.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from bauer.audit.findings.fault import Fault
from bauer.audit.sections.matching import Match
from bauer.audit.sections.model import HIGH, LOW, Key
from bauer.audit.sections.study import Study
from bauer.audit.sections.terms import inner, is_close, nearest_unit, product, ratio
from bauer.audit.sections.units import Units
from bauer.audit.wording import (
    AREA,
    AXIS,
    CENTROID,
    ELASTIC,
    INERTIA,
    PLASTIC,
    RADIUS,
    TITLES,
    amount,
)
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.graph import Graph

_OTHER_EDGE = {"top": "bottom", "bottom": "top"}
_EXPONENTS = {2: "²", 3: "³", 4: "⁴"}


def contradictions(
    graph: Graph, owners: Mapping[Address, Study], studies: Sequence[Study]
) -> Iterator[Fault]:
    owned = defaultdict(list)
    for cell, study in sorted(owners.items()):
        owned[study].append(cell)
    for study, cells in owned.items():
        for cell in cells:
            if fault := _of_edge(study, cell) or _of_axis(study, cell, studies):
                yield fault
        yield from _of_units(graph, study, cells)
        yield from _of_counts(graph, study, owners)


def _fault(study: Study, cell: Address, right: Match, gives: str, kind: str) -> Fault:
    label, wanted = study.labels(cell), float(right.expected(study.model.truth)[0])
    proof = f'The label says "{label.text}", and the formula gives exactly the {gives}.'
    return Fault(study, {}, proof, kind, rights={cell: wanted})


def _of_edge(study: Study, cell: Address) -> Fault | None:
    match, label, results = study.results[cell], study.labels(cell), study.model.truth.results
    other = Key(match.name, LOW if match.side == HIGH else HIGH)
    if (
        match.side not in (LOW, HIGH)
        or other not in results
        or not label.names(match.name)
        or not match.key
        or match.key.name != match.name
    ):
        return None
    mine, its = results[match.key][0], results[other][0]
    if is_close(mine, its, 1e-3):
        return None
    right = match._replace(key=other)
    if match.name == ELASTIC and label.extreme == "min" and not label.edge and its < mine:
        return _fault(study, cell, right, "greater elastic modulus", "fibre-distance")
    # "y top" may be the distance to the top, or the level of the top from the other edge.
    if match.name in (ELASTIC, CENTROID, AXIS) and study.side_called(label.edge) == other.side:
        where = f"{'at' if match.name == ELASTIC else 'from'} the {_OTHER_EDGE[label.edge]}"
        twins = (
            c
            for c, m in study.results.items()
            if m.key == match.key and study.labels(c).edge not in ("", label.edge)
        )
        kind = "fibre-distance" if match.name == ELASTIC and any(twins) else "wrong-label"
        return _fault(study, cell, right, f"{TITLES[match.name]} {where}", kind)
    return None


def _of_axis(study: Study, cell: Address, studies: Sequence[Study]) -> Fault | None:
    """The label of I says which letter the sheet gives each axis."""
    match, label = study.results[cell], study.labels(cell)
    if (
        match.name not in (ELASTIC, PLASTIC, RADIUS)
        or not label.names(match.name)
        or not label.letter
        or study.letter in ("", label.letter)
        or not match.key
    ):
        return None
    sizes = {node.cell for node in study.model.inputs}
    for twin in studies:
        if twin.letter != label.letter or {node.cell for node in twin.model.inputs} != sizes:
            continue
        keys = [key for key in twin.quantities() if key.name == match.name]
        is_alike = is_close(twin.model.truth.area[0], study.model.truth.area[0])
        # Some sheets name a result by the direction of bending, and then do so throughout.
        is_habit = match.name != PLASTIC and any(
            m.name == match.name and twin.labels(c).letter == study.letter
            for c, m in twin.results.items()
        )
        if (
            keys
            and is_alike
            and not is_habit
            and INERTIA in twin.names
            and not is_close(twin.model.truth.inertia[0], study.model.truth.inertia[0])
        ):
            key = min(keys, key=lambda key: twin.model.truth.results[key][0])
            gives = f"{TITLES[match.name]} about {study.letter}"
            return _fault(twin, cell, match._replace(key=key), gives, "wrong-label")
    return None


def _of_counts(graph: Graph, study: Study, owners: Mapping[Address, Study]) -> Iterator[Fault]:
    """A radius of gyration that sets the I of one shape against the area of several."""
    if not study.model.shape or INERTIA not in study.names:
        return
    truth = study.model.truth
    for cell, node in study.block.nodes.items():
        is_root = inner(node).kind == "^" and inner(node).exponent == 0.5
        if not is_root or cell in owners:
            continue
        if not (times := ratio(truth.inertia / truth.area, node.prints**2)):
            continue
        count = round(times / nearest_unit(times / 3, 1, metric=True), 6)  # powers of ten aside
        read = {c: owners[c].results[c].name for c in graph.reads(cell) if c in owners}
        inertias = [c for c, name in read.items() if name == INERTIA and owners[c] is study]
        areas = [c for c, name in read.items() if name == AREA]
        if inertias and areas and count in (2, 3, 4):
            right = float(study.results[inertias[0]].expected(truth)[0] * count)
            proof = (
                f"{cell.cell} sets it against the area in {areas[0].cell}, which is exactly that "
                f"of {count:g} such shapes. With them all on this axis, I is {count:g} times one's."
            )
            yield Fault(study, {}, proof, "wrong-formula", rights={inertias[0]: right})


def _of_units(graph: Graph, study: Study, cells: list[Address]) -> Iterator[Fault]:
    """Each first cell that is not in the unit of its label, with those that inherit its factor."""
    units, truth = Units(study), study.model.truth
    offs = {cell: off for cell in cells if (off := _off_its_unit(graph, study, units, cell))}
    rights = {c: float(study.results[c].expected(truth)[0]) / off for c, off in offs.items()}
    behind = {cell: offs.keys() & graph.upstream([cell]) for cell in offs}
    for cell, off in offs.items():
        if behind[cell] != {cell}:
            continue
        label, name = study.labels(cell), study.results[cell].name
        proof = (
            f"Going by the units of the sizes and the other results, it is exactly {amount(off)} "
            f"times the {TITLES[name]} in {label.unit}{_EXPONENTS.get(label.power or 1, '')}."
        )
        spoiled = {c: right for c, right in rights.items() if cell in behind[c]}
        is_meant = units.is_another_unit(cell, off, name)
        yield Fault(study, {}, proof, "unit-factor", at=(cell,), rights=spoiled, is_meant=is_meant)


def _off_its_unit(graph: Graph, study: Study, units: Units, cell: Address) -> float | None:
    """How many times too large an exact result is for the unit in its label, if it is off."""
    match, node = study.results[cell], graph.node(cell)
    factor = units.factor_of(cell, match.name)
    is_off = (
        factor
        and node
        and ratio(node.prints, match.expected(study.model.truth))
        and graph.pattern(cell)
        and match.key
        and match.key.name == match.name
        and not product(match.scale).factors
        and not is_close(factor, abs(match.scale.exact), 1e-6)
    )
    if not factor or not is_off:
        return None
    read = (study.results[other] for other in graph.reads(cell) if other in study.results)
    is_derived = any(other is not match and other.key == match.key for other in read)
    if is_derived and study.labels(cell).objects:
        return None  # a tolerance, or some other small share of the result
    return abs(match.scale.exact) / factor
