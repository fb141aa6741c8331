"""Check a second moment term by term: each is a part's own I, or a parallel-axis term."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from bauer.audit.findings.fault import Fault
from bauer.audit.findings.intent import transfers_of
from bauer.audit.findings.right_values import as_node
from bauer.audit.sections.model import OWN_SHARE, THIN, Model
from bauer.audit.sections.parallel_axis import is_made_of
from bauer.audit.sections.study import Study
from bauer.audit.sections.terms import (
    Term,
    digits,
    has_digits,
    is_close,
    is_unit,
    live,
    nearest_unit,
    product,
    ratio,
    signature,
    terms_of,
)
from bauer.audit.wording import amount, name_of
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.graph import Graph
from bauer.spreadsheet.nodes import Node, Prints

_CLOSE = 1e-7
_NAMED_KINDS = ("wrong-power", "wrong-axis", "thin-flanges")  # the rest are "wrong-formula"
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


class _Defect(NamedTuple):
    kind: str  # a key of _PROOFS
    home: Address
    error: Prints  # what must be added to the sum
    detail: str = ""  # for the proof
    term: Term | None = None  # that is wrong, or None if terms are missing


def faults_of_inertia(graph: Graph, study: Study, cell: Address, is_final: bool) -> list[Fault]:
    """One for each kind of defect. A sum that lacks terms is only wrong where it `is_final`."""
    node = graph.node(cell)
    defects = _defects(study, cell, node) if node and study.model.parts else []
    if not is_final and any(not defect.term for defect in defects if defect.kind != "thin-flanges"):
        return []
    kinds = defaultdict(list)
    for defect in defects:
        kinds[defect.kind].append(defect)
    whole = sum(defect.error for defect in defects)  # a right value hides the repairs behind it
    errors: dict[Address, Prints] = defaultdict(lambda: np.zeros(3))
    faults = []
    for kind, alike in kinds.items():
        for defect in alike:
            errors[defect.home] = errors[defect.home] + defect.error / _weight(graph, defect)
        homes = sorted({defect.home for defect in alike})
        repairs = {
            home: as_node(held.prints + (whole if home == cell else errors[home]))
            for home in homes
            if (held := graph.node(home))
        }
        proof = _PROOFS[kind].format(name_of(alike[0].home, homes[0].sheet), alike[0].detail)
        named = kind if kind in _NAMED_KINDS else "wrong-formula"
        faults.append(Fault(study, dict(repairs), proof, named, is_meant=kind == "thin-flanges"))
    return faults


def _defects(study: Study, cell: Address, node: Node) -> list[_Defect]:
    """What keeps the terms of a sum from being I. Empty unless every term is accounted for."""
    truth, terms = study.model.truth, live(terms_of(node))
    factor, known, rest = transfers_of(study).sort(terms)
    if not factor:
        owns = (term.exact / own for term in terms for own in truth.owns[:, 0] if own)
        factor = next((each for each in owns if is_unit(each, 4)), 0)
    if not is_unit(factor, 4, 1e-5):
        return []
    factor = nearest_unit(factor, 4)
    ledger = _Ledger(study.model, cell, factor, rest)
    ledger.no_arm -= {n for each in known if each.kind == "arm" for n in each.parts}
    by_base = {n for each in known if each.kind == "base" for n in each.parts}
    by_base |= ledger.cross_off_owns(by_base)
    off_datum = {n for n, level in enumerate(truth.levels[:, 0]) if level and truth.areas[n, 0]}
    defects = []
    if by_base and by_base >= off_datum:  # I about the datum, from which A·ȳ² must be taken
        ledger.no_arm.clear()
        if not ledger.cross_off_shifts() and not any(each.kind == "shift" for each in known):
            defects.append(_Defect("wrong-axis", cell, -factor * truth.area * truth.centroid**2))
    else:
        ledger.terms += [term for each, term in known.items() if each.kind != "arm"]
    for term in ledger.terms:
        if not (defect := ledger.defect_in(term)):
            return []
        defects.append(defect)
    if ledger.no_arm and len(ledger.no_own) > 1:
        return []  # the I of some of the parts
    defects += ledger.missing()
    mended = node.prints + sum(defect.error for defect in defects)
    return defects if is_close(mended[0], factor * truth.inertia[0], _CLOSE) else []


class _Ledger:
    """The `terms` of a sum that are not accounted for, and the parts that still lack theirs.

    `no_own` and `no_arm` number the parts that lack an own I and an A·d². `factor` is the unit.
    """

    def __init__(self, model: Model, cell: Address, factor: float, terms: list[Term]) -> None:
        self.model, self.truth, self.cell, self.factor = model, model.truth, cell, factor
        self.areas = [product(part.area) for part in model.parts]
        given = [term for part in model.parts if part.own for term in live(terms_of(part.own))]
        self.terms = [t for t in terms if not any(ratio(t.prints, own.prints) for own in given)]
        truth, slight = model.truth, 1e-12 * model.truth.inertia[0]
        self.no_arm = {n for n, each in enumerate(truth.transfers[:, 0]) if abs(each) > slight}
        self.no_own = {n for n, part in enumerate(model.parts) if truth.owns[n, 0] and not part.own}

    def cross_off_owns(self, by_base: set[int]) -> set[int]:
        """Returns the parts, besides those `by_base`, whose own I is in one term with its A·y²."""
        owns, areas, levels = self.truth.owns[:, 0], self.truth.areas[:, 0], self.truth.levels[:, 0]
        self.no_own -= self._cross_off(owns, self.no_own)
        merged = self._cross_off(owns + areas * levels**2, self.no_own - by_base)
        self.no_own -= merged
        return merged

    def _cross_off(self, values: Prints, parts: set[int]) -> set[int]:
        """Drop each term that is one part's value, or that of several alike. Returns the parts."""
        wanting = set(parts)
        for term in list(self.terms):
            for n in sorted(wanting):
                alike = {m for m in wanting if is_close(values[m], values[n])}
                share = term.exact / self.factor / values[n]
                if is_close(share, 1, _CLOSE) or is_close(share, len(alike), _CLOSE):
                    wanting -= {n} if share < 1.5 else alike
                    self.terms.remove(term)
                    break
        return parts - wanting

    def cross_off_shifts(self) -> bool:
        """Drop each term that takes off one part's A·ȳ². Returns whether there were any."""
        values = self.truth.areas[:, 0] * self.truth.centroid[0] ** 2
        shifts = [
            term
            for term in self.terms
            if term.exact < 0
            and any(is_close(-term.exact / self.factor, v, _CLOSE) for v in values)
        ]
        self.terms = [term for term in self.terms if term not in shifts]
        return bool(shifts)

    def defect_in(self, term: Term) -> _Defect | None:
        """Take a term for the spoiled own I or A·d² of a part that lacks one, if it looks so."""
        truth, home = self.truth, term.home or self.cell
        if term.exact < 0 < min(truth.areas[:, 0]):
            return None  # a sign, which an edit will find
        for n in sorted(self.no_own):
            if self._looks_like_an_own(term, n):
                self.no_own.remove(n)
                right = self.factor * truth.owns[n]
                is_power = max(term.powers.values()) != max(self.areas[n].powers.values()) + 2
                kind = "wrong-power" if is_power else "own"
                return _Defect(kind, home, right - term.prints, amount(term.exact / right[0]), term)
        for n in sorted(self.no_arm):
            if _is_times_a_square(term, self.areas[n]):
                self.no_arm.remove(n)
                error = self.factor * truth.transfers[n] - term.prints
                return _Defect("arm", home, error, term=term)
        return None

    def _looks_like_an_own(self, term: Term, n: int) -> bool:
        """Beside the part's area, it has powers of one size, and at most lacks a modulus."""
        area = self.areas[n]
        if not is_made_of(term, area):
            return False
        left, weights = term.over(area), set(map(signature, self.model.weights))
        lacking = {key for key, power in left.items() if power < 0}
        if len(left) - len(lacking) != 1 or not lacking <= weights:
            return False
        twelfths = term.coefficient * 12
        if lacking and not has_digits(twelfths, round(digits(twelfths))):
            return False
        return not (n in self.no_arm and _is_a_transfer(term, area))

    def missing(self) -> list[_Defect]:
        truth, no_arm, no_own = self.truth, sorted(self.no_arm), sorted(self.no_own)
        defects = []
        if no_arm:
            error = self.factor * truth.transfers[no_arm].sum(0)
            defects.append(_Defect("transfer", self.cell, error, str(len(no_arm))))
        if no_own:
            edges = [*truth.lows[:, 0], *truth.highs[:, 0]]
            deepest = float(truth.heights[no_own, 0].max())
            kind = "thin-flanges" if deepest < THIN * (max(edges) - min(edges)) else "no own"
            error = self.factor * truth.owns[no_own].sum(0)
            defects.append(_Defect(kind, self.cell, error, amount(deepest)))
        return defects


def _is_times_a_square(term: Term, area: Term) -> bool:
    return list(term.over(area).values()) == [2]


def _is_a_transfer(term: Term, area: Term) -> bool:
    """A·(h/2)² is made of the part's own sizes too."""
    if not _is_times_a_square(term, area):
        return False
    number = term.coefficient / area.coefficient
    return is_unit(number, 1) and not any(is_unit(number / own, 1) for own in OWN_SHARE.values())


def _weight(graph: Graph, defect: _Defect) -> Prints | float:
    """By how much the cell that forms a term is multiplied on its way into the sum."""
    home = graph.node(defect.home)
    if not (home and defect.term):
        return 1
    term = defect.term

    def is_a_factor(own: Term) -> bool:
        rest = term.over(own)
        return len(rest) <= 2 and min(rest.values(), default=0) >= -1

    def unlikeness(own: Term) -> tuple[int, bool]:
        """Two terms may have the same factors, and only another number in front."""
        return len(term.over(own)), not is_close(abs(own.prints[0]), abs(term.prints[0]))

    found = min(filter(is_a_factor, terms_of(home)), key=unlikeness, default=None)
    return term.prints / found.prints if found else 1
