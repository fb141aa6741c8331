"""A member that a row gives by its type and its sizes, such as h, b, tf and tw."""

import re

from bauer import shapes
from bauer.errors import InputError
from bauer.inputs.schedule.entries import Misread, Row
from bauer.section.description import number
from bauer.typed.assembly import Piece, Plate
from bauer.typed.by_name import is_name
from bauer.typed.text import parse_section
from bauer.vocabulary import Ideas, pattern, plain, understand

# Of several that a cell's words fit, as in "Box/Tube" or "plate girder with cap channel".
_TYPES = ("box", "tube", "tee", "i", "channel", "angle", "round", "plate")
_ROUNDING = 0.002  # of the overall depth


def pieces_from_sizes(row: Row, types: Ideas) -> tuple[list[Piece], float | None]:
    """The member's pieces, and the spacing of its webs."""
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
        row.used |= {role for role in wall if row.sizes.get(role) == t}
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
    row.used.add("k")
    h = _overall_depth(row, flanges, has_fillets=bool(r))
    webs = row.count("web count") or (2 if kind == "box" else 1)
    sizes = {"h": h, "b": first.width, "tf": first.thickness, "tw": tw}
    is_rolled = curves != {"r": 0, "r_toe": 0, "flange_angle": 90}
    if kind == "box" and top == bottom and tw == first.thickness:
        if r:
            hollow = shapes.rectangular_hollow(h=h, b=first.width, t=tw, r=r, units=row.units)
            return [Piece(hollow)], None
        hollow_family = re.search("(?i)[rs]hs", label)
        family = hollow_family[0] if hollow_family else label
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


def _overall_depth(row: Row, flanges: float, has_fillets: bool) -> float:
    """`flanges` is their thickness together. Between fillets, a web's depth does not add up."""
    h = row.take("depth") or row.need("web depth", "depth") + flanges
    hw = row.take("web depth")
    if hw and not has_fillets and abs(hw + flanges - h) > _ROUNDING * h:
        reason = f"with the flanges, this comes to {number(hw + flanges)}, and not to {number(h)}"
        raise Misread("web depth" if "web depth" in row.columns else "depth", reason)
    if h <= flanges:
        raise InputError(f"the flanges take up {number(flanges)}, and leave no web in {number(h)}")
    return h


def _flanges(row: Row, kind: str) -> tuple[Plate | None, Plate | None]:
    """The top flange and the bottom one. A tee has only one of them."""

    def given(side: str) -> list[float | None]:
        return [row.sizes.get(f"{side} flange {size}") for size in ("width", "thickness")]

    def size_of(side: str, size: str, default: float | None) -> float:
        if default and not row.take(f"{side} flange {size}"):
            return default
        return row.need(f"{side} flange {size}", f"flange {size}", size)

    def flange(side: str, like: Plate | None = None) -> Plate:
        b = size_of(side, "width", like.width if like else None)
        t = size_of(side, "thickness", like.thickness if like else None)
        if t > b:
            raise InputError(f"a flange is {number(t)} thick and only {number(b)} wide")
        if row.sizes.get("width") == b:
            row.used.add("width")
        return Plate(b, t)

    if kind == "tee":
        is_inverted = "inverted" in understand(row.texts.get("type", "")).words
        if any(given("bottom")) and not any(given("top")) and "flange thickness" not in row.sizes:
            return None, flange("bottom")
        return (None, flange("top")) if is_inverted else (flange("top"), None)
    top = flange("top")
    # A bottom flange with no sizes may be the same as the top one, or not there at all.
    column = next((role for role in row.columns if role.startswith("bottom flange")), None)
    is_said = kind or row.has_like_flanges or any(given("bottom")) or not column
    is_optional = column and pattern("same").search(plain(str(row.columns[column].label)))
    if column and not is_said and (0 in given("bottom") or (all(given("top")) and not is_optional)):
        raise Misread(
            column, "the bottom flange is missing. Give it, or write Tee in a column Type"
        )
    return top, flange("bottom", top)
