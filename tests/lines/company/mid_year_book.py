"""A synthetic book with known losses and no noise, simulated month by month and cut at any month of 2018."""

from calendar import monthrange

TREND, RATIO, RATE_CHANGE = 0.06, 0.6, 0.1
FIRST, LATEST, STEPS = 2012, 2018, 8
"""`STEPS` is how many even slices of a month's writings or accidents are simulated."""
TO_REPORT, TO_PAY = 24, 36


def month_end(month):
    """The date at which so many months have passed since the start of the first year."""
    year, number = FIRST + (month - 1) // 12, (month - 1) % 12 + 1
    return f"{year}-{number:02}-{monthrange(year, number)[1]}"


def slices(start, end):
    return [(step + 0.5) / STEPS for step in range(start * STEPS, end * STEPS)]


def emerged(lag, months):
    return 1 - (1 - min(max(lag, 0) / months, 1)) ** 3


class Book:
    """Annual policies are written evenly, at 100,000 a month. Rates rise on October 1, 2017.

    `growth` is the steady annual growth of a book by accident year.
    """

    def __init__(self, months, *, policy_years=False, trend=TREND, growth=0):
        self.months, self.policy_years, self.trend = months, policy_years, trend
        self.growth = growth
        self.cut = (LATEST - FIRST) * 12 + months
        self.changed = (2017 - FIRST) * 12 + 9

    def _span(self, year, until):
        return slices((year - FIRST) * 12, min((year - FIRST + 1) * 12, until))

    def _size(self, time):
        return (1 + self.growth) ** (time / 12)

    def premium(self, year):
        def level(time):
            return time > self.changed if self.policy_years else min(max(time - self.changed, 0) / 12, 1)

        return sum(
            100_000 / STEPS * self._size(time) * (1 + RATE_CHANGE * level(time)) for time in self._span(year, self.cut)
        )

    def losses(self, year, valued, months=TO_REPORT, *, until=None):
        """A year's losses as they stand at a month, from its accidents or its policies up to the month `until`."""
        times = self._span(year, until or valued)
        if self.policy_years:
            times = [written + (month + 0.5) for written in times for month in range(12)]
        each = 100_000 * RATIO / STEPS / (12 if self.policy_years else 1)
        return sum(
            each * self._size(time) * (1 + self.trend) ** (time / 12) * emerged(valued - time, months) for time in times
        )

    def ultimate(self, year):
        return self.losses(year, 999, until=self.cut)

    @property
    def change(self):
        """What policies written in 2020 need, whose average accident is on January 1, 2021."""
        return RATIO * (1 + self.trend) ** (2021 - FIRST) / (1 + RATE_CHANGE) / 0.7 - 1

    def triangle(self, valuations, months=TO_REPORT):
        """A row for each year and valuation."""
        return [
            "Year ending,Valuation date,Amount",
            *(
                f"{year},{month_end(valued)},{self.losses(year, valued, months):.2f}"
                for year in range(FIRST, LATEST + 1)
                for valued in valuations
                if valued > (year - FIRST) * 12
            ),
        ]

    def write(self, folder, valuations=None):
        """Put the tables in a filing's folder, and give its settings. Diagonals are a year apart by default."""
        valuations = valuations or range(self.months, self.cut + 1, 12)
        days = {2015: "2015-12-31", 2016: "2016-12-31", 2017: "2017-12-31", 2018: month_end(self.cut)}
        folder.table(
            "experience", "Year ending,Earned premium", *(f"{d},{self.premium(y):.2f}" for y, d in days.items())
        )
        folder.table("loss_triangle", *self.triangle(valuations))
        folder.table("rate_history", "Effective date,Change", "2017-10-01,10%")
        return {
            "part_year": True,
            "years": "policy" if self.policy_years else "accident",
            "evaluation_date": month_end(self.cut),
            "development.tail": "1",
            "trend.loss": f"{self.trend:%}",
            "trend.premium": "0%",
            "expense.unallocated": "0%",
            "expense.fixed": "0%",
        }
