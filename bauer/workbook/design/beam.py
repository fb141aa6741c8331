"""The sheet Beam: the loads at first yield and at collapse, and the hinges."""

from bauer.design.basis import Factor
from bauer.design.beam import Beam
from bauer.quantities import NUMBER, SPAN
from bauer.workbook.design.classes import LiveFrame, if_given, resistance_lines
from bauer.workbook.design.working import (
    Line,
    Working,
    factor_line,
    factored,
    given,
    linked,
    worked,
)

# The load at first yield, the load at collapse, and the hinges.
_CASES = {
    ("simple", "uniform"): ("8*{My}/{L}^2", "8*{Mp}/{L}^2", "{L}/2"),
    ("propped", "uniform"): ("8*{My}/{L}^2", "(6+4*SQRT(2))*{Mp}/{L}^2", "0", "(2-SQRT(2))*{L}"),
    ("fixed", "uniform"): ("12*{My}/{L}^2", "16*{Mp}/{L}^2", "0", "{L}/2", "{L}"),
    ("cantilever", "uniform"): ("2*{My}/{L}^2", "2*{Mp}/{L}^2", "0"),
    ("simple", "point"): ("{My}*{L}/({a}*{b})", "{Mp}*{L}/({a}*{b})", "{a}"),
    ("propped", "point"): (
        "2*{My}*{L}^2/({a}*{b}*MAX({L}+{b},{a}*(3-{a}/{L})))",
        "{Mp}*({L}+{b})/({a}*{b})",
        "0",
        "{a}",
    ),
    ("fixed", "point"): (
        "{My}*{L}^2/({a}*{b}*MAX({a},{b}))",
        "2*{Mp}*{L}/({a}*{b})",
        "0",
        "{a}",
        "{L}",
    ),
    ("cantilever", "point"): ("{My}/{a}", "{Mp}/{a}", "0"),
}


def beam_working(design: Beam, live: LiveFrame) -> Working:
    first_yield, collapse, *hinges = _CASES[design.supports, design.load]
    load = "P" if design.position else "w"
    loads = [
        *linked(design, yield_moment="My", plastic_moment="Mp"),
        worked(design, "first_yield_load", load + "y", first_yield),
        worked(design, "collapse_load", load + "c", collapse),
    ]
    classes, marks = {}, ["", "′"][: len(design._resistances)]
    for mark, found in zip(marks, design._resistances, strict=True):
        title = f"{'Hogging' if found.bending.is_hogging else 'Sagging'}, by {found.code.title}"
        classes[title] = resistance_lines(found, live.frame, live.bending(), mark)
    if design._factor:
        loads += _design_load(design, design._factor, load, marks)
    places = [
        Line(f"x{n}", f"Hinge {n}", SPAN, *pair)
        for n, pair in enumerate(zip(hinges, design.hinges, strict=True), 1)
    ]
    return Working(
        "Beam",
        f"Collapse of a beam under a {design.load} load",
        {"Beam": _span(design), **classes, "Loads": loads, design._shown()["hinges"][0]: places},
        doubts=design._doubts,
        notes=design._assumptions,
        guards=live.guards if classes else (),
        scope=design._scope,
    )


def _span(design: Beam) -> list[Line]:
    if not design.position:
        return [given(design, "span", "L")]
    within = "{0}>0,{0}<=1" if design.supports == "cantilever" else "{0}>0,{0}<1"
    share = design.position / design.span
    return [
        given(design, "span", "L"),
        Line("a/L", "Load position, as a share of the span", NUMBER, share, may_be=within),
        worked(design, "position", "a", "{a/L}*{L}"),
        Line("b", "Load position from the right", SPAN, "{L}-{a}"),
    ]


def _design_load(design: Beam, factor: Factor, load: str, marks: list[str]) -> list[Line]:
    """`load` is the load's symbol, and `marks` end the symbols of each resistance by a code."""
    lines, collapse = [factor_line(factor)], f"{{{load}c}}"
    template = factored(factor, collapse)
    if marks:
        nominals, ranks = ([f"{{{symbol}{mark}}}" for mark in marks] for symbol in ("Mr", "k"))
        nominal = f"MIN({','.join(nominals)})"
        resistance = if_given(nominals, factored(factor, nominal))
        lines.append(worked(design, "design_resistance", "Md", resistance))
        can_turn = f"AND(MAX({','.join(ranks)})=1,{nominal}>={{Mp}}*(1-1E-9))"
        per_moment = f"IF({can_turn},{collapse}/{{Mp}},{{{load}y}}/{{My}})"
        template = if_given(nominals, f"{{Md}}*{per_moment}")
    return [*lines, worked(design, "design_load", load + "d", template)]
