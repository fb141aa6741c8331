"""The moment of a section that has yielded only in part."""

import math
from dataclasses import dataclass
from functools import partial

from bauer.amounts import Amount, amount, positive_amount
from bauer.design.basis import Basis, Design, basis_of, shown
from bauer.design.given import read_youngs_modulus
from bauer.design.pictures import Chart, Curve
from bauer.engine.table import BALANCE_TOLERANCE
from bauer.engine.yielding import Steel, root
from bauer.errors import InputError
from bauer.quantities import CURVATURE, LENGTH, MOMENT, STRESS
from bauer.section.section import Section
from bauer.sizes import Axis

_POINTS, _REACH = 120, 10  # the curve runs to this many times the curvature at first yield
_THINNEST_CORE = 1e-6  # of the depth: thinner than this, the moment is Mp to twelve digits


@dataclass(frozen=True)
class ElasticCore(Design):
    _sheet = "elastic core"
    youngs_modulus: float = shown("Young's modulus", STRESS)
    core_depth: float | None = shown("Depth of the elastic core", LENGTH)
    curvature: float | None = shown("Curvature", CURVATURE)
    yield_curvature: float = shown("Curvature at first yield", CURVATURE)
    neutral_axis: float = shown("Neutral axis, from the top", LENGTH)
    moment: float = shown("Moment", MOMENT)
    yield_moment: float = shown("Yield moment", MOMENT)
    plastic_moment: float = shown("Plastic moment", MOMENT)

    def curve(self) -> list[tuple[float, float]]:
        """(curvature, moment), from nothing to far past first yield."""
        last = max(_REACH, min(5 * _REACH, 1.2 * (self.curvature or 0) / self.yield_curvature))
        ratios = [last ** (n / _POINTS) for n in range(_POINTS + 1)]
        curvatures = [ratio * self.yield_curvature for ratio in ratios]
        return [
            (0.0, 0.0),
            *((k, _state(self._basis, k * self.youngs_modulus)[1]) for k in curvatures),
        ]

    def _picture(self) -> Chart:
        def said(symbol: str, moment: float) -> str:
            return f"{symbol} = {MOMENT.text(moment, self.units)}"

        points = self.curve()
        curves, (end, _) = [Curve("Moment", points)], points[-1]
        for symbol, m, look in (("Mp", self.plastic_moment, "--"), ("My", self.yield_moment, ":")):
            curves.append(Curve(said(symbol, m), [(0, m), (end, m)], "guide", look))
        if self.curvature and self.curvature <= end:
            point = self.curvature, self.moment
            curves.append(Curve(said("M", self.moment), [point], "answer", "o"))
        title = f"Moment and curvature about {self.axis}"
        return Chart(title, ("Curvature", CURVATURE), ("Moment", MOMENT), curves, "xy")


def elastic_core(
    section: Section | str,
    axis: Axis = "x",
    *,
    core_depth: Amount | None = None,
    curvature: Amount | None = None,
    fy: Amount | None = None,
    youngs_modulus: Amount | None = None,
) -> ElasticCore:
    """Give one of `core_depth` and `curvature`. The core is 2·fy/(E·κ) deep, and lies evenly about
    the neutral axis, so it may reach past one face of an unsymmetrical section.
    """
    basis = basis_of(section, axis, fy)
    stiffness = read_youngs_modulus(youngs_modulus, basis.section.units)
    depth, bend = _depth_and_curvature(basis, core_depth, curvature, stiffness)
    level, moment = _state(basis, bend * stiffness if bend else math.inf)
    return ElasticCore(
        basis,
        _assumptions=("The steel is elastic, then perfectly plastic, with no residual stress.",),
        youngs_modulus=stiffness,
        core_depth=depth,
        curvature=bend,
        yield_curvature=basis.yield_moment / stiffness / basis.result.second_moment,
        neutral_axis=level,
        moment=moment,
        yield_moment=basis.yield_moment,
        plastic_moment=basis.plastic_moment,
    )


def _depth_and_curvature(
    basis: Basis, core_depth: Amount | None, curvature: Amount | None, stiffness: float
) -> tuple[float | None, float | None]:
    """Each from the other. Mixed grades have no one depth, and a core of 0 has no curvature."""
    fy, units = basis.result.fy, basis.section.units
    if curvature is not None and core_depth is None:
        bend = positive_amount(curvature, CURVATURE, units, "curvature")
        return 2 * fy / stiffness / bend if fy else None, bend
    if core_depth is None or curvature is not None:
        raise InputError("give either the depth of the core or the curvature")
    if not fy:
        raise InputError("each grade has a core of its own depth, so give the curvature")
    if (depth := amount(core_depth, LENGTH, units, "core depth")) < 0:
        raise InputError(f"the core depth is {core_depth}, and cannot be negative")
    return depth, 2 * fy / stiffness / depth if depth else None


def _state(basis: Basis, gradient: float) -> tuple[float, float]:
    """The neutral axis and the moment, where elastic stress grows by `gradient` with depth."""
    result, steel = basis.result, basis.steel
    if gradient * result.second_moment <= basis.yield_moment:
        return result.centroid, gradient * result.second_moment
    if max(layer.fy for layer in steel.layers) / gradient < _THINNEST_CORE * steel.depth:
        return result.plastic_axis, basis.plastic_moment
    slack = BALANCE_TOLERANCE * steel.squash_load  # so that an axis in a gap takes its middle
    ends = (root(partial(_excess, steel, gradient, s), steel.depth) for s in (-slack, slack))
    level = sum(ends) / 2
    return level, _resultants(steel, gradient, level)[1]


def _excess(steel: Steel, gradient: float, target: float, level: float) -> float:
    return _resultants(steel, gradient, level)[0] - target


def _resultants(steel: Steel, gradient: float, level: float) -> tuple[float, float]:
    """The net force of the upper side, and the moment about `level`."""
    force = moment = 0.0
    for layer in steel.layers:
        reach = layer.fy / gradient  # half of the core
        # Area, and first and second moments: above the core, down to its foot, and in all.
        (a0, q0, i0), (a1, q1, i1), (a2, q2, _) = map(
            layer.above, (level - reach, level + reach, math.inf)
        )
        yielded, yielded_first = a0 - (a2 - a1), q0 - (q2 - q1)
        area, first, second = a1 - a0, q1 - q0, i1 - i0
        force += layer.fy * yielded + gradient * (level * area - first)
        moment += layer.fy * (level * yielded - yielded_first)
        moment += gradient * (level * level * area - 2 * level * first + second)
    return force, moment
