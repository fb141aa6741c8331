"""I. Assakkaf, "Introduction to Beams", ENCE 355, University of Maryland: the unsymmetrical I."""

import pytest

import bauer

ASSAKKAF = bauer.stack([(15, 1), (1, 15), (8, 1)], units="in").with_fy(50)


def test_assakkafs_beam_in_inches():
    result = bauer.analyse(bauer.stack([(15, 1), (1, 15), (8, 1)], units="in"), fy=50)
    assert (result.plastic_modulus, result.plastic_axis) == pytest.approx((228, 17 - 12))
    assert result.plastic_moment / 12 == pytest.approx(950)
    assert result.yield_moment / 12 == pytest.approx(698.8, abs=0.05)
    assert result.shape_factor == pytest.approx(1.36, abs=0.005)


def test_assakkafs_moments():
    result = bauer.moment(ASSAKKAF, phi=0.9)
    assert (result.yield_moment / 12, result.plastic_moment / 12) == pytest.approx(
        (698.8, 950), abs=0.05
    )
    assert result.shape_factor == pytest.approx(1.36, abs=0.005)
    assert (result.half_centroid_top, result.half_centroid_bottom) == pytest.approx(
        (75.5 / 19, 152.5 / 19)
    )
    assert result.design_resistance == pytest.approx(0.9 * 11_400)
    assert bauer.moment(ASSAKKAF, omega=1.67).design_resistance == pytest.approx(11_400 / 1.67)
    assert bauer.moment(ASSAKKAF).design_resistance is None
    assert bauer.beam(ASSAKKAF, span="24ft", load="point").collapse_load == pytest.approx(
        158.3, abs=0.05
    )
