"""The rows of one assembly in a part list, as a section."""

from collections.abc import Sequence
from math import gcd

from bauer.errors import BauerError, InputError, warn
from bauer.inputs.cell_words import callout_in, part_ideas
from bauer.inputs.schedule.entries import Misread, Row
from bauer.section.section import Section
from bauer.steel_grades import strength_given
from bauer.typed import lengths
from bauer.typed.assembly import Piece, Plate, assemble, part_among, side_among
from bauer.typed.text import shape_piece
from bauer.vocabulary import pattern, plain

_SHORT, _LONG = 0.25, 0.9  # of the longest part: a fitting, and a part that runs the whole way


def assembly(rows: Sequence[Row]) -> Section:
    rows = [row for row in rows if row.sizes or "shape" in row.texts]
    if rows[1:] and ["name" in row.texts for row in rows] == [False, *[True] * len(rows[1:])]:
        rows = rows[1:]  # a line for the assembly itself
    longest = max(map(_length, rows), default=0)
    kept = [row for row in rows if not _is_a_fitting(row, longest)]
    if not kept:
        raise InputError("the assembly has no flange, web or rolled shape")
    left = [r.texts.get("name") or r.texts.get("shape", "") for r in rows if r not in kept]
    if left:
        warn(f"These were taken as fittings, and left out: {', '.join(dict.fromkeys(left))}.")
    units = _units(kept)
    pieces = [_piece(row, units) for row in kept]
    for row, piece in zip(kept, pieces, strict=True):
        if 0 < _length(row) < _LONG * longest and piece.part != "cover":
            raise InputError(
                f"{row.texts.get('name') or piece.body} does not run the whole length, so"
                " the section varies. Give each stretch a name of its own"
            )
    lone = [piece for piece in pieces if piece.part == "flange"]
    if [(p.side, p.number) for p in lone] == [("", 1)] and "count" not in kept[0].texts:
        raise InputError("it has one flange, and no count. For a tee, call it the top flange")
    members = _members(pieces)
    if any(piece.number % members for piece in pieces):
        raise InputError(f"its quantities are not those of {members} like members")
    return assemble([piece._replace(number=piece.number // members) for piece in pieces], units)


def _units(rows: Sequence[Row]) -> str:
    """The schedule's units if it states them, or else those of the first rolled shape."""
    if not rows[0].is_settled:
        for row in rows:
            if (text := row.texts.get("shape")) and not callout_in(text):
                return shape_piece(text, None).body.units  # type: ignore[union-attr]
    return rows[0].units


def _length(row: Row) -> float:
    text = row.texts.get("length", "")
    try:
        return lengths.parse_length(text, "", lengths.mark_of([text]) or ",").value if text else 0
    except BauerError:
        return 0


def _is_a_fitting(row: Row, longest: float) -> bool:
    name = row.texts.get("name", "")
    ideas = part_ideas(name)
    if "elsewhere" in ideas or (
        pattern("fitting").search(plain(name)) and _length(row) < _LONG * (longest or 1)
    ):
        return "longitudinal" not in plain(name)
    return not part_among(ideas) and 0 < _length(row) < _SHORT * longest


def _piece(row: Row, units: str) -> Piece:
    row.units, said = units, part_ideas(row.texts.get("name", ""))
    if "extra" in said:
        raise InputError(f"bauer cannot tell where the part {row.texts['name']!r} lies")
    sizes = sorted(size for size in row.sizes.values() if size)
    if "shape" in row.texts and any(map(str.isdigit, row.texts["shape"])):
        piece, *others = row.pieces("shape")
        if others:
            raise Misread("shape", "give each part a row of its own")
    elif len(sizes) == 2:
        piece = Piece(Plate(sizes[1], sizes[0]))
    else:
        raise InputError(f"the part {row.texts.get('name', '')!r} needs a width and a thickness")
    text, amount = row.texts.get("count", "1").removesuffix(".0"), row.strength()
    if not text.isdecimal() or not int(text[:9]) > 0:
        raise Misread("count", f"{text!r} is not a count")
    return piece._replace(
        part=part_among(said) or piece.part,
        side=side_among(said) or piece.side,
        number=piece.number * int(text[:9]),
        strength=piece.strength or (strength_given(amount, units) if amount else None),
    )


def _members(pieces: Sequence[Piece]) -> int:
    """A list may count the parts of several like members. A member has one top flange."""
    for piece in pieces:
        if isinstance(piece.body, Section) or (
            piece.side in ("top", "bottom") and piece.part != "cover"
        ):
            return piece.number
    flanges = sum(piece.number for piece in pieces if piece.part == "flange")
    return flanges // 2 if flanges and not flanges % 2 else gcd(*(p.number for p in pieces))
