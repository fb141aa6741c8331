"""Numbers that are stored as text, or typed where the section's own value belongs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from bauer.audit.claims import Label, fold
from bauer.audit.fills import ACROSS, DOWN, moved
from bauer.audit.findings.fault import Fault
from bauer.audit.findings.intent import speaks_of_a_part
from bauer.audit.findings.repairs.edits import text_numbers
from bauer.audit.findings.right_values import as_node, nearest_result, plate_moments
from bauer.audit.sections.find import Finder
from bauer.audit.sections.model import HIGH, LOW, Key
from bauer.audit.sections.study import Study
from bauer.audit.sections.terms import inputs_of, nearest_unit, ratio
from bauer.audit.sections.values import is_rounded, printed_digits
from bauer.audit.wording import AREA, AXIS, CENTROID, ELASTIC, INERTIA, PLASTIC, TITLES, name_of
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.graph import Graph
from bauer.spreadsheet.nodes import Node, Prints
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
_MOST_TYPED, _MOST_PARTS, _MOST_TEXTS = 6, 12, 12
_DEPTH = "the depth"


class _Step(NamedTuple):
    """A number that the calculation of a section passes through."""

    words: str
    prints: Prints
    result: str = ""  # its name, if it is one


def number_as_text(
    finder: Finder, cell: Address, behind: Sequence[Address], studies: Sequence[Study]
) -> Fault | None:
    """Text among the cells `behind` a result hides a part, so the section must be read again."""
    graph = finder.graph
    for edit in islice(text_numbers(graph, behind), _MOST_TEXTS):
        trial = graph.changed(edit)
        if trial.plain(cell) == graph.plain(cell):
            continue
        seeds = dict.fromkeys([*(study.block.seed for study in studies), cell])
        again = finder.anew(trial).read(list(seeds))
        for study in [*again, *(replace(study).look_at(trial) for study in studies)]:
            if cell in study.results and study.is_confirmed and not study.model.is_adrift:
                name, result = name_of(cell, min(edit).sheet), TITLES[study.results[cell].name]
                proof = f"With the text as a number, {name} is exactly the {result}."
                return Fault(study, edit, proof)
    return None


def typed_faults(
    graph: Graph,
    study: Study,
    cell: Address,
    keys: list[Key],
    suspects: Sequence[Address],
    owner: Study | None,
) -> Iterator[Fault]:
    """The cell itself, if it is typed, or else a typed number behind it. The caller tries each."""
    if not (node := graph.node(cell)):
        return
    if node.value and not graph.pattern(cell):
        yield from _typed_result(graph, study, cell, node, keys)
        return
    sizes = {size.cell for size in study.model.inputs}
    typed = (c for c in suspects if not (graph.pattern(c) or c in sizes or c in graph.changes))
    numbers = {c: n for c in typed if (n := graph.node(c)) and n in inputs_of(node)}
    if owner:  # which has a use for these numbers, unless they stand for an area or for the depth
        numbers = {
            c: n
            for c, n in numbers.items()
            if any(ratio(n.prints, part.area.prints) for part in owner.model.parts)
            or says("depth", fold(study.labels(c).text))
        }
    if len(numbers) <= _MOST_TYPED:
        for other, number in numbers.items():
            yield from _typed_step(study, cell, {key.name for key in keys}, other, number.value)


def _typed_result(
    graph: Graph, study: Study, cell: Address, node: Node, keys: list[Key]
) -> Iterator[Fault]:
    label, (key, right) = study.labels(cell), nearest_result(study, keys, cell, node)
    is_of_a_part = node in study.model.inputs or (key.name == AREA and speaks_of_a_part(label.text))
    if (
        study.results
        and (label.is_given or _is_near(node.value, right.value))
        and not is_of_a_part
        and _stands_among_results(graph, study, cell, key.name)
        and not _is_from_a_handbook(study, node.value, right.value)
    ):
        proof = (
            f'It is labelled "{label.text}" and stands among the results, which have no '
            f"other {TITLES[key.name]}."
        )
        yield Fault(study, {cell: right}, proof, _kind(key.name))


def _typed_step(
    study: Study, cell: Address, names: set[str], typed: Address, value: float
) -> Iterator[Fault]:
    """Each step that the `typed` cell may stand for, on the way to the results with these names."""
    label, is_modulus = study.labels(typed), names == {ELASTIC}
    if label.objects and not label.claims:
        return
    if is_modulus and speaks_of_a_part(study.labels(cell).text + label.text):
        return
    needed = {need for name in names for need in _NEEDS.get(name, ())}
    for step in _steps(study):
        today = step.prints[0]
        if (
            not today
            or not np.isfinite(today)
            or (is_modulus and not _suits_a_modulus(step, label))
        ):
            continue
        exact = step.prints * nearest_unit(value / today, 1, metric=True)
        is_said, is_needed = step.result in label.claims, step.result in needed
        if step.result and not is_said and not (is_needed and len(study.model.parts) > 1):
            continue
        is_likely = is_said or (is_needed and not is_modulus) or _is_near(value, exact[0])
        if is_likely and not _is_from_a_handbook(study, value, exact[0]):
            proof = (
                f"With {step.words} in its place, {name_of(cell, typed.sheet)} is exact, with "
                "today's sizes and with others."
            )
            yield Fault(study, {typed: as_node(exact)}, proof, _kind(step.result))


def _suits_a_modulus(step: _Step, label: Label) -> bool:
    """Any other number behind a modulus may be the distance to a fibre of the author's choice."""
    return step.words == _DEPTH or step.result == INERTIA or label.names(CENTROID)


def _steps(study: Study) -> Iterator[_Step]:
    model, truth = study.model, study.model.truth
    for key in study.quantities():
        yield _Step(f"the {TITLES[key.name]}", truth.results[key], key.name)
    if len(truth.fibres) == 2 and not model.loose:
        yield _Step(_DEPTH, truth.fibres[HIGH] - truth.fibres[LOW])
    if not model.is_plates or not 0 < len(model.parts) <= _MOST_PARTS:
        return
    yield _Step("half the area", truth.area / 2)
    for power in (1, 2):
        yield _Step("the sum of the parts' moments", (truth.areas * truth.levels**power).sum(0))
    for column in (truth.owns, truth.transfers):
        yield _Step("the sum of a column of I", column.sum(0))
    columns = {
        "area": truth.areas,
        "height": truth.heights,
        "level": truth.levels,
        "edge": truth.lows,
        "own I": truth.owns,
        "A·d²": truth.transfers,
        "share of I": truth.owns + truth.transfers,
    }
    if truth.axis is not None:
        columns["share of Z"] = plate_moments(truth, truth.axis)
    yield from (_Step(f"a plate's {name}", row) for name, rows in columns.items() for row in rows)


def _kind(name: str) -> str:
    return "typed-axis" if name == AXIS else "typed-over-formula"


def _is_near(value: float, right: float) -> bool:
    return 1 / _NEAR < value / right < _NEAR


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
    # A handbook may give a plain shape's results, but not those of a built-up one.
    far = 2 if study.model.shape else 5
    beside = (moved(cell, step, n) for step in (DOWN, ACROSS) for n in range(-far, far + 1))
    readers = graph.readers.get(cell, ())
    return (
        study.labels(cell).is_given
        or any(other in study.results for other in beside)
        or (name in (CENTROID, AXIS) and bool(readers))
    )
