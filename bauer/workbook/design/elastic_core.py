"""The sheet Elastic core, which holds while the neutral axis stays at the centroid."""

from bauer.design.elastic_core import ElasticCore
from bauer.errors import OutputError
from bauer.quantities import FORCE, LENGTH, MOMENT
from bauer.workbook.design.classes import LiveFrame
from bauer.workbook.design.working import Column, Line, Working, given, linked, row_columns, worked

_BALANCED = 1e-6
# The integrals of stress over fy, and of its moment, from the centroid to an edge u.
_FORCE = "IF(ABS(u)<{c},u^2/2/{c},ABS(u)-{c}/2)"
_MOMENT = "IF(ABS(u)<{c},u^3/3/{c},SIGN(u)*(u^2/2-{c}^2/6))"


def core_working(design: ElasticCore, _: LiveFrame) -> Working:
    result = design._basis.result
    has_moved = abs(design.neutral_axis - result.centroid) > _BALANCED * result.depth
    if not design.core_depth or has_moved:
        raise OutputError(
            "an elastic core has a closed form, and so a sheet, only with one grade, a core deeper"
            " than zero and a neutral axis that stays at the centroid. Leave out -o"
        )
    curvature = "{fy}/{E}/{c}*{kL}" if design.units == "mm" else "{fy}/{E}/{c}"
    lines = [
        given(design, "core_depth", "e"),
        given(design, "youngs_modulus", "E"),
        Line("c", "Half the core", LENGTH, "{e}/2"),
        worked(design, "curvature", "κ", curvature),
        worked(design, "moment", "M", "SUM({all_share})"),
        Line("N", "Net force, which must be zero", FORCE, "ROUND(SUM({all_pull}),6)"),
        *linked(design, yield_moment="My", plastic_moment="Mp"),
    ]
    columns = [
        *row_columns(),
        Column("near", "Top edge, from\nthe centroid", LENGTH, "IF({h}>0,{top}-{centroid},0)"),
        Column("far", "Lower edge", LENGTH, "{near}+{h}"),
        Column("pull", "Force", FORCE, _across_the_row(_FORCE)),
        Column("share", "Moment", MOMENT, _across_the_row(_MOMENT) + "/{kL}"),
    ]
    is_balanced = f"ABS({{N}})*{{kF}}<={10 * _BALANCED:.0E}*{{fy}}*{{area}}"
    return Working(
        "Elastic core",
        "Elastic core",
        {"Moment at this core": lines},
        columns=columns,
        notes=design._assumptions,
        tiny=("κ",),
        guards=[(is_balanced, "the neutral axis has left the centroid. Use bauer elastic-core")],
    )


def _across_the_row(integral: str) -> str:
    far, near = (integral.replace("u", edge) for edge in ("{far}", "{near}"))
    return f"{{fy}}*{{b}}*({far}-{near})/{{kF}}"
