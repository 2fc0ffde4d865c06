"""Development in mid-year: the share of a year that its first months are, and factors between two ages."""

from filing_gen.figures import Figure, choose, constant, greater, minimum


def share_of_year(months: int, annual_trend: Figure | None = None) -> Figure:
    """The share of a year's losses that comes from its first months, if business is even and costs follow the trend."""
    share = constant(months) / 12
    # The middle of those months is half the rest of the year before the middle of the whole.
    return share / (1 + annual_trend) ** (constant(12 - months) / 24) if annual_trend else share


def factor_between(younger: Figure, older: Figure, weight: Figure) -> Figure:
    """The factor to ultimate at a `weight` of the way from one age to the next.

    The share yet to emerge falls at a steady rate. Where nothing is left to emerge, it follows a straight line.
    """
    before, after = 1 - 1 / younger, 1 - 1 / older
    is_emerging = greater(minimum(before, after), 0)
    # Both branches are calculated, so the power is kept from a share that is not above zero.
    rate = choose(is_emerging, after, 1) / choose(is_emerging, before, 1)
    return 1 / (1 - choose(is_emerging, before * rate**weight, before + (after - before) * weight))


def factor_before(first: Figure, weight: Figure) -> Figure:
    """The factor at a `weight` of the way to the first age, from the accident itself, when all is yet to emerge."""
    return 1 / (1 - (1 - 1 / first) ** weight)
