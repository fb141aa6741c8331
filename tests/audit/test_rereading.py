"""Sections whose formulas are cut up in other ways, and slips that leave no true reading."""

import math

import pytest

from tests.audit.test_faults import faults
from tests.audit.test_neighbours import listed

TEE = listed(
    *(("b", 610), ("hf", 110), ("bw", 270), ("h", 540)),
    ("Area", "=B1*B2+B3*(B4-B2)"),
    ("Centroid", "=(B1*B2*B2/2+B3*(B4-B2)*(B2+(B4-B2)/2))/B5"),
    ("Ixx", "=B1*B2^3/12+B1*B2*(B6-B2/2)^2+B3*(B4-B2)^3/12+B3*(B4-B2)*(B2+(B4-B2)/2-B6)^2"),
    ("S bottom", "=B7/(B4-B6)"),
)
TEE_AREA = 610 * 110 + 270 * 430
TEE_CENTROID = (610 * 110 * 55 + 270 * 430 * 325) / TEE_AREA
TEE_I = (340 * 110**3 + 270 * 540**3) / 3 - TEE_AREA * TEE_CENTROID**2
# The area is a flange and a stem, and the moments are of a whole web and two overhangs.
TEE_CUT_TWO_WAYS = TEE.changed(B6="=(B3*B4*B4/2+(B1-B3)*B2*B2/2)/B5")
TEE_BOTH_AXES = TEE.changed(A9="Iyy", B9="=B2*B1^3/12+(B4-B2)*B3^3/12")
UNDER_A_SLAB = TEE.changed(
    **{"A9": "Slab b", "B9": 1900, "A10": "Slab t", "B10": 170, "A11": "n", "B11": 1.3},
    **{"A12": "Slab area", "B12": "=B9*B10/B11", "A13": "Composite area", "B13": "=B5+B12"},
    **{"A14": "Composite centroid", "B14": "=(B5*(B10+B6)+B12*B10/2)/B13", "A15": "Ixx composite"},
    B15="=B7+B5*(B10+B6-B14)^2+B9*B10^3/12/B11+B12*(B14-B10/2)^2",
)
SLAB = 1900 * 170 / 1.3
COMPOSITE_I = (
    TEE_I + SLAB * 170**2 / 12 + SLAB * TEE_AREA / (SLAB + TEE_AREA) * (85 + TEE_CENTROID) ** 2
)
BOX = listed(
    *(("b", 210), ("h", 330), ("t", 9), ("Area", "=B1*B2-(B1-2*B3)*(B2-2*B3)")),
    ("Ixx", "=B1*B2^3/12-(B1-2*B3)*(B2-2*B3)^3/12"),
    ("Wel", "=B5/(B2/2)"),
)
BOX_I = (210 * 330**3 - 192 * 312**3) / 12
SHAFT = listed(
    *(("D", 76), ("d", 61), ("Area", "=PI()*(B1^2-B2^2)/4"), ("I", "=PI()*(B1^4-B2^4)/64")),
    ("W", "=B4/(B1/2)"),
)
ANGLE = listed(
    *(("h", 150), ("b", 90), ("t", 11), ("Area", "=B1*B3+(B2-B3)*B3")),
    ("Centroid y", "=(B1*B3*B1/2+(B2-B3)*B3*B3/2)/B4"),
    ("Centroid x", "=(B1*B3*B3/2+(B2-B3)*B3*(B2+B3)/2)/B4"),
    ("Ix", "=B3*B1^3/3+(B2-B3)*B3^3/3-B4*B5^2"),
    ("Iy", "=B3*B2^3/3+(B1-B3)*B3^3/3-B4*B6^2"),
    ("Ixy", "=B3^2*(B1^2+B2^2-B3^2)/4-B4*B5*B6"),
    ("Moment of inertia, major", "=(B7+B8)/2+SQRT(((B7-B8)/2)^2+B9^2)"),
    ("Moment of inertia, minor", "=(B7+B8)/2-SQRT(((B7-B8)/2)^2+B9^2)"),
    *(("I2", "=B7+B8-B10"), ("Radius of gyration, least", "=SQRT(B12/B4)")),
)


@pytest.mark.parametrize(
    ("sheet", "cell", "right"),
    [
        (TEE_CUT_TWO_WAYS, "B6", TEE_CENTROID),
        (TEE_CUT_TWO_WAYS, "B7", TEE_I),
        (TEE_BOTH_AXES, "B9", (110 * 610**3 + 430 * 270**3) / 12),
        (UNDER_A_SLAB, "B15", COMPOSITE_I),
        (ANGLE, "B4", 229 * 11),
    ],
)
def test_what_is_right_agrees(verify, sheet, cell, right):
    report = verify(sheet)
    [check] = [check for check in report.checked if check.cell == cell]
    assert (report.verdict, check.agrees, check.expected) == ("agrees", True, pytest.approx(right))


@pytest.mark.parametrize(
    ("sheet", "cell", "slip", "right"),
    [
        (TEE, "B6", "=(B1*B2*B2/2+B3*(B4-B2)*(B4-B2)/2)/B5", TEE_CENTROID),
        (TEE, "B6", "=(B1*B2*B2/2+B3*B4*(B2+(B4-B2)/2))/B5", TEE_CENTROID),
        (TEE_BOTH_AXES, "B9", "=B2*B1^3/12+(B4-B2)*B3^2/12", (110 * 610**3 + 430 * 270**3) / 12),
        (UNDER_A_SLAB, "B15", "=B7+B9*B10^3/12/B11+B12*(B14-B10/2)^2", COMPOSITE_I),
        (BOX, "B5", "=B1*B2^3/12-(B1-2*B3)*(B2-2*B3)^2/12", BOX_I),
        (BOX, "B5", "=B1*B2^3/12+(B1-2*B3)*(B2-2*B3)^3/12", BOX_I),
        (BOX, "B5", "=B1*B2^3-(B1-2*B3)*(B2-2*B3)^3/12", BOX_I),
        (SHAFT, "B4", "=PI()*(B1^4-B2^3)/64", math.pi * (76**4 - 61**4) / 64),
        (SHAFT, "B4", "=PI()*(B1-B2)^4/64", math.pi * (76**4 - 61**4) / 64),
    ],
)
def test_the_slip_is_named_with_the_right_value(verify, sheet, cell, slip, right):
    report = verify(sheet.changed(**{cell: slip}))
    assert [fault.cell for fault in faults(report)] == [cell]
    [check] = [check for check in report.checked if check.cell == cell]
    assert (check.agrees, check.expected) == (False, pytest.approx(right))


@pytest.mark.parametrize(
    ("sheet", "slip", "innocent"),
    [
        (SHAFT, {"B3": "=PI()*(B1^2-B2^2)/2"}, "B4"),
        (SHAFT, {"B3": "=PI()*(B1^2+B2^2)/4"}, "B4"),
        (BOX, {"B4": "=B1*B2+(B1-2*B3)*(B2-2*B3)"}, "B5"),
        (TEE, {"B5": "=B1*B2+B3*B4"}, "B7"),
    ],
)
def test_a_sound_result_is_not_bent_to_suit_a_wrong_area(verify, sheet, slip, innocent):
    assert innocent not in [fault.cell for fault in faults(verify(sheet.changed(**slip)))]


@pytest.mark.parametrize(
    ("sheet", "cells", "result", "right"),
    [
        (
            SHAFT.changed(A6="Wall thickness", B6=7.5, B2="=B1-B6"),
            {"B2"},
            "B4",
            math.pi * (76**4 - 61**4) / 64,
        ),
        (
            BOX.changed(B4="=B1*B2-(B1-B3)*(B2-B3)", B5="=B1*B2^3/12-(B1-B3)*(B2-B3)^3/12"),
            {"B4", "B5"},
            "B5",
            BOX_I,
        ),
    ],
)
def test_a_wall_that_is_taken_off_once(verify, sheet, cells, result, right):
    report = verify(sheet)
    assert {cell for fault in faults(report) for cell in fault.cells} == cells
    assert [c.expected for c in report.checked if c.cell == result] == [pytest.approx(right)]


def test_a_triangle_with_a_rectangles_own_i(verify):
    sheet = listed(
        *(("b", 700), ("t", 90), ("c", 260), ("h", 530), ("Area", "=B1*B2+B3*B4/2")),
        ("Centroid", "=(B1*B2*B2/2+B3*B4/2*(B2+B4/3))/B5"),
        ("Own I of the wedge", "=B3*B4^3/12"),
        ("Ixx", "=B1*B2^3/12+B7+B1*B2*(B6-B2/2)^2+B3*B4/2*(B2+B4/3-B6)^2"),
    )
    [fault] = faults(verify(sheet))
    assert (fault.cell, fault.expected) == ("B7", pytest.approx(260 * 530**3 / 36))


def test_a_size_typed_as_a_fraction_of_an_inch(verify):
    sheet = listed(
        *(("b", 3.1), ("d", 11.25), ("t", "=5/8"), ("Plate depth", 11), ("n", 18.5)),
        ("I tr", "=B1*B2^3/12+B5*B3*B4^3/12"),
    )
    [check] = verify(sheet).checked
    assert check.expected == pytest.approx((3.1 * 11.25**3 + 18.5 * 0.625 * 11**3) / 12)


def test_a_speed_ratio_is_no_second_moment(verify):
    sheet = listed(("Rope d", 20), ("Lift", 6.3), ("Ratio i", "=1470*B1*B1/B2"), ("r (m)", 0.2))
    assert verify(sheet).verdict == "unchecked"


def test_sizes_beyond_any_section_raise_no_alarm(verify):
    sheet = listed(("b", 3e33), ("h", 7e33), ("I", "=B1*B2^3/12"))
    assert not faults(verify(sheet))
