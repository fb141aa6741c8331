"""Try one size of plate against the brief, or search the stock for the lightest that passes."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from bauer import shapes
from bauer.amounts import Amount, positive_amount
from bauer.design.basis import Basis, basis_of
from bauer.design.plating.brief import ROUNDING, Brief, Plate
from bauer.design.resistance import Resistance, resistance_of
from bauer.errors import InputError
from bauer.quantities import LENGTH
from bauer.section.parts import bounds_of

_STOCK_THICKNESSES = {
    "mm": (6, 8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40, 45, 50),
    "in": (0.25, 0.3125, 0.375, 0.5, 0.625, 0.75, 0.875, 1, 1.125, 1.25, 1.5, 1.75, 2),
}
_STOCK_WIDTHS = {
    "mm": (*range(50, 161, 10), 180, 200, 220, 250, 280, 300, 350, 400),
    "in": (2, 2.5, 3, 3.5, 4, 5, 6, 7, 8, 9, 10, 11, 12, 14, 16, 18),
}
_CUT_OFF_STEP = {"mm": 1.0, "in": 0.125}  # the cut-off used is rounded down to this
MAX_STOCK_SIZES = 2500


class Trial(NamedTuple):
    size: Plate | None  # none, for the bare beam
    basis: Basis
    latest_cut_off: float | None  # none, if it fails even at full length
    cut_off: float
    failures: tuple[str, ...]
    by_code: Resistance | None
    nominal: float  # 0, if the code gives none


def try_plates(brief: Brief, size: Plate | None, cut_off: float | None = None) -> Trial:
    bare, span, factor, limit, deepest, by_code = brief
    basis = bare
    if size:
        plate = shapes.plate(*size, units=brief.units).named("cover plate")
        plated = plate.below(plate.on_top_of(replace(bare.section, fy=None)))
        basis = basis_of(plated, "x", bare.result.fy)
    found, nominal, is_allowed = None, basis.plastic_moment, True
    if by_code:
        found = resistance_of(by_code.code, basis.result, basis.fy)
        nominal = found.nominal or 0
        # Plates may not put the section in a class below both Mp's and the bare beam's.
        is_allowed = bool(nominal) and found.rank <= max(by_code.code.plastic, by_code.rank)
    inertia, reach = basis.result.second_moment, span.reach_of(brief.bare_resistance)
    is_stiff = span.deflection(inertia, 0) <= limit * (1 + ROUNDING)
    latest = min(reach, span.latest_cut_off(inertia, limit)) if is_stiff else None
    if cut_off is None:
        step = _CUT_OFF_STEP[brief.units]
        cut_off = math.floor((latest or 0) / step) * step
    moment = span.moment_at(span.length / 2)
    shares = {  # of each limit that is used
        "strength": moment / factor.applied_to(nominal) if nominal else math.inf,
        "cut-off": cut_off / reach,
        "deflection": span.deflection(inertia, cut_off) / limit,
        "depth": basis.result.depth / (deepest or math.inf),
        "class": 0 if is_allowed else math.inf,
    }
    failures = tuple(name for name, share in shares.items() if share > 1 + ROUNDING)
    if "strength" in failures:
        latest = None
    return Trial(size, basis, latest, cut_off, failures, found, nominal)


def lightest(
    brief: Brief, widths: Iterable[Amount] | None, thicknesses: Iterable[Amount] | None
) -> tuple[Trial, str]:
    """The best trial, and a note that says how it was chosen."""
    units, bare = brief.units, try_plates(brief, None)
    if not bare.failures:
        return bare, "The beam passes without cover plates."
    bs, ts = _stock(brief, widths, thicknesses)
    room = ((brief.depth_limit or math.inf) * (1 + ROUNDING) - bare.basis.result.depth) / 2
    if not (fitting := [t for t in ts if t <= room]):
        thinnest = LENGTH.text(ts[0], units)
        return bare, f"No plate can work: the depth limit leaves no room for {thinnest}."
    if (largest := try_plates(brief, Plate(bs[-1], fitting[-1]))).failures:
        cause = (
            "the depth limit rules out the plates that would pass"
            if try_plates(brief, Plate(bs[-1], ts[-1])).failures == ("depth",)
            else "no stock plate is large enough"
        )
        return largest, f"No plate can work: {cause}. The largest that fits is shown."
    trials = (try_plates(brief, Plate(b, t)) for b in bs for t in fitting)
    best = min(
        (trial for trial in trials if not trial.failures),
        key=lambda trial: math.prod(trial.size or ()) * (brief.span.length - 2 * trial.cut_off),
    )
    tried = f"{LENGTH.text(bs[0], units)} to {LENGTH.text(bs[-1], units)} wide"
    return best, f"These are the lightest stock plates, {tried}, counting their length."


def _stock(
    brief: Brief, widths: Iterable[Amount] | None, thicknesses: Iterable[Amount] | None
) -> tuple[list[float], list[float]]:
    units, breadth = brief.units, bounds_of(brief.bare.section.placed()).width
    if widths is None:
        least, most = breadth / 2 * (1 - ROUNDING), breadth * (1 + ROUNDING)
        widths = [b for b in _STOCK_WIDTHS[units] if least <= b <= most]
    bs, ts = (
        sorted({positive_amount(size, LENGTH, units, "stock size") for size in sizes})
        for sizes in (widths, _STOCK_THICKNESSES[units] if thicknesses is None else thicknesses)
    )
    if not 0 < len(bs) * len(ts) <= MAX_STOCK_SIZES:
        raise InputError(
            f"there are {len(bs) * len(ts):,} stock plates to try, and there must be 1 to"
            f" {MAX_STOCK_SIZES:,}. List some with --stock-widths and --stock-thicknesses"
        )
    return bs, ts
