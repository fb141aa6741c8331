"""A section from pieces that say what they are: flanges, webs, a rolled shape and its plates."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from bauer.errors import InputError, warn
from bauer.section.bands import Rectangle
from bauer.section.description import number
from bauer.section.parts import bounds_of, plate
from bauer.section.section import Section, of_parts, with_strengths
from bauer.steel_grades import Strength
from bauer.vocabulary import Ideas

BOTH = "both"
FLUSH_WEBS = (
    "The outer webs are taken as flush with the flange's edges, which matters only about y."
)
_NARROWEST, _WIDEST, _THINNEST = 0.15, 4, 0.002  # a cover plate, against the shape's width


class Plate(NamedTuple):
    width: float  # the larger size, which in a web is its depth
    thickness: float

    def __str__(self) -> str:
        return f"{number(self.width)}×{number(self.thickness)}"


class Piece(NamedTuple):
    body: Plate | Section
    part: str = ""  # "flange", "web" or "cover", if it says
    side: str = ""  # "top", "bottom" or BOTH
    number: int = 1
    strength: Strength | None = None


def part_among(ideas: Ideas) -> str:
    if ideas & {"cover", "cap"}:
        return "cover"
    return "web" if "web" in ideas else "flange" if "flange" in ideas else ""


def side_among(ideas: Ideas) -> str:
    sides = ideas & {"top", "bottom"}
    if not sides:
        return "top" if "cap" in ideas else ""
    return BOTH if len(sides) == 2 else min(sides)


def assemble(pieces: Sequence[Piece], units: str, spacing: float | None = None) -> Section:
    """`spacing` is from centre to centre of the webs, if there are several."""
    shapes = [piece for piece in pieces if isinstance(piece.body, Section)]
    if shapes:
        # A shape that is called a part, or is a channel, is likelier to lie on another.
        main = min(shapes, key=lambda p: bool(p.part) + _is_channel(p.body))
        added = [piece for piece in pieces if piece is not main]
        if main.number > 1 or any(piece.part == "web" for piece in added):
            raise InputError("shapes or plates side by side need a section file")
        section = _graded(main.body, [main.strength])
    else:
        section, added = _welded(pieces, units, spacing)
    for piece in _sided(added, "cover"):
        section = _covered(section, piece)
    return section


def laid(shape: Section, side: str) -> Section:
    """A channel on a beam is a cap: its web lies on the flange, and its toes hang beside it."""
    return shape.rotated(-90 if side == "top" else 90) if _is_channel(shape) else shape


def _is_channel(body: Plate | Section) -> bool:
    return isinstance(body, Section) and [part.kind for part in body.parts] == ["channel"]


def _graded(body: Plate | Section, strengths: list[Strength | None]) -> Section:
    assert isinstance(body, Section)
    if not any(strengths):
        return body
    return with_strengths(body, strengths * len(body.placed()) if not strengths[1:] else strengths)


def _sided(pieces: Sequence[Piece], part: str) -> list[Piece]:
    """The pieces one by one, each with its side. A pair that names none has one on each."""
    unsaid = [piece for piece in pieces if not piece.side and not _is_channel(piece.body)]
    taken = {piece.side or "top" for piece in pieces if piece not in unsaid}
    free = [side for side in ("top", "bottom") if side not in taken]
    count, found = sum(piece.number for piece in unsaid), list[Piece]()
    if count > len(free):
        raise InputError(f"say which of the {part} plates are at the top, and which at the bottom")
    if count == 1 and part == "cover":
        warn(f"The plate does not say which flange it is on. It was put on the {free[0]} one.")
    for piece in pieces:
        if piece.side == BOTH:
            if piece.number > 2:
                raise InputError(f"say how many of the {piece.number} plates are on each flange")
            sides = ["top", "bottom"]
        elif piece in unsaid:
            sides = [free.pop(0) for _ in range(piece.number)]
        else:
            sides = [piece.side or "top"] * piece.number
        found += [piece._replace(side=side, number=1) for side in sides]
    return found


def _covered(section: Section, piece: Piece) -> Section:
    body, side = piece.body, piece.side
    if isinstance(body, Plate):
        breadth = bounds_of(section.placed()).width
        if not (
            _NARROWEST < body.width / breadth < _WIDEST and body.thickness / breadth > _THINNEST
        ):
            raise InputError(
                f"a plate of {body} {section.units} is out of scale with a section"
                f" {number(breadth)} {section.units} wide. Give its unit"
            )
        cover = Section(units=section.units, parts=(plate(*body, f"{side} plate"),))
    else:
        cover = laid(body, side)
    cover = _graded(cover, [piece.strength])
    return cover.on_top_of(section) if side == "top" else cover.below(section)


def _welded(
    pieces: Sequence[Piece], units: str, spacing: float | None
) -> tuple[Section, list[Piece]]:
    """The web and the flanges as a section, and the cover plates that are left."""
    webs = [piece for piece in pieces if piece.part == "web"] or _likely_web(pieces)
    web, count = _plate(webs[0]), sum(piece.number for piece in webs)
    if any(piece.body != web or piece.strength != webs[0].strength for piece in webs):
        raise InputError(
            "its webs differ. Give each section rows of its own, or use a section file"
        )
    rest = [piece for piece in pieces if not any(piece is each for each in webs)]
    has_flange = {piece.side for piece in rest if piece.part == "flange"}
    covers = [p for p in rest if p.part == "cover" or (not p.part and p.side in has_flange - {""})]
    flanges = _sided([piece for piece in rest if piece not in covers], "flange")
    top, bottom = ([p for p in flanges if p.side == side] for side in ("top", "bottom"))
    if not flanges:
        raise InputError("it has a web and no flange")
    if top[1:] or bottom[1:]:
        raise InputError(
            "it has more than one flange on a side. Give each section rows of its own, or call the"
            " outer plate a cover plate"
        )
    if count * web.thickness > (narrower := min(_plate(piece).width for piece in flanges)):
        raise InputError(f"the web, {web}, is thicker than a flange is wide, {number(narrower)}")
    rectangles = (
        *(Rectangle(*_plate(piece), "top flange") for piece in top),
        Rectangle(web.thickness, web.width, "web"),
        *(Rectangle(*_plate(piece), "bottom flange") for piece in bottom),
    )
    section = Section(rectangles, units)
    if count > 1:
        section = _with_webs(section, count, spacing, narrower - web.thickness)
    strengths = [piece.strength for piece in (*top, *[webs[0]] * count, *bottom)]
    return _graded(section, strengths), covers


def _with_webs(stack: Section, count: int, spacing: float | None, room: float) -> Section:
    step = spacing or room / (count - 1)
    if step * (count - 1) > room * (1 + 1e-9):
        raise InputError(f"webs at {number(step)} centres do not fit between the flange's edges")
    parts = []
    for part in stack.placed():
        offsets = (
            [step * (n - (count - 1) / 2) for n in range(count)] if part.name == "web" else [0]
        )
        parts += [replace(part.moved(x, 0), is_attached=True) for x in offsets]
    return of_parts(parts, stack.units, [] if spacing else [FLUSH_WEBS])


def _likely_web(pieces: Sequence[Piece]) -> list[Piece]:
    """Where no plate is called the web, it is the one that is both the widest and the thinnest."""
    unnamed = [piece for piece in pieces if not piece.part and not piece.side]
    plates = [_plate(piece) for piece in pieces]
    webs = [
        piece
        for piece in unnamed
        if _plate(piece) == (max(p.width for p in plates), min(p.thickness for p in plates))
    ]
    if len(unnamed) == 1 and len(pieces) > 1:
        return unnamed
    if not webs or len(webs) == len(pieces):
        raise InputError("say which of the plates is the web")
    return webs


def _plate(piece: Piece) -> Plate:
    assert isinstance(piece.body, Plate)
    return piece.body
