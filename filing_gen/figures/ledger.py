"""The ledger gives figures their ids, and applies the actuary's selections as it does."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal

from .errors import CalculationError
from .figure import Figure, Origin, constant
from .findings import UNCODED, Finding, add_warning
from .formats import Format
from .functions import absolute, at_least
from .names import capitalized
from .operations import SAME, SELECT
from .source import Source


@dataclass(frozen=True)
class Selection:
    """The actuary's value for a calculated figure. `amended` marks one that an amendment made."""

    value: Decimal
    reason: str
    source: Source | None = None
    amended: bool = False
    written_as_percent: bool = False


@dataclass(frozen=True)
class Check:
    """A test that the workbook keeps live, to show when an edit has left solved values stale."""

    label: str
    holds: Figure


@dataclass
class Ledger:
    """What a calculation has named so far: its figures by id, live checks, warnings and stale supplied figures."""

    figures: dict[str, Figure] = field(default_factory=dict)
    checks: list[Check] = field(default_factory=list)
    findings: dict[str, Finding] = field(default_factory=dict)
    """Each warning by the text that confirms it, whether the filing has confirmed it or not."""
    stale: dict[str, str] = field(default_factory=dict)
    other_names: dict[str, Figure] = field(default_factory=dict)
    """What a user's formula means by a name that is no figure's id."""
    by_coverage: dict[str, Mapping[str, Figure]] = field(default_factory=dict)
    """For a name that does not hold for every coverage, each coverage's own figure, by its name in a formula."""

    @property
    def warnings(self) -> list[str]:
        """The message of each warning."""
        return [finding.message for finding in self.findings.values()]


def slug(text: object) -> str:
    """A name as part of an id: "Bodily injury" is bodily_injury."""
    return re.sub(r"[^a-z0-9]+", "_", str(text).lower()).strip("_")


@dataclass(frozen=True)
class Scope:
    """Names figures under one prefix. Naming returns a new figure, or its selection: always carry on with that one.

    >>> from filing_gen.figures import FACTOR
    >>> liability = Scope()("liability", "Liability")
    >>> ratio = liability.rounded("ratio", constant(2) / 3, "experience ratio", FACTOR)
    >>> ratio.id, ratio.label, ratio.value
    ('liability.ratio', 'Liability, experience ratio', Decimal('0.667'))
    """

    ledger: Ledger = field(default_factory=Ledger)
    selections: Mapping[str, Selection] = field(default_factory=dict)
    prefix: str = ""
    title: str = ""

    def __call__(self, key: object, label: str = "") -> Scope:
        """The scope below this one: `scope("liability", "Liability")`."""
        return Scope(self.ledger, self.selections, f"{self.prefix}{key}.", self._label(label))

    def __getitem__(self, key: str) -> Figure:
        return self.ledger.figures[self.prefix + key]

    def variant(self, key: str, label: str, selections: Mapping[str, Selection] | None = None) -> Scope:
        """A scope for running a calculation again under other assumptions, with `selections` in force again."""
        again = {f"{key}.{name}": s for name, s in (self.selections if selections is None else selections).items()}
        return Scope(self.ledger, {**again, **self.selections}, f"{key}.{self.prefix}", label)

    def scratch(self) -> Scope:
        """The same place in a ledger that is thrown away, for trials."""
        return replace(self, ledger=Ledger())

    def put(self, key: str, figure: Figure | int, label: str, format: Format) -> Figure:
        """Name a figure, carried at full precision and printed in `format`."""
        return self._enter(self._named(key, constant(figure), label, format))

    def rounded(self, key: str, figure: Figure, label: str, format: Format, *, kind: str = "") -> Figure:
        """Name a figure that is carried forward as it is printed.

        `kind`, such as "link_ratios", is the name by which a filing's settings may leave it unrounded.
        """
        return self.put(key, figure.round(format.decimals) if self.rounds(kind) else figure, label, format)

    def rounds(self, kind: str) -> bool:
        """Whether `rounded` rounds this kind of figure. It does, except in a scope from `steps.conventions.adapt`."""
        return True

    def supplied(
        self,
        key: str,
        figure: Figure,
        label: str,
        format: Format,
        *,
        basis: str,
        assumes: Mapping[str, tuple[Figure, Figure]] | None = None,
        listed_as: str = "",
    ) -> Figure:
        """Name an input that stands in for a calculation whose data the filing lacks.

        `basis` says what data would replace it. `assumes` maps the name of each assumption to its value when the
        figure was made and its value now; where they differ the build names the figure as stale.

        A stand-in that is rescaled is named twice, as given and as used. The first is `listed_as` the second's label,
        so that the appendix counts them once.
        """
        named = self._named(key, figure, label, format)
        named.origin, named.note = Origin.SUPPLIED, basis
        if listed_as:
            named.listed_as = capitalized(self._label(listed_as))
        for name, (then, now) in (assumes or {}).items():
            self.name_stale(key, name, then, now)
        return self._enter(named)

    def reconstructed(self, key: str, figure: Figure, label: str, format: Format, *, basis: str) -> Figure:
        """Name an input that was worked back from published results, as `basis` describes."""
        named = self._named(key, figure, label, format)
        named.origin, named.note = Origin.RECONSTRUCTED, basis
        return self._enter(named)

    def name_stale(self, key: str, assumption: str, then: Figure | None, now: Figure) -> None:
        """Warn, and note on the filing's last page, if an assumption behind supplied figures has moved."""
        if then is None:
            return
        # The workbook says the same of an edit. Its binary arithmetic cannot test for exact equality.
        self.check(f"supplied figures assume {assumption} {then}", at_least(Decimal("1e-9"), absolute(now - then)))
        if then.value != now.value:
            message = f"{self.prefix}{key} is stale: it was supplied for {assumption} {then}, which is now {now}."
            self.ledger.stale[self.prefix + key] = message
            self.warn(message, code="stale-figure", values=[now, then, key, assumption])

    def check(self, label: str, holds: Figure) -> None:
        """Add a test that the workbook keeps live."""
        self.ledger.checks.append(Check(self._label(label), holds))

    def warn(
        self,
        message: str | Finding,
        *,
        code: str = UNCODED,
        values: Iterable[object] | None = None,
        source: Source | None = None,
        key: str = "",
        about: Source | None = None,
    ) -> None:
        """Add a warning, unless it is there already: a Finding, or text and the other words of `Finding.warning`.

        Without `values`, a confirmation holds for as long as the text is the same.
        """
        if not isinstance(message, Finding):
            behind = [message] if values is None else [*values, self.prefix]
            message = Finding.warning(message, code=code, values=behind, source=source, key=key, about=about)
        add_warning(self.ledger.findings, message)

    def _label(self, label: str) -> str:
        return f"{self.title}, {label}" if self.title and label else self.title or label

    def _named(self, key: str, figure: Figure, label: str, format: Format) -> Figure:
        given = figure.origin not in (Origin.COMPUTED, Origin.SELECTED)
        if given or figure.origin is Origin.SELECTED:
            format = format.showing_all_of(figure.value)
        # Another name for an input is still an input: it must not pass for a result.
        origin = figure.origin if given else Origin.COMPUTED
        operation, operands = (SAME, (figure,)) if figure.id else (figure.operation, figure.operands)
        source, note = (figure.source, figure.note) if given or not figure.id else (None, "")
        name, label = self.prefix + key, self._label(label)
        return Figure(figure.value, operation, operands, origin, source, name, capitalized(label), format, note)

    def _enter(self, figure: Figure) -> Figure:
        if figure.id in self.ledger.figures:
            first = self.ledger.figures[figure.id]
            raise CalculationError(
                f"Two figures have the id {figure.id}: two rows or names differ too little. "
                f"They are '{first.label}' and '{figure.label}': rename one.",
                code="same-id",
                source=figure.source,
            )
        selection = self.selections.get(figure.id)
        if selection is not None:
            figure = self._select(figure, selection)
        self.ledger.figures[figure.id] = figure
        return figure

    def _select(self, figure: Figure, selection: Selection) -> Figure:
        format = figure.format or Format()
        if format.percent and not selection.written_as_percent and abs(selection.value) >= 1:
            raise CalculationError(
                f"{figure.id} is a percentage, and the selection is {selection.value}. "
                f"Write {selection.value}% if that is what you mean.",
                code="percent-sign",
                source=selection.source,
            )
        calculated = replace(figure, id=f"{figure.id}.calculated", label=f"{figure.label}, as calculated")
        self.ledger.figures[calculated.id] = calculated
        return Figure(
            selection.value,
            SELECT,
            (calculated,),
            Origin.SELECTED,
            selection.source,
            figure.id,
            figure.label,
            format.showing_all_of(selection.value),
            selection.reason,
        )
