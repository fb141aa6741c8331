"""Random sections against the library sectionproperties, which meshes them."""

import math
import random

import pytest
from sectionproperties.analysis import Section
from sectionproperties.pre import CompoundGeometry, Geometry, library
from shapely import Polygon

import bauer
from bauer import shapes
from tests.engine.test_any_axis import star

ARC_POINTS = 48


@pytest.mark.parametrize("seed", range(12))
def test_outlines_with_holes_about_any_axis(seed):
    rng = random.Random(seed)
    outer, inner = star(rng, 60, 120, rng.choice((7, 10, 14, 70))), star(rng, 10, 35, 5)
    section, angle = shapes.polygon(outer).cut(shapes.polygon(inner)), rng.uniform(-180, 180)
    geometry = Geometry(Polygon(outer, [inner])).rotate_section(-angle)
    peer = Section(geometry.create_mesh(0))
    peer.calculate_geometric_properties()
    peer.calculate_plastic_properties()
    results = [bauer.analyse(section, axis) for axis in (angle, "major", "minor")]
    assert [r.plastic_modulus for r in results] == pytest.approx([peer.get_s()[0], *peer.get_sp()])
    assert [r.second_moment for r in results] == pytest.approx([peer.get_ic()[0], *peer.get_ip()])
    assert math.sin(
        math.radians(results[0].principal_angle - angle - peer.get_phi())
    ) == pytest.approx(0, abs=1e-9)


def random_pair(rng):
    """One shape as bauer and as sectionproperties build it from the same dimensions."""
    h, b, tf, tw, r = (
        rng.uniform(*span) for span in ((150, 400), (90, 200), (10, 18), (6, 12), (6, 14))
    )
    sizes, theirs = {"h": h, "b": b, "tf": tf, "tw": tw, "r": r}, (h, b, tf, tw, r)
    tapered = {"r_toe": 3, "flange_angle": 95}
    return rng.choice(
        [
            lambda: (shapes.i_section(**sizes), library.i_section(*theirs, ARC_POINTS)),
            lambda: (shapes.channel(**sizes), library.channel_section(*theirs, ARC_POINTS)),
            lambda: (shapes.tee(**sizes), library.tee_section(*theirs, ARC_POINTS)),
            lambda: (
                shapes.i_section(**sizes, **tapered),
                library.tapered_flange_i_section(*theirs, 3, 5, ARC_POINTS),
            ),
            lambda: (
                shapes.channel(**sizes, **tapered),
                library.tapered_flange_channel(*theirs, 3, 5, ARC_POINTS),
            ),
            lambda: (
                shapes.angle(h=h, b=b, t=tf, r=r, r_toe=5),
                library.angle_section(h, b, tf, r, 5, ARC_POINTS),
            ),
            lambda: (
                shapes.rectangular_hollow(h=h, b=b, t=tw, r=2 * tw),
                library.rectangular_hollow_section(h, b, tw, 2 * tw, ARC_POINTS),
            ),
            lambda: (
                shapes.circular_hollow(d=h, t=tw),
                library.circular_hollow_section(h, tw, 8 * ARC_POINTS),
            ),
            lambda: (shapes.plate(b, tf), library.rectangular_section(tf, b)),
        ]
    )()


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.sweep
def test_shapes_turned_and_combined(seed):
    """Their arcs are polygons, which is worth up to 1e-4 at this many points."""
    rng, ours, theirs, level = random.Random(seed), [], [], 0
    for _ in range(rng.randint(2, 3)):
        section, geometry = random_pair(rng)
        degrees, x = rng.choice((0, 90, 180, 270)), rng.uniform(-80, 80)
        geometry = geometry.rotate_section(degrees)
        left, right, bottom, top = geometry.calculate_extents()
        ours.append(section.rotated(degrees).moved(x, level + (top - bottom) / 2))
        theirs.append(geometry.shift_section(x - (left + right) / 2, level - bottom))
        level += top - bottom + 1
    meshed = Section(CompoundGeometry(theirs).create_mesh(mesh_sizes=0, coarse=True))
    meshed.calculate_geometric_properties()
    meshed.calculate_plastic_properties()
    x, y = (bauer.analyse(bauer.combine(*ours), axis) for axis in "xy")
    found = (x.area, x.second_moment, y.second_moment, x.plastic_modulus, y.plastic_modulus)
    found += (
        x.elastic_modulus_top,
        x.elastic_modulus_bottom,
        y.elastic_modulus_bottom,
        y.elastic_modulus_top,
    )
    right = (meshed.get_area(), *meshed.get_ic()[:2], *meshed.get_s(), *meshed.get_z())
    assert found == pytest.approx(right, rel=1e-4)
