"""Score a filing against the figures that its circular prints.

A folder here is named <state>-<filing folder>. Its CSV files give `page,id,printed`, and its causes*.yaml files say
why each inexact figure is so.
"""

from dataclasses import dataclass
from decimal import Decimal
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path

from ruamel.yaml import YAML

from filing_gen.figures import round_decimal
from tests.support.filings import read_rows, sample

HERE = Path(__file__).parent
GOLDEN = sorted({path.parent.name.replace("-", "/", 1) for path in HERE.glob("*/*.csv")})
EXACT, ONE_OFF, FURTHER, SOURCE_ERROR = "exact", "one unit off", "further off", "source error"
CALCULATED = (EXACT, ONE_OFF, FURTHER, SOURCE_ERROR)


@dataclass(frozen=True)
class Cause:
    patterns: tuple
    text: str
    source_error: bool


@dataclass(frozen=True)
class Score:
    """`verdict` is the figure's origin unless it is computed. `units` is how far off it is, in its last digit."""

    file: str
    page: int
    id: str
    printed: str
    verdict: str
    units: int
    cause: Cause | None


def parse_printed(text):
    """The value, to exactly the places that are printed."""
    plain = text.replace("−", "-").replace(",", "").replace("$", "").replace(" ", "")
    return Decimal(plain[:-1]).scaleb(-2) if plain.endswith("%") else Decimal(plain)


def units_off(value, printed):
    expected = parse_printed(printed)
    places = -expected.as_tuple().exponent
    return int(abs(round_decimal(value, places) - expected).scaleb(places))


def _folder(name):
    return HERE / name.replace("/", "-")


@cache
def causes(name):
    entries = (e for path in sorted(_folder(name).glob("causes*.yaml")) for e in YAML(typ="safe").load(path) or [])
    return [Cause(tuple(e["figures"]), " ".join(e["cause"].split()), e.get("source_error", False)) for e in entries]


@cache
def scores(name):
    """A figure that the circular prints twice alike is scored once."""
    figures = sample(name).figures
    found = {}
    for path in sorted(_folder(name).glob("*.csv")):
        for row in read_rows(path):
            figure = figures[row["id"]]
            units = units_off(figure.value, row["printed"])
            matching = (c for c in causes(name) if any(fnmatchcase(figure.id, pattern) for pattern in c.patterns))
            cause = next(matching, None) if units else None
            score = Score(
                path.stem, int(row["page"]), figure.id, row["printed"], _verdict(figure, units, cause), units, cause
            )
            found.setdefault((figure.id, parse_printed(row["printed"])), score)
    return list(found.values())


def _verdict(figure, units, cause):
    if figure.origin != "computed":
        return figure.origin.value
    if not units:
        return EXACT
    return SOURCE_ERROR if cause and cause.source_error else ONE_OFF if units == 1 else FURTHER


def share_exact(scored):
    calculated = [score for score in scored if score.verdict in CALCULATED]
    return sum(score.verdict == EXACT for score in calculated) / len(calculated)
