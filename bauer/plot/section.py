"""A picture of the section to scale, with both neutral axes and the plastic stress block."""

from collections.abc import Sequence
from dataclasses import replace

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from bauer.engine.result import Result
from bauer.section.outline import Loop
from bauer.section.parts import bounds_of
from bauer.section.picture import EDGE, STEEL
from bauer.section.section import Section
from bauer.section.slicing import cut_away
from bauer.units import SYSTEMS, readable

_PLASTIC, _ELASTIC = "#C00000", "#2E75B6"
_MARGIN = 0.08


def draw_section(results: Sequence[Result]) -> Figure:
    figure = Figure(figsize=(6, 6.5 * len(results) - 1.5))
    figure.subplots_adjust(hspace=0.7)
    for n, result in enumerate(results, 1):
        _draw(figure.add_subplot(len(results), 1, n, aspect="equal"), result)
    return figure


def _draw(shape: Axes, result: Result) -> None:
    upright = result._along == "x"
    width, height = add_parts(shape, result._seen)
    margin = _MARGIN * max(width, height)

    # The stress block is an inset, so that it keeps level with the section at any proportions.
    shape.set(xlim=(-margin, width + margin), ylim=(height + margin, -margin))
    shape.set(xlabel=f"from the left ({result.units})", ylabel=f"from the top ({result.units})")
    across = (max(width, height) + 2 * margin) / ((width if upright else height) + 2 * margin)
    if upright:
        stress = shape.inset_axes((1 + 0.08 * across, 0, 0.4 * across, 1), sharey=shape)
    else:
        stress = shape.inset_axes((0, 1 + 0.08 * across, 1, 0.3 * across), sharex=shape)
    _stress_block(stress, result)

    for name, level, colour, dashes in (
        ("Plastic axis", result.plastic_axis, _PLASTIC, "-"),
        ("Elastic axis", result.centroid, _ELASTIC, "--"),
    ):
        label = f"{name}, {readable(level)} {result.units}"
        for axes in (shape, stress):
            line = axes.axhline if upright else axes.axvline
            line(level, color=colour, linestyle=dashes, linewidth=1.2, label=label)
    stress.legend(
        title=_title(result),
        title_fontsize=10,
        loc="upper left",
        bbox_to_anchor=(1.02, 1),
        frameon=False,
    )


def _title(result: Result) -> str:
    section = result._seen
    title = f"About {result._about}:\nZ = {readable(result.plastic_modulus)} {result.units}³"
    if section.has_grades and result.plastic_moment:
        title += "\nMixed grades: the plastic axis balances\nforces, and Mp is not fy·Z"
    elif section.only_axis:
        title += "\nRows of equal steel, not the true outline"
    elif result._along != "x" and not section.parts:
        title += "\nRectangles centred on one vertical line"
    return title


def add_parts(axes: Axes, section: Section, start: float = 0) -> tuple[float, float]:
    """Draw the parts with their top at the depth `start`. Returns their width and lowest depth."""
    outlines = _outlines(section, start)
    for path, is_hole in outlines:
        colour = "white" if is_hole else STEEL
        axes.add_patch(PathPatch(path, facecolor=colour, edgecolor=EDGE, linewidth=0.8))
    extents = [path.get_extents() for path, _ in outlines]
    return max(each.x1 for each in extents), max(each.y1 for each in extents)


def _outlines(section: Section, start: float) -> list[tuple[Path, bool]]:
    """Each part, and if it is a hole, by distances from the left and from the top of the steel."""
    parts = replace(section, only_axis=None).placed()
    if section.only_axis == "y":
        parts = tuple(part.turned() for part in parts)
    bounds = bounds_of(parts)
    left, top = bounds.left + cut_away(parts, "y"), bounds.top - cut_away(parts, "x")

    def path(loop: Loop) -> Path:
        points = [(x - left, start + top - y) for edge in loop for x, y in edge.points()]
        return Path([*points, points[0]], closed=True)

    return [(Path.make_compound_path(*map(path, part.outline)), part.is_hole) for part in parts]


def _stress_block(axes: Axes, result: Result) -> None:
    upright = result._along == "x"
    for sign, colour in ((-1, "#F4B6A6"), (1, "#B4D3EE")):
        for start, end in _yielded_lengths(result, sign):
            band = axes.fill_betweenx if upright else axes.fill_between
            band([start, end], 0, sign, facecolor=colour, edgecolor=EDGE, linewidth=0.6)
    fy = readable(result.fy) if result.fy else "fy"
    unit = f" ({SYSTEMS[result.units].stress})" if result.fy else ""
    scale, shared = (axes.xaxis, axes.yaxis) if upright else (axes.yaxis, axes.xaxis)
    (axes.set_xlim if upright else axes.set_ylim)(-1.3, 1.3)
    scale.set_ticks([-1, 0, 1], [f"−{fy}", "0", f"+{fy}"])
    scale.set_label_text(f"plastic stress{unit}")
    shared.set_visible(False)


def _yielded_lengths(result: Result, sign: int) -> list[tuple[float, float]]:
    """The unbroken runs of steel before the axis (-1) or beyond it (1). A gap carries no stress."""
    runs: list[tuple[float, float]] = []
    clip = min if sign < 0 else max
    for row in result.rows:
        start, end = (clip(row.height_above + h, result.plastic_axis) for h in (0, row.height))
        if row.area and end > start:
            joins = bool(runs) and start - runs[-1][1] < 1e-9 * result.depth
            runs.append((runs.pop()[0] if joins else start, end))
    return runs
