"""Sections for the tests, and their exact properties by a method other than Bauer's."""

import random
from fractions import Fraction

from shapely import box

PAPER = [(125, 8), (6, 100), (75, 8)]
PAPER_Z = 284_200 / 3
ON_A_JOINT = [(180, 21.5), (6.7, 328.5), (6.7, 328.5), (180, 21.5)]
ON_A_JOINT_Z = 3_348_807.075


def exact(rectangles):
    """Z is the least absolute moment of area about any level, and the axis is that level."""
    plates, level = [], Fraction(0)
    for width, height in rectangles:
        b, h = Fraction(str(width)), Fraction(str(height))
        if b * h:
            plates.append((b, level, level + h))
        level += h if plates else 0

    def integral(antiderivative):
        return sum(b * (antiderivative(foot) - antiderivative(top)) for b, top, foot in plates)

    def moment(cut):
        return integral(lambda y: (y - cut) * abs(y - cut) / 2)

    def slope(cut):
        return integral(lambda y: -abs(y - cut))

    # The slope is linear within a plate, so its zeros are found by interpolation.
    levels = [
        top + (foot - top) * slope(top) / (slope(top) - slope(foot))
        for _, top, foot in plates
        if slope(top) <= 0 <= slope(foot)
    ]
    axis = (min(levels) + max(levels)) / 2
    area, depth = integral(lambda y: y), plates[-1][2]
    centroid = integral(lambda y: y**2 / 2) / area
    second_moment = integral(lambda y: (y - centroid) ** 3 / 3)
    values = {
        "area": area,
        "depth": depth,
        "plastic_axis": axis,
        "plastic_modulus": moment(axis),
        "centroid": centroid,
        "second_moment": second_moment,
        "elastic_modulus_top": second_moment / centroid,
        "elastic_modulus_bottom": second_moment / (depth - centroid),
        "shape_factor": moment(axis) * max(centroid, depth - centroid) / second_moment,
    }
    return {name: float(value) for name, value in values.items()}


def random_stack(seed, most=8, empty_rows=True):
    rng = random.Random(seed)

    def size():
        return 0 if empty_rows and rng.random() < 0.12 else round(10 ** rng.uniform(0, 3.3), 2)

    rectangles = [(size(), size()) for _ in range(rng.randint(0, most - 1))]
    rectangles.insert(rng.randint(0, len(rectangles)), (rng.randint(5, 400), rng.randint(5, 400)))
    return rectangles


def joint_stack(seed):
    """The axis lies on a joint or in a gap, with decimal sizes that binary cannot hold."""
    rng = random.Random(seed)
    b, tf = rng.randint(1000, 6000) / 10, rng.randint(60, 600) / 10
    tw, half = rng.randint(40, 250) / 10, rng.randint(800, 9000) / 10
    upper = [(b, tf), (tw, half)]
    return [
        [*upper, *reversed(upper)],
        [*upper, (half, tw), (round(b * 4, 1), tf / 4)],
        [(b, tf), (tf, b)],
        [*upper, (0, tf), (half, tw), (tf, b)],
        [*upper, (0, 0), (b, 0), (0, 7.5), (0, 0), (0, tw), *reversed(upper)],
    ][seed % 5]


def modulus_of(outline):
    """Of a Shapely shape about x, by halving."""
    left, low, right, high = outline.bounds
    for _ in range(60):
        y = (low + high) / 2
        upper = outline & box(left, y, right, 1e6)
        low, high = (y, high) if upper.area > outline.area / 2 else (low, y)
    return 2 * upper.area * (upper.centroid.y - outline.centroid.y)
