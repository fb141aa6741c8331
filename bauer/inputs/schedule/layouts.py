"""How a schedule gives its sections, and in which columns."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from bauer.errors import InputError
from bauer.inputs.cell_words import (
    callout_in,
    is_steelwork,
    looks_like_a_plate,
    names_in,
    part_ideas,
    types_in,
)
from bauer.inputs.columns import NAMING, Column, InRows, Roles, holding
from bauer.inputs.headers import CHANGES, HARMLESS, LENGTHS, STRENGTHS, UNKNOWN, Header, bare
from bauer.inputs.schedule.member_columns import member_roles
from bauer.steel_grades import grade_named
from bauer.typed.assembly import part_among, side_among
from bauer.typed.lengths import tidy

# A row is a rectangle, a stack of them (b1, h1, ...), a part of an assembly, or a whole member.
PLATES, PAIRS, PARTS, MEMBERS = "plates", "pairs", "parts", "members"
_GROUPING = ("assembly", "section", "mark", "name", "number")
_NAMED_PARTS = 0.4  # the least share of a part list's rows; the rest may be fittings


class Layout(NamedTuple):
    kind: str
    columns: dict[str, Column]  # by role: "width", "depth 2", "top flange", "web grade", ...
    unused: list[Column]

    @property
    def is_grouped(self) -> bool:
        return self.kind in (PLATES, PARTS)

    @property
    def sizes(self) -> list[str]:
        """The roles whose entries are lengths."""
        found = (role for role, c in self.columns.items() if c.header.what in LENGTHS)
        return [*found, *(role for role in "xy" if role in self.columns)]

    @property
    def defining(self) -> list[Column]:
        """The columns that give the geometry."""
        kinds = (*LENGTHS, "callout", "sizes", "x", "y")
        return [c for role, c in self.columns.items() if c.header.what in kinds or role == "shape"]


def layout_of(
    columns: list[Column], told: Sequence[str] | None, place: Callable[[int], str], in_rows: InRows
) -> Layout | None:
    for column in columns:
        column.header = _as_told(column, told) if told else _by_its_entries(column)
    shape = _shape_column(columns)
    found = _as_stacks(columns) or _as_rows_of_parts(columns, shape, in_rows)
    if not found and (roles := member_roles(columns, shape, in_rows)):
        found = MEMBERS, roles
    if not found:
        return None
    kind, roles = found
    _refuse_unclear(kind, roles, lambda c: f"{place(c.index)}: the column {c.called}")
    used = {role: its[0] for role, its in roles.items() if its}
    return Layout(kind, used, [c for c in columns if not any(c is u for u in used.values())])


def _as_told(column: Column, told: Sequence[str]) -> Header:
    """The column's header, where --columns has named the width and the height."""
    header, label = column.header, tidy(bare(column.label))
    stem = label.rstrip("0123456789")
    for name, what in zip(told, ("width", "depth"), strict=True):
        if tidy(bare(name)) == stem.strip(" _"):
            number = label[len(stem) :].lstrip("0")
            return Header(what, number=number, bearing=CHANGES, unit=header.unit)
    is_rival = header.what in ("width", "depth", "thickness") and header.part in ("", "plate")
    return Header(bearing=HARMLESS) if is_rival else header


def _by_its_entries(column: Column) -> Header:
    """The column's header, with its entries to decide where that may mean two things."""
    header, label = column.header, tidy(bare(column.label))
    if label in ("tf", "bf") and column.share(looks_like_a_plate) > 0.5:
        side = "top" if label == "tf" else "bottom"
        return header._replace(what="callout", part="flange", side=side)
    if header.what == "callout" and not header.part and not column.share(looks_like_a_plate):
        return header._replace(what="")  # Top and Bottom may be levels
    if header.what == "name" and "plate" in header.ideas and column.share(looks_like_a_plate):
        return header._replace(what="callout", part="plate", bearing=CHANGES)
    if not header.what and "a-channel" in header.ideas:
        return header._replace(what="callout", part="cover", side="top")
    if not header.what and header.bearing == UNKNOWN and column.share(grade_named) > 0.5:
        return header._replace(what="grade", side="")
    if header.what == "grade" and column.share(is_steelwork) > 0.5:
        return header._replace(what="designation")  # a list of materials
    return header


def _shape_column(columns: list[Column]) -> Column | None:
    """The column whose entries are sections, whatever it is called."""
    has_sizes = bool(holding(columns, *LENGTHS, "callout", "sizes"))

    def merit(column: Column) -> float:
        is_called_so = column.header.what in ("designation", "section", "type")
        if is_called_so:
            return column.share(is_steelwork)
        is_open = column.header.what or column.header.bearing != HARMLESS
        share = column.share(lambda e: names_in(e) or callout_in(e)) if is_open else 0
        is_a_part = not column.header.what and (column.header.bearing == CHANGES or has_sizes)
        return share / 2 if share > 0.5 and not is_a_part else 0

    best = max(holding(columns, *NAMING), key=merit, default=None)
    return best if best and merit(best) else None


def _common(columns: list[Column]) -> Roles:
    """The strengths and the unit, where they serve a whole row."""
    roles: Roles = defaultdict(list)
    for column in columns:
        if column.header.plain in (*STRENGTHS, "unit"):
            roles[column.header.plain].append(column)
    return roles


def _as_stacks(columns: list[Column]) -> tuple[str, Roles] | None:
    if any(c.header.part == "web" and c.header.what in LENGTHS for c in columns):
        return None
    roles = _common(columns)
    for column in holding(columns, "width", "depth", "thickness"):
        if column.header.number and column.header._replace(number="").plain:
            roles[f"{column.header.what} {column.header.number}"].append(column)
    numbers = {role.split()[1] for role in roles if role.startswith("width")}
    has_pair = any(roles.keys() & {f"depth {n}", f"thickness {n}"} for n in numbers)
    return (PAIRS, roles) if has_pair else None


def _as_rows_of_parts(
    columns: list[Column], shape: Column | None, in_rows: InRows
) -> tuple[str, Roles] | None:
    if any(c.header.part in ("web", "flange") and c.header.what in LENGTHS for c in columns):
        return None
    roles = _common(columns)
    for column in columns:
        if column.header.plain in ("width", "depth", "thickness", "x", "y", "hole"):
            roles[column.header.plain].append(column)
    name = _part_name_column([c for c in columns if c is not shape], in_rows)
    groups = [c for c in holding(columns, *_GROUPING) if c is not name and c is not shape]
    in_runs = (c for c in groups if _has_runs(c, in_rows) and not _are_counts(c, in_rows))
    group = min(in_runs, key=lambda c: (c.header.what != "assembly", len(c.entries)), default=None)
    counts = [c for c in holding(columns, "number", "count") if _are_counts(c, in_rows)]
    has_counts = any(c.share(lambda entry: entry not in ("1", "1.0")) for c in counts)
    has_sizes = "width" in roles and bool(roles.keys() & {"depth", "thickness"})
    if shape and has_sizes and shape.header.what == "section" and _has_runs(shape, in_rows):
        sized = list(zip(in_rows(shape), in_rows(roles["width"][0]), strict=True))
        if len(set(sized)) > len({its for its, _ in sized if its}):  # a shape, given by its plates
            shape, group = None, shape
    has_plates = shape is not None and shape.share(callout_in) > 0
    if name and name.header.what == "remark" and not has_plates and not has_sizes:
        return None
    lists_parts = name and (shape or (has_sizes and ("thickness" in roles or has_counts)))
    groups_plates = has_plates and group and group.header.what in ("assembly", "section", "mark")
    if lists_parts or groups_plates:
        return PARTS, roles | {
            "section": [group] if group else groups[:1],
            "count": counts[-1:],
            "shape": [shape] if shape else [],
            "length": holding(columns, "length")[:1],
            "name": [name] if name else [],
        }
    called = holding(columns, "section") if not (name and name.header.what == "section") else []
    group = next(iter(called), group or (groups[0] if name and groups else None))
    is_typed = any(c.share(types_in) > 0.5 for c in holding(columns, "type") if c is not name)
    if shape or not group or not has_sizes or is_typed:
        return None
    names = [name] if name else [c for c in holding(columns, "name") if c is not group][:1]
    return PLATES, roles | {
        "section": [group],
        "name": names,
        "count": counts if has_counts else [],
    }


def _part_name_column(columns: list[Column], in_rows: InRows) -> Column | None:
    """The column that says "web", "top flange" and the like in enough of its rows."""
    worded = holding(columns, *NAMING, "remark")
    best = max(worded, key=lambda column: column.share(_names_a_part), default=None)
    are_parts = list(map(_names_a_part, in_rows(best))) if best else []
    return best if sum(are_parts) >= _NAMED_PARTS * len(are_parts) > 0 else None


def _names_a_part(text: str) -> bool:
    ideas = part_ideas(text) if not looks_like_a_plate(text) else frozenset[str]()
    is_a_type = any(idea.startswith("a-") for idea in ideas) and "cap" not in ideas
    return bool(part_among(ideas) or side_among(ideas)) and not is_a_type and len(text.split()) < 5


def _has_runs(column: Column, in_rows: InRows) -> bool:
    """Whether a name goes on for several rows: repeated, or left blank under itself."""
    return any(b in (a, "") for a, b in pairwise(in_rows(column))) and bool(column.entries)


def _are_counts(column: Column, in_rows: InRows) -> bool:
    """Numbers under "No." or "n" are counts if they repeat. Row numbers would only rise."""
    if column.header.what != "number":
        return column.header.what == "count" and not column.header.side
    entries = [entry.removesuffix(".0") for entry in in_rows(column) if entry]
    numbers = [int(entry) for entry in entries if entry.isdecimal() and len(entry) < 4]
    is_rising = numbers == sorted(numbers) and len(set(numbers)) > 1
    return len(numbers) == len(entries) > len(set(numbers)) and not is_rising


def _refuse_unclear(kind: str, roles: Roles, called: Callable[[Column], str]) -> None:
    for role, columns in roles.items():
        if columns and kind in (PLATES, PAIRS) and role.startswith("thickness"):
            raise InputError(
                f"{called(columns[0])} does not say which way a plate lies. Name the horizontal"
                " and the vertical size, as in --columns b,t"
            )
        if columns and kind == PLATES and role == "count":
            raise InputError(f"{called(columns[0])} cannot be used. Give each plate a row")
        if role.endswith("grade"):  # "Material: steel" may stand beside "Grade: S355"
            columns[:] = [c for c in columns if c.share(grade_named)] or columns[:1]
        if columns[1:]:
            raise InputError(
                f"{called(columns[1])} is a second choice for the {role}. Say what it is with"
                " --map, or pass it over with --ignore"
            )
    twins = {"width": "depth", "depth": "width"} if kind == PAIRS else {"x": "y", "y": "x"}
    for role, columns in list(roles.items()):
        what = role.partition(" ")[0]
        if columns and what in twins and not roles.get(twin := role.replace(what, twins[what])):
            raise InputError(f"{called(columns[0])} has no {twin} beside it")
