"""The array path equals the single-section engine, which is itself held to exact arithmetic."""

from dataclasses import fields

import numpy as np
import pytest

import bauer


def assert_same(b, h, axis):
    stacks = bauer.analyse_stacks(b, h, axis, fy=300)
    for n, sizes in enumerate(zip(b.tolist(), h.tolist(), strict=True)):
        one = bauer.analyse(bauer.stack(zip(*sizes, strict=True)), axis, fy=300)
        for name in ("radius_of_gyration", *(field.name for field in fields(stacks))):
            expected = pytest.approx(getattr(one, name), rel=1e-11)
            assert getattr(stacks, name)[n] == expected, (name, sizes)


@pytest.mark.parametrize("axis", "xy")
@pytest.mark.parametrize("count", [1, 2, 3, 7])
def test_random_stacks(axis, count):
    assert_same(*10 ** np.random.default_rng(count).uniform(0, 3, (2, 100, count)), axis)


@pytest.mark.parametrize("axis", "xy")
@pytest.mark.parametrize("scale", [1, 0.1, 25.4])
def test_joints_gaps_and_absent_plates(axis, scale):
    b, h = np.random.default_rng(5).integers(0, 4, (2, 500, 5)) * scale
    has_area = (b * h).any(1)
    assert_same(b[has_area], h[has_area], axis)


def test_rectangles_past_one_chunk():
    b, h = np.random.default_rng(1).uniform(1, 500, (2, 20_000, 1))
    assert bauer.analyse_stacks(b, h).plastic_modulus == pytest.approx((b * h * h / 4)[:, 0])


@pytest.mark.parametrize(
    ("b", "h", "message"),
    [
        ([[1, -2]], [[1, 1]], r"width at index \[0, 1\]"),
        ([[1, 2]], [[np.nan, 1]], r"height at index \[0, 0\]"),
        ([[1], [0]], [[1], [1]], "index 1 has no area"),
        ([[1, 2], [1]], [[1, 2], [1]], "must be numbers"),
        ([1, 2], [1, 2], "shaped"),
        ([[1, 2]], [[1]], "shaped"),
    ],
)
def test_bad_arrays(b, h, message):
    with pytest.raises(bauer.BauerError, match=message):
        bauer.analyse_stacks(b, h)
