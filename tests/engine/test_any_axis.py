"""Bending about any axis, and parts turned by any angle."""

import json
import math
import random
import re
import sys

import numpy as np
import pandas as pd
import pytest
from shapely import Polygon, affinity, box

import bauer
from bauer import shapes
from bauer.plot.interaction import interaction_curve
from tests.sections import modulus_of

ANGLE = shapes.angle(h=150, b=90, t=12, r=10, r_toe=5)


def star(rng, least, most, count):
    angles = (math.tau * (n + rng.uniform(0, 0.6)) / count for n in range(count))
    return [((r := rng.uniform(least, most)) * math.cos(a), 1.5 * r * math.sin(a)) for a in angles]


def test_an_angle_about_its_principal_axes(cli):
    major, minor = (bauer.analyse(ANGLE, axis) for axis in ("major", "minor"))
    assert (major.plastic_modulus, minor.plastic_modulus) == pytest.approx((121_039.1, 43_764.76))
    assert (major.second_moment, minor.second_moment) == pytest.approx((6_965_700, 1_040_940), 1e-5)
    assert major.principal_angle == pytest.approx(19.776, abs=5e-4)
    printed = cli("calc", "L4X4X1/4").stdout
    assert all(
        words in " ".join(printed.split()) for words in ("= 45 degrees", "lateral restraint")
    )
    assert "degrees" not in cli("calc", "IPE300").stdout


@pytest.mark.parametrize("seed", range(8))
def test_an_outline_of_many_edges_has_a_short_table_and_exact_results(seed):
    rng = random.Random(seed)
    corners, angle = star(rng, 60, 120, 200), rng.uniform(-180, 180)
    result = bauer.analyse(shapes.polygon(corners), angle)
    turned = affinity.rotate(Polygon(corners), -angle)
    assert result.plastic_modulus == pytest.approx(modulus_of(turned), rel=1e-11)
    assert result.depth == pytest.approx(turned.bounds[3] - turned.bounds[1], rel=1e-12)
    assert len(result.table) <= 9


@pytest.mark.parametrize("seed", range(8))
def test_many_edges_with_steps_that_rounding_has_tilted(seed):
    """Skylines of steps and slopes, turned there and back, on a plate."""
    rng, corners = random.Random(seed), [(0, 0)]
    for n in range(40):
        height = rng.uniform(20, 90)
        corners += [(7 * n, height), (7 * n + rng.choice((3, 7)), height)]
    corners.append((corners[-1][0], 0))
    skyline = shapes.polygon(corners).rotated(31).rotated(-31)
    section = shapes.plate(280, 10).below(skyline)
    result = bauer.analyse(section)
    right = modulus_of(Polygon(corners) | box(0, -10, 280, 0))
    assert result.plastic_modulus == pytest.approx(right, rel=1e-9)
    assert len(result.rows) == len(section.rows("x"))  # which the terminal names


@pytest.mark.parametrize("angle", [45, -45, 135, 1e-9, 30])
def test_a_tube_is_the_same_about_every_axis(angle):
    result = bauer.analyse(shapes.circular_hollow(d=100, t=5).moved(0.1, 0.7), angle)
    assert result.plastic_modulus == pytest.approx((100**3 - 90**3) / 6, rel=1e-12)
    assert result.depth == pytest.approx(100, rel=1e-12)


def test_a_gap_between_outlines_of_many_edges_is_kept():
    """Two regular 100-gons, each standing on a corner."""
    turns = [math.tau * n / 100 for n in range(100)]
    one = shapes.polygon([(50 * math.sin(turn), 50 * math.cos(turn)) for turn in turns])
    result = bauer.analyse(bauer.combine(one, one.moved(0, 300)))
    assert result.plastic_modulus == pytest.approx(300 * 50 * 50**2 * math.sin(math.tau / 100))
    assert result.plastic_axis == pytest.approx(200)


@pytest.mark.parametrize(
    ("section", "words"),
    [
        (shapes.welded_box(h=400, b=200, tf=20, tw=10).rotated(20), "welded box: .*, turned 20°$"),
        (shapes.plate(100, 10).rotated(20).mirrored(), r"plate 100×10 \(turned -20°\)"),
        (shapes.plate(254, 127).rotated(20).converted("in"), "10 wide and 5 high, turned 20°"),
    ],
)
def test_a_turned_section_is_read_back_as_what_it_was(section, words):
    assert re.search(words, section.read_as)


SECTIONS = (
    ANGLE,
    shapes.zed(h=200, b=70, t=2, lip=20, r=3, lip_angle=50, b_bottom=62),
    shapes.circular_hollow(d=100, t=5),
    bauer.parse_section("ISLB 400 + PL 200x12 top"),
    shapes.plate(100, 200).cut(shapes.round_bar(60).moved(10, 30)),
)


@pytest.mark.parametrize("seed", range(20))
def test_z_is_unchanged_when_section_and_axis_turn_together(seed):
    rng, section = random.Random(seed), SECTIONS[seed % 5]
    axis, turn = rng.choice((0, 90, rng.uniform(-90, 90))), rng.uniform(-180, 180)
    before = bauer.analyse(section, axis)
    after = bauer.analyse(section.rotated(turn), axis + turn)
    for name in ("plastic_modulus", "second_moment", "area"):
        assert getattr(after, name) == pytest.approx(getattr(before, name), rel=1e-10)


@pytest.mark.parametrize(
    ("section", "angle"),
    [
        (shapes.angle(h=100.1, b=100.1, t=7.7, r=11).moved(1e3 / 3, 0.7), 45),
        (shapes.angle(h=100, b=100, t=8).mirrored(), -45),
        (shapes.plate(200.3, 20.1).moved(0.1, 0.7).rotated(30).rotated(-30), 90),
        (shapes.plate(50, 50).rotated(17), 0),
        (bauer.stack([(125, 8), (6, 100), (75, 8)]), 0),
    ],
)
def test_rounding_never_flips_the_principal_angle(section, angle):
    assert bauer.analyse(section).principal_angle == angle


@pytest.mark.sweep
def test_a_square_on_its_diagonal_everywhere(cli):
    right = 100**3 * 2**0.5 / 6
    data = json.loads(
        cli("moment", "100x100", "--axis", 45, "--fy", 300, "--json", "-o", "a.xlsx").stdout
    )
    assert data["plastic_moment"] == pytest.approx(300 * right)
    assert bauer.verify("a.xlsx").verdict == "agrees"
    frame = bauer.analyse_many(pd.DataFrame({"b1": [100], "h1": [100]}), -45)
    assert frame["plastic_modulus"][0] == pytest.approx(right)
    assert cli("calc", "100x100", "--axis", "diagonal").exit_code == 2


def test_the_interaction_curve_of_a_rectangle(cli):
    """Mx/Mpx + ¾(My/Mpy)² = 1 while My/Mpy ≤ ⅔, and the same the other way round."""
    corners, _ = interaction_curve(shapes.plate(100, 140), None)
    for x, y in np.abs(corners) / (100 * 140**2 / 4, 140 * 100**2 / 4):
        assert max(x, y) + 0.75 * min(x, y) ** 2 == pytest.approx(1, abs=1e-3)
    assert cli("calc", "L4X4X1/4", "--fy", 36, "--interaction", "a.png").exit_code == 0


def test_radius_of_gyration_in_cm_and_in_a_schedule(cli):
    printed = cli("calc", "IPE300", "--cm").stdout
    assert all(text in printed for text in ("628.36 cm³", "8,356.1 cm⁴", "12.461 cm", "300 mm"))
    frame = bauer.analyse_many(pd.DataFrame({"b1": [100], "h1": [120]}))
    assert frame["radius_of_gyration"][0] == pytest.approx(120 / 12**0.5)


@pytest.mark.sweep
def test_torsion(cli, monkeypatch):
    """Closed forms for thin walls."""
    tube = bauer.analyse(shapes.circular_hollow(d=100, t=10), torsion=True)
    assert tube.torsion_constant == pytest.approx(math.pi * (100**4 - 80**4) / 32, rel=0.01)
    channel = bauer.analyse(shapes.channel(h=202, b=101, tf=2, tw=2), torsion=True)
    assert channel.shear_centre_x == pytest.approx(-25 - 3 * 100**2 / (6 * 100 + 200), rel=0.01)
    welded = bauer.analyse(shapes.welded_box(h=400, b=200, tf=5, tw=5), torsion=True)
    assert welded.torsion_constant == pytest.approx(4 * (395 * 195) ** 2 * 5 / 1180, rel=0.02)
    assert "not all joined" in cli("calc", "100x10", "0x10", "100x10", "--torsion").stderr
    monkeypatch.setitem(sys.modules, "shapely", None)
    assert "pip install" in cli("calc", "W14X90", "--torsion").stderr


@pytest.mark.parametrize(("axis", "is_warned"), [(30, True), ("major", False), ("minor", False)])
def test_an_inclined_axis_warns_of_the_unrestrained_moment(axis, is_warned):
    assert any("far less" in note for note in bauer.analyse("L6X4X1/2", axis).notes) == is_warned
