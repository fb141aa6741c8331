"""What a design of cover plates says in words."""

import re
from collections.abc import Iterator

from bauer.amounts import Amount, amount
from bauer.design.basis import Basis
from bauer.design.given import place_doubts, span_doubts
from bauer.design.plating.brief import ROUNDING, Brief
from bauer.design.plating.trials import Trial, try_plates
from bauer.quantities import LENGTH, SPAN
from bauer.section.parts import bounds_of
from bauer.units import rounded_down


def doubts(
    brief: Brief, trial: Trial, cut_off: Amount | None, spacing: Amount | None
) -> Iterator[str]:
    """Inputs that can be worked with, but may not be what was meant."""
    bare, units = brief.bare, brief.units
    yield from span_doubts(brief.span.length, bare)
    if cut_off is not None and re.search(r"[\d.]\s*$", str(cut_off)):
        yield from place_doubts("cut-off", trial.cut_off, brief.span.length / 2, units)
    if spacing and (apart := amount(spacing, SPAN, units, "spacing")) < bare.result.depth:
        yield (
            f"The spacing, {LENGTH.text(apart, units)}, is less than the beam's depth:"
            " check its unit."
        )
    if not trial.size:
        return
    if trial.size.t > trial.size.b:
        yield "The plates are thicker than they are wide: check the stock widths and thicknesses."
    for face in _faces_without_flange(bare):
        yield (
            f"The section has no flange at its {face}, so that plate stands on a narrow edge,"
            " such as the tip of a stem. Check that this is meant."
        )


def _faces_without_flange(bare: Basis) -> Iterator[str]:
    """A face has none if it is very narrow, or under half the beam's width and like its web."""
    depth, breadth = bare.result.depth, bounds_of(bare.section.placed()).width
    skin, web = depth / 100, min(row.area / row.height for row in bare.result.rows if row.area)
    for face, start in (("top", 0), ("bottom", depth - skin)):
        area = sum(each.above(start + skin)[0] - each.above(start)[0] for each in bare.steel.layers)
        if area / skin < max(breadth / 5, min(breadth / 2, 1.5 * web)):
            yield face


def findings(brief: Brief, trial: Trial, theoretical: float | None) -> Iterator[str]:
    units, limit, latest = brief.units, brief.deflection_limit, trial.latest_cut_off
    start = ""
    if latest is not None:
        within = LENGTH.text(rounded_down(latest), units)
        start = f" The plates must start within {within} of each support."
    if theoretical is not None:
        sags = brief.span.deflection(trial.basis.result.second_moment, theoretical)
        if start and sags > limit * (1 + ROUNDING):
            yield (
                f"Cut off at the theoretical point, the beam fails: it deflects"
                f" {LENGTH.text(sags, units)} against {LENGTH.text(limit, units)}.{start}"
            )
    elif trial.size and "deflection" in try_plates(brief, None).failures:
        yield f"The bare beam is strong enough: the plates are needed for deflection only.{start}"
    elif trial.size:
        yield "The bare beam is strong and stiff enough without cover plates."


def assumptions(brief: Brief, trial: Trial) -> str:
    seat = "face" if trial.size and any(_faces_without_flange(brief.bare)) else "flange"
    return (
        f"The span is simply supported, with one plate on each {seat}. Its own weight must be in"
        " the loads, and the plates must run past the cut-off by their anchorage length."
    )
