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
    """With the number by which it leads."""
    (first, most), (_, others), *_ = [
        *Counter(float(f"{v:.9g}") for v in votes).most_common(2),
        (0, 0),
        (0, 0),
    ]
    return (first, most) if most > others else (None, 0)


class Units:
    """`length` is the millimetres in one unit of the model's levels, and `area` likewise."""

    def __init__(self, study: Study) -> None:
        self.study, self.model = study, study.model

    def _millimetres(self, size: Node) -> float | None:
        """Those in one unit of this size, if every number behind it has a label that says."""
        nodes = (
            n for n in size.walk(lambda n: n.cell and self.study.labels(n.cell).unit) if n.cell
        )
        labelled = [(n, label) for n in nodes if (label := self.study.labels(n.cell)).unit]  # type: ignore[arg-type]
        if not labelled or {(label.unit, label.power) for _, label in labelled} != {
            (labelled[0][1].unit, 1)
        }:
            return None
        scale = (
            size.exact / labelled[0][0].exact if len(labelled) == 1 and labelled[0][0].exact else 1
        )
        tens = abs(scale) / digits(scale) if is_close(digits(scale), 1) else 1
        return MILLIMETRES_IN[str(labelled[0][1].unit)] / tens

    def _said(self, cell: Address, name: str) -> float | None:
        """The millimetres, to the result's power, in one unit of the cell."""
        label = self.study.labels(cell)
        is_fit = label.unit and label.power == POWERS[name]
        return MILLIMETRES_IN[str(label.unit)] ** POWERS[name] * label.scale if is_fit else None

    @cached_property
    def _votes(self) -> dict[Address, tuple[str, float]]:
        plain = (
            (c, m)
            for c, m in self.study.results.items()
            if m.key and m.key.name == m.name and not product(m.scale).factors
        )
        return {
            c: (m.name, said * abs(m.scale.exact))
            for c, m in plain
            if (said := self._said(c, m.name))
        }

    @cached_property
    def _length(self) -> tuple[float | None, int]:
        heights = [p.height for p in self.model.parts[:_MOST_PARTS] if p.height]
        sizes = heights or list(self.model.shape.sizes.values() if self.model.shape else ())
        by_sizes = {unit for size in sizes if (unit := self._millimetres(size))}
        by_results = [vote for name, vote in self._votes.values() if POWERS[name] == 1]
        return _winner([*by_results, *by_sizes, *by_sizes])

    @property
    def length(self) -> float | None:
        return self._length[0]

    @cached_property
    def _area(self) -> tuple[float | None, int]:
        if not (length := self.length):
            return None, 0
        by_sizes = set() if self.model.parts else {length**2}
        for term in (
            product(part.area) for part in self.model.parts[:_MOST_PARTS] if part.area.value
        ):
            units = [self._millimetres(size) for size, power in term.factors if power == 1]
            count = digits(term.coefficient)
            if (
                len(units) == len(term.factors) == 2
                and units[0]
                and units[1]
                and round(count, 6) in (1, 2, 4)
            ):
                by_sizes.add(float(f"{units[0] * units[1] * count / abs(term.coefficient):.9g}"))
        votes = {
            c: v / length ** (POWERS[name] - 2)
            for c, (name, v) in self._votes.items()
            if name in _WITH_AREA
        }
        # A result that is worked out from another, in the same unit, only repeats its vote.
        behind = {
            c: {n.cell for n in node.walk() if n is not node and n.cell}
            for c in votes
            if (node := self.study.block.nodes.get(c))
        }
        by_results = [
            v
            for c, v in votes.items()
            if not any(
                is_close(v, votes[o], 1e-6) and self._votes[o][0] != AREA
                for o in behind.get(c, set()) & votes.keys()
            )
        ]
        is_lone = len(by_results) == 1  # then the sizes alone may outvote it
        return _winner([*by_results, *by_sizes, *(by_sizes if is_lone else ())])

    @property
    def area(self) -> float | None:
        return self._area[0]

    @property
    def name(self) -> str | None:
        return next((u for u, mm in MILLIMETRES_IN.items() if is_close(mm, self.length or 0)), None)

    def factor_of(self, cell: Address, name: str) -> float | None:
        """From the model's units to those in the cell's label, if two labels give the former."""
        said, (length, sure) = self._said(cell, name), self._length
        area, sure = self._area if name in _WITH_AREA else (1.0, sure)
        if not (said and length and area and sure > 1):
            return None
        return area * length ** (POWERS[name] - 2 * (name in _WITH_AREA)) / said

    def is_another_unit(self, cell: Address, factor: float, name: str) -> bool:
        """Whether a result that is off by `factor` would be right under another unit's label."""
        meant = (self._said(cell, name) or 0) / factor
        return any(is_close(meant, unit ** POWERS[name], 1e-6) for unit in MILLIMETRES_IN.values())
