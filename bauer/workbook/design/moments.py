"""The sheet Moments: Z from the two half areas, My, Mp and the design resistance."""

from bauer.design.moment import Moments
from bauer.quantities import AREA
from bauer.workbook.design.classes import LiveFrame, if_given, resistance_lines
from bauer.workbook.design.working import Line, Working, factor_line, factored, linked, worked

_MIDDLE = "{calc_G}+{calc_P}/2"  # of each row's part above the axis
_UPPER = "{plastic_axis}-SUMPRODUCT({calc_C},{calc_P}," + _MIDDLE + ")/{A/2}"
_LOWER = "SUMPRODUCT({calc_C},{calc_D}-{calc_P}," + _MIDDLE + "+{calc_D}/2)/{A/2}-{plastic_axis}"


def moments_working(design: Moments, live: LiveFrame) -> Working:
    halves = [
        Line("A/2", "Half the area", AREA, "{area}/2"),
        worked(design, "half_centroid_top", "y1", _UPPER),
        worked(design, "half_centroid_bottom", "y2", _LOWER),
        worked(design, "plastic_modulus", "Z", "{A/2}*({y1}+{y2})"),
    ]
    moments = linked(design, yield_moment="My", plastic_moment="Mp", shape_factor="Z/S")
    groups, resistance = {"The two half areas": halves, "Moments": moments}, "{Mp}"
    for found in design._resistances:
        moments = resistance_lines(found, live.frame, live.bending(), name="section_class")
        groups[f"Class and resistance, by {found.code.title}"], resistance = moments, "{Mr}"
    if factor := design._factor:
        template = factored(factor, resistance)
        if design._code:
            template = if_given([resistance], template)
        # These go at the end of the last group.
        moments += factor_line(factor), worked(design, "design_resistance", "Md", template)
    guards = live.guards if design._code else ()
    return Working(
        "Moments", "Moments", groups, notes=design._assumptions, guards=guards, scope=design._scope
    )
