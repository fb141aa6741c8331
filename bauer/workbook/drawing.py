"""The drawing of the section: a native scatter chart, fed by formulas on a hidden sheet.

A chart scales its two axes apart. So both are fixed, the plot area has their proportions, and the
formulas divide every coordinate by the section's larger dimension. An empty row lifts the pen.
"""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from openpyxl import Workbook
from openpyxl.chart import Reference, ScatterChart
from openpyxl.chart.data_source import StrRef
from openpyxl.chart.label import DataLabelList
from openpyxl.chart.layout import Layout as ChartLayout
from openpyxl.chart.layout import ManualLayout
from openpyxl.chart.legend import Legend, LegendEntry
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import SeriesLabel
from openpyxl.chart.series_factory import SeriesFactory
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties, Font, Paragraph, ParagraphProperties
from openpyxl.worksheet.worksheet import Worksheet

from bauer.section.parts import bounds_of
from bauer.spreadsheet import marks
from bauer.terms import term
from bauer.units import in_words
from bauer.workbook import style
from bauer.workbook.calculation import Inputs
from bauer.workbook.items import outline_of
from bauer.workbook.layout import LAST_PRINTED, ROOM_FOR_INSERTED_ROWS, STAMP
from bauer.workbook.section_sheet import CUTTING

_WIDTH_CM, _HEIGHT_CM, _LEGEND_CM = 8.2, 8.2, 0.7
_LIMITS = {"x": ((-0.85, 0.95), (-0.6, 0.7)), "y": ((-0.95, 0.65), (-0.9, 0.7))}
_PARKED = 0.6  # where the points of an absent part lie, all on one spot
_BOXES = 7  # the first row of the parts' edges, in columns E to H
_LEFT, _LOWER, _RIGHT, _UPPER = (f"${c}$4" for c in "EFGH")  # of the section, as it is drawn

Point = tuple[str, str]
Box = tuple[str, Sequence[str]]  # whether it is there; its left, lower, right and upper edges


class Pen(NamedTuple):
    name: str  # or a formula, for a label
    strokes: Sequence[Sequence[Point]]
    colour: str = "595959"
    dashes: Literal["solid", "dash"] = "solid"
    label: Literal["t", "l", "r", "b"] | None = None


def add_drawing(book: Workbook, inputs: Inputs, places: Sequence[tuple[Worksheet, str]]) -> None:
    """`places` are the sheets and cells at which to show it."""
    points = book.create_sheet("Drawing y" if inputs.first else "Drawing")
    points.sheet_state = "hidden"
    points["A1"] = f"{marks.DRAWING_TITLE} No result depends on them. {STAMP}"
    boxes, frames = list(_boxes(inputs)), list(_frames(inputs))
    _write_edges(points, [*boxes, *frames])
    corners = ("E", "F"), ("G", "F"), ("G", "H"), ("E", "H"), ("E", "F")
    outline = [
        [_scaled(f"{x}{row}", f"{y}{row}") for x, y in corners]
        for row in range(_BOXES, _BOXES + len(boxes))
    ]
    pens = [
        *_axes_and_stresses(inputs),
        Pen("Section", [*outline, *_loops(inputs)], style.NAVY),
        *_sizes(),
    ]
    spans = _write_points(points, pens)
    for sheet, cell in places:
        sheet.add_chart(_chart(points, pens, spans, inputs.axis), cell)
    sheet, row = places[0][0], inputs.layout.inputs_row
    style.put(
        sheet,
        f"H{row}:{LAST_PRINTED}{row}",
        f"To scale, in {in_words(inputs.units)}",
        style.HEADING,
    )
    if not inputs.cutting:
        count = f"ROWS({(inputs.first or inputs).layout.link('C')})"
        too_many = f'=IF({count}>{len(boxes) + 2},"Only the first {len(boxes)} rows are drawn","")'
        style.put(sheet, f"H{inputs.layout.results_row - 1}", too_many, style.WARNING)


def _boxes(inputs: Inputs) -> Iterator[Box]:
    """The plates; or the table's rows, which INDEX follows as they are inserted and deleted."""
    if inputs.cutting:
        for row in inputs.cutting.plates:
            yield f"{CUTTING}!I{row}<>0", [f"{CUTTING}!{letter}{row}" for letter in "JKLM"]
        return
    layout = inputs.stack.layout
    for n in range(len(layout.rows) + ROOM_FOR_INSERTED_ROWS):
        b, h, area, top = (f"INDEX({layout.link(letter)},{n + 2})" for letter in "CDFG")
        is_there = f"{area}*({layout.link('unchanged')}=0)>0" if inputs.cut_from else f"{area}>0"
        if inputs.stack.axis == "x":
            yield is_there, [f"-{b}/2", f"-{top}-{h}", f"{b}/2", f"-{top}"]
        else:
            yield is_there, [top, f"-{b}/2", f"{top}+{h}", f"{b}/2"]


def _frames(inputs: Inputs) -> Iterator[Box]:
    """Boxes around the parts that are drawn by their outlines, so that those count in the scale."""
    if section := inputs.section_sheet:
        for item in section.shapes:
            corners = (item.centre[k] + way * item.half[k] for way in (-1, 1) for k in (0, 1))
            yield "TRUE", [edge.text for edge in corners]
        if section.fixed_parts:
            yield "TRUE", [term(edge).text for edge in bounds_of(section.fixed_parts)]
    if inputs.cut_from:
        edges = [term(edge).text for edge in bounds_of(inputs.cut_from.placed())]
        yield f"{inputs.layout.link('unchanged')}=1", edges


def _loops(inputs: Inputs) -> Iterator[list[Point]]:
    if section := inputs.section_sheet:
        for item in (*section.shapes, *section.fixed):
            across, up = item.centre
            for loop in item.shape.loops:
                yield [_scaled((across + x).text, (up + y).text) for x, y in (*loop, loop[0])]
    if inputs.cut_from:
        shown = f"IF({inputs.layout.link('unchanged')}=1,%s,NA())"
        for loop in outline_of(inputs.cut_from.placed()):
            yield [_scaled(shown % term(x).text, shown % term(y).text) for x, y in (*loop, loop[0])]


def _scaled(x: str, y: str) -> Point:
    return f"({x}-$B$3)/$B$2", f"({y}-$C$3)/$B$2"


def _write_points(points: Worksheet, pens: Sequence[Pen]) -> list[tuple[int, int]]:
    """Gives the first and the last row of each pen's points."""
    spans, row = [], _BOXES
    for pen in pens:
        points[f"A{row}"], first = pen.name, row
        for stroke in pen.strokes:
            for x, y in stroke:
                points[f"B{row}"] = f"=IFERROR({x}+0,{_PARKED})"
                points[f"C{row}"] = f"=IFERROR({y}+0,{_PARKED})"
                row += 1
            row += 1
        spans.append((first, row - 2))
    return spans


def _write_edges(points: Worksheet, boxes: Sequence[Box]) -> None:
    for row, (is_there, edges) in enumerate(boxes, _BOXES):
        for letter, edge in zip("EFGH", edges, strict=True):
            points[f"{letter}{row}"] = f'=IFERROR(IF({is_there},{edge},"absent"),"absent")'
    points["A2"], points["B2"] = "Scale", "=MAX(G3-E3,H3-F3)"
    points["A3"], points["B3"], points["C3"] = "Middle", "=(E3+G3)/2", "=(F3+H3)/2"
    points["D3"], points["D4"] = "Extent", "As drawn"
    sides = (
        ("E", "Left", "MIN"),
        ("F", "Lower", "MIN"),
        ("G", "Right", "MAX"),
        ("H", "Upper", "MAX"),
    )
    for letter, title, extreme in sides:
        edges = f"{letter}{_BOXES}:{letter}{_BOXES + len(boxes)}"
        x, y = _scaled(f"{letter}3", f"{letter}3")
        points[f"{letter}2"], points[f"{letter}3"] = title, f"={extreme}({edges})"
        points[f"{letter}4"] = f'=IFERROR({x if letter in "EG" else y},"absent")'


def _axes_and_stresses(inputs: Inputs) -> Iterator[Pen]:
    """The two axes and the stress block. Their points are along the axis and across it."""
    layout, is_upright = inputs.layout, inputs.axis == "x"
    start = "-$H$3" if is_upright else "$E$3"
    if inputs.cutting:
        start = f"{inputs.cutting.names(inputs.axis)['datum']}+{layout.link('lead')}"

    def point(along: str, depth: str) -> Point:
        x, y = _scaled(f"{start}+{depth}", f"-({start}+{depth})")
        return (f"{_RIGHT}+{along}+0*{y}", y) if is_upright else (x, f"{_LOWER}-({along})+0*{x}")

    # In the list of results, the plastic axis allows for mixed grades.
    axis, centroid, depth = (
        layout.link(f"F{layout.row_of[n]}") for n in ("plastic_axis", "centroid", "depth")
    )
    back = f"{_LEFT}-{_RIGHT}-0.04" if is_upright else f"{_LOWER}-{_UPPER}-0.04"
    yield Pen("Plastic axis", [[point(back, axis), point("0.38", axis)]], style.RED)
    yield Pen("Elastic axis", [[point(back, centroid), point("0.08", centroid)]], "2E75B6", "dash")
    left, middle, right = "0.11", "0.22", "0.33"
    compression = [(middle, "0"), (left, "0"), (left, axis), (middle, axis)]
    tension = [(right, axis), (right, depth), (middle, depth), (middle, "0")]
    yield Pen("Stress", [[point(*corner) for corner in compression + tension]])
    yield Pen('="−fy"', [[point(middle, f"{axis}/2")]], label="r" if is_upright else "b")
    yield Pen('="+fy"', [[point(middle, f"({axis}+{depth})/2")]], label="l" if is_upright else "t")


def _sizes() -> Iterator[Pen]:
    x, y = f"{_LEFT}-0.09", f"{_UPPER}+0.07"
    ticks = [
        *([(end, f"{y}-0.02"), (end, f"{y}+0.02")] for end in (_LEFT, _RIGHT)),
        *([(f"{x}-0.02", end), (f"{x}+0.02", end)] for end in (_LOWER, _UPPER)),
    ]
    yield Pen("Sizes", [[(_LEFT, y), (_RIGHT, y)], [(x, _LOWER), (x, _UPPER)], *ticks])
    yield Pen('=IF(B2>0,ROUND(G3-E3,3)&""," ")', [[("0", y)]], label="t")
    yield Pen('=IF(B2>0,ROUND(H3-F3,3)&""," ")', [[(x, "0")]], label="l")


def _chart(
    points: Worksheet, pens: Sequence[Pen], spans: Sequence[tuple[int, int]], axis: str
) -> ScatterChart:
    chart = ScatterChart(scatterStyle="lineMarker", varyColors=False)
    letters = CharacterProperties(sz=900, latin=Font(typeface="Arial"))
    text = RichText(p=[Paragraph(ParagraphProperties(defRPr=letters), r=[])])
    for pen, (first, last) in zip(pens, spans, strict=True):
        x, y = (Reference(points, column, first, column, last) for column in (2, 3))
        series = SeriesFactory(y, x)
        series.tx = SeriesLabel(StrRef(f"'{points.title}'!$A${first}"))
        line = LineProperties(w=9525, cap="flat", solidFill=pen.colour, prstDash=pen.dashes)
        series.graphicalProperties = GraphicalProperties(ln=line)
        series.marker, series.smooth = Marker("none"), False
        if pen.label:
            series.dLbls = DataLabelList(
                dLblPos=pen.label,
                txPr=text,
                showSerName=True,
                showVal=False,
                showCatName=False,
                showLegendKey=False,
                showPercent=False,
                showBubbleSize=False,
            )
        chart.series.append(series)
    _fix_scales(chart, axis)
    unlisted = [LegendEntry(n, delete=True) for n in range(2, len(pens))]
    chart.legend = Legend("b", unlisted, overlay=False, txPr=text)
    chart.width, chart.height = _WIDTH_CM, _HEIGHT_CM  # type: ignore[assignment]
    chart.display_blanks, chart.visible_cells_only, chart.roundedCorners = "gap", False, False
    chart.graphical_properties = GraphicalProperties(ln=LineProperties(noFill=True))
    return chart


def _fix_scales(chart: ScatterChart, axis: str) -> None:
    """Fix the limits of both axes, and give the plot area their proportions."""
    for scale, limits in zip((chart.x_axis, chart.y_axis), _LIMITS[axis], strict=True):
        scale.scaling.min, scale.scaling.max = limits
        # Made invisible and not deleted, so that no program drops the fixed limits with it.
        scale.delete, scale.majorGridlines = False, None
        vars(scale)["tickLblPos"] = "none"  # openpyxl's setter would drop this value
        scale.graphicalProperties = GraphicalProperties(ln=LineProperties(noFill=True))
    chart.x_axis.axPos = "b"
    wide, high = (end - start for start, end in _LIMITS[axis])
    size = min(_WIDTH_CM / wide, (_HEIGHT_CM - _LEGEND_CM) / high) * 0.98
    w, h = size * wide / _WIDTH_CM, size * high / _HEIGHT_CM
    top = (1 - _LEGEND_CM / _HEIGHT_CM - h) / 2
    chart.layout = ChartLayout(
        ManualLayout("inner", "edge", "edge", x=(1 - w) / 2, y=top, w=w, h=h)
    )
