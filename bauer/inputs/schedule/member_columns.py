"""The role of each column, in a schedule whose rows are whole members."""

import re
from collections import defaultdict
from collections.abc import Iterator

from bauer.catalogue.lookup import named
from bauer.catalogue.names import parse_designation
from bauer.inputs.cell_words import (
    finish_in,
    is_steelwork,
    names_in,
    types_in,
)
from bauer.inputs.columns import NAMING, Column, InRows, Roles, holding
from bauer.inputs.headers import CHANGES, HARMLESS, LENGTHS, STRENGTHS, Header, bare
from bauer.typed.assembly import BOTH, side_among
from bauer.typed.lengths import is_length
from bauer.vocabulary import understand


def member_roles(columns: list[Column], shape: Column | None, in_rows: InRows) -> Roles | None:
    """None if the columns neither name a section nor give enough of its sizes."""
    called = holding(columns, "designation", "section")
    kinds = [
        c for c in holding(columns, "type", "designation", "section", "name") if c is not shape
    ]
    spelling = (c for c in holding(columns, "remark", "") if c.share(_spells_a_type) > 0.3)
    kind = next((c for c in kinds if _holds_types(c)), None) or next(spelling, None)
    shape = shape or next((c for c in called if c is not kind), None)
    roles: Roles = defaultdict(list)
    for role, column in _sizes_and_strengths(columns, shape is not None):
        roles[role].append(column)
    says_web, says_flange = (
        any(part in role and "grade" not in role for role in roles) for part in ("web", "flange")
    )
    has_flange = says_flange or {"width", "thickness"} <= roles.keys()
    has_web = says_web or ("thickness" in roles and says_flange)
    is_sized = (has_web and has_flange) or "sizes" in roles
    if not (shape or is_sized or (kind and roles.keys() & {"depth", "width", "diameter"})):
        return None
    if is_sized and shape and not shape.share(is_steelwork):
        shape = shape if shape.header.what == "designation" and kind else None  # only labels
    _drop_other_depths(roles["depth"], shape is not None, in_rows)
    if shape and shape.share(lambda entry: len(named(entry)) > 1):  # two ISHB 300, say
        roles["mass"] = holding(columns, "mass")[:1]
    if any(role.startswith("cover") for role in roles) and "cover side" not in roles:
        sides = (c for c in columns if c.header.bearing != CHANGES and c.share(_is_a_side) == 1)
        roles["cover side"] = [*sides][:1]
    if shape:
        _ignore_repeats(shape, columns, in_rows)
    if any(c.share(_is_hollow) for c in (shape, kind) if c):
        roles["finish"] = [c for c in columns if c is not shape and c.share(finish_in)][:1]
    return roles | {"shape": [shape] if shape else [], "type": [kind] if kind else []}


def _drop_other_depths(depths: list[Column], has_shapes: bool, in_rows: InRows) -> None:
    """Take a storey's height, or a web's depth, out of the candidates for the overall depth."""
    for column in list(depths):
        is_a_storey = (has_shapes or len(depths) > 1) and _is_a_members_length(column)
        if is_a_storey or any(_is_within(column, c, in_rows) for c in depths if c is not column):
            depths.remove(column)
            column.header = Header(bearing=HARMLESS)


def _ignore_repeats(shape: Column, columns: list[Column], in_rows: InRows) -> None:
    """Pass over any other column that names the same shapes."""
    for column in holding(columns, *NAMING):
        if column is not shape and column.entries:
            column.is_ignored |= all(map(_are_alike, in_rows(column), in_rows(shape)))


def _sizes_and_strengths(columns: list[Column], has_shapes: bool) -> Iterator[tuple[str, Column]]:
    """Columns with their roles. The others settle what a loose header such as "plate" means."""
    sized = [c.header for c in holding(columns, *LENGTHS, "callout")]
    has_web = any(h.part == "web" for h in sized)
    has_flange = any(h.part == "flange" for h in sized)
    has_covers = any(h.part == "cover" or (h.part == "plate" and has_shapes) for h in sized)
    whats = (*LENGTHS, *STRENGTHS, "callout", "count", "side", "sizes", "unit")
    for column in holding(columns, *whats):
        what, part, side, number, *_ = header = column.header
        if number and not side and what not in STRENGTHS:  # b1 and b2, or bf and bf1
            if number not in ("1", "2") or part not in ("", "flange") or not has_web:
                continue
            has_twin = any((h.what, h.part, h.number) == (what, part, "") for h in sized)
            side = "top" if number == "1" and not has_twin else "bottom"
        if what == "callout" and part in ("web", "flange") and column.share(is_length) > 0.5:
            others = {h.what for h in sized if h.part in ("", part)}
            if "thickness" in others or ("depth" if part == "web" else "width") not in others:
                continue
            what = "thickness"  # the only one of its sizes that is left
        if what in STRENGTHS and part == "plate":
            part = "cover" if has_covers else ""
        elif part == "plate" and (has_shapes or side):
            part = "flange" if has_web and not has_flange else "cover"
        elif part == "plate":
            part = ""
        elif side and not part:
            part = "flange" if has_web or not has_shapes else "cover"
        elif part == "flange" and "plate" in header.ideas and has_shapes and not has_web:
            part = "cover"
        if what == "count" and not (part == "web" or (part == "cover" and has_covers)):
            continue
        siblings = {h.what for h in sized if (h.part, h.side) == (header.part, header.side)}
        if what == "depth" and part in ("flange", "cover"):
            what = "thickness"
        elif what == "width" and part == "web":
            what = "depth" if "thickness" in siblings else "thickness"
        side = "" if side == BOTH and part == "flange" else side
        column.header = header._replace(what=what, part=part, side=side)
        if column.header.role:
            yield column.header.role, column


def _holds_types(column: Column) -> bool:
    """Type A, B and C is no list of channels, and a mark such as T1 is no tee."""

    def is_a_type(entry: str) -> bool:
        is_short = column.header.what == "type" or len(entry.split()) < 4
        return bool(types_in(entry)) and is_short and not re.search(r"[\d_]", entry)

    spelled = column.share(lambda entry: is_a_type(entry) and entry[1:])
    return column.share(is_a_type) > 0.5 or spelled > (0 if column.header.what == "type" else 0.3)


def _spells_a_type(text: str) -> bool:
    said = understand(text[:60])
    is_only_that = not (said.unknown or said.number or said.words & {"elsewhere", "extra", "cap"})
    return is_only_that and bool(said.words & {"a-box", "a-tee", "a-channel"})


def _is_hollow(text: str) -> bool:
    return bool(re.search("(?i)[rs]hs", text))


def _is_a_side(text: str) -> bool:
    said = understand(text[:60].replace("&", " "))
    return bool(side_among(said.words)) and not said.unknown


def _is_a_members_length(column: Column) -> bool:
    """As under "Height (m)" in a schedule of stanchions: too long to be a section's depth."""
    least = {"m": 2, "ft": 7}.get(column.header.unit or "")
    starts = (re.match(r"\d+", entry) for entry in column.entries)
    return least is not None and all(start and int(start[0]) >= least for start in starts)


def _is_within(inner: Column, outer: Column, in_rows: InRows) -> bool:
    """Of two depths, the smaller is the web's: AISC's h, or a European table's d."""
    if (
        inner.header.unit != outer.header.unit
        or max(len(bare(c.label)) for c in (inner, outer)) > 1
    ):
        return False
    pairs = filter(all, zip(in_rows(inner), in_rows(outer), strict=True))
    try:
        sizes = [[float(entry.replace(",", ".")) for entry in pair] for pair in pairs]
    except ValueError:
        return False
    return bool(sizes) and all(a < b for a, b in sizes)


def _are_alike(one: str, other: str) -> bool:
    ones, others = ({parse_designation(name) for name, _ in names_in(t)} for t in (one, other))
    return one == other or (bool(ones) and ones == others)
