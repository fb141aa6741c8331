"""Shapes from their dimensions, against closed forms."""

import math
import re
from xml.etree import ElementTree

import pytest

import bauer
from bauer import shapes

I_SECTION = {"h": 300, "b": 150, "tf": 10, "tw": 7}


def modulus(section, axis="x"):
    return bauer.analyse(section, axis).plastic_modulus


@pytest.mark.parametrize(
    ("section", "shape_factor"),
    [
        (shapes.plate(30, 70), 1.5),
        (shapes.round_bar(13), 16 / (3 * math.pi)),
        (shapes.polygon([(0, 5), (3, 0), (0, -5), (-3, 0)]), 2),
        (shapes.polygon([(0, 0), (7, 0), (2, 9)]), 4 * (2 - math.sqrt(2))),
        (
            shapes.rectangular_hollow(h=10, b=10, t=1, r=5),
            16 / (3 * math.pi) * (1 - 0.8**3) / (1 - 0.8**4),
        ),
    ],
)
def test_closed_form_shape_factors(section, shape_factor):
    assert bauer.analyse(section).shape_factor == pytest.approx(shape_factor, rel=1e-13)


@pytest.mark.parametrize("axis", "xy")
def test_a_tube(axis):
    result = bauer.analyse(shapes.circular_hollow(d=100, t=5), axis)
    assert result.plastic_modulus == pytest.approx((100**3 - 90**3) / 6, rel=1e-13)
    assert result.second_moment == pytest.approx(math.pi * (100**4 - 90**4) / 64, rel=1e-13)


def test_an_axis_within_an_arc():
    """A unit disc under a plate, sized to put the axis halfway up the radius."""
    segment, segment_moment = math.pi / 3 - math.sqrt(3) / 4, math.sqrt(3) / 4
    plate = math.pi - 2 * segment
    result = bauer.analyse(shapes.plate(plate, 1).on_top_of(shapes.round_bar(2)))
    assert result.plastic_axis == pytest.approx(1.5, rel=1e-13)
    above = plate + segment_moment - segment / 2
    below = segment_moment + (math.pi - segment) / 2
    assert result.plastic_modulus == pytest.approx(above + below, rel=1e-13)


def test_the_cases_that_trip_other_tools():
    plate = shapes.plate(100, 10)
    apart = bauer.analyse(plate.on_top_of(plate, gap=80))
    assert (apart.plastic_modulus, apart.plastic_axis) == pytest.approx((90_000, 50))
    tee = bauer.analyse(shapes.tee(h=100, b=100, tf=10, tw=10))
    assert (tee.plastic_modulus, tee.plastic_axis) == pytest.approx((45_475, 9.5))
    assert modulus(shapes.i_section(h=100, b=10, tf=5, tw=10)) == pytest.approx(25_000)
    net = shapes.plate(0.5, 9, units="in")
    for y in (-3, 0, 3):
        net = net.cut(shapes.plate(0.5, 0.875, units="in").moved(0, y))
    assert modulus(net) == pytest.approx(7.4043, abs=5e-5)
    beam = shapes.i_section(h=15.7, b=5.5, tf=0.345, tw=0.25, r=0.402, units="in")
    plated = bauer.analyse(beam.on_top_of(shapes.plate(6, 0.5, units="in")))
    assert (plated.depth - plated.plastic_axis, plated.plastic_modulus) == pytest.approx(
        (2.35, 59.546), abs=5e-4
    )


def test_unequal_flanges_match_a_stack():
    section = shapes.i_section(h=116, b=125, tf=8, tw=6, b_bottom=75)
    assert (modulus(section), modulus(section, "y")) == pytest.approx((284_200 / 3, 43_400))


@pytest.mark.parametrize(
    ("section", "is_skew"),
    [
        (shapes.angle(h=100, b=100, t=10, r=12, r_toe=6), True),
        (shapes.round_bar(20).on_top_of(shapes.plate(50, 10), offset=5), True),
        (shapes.channel(h=380, b=100, tf=3, tw=3, r=14).moved(1e4, 7), False),
        (shapes.round_bar(20).moved(3, 4), False),
    ],
)
def test_skew_sections_say_that_they_need_restraint(section, is_skew):
    assert any("principal" in note for note in bauer.analyse(section).notes) == is_skew


@pytest.mark.parametrize(
    ("shape", "sizes", "message"),
    [
        (shapes.i_section, I_SECTION | {"tw": 200}, "tw = 200 is more than the flange width"),
        (shapes.i_section, I_SECTION | {"tf": 160}, "more than h = 300"),
        (shapes.i_section, I_SECTION | {"r": 80}, "r = 80 and r_toe = 0 do not fit"),
        (shapes.i_section, I_SECTION | {"r_toe": 30}, "r_toe = 30 is far too large"),
        (shapes.i_section, I_SECTION | {"flange_angle": 8}, "flange_angle = 8"),
        (shapes.i_section, I_SECTION | {"flange_angle": 120}, "to nothing before its tip"),
        (shapes.channel, I_SECTION | {"h": -1}, "dimension h is -1"),
        (shapes.tee, I_SECTION | {"b": math.nan}, "dimension b is nan"),
        (shapes.tee, I_SECTION | {"tf": 0}, "dimension tf is 0"),
        (shapes.angle, {"h": 50, "b": 40, "t": 5, "r": 40}, "t + r + r_toe = 45"),
        (shapes.rectangular_hollow, {"h": 50, "b": 40, "t": 20}, "no hollow"),
        (shapes.rectangular_hollow, {"h": 50, "b": 40, "t": 1, "r": 9, "r_inner": 0}, "no wall"),
        (shapes.circular_hollow, {"d": 50, "t": 25}, "no hollow"),
        (shapes.polygon, {"points": [(0, 0), (1, 1)]}, "three different points"),
        (shapes.polygon, {"points": [(0, 0), (1, 1), (2, 2)]}, "no area"),
        (shapes.polygon, {"points": [(0, 0), (4, 4), (4, 0), (0, 2)]}, "crosses itself"),
        (shapes.polygon, {"points": [(0, 0), (4, "a"), (4, 0)]}, "'a', which is not a number"),
    ],
)
def test_impossible_dimensions(shape, sizes, message):
    with pytest.raises(bauer.SectionError, match=re.escape(message)):
        shape(**sizes)


def test_a_notebook_shows_true_arcs():
    [path] = ElementTree.fromstring(bauer.lookup("IPE 300")._repr_svg_())
    assert path.get("d").count("A") == 4
