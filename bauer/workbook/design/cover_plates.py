"""The sheet Cover plates: strength, deflection with the stepped stiffness, and the cut-off."""

from bauer.codes.elements import frame_of
from bauer.design.basis import Factor
from bauer.design.cover_plate import CoverPlates
from bauer.design.plating.brief import ROUNDING
from bauer.quantities import AREA, INERTIA, LENGTH, MODULUS, NUMBER
from bauer.spreadsheet import marks
from bauer.terms import Term, most
from bauer.workbook.calculation import Inputs
from bauer.workbook.design.classes import LiveFrame, if_given, resistance_lines
from bauer.workbook.design.working import (
    FAILS,
    Column,
    Line,
    Working,
    factor_line,
    factored,
    given,
    linked,
    row_columns,
    worked,
)
from bauer.workbook.layout import FIRST_ROW

_NEWTON_STEPS = 6
_PASSES = "The design passes"
_SLACK = f"*(1+{ROUNDING:.0E})"
_FAILURES = {
    "strength": "{M}>{Md}",
    "cut-off": "{a}>{ar}",
    "deflection": "{δ}>{δlim}",
    "depth": '{D}>IF({Dlim}="",{D},{Dlim})',
}
_AT_FULL_LENGTH = "5*{c}*{l}^4/(192*{I})"
_ARE_OUTERMOST = "AND({t1}>0,{t2}>0,ABS(SUM({all_cover})/({b1}*{t1}+{b2}*{t2})-1)<1E-9)"


def cover_plates_working(design: CoverPlates, live: LiveFrame) -> Working:
    assert design._factor
    inputs = live.inputs
    groups = {
        "Given": _given(design, design._factor),
        "The bare beam": _bare_beam(design, inputs),
        **_classes(design, live),
        "Strength and depth": _strength(design, design._factor),
        "Deflection": _stiffness(design),
    }
    tests, guards = dict(_FAILURES), live.guards if design._code else []
    if code := design._code:
        bare, bare_rank = ("{Mr°}", "{k°}") if design.plate_width else ("{Mr}", "{k}")
        guards.append((f"ISNUMBER({bare})", "the bare beam has no resistance by this code"))
        tests["strength"] = "{M}>SUM({Md})"
        tests["class"] = f"IF(ISNUMBER({{Mr}}),{{k}},9)>MAX({code.plastic},{bare_rank})"
    if design.plate_width:
        groups["Cut-off, with the stepped stiffness"] = _cut_off(design)
        groups["The latest cut-off"] = _latest_cut_off(design)
        guards.append(
            (_ARE_OUTERMOST, "the two cover plates must stay outermost, in their own rows")
        )
        where = inputs.cutting.section.name if inputs.cutting else inputs.sheet
        advice = f"Edit the beam and its two cover plates on the sheet {where}."
    else:
        del tests["cut-off"]
        advice = "Any plate that you add is taken to run the whole span."
    failures = "&".join(f'IF({test}{_SLACK},"{name} ","")' for name, test in tests.items())
    groups["Verdict"] = [
        Line("fails", "Limits that fail", NUMBER, f"TRIM({failures})", name="failures")
    ]
    return Working(
        "Cover plates",
        "Cover plates",
        groups,
        verdict=f'IF({{fails}}="","{_PASSES}","{FAILS}"&{{fails}})',
        right_verdict=_PASSES if design.passes else FAILS + " ".join(design.failures),
        doubts=design._doubts,
        notes=(advice, *design._assumptions),
        tiny=("c", "s", "g"),
        columns=_bare_rows() if design.plate_width else (),
        guards=guards,
        scope=design._scope,
    )


def _given(design: CoverPlates, factor: Factor) -> list[Line]:
    limit = [given(design, "deflection_limit", "δlim")]
    if design._span_ratio:
        limit = [
            Line("r", "Deflection limit, as the span over", NUMBER, design._span_ratio),
            worked(design, "deflection_limit", "δlim", "{L}*{kL}/{r}"),
        ]
    lines = [
        given(design, "span", "L"),
        given(design, "service_load", "w"),
        given(design, "factored_load", "wu"),
        given(design, "youngs_modulus", "E"),
        factor_line(factor),
        *limit,
        given(design, "depth_limit", "Dlim"),
    ]
    if design.plate_width:
        lines.append(given(design, "cut_off", "a", "{0}>=0,{0}<={l}/2"))
    return lines


def _classes(design: CoverPlates, live: LiveFrame) -> dict[str, list[Line]]:
    if not design._bare_by_code:
        return {}
    [found], title = design._resistances, design._bare_by_code.code.title
    groups = {
        f"Class, by {title}": resistance_lines(
            found, live.frame, live.bending(), name="section_class"
        )
    }
    if design.plate_width:
        bare, fy = design._bare.result, live.bending().fy
        top, bottom = (Term(design.plate_thickness or 0, f"{{t{n}}}") for n in (1, 2))
        depth = Term(design.depth, "{depth}") - top - bottom
        centroid = Term(bare.centroid + top.value, "{y0}") - top
        inertia = Term(bare.second_moment, "{I0}")
        bending = live.bending(
            depth=depth,
            centroid=centroid,
            plastic_axis=Term(bare.plastic_axis + top.value, "{ya}") - top,
            second_moment=inertia,
            plastic_moment=fy * Term(bare.plastic_modulus, "{Z0}"),
            yield_moment=fy * inertia / most(centroid, depth - centroid),
        )
        members = sorted(live.members, key=lambda each: each.part.bounds.centre[1])[1:-1]
        groups["The bare beam's class"] = resistance_lines(
            design._bare_by_code, frame_of(members, "x"), bending, "°"
        )
    return groups


def _strength(design: CoverPlates, factor: Factor) -> list[Line]:
    bare, plated = "{Z0}*{fy}/{kL}/{kF}", factored(factor, "{plastic_moment}")
    if design._code:
        bare = "{Mr°}" if design.plate_width else "{Mr}"
        plated = if_given(["{Mr}"], factored(factor, "{Mr}"))
    needed = "{M}*{kL}*{kF}/(" + factored(factor, "{fy}") + ")"
    return [
        worked(design, "moment", "M", "{wu}*{L}^2/8"),
        worked(design, "shear", "V", "{wu}*{L}/2"),
        worked(design, "plastic_modulus_needed", "Zn", needed),
        worked(design, "bare_resistance", "Md0", factored(factor, bare)),
        *linked(design, plastic_modulus="Z"),
        worked(design, "design_resistance", "Md", plated),
        *linked(design, depth="D"),
    ]


def _stiffness(design: CoverPlates) -> list[Line]:
    lines = [
        Line("l", "Span, in the section's unit", LENGTH, "{L}*{kL}"),
        Line("c", "Service load over 2E", LENGTH, "{w}*{kF}/{kL}/(2*{E})"),
        worked(design, "second_moment_needed", "In", "5*{c}*{l}^4/(192*{δlim})"),
        worked(design, "second_moment", "I", "{second_moment}+{ΔI}"),
    ]
    if design.plate_width:
        return [*lines, worked(design, "deflection_full_length", "δ0", _AT_FULL_LENGTH)]
    return [*lines, worked(design, "deflection", "δ", _AT_FULL_LENGTH)]


def _cut_off(design: CoverPlates) -> list[Line]:
    sag = "{δ0}+{s}*({l}*x^3/3-x^4/4)"
    reach = "({L}/2-SQRT(MAX(0,{L}^2/4-2*{Md0}/{wu})))*{kL}"
    theoretical = "IF({M}>{Md0}" + _SLACK + ',{ar},"none")'
    sag_there = f'IF(ISNUMBER(x),{sag},"none")'.replace("x", "{at}")
    return [
        Line("ar", "Length at each end where M ≤ Md0", LENGTH, reach),
        Line("s", "What the bare ends add to the deflection", NUMBER, "{c}*(1/{I0}-1/{I})"),
        worked(design, "theoretical_cut_off", "at", theoretical),
        worked(design, "deflection_at_theoretical_cut_off", "δt", sag_there),
        worked(design, "deflection", "δ", sag.replace("x", "{a}")),
    ]


def _latest_cut_off(design: CoverPlates) -> list[Line]:
    spare = "IF({s}>0,MAX(0,MIN(({δlim}-{δ0})/{s},5*{l}^4/192)),5*{l}^4/192)"
    step = "IF(x>0,x-({l}*x^3/3-x^4/4-{g})/(x^2*({l}-x)),0)"
    can_pass = f"AND({{δ0}}<={{δlim}}{_SLACK},{{M}}<=SUM({{Md}}){_SLACK})"
    latest = f'IF({can_pass},MIN({{ar}},{{a{_NEWTON_STEPS}}}),"none")'
    return [
        Line("g", "l·a³/3 − a⁴/4 at the limit", INERTIA, spare),
        Line("a0", "First estimate", LENGTH, "(3*{g}/{l})^(1/3)"),
        *(
            Line(f"a{n + 1}", "Newton's step", LENGTH, step.replace("x", f"{{a{n}}}"))
            for n in range(_NEWTON_STEPS)
        ),
        worked(design, "latest_cut_off", "amax", latest),
    ]


def _bare_beam(design: CoverPlates, inputs: Inputs) -> list[Line]:
    # Left out, this could turn the verdict on plates that are cut off at the limit.
    missed = design.second_moment - inputs.analysed().second_moment
    added = f"{missed:.6G}*{{unchanged}}" if inputs.kind == marks.EQUIVALENT else "0"
    lines = [Line("ΔI", "True I less the rows' I, until an edit", INERTIA, added)]
    z, i = "{plastic_modulus}", "{second_moment}"
    if design.plate_width:
        for n, (side, (b, t)) in enumerate(zip(("Top", "Bottom"), _plates(inputs), strict=True), 1):
            lines.append(Line(f"b{n}", f"{side} plate's width", LENGTH, b))
            lines.append(Line(f"t{n}", "Its thickness", LENGTH, t))
        lines.append(Line("A0", "Area", AREA, "SUM({all_own})"))
        centroid = "SUMPRODUCT({all_own},{all_top}+{all_h}/2)/{A0}"
        lines.append(Line("y0", "Centroid, from the top of the plate", LENGTH, centroid))
        lines.append(Line("ya", "Plastic axis, from there", LENGTH, "{t1}+SUM({all_v})"))
        z, i = "SUM({all_z})", "SUMPRODUCT({all_own},{all_h}^2/12+({all_top}+{all_h}/2-{y0})^2)"
    bare = design._bare.result
    return [
        *lines,
        Line("Z0", "Plastic modulus of the bare beam", MODULUS, z, bare.plastic_modulus),
        Line("I0", "Second moment of the bare beam", INERTIA, i + "+{ΔI}", bare.second_moment),
    ]


def _plates(inputs: Inputs) -> list[list[str]]:
    """The cells of the width and the thickness of the top plate, and of the bottom one."""
    if not inputs.cutting:
        rows = FIRST_ROW, FIRST_ROW + len(inputs.rectangles) - 1
        return [[inputs.layout.link(f"{letter}{row}") for letter in "CD"] for row in rows]
    plates = sorted(inputs.cutting.section.plates, key=lambda item: item.part.bounds.centre[1])
    return [[size.text for size in plates[n].sizes.values()] for n in (-1, 0)]


def _bare_rows() -> list[Column]:
    is_bare = "AND({top}+{h}/2>{t1},{top}+{h}/2<{depth}-{t2})"
    share = "{b}*({h}*ABS({top}+{h}/2-{ya})+MIN({v},{h}-{v})^2)"
    return [
        *row_columns(),
        Column("own", "Area of the\nbare beam", AREA, f"IF({is_bare},{{b}}*{{h}},0)"),
        Column("cover", "Area of\nplates", AREA, "{b}*{h}-{own}"),
        Column(
            "v",
            "Height over\nits axis",
            LENGTH,
            "IF({own}>0,MAX(0,MIN({h},({A0}/2-SUM({earlier_own}))/{b})),0)",
        ),
        Column("z", "Share of Z0", MODULUS, f"IF({{own}}>0,{share},0)"),
    ]
