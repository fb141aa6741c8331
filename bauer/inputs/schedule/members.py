"""One row of a schedule as a whole member: by name or by its sizes, with any cover plates."""

import re
from collections.abc import Iterator

from bauer.errors import BauerError, InputError, warn
from bauer.inputs.cell_words import (
    drawing_in,
    finish_in,
    looks_like_a_shape,
    names_in,
    section_in,
    types_in,
    without_grade,
)
from bauer.inputs.schedule.contradictions import check_sizes, main_part
from bauer.inputs.schedule.entries import Misread, Row
from bauer.inputs.schedule.from_sizes import pieces_from_sizes
from bauer.section.description import number
from bauer.section.section import Section, with_strengths
from bauer.steel_grades import strength_given
from bauer.typed import lengths
from bauer.typed.assembly import BOTH, Piece, Plate, assemble, side_among
from bauer.typed.by_name import is_name
from bauer.units import convert_length
from bauer.vocabulary import Ideas, pattern, plain, understand

_PARTS = {  # whose strength a part takes, by its name
    "top flange": ("top flange", "flange"),
    "bottom flange": ("bottom flange", "flange"),
    "web": ("web",),
    "top plate": ("top cover", "both cover", "cover"),
    "bottom plate": ("bottom cover", "both cover", "cover"),
}


def member(row: Row) -> Section:
    types, spacing = types_in(row.texts.get("type", "")), None
    if "an-other" in types:
        raise Misread("type", f"bauer cannot build a {row.texts['type']!r}. Use a section file")
    named, types = _named(row, types)
    row.units = named.units if named else row.units
    _spell_out(row)
    if named:
        check_sizes(named, row.sizes, types, row.count("web count"), row.is_settled)
        row.used |= {role for role in row.sizes if "cover" not in role}
        pieces = [Piece(named)]
    else:
        pieces, spacing = pieces_from_sizes(row, types)
    if any("cover" in role for role in row.columns):
        pieces += _covers(row)
    for role, size in row.sizes.items():
        if size and role not in row.used:
            raise Misread(role, f"this row's type of section has no {role}. Check its type")
    section = named if named and not pieces[1:] else assemble(pieces, row.units, spacing)
    return _graded(section, row)


def _named(row: Row, types: Ideas) -> tuple[Section | None, Ideas]:
    """The section that the row names. A label such as PG1 gives way to the sizes beside it."""
    text, family = row.texts.get("shape", ""), row.texts.get("type", "")
    thin = ("thickness", "web thickness", "diameter")
    is_solid = row.sizes and types & {"a-plate", "a-round"}
    has_sizes = row.sizes.keys() & thin or row.texts.keys() & {"web", "sizes"} or is_solid
    if not text:
        if not has_sizes and "shape" in row.columns and not row.sizes:
            raise Misread("shape", "the designation is missing")
        return None, types
    if family and text[0].isdigit() and is_name(joined := f"{family} {text.removesuffix('.0')}"):
        text = joined
    if "mass" in row.texts and is_name(weighed := f"{text} @ {row.texts['mass']}"):
        text = weighed
    text, grade = without_grade(text)
    if row.finish and is_name(f"{text} {row.finish}") and not finish_in(text):
        text = f"{text} {row.finish}"
    try:
        units = row.units if row.is_settled else None
        section = drawing_in(row.folder, text, units) or section_in(text, units, row.decimal)
    except BauerError as error:
        if not has_sizes or names_in(text):
            raise Misread("shape", str(error)) from None
        if looks_like_a_shape(text):
            warn(f"{text!r} is not in the catalogue, so its sizes were used.")
        if looks_like_a_shape(text) or not any(map(str.isdigit, text)):
            return None, types or types_in(text)
        return None, types or types_in(text) & understand(text).words  # T1 is no tee
    if has_sizes and len(section.rectangles) == 1:  # 900x300 may be a girder's name
        return None, types
    return with_strengths(section, [grade] * len(section.placed())) if grade else section, types


def _spell_out(row: Row) -> None:
    """Turn the callouts of flanges and webs, and lists such as 600x250x8x16, into sizes."""
    found: dict[str, float] = {}
    for role in [role for role in row.texts if role in ("flange", *_PARTS)]:
        if role == "bottom flange" and pattern("same").match(plain(row.texts[role])):
            row.has_like_flanges = True
            continue
        piece, *others = row.pieces(role)
        if others or not isinstance(piece.body, Plate) or (piece.number > 1 and " " in role):
            raise Misread(role, f"{row.texts[role]!r} is more than one plate")
        long = "depth" if role == "web" else "width"
        found |= {f"{role} {long}": piece.body.width, f"{role} thickness": piece.body.thickness}
        if role == "web" and piece.number > 1:
            row.texts.setdefault("web count", str(piece.number))
    if text := row.texts.get("sizes"):
        header, mark = row.columns["sizes"].header, lengths.decimal_mark(row.decimal)
        listed = re.sub(r"^\D*", "", lengths.tidy(text))
        parts = re.split("[x×*]" if re.search("[x×*]", listed) else "/", listed)
        if len(parts) != len(header.listed):
            raise Misread(
                "sizes", f"{text!r} does not have the header's {len(header.listed)} sizes"
            )
        for role, part in zip(header.listed, parts, strict=True):
            value, unit, *_ = lengths.parse_length(part, repr(text), mark)
            found[role] = convert_length(value, unit or header.unit or row.units, row.units)
    for role, size in found.items():
        if abs(row.sizes.setdefault(role, size) - size) > 1e-6 * size:
            raise Misread(role, f"this contradicts the {number(size)} that is called out beside it")


def _covers(row: Row) -> Iterator[Piece]:
    for role in ("top cover", "bottom cover", "both cover", "cover"):
        pieces = list(row.pieces(role)) if row.texts.get(role, "0") not in ("0", "0.0") else []
        width, thickness = f"{role} width", f"{role} thickness"
        # A column "Cover width" may only serve those of the top's and the bottom's thickness.
        is_split = role == "cover" and any(r.endswith(" cover thickness") for r in row.columns)
        if (row.take(width) or row.take(thickness)) and (not is_split or row.take(thickness)):
            plate = Plate(row.need(width, "cover width"), row.need(thickness, "cover thickness"))
            pieces.append(Piece(plate))
        count = row.count(f"{role} count")
        if count == 0:
            continue
        for piece in pieces:
            said = side_among(understand(row.texts.get("cover side", "").replace("&", " ")).words)
            side = role.removesuffix("cover").strip() or piece.side or said
            piece = piece._replace(part="cover", side=side, number=count or piece.number)
            if piece.number == 1 and not side and isinstance(piece.body, Plate) and not count:
                raise Misread(
                    role if role in row.columns else thickness,
                    "this does not say if the plate is on one flange or on both. Add top, bottom or"
                    " both to the header, or say so with --map",
                )
            yield piece._replace(number=1) if side == BOTH and count == 1 else piece


def _graded(section: Section, row: Row) -> Section:
    if not any(map(row.strength, (*_PARTS, "flange", "cover", "top cover", "both cover"))):
        return section
    parts, found = section.placed(), []
    main = main_part(parts)
    for part in parts:
        is_main = part is main and part.name not in _PARTS
        amount = row.strength(
            *_PARTS.get(part.name, ("flange",) if is_main else _PARTS["top plate"])
        )
        if is_main and row.strength("web", "flange") != amount:
            raise InputError(f"{part.name} is one piece, and cannot have another grade in its web")
        found.append(part.fy or section.fy or (amount and strength_given(amount, section.units)))
    return with_strengths(section, [strength or None for strength in found])
