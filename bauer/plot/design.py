"""Draw the picture that a design describes."""

from matplotlib.figure import Figure

from bauer.design.pictures import Chart, Picture, StressBlocks
from bauer.engine.notes import SCOPE
from bauer.plot.section import add_parts, draw_section
from bauer.quantities import LENGTH
from bauer.section.picture import EDGE, STEEL

_COLOURS = {"main": EDGE, "answer": "#C00000", "guide": "#595959"}


def draw_picture(picture: Picture, units: str) -> Figure:
    if isinstance(picture, Chart):
        return _chart(picture, units)
    if isinstance(picture, StressBlocks):
        return _stress_blocks(picture, units)
    return draw_section([picture])


def _chart(chart: Chart, units: str) -> Figure:
    figure, (x_label, x_kind), (y_label, y_kind) = Figure(figsize=(7, 4.5)), chart.x, chart.y
    axes = figure.add_subplot(
        title=chart.title,
        xlabel=f"{x_label} ({x_kind.unit(units)})",
        ylabel=f"{y_label} ({y_kind.unit(units)})",
    )
    axes.grid(color=STEEL, linewidth=0.5)
    for label, points, role, look in chart.curves:
        xs = [x / x_kind.divisor(units) for x, _ in points]
        ys = [y / y_kind.divisor(units) for _, y in points]
        axes.plot(xs, ys, look, color=_COLOURS[role], label=label)
    axes.set(**{f"{name}lim": (0, None) for name in chart.from_zero})
    axes.legend(loc="upper left", bbox_to_anchor=(1.02, 1), frameon=False)
    scope = SCOPE.replace(". ", ".\n")
    figure.text(0.12, -0.08, scope, fontsize=7, color=_COLOURS["guide"], va="top")
    return figure


def _stress_blocks(picture: StressBlocks, units: str) -> Figure:
    title, steel, top, (b, thickness), axis, blocks = picture
    figure, foot = Figure(figsize=(8, 4)), top + steel.depth
    shape, stress = figure.subplots(1, 2, width_ratios=(3, 1), sharey=True)
    width, _ = add_parts(shape, steel._seen, top)
    middle = width / 2
    shape.fill_between([middle - b / 2, middle + b / 2], 0, thickness, color="#D9D9D9")
    shape.set(ylim=(1.05 * foot, -0.05 * foot), ylabel=f"from the top ({units})", xticks=[])
    shape.set_aspect("equal", "datalim")
    shape.set_title(title)
    for start, end, share, words in blocks:
        if end > start:
            stress.fill_betweenx([start, end], 0, share, facecolor=STEEL, edgecolor=EDGE)
            side = "left" if share < 0 else "right"
            stress.text(-0.1 * share, (start + end) / 2, words, ha=side, va="center")
    stress.set(xlim=(-1.2, 1.2), xticks=[], xlabel="plastic stress, not to scale")
    label = f"Plastic axis, {LENGTH.text(axis, units)}"
    for axes in (shape, stress):
        axes.axhline(axis, color=_COLOURS["answer"], label=label)
    shape.legend(loc="lower left", frameon=False)
    return figure
