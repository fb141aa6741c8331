"""Many plain stacks at once, as arrays: their results, their descriptions and their notes."""

import re
from collections import defaultdict
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bauer.codes.classes import NOT_KNOWN, TOO_SLENDER, in_figures
from bauer.codes.elements import Member, frame_of
from bauer.engine.notes import UNUSUAL
from bauer.engine.properties import analyse
from bauer.engine.result import QUANTITIES
from bauer.engine.slenderness import bending_of, doubts_in_both_senses
from bauer.engine.stacks import Array, analyse_stacks
from bauer.section.description import ABSENT, FLAT, OTHER, WEB, number, stack_template
from bauer.section.stack import stack
from bauer.units import SYSTEMS

_GAP = "0"
_I_OR_TEE = re.compile(f"{FLAT}?{re.escape(WEB)}{FLAT}?")


class Analysed(NamedTuple):
    """Each array has an entry for each stack."""

    values: dict[str, Array]  # by the result's name
    read_as: NDArray[Any]
    notes: NDArray[Any]


def analyse_plain(b: Array, h: Array, fy: Array, units: str, axis: str) -> Analysed:
    """`b` and `h` have a row for each stack. `fy` is NaN where a stack has none."""
    stacks = analyse_stacks(b, h, axis)
    weaker = np.minimum(stacks.elastic_modulus_top, stacks.elastic_modulus_bottom)
    values = {name: array for name, array in vars(stacks).items() if array is not None}
    values |= {"fy": fy, "yield_moment": fy * weaker, "plastic_moment": fy * stacks.plastic_modulus}
    results = SimpleNamespace(units=units, **values)
    values |= {q.name: q.derived(results) for q in QUANTITIES if q.derived}

    kind_numbers, kinds = _kinds(b, h)
    notes = np.full(len(b), "", dtype=object)
    for n, kind in enumerate(kinds):
        which = np.flatnonzero((kind_numbers == n) & ~np.isnan(fy))
        if not _I_OR_TEE.fullmatch(kind.replace(ABSENT, "")):
            notes[which] = [_slenderness_of_one(b[k], h[k], fy[k], units, axis) for k in which]
        elif which.size:
            own = SimpleNamespace(units=units, **{name: v[which] for name, v in values.items()})
            notes[which] = _slenderness_of_one_kind(b[which], h[which], own, axis)
    lowest, highest = SYSTEMS[units].steel_strengths
    is_unusual = (fy < lowest) | (fy > highest)
    notes[is_unusual] = [f"{note} fy {UNUSUAL}".strip() for note in notes[is_unusual]]
    return Analysed(values, _descriptions(b, h, kind_numbers, kinds), notes)


def _kinds(b: Array, h: Array) -> tuple[NDArray[np.intp], NDArray[Any]]:
    """Each stack's index among the kinds, and the kinds: a sign for how each rectangle lies."""
    narrowest = np.where(b * h > 0, b, np.inf).min(1, keepdims=True)
    lies = np.select([h == 0, b == 0, b >= h, b == narrowest], [ABSENT, _GAP, FLAT, WEB], OTHER)
    return pd.factorize(np.ascontiguousarray(lies).view(f"U{b.shape[1]}").ravel())


def _slenderness_of_one(b: Array, h: Array, fy: float, units: str, axis: str) -> str:
    notes = analyse(stack(zip(b, h, strict=True), units=units), axis, fy=fy).notes
    return " ".join(note for note in notes if note.startswith((TOO_SLENDER, NOT_KNOWN)))


def _slenderness_of_one_kind(b: Array, h: Array, results: Any, axis: str) -> list[str]:
    """The first stack shows how the plates are held, and the arrays give their sizes."""
    parts, middles = stack(zip(b[0], h[0], strict=True)).placed(), h / 2 - h.cumsum(1)
    members = [
        Member(part, {"b": b[:, k], "h": h[:, k]}, (0, middles[:, k]), results.fy)
        for part, k in zip(parts, np.flatnonzero(h[0]), strict=True)
    ]
    doubts = doubts_in_both_senses(frame_of(members, axis), bending_of(results, results.fy), axis)
    found: dict[int, dict[tuple[str, ...], str]] = defaultdict(dict)
    for is_so, ratios, limits, words in doubts:
        for n in np.flatnonzero(is_so).tolist():
            figures = in_figures(ratios[n], limits[n])
            found[n].setdefault(figures, words.format(*figures))
    return [" ".join(found[n].values()) if n in found else "" for n in range(len(b))]


def _descriptions(
    b: Array, h: Array, kind_numbers: NDArray[np.intp], kinds: NDArray[Any]
) -> NDArray[Any]:
    """Each different size, and each kind, is worded only once."""
    worded = [stack_template(kind.replace(_GAP, OTHER)) for kind in kinds]
    templates = np.array(worded, dtype=object)[kind_numbers]
    codes, sizes = pd.factorize(np.stack([b, h], axis=2).ravel())
    texts = np.array(list(map(number, sizes)), dtype=object)[codes].reshape(len(b), 2 * b.shape[1])
    return np.array(list(map(str.format, templates, *texts.T)), dtype=object)
