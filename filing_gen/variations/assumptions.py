"""A setting or selection as something to move: its value now, a sensible step, and how a value is written."""

from dataclasses import dataclass
from decimal import Decimal

from filing_gen.figures import Figure, Format, add_months, round_decimal
from filing_gen.figures.formats import serial_to_date
from filing_gen.filing.results import not_reaching
from filing_gen.inputs import InputError
from filing_gen.inputs.settings.fields import meaning_at
from filing_gen.inputs.settings.marks import Mark
from filing_gen.inputs.values import measures

from .cases import Cases

_POINT, _TENTH, _MONTHS = Decimal("0.01"), Decimal("0.1"), 6
_TREND_DATE = "settings.trend_date"
_FACTS = {measure.noun for measure in (measures.AMOUNT, measures.LOSS_COST, measures.MONTHS, measures.NUMBER)}


@dataclass(frozen=True)
class Assumption:
    """A setting or a selection that can be moved. `kind` is date, percentage, factor or amount."""

    key: str
    figure: Figure
    kind: str
    measure: measures.Measure | None

    @property
    def step(self) -> Decimal:
        """One point for a percentage, 0.010 for a factor, about six months for a date, and a tenth of an amount."""
        if self.kind == "date":
            return Decimal(183)
        return abs(self.figure.value) * _TENTH or Decimal(1) if self.kind == "amount" else _POINT

    @property
    def places(self) -> int:
        """The finest value worth trying."""
        if self.kind == "amount":
            return max(0, 4 - self.figure.value.adjusted())
        return 0 if self.kind == "date" else 5

    def stepped(self, direction: int) -> Decimal:
        """The value one step down (-1) or up (1)."""
        if self.kind == "date":
            return add_months(self.figure, _MONTHS * direction).value
        return round_decimal(self.figure.value + direction * self.step, self.places)

    def written(self, value: Decimal) -> str:
        """As a user would type it."""
        if self.kind == "date":
            return serial_to_date(value).isoformat()
        if self.kind == "percentage":
            return f"{value.scaleb(2).normalize() + 0:f}%"
        return f"{value.normalize() + 0:f}"

    def shown(self, value: Decimal) -> Figure:
        """As the filing would print it."""
        return Figure(value, format=(self.figure.format or Format()).showing_all_of(value))


def assumption(cases: Cases, key: str) -> Assumption:
    """The number or date that a key stands for."""
    figure = cases.figure(key)
    if figure is None:
        raise InputError(
            f"{key} has no number or date to start from. Give it one, or list its values with --vary.",
            code="no-value-to-vary",
        )
    measure = cases.filing.measure_of(figure.id) if figure.id.startswith("settings.") else None
    format = figure.format or Format()
    if format.is_date:
        kind = "date"
    elif measure.is_percentage if measure else format.percent:
        kind = "percentage"
    else:
        is_factor = measure.kind == "factor" if measure else not format.currency and format.places > 2
        kind = "factor" if is_factor else "amount"
    return Assumption(key, figure, kind, measure)


def assumptions_in_use(cases: Cases) -> list[Assumption]:
    """The settings and selections that the statewide change rests on, and that can move alone.

    That leaves out the items of a list, such as weights, and what records a fact: sums of money, counts, terms in
    months, and dates other than the trend date.
    """
    given = {*cases.filing.setting_figures.values(), *(cases.figures[id] for id in cases.filing.selections)}
    reached = given - not_reaching(given, [cases.figures["statewide.change"]])
    keys = [f"selections.{id}" for id in cases.filing.selections if cases.figures[id] in reached]
    for id, figure in cases.filing.setting_figures.items():
        key = id.removeprefix("settings.")
        meaning = meaning_at(type(cases.filing.settings), key.split("."))
        is_fact = meaning.measure is None or meaning.measure.noun in _FACTS or Mark.PRINTED in meaning.marks
        if figure in reached and (id == _TREND_DATE or not is_fact) and not _is_in_a_list(cases.filing.settings, key):
            keys.append(key)
    return [assumption(cases, key) for key in keys]


def _is_in_a_list(group: object, key: str) -> bool:
    for part in key.split(".")[:-1]:
        group = group.get(part) if isinstance(group, dict) else getattr(group, part, None)
        if isinstance(group, list | tuple):
            return True
    return False
