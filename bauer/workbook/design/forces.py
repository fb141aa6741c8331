"""The sheets Grades and Axial force, which both find an axis by the force above it."""

from bauer.design.axial import AxialMoments
from bauer.engine.result import Result
from bauer.quantities import FORCE, LENGTH, LINE_LOAD, MOMENT, NUMBER
from bauer.workbook.design.classes import LiveFrame
from bauer.workbook.design.working import Column, Line, Working, given, linked, row_columns, worked

# The results of the section that the sheet Grades works out, and their lines.
OF_GRADES = {"plastic_axis": "Ỹf", "yield_moment": "My", "plastic_moment": "Mp"}


def grades_working(result: Result, is_second: bool) -> Working:
    level, first_yield = "MIN({all_top})+SUM({all_v_p})+{gap}/2", "MIN({strips_yield})/{kL}/{kF}"
    lines = [
        Line("Np", "Squash load", FORCE, "SUM({all_force})"),
        Line("gap", "Gap at the axis", LENGTH, "SUMPRODUCT({all_h},{all_idle})"),
        Line("Ỹf", "Plastic axis, from the top", LENGTH, level, result.plastic_axis),
        Line("Mp", "Plastic moment", MOMENT, "SUM({all_m_p})", result.plastic_moment),
        Line("My", "Yield moment", MOMENT, first_yield, result.yield_moment),
    ]
    is_at_axis = "ABS({Np}/2-SUM({earlier_force}))<=1E-12*{Np}"
    idle = Column("idle", "Gap at\nthe axis?", NUMBER, f"IF(AND({{q}}=0,{{h}}>0,{is_at_axis}),1,0)")
    return Working(
        "Grades y" if is_second else "Grades",
        "Mixed grades",
        {"Forces in balance": lines},
        columns=[*force_columns(has_grades=True), *cut_columns("p", "{Np}/2", ""), idle],
        notes=[
            "Each part has its own fy. The plastic axis balances forces, and My is the least moment"
            " at which any part yields."
        ],
        follows_the_status=False,
    )


def axial_working(design: AxialMoments, _: LiveFrame) -> Working:
    lines = [
        given(design, "axial_force", "N", "ABS({0})<={Np}*(1+1E-9)"),
        worked(design, "squash_load", "Np", "SUM({all_force})"),
        *linked(design, plastic_moment="Mp"),
        worked(design, "sagging_moment", "M+", "SUM({all_m_s})"),
        worked(design, "hogging_moment", "M−", "SUM({all_m_h})"),
    ]
    return Working(
        "Axial force",
        "Plastic moment with axial force",
        {"Moments about the centroid": lines},
        columns=[
            *force_columns(design.fy is None),
            *cut_columns("s", "({Np}+{N})/2", ", M+"),
            *cut_columns("h", "({Np}-{N})/2", ", M−"),
        ],
        doubts=design._doubts,
        notes=design._assumptions,
    )


def force_columns(has_grades: bool) -> list[Column]:
    middle = "({datum}+{top}+{h}/2)"
    of_plates = f'SUMIFS({{strips_force}},{{strips_from}},"<"&{middle},{{strips_to}},">"&{middle})'
    strength = of_plates if has_grades else "{b}*{fy}"
    return [
        *row_columns(),
        Column("q", "Force per depth", LINE_LOAD, f"IF({{b}}*{{h}}>0,{strength}*{{kL}}/{{kF}},0)"),
        Column("force", "Yield force", FORCE, "{q}*{h}/{kL}"),
    ]


def cut_columns(key: str, force_above: str, label: str) -> list[Column]:
    """How much of each row lies above the axis with this force above it, and the row's moment."""
    v = f"{{v_{key}}}"
    arms = f"{v}*({{centroid}}-{{top}}-{v}/2)-({{h}}-{v})*({{centroid}}-{{top}}-({{h}}+{v})/2)"
    left = f"({force_above}-SUM({{earlier_force}}))"
    in_steel = f"MAX(0,MIN({{h}},{left}/{{q}}*{{kL}}))"
    in_a_gap = f"{{h}}*({left}>1E-12*{{Np}})"
    height = f"IF({{q}}>0,{in_steel},{in_a_gap})"
    return [
        Column(f"v_{key}", f"Height over\nthe axis{label}", LENGTH, height),
        Column(f"m_{key}", f"Moment{label}", MOMENT, f"{{q}}*({arms})/{{kL}}^2"),
    ]
