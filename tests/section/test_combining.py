"""Parts put together, against arithmetic by hand."""

import math
import random
import re

import pytest

import bauer
from bauer import shapes
from tests.sections import exact, random_stack

PLATE = shapes.plate(100, 10)
BEAM = shapes.i_section(h=300, b=150, tf=10, tw=8)


def properties(section, axis="x"):
    result = bauer.analyse(section, axis)
    return result.area, result.centroid, result.second_moment, result.plastic_modulus


@pytest.mark.parametrize("seed", range(100))
def test_a_stack_as_placed_plates(seed):
    rng, rectangles = random.Random(seed), random_stack(seed)
    placed = bauer.stack(rectangles).moved(rng.uniform(-900, 900), rng.uniform(-900, 900))
    for section, axis in ((placed, "x"), (placed.rotated(90), "y"), (placed.mirrored(), "x")):
        result, right = bauer.analyse(section, axis), exact(rectangles)
        assert {name: getattr(result, name) for name in right} == pytest.approx(right, rel=1e-9)


def test_a_cap_channel_settles_over_the_flange():
    cap = shapes.channel(h=250, b=80, tf=12, tw=9).rotated(-90)
    rows = [(250, 9), (150 + 24, 10), (8 + 24, 61), (8, 219), (150, 10)]
    assert properties(cap.on_top_of(BEAM)) == pytest.approx(properties(bauer.stack(rows)))


def test_round_bars_nest():
    bar = shapes.round_bar(10)
    assert bauer.analyse(bar.on_top_of(bar.beside(bar))).depth == pytest.approx(
        10 + 5 * math.sqrt(3)
    )
    vee = shapes.polygon([(-10, 10), (0, 0), (10, 10), (10, -1), (-10, -1)])
    assert bauer.analyse(bar.on_top_of(vee)).depth == pytest.approx(1 + 5 * math.sqrt(2) + 5)


@pytest.mark.parametrize(
    ("section", "x", "y"),
    [
        (shapes.plate(10, 20).on_top_of(PLATE, align="left"), 0, -20),
        (shapes.plate(10, 20).below(PLATE, align="right", offset=-5, gap=2), 85, 12),
        (shapes.plate(10, 20).beside(PLATE, align="top"), 100, 0),
        (shapes.plate(10, 20).beside(PLATE, side="left", align="bottom", offset=1), -10, -11),
    ],
)
def test_alignment(section, x, y):
    """x and y lead from the wide plate's upper left corner to the small one's, with y down."""
    by_hand = bauer.combine(PLATE.moved(50, -5), shapes.plate(10, 20).moved(x + 5, -y - 10))
    for axis in "xy":
        assert properties(section, axis) == pytest.approx(properties(by_hand, axis))


def test_holes_and_cut_outs():
    drilled = BEAM.cut(shapes.plate(22, 10).moved(x=40), align="bottom")
    assert properties(drilled) == pytest.approx(
        properties(bauer.stack([(150, 10), (8, 280), (128, 10)]))
    )
    coped = BEAM.cut(shapes.plate(150, 10), align="top")
    assert properties(coped) == pytest.approx(properties(bauer.stack([(8, 280), (150, 10)])))
    filled = bauer.combine(shapes.circular_hollow(d=20, t=5), shapes.round_bar(10))
    assert properties(filled) == pytest.approx(properties(shapes.round_bar(20)))


def test_a_part_rests_on_what_is_left():
    coped = shapes.plate(100, 100).cut(shapes.plate(100, 20), align="top")
    assert bauer.analyse(shapes.plate(200, 10).on_top_of(coped)).plastic_modulus == pytest.approx(
        240_000
    )
    assert bauer.analyse(coped.below(shapes.plate(200, 10))).plastic_modulus == pytest.approx(
        240_000
    )
    slotted = shapes.plate(100, 100).cut(shapes.plate(20, 20), align="top")
    depths = [bauer.analyse(shapes.plate(b, 50).on_top_of(slotted)).depth for b in (10, 30)]
    assert depths == pytest.approx([130, 150])


@pytest.mark.parametrize(
    ("section", "words"),
    [
        (PLATE.on_top_of(BEAM), ""),
        (PLATE.on_top_of(BEAM, offset=400), "clear to one side"),
        (
            bauer.lookup("UPN 240").rotated(-90).on_top_of(bauer.lookup("IPE 600")),
            "a corner or a curve",
        ),
    ],
)
def test_a_part_that_does_not_lie_flat_is_noted(section, words):
    assert [words in note for note in section.notes] == [True] * bool(words)


def test_conversion():
    inches = bauer.analyse(bauer.lookup("W14X90"), fy=50)
    metric = bauer.analyse(bauer.lookup("W14X90", units="mm"))
    assert metric.plastic_modulus == pytest.approx(inches.plastic_modulus * 25.4**3, rel=1e-12)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (
            lambda: bauer.combine(shapes.plate(300, 600), shapes.plate(100, 100)),
            "'plate 300x600' and 'plate 100x100' overlap",
        ),
        (lambda: bauer.combine(PLATE, PLATE), "(part 1) and 'plate 100x10' (part 2) overlap"),
        (lambda: bauer.combine(PLATE, shapes.plate(1, 99)), "overlap"),
        (
            lambda: bauer.combine(shapes.round_bar(10), shapes.round_bar(10).moved(7.07, 7.07)),
            "overlap",
        ),
        (
            lambda: bauer.combine(shapes.round_bar(10), shapes.plate(2, 2).moved(4.53, 4.53)),
            "overlap",
        ),
        (
            lambda: bauer.combine(bauer.lookup("IPE 300"), shapes.plate(5, 270).moved(6.05)),
            "'IPE 300' and",
        ),
        (lambda: BEAM.cut(shapes.round_bar(9)), "the hole 'round 9' is not wholly in steel"),
        (
            lambda: PLATE.cut(shapes.round_bar(4)).cut(shapes.round_bar(5).moved(1)),
            "the hole 'round 4' and the hole 'round 5' overlap",
        ),
        (lambda: PLATE.cut(PLATE), "no steel"),
        (lambda: PLATE.on_top_of(bauer.lookup("W14X90")), "differ in their units"),
        (lambda: PLATE.on_top_of((100, 10)), "expected a section"),
        (lambda: PLATE.on_top_of(PLATE, align="top"), "align must be 'left'"),
        (lambda: PLATE.on_top_of(PLATE, gap=-1), "gap is -1"),
        (lambda: PLATE.moved(math.inf), "distance x"),
    ],
)
def test_refusals(build, message):
    with pytest.raises(bauer.SectionError, match=re.escape(message)):
        build()


def test_parts_that_just_miss_each_other():
    pair = bauer.combine(shapes.round_bar(10), shapes.round_bar(10).moved(7.08, 7.08))
    assert bauer.analyse(pair).area == pytest.approx(50 * math.pi)
