"""S. Chandrasekaran, "Advanced Design of Steel Structures", IIT Madras: plastic design."""

import math

import pytest

import bauer
from tests.design.test_design import RECTANGLE


@pytest.mark.parametrize("core", [0, 1e-3, 1, 100, 200])
def test_a_rectangles_elastic_core(core):
    assert bauer.elastic_core(RECTANGLE, core_depth=core).moment == pytest.approx(
        250e6 * (1 - core**2 / 3 / 200**2), rel=1e-9
    )


@pytest.mark.parametrize(
    ("supports", "point", "uniform", "elastic", "hinges"),
    [
        ("simple", 4, 8, (4, 8), 1),
        ("propped", 6, 6 + 4 * math.sqrt(2), (16 / 3, 8), 2),
        ("fixed", 8, 16, (8, 12), 3),
        ("cantilever", 1, 2, (1, 2), 1),
    ],
)
def test_chandrasekarans_collapse_loads(supports, point, uniform, elastic, hinges):
    p, w = (
        bauer.beam(RECTANGLE, span=5000, supports=supports, load=load)
        for load in ("point", "uniform")
    )
    assert (p.collapse_load * 5000, w.collapse_load * 5000**2) == pytest.approx(
        (point * 250e6, uniform * 250e6)
    )
    assert (
        p.first_yield_load * 5000 / p.yield_moment,
        w.first_yield_load * 5000**2 / w.yield_moment,
    ) == pytest.approx(elastic)
    assert len(p.hinges) == len(w.hinges) == hinges
    if supports == "propped":
        assert w.hinges == pytest.approx((0, 0.5858 * 5000), abs=0.2)
