"""Find a section's elements, and how each is held, from the way that its parts meet.

Sizes may be numbers, arrays of them or a sheet's cells. Only their present values decide how the
parts meet, so `Frame.holds` collects the margins that a later edit must not cross.

A direction `k` is 0 for x and 1 for y. A `way` along it is -1 or 1.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

from bauer.codes.frame import COVER, FLANGE, ROUND, STEM, WALL, WEB, Element, Frame
from bauer.codes.strips import strips
from bauer.section.parts import Part, bounds_of
from bauer.terms import least, most, written

_MOST_PARTS = 40
_STOCKY = 5  # no code finds fault with a plate so thick for its width, however it is held
_LOOSE = "loose"  # in place of a role, for a plate that nothing is seen to hold
_FAMILIES = {
    "i_section": "I",
    "channel": "channel",
    "tee": "tee",
    "angle": "angle",
    "rectangular_hollow": "box",
    "circular_hollow": "tube",
    "round_bar": "round bar",
}


class Member(NamedTuple):
    part: Part
    sizes: Mapping[str, Any]  # b and h, for a plate
    centre: Sequence[Any]
    fy: Any

    @staticmethod
    def of(part: Part, fy: float | None) -> "Member":
        bounds = part.bounds
        sizes = {"b": bounds.width, "h": bounds.height} if part.is_plate else part.dimensions
        return Member(part, sizes, bounds.centre, part.fy or fy)

    def extent(self, k: int) -> Any:
        if self.part.kind not in ("plate", *_FAMILIES):
            return self.part.bounds[k + 2] - self.part.bounds[k]
        turns = 0 if self.part.is_plate else self.part.pose[0]
        key = "bh"[(k + turns) % 2]
        size = self.sizes[key if key in self.sizes else "d"]
        return most(size, self.sizes["b_bottom"]) if key + "_bottom" in self.sizes else size

    def edge(self, k: int, way: int) -> Any:
        half = self.extent(k) / 2
        return self.centre[k] + half if way > 0 else self.centre[k] - half


def frame_of(members: Sequence[Member], axis: str) -> Frame:
    members = [member for member in members if not member.part.is_hole]
    if len(members) > _MOST_PARTS:
        return Frame(unknown=[f"each of {len(members)} parts"])
    return _Reader(members, axis).read()


class _Reader:
    def __init__(self, members: Sequence[Member], axis: str) -> None:
        self.members, self.frame = members, Frame()
        self.plates = [member for member in members if member.part.is_plate]
        self.down = int(axis == "x")  # the direction in which depths run
        self.bounds = bounds_of([member.part for member in members])
        self.near = 1e-7 * max(self.bounds.width, self.bounds.height)
        if self.down:
            self.start = most(*(member.edge(1, 1) for member in members))
        else:
            self.start = least(*(member.edge(0, -1) for member in members))

    def read(self) -> Frame:
        shapes = [member for member in self.members if not member.part.is_plate]
        if len(self.members) == len(self.plates) == 1:
            return Frame(family="bar", is_symmetric=True)
        for member in shapes:
            self._add_shape(member, len(shapes) > 1)
        roles = [self._add_plate(member) for member in self.plates]
        if shapes:
            self._family_of_shapes(shapes, set(roles) <= {COVER})
        else:
            self._family_of_plates(roles)
        if self.frame.unknown:
            self.frame.family = "other"
        return self.frame

    def _depth(self, point: Sequence[Any]) -> Any:
        return self.start - point[1] if self.down else point[0] - self.start

    def _add(self, element: Element) -> None:
        """Elements of one name at one depth count once, at the greater width."""
        elements = self.frame.elements
        for n, other in enumerate(elements):
            apart = abs(written(other.root - element.root)) + abs(written(other.tip - element.tip))
            if (other.name, other.role) == (element.name, element.role) and apart < self.near:
                if element.source == "plate":
                    elements[n] = replace(
                        other,
                        t=least(other.t, element.t),
                        flat=most(other.flat, element.flat),
                        clear=most(other.clear, element.clear),
                        full=most(other.full, element.full),
                    )
                return
        elements.append(element)

    def _add_shape(self, member: Member, is_one_of_several: bool) -> None:
        part, (turns, is_mirrored) = member.part, member.part.pose
        if part.kind not in _FAMILIES:
            self.frame.unknown.append(repr(part.name))
            return

        def depth(x: Any, y: Any) -> Any:
            x = -x if is_mirrored else x
            for _ in range(turns):
                x, y = -y, x
            return self._depth((member.centre[0] + x, member.centre[1] + y))

        for name, role, t, (flat, clear, full), held, free, k in strips(part.kind, member.sizes):
            is_level = role == ROUND or (k + turns) % 2 != self.down
            root, tip = (0, 0) if role == ROUND else (depth(*held), depth(*free))
            if is_one_of_several:
                name = f"{name} of {part.name}"
            if is_level and "flange" in name:
                name = name.replace("flange", f"{self._side(root)} flange")
            self._add(
                Element(name, role, part.kind, t, flat, clear, full, root, tip, is_level, member.fy)
            )
            if is_level and (role == FLANGE or (role == WEB and part.kind == "channel")):
                self.frame.flanges.append((root, t * full**3 / (3 if role == FLANGE else 12)))

    def _side(self, depth: Any) -> str:
        if self.down:
            return "top" if written(depth) < self.bounds.height / 2 else "bottom"
        return "left" if written(depth) < self.bounds.width / 2 else "right"

    def _meets(self, one: Member, k: int, way: int, other: Member) -> bool:
        """Whether this side of the one lies against the other."""
        a, b = one.part.bounds, other.part.bounds  # left, bottom, right, top
        shared = min(a[3 - k], b[3 - k]) - max(a[1 - k], b[1 - k])
        return one is not other and abs(a[k + 1 + way] - b[k + 1 - way]) < self.near < shared

    def _ends(self, plate: Member) -> dict[int, Member]:
        """By way: the plates against whose faces this plate's edges stand."""
        k = _direction(plate.part)
        across = (other for other in self.plates if _direction(other.part) != k)
        return {way: its for its in across for way in (-1, 1) if self._meets(plate, k, way, its)}

    def _standing_on(self, plate: Member, ends: Mapping[int, Member]) -> list[Member]:
        """The plates that stand on this plate's faces and hold it, in order along it."""
        if len(ends) == 2:
            return []
        standing = [
            other
            for other in self.plates
            if any(its is plate for its in self._ends(other).values())
        ]
        # A stiffener, with a free edge, is not counted on to hold a plate that others hold.
        firm = [other for other in standing if len(self._ends(other)) == 2]
        k = _direction(plate.part)
        return sorted(firm if firm or ends else standing, key=lambda other: other.part.bounds[k])

    def _add_plate(self, plate: Member) -> str:
        """Adds the plate's elements, and returns its role."""
        k, ends, holds = _direction(plate.part), self._ends(plate), self.frame.holds
        t = plate.extent(1 - k)
        holds += [plate.extent(k) - t, t - self.near]
        for way, other in ends.items():
            holds.append(self.near - abs(plate.edge(k, way) - other.edge(k, -way)))
            holds += [
                side * (other.edge(1 - k, side) - plate.edge(1 - k, side)) + self.near
                for side in (-1, 1)
            ]
        standing = self._standing_on(plate, ends)
        if standing or ends:
            return self._add_held(plate, ends, standing)
        return self._add_cover(plate)

    def _add_held(
        self, plate: Member, ends: Mapping[int, Member], standing: Sequence[Member]
    ) -> str:
        """An element for each span between the plate's supports and its edges."""
        role = FLANGE if standing else WEB if len(ends) == 2 else STEM
        k, name = _direction(plate.part), self._name(plate, role)
        self._count_as_a_flange(plate)
        stops = [(ends.get(-1), plate.edge(k, -1), plate.edge(k, -1))]
        stops += [(other, other.edge(k, -1), other.edge(k, 1)) for other in standing]
        stops.append((ends.get(1), plate.edge(k, 1), plate.edge(k, 1)))
        spans = [(a, start, end, b) for (a, _, start), (b, end, _) in pairwise(stops)]
        self.frame.holds += [end - start + self.near for _, start, end, _ in spans]
        is_crossed = all(written(end - start) > self.near for _, start, end, _ in spans)
        for before, start, end, after in spans:
            clear = most(end - start, self.near)
            if before and after:
                self._add_span(plate, name, WALL if standing else WEB, clear, clear, (start, end))
            elif (support := before or after) and (
                written(end - start) > self.near or len(spans) > 2
            ):
                full = clear + (0.5 if standing and is_crossed else 1) * support.extent(k)
                edges = (start, end) if before else (end, start)
                self._add_span(plate, name, role, clear, full, edges)
        return role

    def _add_cover(self, plate: Member) -> str:
        """A cover plate is taken as welded along its own edges, or those of a narrower flange."""
        k, holds = _direction(plate.part), self.frame.holds
        way = 1 if plate.part.bounds.centre[1 - k] < self.bounds.centre[1 - k] else -1
        bases = (other for other in self.members if self._meets(plate, 1 - k, way, other))
        base = next((other for other in bases if _takes_a_cover(other.part, k, -way)), None)
        if not base:
            if written(plate.extent(k) / plate.extent(1 - k)) > _STOCKY:
                name = self._name(plate, "plate")
                self.frame.unknown.append("a plate" if name == "plate" else f"the plate {name}")
            holds.append(_STOCKY * plate.extent(1 - k) - plate.extent(k))
            return _LOOSE
        holds.append(self.near - abs(plate.edge(1 - k, way) - base.edge(1 - k, -way)))
        name = self._name(plate, "cover plate")
        start = most(plate.edge(k, -1), base.edge(k, -1))
        end = least(plate.edge(k, 1), base.edge(k, 1))
        self._add_span(plate, name, COVER, end - start, end - start, (start, end))
        for weld, side in ((start, -1), (end, 1)):
            tip = plate.edge(k, side)
            beyond = most(side * (tip - weld), self.near)
            self._add_span(plate, f"{name}'s overhang", FLANGE, beyond, beyond, (weld, tip))
        self._count_as_a_flange(plate)
        return COVER

    def _add_span(
        self, plate: Member, name: str, role: str, clear: Any, full: Any, edges: Sequence[Any]
    ) -> None:
        k, (x, y) = _direction(plate.part), plate.centre
        root, tip = (self._depth((x, at) if k else (at, y)) for at in edges)
        t, is_level = plate.extent(1 - k), k != self.down
        self._add(
            Element(name, role, "plate", t, clear, clear, full, root, tip, is_level, plate.fy)
        )

    def _count_as_a_flange(self, plate: Member) -> None:
        """Only a plate that lies level counts."""
        if (k := _direction(plate.part)) != self.down:
            lateral = plate.extent(1 - k) * plate.extent(k) ** 3 / 12
            self.frame.flanges.append((self._depth(plate.centre), lateral))

    def _name(self, plate: Member, role: str) -> str:
        """The user's name for the plate, or else one from its role and its place."""
        name = plate.part.name
        if name and not name.startswith(("plate", "row ", "line ", "cover plate")):
            return f"{name} {role}" if name.lower() in ("top", "bottom", "left", "right") else name
        if _direction(plate.part) or role == "plate":
            return role
        is_upper = plate.part.bounds.centre[1] > self.bounds.centre[1]
        return f"{'top' if is_upper else 'bottom'} {role}"

    def _family_of_shapes(self, shapes: Sequence[Member], are_plates_covers: bool) -> None:
        main = max(
            shapes, key=lambda each: (each.part.kind == "i_section", each.part.bounds.height)
        )
        kinds, frame = sorted(each.part.kind for each in shapes), self.frame
        is_a_pair = kinds in (["angle"] * 2, ["channel"] * 2) and not self.plates
        is_capped = (
            kinds == ["channel", "i_section"] and len({s.part.pose[0] % 2 for s in shapes}) == 2
        )
        if are_plates_covers and (len(kinds) == 1 or is_a_pair or is_capped):
            frame.family = _FAMILIES.get(main.part.kind, "other") + "s" * is_a_pair
        frame.is_upright = main.part.pose[0] % 2 != self.down
        if frame.family == "angles":  # whichever legs are back to back
            first, second = (written(self._depth(each.centre)) for each in shapes)
            frame.is_upright = abs(first - second) < self.near
        if frame.family in ("tee", "angles"):
            frame.is_symmetric = frame.is_upright
        elif frame.family == "channel":
            frame.is_symmetric = not frame.is_upright
        else:
            frame.is_symmetric = frame.family not in ("angle", "other")

    def _family_of_plates(self, roles: Sequence[str]) -> None:
        frame = self.frame
        flanges, webs, stems = (
            [plate for plate, its in zip(self.plates, roles, strict=True) if its == role]
            for role in (FLANGE, WEB, STEM)
        )
        if _LOOSE in roles or not (main := next(iter(webs + stems), None)):
            return
        k, counts = 1 - _direction(main.part), (len(flanges), len(webs), len(stems))
        offsets = [each.centre[k] - main.centre[k] for each in flanges]
        is_centred = all(abs(written(offset)) < self.near for offset in offsets)
        frame.is_upright = _direction(main.part) == self.down
        if counts[:2] == (2, 2):
            frame.family, frame.is_symmetric = "box", True
        elif is_centred and counts in ((2, 1, 0), (1, 0, 1)):
            frame.family = "I" if webs else "tee"
            frame.is_symmetric = frame.is_upright or bool(webs)
            frame.holds += [self.near - abs(offset) for offset in offsets]
        # Only a tee has a stem, and the webs of a box are walls.
        renamed = {"tee": {}, "box": {WEB: WALL, STEM: FLANGE}}.get(frame.family, {STEM: FLANGE})
        frame.elements = [replace(e, role=renamed.get(e.role, e.role)) for e in frame.elements]


def _direction(plate: Part) -> int:
    """The direction of a plate's long side."""
    return int(plate.bounds.height > plate.bounds.width)


def _takes_a_cover(part: Part, k: int, way: int) -> bool:
    """Whether the part can hold both edges of a plate that lies along k, on this side of it."""
    if part.is_plate:
        return _direction(part) == k
    if part.kind == "tee":  # only on its flange, which is on top until it is turned
        return (k, way) == ((0, 1), (1, -1), (0, -1), (1, 1))[part.pose[0]]
    return part.kind in ("i_section", "channel", "rectangular_hollow")
