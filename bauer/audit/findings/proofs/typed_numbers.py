"""Numbers that are typed where the section's own value belongs."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from bauer.audit.claims import fold
from bauer.audit.fills import ACROSS, DOWN, moved
from bauer.audit.findings.fault import Fault
from bauer.audit.findings.proofs.inertia_terms import as_node, right_value
from bauer.audit.sections.model import HIGH, LOW, Key
from bauer.audit.sections.study import Study
from bauer.audit.sections.terms import inputs_of, nearest_unit, ratio
from bauer.audit.sections.units import Units
from bauer.audit.sections.values import is_rounded, printed_digits
from bauer.audit.wording import AREA, AXIS, CENTROID, ELASTIC, INERTIA, PLASTIC, TITLES, name_of
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.graph import Graph
from bauer.spreadsheet.nodes import Prints
from bauer.vocabulary import says

_NEEDS = {
    PLASTIC: (AXIS, AREA),
    INERTIA: (CENTROID, AREA),
    CENTROID: (AREA,),
    AXIS: (AREA,),
    ELASTIC: (INERTIA,),
}
_NEAR = 1.45  # further off than this, a typed number is something else
_FILLETS, _PRINTED_DIGITS = 1.1, 4
_MOST_TYPED, _MOST_PARTS = 6, 12


def _steps(study: Study) -> Iterator[tuple[str, Prints]]:
    """The numbers that a calculation of this section passes through."""
    truth = study.model.truth
    yield from ((f"the {TITLES[key.name]}", truth.results[key]) for key in study.quantities())
    if len(truth.fibres) == 2 and not study.model.loose:
        yield "the depth", truth.fibres[HIGH] - truth.fibres[LOW]
    if not study.model.is_plates or not 0 < len(study.model.parts) <= _MOST_PARTS:
        return
    yield "half the area", truth.area / 2
    yield from (
        ("the sum of the parts' moments", (truth.areas * truth.levels**n).sum(0)) for n in (1, 2)
    )
    yield from (("the sum of a column of I", each.sum(0)) for each in (truth.owns, truth.transfers))
    columns = {
        "area": truth.areas,
        "height": truth.heights,
        "level": truth.levels,
        "edge": truth.lows,
    }
    columns |= {
        "own I": truth.owns,
        "A·d²": truth.transfers,
        "share of I": truth.owns + truth.transfers,
    }
    if truth.axis is not None:
        low, high = truth.lows - truth.axis, truth.highs - truth.axis
        widths = truth.areas / np.where(truth.heights, truth.heights, 1)
        columns["share of Z"] = widths * (high * abs(high) - low * abs(low)) / 2
    yield from ((f"a plate's {name}", row) for name, rows in columns.items() for row in rows)


def _is_from_a_handbook(study: Study, value: float, right: float) -> bool:
    """Printed to a few figures, and above the plates' value by no more than fillets add."""
    is_rolled = study.model.shape is not None and len(study.model.parts) > 1
    return (
        is_rolled
        and printed_digits(value)[0] <= _PRINTED_DIGITS
        and 0.99 < value / right < _FILLETS
        and not is_rounded(value, right)
    )


def _stands_among_results(graph: Graph, study: Study, cell: Address, name: str) -> bool:
    far = (
        2 if study.model.shape else 5
    )  # a handbook may give a plain shape's, but not a built-up one's
    beside = (moved(cell, step, n) for step in (DOWN, ACROSS) for n in range(-far, far + 1))
    readers = graph.readers.get(cell, ())
    return (
        study.labels(cell).is_given
        or any(other in study.results for other in beside)
        or (name in (CENTROID, AXIS) and bool(readers))
    )


def typed_faults(
    graph: Graph,
    study: Study,
    cell: Address,
    keys: list[Key],
    suspects: Sequence[Address],
    owner: Study | None,
) -> Iterator[Fault]:
    """The cell itself, if it is typed, or else a typed number behind it. The caller tries each."""
    node, label = graph.node(cell), study.labels(cell)
    if node and node.value and not graph.pattern(cell):
        rights = [
            (
                key,
                right_value(
                    study,
                    key,
                    node,
                    Units(study).factor_of(cell, key.name) if label.is_given else None,
                ),
            )
            for key in keys
        ]
        key, right = min(rights, key=lambda pair: abs(math.log(abs(node.value / pair[1].value))))
        is_near = 1 / _NEAR < node.value / right.value < _NEAR or label.is_given
        is_part = node in study.model.inputs or (
            key.name == AREA and says("a_part", fold(label.text))
        )
        if (
            study.results
            and is_near
            and not is_part
            and _stands_among_results(graph, study, cell, key.name)
            and not _is_from_a_handbook(study, node.value, right.value)
        ):
            proof = (
                f'It is labelled "{label.text}" and stands among the results, which have no '
                f"other {TITLES[key.name]}."
            )
            yield Fault(
                study,
                {cell: right},
                proof,
                "typed-axis" if key.name == AXIS else "typed-over-formula",
            )
        return
    is_modulus = {key.name for key in keys} == {ELASTIC}
    own = {each.cell for each in study.model.inputs}
    typed = [
        (c, n)
        for c in suspects
        if not graph.pattern(c)
        and c not in own
        and c not in graph.changes
        and (n := graph.node(c))
        and node
        and n in inputs_of(node)
    ]
    if owner:  # which has a use for these numbers, unless they stand for an area or for the depth
        areas = [part.area.prints for part in owner.model.parts]
        typed = [
            (c, n)
            for c, n in typed
            if any(ratio(n.prints, a) for a in areas) or says("depth", fold(study.labels(c).text))
        ]
    for other, number in typed if len(typed) <= _MOST_TYPED else ():
        if (study.labels(other).objects and not study.labels(other).claims) or (
            is_modulus and says("a_part", fold(label.text + study.labels(other).text))
        ):
            continue
        for name, prints in _steps(study):
            is_distance = is_modulus and not (
                name in ("the depth", f"the {TITLES[INERTIA]}")
                or study.labels(other).names(CENTROID)
            )
            if prints[0] and np.isfinite(prints[0]) and not is_distance:
                exact = prints * nearest_unit(number.value / prints[0], 1, metric=True)
                is_said = any(
                    name == f"the {TITLES[claim]}" for claim in study.labels(other).claims
                )
                is_a_result = name.removeprefix("the ") in TITLES.values()
                is_needed = any(
                    name == f"the {TITLES[n]}" for key in keys for n in _NEEDS.get(key.name, ())
                )
                if is_a_result and not is_said and not (is_needed and len(study.model.parts) > 1):
                    continue
                if (
                    is_said
                    or (is_needed and not is_modulus)
                    or 1 / _NEAR < number.value / exact[0] < _NEAR
                ) and not _is_from_a_handbook(study, number.value, exact[0]):
                    proof = (
                        f"With {name} in its place, {name_of(cell, other.sheet)} is exact, with "
                        "today's sizes and with others."
                    )
                    kind = "typed-axis" if name == f"the {TITLES[AXIS]}" else "typed-over-formula"
                    yield Fault(study, {other: as_node(exact)}, proof, kind)
