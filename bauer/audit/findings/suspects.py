"""Whether a cell that is no exact result was meant to be one, and which."""

import math
from collections.abc import Iterator, Mapping
from functools import cached_property

from bauer.audit.claims import fold
from bauer.audit.findings.fault import Fault
from bauer.audit.findings.proofs.inertia_terms import as_node, right_value, transfers_of, with_its_web
from bauer.audit.labels import Labels
from bauer.audit.sections.by_labels import LABELS
from bauer.audit.sections.centroids import ARMS, CENTROIDS, PAIRED_BY_PLACE, quotient_in
from bauer.audit.sections.find import is_added_to
from bauer.audit.sections.model import FACE, INERTIAS, PLATE, TRIANGLE, Key, Part
from bauer.audit.sections.stacks import TURNED, own_plates
from bauer.audit.sections.study import PRIMARY, Study
from bauer.audit.sections.terms import (
    ROUNDING,
    has_digits,
    inputs_of,
    is_about_a_sloping_axis,
    is_close,
    is_copy,
    is_sum,
    is_unit,
    live,
    product,
    ratio,
    source_of,
    terms_of,
)
from bauer.audit.sections.units import Units
from bauer.audit.wording import (
    AREA,
    AXIS,
    CENTROID,
    ELASTIC,
    INERTIA,
    PLASTIC,
    TITLES,
    amount,
)
from bauer.spreadsheet.book import Address, ErrorValue
from bauer.spreadsheet.graph import Graph
from bauer.vocabulary import says

_OTHER = {ELASTIC: (PLASTIC, PLASTIC), PLASTIC: (ELASTIC, ELASTIC), CENTROID: (AXIS, PLASTIC)}


def _is_plain(part: Part) -> bool:
    """A plate, or a triangle whose area was halved. Any other may be a plate with a slip."""
    is_halved = not has_digits(product(part.area).coefficient, 1)
    return part.kind == PLATE or (part.kind == TRIANGLE and is_halved)


class Suspicion:
    def __init__(
        self, graph: Graph, labels: Labels, owners: Mapping[Address, Study], cell: Address
    ) -> None:
        self.graph, self.labels, self.owners, self.cell = graph, labels, owners, cell
        self.label, self.owner, self.node = labels(cell), owners.get(cell), graph.node(cell)
        self.is_typed = not graph.pattern(cell)
        self.readers = graph.readers

    @property
    def is_possible(self) -> bool:
        if self.cell in self.graph.changes and not self.graph.pattern(self.cell):
            return False
        if not self.node:
            return isinstance(self.graph.value(self.cell), ErrorValue) and not self.is_typed
        if self.is_typed:
            return bool(self.label.claims) and not self.label.objects
        if is_copy(self.node) and not self.owner and not self.label.is_given:
            return False
        if is_about_a_sloping_axis(self.node):
            return False
        read = [
            n
            for n in self.node.walk(lambda n: n.cell)
            if n is not self.node and (n.cell or n.kind == "input")
        ]
        source = read[0] if len(read) == 1 else None
        factor = source and source.cell and ratio(self.node.prints, source.prints)
        if factor and source and source.cell and not self.owner and self.graph.pattern(source.cell):
            is_a_modulus = ELASTIC in self.label.claims and self.labels(source.cell).claims == {
                INERTIA
            }
            if not is_a_modulus and (source.cell in self.owners or not has_digits(factor, 1)):
                return False  # a multiple of a result
        claims = self.label.claims & {AREA, INERTIA, PLASTIC}
        is_a_share = self._is_in_a_run or any(
            claims & self.labels(r).claims for r in self.readers.get(self.cell, ())[:8]
        )
        if is_a_share and is_added_to(self.graph, self.cell):
            return False
        return (
            not self.label.objects or self.label.is_foreign or bool(self.label.claims & {INERTIA})
        )

    @cached_property
    def _inputs(self) -> dict[Address, float]:
        if self.node and self.node.value:
            return {node.cell: node.value for node in inputs_of(self.node) if node.cell}
        typed = (c for c in self.graph.upstream([self.cell]) if not self.graph.pattern(c))
        return {
            cell: node.value for cell in typed if (node := self.graph.node(cell)) and node.value
        }

    def _is_about(self, study: Study) -> bool:
        """Whether the cell is worked out from this section's sizes, for the most part."""
        if self.is_typed or self.label.is_given:
            return True
        if not self._inputs:
            return self.cell.steps_to(study.block.seed) < 4
        values = set(self._inputs.values())
        is_mostly = 2 * len(values & study.model.values) >= len(values)
        return is_mostly and not study.model.cells.isdisjoint(self._inputs)

    def keys_by(self, study: Study) -> list[Key]:
        """The results of this section that the cell could stand for."""
        if not self._is_open_to(study) if self.owner else self.cell in study.model.cells:
            return []
        if not self._is_about(study) or study.is_in_its_table(self.graph, self.cell):
            return []
        is_own_only = (
            self.node
            and len(study.model.parts) > 1
            and ratio(self.node.prints, study.model.truth.owns.sum(0))
        )
        if is_own_only and not self.is_unplaced_sum(study):
            return []
        names, said = self._names(study), self.label.letter
        if (len(study.model.parts) < 2 and not study.model.outline) or (
            study.model.shape and study.is_symmetrical
        ):
            names -= {CENTROID, AXIS}  # any half would pass for these
        if len(study.model.parts) == 1 and not study.model.outline:
            names -= {AREA}  # and any product for this
        if (
            not study.is_confirmed and not self.owner and study.model.origin != ARMS
        ):  # a later result will lead back to the same cause
            names -= {AREA} if self.node and quotient_in(self.node) else {AREA, CENTROID}
        if study.model.origin == INERTIAS and study.strength < 2:
            names -= {AREA, CENTROID}  # any sum of b·h³/12 reads so, which proves nothing
        if study.model.origin == ARMS and not study.is_confirmed:
            names &= {AREA, CENTROID}
        if study.model.origin == TURNED:
            names &= {INERTIA, *(ELASTIC, PLASTIC) * study.is_confirmed}
        if study.is_one_of_many(self.graph, self.cell):
            names -= {AXIS, CENTROID}
        if CENTROID in self.label.claims and not self.label.is_given:
            names -= {AXIS}
        if (
            self.node
            and not self.is_typed
            and not quotient_in(self.node)
            and self._is_measured_from_a_mean
        ):
            names -= {CENTROID}
        if (
            ELASTIC in names
            and self.node
            and (
                any(p < 0 and is_sum(f) for f, p in product(self.node).factors)
                or any(self.labels(c).names(INERTIA) for c in self.graph.reads(self.cell))
            )
        ):
            names -= {PLASTIC}
        if PLASTIC in names and len(study.model.parts) > 1 and self._is_a_polynomial:
            names -= {ELASTIC}
        if self.label.is_vague and not (
            study.model.origin == CENTROIDS and self._is_sum_of_parts(study)
        ):
            return []
        if not names or (said and study.letter not in ("", said)):
            return []
        others = [
            m
            for c, m in study.results.items()
            if c != self.cell and not self._is_mislabelled(study, c)
        ]
        found = {
            m.name
            for m in others
            if m.name != ELASTIC and not (self.label.is_given and m.name in names)
        }
        results = study.model.truth.results
        values = [
            results[m.key][0]
            for m in others
            if m.name == ELASTIC and m.key and m.key.name == ELASTIC
        ]
        keys = [
            key
            for key in study.quantities()
            if key.name in names - found
            and not (
                key.name == ELASTIC
                and not self.label.is_given
                and any(is_close(results[key][0], v) for v in values)
            )
        ]
        distance = (
            self.node
            and not self.label.edge
            and not self.label.extreme
            and study.divisor_of_inertia(self.node)
        )
        if (
            distance
            and (fibre := study.fibre(distance)).level is not None
            and not study.is_symmetrical
        ):
            keys = [key for key in keys if key.name != ELASTIC or key.side == fibre.side]
        if self.node and not self.is_typed and not self.owner:  # a multiple of the result, or more
            steps = [
                each
                for each in self.node.walk(lambda n: n.cell)
                if not ratio(each.prints, self.node.prints)
            ]
            keys = [
                k
                for k in keys
                if k.name in (CENTROID, AXIS)
                or not any(ratio(each.prints, results[k]) for each in steps)
            ]
        return keys

    def miss(self, study: Study, keys: list[Key]) -> float:
        """How far the cell is from the nearest of these results, powers of ten aside."""
        found = abs(self.node.exact) if self.node and self.node.exact else 1
        tens = (math.log10(found / abs(study.model.truth.results[key][0])) for key in keys)
        return min(abs(each - round(each)) for each in tens)

    def _is_mislabelled(self, study: Study, cell: Address) -> bool:
        name, label = study.results[cell].name, self.labels(cell)
        wanted, plainly = _OTHER.get(name, ("", ""))
        is_chosen = (
            "IF(" in self.graph.pattern(cell).upper() or "MIN(" in self.graph.pattern(cell).upper()
        )
        return (
            label.claims == {wanted}
            and label.plainly == plainly
            and not label.objects
            and not is_chosen
        )

    def _is_open_to(self, study: Study) -> bool:
        """Whether a cell that is a result by one reading should be held against another."""
        owner = self.owner
        assert owner
        if study is owner:
            return self._is_mislabelled(study, self.cell) or self._is_short_of_the_fibre(study)
        if study.model.origin == ARMS:
            return self.cell not in study.results and self._is_outvoted(study, owner)
        if self.cell in study.results or study.model.is_adrift or not study.model.is_plates:
            return False
        mine, its = owner.model, study.model
        if mine.origin in (CENTROIDS, PAIRED_BY_PLACE):
            if owner.results[self.cell].name not in (CENTROID, INERTIA):
                return False
            is_alike = (
                len(its.parts) > 1
                and len(mine.parts) - len(its.parts) in (-1, 0, 1)
                and its.origin not in (CENTROIDS, PAIRED_BY_PLACE)
            )
            return is_alike and (
                bool(mine.loose)
                or any(part.own or not _is_plain(part) for part in mine.parts)
                or (INERTIA in owner.names and not owner.has_every_fibre)
            )
        is_same_area = is_unit(ratio(mine.truth.area, its.truth.area), 2) and not mine.is_plates
        if self.is_unplaced_sum(study) or (
            mine.origin == INERTIAS and its.parts and is_same_area and study.is_confirmed
        ):
            return True
        if mine.shape and its.shape and is_close(mine.truth.area[0], its.truth.area[0]):
            return False  # the other axis
        return (
            owner.strength < 2
            and (study.strength >= 1 or its.origin == LABELS)
            and (
                study.is_confirmed
                or owner.model.shape is None
                or len(its.inputs) >= len(mine.inputs)
            )
        )

    def _is_outvoted(self, study: Study, owner: Study) -> bool:
        """Whether the parts as I places them explain more than they do as the centroid does."""
        mean, inertia = owner.block.seed, study.block.seed
        if owner.model.origin not in (CENTROIDS, PAIRED_BY_PLACE) or INERTIA in owner.names:
            return False

        def merit(its: Study, cell: Address, key: Key) -> tuple[bool, int]:
            trial = self.graph.changed({cell: right_value(its, key, self.graph.node(cell))})
            results = Study(its.model, its.block, self.labels).look_at(trial).results
            its.block.look_at(self.graph)
            is_tight = its.model.is_plates and not its.model.loose
            return is_tight, sum(match.name != AREA for match in results.values())

        return merit(study, mean, Key(CENTROID)) > merit(owner, inertia, Key(INERTIA))

    def is_unplaced_sum(self, study: Study) -> bool:
        """The own I of plates that the sheet places one on another, added up and no more."""
        terms = live(terms_of(self.node)) if self.node else []
        truth = study.model.truth
        is_own = len(own_plates(terms)) == len(terms) == len(study.model.parts) > 1
        return (
            is_own
            and self.label.names(INERTIA)
            and study.are_levels_shown
            and bool(truth.owns.all())
        )

    def _is_short_of_the_fibre(self, study: Study) -> bool:
        """A modulus at an inner edge, under a label that speaks of the whole section's."""
        match, label = study.results[self.cell], self.label
        if (
            (match.name, match.side) != (ELASTIC, FACE)
            or not label.names(ELASTIC)
            or says("a_part", fold(label.text))
        ):
            return False
        distance = self.node and study.divisor_of_inertia(self.node)
        fibre = distance and study.fibre(distance)
        if not fibre or not fibre.is_on_a_part or fibre.level is None or study.model.weights:
            return False
        bare = (
            s.model.truth.fibres.values()
            for s in set(self.owners.values())
            if s is not study and s.model.inputs < study.model.inputs
        )
        return (
            not any(is_close(level[0], fibre.level[0]) for levels in bare for level in levels)
            and fibre.side in study.model.truth.fibres
        )

    def _names(self, study: Study) -> set[str]:
        label, node = self.label, self.node
        names = set() if label.objects else set(label.claims)
        if self.is_typed or (self.cell in study.results and self._is_mislabelled(study, self.cell)):
            return names
        if self.labels.is_wordless(self.cell.sheet) and not self._is_in_a_run:
            return {*PRIMARY, ELASTIC}
        if node and INERTIA in study.names and not label.objects:
            distance = study.divisor_of_inertia(node)
            is_a_fibre = (
                distance
                and study.fibre(distance).level is not None
                and not study.is_foreign(distance)
            )
            if distance and (label.power == 3 or is_a_fibre):
                return {ELASTIC}
        if not node or names or not study.model.parts or (label.objects and not label.is_foreign):
            return names | (
                {INERTIA}
                if node
                and label.claims == {INERTIA}
                and self._is_sum_of_parts(study)
                and "total" in fold(label.text)
                else set()
            )
        if label.power == 4 or (
            self._has_squares
            and (study.model.origin == CENTROIDS or study.is_confirmed)
            and self._is_sum_of_parts(study)
        ):
            names.add(INERTIA)
        if quotient_in(node) and not label.is_foreign and label.power in (None, 1) and self.owner:
            names.add(CENTROID)
        return names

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
        sheet, row, column = self.cell
        beside = (
            Address(sheet, row + r, column + c) for r, c in ((1, 0), (-1, 0), (0, 1), (0, -1))
        )
        return self.graph.pattern(self.cell) in map(self.graph.pattern, beside)

    def _is_sum_of_parts(self, study: Study) -> bool:
        """The fullest sum that has the parallel-axis terms of most parts."""

        def count(cell: Address) -> tuple[int, int]:
            node = self.graph.node(cell)
            terms = live(terms_of(node)) if node else []
            return (len(transfers_of(study).sort(terms)[1]) if len(terms) > 1 else 0), len(terms)

        if (
            not study.model.parts
            or len(study.model.parts) < 2
            or not self.node
            or len(terms_of(self.node)) < len(study.model.parts)
        ):
            return False
        known, terms = count(self.cell)
        if 2 * known < len(study.model.parts):
            return False
        return not any(
            more > terms and also >= known
            for also, more in map(count, self.readers.get(self.cell, ()))
        )

    def serves_as_inertia(self, study: Study) -> bool:
        """By its label or a copy's, or by being set against a distance to a fibre."""
        if self.label.names(INERTIA) or (
            self.label.claims == {INERTIA} and "total" in fold(self.label.text)
        ):
            return True
        assert self.node
        truth = study.model.truth
        distances = [truth.results[Key(CENTROID, side)] for side in truth.fibres]
        for reader in self.readers.get(self.cell, ()):
            node = self.graph.node(reader)
            scaled = (
                (ratio(node.prints, self.node.prints * s.prints) for s in study.scales(INERTIA))
                if node
                else ()
            )
            if any(scaled) and self.labels(reader).names(INERTIA):
                return True
            factors = [factor.prints for factor, _ in product(node).factors] if node else []
            if any(ratio(f, self.node.prints) for f in factors) and any(
                ratio(f, d) for f in factors for d in distances
            ):
                return True
        return False

    def other_quantity(self, study: Study) -> Iterator[Fault]:
        """Exactly one result, under a label that plainly names another."""
        if self.cell not in study.results or not self._is_mislabelled(study, self.cell):
            return
        match, results = study.results[self.cell], study.model.truth.results
        wanted = _OTHER[match.name][0]
        keys = [key for key in study.quantities() if key.name == wanted and key.side != FACE]
        alike = [key for key in keys if key.side == match.side] or keys
        if alike and match.side != FACE:
            right = (
                min((results[key] for key in alike), key=lambda prints: prints[0])
                * match.scale.prints
            )
            proof = (
                f'It is exactly the {TITLES[match.name]}, and its label says "{self.label.text}".'
            )
            kind = "elastic-axis-arms" if wanted == AXIS else "other-modulus"
            if self.node and not is_close(self.node.exact, right[0]):
                yield Fault(study, {self.cell: as_node(right)}, proof, kind)

    def plainly_wrong(self, study: Study, keys: list[Key]) -> Iterator[Fault]:
        """A modulus that is I over some other distance, or a result that the user named."""
        node, results = self.node, study.model.truth.results
        if not node or not node.exact:
            return
        moduli = [key for key in keys if key.name == ELASTIC]
        distance = study.divisor_of_inertia(node) if moduli and INERTIA in study.names else None
        if distance and not study.is_foreign(distance) and not self.label.objects:
            fibre = study.fibre(distance)
            is_placed = fibre.level is not None
            side = study.side_called(self.label.edge) or (
                fibre.side if is_placed and self.label.extreme != "min" else None
            )
            key = next((k for k in moduli if k.side == side), None) or (
                None if side and is_placed else min(moduli, key=lambda k: results[k][0])
            )
            if (
                key
                and (self.label.names(ELASTIC) or is_placed)
                and not says("a_part", fold(self.label.text))
            ):
                right = right_value(study, key, node)
                proof = (
                    f"It is exactly I over {amount(abs(distance.value))}, and the extreme fibre is"
                    f" {amount(abs(distance.value * node.exact / right.exact))} from the centroid."
                )
                if not is_close(node.exact, right.exact, ROUNDING) or is_placed:
                    yield Fault(
                        study, {source_of(node) or self.cell: right}, proof, "fibre-distance"
                    )
        for key in keys if self.label.text and not says("a_part", fold(self.label.text)) else ():
            if self.label.names(key.name) and (right_one := with_its_web(study, key, node)):
                proof = f"It is exactly the {TITLES[key.name]} of the flanges, without the web."
                yield Fault(study, {self.cell: right_one}, proof, "skipped-row")
        if self.label.is_given:
            rights = (
                right_value(study, key, node, Units(study).factor_of(self.cell, key.name))
                for key in keys
            )
            right = min(rights, key=lambda each: abs(math.log(abs(node.exact / each.exact))))
            proof = "It was named as this result, and the section gives another value."
            if not is_close(node.exact, right.exact, 1e-6):
                yield Fault(study, {self.cell: right}, proof, "wrong-formula")
