"""Every formula of the calculation sheet.

{r} is the cell's row and {p} the one above it. {F} is column F of the table. Other fields are
the cells that `Layout` names.
"""

from collections.abc import Sequence
from typing import NamedTuple

from bauer.engine.table import BALANCE_TOLERANCE
from bauer.spreadsheet import marks


class Column(NamedTuple):
    title: str
    symbol: str
    power: int  # of length
    equation: str = ""
    field: str = ""  # of the engine's Row
    paper: str = ""  # Table 1, as printed
    guarded: str = ""  # where the default differs from it
    added: str = ""  # a column that the paper does not have

    def template(self, paper: bool) -> str:
        return self.added or (self.paper if paper else self.guarded or self.paper)


COLUMNS = {
    "B": Column("", "n", 0, field="n", guarded="ROWS(C$8:C{r})-1"),
    "C": Column("Width", "b", 1, field="width"),
    "D": Column("Height", "h", 1, field="height"),
    "E": Column("Centre", "y", 1, "2", "centroid", "D{p}/2+E{p}+D{r}/2", "G{r}+D{r}/2"),
    "F": Column("Area", "A", 2, "3", "area", "C{r}*D{r}"),
    "G": Column("Top edge", "Σh", 1, "", "height_above", "D{p}+G{p}", "SUM(D$8:D{r})-D{r}-{lead}"),
    "H": Column("Area above", "ΣA", 2, "", "area_above", "F{p}+H{p}", "SUM(F$8:F{r})-F{r}"),
    "I": Column(
        "Axis in row",
        "h̃",
        1,
        "6",
        "axis_depth",
        paper="($F$4-H{r})/C{r}",
        guarded='IF(C{r}>0,($F$4-H{r})/C{r},IF(B{r}=$J$4,D{r}-{gap}/2,"–"))',
    ),
    "J": Column(
        "Axis",
        "Ỹ",
        1,
        "7, 9",
        "plastic_axis",
        paper="IF(AND(I{r}>0,I{r}<=D{r}),G{r}+I{r},0)",
        guarded="IF(B{r}=$J$4,G{r}+I{r},0)",
    ),
    "K": Column("Lever arm", "d̃", 1, "11", "lever_arm", 'IF(J{r}=0,$J$5-E{r},"Neutral Axis")'),
    "L": Column(
        "Share of Z",
        "Z",
        3,
        "10, 12",
        "plastic_modulus",
        paper="IF(J{r}=0,ABS(K{r})*F{r},C{r}*I{r}^2/2+C{r}*(D{r}-I{r})^2/2)",
    ),
    "M": Column("First moment", "A·y", 3, added="F{r}*E{r}"),
    "N": Column("Own I", "b·h³/12", 4, added="C{r}*D{r}^3/12"),
    "O": Column("Transfer", "A·(y − ȳ)²", 4, added="IF(F{r}>0,F{r}*(E{r}-$O$4)^2,0)"),
    "P": Column("Height over", "the axis", 1, added="MAX(0,MIN(D{r},$J$5-G{r}))"),
    "Q": Column(
        "Sizes",
        "sound?",
        0,
        added='IF(COUNTA(C{r}:D{r})=0,"–",IF(AND(COUNT(C{r}:D{r})=2,MIN(C{r}:D{r})>=0,'
        'MAX(C{r}:D{r})<={largest}),"ok","FIX"))',
    ),
    "R": Column(
        "Starts",
        "before A/2",
        0,
        guarded="IF(AND(D{r}>0,H{r}<$F$4+IF(F{r}>0,-1,1)*{slack}),B{r},0)",
    ),
}

_SHARED_TOTALS = {
    "F4": "F5/2",
    "O4": 'IF(F5>0,SUM({M})/F5,"–")',
    "O5": "SUM({N},{O})",
}
PAPER_TOTALS = {
    **_SHARED_TOTALS,
    "F5": "SUM(F9:F{last})",
    "J5": "SUM(J9:J{last})",
    "L5": "SUM(L9:L{last})",
}
GUARDED_TOTALS = {
    **_SHARED_TOTALS,
    # Every result hangs on the area, so a faulty input leaves no number to be copied or linked.
    "F5": 'IF({sizes_verdict}="OK",SUM({F}),NA())',
    "J4": "MAX({R})",
    "J5": "SUM({J})",
    "L5": "SUM({L})",
}

_WEAKER_S = "MIN({elastic_modulus_top},{elastic_modulus_bottom})"
_WITH_FY = 'IF(AND(F5>0,SUM({fy})>0),%s,"–")'
RESULTS = {
    "depth": 'IF(F5>0,SUM({D})-{lead}-{trail},"–")',
    "elastic_modulus_top": 'IF(F5>0,O5/O4,"–")',
    "elastic_modulus_bottom": 'IF(F5>0,O5/({depth}-O4),"–")',
    "shape_factor": f'IF(F5>0,L5/{_WEAKER_S},"–")',
    "yield_moment": _WITH_FY % ("{fy}*" + _WEAKER_S + "/{moment_divisor}"),
    "plastic_moment": _WITH_FY % "{fy}*L5/{moment_divisor}",
}
PAPER_RESULTS = {**RESULTS, "depth": "SUM({D})"}


class Guard(NamedTuple):
    label: str
    power: int
    template: str


GUARDS = {
    "slack": Guard("Rounding allowed when areas balance", 2, f"F5*{BALANCE_TOLERANCE:.0E}"),
    "gap": Guard(
        "Gap at the axis", 1, "SUMPRODUCT(({F}=0)*({H}>=F4-{slack})*({H}<F4+{slack}),{D})"
    ),
    "lead": Guard("Gap above the first steel", 1, "SUMPRODUCT(({F}=0)*({H}=0),{D})"),
    "trail": Guard("Gap below the last steel", 1, "SUMPRODUCT(({F}=0)*({H}>F5-{slack}),{D})"),
}
CHECK_TOLERANCE = 1e-9


class Check(NamedTuple):
    """Two routes to one number."""

    label: str
    power: int
    first: str
    second: str
    first_in_paper: str = ""


CHECKS = {  # in the order of their rows on the sheet
    "sizes": Check(
        "Sizes typed = sizes in sound rows",
        0,
        "COUNTA(C7:D{below_table})-COUNTA(C7:D7)",
        '2*COUNTIF({Q},"ok")',
    ),
    "balance": Check(
        "Area above the axis = area below", 2, "SUMPRODUCT({C},{P})", "SUMPRODUCT({C},{D}-{P})"
    ),
    "axis_rows": Check("Rows that take the axis = 1", 0, "SUMPRODUCT(({J}>0)*1)", "IF(F5>0,1,0)"),
    "joined": Check(
        "Rows meet: Σ(h·y) = (Σh)²/2",
        2,
        "SUMPRODUCT({D},{E}+{lead})",
        "SUM({D})^2/2",
        first_in_paper="SUMPRODUCT({D},{E})",
    ),
    "plastic": Check(
        "Z = first moment below − above",
        3,
        "L5",
        "SUMPRODUCT({C},{D}-{P},{G}+({D}+{P})/2)-SUMPRODUCT({C},{P},{G}+{P}/2)",
    ),
    "elastic": Check(
        "I + A·ȳ² = integral of y² dA",
        4,
        "IF(F5>0,O5+F5*O4^2,0)",
        "SUMPRODUCT({C},({G}+{D})^3-{G}^3)/3",
    ),
    "fibres": Check(
        "I/S top + I/S bottom = depth",
        1,
        "IF(F5>0,O5/{elastic_modulus_top}+O5/{elastic_modulus_bottom},0)",
        "IF(F5>0,SUM({D})-SUM({lead},{trail}),0)",
    ),
    "strength": Check(
        "fy typed = fy above zero", 0, "COUNTA({fy})", "IF(AND(SUM({fy})>0,SUM({fy})<10000),1,0)"
    ),
    "listed": Check(
        "Results that are their formulas", 0, 'COUNTIF({twins},"ok")', "ROWS({results})"
    ),
}
VERDICT = 'IF(IFERROR(ABS(L{r}-M{r})<={check_tolerance}*M{r},FALSE),"OK","FAILS")'

UNUSUAL_FY = (
    'IF(AND(SUM({fy})>0,OR({fy}<%g,{fy}>%g)),"fy is unusual for steel: check its units","")'
)

PASSED = "All checks pass"
_EMPTY = "Type the widths and heights into the shaded cells"
FAILED = marks.FAILED
BAD_ROW = "a row needs its formulas and two sizes, not negative and no dates (see column Q)"
STATUS = (
    f'IF({{sizes_verdict}}<>"OK","{FAILED}%s",IF({{source_verdict}}<>"OK","{FAILED}%s",'
    f'IF(OR(COUNTIF({{verdicts}},"OK")<{{checks}},ISERROR(SUM({{results}}))),'
    f'"{FAILED}a check at the foot of this sheet fails",IF(F5>0,"{PASSED}","{_EMPTY}"))))'
)


def guarded(verdict: str, guards: Sequence[tuple[str, str]]) -> str:
    """A status: `verdict` while every guard's test holds, or else the reason for a failure."""
    for test, reason in reversed(guards):
        verdict = f'IF(IFERROR({test},FALSE),{verdict},"{FAILED}{reason}")'
    return verdict
