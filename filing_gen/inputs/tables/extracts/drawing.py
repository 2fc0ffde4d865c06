"""A coverage's experience, triangles and trend data, as rows that are drawn from its sums in the extracts."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import takewhile

from filing_gen.figures import Source
from filing_gen.inputs.errors import InputError
from filing_gen.inputs.settings.extracts import Extracts
from filing_gen.inputs.tables.triangles.shape import PERIOD_NAMES
from filing_gen.inputs.values.dates import MONTH_NUMBERS
from filing_gen.inputs.values.periods import month_end

from . import headings
from .coverage import CoverageSums

Point = Mapping[str, Decimal]
Points = dict[int, Point]
"""A table's rows, by the `month_number` at which each one's year ends. Each has its amounts by heading."""
_EXPERIENCE = {
    headings.EARNED: headings.EARNED,
    headings.EARNED_CURRENT: headings.EARNED_CURRENT,
    "Exposure": headings.EXPOSURE,
}
_PREMIUM_TRENDS = (
    {"Premium at current rates": headings.WRITTEN_CURRENT, "Exposure": headings.WRITTEN_EXPOSURE},
    {"Earned premium at current rates": headings.EARNED_CURRENT, "Exposure": headings.EXPOSURE},
    {"Written premium": headings.WRITTEN, "Exposure": headings.WRITTEN_EXPOSURE},
    {"Earned premium": headings.EARNED, "Exposure": headings.EXPOSURE},
)
"""The columns that premium trend is measured on, the best first."""
_FEWEST_POINTS = 3
_RUN_OFF = Decimal("0.02")


@dataclass(frozen=True)
class Drawing:
    """What one coverage's tables are drawn from. `valued` is the `month_number` of the evaluation date."""

    settings: Extracts
    premium: CoverageSums | None
    losses: CoverageSums | None
    valued: int
    part_year: bool

    @property
    def year_end(self) -> int:
        """The end of the latest whole year of experience."""
        latest = self.valued - self.settings.lag
        if month := self.settings.year_end:
            return _at_or_before(latest, MONTH_NUMBERS[month.lower()] - 1, 12)
        longest = max(filter(None, [self.premium, self.losses]), key=lambda sums: sums.extract.months).extract
        return _at_or_before(latest, longest.periods[0], longest.months)

    @property
    def opened(self) -> int | None:
        """The month before the first that has earned business, if the extract goes back further than that."""
        if not (premium := self.premium):
            return None
        earned = [name for name in _EXPERIENCE.values() if premium.terms(name)]
        first = min((end for end in premium.sums if any(premium.total(name, [end]) for name in earned)), default=0)
        return first - premium.extract.months if first > premium.extract.periods[0] else None

    def experience(self, amount: str, *, with_claims: bool) -> Points:
        """The latest years' premium and exposures, and with an `amount` of losses, any that are to be taken out.

        `with_claims` adds the claims that are left once catastrophes are.
        """
        assert self.premium
        premium, spans = self.premium, {self.year_end - 12 * back: 12 for back in range(self.settings.years)}
        if self.part_year and not self.settings.lag and self.year_end < self.valued:
            spans[self.valued] = self.valued - self.year_end
        self._refuse_unfit(premium, [self.year_end, max(spans)], premium.extract.periods[-1])
        rows: Points = {}
        for end, months in sorted(spans.items()):
            periods = premium.periods_of_year(end, months)
            row = {ours: premium.total(own, periods) for ours, own in _EXPERIENCE.items() if premium.terms(own)}
            if periods[0] >= premium.extract.periods[0] and any(row.values()) and self._has_losses(end, months):
                rows[end] = row | (self._taken_out(amount, end, months, with_claims) if amount else {})
        if not rows:
            text = f"{premium.label} has no earned premium or exposure in a whole year that has losses, through"
            raise _problem(premium, f"{text} {month_end(self.year_end)}", "no-premium")
        return _without_empty_columns(rows)

    def _has_losses(self, end: int, months: int) -> bool:
        return not self.losses or self.losses.periods_of_year(end, months)[0] >= self.losses.extract.periods[0]

    def _taken_out(self, amount: str, end: int, months: int, with_claims: bool) -> dict[str, Decimal]:
        if not (losses := self.losses):
            return {}
        periods = losses.periods_of_year(end, months)
        # A column of doubtful basis is taken out as it stands, and is warned of.
        row = {
            name: losses.total(losses.part_of(amount, name) or name, periods, self.valued)
            for name in headings.TAKEN_OUT
        }
        if with_claims:
            row["Claims"] = _net(losses, headings.CLAIMS, periods, self.valued)
        return row

    def triangle(self, amount: str, year_end: int, months: int) -> Points:
        """An amount by age, for periods of so many `months` and valued as far apart. Years end as `year_end` does."""
        assert self.losses
        losses, extract = self.losses, self.losses.extract
        last = _at_or_before(self.valued - self.settings.lag, year_end, 12)
        self._refuse_unfit(losses, [last], extract.valuations[-1])
        if not losses.is_known([max(p for p in extract.periods if p <= last or p == extract.periods[0])], self.valued):
            text = f"no row is valued on evaluation_date, {month_end(self.valued)}"
            raise _problem(losses, text, "off-cycle-valuation")
        if months % extract.months:
            text = f"found {PERIOD_NAMES[extract.months]}s, which cannot be split into {PERIOD_NAMES[months]}s"
            raise _problem(losses, text, "period-too-long")
        has_part = self.part_year and not self.settings.lag and last < self.valued
        first = min(min(own.sums) for own in (self.premium, losses) if own)
        youngest = 1 if has_part else (self.valued - last) % months + months
        if has_part:
            last = _at_or_before(self.valued + months - 1, last, months)
        rows: Points = {}
        for end in reversed(range(last, first - 1, -months)):
            start, periods = end - months, losses.periods_of_year(end, months)
            cells = {
                str(age): losses.total(amount, periods, start + age)
                for age in reversed(range(self.valued - start, youngest - 1, -months))
                if losses.is_known(periods, start + age)
            }
            if cells:
                rows[end] = cells
        if not rows:
            raise _problem(losses, f"it has no whole accident year by {month_end(last)}", "empty-triangle")
        return rows

    def loss_trend(self, amount: str) -> Points:
        """Exposure, claims and losses for years that end each quarter."""
        assert self.losses
        if self.settings.trend_basis == "calendar":
            return self._series(self.losses, self._calendar_year)
        return self._series(self.losses, lambda end, valued: self._accident_year(amount, end, valued))

    def _accident_year(self, amount: str, end: int, valued: int) -> Point | None:
        """Every point is at the age of the latest, so that they compare like with like without being developed."""
        assert self.losses
        losses, periods = self.losses, self.losses.periods_of_year(end)
        if not losses.is_known(periods, valued):
            return None
        given = {"Claims": headings.CLAIMS, "Losses": amount}
        return self._exposure(
            end, {k: _net(losses, own, periods, valued) for k, own in given.items() if losses.terms(own)}
        )

    def _calendar_year(self, end: int, _valued: int) -> Point | None:
        """What was paid and closed in a year. It is whole only once the extract's oldest accidents have run off."""
        assert self.losses
        losses, extract = self.losses, self.losses.extract
        periods = [period for period in extract.periods if period <= end]
        if not (losses.terms(headings.PAID) and periods):
            return None
        if not all(losses.is_known(periods[-1:], valued) for valued in (end, end - 12)):
            return None
        held = [period for period in periods if extract.is_incremental or end - period <= extract.oldest]

        def moved(amount: str, own: Sequence[int]) -> Decimal:
            return _net(losses, amount, own, end) - _net(losses, amount, own, end - 12)

        paid = moved(headings.PAID, held)
        if moved(headings.PAID, held[: 12 // extract.months]) > _RUN_OFF * paid:
            return None
        counts = [own for own in (headings.CLOSED, headings.CLAIMS) if losses.terms(own)]
        return self._exposure(end, {"Claims": moved(counts[0], held), "Losses": paid} if counts else {"Losses": paid})

    def _exposure(self, end: int, point: Point) -> Point | None:
        """The point with its year's exposure before it. Without that, only claims and losses together give a ratio."""
        if not (self.premium and self.premium.terms(headings.EXPOSURE)):
            return point if len(point) > 1 else None
        exposure = _premium_year(self.premium, {"Exposure": headings.EXPOSURE}, end)
        return exposure and {**exposure, **point}

    def premium_trend(self) -> Points:
        """Premium and exposures for years that end each quarter: written, if the extract has that, or else earned."""
        assert self.premium
        premium = self.premium
        columns = next((own for own in _PREMIUM_TRENDS if all(map(premium.terms, own.values()))), None)
        return self._series(premium, lambda end, _: _premium_year(premium, columns, end)) if columns else {}

    def _series(self, sums: CoverageSums, point: Callable[[int, int], Point | None]) -> Points:
        """The latest points that are evenly spaced and above zero, as an exponential fit needs them."""
        extract = sums.extract
        last, opened = _at_or_before(self.valued, extract.periods[0], extract.months), self.opened
        for step in (months for months in (3, 6, 12) if months >= extract.months):
            # A year in which the business began is younger than the rest, and lacks some of its seasons.
            every = range(0, 12 * self.settings.trend_years, step)
            backs = [back for back in every if not opened or last - back - 12 >= opened]
            found = ((last - back, point(last - back, self.valued - back)) for back in backs)
            whole = takewhile(lambda pair: pair[1] and min(pair[1].values()) > 0, found)
            if len(points := {end: own for end, own in whole if own}) >= _FEWEST_POINTS:
                return dict(reversed(points.items()))
        return {}

    def _refuse_unfit(self, sums: CoverageSums, ends: Sequence[int], latest: int) -> None:
        """Refuse years that split the extract's periods, and an extract that stops too soon."""
        extract = sums.extract
        for end in ends:
            if (end - extract.periods[0]) % extract.months:
                text = f"a year that ends on {month_end(end)} would split {sums.name_of(_next_end(sums, end))}"
                raise _problem(sums, f"{text}: correct evaluation_date or extracts.year_end", "unlike-year-ends")
        if latest < (needed := max(ends) if sums is self.premium else self.valued):
            raise _problem(
                sums,
                f"its rows stop at {month_end(latest)}, but evaluation_date calls for {month_end(needed)}. "
                "Give a later extract, or an earlier date",
                "early-extract",
            )


def _net(losses: CoverageSums, amount: str, periods: Sequence[int], valued: int) -> Decimal:
    """An amount to date, less as much of it as the extract says is from catastrophes."""
    whole = losses.total(amount, periods, valued)
    if amount == headings.CLOSED:
        return whole
    storms = headings.CATASTROPHE_CLAIMS if amount == headings.CLAIMS else losses.part_of(amount, headings.CATASTROPHES)
    return whole - losses.total(storms, periods, valued)


def _premium_year(premium: CoverageSums, columns: Mapping[str, str], end: int) -> Point | None:
    extract, periods = premium.extract, premium.periods_of_year(end)
    if periods[0] not in extract.periods or end not in extract.periods:
        return None
    return {ours: premium.total(own, periods) for ours, own in columns.items()}


def _at_or_before(month: int, like: int, step: int) -> int:
    """The latest month, up to `month`, that is a whole number of steps from the month `like`."""
    return month - (month - like) % step


def _next_end(sums: CoverageSums, month: int) -> int:
    return _at_or_before(month, sums.extract.periods[0], sums.extract.months) + sums.extract.months


def _without_empty_columns(rows: Points) -> Points:
    """A liability coverage has no catastrophes, though the extract has a column for them."""
    filled = {heading for row in rows.values() for heading, amount in row.items() if amount}
    return {end: {heading: row[heading] for heading in row if heading in filled} for end, row in rows.items()}


def _problem(sums: CoverageSums, text: str, code: str) -> InputError:
    return InputError(text, code=code, source=Source(sums.extract.file))
