"""The Mx–My curve: every pair of moments that the fully yielded section carries together."""

import math

from matplotlib.figure import Figure

from bauer.engine.properties import analyse
from bauer.quantities import MODULUS, MOMENT
from bauer.section.picture import EDGE, STEEL
from bauer.section.section import Section

_STEP = 2  # degrees


def interaction_curve(section: Section, fy: float | None) -> tuple[list[tuple[float, float]], bool]:
    """The curve's corners, and whether they are moments. With no yield strength they are moduli.

    The plastic moment about any axis is the most that the section carries about it. So each
    bounds the curve by a line, and the corners are where neighbouring lines meet.
    """
    results = [analyse(section, angle, fy=fy) for angle in range(0, 180, _STEP)]
    reaches = [result.plastic_moment or result.plastic_modulus for result in results] * 2
    step, corners = math.radians(_STEP), []
    for n, reach in enumerate(reaches):
        aside = (reaches[(n + 1) % len(reaches)] - reach * math.cos(step)) / math.sin(step)
        cos, sin = math.cos(n * step), math.sin(n * step)
        corners.append((reach * cos - aside * sin, reach * sin + aside * cos))
    return corners, bool(results[0].plastic_moment)


def draw_interaction(section: Section, fy: float | None) -> Figure:
    corners, are_moments = interaction_curve(section, fy)
    kind, over = (MOMENT, "") if are_moments else (MODULUS, " / fy")
    divisor = kind.divisor(section.units)
    xs, ys = [x / divisor for x, _ in corners], [y / divisor for _, y in corners]
    figure, unit = Figure(figsize=(6, 5)), kind.unit(section.units)
    axes = figure.add_subplot(
        xlabel=f"Moment about x{over} ({unit})", ylabel=f"Moment about y{over} ({unit})"
    )
    axes.fill(xs, ys, facecolor=STEEL, edgecolor=EDGE)
    axes.grid(linewidth=0.4)
    for line in (axes.axhline, axes.axvline):
        line(0, color=EDGE, linewidth=0.8)
    axes.set_title(
        "Plastic moments about x and y together, by the right-hand rule\n"
        "No axial force, no factor and no buckling"
    )
    return figure
