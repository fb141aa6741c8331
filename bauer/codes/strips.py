"""The flanges, webs, legs and walls of each kind of rolled shape, before it is turned or moved."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from bauer.codes.frame import FLANGE, LEG, ROUND, STEM, WALL, WEB
from bauer.terms import radians, tan

_X, _Y = 0, 1


class Strip(NamedTuple):
    name: str
    role: str
    t: Any
    widths: tuple[Any, Any, Any]  # flat, clear and full, as in Element
    root: tuple[Any, Any]  # from the shape's centre
    tip: tuple[Any, Any]
    direction: int


def strips(kind: str, sizes: Mapping[str, Any]) -> Iterator[Strip]:
    if kind == "circular_hollow":
        yield Strip("wall", ROUND, sizes["t"], (sizes["d"],) * 3, (0, 0), (0, 0), _X)
    elif kind == "angle":
        yield from _legs(sizes["h"], sizes["b"], sizes["t"], sizes["r"])
    elif kind == "rectangular_hollow":
        yield from _walls(sizes["h"], sizes["b"], sizes["t"])
    elif kind != "round_bar":
        yield from _flanges_and_web(kind, sizes)


def _legs(h: Any, b: Any, t: Any, r: Any) -> Iterator[Strip]:
    x, y = (t - b) / 2, (t - h) / 2
    yield Strip("upright leg", LEG, t, (h - t - r, h - t, h), (x, t + r - h / 2), (x, h / 2), _Y)
    yield Strip("flat leg", LEG, t, (b - t - r, b - t, b), (t + r - b / 2, y), (b / 2, y), _X)


def _walls(h: Any, b: Any, t: Any) -> Iterator[Strip]:
    x, y = (b - 3 * t) / 2, (h - 3 * t) / 2
    widths, depths = (b - 3 * t, b - 2 * t, b), (h - 3 * t, h - 2 * t, h)
    for way in (1, -1):
        level, side = way * (h - t) / 2, way * (b - t) / 2
        yield Strip("wall of width b", WALL, t, widths, (-x, level), (x, level), _X)
        yield Strip("wall of depth h", WALL, t, depths, (side, -y), (side, y), _Y)


def _flanges_and_web(kind: str, sizes: Mapping[str, Any]) -> Iterator[Strip]:
    h, tw, r, is_a_channel = sizes["h"], sizes["tw"], sizes["r"], kind == "channel"
    # From the top (1) and the bottom (-1): the depths of the flange, and of its fillet's end.
    faces: dict[int, Any] = {1: 0, -1: 0}
    fillets = dict(faces)
    for up in (1,) if kind == "tee" else (1, -1):
        b, tf = sizes["b"], sizes["tf"]
        if up < 0:
            b, tf = sizes.get("b_bottom", b), sizes.get("tf_bottom", tf)
        clear, full = (b - tw, b) if is_a_channel else ((b - tw) / 2, b / 2)
        level = up * (h - tf) / 2
        for way in (1,) if is_a_channel else (1, -1):
            root, tip = (way * (b / 2 - clear + r), level), (way * b / 2, level)
            yield Strip("flange", FLANGE, tf, (clear - r, clear, full), root, tip, _X)
        # The fillet of a tapered flange starts where that is thickest.
        slope = radians(sizes["flange_angle"] - 90)
        faces[up] = tf
        fillets[up] = tf + clear / 2 * tan(slope) + r * tan(radians(45) - slope / 2)
    role = STEM if kind == "tee" else WEB
    widths = h - fillets[1] - fillets[-1], h - faces[1] - faces[-1], h
    x = (tw - sizes["b"]) / 2 if is_a_channel else 0
    yield Strip(role, role, tw, widths, (x, h / 2 - fillets[1]), (x, fillets[-1] - h / 2), _Y)
