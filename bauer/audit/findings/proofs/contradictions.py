"""Sound results under labels that plainly name another edge, axis or unit.

Formulas that read such a cell may rely on what it holds, so nothing is mended here.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from bauer.audit.findings.fault import Fault
from bauer.audit.sections.model import HIGH, LOW, Key
from bauer.audit.sections.study import Match, Study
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


def _fault(
    study: Study, cell: Address, right: Match, gives: str, kind: str = "wrong-label"
) -> Fault | None:
    held, wanted = study.labels(cell), float(right.expected(study.model.truth)[0])
    proof = f'The label says "{held.text}", and the formula gives exactly the {gives}.'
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
    if match.name == ELASTIC and label.extreme == "min" and not label.edge and its < mine:
        return _fault(
            study, cell, match._replace(key=other), "greater elastic modulus", "fibre-distance"
        )
    # "y top" may be the distance to the top, or the level of the top from the other edge.
    if match.name in (ELASTIC, CENTROID, AXIS) and study.side_called(label.edge) == other.side:
        where = f"{'at' if match.name == ELASTIC else 'from'} the {_OTHER_EDGE[label.edge]}"
        twins = (
            c
            for c, m in study.results.items()
            if m.key == match.key and study.labels(c).edge not in ("", label.edge)
        )
        kind = "fibre-distance" if match.name == ELASTIC and any(twins) else "wrong-label"
        return _fault(study, cell, match._replace(key=other), f"{TITLES[match.name]} {where}", kind)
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
    for twin in (
        s
        for s in studies
        if s.letter == label.letter and {node.cell for node in s.model.inputs} == sizes
    ):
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
            return _fault(
                twin, cell, match._replace(key=key), f"{TITLES[match.name]} about {study.letter}"
            )
    return None


def _of_counts(graph: Graph, study: Study, owners: Mapping[Address, Study]) -> Iterator[Fault]:
    """A radius of gyration that sets the I of one shape against the area of several."""
    truth = study.model.truth
    for cell, node in (
        study.block.nodes.items() if study.model.shape and INERTIA in study.names else ()
    ):
        is_root = inner(node).kind == "^" and inner(node).exponent == 0.5
        count = is_root and cell not in owners and ratio(truth.inertia / truth.area, node.prints**2)
        count = count and count / nearest_unit(count / 3, 1, metric=True)
        inertias = (
            [
                c
                for c in graph.reads(cell)
                if owners.get(c) is study and study.results[c].name == INERTIA
            ]
            if count
            else []
        )
        areas = (
            [c for c in graph.reads(cell) if c in owners and owners[c].results[c].name == AREA]
            if inertias
            else []
        )
        if count and areas and round(count, 6) in (2, 3, 4):
            right = float(study.results[inertias[0]].expected(truth)[0]) * round(count)
            proof = (
                f"{cell.cell} sets it against the area in {areas[0].cell}, which is exactly that "
                f"of {round(count)} such shapes. With them all on this axis, I is {round(count)} "
                "times one's."
            )
            yield Fault(study, {}, proof, "wrong-formula", rights={inertias[0]: right})


def _of_units(graph: Graph, study: Study, cells: list[Address]) -> Iterator[Fault]:
    units, rights, is_a_unit = Units(study), {}, {}
    for cell in cells:
        match = study.results[cell]
        factor = units.factor_of(cell, match.name)
        is_exact = (node := graph.node(cell)) and ratio(
            node.prints, match.expected(study.model.truth)
        )
        if (
            factor
            and is_exact
            and graph.pattern(cell)
            and match.key
            and match.key.name == match.name
            and not product(match.scale).factors
            and not is_close(factor, abs(match.scale.exact), 1e-6)
        ):
            off = abs(match.scale.exact) / factor
            is_derived = any(
                study.results.get(read, match) is not match and study.results[read].key == match.key
                for read in graph.reads(cell)
            )
            if is_derived and study.labels(cell).objects:
                continue  # a tolerance, or some other small share of the result
            rights[cell], is_a_unit[cell] = (
                float(match.expected(study.model.truth)[0]) / off,
                (off, units.is_another_unit(cell, off, match.name)),
            )
    behind = {cell: rights.keys() & graph.upstream([cell]) for cell in rights}
    for cell in (cell for cell in rights if len(behind[cell]) == 1):
        off, is_meant = is_a_unit[cell]
        label = study.labels(cell)
        unit = f"{label.unit}{'  ²³⁴'[label.power or 0]}".strip()
        proof = (
            f"Going by the units of the sizes and the other results, it is exactly {amount(off)} "
            f"times the {TITLES[study.results[cell].name]} in {unit}."
        )
        spoiled = {c: right for c, right in rights.items() if cell in behind[c]}
        yield Fault(study, {}, proof, "unit-factor", (cell,), spoiled, is_meant)
