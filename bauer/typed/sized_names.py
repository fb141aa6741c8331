"""Sections that are named by their sizes: BH 600x250x8x16, WI600-8-16*250, RHS 200x100x10."""

import re
from collections.abc import Callable
from dataclasses import replace

from bauer import shapes
from bauer.errors import InputError, warn
from bauer.section.description import number
from bauer.section.section import Section
from bauer.typed import lengths
from bauer.typed.assembly import Piece, Plate, assemble
from bauer.units import convert_length
from bauer.vocabulary import family_ideas, plain, says, understand

_SIZE = r"""\d+(?:[.,]\d+)?(?:[ -]\d+/\d+|/(?:2|4|8|16|32)(?=[x" ]|$))?"?"""
_NAME = re.compile(rf"(\D*?)[ -]*({_SIZE}(?:[-x/]{_SIZE})+)( ?mm)?(\D*|\D*102[01]\d\D*)")
_PLAIN_SIZE = re.compile(r"\d+(?:[.,]\d+)?")
# These are never welded.
_ROLLED = ("hn", "hw", "hm", "ht", "ub", "uc", "ubp", "ukb", "ukc", "w", "hp", "hss", "wt")
_THINNEST_MM, _DEEPEST_IN_INCHES = 3, 150  # a thinner plate is in inches, if the depth allows
# Programs with an order of their own. A dash or a slash between the sizes tells them from others.
_ORDERS = {
    ("wi", "-"): "h tw tf b tf_bottom b_bottom",  # Tekla
    ("hi", "-"): "h tw tf b",
    ("is", "/"): "h b tw tf weld",  # RFEM
    ("iu", "/"): "h b tf tw b_bottom tf_bottom weld weld",
    ("ts", "/"): "h b tf tw weld",
}

Builder = Callable[[str | None], Section]


def sized_name(text: str) -> Builder | None:
    """What builds the section, given the units of its answer; or None if this is no such name."""
    said = re.sub(r" ?[x×*] ?(?=\d)", "x", lengths.tidy(text))
    if len(said) > 80 or not (match := _NAME.fullmatch(said)):
        return None
    words, sizes = f"{match[1]} {match[4]}".strip(" -"), match[2]
    letters = re.findall(r"[hc]f(?=[rsc]hs)|[^\W\d]+", words)
    family = next((word for word in letters if family_ideas(word)), "")
    spoken = understand(" ".join(word for word in letters if word != family))
    if family in ("rhs", "shs", "chs"):
        others = (
            plain(w) for w in letters if w not in (family, "finished", "formed", "rolled", "en")
        )
        is_plain = all(says("hot", word) or says("cold", word) for word in others)
        return (lambda units: _hollow(family, sizes, words, units)) if is_plain else None
    kinds = {idea for idea in family_ideas(family) | spoken.words if idea.startswith(("a-", "an-"))}
    is_welded = not kinds and bool(letters) and spoken.words <= {"filler", "mark"}
    kind = next((k for k in ("a-box", "a-tee", "a-i") if k in kinds), "a-i" if is_welded else "")
    count = len((_PLAIN_SIZE if (family, "/") in _ORDERS else re.compile(_SIZE)).findall(sizes))
    if spoken.unknown or "an-other" in kinds or family in _ROLLED or not kind:
        return None
    if count < (3 if kind == "a-box" else 4):
        return None
    return lambda units: _welded(text.strip(), kind, family, sizes, units)


def _hollow(family: str, sizes: str, words: str, units: str | None) -> Section:
    read = [lengths.parse_length(size, family.upper(), None) for size in sizes.split("x")]
    if any(size.unit or size.is_fraction for size in read):
        raise InputError(f"{family.upper()} sizes are in mm. For inches, write as in HSS8x4x1/2")
    found = [size.value for size in read]
    name = f"{family.upper()} {'x'.join(map(number, found))}"
    if family == "shs" and len(found) == 2:
        found.insert(0, found[0])
    if len(found) != (2 if family == "chs" else 3):
        raise InputError(f"write {name} as in RHS 200x100x10, SHS 100x5 or CHS 168.3x5")
    notes: tuple[str, ...] = ()
    if family == "chs":
        section = shapes.circular_hollow(d=found[0], t=found[1])
    else:
        h, b, t = found
        is_hot, is_cold = says("hot", plain(words)), says("cold", plain(words))
        cold_radius = t * (2 if t <= 6 else 2.5 if t <= 10 else 3)  # EN 10219
        if is_hot and is_cold:
            raise InputError(f"{name} is either hot-finished or cold-formed. Say one of them")
        if not is_hot and not is_cold:
            is_hot = 2 * cold_radius > min(h, b)
            notes = (
                f"{name} is taken as cold-formed, which has the lower Z. Add hot if it is not."
                if not is_hot
                else f"{name} is taken as hot-finished, as cold-formed corners would not fit.",
            )
        r = 1.5 * t if is_hot else cold_radius  # EN 10210
        section = shapes.rectangular_hollow(h=h, b=b, t=t, r=r, r_inner=t if is_hot else r - t)
        name += " hot-finished" if is_hot else " cold-formed"
    part = replace(section.parts[0], name=name, designation=name)
    return replace(section, parts=(part,), notes=notes).converted(units or "mm")


def _welded(name: str, kind: str, family: str, text: str, units: str | None) -> Section:
    joint = re.search(r"[-x/]", text)
    order = _ORDERS.get((family, joint[0] if joint else ""), "").split()
    texts = _PLAIN_SIZE.findall(text) if order else re.findall(_SIZE, text)
    read = [lengths.parse_length(size, repr(name), None) for size in texts]
    is_inches = any(size.unit or size.is_fraction for size in read)
    is_thin = min(size.value for size in read if size.value or not order) < _THINNEST_MM
    own = (
        "in"
        if is_inches
        else units or ("in" if is_thin and read[0].value < _DEEPEST_IN_INCHES else "mm")
    )
    units = units or own
    values = [convert_length(size.value, own, units) for size in read]
    if order and len(values) <= len(order):
        sizes = dict(zip(order, values, strict=False))
    else:
        sizes = _by_magnitude(name, values)
    top = Plate(sizes["b"], sizes["tf"])
    bottom = Plate(sizes.get("b_bottom", top.width), sizes.get("tf_bottom", top.thickness))
    flanges, depth = [Piece(top, "flange", "top")], sizes["h"] - top.thickness
    if kind != "a-tee":
        flanges.append(Piece(bottom, "flange", "bottom"))
        depth -= bottom.thickness
    if min(depth, sizes["tw"], *top, *bottom) <= 0:
        raise InputError(f"the sizes in {name!r} leave no web or no flange")
    web = Piece(Plate(depth, sizes["tw"]), "web", number=2 if kind == "a-box" else 1)
    return assemble([*flanges, web], units, top.width - sizes["tw"])


def _by_magnitude(name: str, values: list[float]) -> dict[str, float]:
    """The depth, the width, and then two thicknesses. Offices differ on which comes first."""
    h, b, *walls = values
    if len(walls) > 2 or 3 * max(walls) > min(h, b):
        raise InputError(
            f"{name!r} does not say which size is which. Write the overall depth, the width, and"
            " the web's and the flange's thickness, as in I 600x250x8x16; or list the plates"
        )
    if walls[0] > walls[-1]:
        warn(f"In {name!r}, the thinner plate, {number(walls[-1])}, was taken as the web.")
    return {"h": h, "b": b, "tw": min(walls), "tf": max(walls)}
