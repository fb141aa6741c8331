"""The units of a section, by a vote among the labels of its sizes and results."""

from collections import Counter
from collections.abc import Iterable
from functools import cached_property

from bauer.audit.sections.study import Study
from bauer.audit.sections.terms import digits, is_close, product
from bauer.audit.wording import AREA, ELASTIC, INERTIA, PLASTIC, POWERS
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.nodes import Node
from bauer.units import MILLIMETRES_IN

_WITH_AREA = (AREA, ELASTIC, INERTIA, PLASTIC)
_MOST_PARTS = 12


def _winner(votes: Iterable[float]) -> tuple[float | None, int]:
    """The value that has more votes than any other, and how many it has."""
    ranked = Counter(float(f"{vote:.9g}") for vote in votes).most_common(2)
    is_tied = len(ranked) == 2 and ranked[0][1] == ranked[1][1]
    return (None, 0) if not ranked or is_tied else ranked[0]


class Units:
    """`length` is the millimetres in one unit of the model's levels, and `area` likewise."""

    def __init__(self, study: Study) -> None:
        self.study, self.model = study, study.model

    def _millimetres(self, size: Node) -> float | None:
        """The millimetres in one unit of this size, if the labels behind it agree on a unit."""
        labels = self.study.labels
        nodes = size.walk(lambda n: n.cell and labels(n.cell).unit)
        labelled = {n: labels(n.cell) for n in nodes if n.cell and labels(n.cell).unit}
        units = {label.unit for label in labelled.values()}
        if len(units) != 1 or any(label.power != 1 for label in labelled.values()):
            return None
        first, *others = labelled
        scale = size.exact / first.exact if first.exact and not others else 1
        tens = abs(scale) / digits(scale) if is_close(digits(scale), 1) else 1
        return MILLIMETRES_IN[str(units.pop())] / tens

    def _said(self, cell: Address, name: str) -> float | None:
        """The millimetres, to the result's power, in one unit of the cell."""
        label = self.study.labels(cell)
        is_fit = label.unit and label.power == POWERS[name]
        return MILLIMETRES_IN[str(label.unit)] ** POWERS[name] * label.scale if is_fit else None

    @cached_property
    def _votes(self) -> dict[Address, tuple[str, float]]:
        """Each labelled result's name, and the millimetres that it gives to the model's unit."""
        votes = {}
        for cell, match in self.study.results.items():
            is_plain = (
                match.key and match.key.name == match.name and not product(match.scale).factors
            )
            if is_plain and (said := self._said(cell, match.name)):
                votes[cell] = match.name, said * abs(match.scale.exact)
        return votes

    @cached_property
    def _length(self) -> tuple[float | None, int]:
        heights = [p.height for p in self.model.parts[:_MOST_PARTS] if p.height]
        sizes = heights or list(self.model.shape.sizes.values() if self.model.shape else ())
        by_sizes = {unit for size in sizes if (unit := self._millimetres(size))}
        by_results = [vote for name, vote in self._votes.values() if POWERS[name] == 1]
        return _winner([*by_results, *by_sizes, *by_sizes])  # the sizes count twice

    @property
    def length(self) -> float | None:
        return self._length[0]

    @cached_property
    def _area(self) -> tuple[float | None, int]:
        if not (length := self.length):
            return None, 0
        by_sizes, by_results = self._areas_by_sizes(length), self._areas_by_results(length)
        is_lone = len(by_results) == 1  # then the sizes alone may outvote it
        return _winner([*by_results, *by_sizes, *(by_sizes if is_lone else ())])

    def _areas_by_sizes(self, length: float) -> set[float]:
        found = set() if self.model.parts else {length**2}
        for area in (product(p.area) for p in self.model.parts[:_MOST_PARTS] if p.area.value):
            units = [self._millimetres(size) for size, power in area.factors if power == 1]
            count = digits(area.coefficient)
            if area.exponents == [1, 1] and units[0] and units[1] and round(count, 6) in (1, 2, 4):
                found.add(float(f"{units[0] * units[1] * count / abs(area.coefficient):.9g}"))
        return found

    def _areas_by_results(self, length: float) -> list[float]:
        votes = {
            cell: vote / length ** (POWERS[name] - 2)
            for cell, (name, vote) in self._votes.items()
            if name in _WITH_AREA
        }

        def is_an_echo(cell: Address) -> bool:
            """A result that is worked out from another, in the same unit, only repeats its vote."""
            node = self.study.block.nodes.get(cell)
            behind = {n.cell for n in node.walk() if n is not node and n.cell} if node else set()
            others = (c for c in behind & votes.keys() if self._votes[c][0] != AREA)
            return any(is_close(votes[cell], votes[other], 1e-6) for other in others)

        return [vote for cell, vote in votes.items() if not is_an_echo(cell)]

    @property
    def area(self) -> float | None:
        return self._area[0]

    @property
    def name(self) -> str | None:
        return next((u for u, mm in MILLIMETRES_IN.items() if is_close(mm, self.length or 0)), None)

    def factor_of(self, cell: Address, name: str) -> float | None:
        """From the model's units to those in the cell's label, if two labels give the former."""
        said, length = self._said(cell, name), self.length
        if name in _WITH_AREA:
            (area, votes), power = self._area, POWERS[name] - 2
        else:
            area, votes, power = 1.0, self._length[1], POWERS[name]
        return area * length**power / said if said and length and area and votes > 1 else None

    def is_another_unit(self, cell: Address, factor: float, name: str) -> bool:
        """Whether a result that is off by `factor` would be right under another unit's label."""
        meant = (self._said(cell, name) or 0) / factor
        return any(is_close(meant, unit ** POWERS[name], 1e-6) for unit in MILLIMETRES_IN.values())
