"""Results with no formulas, as a macro leaves them. Their labels say what they are."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from decimal import Decimal
from typing import NamedTuple

from bauer.audit.claims import fold, understand
from bauer.audit.labels import Labels
from bauer.audit.sections.block import Block
from bauer.audit.sections.by_labels import headed_tables, labelled_models
from bauer.audit.sections.matching import Match
from bauer.audit.sections.model import FACE, NAMED, Key, Model
from bauer.audit.sections.study import Study
from bauer.audit.sections.terms import ROUNDING, nearest_unit
from bauer.audit.wording import AREA, ELASTIC, POWERS
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.graph import Graph
from bauer.spreadsheet.nodes import constant
from bauer.vocabulary import says

_MOST_CELLS, _MOST_RESULTS = 4000, 200  # past these, a sheet is a table
_NEAR = math.log(1.45)  # further off than this, a number is something else


def printed_digits(value: float) -> tuple[int, int]:
    """How many digits the value has, and the power of ten of the last."""
    _, digits, exponent = Decimal(f"{value:.12g}").normalize().as_tuple()
    return len(digits), int(exponent)


def is_rounded(value: float, right: float) -> bool:
    """Whether `value` is `right`, to as many digits as it has."""
    slack = min(0.5001 * 10.0 ** printed_digits(value)[1], ROUNDING * abs(right))
    return abs(value - right) <= slack + 1e-9 * abs(right)


class _Near(NamedTuple):
    miss: float  # the logarithm of the ratio, or 0 if the value is right to all its digits
    match: Match


def _nearest(
    study: Study, cell: Address, value: float, taken: Set[Key | None] = frozenset()
) -> _Near | None:
    """The result that the label allows and the value is nearest to."""
    label, results = study.labels(cell), study.model.truth.results
    options = []
    for key in (key for key in study.quantities() if key.name in label.claims and key not in taken):
        right = results[key][0]
        factor = nearest_unit(value / right, POWERS[key.name], metric=True)
        is_right = is_rounded(value, factor * right)
        miss = 0 if is_right else abs(math.log(abs(value / factor / right)))
        options.append(_Near(miss, Match(key.name, key.side, key, constant(factor))))
    return min(options, key=lambda near: (near.miss, not near.match.side), default=None)


def _borne_out(
    graph: Graph, labels: Labels, values: Mapping[Address, float], models: Iterable[Model]
) -> dict[Study, dict[Address, _Near]]:
    """The models that give two of the values, the best first, with what each value is nearest."""
    fits = {}
    for model in models:
        study = Study(model, Block(graph, list(values)[:1]), labels)
        own = {node.cell for node in model.inputs}
        nearest = {
            c: found
            for c, v in values.items()
            if c not in own
            and not study.is_in_its_table(graph, c)
            and model.truth.area[0] > 0
            and (found := _nearest(study, c, v))
        }
        exact = {c: match.name for c, (miss, match) in nearest.items() if not miss}
        telling = {name for c, name in exact.items() if printed_digits(values[c])[0] > 2} - {AREA}
        if model.origin == NAMED or (len(set(exact.values())) > 1 and telling):
            fits[study] = nearest
    ranked = sorted(fits, key=lambda study: -sum(not near.miss for near in fits[study].values()))
    return {study: fits[study] for study in ranked}


def studies_of_values(
    graph: Graph, labels: Labels, cells: Sequence[Address], models: Iterator[Model]
) -> list[Study]:
    """Each labelled value goes to the nearest model, of those that values bear out."""
    typed = {c: n.value for c in cells if not graph.pattern(c) and (n := graph.node(c)) and n.value}
    values = {c: v for c, v in typed.items() if labels(c).claims and not labels(c).is_foreign}
    if not 0 < len(values) <= _MOST_RESULTS:
        return []
    fits = _borne_out(graph, labels, values, models)
    for cell, value in values.items():
        options = {study: nearest[cell] for study, nearest in fits.items() if cell in nearest}
        if not options:
            continue
        study = min(options, key=lambda study: options[study].miss)
        (miss, match), label = options[study], labels(cell)
        is_plain = (
            match.name != AREA
            and match.side != FACE
            and not label.objects
            and not says("a_part", fold(label.text))
        )
        if not miss or label.is_given or (is_plain and miss < _NEAR and value > 0):
            study.results[cell] = match
    studies = [study for study in fits if len(study.results) > 1 or study.model.origin == NAMED]
    for study in studies:
        _drop_second_values(study, values)
    return studies


def _drop_second_values(study: Study, values: Mapping[Address, float]) -> None:
    """A second value for one result belongs to the other fibre, or to something else."""

    def is_right(cell: Address) -> bool:
        return is_rounded(values[cell], study.results[cell].expected(study.model.truth)[0])

    right = {match.key for cell, match in study.results.items() if is_right(cell)}
    for cell, match in study.results.items():
        if not is_right(cell) and match.name == ELASTIC and match.key in right:
            other = study.labels(cell).edge and _nearest(study, cell, values[cell], right)
            if other and other.match.name == ELASTIC and other.miss < _NEAR:
                study.results[cell] = other.match
    study.results = {
        c: m
        for c, m in study.results.items()
        if m.key not in right or study.labels(c).is_given or is_right(c)
    }


def sheets_of_values(graph: Graph, labels: Labels, taken: Set[Address]) -> Iterator[Study]:
    sheets = defaultdict(list)
    for cell in graph.book.cells:
        sheets[cell.sheet].append(cell)
    for cells in (cells for cells in sheets.values() if len(cells) <= _MOST_CELLS):
        texts = {value for c in cells if isinstance(value := graph.book.cells[c].value, str)}
        if sum(bool(understand(text[:200]).claims - {AREA}) for text in texts) > 1:
            left = sorted(set(cells) - taken)
            for read in (labelled_models, headed_tables):
                models = read(graph, labels, sorted(cells))
                if found := studies_of_values(graph, labels, left, models):
                    yield from found
                    break
