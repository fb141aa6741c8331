"""Go through the formulas, and read a section from each that describes one."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence, Set
from contextlib import suppress
from dataclasses import replace
from itertools import islice, pairwise

from bauer.audit.claims import fold
from bauer.audit.fills import ACROSS, DOWN, moved
from bauer.audit.labels import Labels
from bauer.audit.sections import stacks
from bauer.audit.sections.block import Block
from bauer.audit.sections.by_labels import labelled_models
from bauer.audit.sections.centroids import (
    ARMS,
    CENTROIDS,
    Placed,
    Transfers,
    completed,
    kind_by_own,
    parts_by_arms,
    parts_of_centroid,
    quotient_in,
)
from bauer.audit.sections.closed_forms import OWN, sets_of_sizes, shapes_giving, turned
from bauer.audit.sections.inertias import models_of_inertia
from bauer.audit.sections.model import INERTIAS, LUMPED, PLATE, Model, stacked
from bauer.audit.sections.polygons import hollowed, polygons_through
from bauer.audit.sections.study import Study
from bauer.audit.sections.terms import (
    Term,
    addends,
    inputs_of,
    is_close,
    is_copy,
    is_sum,
    live,
    mark_sizes,
    marks_of,
    product,
    ratio,
    signature,
    terms_of,
    together,
)
from bauer.audit.wording import AREA, ELASTIC, INERTIA, PLASTIC, RADIUS
from bauer.spreadsheet.book import Address, ErrorValue
from bauer.spreadsheet.graph import Graph
from bauer.spreadsheet.nodes import Node, Prints, constant
from bauer.vocabulary import pattern

_GEOMETRY = re.compile(r"/ ?2\b|\.5\b|\^|POWER", re.IGNORECASE)
_MOST_SHAPES, _SMALL_BLOCK = 16, 40
_MOST_PLATES = 1200
_BROKEN_JOINTS = 2  # those of one plate that is out of place
_MOST_READERS, _MOST_MEANS = 40, 3

_Reader = Callable[[Address, Node], Iterable[Model]]


class Finder:
    def __init__(
        self,
        graph: Graph,
        labels: Labels,
        repeats: Set[tuple[str, int]],
        given: Sequence[Address] = (),
    ) -> None:
        """`repeats` are rows to leave alone, and `given` are the results that the user named."""
        self.graph, self.labels, self.repeats, self.given = graph, labels, repeats, given
        self.studies: list[Study] = []
        self._explained: set[Address] = set()  # results of sections
        self._settled: set[Address] = (
            set()
        )  # all that stands behind a section with nothing in doubt
        self._inertias: dict[Hashable, list[Prints]] = {}
        self._alike: dict[Hashable, list[Study]] = defaultdict(list)
        self._edges: set[Address] = set()  # of polygons
        self.roots: list[Address] = []
        self.dropped: set[Study] = set()
        self._blocks: dict[Address, Block] = {}

    def read(self, cells: Sequence[Address]) -> list[Study]:
        """Every reading that some cell bears out. Those that are not confirmed may name a fault."""
        nodes = {c: n for c in cells if (n := self.graph.node(c)) and n.value and not is_copy(n)}
        self.roots = self.roots or [
            c for c in cells if c in nodes or self.graph.value(c) in ("#VALUE!", "#DIV/0!")
        ]
        mark_sizes(nodes.values())
        readers: tuple[_Reader, ...] = (
            self._polygon,
            self._centroid,
            self._sum_of_plates,
            self._closed_form(INERTIA),
            self._inertia,
            self._by_arms,
            self._closed_form(PLASTIC, ELASTIC),
            self._table,
            self._closed_form(AREA),
        )
        for reader in readers:
            for cell, node in nodes.items():
                if cell not in self._settled:
                    self.add(reader(cell, node), cell)
        return self.studies

    def anew(self, trial: Graph) -> "Finder":
        return Finder(trial, self.labels, self.repeats)

    def block(self, seed: Address) -> Block:
        if seed not in self._blocks:
            block = self._blocks[seed] = Block(self.graph, [seed])
            block.cells = {cell for cell in block.cells if cell[:2] not in self.repeats}
            block.cells.update(self.given)
        self._blocks[seed].look_at(self.graph)
        return self._blocks[seed]

    def add(self, models: Iterable[Model], seed: Address) -> list[Study]:
        studies: list[Study] = []
        with suppress(ArithmeticError):  # a reading that divides by zero is no section
            studies += (Study(m, self.block(seed), self.labels).look_at(self.graph) for m in models)
        studies = [study for study in studies if self._is_new(study)]
        self.studies += studies
        for study in (study for study in studies if study.is_confirmed):
            model = study.model
            if any(part.own and part.kind == PLATE for part in model.parts):
                continue  # a plate's own I is known, so read on for one that was mistyped
            self._explained |= study.results.keys()
            if INERTIA in study.names:
                self._inertias.setdefault(
                    signature(Node("input", 0, prints=model.truth.inertia)), []
                ).append(model.truth.inertia)
            is_whole = all(part.kind != LUMPED for part in model.parts) and not model.is_adrift
            is_shaped = (
                is_whole and not model.is_plates and INERTIA in study.names
            )  # so it is no stack
            if (
                is_whole
                and study.strength > 1
                and model.origin != INERTIAS
                and (is_shaped or not self._has_claims_left(study))
            ):
                self._settled.update(self.graph.upstream(study.results))
        return studies

    def _is_new(self, study: Study) -> bool:
        """Many cells lead to one reading. A second that finds nothing more is not kept."""
        model, truth = study.model, study.model.truth
        figures = (
            f"{prints[1]:.9g}" for prints in (truth.area, truth.inertia, *truth.results.values())
        )
        key = (
            *figures,
            bool(model.shape),
            model.origin in (CENTROIDS, ARMS) and model.origin,
            frozenset(n.cell for n in model.inputs),
        )
        same = [
            other
            for other in self._alike[key]
            if other not in self.dropped and other.results.keys() >= study.results.keys()
        ]
        is_new = not any(study.block.seed in other.block.cells for other in same)
        self._alike[key] += [study] * is_new
        return is_new

    def add_named(self, model: Model, sizes: Sequence[Address]) -> Study:
        block = Block(self.graph, [*sizes, *self.given])
        self.studies.append(Study(model, block, self.labels).look_at(self.graph))
        return self.studies[-1]

    def guess_at_labelled(self, known: Set[Address]) -> None:
        """For a result that matches nothing: the shapes that its sizes name."""
        for cell in (cell for cell in self.roots if cell not in known):
            label = self.labels(cell)
            wanted = label.claims & {INERTIA, ELASTIC, PLASTIC}
            if (
                not wanted
                or label.objects
                or cell in self._settled
                or is_added_to(self.graph, cell)
            ):
                continue
            if len(behind := self.graph.upstream([cell])) <= _SMALL_BLOCK:
                self.add(labelled_models(self.graph, self.labels, behind), cell)

    def follow(
        self, graph: Graph, changed: Set[Address], rewritten: Set[Address], kept: Study
    ) -> list[Study]:
        """Go on with a mended workbook. Returns the readings that are new."""
        self.graph = graph
        dropped = {
            s
            for s in self.studies
            if s is not kept
            and (
                not rewritten.isdisjoint(s.model.cells)
                or (rewritten and s.block.seed in changed and s.model.origin == CENTROIDS)
            )
        }
        self.dropped |= dropped
        self.studies = [
            study for study in self.studies if study not in dropped and study is not kept
        ] + [kept]
        for study in self.studies:
            if not changed.isdisjoint(study.block.cells):
                study.look_at(graph)
        outdated = dropped if kept.is_confirmed else {*dropped, kept}
        count, seeds = len(self.studies), sorted({study.block.seed for study in outdated})
        self._explained = {c for study in self.studies if study.is_confirmed for c in study.results}
        self._settled.difference_update(seeds)
        return self.read(seeds)[count - 1 :]

    def _has_claims_left(self, study: Study) -> bool:
        names, left = study.names, study.block.cells - self._explained
        labels = (self.labels(cell) for cell in left if self.graph.pattern(cell))
        return not study.has_every_fibre or any(
            label.claims and not label.objects and not label.claims & names for label in labels
        )

    def _centroid(self, cell: Address, node: Node) -> Iterator[Model]:
        label = self.labels(cell)
        is_other = label.is_foreign or (label.power or 1) > 1 or label.claims & {INERTIA, RADIUS}
        if (
            "/" not in self.graph.pattern(cell)
            or is_other
            or not (found := parts_of_centroid(node))
        ):
            return
        (placed, origin), block = found, self.block(cell)
        if any(part.area.home in self._edges for part in placed):
            return
        inertias: Sequence[Node | None] = self._inertias_of(placed, block) or [
            self._with_most_owns(placed, block)
        ]
        models = [completed(placed, origin, inertia) for inertia in inertias]
        if any(
            part.own for model in models for part in model.parts
        ):  # I may be cut up in another way
            models.append(completed(placed, origin, None))
        spacers = {
            f
            for t in (quotient_in(node) or ([], []))[1]
            if not t.exact
            for f, _ in t.factors
            if f.value
        }
        if not inputs_of(together(spacers)).isdisjoint(
            inputs_of(together(p.level for p in placed))
            - inputs_of(together(p.area.node for p in placed))
        ):
            models = [replace(model, has_spacers=True) for model in models]
        plated = [model for model in models if model.is_plates]
        # A reading that knows less must earn its place by giving I.
        yield from (
            m
            for m in models
            if m in plated
            or not plated
            or INERTIA in Study(m, block, self.labels).look_at(self.graph).names
        )
        model = (plated or models)[0]
        yield from stacks.turned(model)
        if model.is_plates and model.loose:
            yield from _closed_up(model)
        # Half a hull is doubled at the end, and a thin wall's lengths are multiplied by t.
        for scale in self._multipliers(model, block):
            scaled = [
                Placed(Term(a.coefficient * scale.coefficient, a.factors + scale.factors), y)
                for a, y in placed
            ]
            for inertia in self._inertias_of(scaled, block, is_scaled=True):
                yield completed(scaled, origin, inertia)

    def _with_most_owns(self, placed: list[Placed], block: Block) -> Node | None:
        """An I whose arms are all wrong may still show the parts' shapes."""

        def count(node: Node) -> int:
            terms = [
                term for term in live(terms_of(node)) if max(term.powers.values(), default=0) > 2
            ]
            return sum(any(kind_by_own(term, part.area, 1) for term in terms) for part in placed)

        named = [node for cell, node in block.nodes.items() if self.labels(cell).suggests(INERTIA)]
        return (
            max(named[:_MOST_READERS], key=count, default=None)
            if len(placed) < _MOST_READERS
            else None
        )

    def _multipliers(self, model: Model, block: Block) -> list[Term]:
        found = {(): Term(2, ())}
        for term in (
            product(node) for cell, node in block.nodes.items() if self.labels(cell).suggests(AREA)
        ):
            others = tuple(f for f in term.factors if not ratio(f[0].prints, model.truth.area))
            if len(term.factors) == 2 and len(others) == 1 == others[0][1]:
                found[others] = term._replace(factors=others)  # type: ignore[index]
        return list(found.values())

    def _inertias_of(
        self, placed: list[Placed], block: Block, is_scaled: bool = False
    ) -> list[Node]:
        """Of cells with these parts' parallel-axis terms: the fullest, and one named I."""
        transfers = Transfers([p.area.exact for p in placed], [p.level.exact for p in placed])
        ranked = []
        for cell, node in block.nodes.items():
            if marks_of(node).isdisjoint(transfers.known):
                continue
            if len(terms := live(terms_of(node))) > 1 and (known := transfers.sort(terms)[1]):
                is_central = any(each.kind != "base" for each in known) or any(
                    t.exact < 0 for t in terms
                )
                count = sum(len(each.parts) for each in known)
                ranked += [
                    (is_central, count, len(terms), self.labels(cell).names(INERTIA), node)
                ] * (
                    (2 * count >= len(placed) or len(placed) < 6)
                    if not is_scaled
                    else is_central and count > max(1, len(placed) // 2)
                )
        most = max((each[:2] for each in ranked), default=None)
        best = [each for each in ranked if each[:2] == most]
        keys = (lambda r: (r[2], r[3])), (lambda r: (r[3], r[2] * (1 - 2 * r[3])))
        chosen = [max(best, key=key) for key in keys if best] + sorted(
            ranked, key=lambda r: r[1:3]
        )[-1:]
        return list({each[:3]: each[-1] for each in chosen}.values())

    def _polygon(self, cell: Address, node: Node) -> Iterator[Model]:
        terms = addends(node)
        if (
            cell not in self._edges
            and max(len(term.factors) for term in terms) == 2
            and len(self.graph.reads(cell)) in (2, 3, 4)
        ):
            before = [
                s.model
                for s in self.studies[-8:]
                if len(s.model.outline) == 1 and s.block.seed.sheet == cell.sheet
            ]
            for model in polygons_through(self.graph, cell):
                self._edges.update(model.read_from)
                yield from (model, *(hollowed(model, other) for other in before))

    def _starts_a_run(self, cell: Address) -> bool:
        """It may start after an odd cell."""
        pattern = self.graph.pattern
        return any(
            pattern(moved(cell, step, -1))
            != pattern(cell)
            in (pattern(moved(cell, step)), pattern(moved(cell, step, 2)))
            for step in (DOWN, ACROSS)
        )

    def _stands_alone(self, cell: Address) -> bool:
        """Whether its label is its own, and not that of a column of parts."""
        beside = (moved(cell, step, n) for step in (DOWN, ACROSS) for n in (-1, 1))
        return not any(
            self.graph.node(c) and self.labels(c).text == self.labels(cell).text for c in beside
        )

    def _is_geometry(self, node: Node) -> bool:
        """Whether one of its factors is halved or raised to a power, as a plate's height is."""
        readers = self.graph.readers
        cells = (
            factor.cell for term in addends(node)[:3] for factor, _ in term.factors if factor.cell
        )
        return any(
            _GEOMETRY.search(self.graph.pattern(r))
            for cell in cells
            for r in readers.get(cell, ())[:_MOST_READERS]
        )

    def _sum_of_plates(self, cell: Address, node: Node) -> Iterator[Model]:
        if len(terms_of(node)) < 2 or (
            is_added_to(self.graph, cell) and not self.labels(cell).claims
        ):
            return
        beside = (moved(cell, step, n) for step in (DOWN, ACROSS) for n in (-1, 1))
        alike = filter(
            None,
            (
                self.graph.node(c)
                for c in beside
                if self.graph.pattern(c) == self.graph.pattern(cell)
            ),
        )
        if any(
            inputs_of(other) < inputs_of(node) or inputs_of(other) > inputs_of(node)
            for other in alike
        ):
            return  # a running total
        whole, label = product(node).factors, self.labels(cell)
        if len(whole) == 1 and whole[0][0].cell and whole[0][0] is not node:
            return  # a multiple of the sum
        if stacks.are_plates(terms := addends(node)) and self._is_geometry(node):
            yield from stacks.stacks_of_areas(terms, self.block(cell).shown)
        elif (
            len(whole) == 1
            or (
                label.claims == {INERTIA}
                and label.power != 3
                and not any(is_sum(f) and p < 0 for f, p in whole)
            )
        ) and len(plates := stacks.own_plates(terms_of(node))) > 1:
            yield from stacks.stacks_of_owns(plates, self.block(cell).shown)

    def _table(self, cell: Address, node: Node) -> Iterator[Model]:
        term = product(node)
        if (
            stacks.are_plates([term, term])
            and self._starts_a_run(cell)
            and not self.graph.pattern(moved(cell, DOWN, _MOST_PLATES))  # a schedule, not a stack
            and any(
                self._is_geometry(each)
                for step in (DOWN, ACROSS)
                for n in (0, 1)
                if (each := self.graph.node(moved(cell, step, n)))
            )
        ):
            block = self.block(cell)
            yield from stacks.tables_of_plates(self.graph, cell, sorted(block.cells), block.shown)

    def _inertia(self, cell: Address, node: Node) -> Iterator[Model]:
        label = self.labels(cell)
        if cell in self._explained or label.is_foreign or is_added_to(self.graph, cell):
            return
        factors = product(node).factors
        own = {each for each in node.walk(lambda n: n.cell) if each.cell in (None, cell)}
        is_derived = len(factors) < 4 and any(
            is_sum(f)
            and f not in own
            and p == 1
            and any(ratio(f.prints, each) for each in self._inertias.get(signature(f), ()))
            for f, p in factors
        )
        is_plain = all(power > 0 for _, power in factors) and (
            len(factors) == 1
            or not any(is_sum(f) and p == 1 and len(addends(f)[0].factors) > 1 for f, p in factors)
        )
        is_unnamed = (
            not label.claims
            and not label.power
            and is_plain
            and any(p > 2 for t in terms_of(node) for p in t.powers.values())
        )
        is_any_product = label.objects and all(p < 0 if is_sum(f) else p < 3 for f, p in factors)
        if (label.suggests(INERTIA) or is_unnamed) and not is_derived and not is_any_product:
            yield from (
                model
                for model in models_of_inertia(node)
                if not self._has_a_centroid(model) and not self._squares_a_count(model)
            )

    def _by_arms(self, cell: Address, node: Node) -> Iterator[Model]:
        """Where I and its centroid disagree on the parts, I may be the one that is right."""
        if (
            cell in self._explained
            or not self.labels(cell).suggests(INERTIA)
            or is_added_to(self.graph, cell)
        ):
            return
        means = (
            each for each in node.walk() if each.cell and each is not node and quotient_in(each)
        )
        for mean in islice(means, _MOST_MEANS):
            placed = parts_by_arms(node, mean)
            if len(placed) > 1 and sum(part.area.exact for part in placed) > 0:
                model = completed(placed, ARMS, node)
                yield from [model] * (not ratio(model.truth.centroid, mean.prints))

    def _squares_a_count(self, model: Model) -> bool:
        """A count that is in a term twice is no lever arm."""
        arms = (inputs_of(part.level) for part in model.parts)
        labels = (self.labels(n.cell) for arm in arms if len(arm) == 1 for n in arm if n.cell)
        return any(
            not label.unit and pattern("a_count").match(fold(label.text)) for label in labels
        )

    def _has_a_centroid(self, model: Model) -> bool:
        """A centroid cell that the arms are measured from lists the parts, and I must follow."""
        terms = [term.prints for part in model.parts for term in live(addends(part.level))]
        others = (
            s.model
            for s in self.studies
            if s.model.origin == CENTROIDS and s.block.seed in model.cells
        )
        return any(
            ratio(term, other.truth.centroid)
            for other in others
            if len(other.parts) > 1
            for term in terms
        )

    def _closed_form(self, *wanted: str) -> _Reader:
        def read(cell: Address, node: Node) -> Iterator[Model]:
            label = self.labels(cell)
            is_unnamed = (
                not label.claims and INERTIA in wanted and OWN.search(self.graph.pattern(cell))
            )
            if (
                cell in self._explained
                or label.is_foreign
                or node.value < 0
                or not (is_unnamed or any(map(label.suggests, wanted)))
            ):
                return
            is_a_share = is_unnamed or (
                len(addends(node)) == 1 and not (label.names(INERTIA) and self._stands_alone(cell))
            )
            if is_a_share and is_added_to(self.graph, cell):
                return
            for sizes in sets_of_sizes(node):
                if models := shapes_giving(node, sizes, set(wanted), _MOST_SHAPES):
                    yield from models
                    yield from turned(models[0]) if wanted != (AREA,) else ()
                    if wanted != (AREA,):
                        return

        return read


def is_added_to(graph: Graph, cell: Address) -> bool:
    """Whether the cell is a term of a larger sum."""
    cells = graph.readers.get(cell, ())[:_MOST_READERS]
    if any("SUM(" in graph.pattern(c) and isinstance(graph.value(c), ErrorValue) for c in cells):
        return True
    readers = filter(None, map(graph.node, cells))
    sums = (
        each for reader in readers for each in reader.walk(lambda n: n.cell) if each.kind == "sum"
    )
    return any(operand.cell == cell for each in sums for operand in each.operands)


def _closed_up(model: Model) -> Iterator[Model]:
    """The same plates with no gap: stacked, or with a loose one between the edges that it spans."""
    parts = tuple(sorted(model.parts, key=lambda part: part.level.value))
    for order in dict.fromkeys((model.parts, parts)):
        joints = [
            (a.height.value + b.height.value) / 2 - abs(a.level.value - b.level.value)
            for a, b in pairwise(order)
            if a.height and b.height
        ]
        if sum(abs(joint) > 1e-6 * abs(parts[-1].level.value) for joint in joints) > _BROKEN_JOINTS:
            continue
        whole = stacked(stacks.STACKS, [(part.area, part.height) for part in order if part.height])
        yield replace(whole, weights=model.weights)
    for n in model.loose[:_BROKEN_JOINTS]:
        loose, others = model.parts[n], model.parts[:n] + model.parts[n + 1 :]
        edges = [edge for part in others[:_MOST_READERS] for edge in part.edges]
        height = loose.height or constant(0)
        for low in (
            e for e in edges if any(is_close(e.exact + height.exact, high.exact) for high in edges)
        ):
            parts = (*others[:n], loose._replace(level=low + height / 2), *others[n:])
            if not (closed := replace(model, origin=stacks.STACKS, parts=parts)).loose:
                yield closed
                return
