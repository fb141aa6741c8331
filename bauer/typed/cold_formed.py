"""Cold-formed sections, named by their sizes: ZED 200x70x20x2 r3, LC 150x50x15x2 and the like."""

import re
from collections.abc import Callable
from dataclasses import replace

from bauer import shapes
from bauer.section.section import Section
from bauer.typed import lengths

_SIZE = r"(\d+(?:[.,]\d+)?|\.\d+)"
_NAME = re.compile(rf"(zed|z|lipped channel|lc|hat) ?{'x'.join([_SIZE] * 4)}(?: ?r ?=? ?{_SIZE})?")
_USUAL_RADIUS = 2  # times the thickness
_DEEPEST_IN_INCHES, _THICKEST_IN_INCHES = 30, 0.5
_ASSUMED = f"The bends' inner radius is taken as {_USUAL_RADIUS}t. To give it, add r3 or the like."
_BUILDERS: dict[str, Callable[..., Section]] = {
    "z": shapes.zed,
    "l": shapes.lipped_channel,
    "h": shapes.hat,
}


def cold_formed_name(text: str) -> Callable[[str | None], Section] | None:
    """The sizes are the overall depth and width, the lip or the brim, and the thickness."""
    match = _NAME.fullmatch(re.sub(r" ?[x×*] ?", "x", lengths.tidy(text)))
    if not match:
        return None

    def build(units: str | None) -> Section:
        given = filter(None, match.groups()[1:])
        h, b, lip, t, *r = (lengths.parse_length(size, repr(text), None).value for size in given)
        own = units or ("in" if h < _DEEPEST_IN_INCHES and t < _THICKEST_IN_INCHES else "mm")
        radius = r[0] if r else _USUAL_RADIUS * t
        section = _BUILDERS[match[1][0]](h=h, b=b, lip=lip, t=t, r=radius, units=own)
        return replace(section, notes=() if r else (_ASSUMED,))

    return build
