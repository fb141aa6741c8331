"""What must hold of any section, and so proves a cell wrong without a repair being guessed."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bauer.audit.findings.fault import Fault
from bauer.audit.sections.centroids import Transfers, is_made_of
from bauer.audit.sections.model import HIGH, LOW, OWN_SHARE, THIN, Key
from bauer.audit.sections.study import Study
from bauer.audit.sections.terms import (
    EXACT,
    Term,
    digits,
    has_digits,
    is_close,
    is_unit,
    live,
    nearest_unit,
    product,
    ratio,
    remembered,
    signature,
    terms_of,
)
from bauer.audit.wording import AREA, AXIS, ELASTIC, INERTIA, PLASTIC, POWERS, amount, name_of
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.graph import Graph
from bauer.spreadsheet.nodes import Node, Prints

_MOST_ADDED = 4
_PROOFS = {
    "wrong-power": (
        "The terms of the sum differ in dimension: {0} has other powers of a part's sizes than "
        "its own I, b·h³/12."
    ),
    "own": (
        "A part's own I is its area times h²/12, or h²/18 for a triangle, or d²/16 for a circle. "
        "{0} is {1} times that."
    ),
    "arm": (
        "By the parallel-axis theorem each part adds A·d², with d from its centre to the "
        "centroid. The term in {0} has another d."
    ),
    "transfer": (
        "By the parallel-axis theorem each part adds A·d², and {1} of them has none in {0}."
    ),
    "wrong-axis": "{0} adds A·y² about the datum for each part, and A·ȳ² is never taken off.",
    "thin-flanges": "{0} is exactly I, but for the own I of its thin parts.",
    "no own": "Each part adds its own I, and {0} has none for a part {1} deep.",
}


def as_node(prints: Prints) -> Node:
    return Node("input", prints.item(0), prints=prints)


@remembered
def transfers_of(study: Study) -> Transfers:
    truth = study.model.truth
    return Transfers(truth.areas[:, 0].tolist(), truth.levels[:, 0].tolist())


class _Defect(NamedTuple):
    kind: str
    home: Address
    error: Prints  # what must be added to the sum
    detail: str = ""
    term: Term | None = None


def _defects(study: Study, cell: Address, node: Node) -> list[_Defect] | None:
    """What keeps the terms of a sum from being I. None if some term cannot be accounted for."""
    model, truth = study.model, study.model.truth
    terms = live(terms_of(node))
    factor, known, rest = transfers_of(study).sort(terms)
    if not factor:
        owns = (t.exact / own for t in terms for own in truth.owns[:, 0] if own)
        factor = next((each for each in owns if is_unit(each, 4)), 0)
    if not is_unit(factor, 4, 1e-5):
        return None
    factor, count = nearest_unit(factor, 4), len(model.parts)
    areas = [product(part.area) for part in model.parts]

    def is_one_size(term: Term, n: int) -> bool:
        """Beside the part's area, it has powers of one size, and at most lacks a modulus."""
        left, weights = term.over(areas[n]), set(map(signature, model.weights))
        return sum(p > 0 for p in left.values()) == 1 and all(
            p > 0
            or (
                key in weights
                and has_digits(term.coefficient * 12, round(digits(term.coefficient * 12)))
            )
            for key, p in left.items()
        )

    def take(values: Prints, wanting: set[int]) -> None:
        """Cross off each term that is one of these values, or the sum of several alike."""
        for term in list(rest):
            for n in sorted(wanting):
                alike = [m for m in wanting if is_close(values[m], values[n])]
                share = term.exact / factor / values[n]
                if is_close(share, 1, 1e-7) or is_close(share, len(alike), 1e-7):
                    wanting -= {n} if share < 1.5 else set(alike)
                    rest.remove(term)
                    break

    by_base = {n for each in known if each.kind == "base" for n in each.parts}
    slight = 1e-12 * truth.inertia[0]
    no_arm = {n for n in range(count) if abs(truth.transfers[n, 0]) > slight}
    no_arm -= {n for each in known if each.kind == "arm" for n in each.parts}
    no_own = {n for n in range(count) if truth.owns[n, 0] and not model.parts[n].own}
    given = [term for part in model.parts if part.own for term in live(terms_of(part.own))]
    rest[:] = [t for t in rest if not any(ratio(t.prints, each.prints) for each in given)]
    take(truth.owns[:, 0], no_own)
    take(truth.owns[:, 0] + truth.areas[:, 0] * truth.levels[:, 0] ** 2, merged := no_own - by_base)
    at_base = (no_own - by_base) - merged
    no_own, by_base = no_own - at_base, by_base | at_base
    defects = []
    off_datum = {n for n in range(count) if truth.levels[n, 0] and truth.areas[n, 0]}
    if by_base and by_base >= off_datum:
        shifts = [
            t
            for t in rest
            if t.exact < 0
            and any(
                is_close(-t.exact / factor, each * truth.centroid[0] ** 2, 1e-7)
                for each in truth.areas[:, 0]
            )
        ]
        if not shifts and not any(each.kind == "shift" for each in known):
            defects.append(_Defect("wrong-axis", cell, -factor * truth.area * truth.centroid**2))
        rest[:], no_arm = [term for term in rest if term not in shifts], set()
    else:
        rest += [term for each, term in known.items() if each.kind != "arm"]
    for term in rest:
        home = term.home or cell
        if term.exact < 0 < min(truth.areas[:, 0]):
            return None  # a sign, which an edit will find
        own = next(
            (
                n
                for n in sorted(no_own)
                if is_made_of(term, areas[n])
                and is_one_size(term, n)
                and not _is_a_transfer(term, areas[n], n in no_arm)
            ),
            None,
        )
        arm = next((n for n in sorted(no_arm) if list(term.over(areas[n]).values()) == [2]), None)
        if own is not None:
            right = factor * truth.owns[own]
            is_power = max(term.powers.values()) != max(areas[own].powers.values()) + 2
            detail = amount(term.exact / right[0])
            defects.append(
                _Defect(
                    "wrong-power" if is_power else "own", home, right - term.prints, detail, term
                )
            )
            no_own.remove(own)
        elif arm is not None:
            defects.append(
                _Defect("arm", home, factor * truth.transfers[arm] - term.prints, "", term)
            )
            no_arm.remove(arm)
        else:
            return None
    if no_arm and len(no_own) > 1:
        return None  # the I of some of the parts
    if no_arm:
        error = factor * truth.transfers[sorted(no_arm)].sum(0)
        defects.append(_Defect("transfer", cell, error, str(len(no_arm))))
    if no_own:
        reach = [*truth.lows[:, 0], *truth.highs[:, 0]]
        deepest = truth.heights[sorted(no_own), 0].max()
        kind = "thin-flanges" if deepest < THIN * (max(reach) - min(reach)) else "no own"
        defects.append(
            _Defect(kind, cell, factor * truth.owns[sorted(no_own)].sum(0), amount(float(deepest)))
        )
    mended = node.prints + sum(defect.error for defect in defects)
    return defects if is_close(mended[0], factor * truth.inertia[0], 1e-7) else None


def _is_a_transfer(term: Term, area: Term, is_wanting: bool) -> bool:
    """A·(h/2)² is made of the part's own sizes too."""
    shares = (
        is_unit(term.coefficient / area.coefficient / share, 1) for share in OWN_SHARE.values()
    )
    return (
        is_wanting
        and list(term.over(area).values()) == [2]
        and not any(shares)
        and is_unit(term.coefficient / area.coefficient, 1)
    )


def faults_of_inertia(graph: Graph, study: Study, cell: Address, is_final: bool) -> list[Fault]:
    """Term by term. A sum that lacks terms is only wrong where it `is_final`."""
    node = graph.node(cell)
    defects = (node and study.model.parts and _defects(study, cell, node)) or []
    if not is_final and any(not defect.term for defect in defects if defect.kind != "thin-flanges"):
        return []
    kinds = defaultdict(list)
    for defect in defects:
        kinds[defect.kind].append(defect)
    faults = []
    errors: dict[Address, Prints] = defaultdict(lambda: np.zeros(3))
    for kind, its in kinds.items():
        for defect in its:
            errors[defect.home] = errors[defect.home] + defect.error / _weight(graph, defect)
        homes = sorted({defect.home for defect in its})
        nodes = ((home, graph.node(home)) for home in homes)
        whole = sum(defect.error for defect in defects)  # a right value hides the repairs behind it
        repairs = {
            h: as_node(n.prints + (whole if h == cell else errors[h])) for h, n in nodes if n
        }
        proof = _PROOFS[kind].format(name_of(its[0].home, homes[0].sheet), its[0].detail)
        named = kind if "-" in kind else "wrong-formula"
        faults.append(Fault(study, dict(repairs), proof, named, is_meant=kind == "thin-flanges"))
    return faults


def _weight(graph: Graph, defect: _Defect) -> Prints | float:
    """By how much the cell that forms a term is multiplied on its way into the sum."""
    home = graph.node(defect.home)
    if not (home and defect.term):
        return 1
    term = defect.term
    theirs = [
        (len(rest), t)
        for t in terms_of(home)
        if min((rest := term.over(t)).values(), default=0) >= -1 and len(rest) <= 2
    ]
    # Two terms may have the same factors, and only another number in front.
    found = min(
        theirs,
        key=lambda each: (each[0], not is_close(abs(each[1].prints[0]), abs(term.prints[0]))),
        default=None,
    )
    return term.prints / found[1].prints if found else 1


def right_value(study: Study, key: Key, found: Node | None, factor: float | None = None) -> Node:
    """The true result, in the unit that is nearest to what the cell holds."""
    truth = study.model.truth.results[key]
    if not found or not found.exact:
        return as_node(truth * (factor or 1))
    used = {signature(match.scale) for match in study.results.values()}
    factors = (f for term in terms_of(found) for f, _ in term.factors if f.value)
    used |= {signature(f**p) for f in factors for p in (1, -1)}
    options = [
        truth * scale.prints
        for scale in study.scales(key.name)
        if scale.kind == "constant" or signature(scale) in used
    ]
    options = [
        o * (factor or nearest_unit(abs(found.exact / o[0]), POWERS[key.name], metric=True))
        for o in options
    ]
    return as_node(min(options, key=lambda o: abs(math.log(abs(found.exact / o[0])))))


def with_its_web(study: Study, key: Key, node: Node) -> Node | None:
    """The whole A or Z of a symmetrical I-section, if the node is exactly its flanges' share."""
    parts = study.model.parts
    if key.name not in (AREA, PLASTIC) or len(parts) != 3 or not study.is_symmetrical:
        return None
    web, whole = sorted(parts, key=lambda part: part.level.value)[1], study.model.truth.results[key]
    if not web.height:
        return None
    share = web.area.prints * (web.height.prints / 4 if key.name == PLASTIC else 1)
    factor = ratio(node.prints, whole - share)
    return as_node(whole * factor) if factor and is_unit(factor, POWERS[key.name]) else None


def _groups(count: int) -> Iterator[slice]:
    """The parts that may be a section within the whole, as a girder under its slab is."""
    for others in range(1, min(_MOST_ADDED, count - 2) + 1):
        yield from (slice(others, None), slice(count - others))


def known_slips(study: Study, node: Node, name: str) -> Iterator[tuple[str, str, Prints]]:
    """The kind, the proof and the right value, if the cell is exactly a well-known wrong answer."""
    truth, parts = study.model.truth, study.model.parts
    for level in truth.fibres.values() if name == INERTIA else ():
        if (
            is_unit(
                factor := ratio(
                    node.prints, truth.inertia + truth.area * (level - truth.centroid) ** 2
                ),
                4,
            )
            and factor
        ):
            yield (
                "wrong-axis",
                "It is exactly I + A·c², which is the second moment about an edge.",
                factor * truth.inertia,
            )
    for group in _groups(len(parts)) if name == INERTIA else ():
        area = truth.areas[group].sum(0)
        arm = (truth.areas[group] * truth.levels[group]).sum(0) / area - truth.centroid
        if (
            (factor := ratio(node.prints, truth.inertia - area * arm**2))
            and is_unit(factor, 4)
            and abs(area[0]) * arm[0] ** 2 > EXACT * truth.inertia[0]
        ):
            proof = (
                f"It is exactly I less A·d² for the area of {amount(float(area[0]))}, which is "
                "not moved from its own centroid to that of the whole."
            )
            yield "wrong-formula", proof, factor * truth.inertia
    is_hollow = (
        study.model.shape
        and study.is_symmetrical
        and len(study.model.shape.sizes) > 1 + len(parts[:1])
    )
    for share in (
        (2 / 3, 3 * math.pi / 16)
        if name == ELASTIC and is_hollow and truth.axis is not None
        else ()
    ):
        if is_unit(factor := ratio(node.prints, share * truth.results[Key(PLASTIC)]), 3) and factor:
            proof = (
                "It is exactly the solid's modulus less the hollow's. Only second moments may "
                "be taken from one another."
            )
            yield "wrong-formula", proof, factor * truth.results[Key(ELASTIC, LOW)]
    if truth.axis is None or not parts:
        return
    if name == PLASTIC:
        low, high = truth.lows - truth.centroid, truth.highs - truth.centroid
        widths = truth.areas / np.where(truth.heights, truth.heights, 1)
        cut = (widths * (high * abs(high) - low * abs(low)) / 2).sum(0)
        for wrong in (cut, (truth.areas * abs(truth.levels - truth.centroid)).sum(0)):
            if (
                is_unit(factor := ratio(node.prints, wrong), 3)
                and factor
                and ratio(truth.axis, truth.centroid) is None
            ):
                proof = (
                    "It is exactly the first moment of the plates about their centroid, which "
                    "does not halve the area."
                )
                yield "elastic-axis-arms", proof, factor * truth.results[Key(PLASTIC)]
    order = truth.levels[:, 0].argsort()
    before = truth.areas[order].cumsum(0) - truth.areas[order]
    for n, area_before in zip(order[:40], before, strict=False) if name == AXIS else ():
        level = truth.lows[n] + (truth.area / 2 - area_before) * truth.heights[n] / truth.areas[n]
        for side, way in ((LOW, 1), (HIGH, -1)):
            factor = ratio(node.prints, way * (level - truth.fibres[side]))
            if (
                factor
                and is_unit(factor, 1)
                and not truth.lows[n, 0] <= level[0] <= truth.highs[n, 0]
            ):
                proof = (
                    "It is exactly where the axis would be in the plate "
                    f"{amount(float(truth.heights[n, 0]))} deep,"
                    " and that level lies outside the plate."
                )
                yield "axis-assumed", proof, factor * truth.results[Key(AXIS, side)]
