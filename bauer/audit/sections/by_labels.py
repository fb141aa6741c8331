"""Sections that only labels describe: the values that a macro left, and cells named by the user."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count, takewhile

from bauer.audit.claims import Label, fold
from bauer.audit.fills import ACROSS, DOWN, moved
from bauer.audit.labels import Labels
from bauer.audit.sections.closed_forms import shape_of
from bauer.audit.sections.model import NAMED, PLATE, Model, Part, stacked
from bauer.audit.wording import ELASTIC, POWERS
from bauer.errors import InputError
from bauer.spreadsheet.book import Address, Book
from bauer.spreadsheet.functions import is_numeric_text, number
from bauer.spreadsheet.graph import Graph
from bauer.spreadsheet.nodes import Node, constant
from bauer.spreadsheet.syntax import area_of
from bauer.vocabulary import pattern, says

LABELS = "the labels of its sizes"
_MOST_CELLS, _MOST_RATIOS = 2000, 4
_QUANTITIES = {name: name for name in POWERS} | {
    f"{ELASTIC}_{s}": ELASTIC for s in ("top", "bottom")
}

_WIDTH, _HEIGHT, _THICKNESS, _LEVEL, _RATIO = map(
    pattern, ("width", "depth", "thickness", "level", "modular_ratio")
)
# From the bottom up. The first that fits a label wins.
_PLATES = {
    name.partition("_")[0]: pattern(name)
    for name in ("cover_plate", "bottom_flange", "web", "top_flange", "flange", "haunch", "slab")
}
_SYMBOLS = {size: pattern(f"size_{size}") for size in ("h", "b", "tf", "tw", "t", "od")}


def is_a_thickness(label: Label) -> bool:
    said = fold(label.text)
    is_of_one = not says("of_several", said)
    return is_of_one and any(p.search(said) for p in (_THICKNESS, _SYMBOLS["tf"], _SYMBOLS["t"]))


def labelled_models(graph: Graph, labels: Labels, cells: Sequence[Address]) -> Iterator[Model]:
    """The sections that the labels of the typed numbers among `cells` describe."""
    sizes = {c: node for c in cells if not graph.pattern(c) and (node := graph.node(c))}
    said = {cell: fold(labels(cell).text) for cell in sizes if labels(cell).power in (None, 1)}
    yield from _tables(graph, said)
    yield from _girders((text, sizes[cell]) for cell, text in said.items())
    symbols = {}
    for name, symbol in _SYMBOLS.items():
        fitting = (c for c, text in said.items() if symbol.search(text) and sizes[c].value > 0)
        if cell := next(fitting, None):
            symbols[name] = sizes[cell]
    texts = {said[node.cell] for node in symbols.values() if node.cell}
    if sum(text in texts for text in said.values()) == len(texts):  # or there are several shapes
        yield from (replace(model, origin=LABELS) for model in shape_of(symbols))


def headed_tables(graph: Graph, labels: Labels, cells: Sequence[Address]) -> Iterator[Model]:
    """A first column of sizes is labelled with its plates' names, so go by the headers alone."""
    typed = (cell for cell in cells if not graph.pattern(cell) and graph.node(cell))
    return _tables(graph, {cell: fold(labels.heading(cell)) for cell in typed})


def _tables(graph: Graph, said: Mapping[Address, str]) -> Iterator[Model]:
    for step in (DOWN, ACROSS):
        firsts = defaultdict(list)
        for cell, text in said.items():
            if said.get(moved(cell, step, -1)) != text and said.get(moved(cell, step)) == text:
                firsts[cell.sheet, cell.row if step == DOWN else cell.column].append(cell)
        for line in firsts.values():
            columns = []
            for patterns in ((_WIDTH,), (_HEIGHT, _THICKNESS), (_LEVEL,)):
                first = next((c for c in line if any(p.search(said[c]) for p in patterns)), None)
                nodes = (graph.node(moved(first, step, n)) for n in count()) if first else ()
                columns.append([node for node in takewhile(bool, nodes) if node])
            widths, heights, levels = columns
            plates = [(b * h, h) for b, h in zip(widths, heights, strict=False)]
            if len(plates) > 1:
                yield stacked(LABELS, plates)
            if len(levels) >= len(plates) > 1:
                placed = zip(plates, levels, strict=False)
                yield Model(LABELS, tuple(Part(a, y, PLATE, h) for (a, h), y in placed))


def _girders(said: Iterable[tuple[str, Node]]) -> Iterator[Model]:
    """From labels such as "top flange width": the steel alone, and with any slab."""
    found: dict[str, list[Node]] = defaultdict(list)
    for text, node in said:
        plate = next((name for name, pattern in _PLATES.items() if pattern.search(text)), None)
        is_size = any(p.search(text) for p in (_WIDTH, _HEIGHT, _THICKNESS)) or plate == "haunch"
        if plate and (is_size or re.search(r"\b[bth]$", text)):
            found[plate].append(node)
        elif _RATIO.search(text) and node.value >= 1:
            found["ratio"].append(node)
    # A flange lies flat and a web stands, whatever their sizes are called.
    sizes = {
        name: sorted(nodes[:2], key=lambda node: node.value, reverse=name != "web")
        for name, nodes in found.items()
        if len(nodes) > 1
    }
    if "web" not in sizes:
        return
    flange = sizes.get("flange")
    top = sizes.get("top", flange)
    layers = [sizes.get("cover"), sizes.get("bottom", flange), sizes["web"], top]
    steel = [(layer[0] * layer[1], layer[1]) for layer in layers if layer]
    yield (bare := stacked(LABELS, steel))
    if flange and not {"top", "bottom"} & sizes.keys():
        yield stacked(LABELS, steel[-2:])
    if "slab" not in sizes or not top:
        return
    (b, h), rise = sizes["slab"], next(iter(found["haunch"]), constant(0))
    # A haunch may count for nothing, or be as wide as the flange or the slab.
    widths = (constant(0), top[0], b) if rise.value else (constant(0),)
    for n in found["ratio"][:_MOST_RATIOS]:
        for width in widths:
            whole = stacked(LABELS, [*steel, (width * rise / n, rise), (b * h / n, h)])
            yield replace(whole, weights=(n,), face=bare.parts[-1].edges[1])


def named_model(
    graph: Graph, widths: str, heights: str, levels: str | None
) -> tuple[Model, list[Address]]:
    book = graph.book
    lists = [named_cells(book, text, widths) for text in (widths, heights, levels) if text]
    if len({len(cells) for cells in lists}) > 1:
        counts = " and ".join(str(len(cells)) for cells in lists)
        raise InputError(f"{book.path}: name one cell for each plate in each list, not {counts}")

    def size(cell: Address) -> Node:
        if not (graph.node(cell) or is_numeric_text(graph.value(cell))):
            raise InputError(f"{book.place(cell)} was named as a size, and holds no number")
        return number(graph.value(cell))

    rows = [list(map(size, cells)) for cells in zip(*lists, strict=True)]
    if any(row[1].value < 0 for row in rows) or sum(b.value * h.value for b, h, *_ in rows) <= 0:
        raise InputError(f"{book.path}: the sizes in {widths} and {heights} do not make a section")
    placed = tuple(Part(b * h, y[0], PLATE, h) for b, h, *y in rows if y)
    model = Model(NAMED, placed) if levels else stacked(NAMED, [(b * h, h) for b, h in rows])
    return model, [cell for cells in lists for cell in cells]


def name_results(labels: Labels, results: Mapping[str, str], hint: str) -> list[Address]:
    named = []
    for quantity, text in results.items():
        if quantity not in _QUANTITIES:
            raise InputError(f"{quantity} is not a result. Choose from {', '.join(_QUANTITIES)}")
        for cell in named_cells(labels.book, text, hint):
            if cell not in labels.book.cells:
                raise InputError(f"{labels.book.place(cell)} was named as a result, and is blank")
            labels.known[cell] = labels(cell)._replace(
                claims=frozenset({_QUANTITIES[quantity]}),
                objects=False,
                is_foreign=False,
                edge=quantity.removeprefix(_QUANTITIES[quantity]).strip("_"),
                is_given=True,
            )
            named.append(cell)
    return named


def named_cells(book: Book, text: str, hint: str) -> list[Address]:
    """`hint` may name the sheet, so that it need be typed only once."""
    filled = list(dict.fromkeys(cell.sheet for cell in book.cells))
    hinted = area_of(book, "", hint.split(",")[0].strip()) if "!" in hint else None
    sheet = filled[0] if len(filled) == 1 else hinted and hinted.sheet
    cells = []
    for part in map(str.strip, re.findall(r"(?:'[^']*'|[^,;])+", text)):
        area = area_of(book, sheet or "", part)
        if area is None:
            sheets = f" Its sheets are {', '.join(book.sheets)}" if "!" in part else ""
            raise InputError(f"{book.path}: {part} is not a cell or a range in it.{sheets}")
        if sheet is None and "!" not in part:
            raise InputError(f"{book.path} has several sheets. Say which, as in {filled[0]}!{part}")
        sheet, top, left, bottom, right = area
        if (bottom - top + 1) * (right - left + 1) > _MOST_CELLS:
            raise InputError(f"{book.path}: {part} is past the limit of {_MOST_CELLS:,} cells")
        cells += [
            Address(sheet, r, c) for r in range(top, bottom + 1) for c in range(left, right + 1)
        ]
    return cells
