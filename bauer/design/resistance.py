"""A cross-section's class and its resistance in bending, by a code."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from bauer.codes.classes import Bending, Classed, Code, Keep, classified, in_figures, not_known
from bauer.codes.frame import COVER, Frame
from bauer.engine.result import Result
from bauer.engine.slenderness import bending_of, frame_for, highest_fy
from bauer.errors import SectionError
from bauer.quantities import MOMENT, NUMBER, Kind
from bauer.terms import most

SCOPE = (
    "This is the cross-section's resistance alone. Lateral-torsional buckling, shear and its effect"
    " on the moment, welds, and the rules for holes are not checked."
)
_UNCONFIRMED = " These limits are not confirmed by two sources: look them up in the standard."
_WELDED = (
    "A cover plate is taken as welded along both edges. The flange under it is classified as if"
    " the plate were not there."
)


class Worked(NamedTuple):
    """A class and a resistance, as numbers or as a sheet's cells."""

    classed: Sequence[Classed]
    rank: Any
    nominal: Any  # or else why there is none, as text
    is_given: Any


class Resistance(NamedTuple):
    code: Code
    bending: Bending
    rank: int
    nominal: float | None
    notes: tuple[str, ...]

    @property
    def section_class(self) -> str:
        return self.code.classes[self.rank - 1]


def worked(code: Code, frame: Frame, bending: Bending, keep: Keep) -> Worked:
    classed = classified(code, frame, bending, keep)
    rank = most(code.best_rank(frame), *(each.rank for each in classed))
    rank = keep("k", f"Rank of the section ({code.table})", NUMBER, rank)
    found = code.resistance(frame, bending, classed, rank, keep)
    nominal, is_given = (found, False) if isinstance(found, str) else found
    return Worked(classed, rank, nominal, is_given)


def resistance_of(
    code: Code, result: Result, fy: float | None, hogging: bool = False, cantilever: bool = False
) -> Resistance:
    frame, steps = frame_for(result, fy), list[str]()
    if frame.unknown:
        raise SectionError(not_known(frame, "it cannot classify it. Leave out --code"))
    bending = bending_of(result, highest_fy(result, fy), result._seen.has_grades)
    bending = replace(bending.hogging() if hogging else bending, is_a_cantilever=cantilever)

    def keep(symbol: str, label: str, kind: Kind, number: Any) -> Any:
        if kind is MOMENT:
            steps.append(f"{label}: {symbol} = {kind.text(number, result.units)}.")
        return number

    classed, rank, nominal, is_given = worked(code, frame, bending, keep)
    near, far = ("left", "right") if result._along == "y" else ("top", "bottom")
    side = far if hogging else near
    heading = (
        f"By {code.title}, {code.table}, with the {side} in compression, it is {code.called(rank)}."
    )
    if rank > max((each.rank for each in classed), default=1) and rank > 1:
        heading += " It is no better because it is not symmetric about the plane of bending."
    if not is_given:
        steps = [f"No resistance is given: {_why_none(code, rank, nominal)}."]
    if any(each.element.role == COVER for each in classed):
        steps.append(_WELDED)
    notes = (heading, *_in_words(code, frame, classed), *steps, *code.cautions(frame, bending))
    return Resistance(code, bending, rank, float(nominal) if is_given else None, notes)


def _why_none(code: Code, rank: int, nominal: Any) -> str:
    if rank == len(code.classes):
        return f"a {code.called(rank)} section needs rules that bauer does not have"
    if isinstance(nominal, str):
        return nominal
    return (
        "the code's clauses do not cover these proportions, or a noncompact channel or cover plate"
    )


def _in_words(code: Code, frame: Frame, classed: Sequence[Classed]) -> Iterator[str]:
    for element, _, symbol, ratio, limits, rank in classed:
        if rank and ratio > 0.001:  # a flush cover plate has an overhang of no width
            listed = ", ".join(in_figures(*limits))
            found = f"{symbol} = {ratio:.2f}, against {listed}"
            doubt = _UNCONFIRMED if code.is_unconfirmed(element, frame) else ""
            yield f"The {element.name}: {found}: {code.called(rank)}.{doubt}"
