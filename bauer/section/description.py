"""A section in a line of words, from its geometry: what was worked out, whatever was meant."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

from bauer.section.bands import Rectangle
from bauer.section.outline import TOUCHING
from bauer.section.parts import Part, bounds_of

# How each rectangle of a stack lies. A web is upright, and the narrowest.
ABSENT, FLAT, WEB, OTHER = " -|#"
_MOST_LISTED = 8
KIND_NAMES = {
    "i_section": "I",
    "rectangular_hollow": "rectangular hollow",
    "circular_hollow": "circular hollow",
    "round_bar": "round bar",
}
_SYMBOLS = {"r_toe": "toe r", "r_inner": "inner r", "flange_angle": "flange angle"}


def number(size: float) -> str:
    return f"{size:.6g}"


def of_stack(rectangles: Sequence[Rectangle]) -> str:
    narrowest = min(b for b, h, _ in rectangles if b and h)
    lies = "".join(
        ABSENT if not h else FLAT if b >= h else WEB if b == narrowest else OTHER
        for b, h, _ in rectangles
    )
    sizes = (number(size) for b, h, _ in rectangles for size in (b, h))
    return stack_template(lies).format(*sizes)


@lru_cache(maxsize=1024)
def stack_template(lies: str) -> str:
    """To be filled with each rectangle's width and height in turn."""
    present = [n for n, lie in enumerate(lies) if lie != ABSENT]
    sizes = [f"{{{2 * n}}}×{{{2 * n + 1}}}" for n in present]
    if len(present) == 1:
        return "rectangle {} wide and {} high".format(*sizes[0].split("×"))
    if len(present) > _MOST_LISTED:
        return f"stack of {len(present)} rectangles"
    if not (match := re.fullmatch(r"(-*)\|(-*)", lies.replace(ABSENT, ""))):
        return f"stack, each width×height from the top: {', '.join(sizes)}"
    above, below = map(len, match.groups())
    kind = "I" if above and below else "tee" if above else "inverted tee"
    sizes[above] = "×".join(reversed(sizes[above].split("×")))
    names = [
        *(["top plate"] * above + ["top flange"])[1:],
        "web",
        *(["bottom flange"] + ["bottom plate"] * below)[:-1],
    ]
    return f"welded {kind}: " + ", ".join(map(" ".join, zip(names, sizes, strict=True)))


def of_parts(parts: Sequence[Part]) -> str:
    if upright := _turned_as_one(parts):
        return f"{of_parts(upright[0])}, turned {upright[1]:.5g}°"
    ordered = sorted(parts, key=lambda part: (-part.bounds.top, part.bounds.left))
    steel, holes = ([p for p in ordered if p.is_hole == is_hole] for is_hole in (False, True))
    less = f", less {len(holes)} hole{'s' * (len(holes) > 1)}" * bool(holes)
    if len(steel) > _MOST_LISTED:
        return f"{len(steel)} parts{less}"
    if all(part.is_plate for part in steel):
        return _of_plates(steel) + less
    core = max((p for p in steel if not p.is_plate), key=lambda part: part.bounds.height)
    added = ", ".join(_beside(part, core) for part in steel if part is not core)
    return _shape(core) + f" with {added}" * bool(added) + less


def _turned_as_one(parts: Sequence[Part]) -> tuple[list[Part], float] | None:
    """The parts as they were, and the turn, if none has been moved apart from the others since."""
    tilts = [part.tilt for part in parts if part.tilt and part.pose == (0, False)]
    if len(tilts) < len(parts) or len({degrees for _, degrees in tilts}) > 1:
        return None
    shifts = []
    for part, (was, degrees) in zip(parts, tilts, strict=True):
        own, unmoved = part.bounds, was.tilted(degrees, (0, 0)).bounds
        shifts.append((own.left - unmoved.left, own.top - unmoved.top))
    near = TOUCHING * bounds_of(parts).height
    if any(math.dist(shift, shifts[0]) > near for shift in shifts):
        return None
    upright = [replace(was, is_hole=p.is_hole) for p, (was, _) in zip(parts, tilts, strict=True)]
    return upright, tilts[0][1]


def _of_plates(plates: list[Part]) -> str:
    whole, boxes = bounds_of(plates), [part.bounds for part in plates]
    near = TOUCHING * (whole.width + whole.height)
    if all(
        abs(a.bottom - b.top) + abs(a.centre[0] - b.centre[0]) < near for a, b in pairwise(boxes)
    ):
        return of_stack([Rectangle(box.width, box.height) for box in boxes])
    webs = [box for box in boxes if box.height > box.width]
    flats = [box for box in boxes if box.height <= box.width]
    is_box = (
        len(webs) > 1
        and all(abs(a.top - b.top) + abs(a.bottom - b.bottom) < near for a, b in pairwise(webs))
        and len({number(web.width) for web in webs}) == 1
        and {webs[0].top - box.bottom < near for box in flats if box.top > webs[0].top} == {True}
        and {box.top - webs[0].bottom < near for box in flats if box.top <= webs[0].top} == {True}
    )
    if not is_box:
        listed = ", ".join(f"{number(box.width)}×{number(box.height)}" for box in boxes)
        return f"{len(boxes)} placed plates, each width×height from the top: {listed}"
    stack = [Rectangle(b.width, b.height) for b in boxes if b not in webs[1:]]
    centres = number((webs[-1].left - webs[0].left) / (len(webs) - 1))
    said = of_stack(stack).replace("welded I", "welded box")
    return re.sub(r"web ([^,]*)", rf"{len(webs)} webs \1 at {centres} centres", said)


def _beside(part: Part, core: Part) -> str:
    own, its = part.bounds, core.bounds
    side = "top " if own.top > its.top else "bottom " if own.bottom < its.bottom else ""
    if not part.is_plate:
        gap = max(own.left - its.right, its.left - own.right)
        beside = f" beside it, {number(gap)} apart" if gap > TOUCHING * its.width else " beside it"
        return _shape(part) + {"top ": " on top", "bottom ": " below", "": beside}[side]
    if own.height > own.width:
        return f"{side}plate {number(own.height)}×{number(own.width)} on edge"
    return f"{side}plate {number(own.width)}×{number(own.height)}"


def of_part(part: Part) -> str:
    sizes = number(part.bounds.width), number(part.bounds.height)
    return "plate {}×{}".format(*sizes) if part.is_plate else _shape(part)


def named(rectangles: Sequence[Rectangle]) -> tuple[Rectangle, ...]:
    """A welded I's or tee's plates under the names that its description gives them."""
    names = re.findall(r"(?<=[:,] )[a-z ]+(?= \d)", of_stack(rectangles))
    if len(names) != len(rectangles):
        return tuple(rectangles)
    return tuple(r._replace(name=r.name or name) for r, name in zip(rectangles, names, strict=True))


def _shape(part: Part) -> str:
    if part.tilt:
        return f"{of_part(part.tilt[0])} (turned {part.tilt[1]:.5g}°){pose_in_words(part)}"
    if part.words:
        return part.words + pose_in_words(part)
    sizes = {key: size for key, size in part.dimensions.items() if size}
    sizes = {key: size for key, size in sizes.items() if not key.endswith("_angle") or size != 90}
    listed = ", ".join(
        f"{_SYMBOLS.get(key, key).replace('_', ' ')} {number(size)}" for key, size in sizes.items()
    )
    kind = KIND_NAMES.get(part.kind, part.kind.replace("_", " "))
    extent = f"{number(part.bounds.width)} wide and {number(part.bounds.height)} high"
    if holes := len(part.outline) - 1:
        extent += f", with {holes} hole{'s' * (holes > 1)}"
    said = part.designation or f"{kind} ({listed or extent})"
    return said + pose_in_words(part)


def pose_in_words(part: Part) -> str:
    turns, is_mirrored = part.pose
    if part.kind.endswith("channel") and turns % 2:
        return f" (toes {'down' if (turns == 3) != is_mirrored else 'up'})"
    return ("", " on its side", " upside down", " on its side")[turns]
