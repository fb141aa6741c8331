"""Whether a section's plates are too slender for Mp, by the code that is usual with its units."""

from collections.abc import Iterator, Sequence
from typing import Any

from bauer.codes import USUAL
from bauer.codes.classes import (
    Bending,
    Doubt,
    Keep,
    classified,
    doubts,
    in_figures,
    not_known,
    other_sense,
    unkept,
)
from bauer.codes.elements import Member, frame_of
from bauer.codes.frame import Frame
from bauer.engine.result import Result


def frame_for(result: Result, fy: float | None) -> Frame:
    """`fy` serves the parts that have none of their own."""
    section = result._seen
    if section.only_axis:
        return Frame(unknown=["the steel of these rows"])
    return frame_of([Member.of(part, fy) for part in section.placed()], result._along)


def bending_of(result: Any, fy: Any, has_grades: bool = False) -> Bending:
    """From a result, or from arrays or cells under the same names."""
    names = ("depth", "plastic_axis", "centroid", "second_moment", "plastic_moment", "yield_moment")
    found = {name: getattr(result, name) for name in names}
    return Bending(result.units, fy, has_grades=has_grades, **found)


def highest_fy(result: Result, fy: float | None) -> float:
    return max(part.fy or fy or 0 for part in result._seen.placed() if not part.is_hole)


def doubts_in_both_senses(
    frame: Frame, bending: Bending, axis: str, keeps: Sequence[Keep] = (unkept, unkept)
) -> Iterator[Doubt]:
    code = USUAL[bending.units]
    yield from doubts(code, classified(code, frame, bending, keeps[0]))
    yield from doubts(code, classified(code, frame, bending.hogging(), keeps[1]), other_sense(axis))


def slenderness_notes(result: Result, fy: float | None) -> list[str]:
    frame = frame_for(result, fy)
    bending = bending_of(result, highest_fy(result, fy))
    found: dict[tuple[str, ...], str] = {}  # a like flange in the other sense is no news
    for is_so, ratio, limit, words in doubts_in_both_senses(frame, bending, result._along):
        if is_so:
            found.setdefault(figures := in_figures(ratio, limit), words.format(*figures))
    return [*found.values(), *([not_known(frame)] if frame.unknown else [])]
