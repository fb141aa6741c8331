"""Whether a reading is really a section. A sum of products, or a weighted mean, may be anything."""

from typing import TYPE_CHECKING

from bauer.audit.sections.centroids import ARMS, CENTROIDS, PAIRED_BY_PLACE
from bauer.audit.sections.model import INERTIAS, LUMPED, NAMED, Model
from bauer.audit.sections.stacks import TURNED
from bauer.audit.wording import AREA, AXIS, CENTROID, ELASTIC, INERTIA, PLASTIC, RADIUS

if TYPE_CHECKING:
    from bauer.audit.sections.study import Study

_LONGEST_SYMBOL = 8  # characters: a longer label spells out what it means


def is_confirmed(study: "Study") -> bool:
    model, names = study.model, study.names
    said = {m.name for c, m in study.results.items() if study.labels(c).suggests(m.name)}
    if model.origin == NAMED:
        return True
    if _is_ruled_out(study):
        return False
    if _has_few_sizes(model) and model.parts and INERTIA not in names:
        return _is_plainly_labelled(study, said)  # b·h²/6 may be a moment, and S or W a load
    if (
        said - {AREA, CENTROID, AXIS}
        or (said >= {AREA, CENTROID} and len(model.parts) > 1)
        or said >= {AREA, AXIS}
        or (names >= {AREA, AXIS} and not model.shape and not study.is_symmetrical)
    ):
        return True
    # The labels say too little, so the arithmetic must.
    has_shapes = any(part.kind != LUMPED for part in model.parts) or not model.parts
    has_bare_inertia = any(
        m.name == INERTIA and not study.labels(c).text for c, m in study.results.items()
    )
    is_telling = study.strength > 1 or ELASTIC in names or (has_bare_inertia and model.shape)
    if has_shapes and names & {INERTIA, PLASTIC} and is_telling:
        return True
    return model.is_plates and not model.loose and len(model.parts) > 1 and CENTROID in said


def may_be_a_section(study: "Study") -> bool:
    """Whether the reading is confirmed, or one repair could confirm it."""
    model, labels = study.model, [study.labels(cell) for cell in study.results]
    if is_confirmed(study):
        return True
    if (model.truth.area[0] <= 0 and study.results) or _has_negative_height(model):
        return False
    if model.origin == CENTROIDS:
        has_shapes = any(part.kind != LUMPED for part in model.parts)
        is_hinted = has_shapes or any(label.claims for label in labels)
        return is_hinted and len(model.parts) > 1 and not any(label.is_foreign for label in labels)
    if model.origin in (PAIRED_BY_PLACE, INERTIAS):
        return False
    is_any_product = _has_few_sizes(model) and study.names == {AREA}
    return not is_any_product or any(label.names(AREA) for label in labels)


def _is_ruled_out(study: "Study") -> bool:
    model, names = study.model, study.names
    if _has_negative_height(model) or (model.truth.inertia[0] <= 0 and len(model.parts) > 1):
        return True
    if sum(part.kind == LUMPED and part.area.value < 0 for part in model.parts) > 2:
        return True  # the cross products of a polygon
    is_single = len(model.parts) == 1
    may_be_a_copy = is_single and model.lacks_an_area and RADIUS not in names
    are_inertias = (n.cell and study.labels(n.cell).suggests(INERTIA) for n in model.inputs)
    if may_be_a_copy and not all(are_inertias):
        return True
    if model.is_odd and study.strength < 2:
        return True
    if model.origin in (ARMS, PAIRED_BY_PLACE, TURNED) and INERTIA not in names:
        return True
    labels = (study.labels(node.cell) for node in model.inputs if node.cell)
    return is_single and not model.outline and any(label.is_foreign for label in labels)


def _is_plainly_labelled(study: "Study", said: set[str]) -> bool:
    """By a unit, by words, by an area beside it, or by one name on several cells."""
    labels = [study.labels(c) for c, m in study.results.items() if m.name in said - {AREA}]
    if any(label.power or len(label.text) > _LONGEST_SYMBOL for label in labels):
        return True
    return bool(labels) and (AREA in said or (len(labels) > 1 and len(said) == 1))


def _has_few_sizes(model: Model) -> bool:
    return model.shape is not None and len(model.shape.sizes) < 3


def _has_negative_height(model: Model) -> bool:
    return any(part.height and part.height.value < 0 for part in model.parts)
