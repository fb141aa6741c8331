"""The design methods, against closed forms and against a sum over thin fibres."""

import json
import random

import numpy as np
import pytest

import bauer
from bauer import shapes

RECTANGLE = shapes.plate(100, 200).with_fy(250)
MAITY = {
    "span": "8.2m",
    "service_load": 53.25,
    "factored_load": "80kN/m",
    "fy": 250,
    "gamma_m0": 1.1,
    "deflection_limit": "L/360",
    "depth_limit": 500,
}
PLATED = "cover-plate IPE300 --fy 250 --span 8 --factored-load 9 --service-load"


def maity(**changes):
    return bauer.cover_plate(bauer.lookup("ISHB 450 @ 92.5"), **MAITY | changes)


def hybrid():
    beam = shapes.i_section(h=15.7, b=5.5, tf=0.345, tw=0.25, r=0.402, units="in").named("beam")
    return beam.with_fy(36).on_top_of(shapes.plate(6, 0.5, units="in").with_fy("50ksi"))


def test_mixed_grades():
    result = bauer.analyse(hybrid())
    assert result.depth - result.plastic_axis == pytest.approx(0.81996, abs=5e-6)
    assert result.plastic_moment == pytest.approx(2189.356, abs=5e-4)
    assert result.plastic_modulus == pytest.approx(59.546, abs=5e-4)


def test_first_yield_in_an_inner_part(tmp_path):
    (tmp_path / "a.csv").write_text(
        "part,b,h,fy\ntop,200,20,460\nweb,10,400,235\nfoot,200,20,460\n", encoding="utf-8"
    )
    result = bauer.analyse(bauer.read_section(tmp_path / "a.csv"))
    assert result.yield_moment == pytest.approx(235 * (200 * 440**3 - 190 * 400**3) / 12 / 200)
    assert result.plastic_moment == pytest.approx(460 * 4000 * 420 + 235 * 10 * 400**2 / 4)
    assert any("First yield is in web" in note for note in result.notes)


def test_a_hole_takes_the_grade_around_it():
    flange = shapes.plate(200, 20).with_fy(460)
    section = flange.below(flange.on_top_of(shapes.plate(10, 400)))
    drilled = section.cut(shapes.plate(50, 20).moved(60), align="top").cut(
        shapes.plate(50, 20).moved(60), align="bottom"
    )
    assert bauer.analyse(drilled, fy=235).plastic_moment == pytest.approx(
        460 * 3000 * 420 + 235 * 400_000
    )
    assert bauer.analyse(drilled).plastic_moment is None
    with pytest.raises(bauer.SectionError, match="more than one grade"):
        bauer.analyse(section.cut(shapes.plate(4, 30), align="top"), fy=235)


@pytest.mark.parametrize("share", [-1, -0.5, 0, 0.5, 0.9, 1])
def test_a_rectangle_under_axial_force(share):
    result = bauer.axial(RECTANGLE, axial_force=share * 5e6)
    assert (result.sagging_moment, result.hogging_moment) == pytest.approx(
        [250e6 * (1 - share**2)] * 2, abs=1e-3
    )


def random_graded(rng, count=4000):
    """A section of plates and a round bar, with its fibres' depths, areas and strengths."""
    section, fibres, top = None, [], 0
    for _ in range(rng.randint(2, 4)):
        b, h, fy = rng.uniform(5, 300), rng.uniform(8, 200), rng.choice((235, 355, 460))
        is_round = rng.random() < 0.3
        t = (np.arange(count) + 0.5) * h / count
        widths = 2 * np.sqrt(t * (h - t)) if is_round else np.full(count, b)
        fibres.append(np.stack([top + t, widths * h / count, np.full(count, fy)]))
        part = (
            (shapes.round_bar(h) if is_round else shapes.plate(b, h))
            .with_fy(fy)
            .moved(0, -top - h / 2)
        )
        section, top = (
            bauer.combine(section, part) if section else part,
            top + h + rng.choice((0, 0, 20)),
        )
    return section, *np.concatenate(fibres, axis=1)


@pytest.mark.parametrize("seed", range(25))
@pytest.mark.sweep
def test_against_fibres(seed):
    rng = random.Random(seed)
    section, y, area, fy = random_graded(rng)
    centroid, forces = y @ area / area.sum(), area * fy
    scale = bauer.moment(section).plastic_moment

    axial = bauer.axial(section, axial_force=0)
    for force, sagging, hogging in axial.curve()[::20]:
        for moment, sign in ((sagging, 1), (hogging, -1)):
            above = np.clip(
                (forces.sum() + sign * force) / 2 - (forces.cumsum() - forces), 0, forces
            )
            assert moment == pytest.approx((2 * above - forces) @ (centroid - y), abs=1e-4 * scale)

    core = bauer.elastic_core(section, curvature=1e-9)
    for curvature in (core.yield_curvature * times for times in (0.5, 1, 1.3, 3, 20)):
        low, high = 0, y[-1]
        for _ in range(50):
            level = (low + high) / 2
            stress = np.clip(200_000 * curvature * (level - y), -fy, fy)
            low, high = (level, high) if stress @ area < 0 else (low, level)
        found = bauer.elastic_core(section, curvature=curvature).moment
        assert found == pytest.approx((stress * area) @ (level - y), rel=1e-4)
    assert core.yield_curvature == pytest.approx(min(fy / 200_000 / abs(y - centroid)), rel=1e-3)


@pytest.mark.parametrize("a", [0.1, 0.3, 0.8])
@pytest.mark.parametrize("supports", ["simple", "propped", "fixed"])
def test_a_point_load_off_centre(supports, a):
    """End moments from zero end rotation, and the collapse load by equilibrium at the load."""
    x = (np.arange(20_000) + 0.5) / 20_000
    free, units = (
        np.minimum(x * (1 - a), a * (1 - x)),
        np.array([1 - x, x])[: ("simple", "propped", "fixed").index(supports)],
    )
    ends = np.linalg.solve(units @ units.T, units @ free) if len(units) else np.zeros(0)
    result = bauer.beam(RECTANGLE, span=1e4, supports=supports, load="point", position=a * 1e4)
    assert result.first_yield_load * 1e4 * abs(free - ends @ units).max() == pytest.approx(
        result.yield_moment, rel=1e-3
    )
    at_load = 1 + sum((1 - a, a)[: len(units)])
    assert result.collapse_load * 1e4 * a * (1 - a) == pytest.approx(
        at_load * result.plastic_moment
    )


def test_the_search_finds_the_lightest():
    def steel(result):
        return result.plate_width * result.plate_thickness * (8200 - 2 * result.cut_off)

    widths, thicknesses = (150, 200, 250), (10, 12, 14, 20, 28)
    checked = (maity(plate=(b, t)) for b in widths for t in thicknesses)
    assert steel(maity(stock_widths=widths, stock_thicknesses=thicknesses)) == min(
        steel(c) for c in checked if c.passes
    )
    assert maity().passes


@pytest.mark.parametrize(
    ("changes", "failures", "words"),
    [
        ({"span": "5m"}, (), "passes without cover plates"),
        ({"depth_limit": 455}, ("strength", "deflection"), "leaves no room"),
        ({"depth_limit": 470}, ("deflection",), "the depth limit rules out"),
        (
            {"span": "16m", "depth_limit": None},
            ("strength", "deflection"),
            "no stock plate is large enough",
        ),
    ],
)
def test_when_no_plate_is_needed_or_will_do(changes, failures, words):
    result = maity(**changes)
    assert (result.failures, words in result.notes[0]) == (failures, True)


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("moment 100x200", "no yield strength"),
        ("moment 100x200 --fy 250m", "wrong kind of unit"),
        ("moment 100x200 --fy 250 --phi 0.9 --omega 1.67", "not both"),
        ("moment 100x200 --fy 250 --phi 1.1", "would raise the resistance"),
        ("beam 100x200 --fy 250 --span 8kN", "a length is needed"),
        ("beam 100x200 --fy 250 --span 8,200", "not a plain number"),
        ("beam 100x200 --fy 250 --span 8 --load point --position 8", "not within the span"),
        ("axial 100x200 --fy 250 --axial-force 5001", "squash load is 5,000 kN"),
        ("elastic-core 100x200 --fy 250", "either the depth of the core or the curvature"),
        ("elastic-core 100x20 10x200 --fy 250 --core-depth 50 -o a.xlsx", "closed form"),
        ("elastic-core 100x200 --fy 250 --core-depth 9 --youngs-modulus 200", "check its unit"),
        (
            f"{PLATED} 9 --deflection-limit L/360",
            "choose the resistance factor",
        ),
        (
            f"{PLATED} 9 --phi 1 --deflection-limit 360",
            "write L/360",
        ),
        (
            f"{PLATED} 9kPa --phi 1 --deflection-limit 20",
            "--spacing",
        ),
    ],
)
def test_refusals(cli, command, message):
    result = cli(*command.split())
    assert (result.exit_code, message in result.stderr) == (2, True)


@pytest.mark.parametrize(
    ("command", "status", "key", "right"),
    [
        ("moment 100x200 --gamma-m0 1.1", 0, "design_resistance", 250e6 / 1.1),
        ("axial 100x200 --axial-force -2500 --plot a.png", 0, "hogging_moment", 187.5e6),
        ("elastic-core 100x200 --curvature 0.025 --plot a.svg", 0, "core_depth", 100),
        ("beam 100x200 --span 5 --supports fixed", 0, "collapse_load", 160),
        (
            "cover-plate ISHB450@92.5 --gamma-m0 1.1 --span 8.2"
            " --service-load 53.25 --factored-load 80 --deflection-limit L/360"
            " --plate 200x14 --cut-off 1804 --plot a.png",
            1,
            "deflection",
            24.12,
        ),
    ],
)
def test_commands(cli, command, status, key, right):
    result = cli(*command.split(), "--fy", "250MPa", "--json")
    assert (result.exit_code, json.loads(result.stdout)[key]) == (
        status,
        pytest.approx(right, rel=5e-4),
    )
    assert "anchorage length are not checked" in " ".join(
        cli(*command.split(), "--fy", 250, "--force").stdout.split()
    )
