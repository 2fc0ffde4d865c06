"""Score a filing against the figures that its circular prints.

A folder here is named <state>-<filing folder>. Its CSV files give `page,id,printed`, and its causes.yaml says why
each inexact figure is so. A cause lists its figures by id, with how many prints of them are inexact and the largest
error among them, in units of the last printed place.
"""

from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from pathlib import Path

from ruamel.yaml import YAML

from filing_gen.figures import Origin, round_decimal
from tests.support.filings import read_rows, sample

HERE = Path(__file__).parent
GOLDEN = sorted({path.parent.name.replace("-", "/", 1) for path in HERE.glob("*/*.csv")})
EXACT, ONE_OFF, FURTHER, SOURCE_ERROR = "exact", "one unit off", "further off", "source error"
CALCULATED = (EXACT, ONE_OFF, FURTHER, SOURCE_ERROR)


@dataclass(frozen=True)
class Cause:
    cause: str
    figures: tuple
    count: int
    largest_error: int
    source_error: bool = False


@dataclass(frozen=True)
class Score:
    """`verdict` is the figure's origin unless it is computed. `units` is how far off it is, in its last digit.

    An `independent` figure rests on nothing supplied or reconstructed.
    """

    file: str
    page: str
    id: str
    printed: str
    verdict: str
    units: int
    cause: Cause | None
    independent: bool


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
    path = _folder(name) / "causes.yaml"
    entries = YAML(typ="safe").load(path) if path.exists() else []
    return [Cause(**entry | {"figures": tuple(entry["figures"])}) for entry in entries]


def is_independent(figure, known):
    """A selection stands by itself, whatever it replaced. `known` holds the answers so far."""
    if figure not in known:
        known[figure] = figure.origin is Origin.SELECTED or (
            figure.origin not in (Origin.SUPPLIED, Origin.RECONSTRUCTED)
            and all(is_independent(operand, known) for operand in figure.operands)
        )
    return known[figure]


@cache
def scores(name):
    """A figure that the circular prints twice alike is scored once."""
    figures = sample(name).figures
    found, known = {}, {}
    cause_of = {id: cause for cause in causes(name) for id in cause.figures}
    for path in sorted(_folder(name).glob("*.csv")):
        for row in read_rows(path):
            figure = figures[row["id"]]
            units = units_off(figure.value, row["printed"])
            cause = cause_of.get(figure.id) if units else None
            score = Score(
                file=path.stem,
                page=row["page"],
                id=figure.id,
                printed=row["printed"],
                verdict=_verdict(figure, units, cause),
                units=units,
                cause=cause,
                independent=is_independent(figure, known),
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
