"""A loaded book re-rated in SQL, in exact decimals. Rates come in and whole dollars go out, as plain numbers."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from filing_gen.figures.operations import ARITHMETIC

from .loading import Loaded

Pair = tuple[int, int]
"""Premium at current and at proposed rates."""
MOST_RENEWALS = 5
# Solving for a limit tries hundreds of tariffs, and comes back only to the latest.
_MOST_REMEMBERED = 64


class Tariff(NamedTuple):
    """Current and proposed prices: the rate for each cell, the charge on a policy for each company, and the minimum."""

    rates: tuple[tuple[Decimal, Decimal], ...]
    charges: tuple[Pair, ...]
    minimum: Pair


class Corridor(NamedTuple):
    """The cap and floor on a policy's change at one renewal."""

    cap: Decimal | None = None
    floor: Decimal | None = None


class Tally(NamedTuple):
    """Some policies, with their premium now and afterward. `highest` and `lowest` are the extreme changes."""

    policies: int
    was: int
    now: int
    affected: int
    highest: Decimal | None
    lowest: Decimal | None


class Held(NamedTuple):
    """The policies that a cap holds down or a floor holds up, and the premium that each moves."""

    capped: int
    given_up: int
    floored: int
    kept: int


@dataclass(frozen=True)
class Increase:
    """One policy, without its number. `cells` has each one's position, rated exposure and change in premium."""

    was: int
    now: int
    cells: Sequence[tuple[int, Decimal, int]]


class Engine:
    """The re-rating of a loaded book.

    A row's premium is rounded to the dollar. A policy's is its rows' and any charge, and at least the minimum.
    """

    def __init__(self, loaded: Loaded) -> None:
        self.loaded, self._query = loaded, loaded.large.query
        self._totals: dict[Tariff, tuple[list[Pair], list[Pair]]] = {}
        self._shares: dict[Tariff, dict[int, tuple[Decimal, Decimal]]] = {}
        self._in_force: Tariff | None = None
        self._listed: Tariff | None = None

    def policies(self, company: int) -> int:
        """The number of a company's policies."""
        return int(self._query(f"SELECT count(DISTINCT policy) FROM book WHERE company = {company}")[0][0])

    def totals(self, tariff: Tariff) -> tuple[list[Pair], list[Pair]]:
        """The premium of each cell's rows, and of each company's policies."""
        if tariff not in self._totals:
            if len(self._totals) >= _MOST_REMEMBERED:
                self._totals, self._shares = {}, {}
            self._list_policies(tariff)
            self._totals[tariff] = (
                self._query("SELECT sum(was), sum(now) FROM priced GROUP BY cell ORDER BY cell"),
                self._query("SELECT sum(was), sum(now) FROM policies GROUP BY company ORDER BY company"),
            )
        return self._totals[tariff]

    def shares(self, tariff: Tariff) -> dict[int, tuple[Decimal, Decimal]]:
        """By cell, its rows' share of what minimums and charges add to their policies. Rows share by their premium."""
        if not (any(tariff.minimum) or any(map(any, tariff.charges))):
            return {}
        if tariff not in self._shares:
            self._list_policies(tariff)
            was, now = (
                f"sum(((p.{side} - p.rated_{side}) * "
                f"coalesce(priced.{side} / nullif(p.rated_{side}, 0), 1 / p.row_count))::DECIMAL(18, 6))"
                for side in ("was", "now")
            )
            found = self._query(
                f"SELECT cell, {was}, {now} FROM priced JOIN policies AS p USING (company, policy) "
                "WHERE p.was <> p.rated_was OR p.now <> p.rated_now GROUP BY cell"
            )
            self._shares[tariff] = {cell: (was, now) for cell, was, now in found}
        return self._shares[tariff]

    def tallies(self, tariff: Tariff, limit: Corridor, by: str = "company") -> dict[int | None, Tally]:
        """The policies of each company, or of each value of other SQL, at the first renewal under `limit`."""
        self._list_policies(tariff)
        ratio = "CASE WHEN was > 0 THEN now / was END"
        found = self._query(
            f"SELECT {by}, count(*), sum(was), sum(now), count(*) FILTER (now <> was), "
            f"arg_max(now, {ratio}), arg_max(was, {ratio}), arg_min(now, {ratio}), arg_min(was, {ratio}) "
            f"FROM (SELECT company, was, {_limited('was', limit)} AS now FROM policies) GROUP BY 1"
        )
        return {row[0]: Tally._make([*row[1:5], _change(*row[5:7]), _change(*row[7:9])]) for row in found}

    def bands(self, tariff: Tariff, limit: Corridor, sizes: Sequence[Decimal]) -> dict[int | None, Tally]:
        """The policies by band: 0 for no change, 1 for an increase of up to the first size, and -1 for such a decrease.

        A policy that had no premium and now has one is under None.
        """
        passed = " + ".join(f"(abs(now - was) > was::DECIMAL(24, 0) * {size:f})::INTEGER" for size in sizes)
        return self.tallies(tariff, limit, f"CASE WHEN was > 0 OR now = 0 THEN sign(now - was) * (1 + {passed}) END")

    def renewals(self, tariff: Tariff, limit: Corridor) -> list[Held]:
        """What the limit holds at each renewal, until it holds no policy, but for at most `MOST_RENEWALS`."""
        self._list_policies(tariff)
        found: list[Held] = []
        self._query("CREATE OR REPLACE VIEW held_0 AS SELECT was AS paid, now FROM policies")
        while len(found) < MOST_RENEWALS and (not found or found[-1].capped or found[-1].floored):
            held = f"held_{len(found) + 1}"
            self._query(
                f"CREATE OR REPLACE TABLE {held} AS SELECT * FROM "
                f"(SELECT {_limited('paid', limit)} AS paid, now FROM held_{len(found)}) WHERE paid <> now"
            )
            (row,) = self._query(
                "SELECT count(*) FILTER (paid < now), coalesce(sum(greatest(now - paid, 0)), 0), "
                f"count(*) FILTER (paid > now), coalesce(sum(greatest(paid - now, 0)), 0) FROM {held}"
            )
            found.append(Held(*row))
        return found

    def increases(self, tariff: Tariff, most: int, *, in_percent: bool) -> list[Increase]:
        """The policies that rise most. Ties go by the other measure, and then by their place in the book."""
        self._list_policies(tariff)
        by_dollars, by_percent = "now - was DESC", "now / greatest(was, 1) DESC"
        order = [by_percent, by_dollars] if in_percent else [by_dollars, by_percent]
        least_premium = 1 if in_percent else 0
        self._query(
            f"CREATE OR REPLACE TABLE top AS SELECT * FROM policies WHERE now > was AND was >= {least_premium} "
            f"ORDER BY {', '.join(order)}, line LIMIT {most}"
        )
        cells = self._query(
            "SELECT top.line, cell, sum(exposure), sum(priced.now - priced.was) FROM priced "
            "JOIN top USING (company, policy) GROUP BY ALL ORDER BY cell"
        )
        return [
            Increase(was, now, [cell[1:] for cell in cells if cell[0] == line])
            for line, was, now in self._query(f"SELECT line, was, now FROM top ORDER BY {', '.join(order)}, line")
        ]

    def heaviest_policy(self, tariff: Tariff) -> tuple[int, int]:
        """The first line of the policy that has the most premium at current rates, and that premium."""
        self._list_policies(tariff)
        line, premium = self._query("SELECT arg_max(line, was), max(was) FROM policies")[0]
        return line, premium

    def listing(self, tariff: Tariff, limit: Corridor) -> bytes:
        """A CSV file with a row for each policy, in the book's order."""
        self._list_policies(tariff)
        # Whole numbers, so that the change is rounded half up as the exhibits round it.
        change = "sign(now - was) * ((abs(now - was)::HUGEINT * 20000 + was) // (2 * nullif(was, 0))) * 0.0001"
        columns = {"Policy": _inert("policy")}
        if any(self.loaded.companies):
            self.loaded.large.put("companies", [(str(at), name) for at, name in enumerate(self.loaded.companies)])
            columns["Company"] = f"(SELECT {_inert('k1')} FROM companies WHERE k0::SMALLINT = company)"
        columns |= {"Current premium": "was", "Proposed premium": "now", "Premium change": "now - was"}
        columns["Change"] = change
        if limit != Corridor():
            columns["Premium at first renewal"] = _limited("was", limit)
        cells = ", ".join(f'{sql} AS "{heading}"' for heading, sql in columns.items())
        return self.loaded.large.csv(f"SELECT {cells} FROM policies ORDER BY line")

    def _set_rates(self, tariff: Tariff) -> None:
        if tariff == self._in_force:
            return
        rates = [rate for pair in tariff.rates for rate in pair]
        places, (before, after) = max(max(0, -int(r.as_tuple().exponent)) for r in rates), self.loaded.digits
        # Eighteen digits fit a machine word, and are multiplied and rounded many times faster.
        width = 18 if max(max(rates).adjusted() + 1, 1) + places + before + after < 18 else 38
        self.loaded.large.put("rate_texts", [(str(at), f"{a:f}", f"{b:f}") for at, (a, b) in enumerate(tariff.rates)])
        kind = f"DECIMAL({width}, {places})"
        self._query(
            "CREATE OR REPLACE TABLE rates AS "
            f"SELECT k0::INTEGER AS cell, k1::{kind} AS was, k2::{kind} AS now FROM rate_texts"
        )
        was, now = (f"round(book.{side} * rates.{side})::BIGINT AS {side}" for side in ("was", "now"))
        self._query(
            f"CREATE OR REPLACE VIEW priced AS SELECT line, company, policy, cell, book.was AS exposure, {was}, {now} "
            "FROM book JOIN rates USING (cell)"
        )
        self._in_force = tariff

    def _list_policies(self, tariff: Tariff) -> None:
        self._set_rates(tariff)
        if tariff == self._listed:
            return
        was, now = (
            f"greatest(sum({side})::BIGINT + {[charge[at] for charge in tariff.charges]}[company + 1], "
            f"{tariff.minimum[at]}) AS {side}, sum(priced.{side})::BIGINT AS rated_{side}"
            for at, side in enumerate(("was", "now"))
        )
        self._query("DROP TABLE IF EXISTS policies")
        self._query(
            f"CREATE TABLE policies AS SELECT company, policy, min(line) AS line, count(*) AS row_count, {was}, {now} "
            "FROM priced GROUP BY company, policy"
        )
        self._listed = tariff


def _limited(paid: str, limit: Corridor) -> str:
    """SQL for a policy's premium within the limit.

    The bounds round inward, so that rounding cannot break them. A policy that had no premium has no limit.
    """
    premium, before = "now", f"{paid}::DECIMAL(24, 0)"
    if limit.cap is not None:
        premium = f"least({premium}, floor({before} * {1 + limit.cap:f})::BIGINT)"
    if limit.floor is not None:
        premium = f"greatest({premium}, ceil({before} * {1 + limit.floor:f})::BIGINT)"
    return f"CASE WHEN {paid} > 0 THEN {premium} ELSE now END"


def _change(now: int | None, was: int | None) -> Decimal | None:
    return ARITHMETIC.divide(now - was, was) if was and now is not None else None


def _inert(text: str) -> str:
    """SQL for text that a spreadsheet will not run, though it may start like a formula."""
    return f"CASE WHEN left({text}, 1) IN ('=', '+', '-', '@') THEN '''' || {text} ELSE {text} END"
