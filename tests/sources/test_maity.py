"""D. Maity, "Design of Steel Structures", IIT Kharagpur, lecture 53: ISLB 300, and cover plates.

The lecture's moment of 672.8 kN·m is a slip, so the values here follow from 672.4.
"""

import pytest

import bauer
from bauer import shapes
from tests.design.test_design import maity


@pytest.mark.parametrize(("axis", "modulus"), [("x", 542_194), ("y", 108_906)])
def test_islb_300_as_three_plates(axis, modulus):
    plates = bauer.stack([(150, 9.4), (6.7, 281.2), (150, 9.4)])
    assert bauer.analyse(plates, axis).plastic_modulus == pytest.approx(modulus, abs=0.5)


def test_maitys_sections():
    moduli = [bauer.analyse(bauer.lookup("ISLB 300"), axis).plastic_modulus for axis in "xy"]
    assert moduli == pytest.approx((554_317, 89_984), abs=0.5)
    plate = shapes.plate(200, 14)
    result = bauer.analyse(plate.below(plate.on_top_of(bauer.lookup("ISHB 450 @ 92.5"))))
    assert (result.plastic_modulus, result.second_moment) == pytest.approx(
        (3330.15e3, 70_500e4), rel=5e-4
    )


def test_maitys_cover_plates():
    result = maity(plate=(200, 14))
    right = {
        "moment": 672.4e6,
        "shear": 328e3,
        "plastic_modulus_needed": 2958.56e3,
        "second_moment_needed": 68_813e4,
        "plastic_modulus": 3330.15e3,
        "second_moment": 70_500e4,
        "bare_resistance": 461.58e6,
        "deflection_limit": 22.78,
        "deflection_full_length": 22.23,
        "deflection_at_theoretical_cut_off": 24.12,
    }
    assert {name: getattr(result, name) for name in right} == pytest.approx(right, rel=5e-4)
    assert (result.theoretical_cut_off, result.latest_cut_off) == pytest.approx(
        (1804.2, 1165), abs=5
    )
    assert result.passes
    assert any("theoretical point, the beam fails" in note for note in result.notes)
    assert maity(plate=(200, 14), cut_off=1804).failures == ("deflection",)
    by_area = maity(plate=(200, 14), service_load="17.75 kN/m2", spacing="3m")
    assert by_area.deflection == pytest.approx(result.deflection)
