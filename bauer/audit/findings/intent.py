"""Signs of what the author meant a cell to be, in its label, its terms and its readers."""

from bauer.audit.claims import Label, fold
from bauer.audit.sections.model import Key
from bauer.audit.sections.parallel_axis import Transfers
from bauer.audit.sections.stacks import own_plates
from bauer.audit.sections.study import Study
from bauer.audit.sections.terms import live, product, ratio, remembered, terms_of
from bauer.audit.wording import AXIS, CENTROID, ELASTIC, INERTIA, PLASTIC
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.graph import Graph
from bauer.vocabulary import says

MISTAKEN_FOR = {ELASTIC: PLASTIC, PLASTIC: ELASTIC, CENTROID: AXIS}


def speaks_of_a_part(text: str) -> bool:
    return says("a_part", fold(text))


def says_total_inertia(label: Label) -> bool:
    """As "Total I of the flanges and web" does, though it names parts."""
    return label.claims == {INERTIA} and "total" in fold(label.text)


def is_mislabelled(graph: Graph, study: Study, cell: Address) -> bool:
    """Whether an elastic result is plainly labelled as plastic, or the other way round."""
    wanted, label = MISTAKEN_FOR.get(study.results[cell].name), study.labels(cell)
    pattern = graph.pattern(cell).upper()
    is_a_choice = "IF(" in pattern or "MIN(" in pattern  # as by the section's class
    return (
        label.claims == {wanted}
        and label.plainly == (ELASTIC if wanted == ELASTIC else PLASTIC)
        and not label.objects
        and not is_a_choice
    )


@remembered
def transfers_of(study: Study) -> Transfers:
    truth = study.model.truth
    return Transfers(truth.areas[:, 0].tolist(), truth.levels[:, 0].tolist())


def is_sum_of_parts(graph: Graph, study: Study, cell: Address) -> bool:
    """Whether the cell is the fullest sum that has the parallel-axis terms of most parts."""

    def count(cell: Address) -> tuple[int, int]:
        """Its parallel-axis terms, and all its terms."""
        node = graph.node(cell)
        terms = live(terms_of(node)) if node else []
        if len(terms) < 2:
            return 0, len(terms)
        _, known, _ = transfers_of(study).sort(terms)
        return len(known), len(terms)

    node, parts = graph.node(cell), len(study.model.parts)
    if parts < 2 or not node or len(terms_of(node)) < parts:
        return False
    known, terms = count(cell)
    return 2 * known >= parts and not any(
        its_terms > terms and its_known >= known
        for its_known, its_terms in map(count, graph.readers.get(cell, ()))
    )


def is_unplaced_sum(graph: Graph, study: Study, cell: Address) -> bool:
    """Whether an I only adds up the own I of plates that the sheet places one on another."""
    node = graph.node(cell)
    terms = live(terms_of(node)) if node else []
    return (
        len(own_plates(terms)) == len(terms) == len(study.model.parts) > 1
        and study.labels(cell).names(INERTIA)
        and study.are_levels_shown
        and bool(study.model.truth.owns.all())
    )


def serves_as_inertia(graph: Graph, study: Study, cell: Address) -> bool:
    """Whether the cell or a copy is labelled as I, or is set against the distance to a fibre."""
    label, node, truth = study.labels(cell), graph.node(cell), study.model.truth
    if label.names(INERTIA) or says_total_inertia(label):
        return True
    if not node:
        return False
    distances = [truth.results[Key(CENTROID, side)] for side in truth.fibres]
    for reader in graph.readers.get(cell, ()):
        if not (later := graph.node(reader)):
            continue
        is_a_copy = any(ratio(later.prints, node.prints * s.prints) for s in study.scales(INERTIA))
        if is_a_copy and study.labels(reader).names(INERTIA):
            return True
        factors = [factor.prints for factor, _ in product(later).factors]
        has_the_cell = any(ratio(factor, node.prints) for factor in factors)
        if has_the_cell and any(ratio(factor, d) for factor in factors for d in distances):
            return True
    return False
