"""Whether a cell that is exact by one reading of its section should be held against another.

A slip often leaves the exact result of a section that nobody meant.
"""

from collections.abc import Mapping

from bauer.audit.findings.intent import is_mislabelled, is_unplaced_sum, speaks_of_a_part
from bauer.audit.findings.right_values import right_value
from bauer.audit.sections.by_labels import LABELS
from bauer.audit.sections.centroids import ARMS, CENTROIDS, PAIRED_BY_PLACE
from bauer.audit.sections.model import FACE, INERTIAS, PLATE, TRIANGLE, Key, Part
from bauer.audit.sections.study import Study
from bauer.audit.sections.terms import has_digits, is_close, is_unit, product, ratio
from bauer.audit.wording import AREA, CENTROID, ELASTIC, INERTIA
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.graph import Graph

_FROM_A_CENTROID = (CENTROIDS, PAIRED_BY_PLACE)


def is_open_to(graph: Graph, owners: Mapping[Address, Study], cell: Address, study: Study) -> bool:
    """Whether `study` may judge a cell that has an owner."""
    owner = owners[cell]
    owned, rival = owner.model, study.model
    if study is owner:
        return is_mislabelled(graph, study, cell) or _is_short_of_the_fibre(graph, owners, cell)
    if rival.origin == ARMS:
        return cell not in study.results and _is_outvoted(graph, owner, study)
    if cell in study.results or rival.is_adrift or not rival.is_plates:
        return False
    if owned.origin in _FROM_A_CENTROID:
        return (
            owner.results[cell].name in (CENTROID, INERTIA)
            and len(rival.parts) > 1
            and abs(len(owned.parts) - len(rival.parts)) <= 1
            and rival.origin not in _FROM_A_CENTROID
            and _is_doubtful(owner)
        )
    is_same_area = is_unit(ratio(owned.truth.area, rival.truth.area), 2) and not owned.is_plates
    if is_unplaced_sum(graph, study, cell) or (
        owned.origin == INERTIAS and rival.parts and is_same_area and study.is_confirmed
    ):
        return True
    if owned.shape and rival.shape and is_close(owned.truth.area[0], rival.truth.area[0]):
        return False  # the other axis
    return (
        owner.strength < 2
        and (study.strength >= 1 or rival.origin == LABELS)
        and (study.is_confirmed or owned.shape is None or len(rival.inputs) >= len(owned.inputs))
    )


def _is_doubtful(study: Study) -> bool:
    return (
        bool(study.model.loose)
        or any(part.own or not _is_plain(part) for part in study.model.parts)
        or (INERTIA in study.names and not study.has_every_fibre)
    )


def _is_plain(part: Part) -> bool:
    """A plate, or a triangle whose area was halved. Any other may be a plate with a slip."""
    is_halved = not has_digits(product(part.area).coefficient, 1)
    return part.kind == PLATE or (part.kind == TRIANGLE and is_halved)


def _is_outvoted(graph: Graph, by_centroid: Study, by_arms: Study) -> bool:
    """Whether the parts as I places them explain more than they do as the centroid does."""
    if by_centroid.model.origin not in _FROM_A_CENTROID or INERTIA in by_centroid.names:
        return False

    def merit(study: Study, cell: Address, name: str) -> tuple[bool, int]:
        """With the cell put right by this reading."""
        trial = graph.changed({cell: right_value(study, Key(name), graph.node(cell))})
        results = Study(study.model, study.block, study.labels).look_at(trial).results
        study.block.look_at(graph)
        is_tight = study.model.is_plates and not study.model.loose
        return is_tight, sum(match.name != AREA for match in results.values())

    centroid, inertia = by_centroid.block.seed, by_arms.block.seed
    return merit(by_arms, centroid, CENTROID) > merit(by_centroid, inertia, INERTIA)


def _is_short_of_the_fibre(graph: Graph, owners: Mapping[Address, Study], cell: Address) -> bool:
    """A modulus at an inner edge, under a label that speaks of the whole section's."""
    study, node = owners[cell], graph.node(cell)
    match, label = study.results[cell], study.labels(cell)
    is_inner = match.name == ELASTIC and match.side == FACE
    if not is_inner or not label.names(ELASTIC) or speaks_of_a_part(label.text):
        return False
    distance = node and study.divisor_of_inertia(node)
    fibre = distance and study.fibre(distance)
    if not fibre or not fibre.is_on_a_part or fibre.level is None or study.model.weights:
        return False
    # The edge may be the extreme fibre of a section within this one.
    within = (other for other in set(owners.values()) if other.model.inputs < study.model.inputs)
    levels = (level for other in within for level in other.model.truth.fibres.values())
    is_theirs = any(is_close(level[0], fibre.level[0]) for level in levels)
    return not is_theirs and fibre.side in study.model.truth.fibres
