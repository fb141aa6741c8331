"""Many stacks at once, as arrays. The same quantities as `analyse`, with no table."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bauer.engine.table import BALANCE_TOLERANCE
from bauer.errors import SectionError
from bauer.sizes import LARGEST_SIZE, SMALLEST_SIZE, check_axis, positive, size

Array = NDArray[np.float64]

_CHUNK = 8192  # sections at a time, so that the working stays in the processor's cache


@dataclass(frozen=True)
class Stacks:
    """One value for each section. The moments are None without a yield strength."""

    area: Array
    depth: Array
    plastic_axis: Array
    plastic_modulus: Array
    centroid: Array
    second_moment: Array
    elastic_modulus_top: Array
    elastic_modulus_bottom: Array
    shape_factor: Array
    yield_moment: Array | None = None
    plastic_moment: Array | None = None

    @property
    def radius_of_gyration(self) -> Array:
        return np.sqrt(self.second_moment / self.area)


def analyse_stacks(
    widths: ArrayLike, heights: ArrayLike, axis: str = "x", *, fy: ArrayLike | None = None
) -> Stacks:
    """Arrays shaped (sections, rectangles), top to bottom. Pad a shorter stack with zero heights.

    `fy` is one number, or one for each section. Any consistent units will do.
    """
    check_axis(axis)
    b, h = _sizes(widths, "width"), _sizes(heights, "height")
    if b.shape != h.shape:
        raise SectionError(f"the widths are shaped {b.shape} and the heights {h.shape}")
    out = np.empty((9, len(b)))
    with np.errstate(divide="ignore", invalid="ignore"):
        for start in range(0, len(b), _CHUNK):
            chunk = slice(start, start + _CHUNK)
            sizes = (b[chunk], h[chunk]) if axis == "x" else _strips(b[chunk], h[chunk])
            out[:, chunk] = _properties(*(np.ascontiguousarray(each.T) for each in sizes))
    if not out[0].all():
        raise SectionError(f"the section at index {np.argmin(out[0])} has no area")
    if fy is None:
        return Stacks(*out)
    strength = _strengths(fy, len(b))
    return Stacks(*(*out, strength * np.minimum(out[6], out[7]), strength * out[3]))


def _properties(b: Array, h: Array) -> tuple[Array, ...]:
    """With a row for each rectangle, and a column for each section."""
    areas = b * h
    after = _running(areas)
    area, before = after[-1], after - areas
    wanted = area / 2 - before
    over = np.clip(wanted / b, 0, h)  # Eq. 6, as the part of each rectangle above the axis
    if not b.all():
        # A gap outside the steel is no part of the section. One at the axis has it in its middle.
        h = h * (after > 0) * (_running(areas[::-1])[::-1] > 0)
        slack = BALANCE_TOLERANCE * area
        over = np.where(b > 0, over, h * ((wanted > slack) + 0.5 * (np.abs(wanted) <= slack)))
    feet = _running(h)
    depth, axis, y = feet[-1], over.sum(0), feet - h / 2
    centroid = (areas * y).sum(0) / area
    second_moment = (areas * (h * h / 12 + (y - centroid) ** 2)).sum(0)
    near, far = feet - h - axis, feet - axis
    modulus = (b * (far * np.abs(far) - near * np.abs(near))).sum(0) / 2  # Eq. 10 and 12 in one
    top, bottom = second_moment / centroid, second_moment / (depth - centroid)
    return (
        area,
        depth,
        axis,
        modulus,
        centroid,
        second_moment,
        top,
        bottom,
        modulus / np.minimum(top, bottom),
    )


def _running(rows: Array) -> Array:
    """Several times as fast as cumsum, for a few long rows."""
    totals = rows.copy()
    for n in range(1, len(rows)):
        totals[n] += totals[n - 1]
    return totals


def _strips(b: Array, h: Array) -> tuple[Array, Array]:
    b, h = b * (h > 0), h * (b > 0)
    order = np.argsort(-b, axis=1)
    steel = np.take_along_axis(h, order, 1).cumsum(1)
    thickness = -np.diff(np.take_along_axis(b, order, 1), append=0) / 2 + 0.0
    return np.hstack([steel, steel[:, ::-1]]), np.hstack([thickness, thickness[:, ::-1]])


def _numbers(given: ArrayLike, what: str) -> Array:
    try:
        array = np.asarray(given)
        if array.dtype.kind not in "iufO":
            raise ValueError
        return array.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError):
        raise SectionError(f"the {what}s must be numbers, with as many for each section") from None


def _sizes(given: ArrayLike, what: str) -> Array:
    sizes = _numbers(given, what)
    if sizes.ndim != 2 or not sizes.shape[1]:
        raise SectionError(f"the {what}s must be shaped (sections, rectangles), not {sizes.shape}")
    if sizes.size and not SMALLEST_SIZE <= sizes.min() <= sizes.max() <= LARGEST_SIZE:
        for section, rectangle in np.argwhere(~is_size(sizes)):  # size() refuses the first
            size(float(sizes[section, rectangle]), f"{what} at index [{section}, {rectangle}]")
    return sizes


def is_size(values: Array) -> NDArray[np.bool_]:
    return np.asarray((values == 0) | ((values >= SMALLEST_SIZE) & (values <= LARGEST_SIZE)))


def _strengths(fy: ArrayLike, count: int) -> Array:
    strengths = _numbers(fy, "yield strength").reshape(-1)
    if len(strengths) not in (1, count):
        raise SectionError(f"there are {len(strengths)} yield strengths for {count} sections")
    for n in np.flatnonzero(~is_size(strengths) | (strengths == 0)):  # the first is refused
        positive(float(strengths[n]), f"yield strength at index {n}")
    return strengths
