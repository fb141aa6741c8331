"""One row of a schedule as a whole member: by name or by its sizes, with any cover plates."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from bauer import shapes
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
from bauer.inputs.columns import Column
from bauer.inputs.schedule.contradictions import Misread, check_sizes
from bauer.quantities import Amount
from bauer.section.description import number
from bauer.section.section import Section, with_strengths
from bauer.steel_grades import strength_given
from bauer.typed import lengths
from bauer.typed.assembly import BOTH, Piece, Plate, assemble, side_among
from bauer.typed.by_name import is_name
from bauer.typed.callouts import parse_callout
from bauer.typed.phrases import terms_of
from bauer.typed.text import parse_section, shape_piece
from bauer.units import convert_length
from bauer.vocabulary import Ideas, pattern, plain, understand

# Of several that a cell's words fit, as in "Box/Tube" or "plate girder with cap channel".
_TYPES = ("box", "tube", "tee", "i", "channel", "angle", "round", "plate")
_PARTS = {  # whose strength a part takes, by its name
    "top flange": ("top flange", "flange"),
    "bottom flange": ("bottom flange", "flange"),
    "web": ("web",),
    "top plate": ("top cover", "both cover", "cover"),
    "bottom plate": ("bottom cover", "both cover", "cover"),
}


@dataclass
class Row:
    """Its entries by role, with no blanks. Each is taken out as it is used."""

    sizes: dict[str, float]
    texts: dict[str, str]
    columns: Mapping[str, Column]
    units: str
    is_settled: bool  # or else a rolled shape brings its own units
    decimal: str | None
    strength: Callable[..., Amount | None]
    folder: Path  # of the schedule
    finish: str  # of a hollow section, from the row or else from the notes around the table
    shared: set[str] = field(default_factory=set)

    def take(self, *roles: str) -> float | None:
        role = next((role for role in roles if role in self.sizes), None)
        self.shared.add(role or "")
        return self.sizes.get(role or "")

    def need(self, *roles: str) -> float:
        if not (size := self.take(*roles)):
            role = next((role for role in roles if role in self.columns), None)
            if not role:
                raise InputError(f"the schedule has no column for the {roles[0]}")
            raise Misread(role, "the size is missing" if size is None else "the size is 0")
        return size

    def count(self, role: str) -> int | None:
        if (text := self.texts.get(role)) and not re.fullmatch(r"\d(\.0)?", text):
            raise Misread(role, f"{text!r} is not a count from 0 to 9")
        return int(text[0]) if text else None

    def pieces(self, role: str) -> Iterator[Piece]:
        """The plates or the channel that a cell calls out."""
        text, grade = without_grade(self.texts[role])
        try:
            for term in terms_of(text):
                callout = parse_callout(term, lengths.decimal_mark(self.decimal))
                if not callout and not looks_like_a_shape(term):
                    raise InputError(f"{term!r} is not a plate. Write it like 300x20")
                bare = self.columns[role].header.unit
                piece = (
                    callout.piece(self.units, bare) if callout else shape_piece(term, self.units)
                )
                yield piece._replace(strength=grade)
        except BauerError as error:
            raise Misread(role, str(error)) from None


def member(row: Row) -> Section:
    types, spacing = types_in(row.texts.get("type", "")), None
    if "an-other" in types:
        raise Misread("type", f"bauer cannot build a {row.texts['type']!r}. Use a section file")
    named, types = _named(row, types)
    row.units = named.units if named else row.units
    _spell_out(row)
    if named:
        check_sizes(named, row.sizes, types, row.count("web count"), row.is_settled)
        row.shared |= {role for role in row.sizes if "cover" not in role}
        pieces = [Piece(named)]
    else:
        pieces, spacing = _sized(row, types)
    pieces += _covers(row) if any("cover" in role for role in row.columns) else ()
    for role in (role for role, size in row.sizes.items() if size and role not in row.shared):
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
            row.shared.add("same")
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


def _sized(row: Row, types: Ideas) -> tuple[list[Piece], float | None]:
    """Its pieces, and the spacing of its webs."""
    label, units = row.texts.get("type", ""), row.units
    is_a_type = label and row.columns["type"].header.what not in ("name", "remark", "")
    if is_a_type and not types and understand(label).unknown and not any(map(str.isdigit, label)):
        raise Misread(
            "type", f"{label!r} is no type that bauer knows, such as I, tee, channel or box"
        )
    if "a-tube" in types and not row.sizes.keys() & {"width", "flange width"}:
        types -= {"a-box"}
    kind = next((kind for kind in _TYPES if f"a-{kind}" in types), "")
    wall = ("thickness", "web thickness", "flange thickness")
    if kind == "plate" and "web thickness" not in row.sizes:
        h = row.need("depth", "thickness")
        section = shapes.plate(row.need("width", "flange width", "thickness"), h, units=units)
    elif kind == "tube":
        d = row.need("diameter", "depth")
        section = shapes.circular_hollow(d=d, t=row.need(*wall), units=units)
    elif kind == "round":
        section = shapes.round_bar(row.need("diameter", "depth"), units=units)
    elif kind == "angle":
        h, b, t = row.need("depth"), row.need("width", "flange width"), row.need(*wall)
        row.shared |= {role for role in wall if row.sizes.get(role) == t}
        r, r_toe = row.take("radius") or 0, row.take("toe") or 0
        section = shapes.angle(h=h, b=b, t=t, r=r, r_toe=r_toe, units=units)
    else:
        return _flanged(row, kind, label)
    return [Piece(section)], None


def _flanged(row: Row, kind: str, label: str) -> tuple[list[Piece], float | None]:
    top, bottom = _flanges(row, kind)
    tw = row.need("web thickness", "thickness")
    flanges = sum(flange.thickness for flange in (top, bottom) if flange)
    first = top or bottom
    assert first
    r = row.take("radius") or max(0, (row.take("k") or 0) - first.thickness)
    curves = {"r": r, "r_toe": row.take("toe") or 0, "flange_angle": row.take("angle") or 90}
    row.shared.add("k")
    h = row.take("depth") or row.need("web depth", "depth") + flanges
    if (hw := row.take("web depth")) and not r and abs(hw + flanges - h) > 0.002 * h:
        reason = f"with the flanges, this comes to {number(hw + flanges)}, and not to {number(h)}"
        raise Misread("web depth" if "web depth" in row.columns else "depth", reason)
    if h <= flanges:
        raise InputError(f"the flanges take up {number(flanges)}, and leave no web in {number(h)}")
    webs = row.count("web count") or (2 if kind == "box" else 1)
    sizes = {"h": h, "b": first.width, "tf": first.thickness, "tw": tw}
    is_rolled = curves != {"r": 0, "r_toe": 0, "flange_angle": 90}
    if kind == "box" and top == bottom and tw == first.thickness:
        if r:
            hollow = shapes.rectangular_hollow(h=h, b=first.width, t=tw, r=r, units=row.units)
            return [Piece(hollow)], None
        family = re.search("(?i)[rs]hs|$", label)[0] or label  # type: ignore[index]
        name = f"{family} {h:g}x{first.width:g}x{tw:g} {row.finish}".strip()
        if row.units == "mm" and is_name(name):
            return [Piece(parse_section(name, row.units))], None
    if kind == "channel" or is_rolled:
        if webs > 1 or (kind == "channel" and top != bottom):
            raise InputError("bauer cannot build this from sizes. Use a section file")
        if top and bottom and top != bottom:
            sizes |= {"b_bottom": bottom.width, "tf_bottom": bottom.thickness}
        build = {"channel": shapes.channel, "tee": shapes.tee}.get(kind, shapes.i_section)
        section = build(**sizes, **curves, units=row.units)
        return [Piece(section if top else section.rotated(180))], None
    if kind == "box" and webs < 2:
        raise Misread("web count", "a box has two webs at least")
    gap = row.take("web gap")
    spacing = row.take("web spacing") or (gap and gap + tw)
    if kind == "box" and top == bottom and webs == 2:
        spacing = spacing or first.width - tw
    sided = (Piece(p, "flange", side) for p, side in ((top, "top"), (bottom, "bottom")) if p)
    return [*sided, Piece(Plate(h - flanges, tw), "web", number=webs)], spacing


def _flanges(row: Row, kind: str) -> tuple[Plate | None, Plate | None]:
    def roles(side: str, size: str) -> tuple[str, ...]:
        return f"{side} flange {size}", f"flange {size}", size

    def given(side: str) -> list[float | None]:
        return [row.sizes.get(f"{side} flange {size}") for size in ("width", "thickness")]

    def flange(side: str, like: Plate | None = None) -> Plate:
        b, t = (
            (like and not row.take(roles(side, size)[0]) and getattr(like, size))
            or row.need(*roles(side, size))
            for size in ("width", "thickness")
        )
        if t > b:
            raise InputError(f"a flange is {number(t)} thick and only {number(b)} wide")
        if row.sizes.get("width") == b:
            row.shared.add("width")
        return Plate(b, t)

    if kind == "tee":
        is_inverted = "inverted" in understand(row.texts.get("type", "")).words
        if any(given("bottom")) and not any(given("top")) and "flange thickness" not in row.sizes:
            return None, flange("bottom")
        return (None, flange("top")) if is_inverted else (flange("top"), None)
    top = flange("top")
    # A bottom flange with no sizes may be the same as the top one, or not there at all.
    column = next((role for role in row.columns if role.startswith("bottom flange")), None)
    is_said = kind or "same" in row.shared or any(given("bottom")) or not column
    is_optional = column and pattern("same").search(plain(str(row.columns[column].label)))
    if column and not is_said and (0 in given("bottom") or (all(given("top")) and not is_optional)):
        raise Misread(
            column, "the bottom flange is missing. Give it, or write Tee in a column Type"
        )
    return top, flange("bottom", top)


def _covers(row: Row) -> Iterator[Piece]:
    for role in ("top cover", "bottom cover", "both cover", "cover"):
        pieces = list(row.pieces(role)) if row.texts.get(role, "0") not in ("0", "0.0") else []
        sizes = [(f"{role} {size}", f"cover {size}") for size in ("width", "thickness")]
        is_split = role == "cover" and any(r.endswith(" cover thickness") for r in row.columns)
        if any(row.take(own) for own, _ in sizes) and not (is_split and not row.take(sizes[1][0])):
            pieces.append(Piece(Plate(*(row.need(*roles) for roles in sizes))))
        count = row.count(f"{role} count")
        for piece in pieces if count != 0 else ():
            said = side_among(understand(row.texts.get("cover side", "").replace("&", " ")).words)
            side = role.removesuffix("cover").strip() or piece.side or said
            piece = piece._replace(part="cover", side=side, number=count or piece.number)
            if piece.number == 1 and not side and isinstance(piece.body, Plate) and not count:
                where = role if role in row.columns else sizes[1][0]
                raise Misread(
                    where,
                    "this does not say if the plate is on one flange or on both. Add top, bottom or"
                    " both to the header, or say so with --map",
                )
            yield piece._replace(number=1) if side == BOTH and count == 1 else piece


def _graded(section: Section, row: Row) -> Section:
    if not any(map(row.strength, (*_PARTS, "flange", "cover", "top cover", "both cover"))):
        return section
    parts, found = section.placed(), []
    main = max(parts, key=lambda part: (not part.is_plate, part.bounds.height))
    for part in parts:
        is_main = part is main and part.name not in _PARTS
        amount = row.strength(
            *_PARTS.get(part.name, ("flange",) if is_main else _PARTS["top plate"])
        )
        if is_main and row.strength("web", "flange") != amount:
            raise InputError(f"{part.name} is one piece, and cannot have another grade in its web")
        found.append(part.fy or section.fy or (amount and strength_given(amount, section.units)))
    return with_strengths(section, [strength or None for strength in found])
