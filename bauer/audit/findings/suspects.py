"""Whether a cell that is no exact result was meant to be one, and which."""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

from bauer.audit.fills import ACROSS, DOWN, is_like_a_neighbour
from bauer.audit.findings import intent
from bauer.audit.findings.rivals import is_open_to
from bauer.audit.labels import Labels
from bauer.audit.sections.centroids import ARMS, CENTROIDS, quotient_in
from bauer.audit.sections.model import INERTIAS, Key
from bauer.audit.sections.readers import is_added_to
from bauer.audit.sections.stacks import TURNED
from bauer.audit.sections.study import PRIMARY, Study
from bauer.audit.sections.terms import (
    has_digits,
    inputs_of,
    is_about_a_sloping_axis,
    is_close,
    is_copy,
    is_sum,
    product,
    ratio,
    terms_of,
)
from bauer.audit.wording import AREA, AXIS, CENTROID, ELASTIC, INERTIA, PLASTIC
from bauer.spreadsheet.book import Address, ErrorValue
from bauer.spreadsheet.graph import Graph
from bauer.spreadsheet.nodes import Node

_MOST_READERS = 8
_MOST_STEPS = 3  # from a section's seed, for a formula that reads no number


class Option(NamedTuple):
    """The results that a cell could stand for, by one reading of its section."""

    study: Study
    keys: list[Key]


class Suspect:
    def __init__(
        self, graph: Graph, labels: Labels, owners: Mapping[Address, Study], cell: Address
    ) -> None:
        self.graph, self.labels, self.owners, self.cell = graph, labels, owners, cell
        self.label, self.owner, self.node = labels(cell), owners.get(cell), graph.node(cell)
        self.is_typed = not graph.pattern(cell)

    @property
    def may_be_a_result(self) -> bool:
        """Of any section."""
        node, label = self.node, self.label
        if self.is_typed:
            is_mended = self.cell in self.graph.changes
            return bool(node and label.claims) and not label.objects and not is_mended
        if not node:
            return isinstance(self.graph.value(self.cell), ErrorValue)
        if is_copy(node) and not self.owner and not label.is_given:
            return False
        if is_about_a_sloping_axis(node) or self._is_a_multiple(node) or self._is_a_share():
            return False
        return not label.objects or label.is_foreign or INERTIA in label.claims

    def _is_a_multiple(self, node: Node) -> bool:
        """Whether the formula only scales another, which is then the one to judge."""
        steps = (step for step in node.walk(lambda n: n.cell) if step is not node)
        read = [step for step in steps if step.cell or step.kind == "input"]
        if self.owner or len(read) != 1 or not (source := read[0].cell):
            return False
        factor = ratio(node.prints, read[0].prints)
        if not factor or not self.graph.pattern(source):
            return False
        is_a_modulus = ELASTIC in self.label.claims and self.labels(source).claims == {INERTIA}
        return not is_a_modulus and (source in self.owners or not has_digits(factor, 1))

    def _is_a_share(self) -> bool:
        """Whether the cell is one term of a total."""
        claims = self.label.claims & {AREA, INERTIA, PLASTIC}
        readers = self.graph.readers.get(self.cell, ())[:_MOST_READERS]
        has_its_like = self._is_in_a_run or any(claims & self.labels(r).claims for r in readers)
        return has_its_like and is_added_to(self.graph, self.cell)

    def keys_by(self, study: Study) -> list[Key]:
        """The results of this section that the cell could stand for."""
        if not self._may_belong_to(study):
            return []
        names = self._suited_to_the_formula(study, self._provable(study, self._suggested(study)))
        if self.label.is_vague and not (
            study.model.origin == CENTROIDS and self._is_sum_of_parts(study)
        ):
            return []
        if not names or (self.label.letter and study.letter not in ("", self.label.letter)):
            return []
        keys = self._still_wanting(study, names)
        return self._narrowed(study, keys, self.node) if self.node else keys

    def miss(self, option: Option) -> float:
        """How far the cell is from the nearest of these results, powers of ten aside."""
        found = abs(self.node.exact) if self.node and self.node.exact else 1
        results = option.study.model.truth.results
        tens = (math.log10(found / abs(results[key][0])) for key in option.keys)
        return min(abs(each - round(each)) for each in tens)

    def _may_belong_to(self, study: Study) -> bool:
        graph, cell, model = self.graph, self.cell, study.model
        if self.owner:
            if not is_open_to(graph, self.owners, cell, study):
                return False
        elif cell in model.cells:
            return False
        if not self._uses_the_sizes_of(study) or study.is_in_its_table(graph, cell):
            return False
        is_own_only = (
            self.node and len(model.parts) > 1 and ratio(self.node.prints, model.truth.owns.sum(0))
        )
        return not is_own_only or intent.is_unplaced_sum(graph, study, cell)

    def _uses_the_sizes_of(self, study: Study) -> bool:
        """For the most part. A typed number, or a cell that the user named, needs none."""
        if self.is_typed or self.label.is_given:
            return True
        if not self._inputs:
            return self.cell.steps_to(study.block.seed) <= _MOST_STEPS
        values = set(self._inputs.values())
        is_mostly = 2 * len(values & study.model.values) >= len(values)
        return is_mostly and not study.model.cells.isdisjoint(self._inputs)

    def _suggested(self, study: Study) -> set[str]:
        """The names of the results that the label suggests, or else the formula."""
        label, node = self.label, self.node
        names = set() if label.objects else set(label.claims)
        if self.is_typed or (
            self.cell in study.results and intent.is_mislabelled(self.graph, study, self.cell)
        ):
            return names
        if self.labels.is_wordless(self.cell.sheet) and not self._is_in_a_run:
            return {*PRIMARY, ELASTIC}
        if not node:
            return names
        if INERTIA in study.names and not label.objects and self._is_a_modulus(study, node):
            return {ELASTIC}
        if names or not study.model.parts or (label.objects and not label.is_foreign):
            is_total = intent.says_total_inertia(label) and self._is_sum_of_parts(study)
            return names | {INERTIA} if is_total else names
        if label.power == 4 or (
            self._has_squares
            and (study.model.origin == CENTROIDS or study.is_confirmed)
            and self._is_sum_of_parts(study)
        ):
            names.add(INERTIA)
        if quotient_in(node) and not label.is_foreign and label.power in (None, 1) and self.owner:
            names.add(CENTROID)
        return names

    def _is_a_modulus(self, study: Study, node: Node) -> bool:
        """Whether it is I over a distance to a fibre, or over anything in a modulus's unit."""
        if not (distance := study.divisor_of_inertia(node)):
            return False
        is_a_fibre = study.fibre(distance).level is not None and not study.is_foreign(distance)
        return is_a_fibre or self.label.power == 3

    def _provable(self, study: Study, names: set[str]) -> set[str]:
        """Without the results of this section that a cell could match by chance."""
        model, is_confirmed = study.model, study.is_confirmed
        if (len(model.parts) < 2 and not model.outline) or (model.shape and study.is_symmetrical):
            names -= {CENTROID, AXIS}  # any half would pass for these
        if len(model.parts) == 1 and not model.outline:
            names -= {AREA}  # and any product for this
        if not is_confirmed and not self.owner and model.origin != ARMS:
            # A later result will lead back to the same cause.
            names -= {AREA} if self.node and quotient_in(self.node) else {AREA, CENTROID}
        if model.origin == INERTIAS and study.strength < 2:
            names -= {AREA, CENTROID}  # any sum of b·h³/12 reads so, which proves nothing
        if model.origin == ARMS and not is_confirmed:
            names &= {AREA, CENTROID}
        if model.origin == TURNED:
            names &= {INERTIA, ELASTIC, PLASTIC} if is_confirmed else {INERTIA}
        if study.is_one_of_many(self.graph, self.cell):
            names -= {AXIS, CENTROID}
        if CENTROID in self.label.claims and not self.label.is_given:
            names -= {AXIS}
        return names

    def _suited_to_the_formula(self, study: Study, names: set[str]) -> set[str]:
        if not (node := self.node):
            return names
        if not self.is_typed and not quotient_in(node) and self._is_measured_from_a_mean:
            names -= {CENTROID}
        if ELASTIC in names and (
            any(power < 0 and is_sum(factor) for factor, power in product(node).factors)
            or any(self.labels(c).names(INERTIA) for c in self.graph.reads(self.cell))
        ):
            names -= {PLASTIC}
        if PLASTIC in names and len(study.model.parts) > 1 and self._is_a_polynomial:
            names -= {ELASTIC}
        return names

    def _still_wanting(self, study: Study, names: set[str]) -> list[Key]:
        """The results of these names that no other cell holds, unless the user named this one."""
        keys = [key for key in study.quantities() if key.name in names]
        if self.label.is_given:
            return keys
        others = [
            match
            for cell, match in study.results.items()
            if cell != self.cell and not intent.is_mislabelled(self.graph, study, cell)
        ]
        held, results = {match.name for match in others}, study.model.truth.results
        moduli = [results[m.key][0] for m in others if m.key and m.name == m.key.name == ELASTIC]

        def is_held(key: Key) -> bool:
            if key.name == ELASTIC:  # each fibre has its own
                return any(is_close(results[key][0], modulus) for modulus in moduli)
            return key.name in held

        return [key for key in keys if not is_held(key)]

    def _narrowed(self, study: Study, keys: list[Key], node: Node) -> list[Key]:
        """To the fibre that a modulus divides by, and to results that the formula does not use."""
        is_side_said = self.label.edge or self.label.extreme
        if not is_side_said and (distance := study.divisor_of_inertia(node)):
            fibre = study.fibre(distance)
            if fibre.level is not None and not study.is_symmetrical:
                keys = [key for key in keys if key.name != ELASTIC or key.side == fibre.side]
        if self.is_typed or self.owner:
            return keys
        steps = [s for s in node.walk(lambda n: n.cell) if not ratio(s.prints, node.prints)]
        results = study.model.truth.results
        return [
            key
            for key in keys
            if key.name in (CENTROID, AXIS) or not any(ratio(s.prints, results[key]) for s in steps)
        ]

    def _is_sum_of_parts(self, study: Study) -> bool:
        return intent.is_sum_of_parts(self.graph, study, self.cell)

    @cached_property
    def _inputs(self) -> dict[Address, float]:
        if self.node and self.node.value:
            return {node.cell: node.value for node in inputs_of(self.node) if node.cell}
        typed = (c for c in self.graph.upstream([self.cell]) if not self.graph.pattern(c))
        return {c: node.value for c in typed if (node := self.graph.node(c)) and node.value}

    @cached_property
    def _is_measured_from_a_mean(self) -> bool:
        terms = terms_of(self.node) if self.node else ()
        return any(power < 0 and is_sum(factor) for term in terms for factor, power in term.factors)

    @cached_property
    def _is_a_polynomial(self) -> bool:
        """It neither divides nor reads an I, as the elastic modulus of several parts must."""
        terms = terms_of(self.node) if self.node and not self.is_typed else ()
        return (
            bool(terms)
            and all(power > 0 for term in terms for _, power in term.factors)
            and not any(self.labels(c).suggests(INERTIA) for c in self.graph.reads(self.cell))
        )

    @cached_property
    def _has_squares(self) -> bool:
        terms = terms_of(self.node) if self.node else ()
        return len(terms) > 1 and any(power > 1 for term in terms for power in term.powers.values())

    @cached_property
    def _is_in_a_run(self) -> bool:
        return any(is_like_a_neighbour(self.graph, self.cell, step) for step in (DOWN, ACROSS))
