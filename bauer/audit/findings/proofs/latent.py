"""Plastic results that are exact today, and wrong once other sizes move the plastic axis."""

from collections.abc import Iterator

from bauer.audit.fills import DOWN, is_like_a_neighbour
from bauer.audit.findings.fault import Fault
from bauer.audit.findings.probes import Probes, Scene
from bauer.audit.findings.repairs.search import Search, Tier
from bauer.audit.sections.model import INERTIAS
from bauer.audit.sections.study import Study
from bauer.audit.sections.terms import is_close
from bauer.audit.wording import AREA, AXIS, CENTROID, PLASTIC, amount, name_of
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.graph import Graph
from bauer.spreadsheet.nodes import Node

_EFFORT = 100_000
_WAYS = ("neighbours", "sign", "range")


def latent_faults(graph: Graph, study: Study) -> Iterator[Fault]:
    if not _has_a_moving_axis(graph, study):
        return
    probes = Probes(study)
    joints = probes.on_joints()
    for kind, scenes in (("axis-assumed", probes.in_each_plate()), ("axis-on-joint", joints)):
        for scene in scenes:
            if not (cell := _first_failure(graph, study, scene)):
                continue
            fault = _cause(graph, study, scene, cell, kind)
            yield fault
            if not fault.repairs:
                return
            graph = graph.changed(fault.repairs)
    for scene in probes.near_joints(joints):
        if cell := _first_failure(graph, study, scene):
            proof = "Programs round differently, and this is what bauer's recalculation gives."
            yield _note(study, scene, cell, proof, "rounding-on-joint")
            return


def _has_a_moving_axis(graph: Graph, study: Study) -> bool:
    """Whether the sheet works out a plastic result, which other sizes would change."""
    model = study.model

    def is_plastic(cell: Address) -> bool:
        name, claims = study.results[cell].name, study.labels(cell).claims
        is_said = claims == {AXIS} or (not claims and PLASTIC in study.names)
        return name == PLASTIC or (name == AXIS and is_said)

    behind = graph.upstream(filter(is_plastic, study.results))
    if any(isinstance(graph.changes.get(c), Node) or c in graph.base.obstacles for c in behind):
        return False  # a value stands in for a formula, and would not follow the sizes
    if not behind or len(model.parts) < 2:
        return False
    stays_central = study.is_symmetrical and (
        model.shape or model.origin == INERTIAS or PLASTIC not in study.names
    )
    return not stays_central


def _first_failure(graph: Graph, study: Study, scene: Scene) -> Address | None:
    """The earliest plastic result that is wrong in a scene."""
    trial = graph.changed(scene.sizes)

    def results(*names: str) -> list[Address]:
        return [cell for cell in scene.rights if study.results[cell].name in names]

    def is_wrong(cell: Address) -> bool:
        if node := trial.node(cell):
            return not is_close(node.exact, scene.rights[cell], 1e-7)
        return type(trial.value(cell)) is not str

    plastic = results(AXIS, PLASTIC)
    wrong = set(filter(is_wrong, plastic))
    if not wrong or any(map(is_wrong, results(AREA, CENTROID))):
        return None  # in the latter case, the sheet has another section than the scene
    if any(type(trial.value(cell)) is str for cell in plastic):
        return None  # text in place of a result is a warning
    return next(cell for cell in trial.upstream(sorted(wrong)) if cell in wrong)


def _note(study: Study, scene: Scene, cell: Address, proof: str, kind: str) -> Fault:
    return Fault(
        study, {}, proof, kind, at=(cell,), rights=scene.rights, is_meant=True, sizes=scene.sizes
    )


def _warning(graph: Graph, trial: Graph, study: Study) -> Address | None:
    """A cell whose words change with the sizes, which may be the sheet's own check."""
    for other in sorted(study.block.cells):
        said, usual = trial.value(other), graph.value(other)
        if (
            type(said) is str
            and type(usual) is str
            and said != usual
            and not graph.readers.get(other)
            and set(graph.reads(other)) & {*study.model.cells, *study.results}
            and not is_like_a_neighbour(graph, other, DOWN)
        ):
            return other
    return None


def _cause(graph: Graph, study: Study, scene: Scene, cell: Address, kind: str) -> Fault:
    """With a repair, if one edit serves both for the scene and for today's sizes."""
    trial = graph.changed(scene.sizes)
    if check := _warning(graph, trial, study):
        proof = f'{name_of(check, cell.sheet)} then says "{amount(trial.value(check))}".'
        return _note(study, scene, cell, proof, "outside-scope")
    proof = "Type in these sizes, and work the result out by hand."

    def is_right(node: Node) -> bool:
        return is_close(node.exact, scene.rights[cell], 1e-9)

    search = Search(trial, cell, set(), [study], _EFFORT)
    for tier in (Tier.COPIED, Tier.EDITED):
        for edit, way in search.repairs(tier, is_right, _WAYS):
            mended = graph.changed(edit)
            is_as_today = all(
                (node := mended.node(c)) and is_close(node.exact, old.exact)
                for c in study.results
                if (old := graph.node(c))
            )
            if is_as_today and not _first_failure(mended, study, scene):
                named = kind if way == "sign" and kind == "axis-on-joint" else ""
                return Fault(study, edit, proof, named, rights=scene.rights, sizes=scene.sizes)
    return Fault(study, {}, proof, kind, at=(cell,), rights=scene.rights, sizes=scene.sizes)
