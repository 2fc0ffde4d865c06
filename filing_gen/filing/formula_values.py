"""What the names in a user's formula stand for in a filing: an earlier line, a figure or a setting."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from functools import cached_property, partial

from filing_gen.comparison import stated_inputs
from filing_gen.comparison.stated import SETTING
from filing_gen.document import Kind, Page
from filing_gen.figures import CHANGE, COUNT, DATE, DOLLARS, FACTOR, PERCENT, Figure, Scope
from filing_gen.figures.figure import under_first_name
from filing_gen.formulas import Formula, Reference, as_figure
from filing_gen.inputs import Filing, FilingSettings
from filing_gen.inputs.settings.dotted_keys import flat_settings

FORMATS = {
    "percent": PERCENT,
    "change": CHANGE,
    "dollars": DOLLARS,
    "cents": replace(DOLLARS, places=2),
    "factor": FACTOR,
    "number": COUNT,
    "date": DATE,
}
"""The formats that a user can give to a formula's value."""


@dataclass(frozen=True)
class FormulaValues:
    """A filing's `settings`, the figures of its `scope`, and any `lines` that are known by their bare names."""

    settings: FilingSettings
    scope: Scope
    lines: Mapping[str, Figure] = field(default_factory=dict)

    @property
    def figures(self) -> Mapping[str, Figure]:
        """The figures by id."""
        return self.scope.ledger.figures

    @cached_property
    def _settings(self) -> Mapping[str, Figure | str]:
        effective = self.settings.effective_date
        implied = {"start_date": effective or self.settings.trend_date, "renewal_date": effective}
        return {key: day for key, day in implied.items() if day} | flat_settings(self.settings)

    def find(self, name: str) -> Figure | str | None:
        """What a name stands for. A setting may go with or without "settings." before its key."""
        found = self.lines.get(name) or self.figures.get(name) or self.scope.ledger.other_names.get(name)
        return found or self._settings.get(name.removeprefix("settings."))

    def value_of(self, formula: Formula, reference: Reference) -> Figure | str:
        """What one of a formula's names stands for. Square brackets may hold an id that is no plain name."""
        if (found := self.find(reference.name)) is not None:
            self.query(formula, reference.name)
            return found
        near = get_close_matches(reference.name, [*self.lines, *self.figures, *self._settings], n=2, cutoff=0.7)
        advice = f"Did you mean {' or '.join(near)}?" if near else "The command explain finds a figure's id."
        first = reference.name.removeprefix("settings.").partition(".")[0]
        if first in ("last_change", "twelve_months") and "last_change.date" not in self.figures:
            advice = "The filing does not show its earlier changes: give the setting last_change."
        elif first in type(self.settings).model_fields and not getattr(self.settings, first):
            advice = f"The setting {first} is not given."
        elif each := self.scope.ledger.by_coverage.get(reference.name):
            advice = f"It differs by coverage: name {' or '.join(each)}."
        what = f"has {reference}, which is no earlier line, figure or setting of this filing. {advice}"
        raise formula.refusal(what, code="unknown-figure")

    def query(self, formula: Formula, name: str) -> None:
        """Warn of a figure that would pass for the whole filing's, though some coverage has another."""
        if name in self.figures and (each := self.scope.ledger.by_coverage.get(name)):
            listed = ", ".join(f"{own} is {figure}" for own, figure in each.items())
            self.scope.warn(
                f"{name} gives {self.figures[name]}, which does not hold for every coverage: {listed}. "
                "Name the one that you mean.",
                code="differs-by-coverage",
                source=formula.source,
                values=[name, formula.source.key if formula.source else "", *each.values()],
            )

    def figures_in(self, formula: Formula) -> dict[Reference, Figure]:
        """The figures that a formula names. A name that is unknown is refused, even in a branch that is not taken."""
        found = {reference: self.value_of(formula, reference) for reference in formula.references}
        return {reference: value for reference, value in found.items() if isinstance(value, Figure)}

    def work_out(self, formula: Formula) -> Figure:
        """The formula's value, unnamed."""
        self.figures_in(formula)
        return as_figure(formula, partial(self.value_of, formula))


def printed_labels(filing: Filing[FilingSettings], figures: Iterable[Figure]) -> dict[Figure, str]:
    """What a page calls each figure. A setting's own label is help for whoever fills it in, so it goes by its name."""
    stated = stated_inputs(filing).settings
    return {
        own: stated[own.id].label if own.id.startswith(SETTING) and own.id in stated else own.label for own in figures
    }


def pages_printing(pages: Iterable[Page], figures: Iterable[Figure]) -> dict[Figure, str]:
    """The key of a page whose tables print each figure, under any of its names. An exhibit comes before other pages."""
    wanted: dict[Figure, list[Figure]] = {}
    for figure in figures:
        wanted.setdefault(under_first_name(figure), []).append(figure)
    found: dict[Figure, str] = {}
    for page in sorted(pages, key=lambda page: page.kind is not Kind.EXHIBIT) if wanted else ():
        for shown in (figure for table in page.tables() if not table.only_quotes for figure in table.figures()):
            found |= dict.fromkeys(wanted.pop(under_first_name(shown), ()), page.key)
    return found
