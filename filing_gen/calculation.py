"""A filing, calculated: every figure by id, and the circular's outline."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from filing_gen.amendment.citations import refuse_unknown_citations
from filing_gen.amendment.revision import Revision
from filing_gen.checks.confirmations import unconfirmed
from filing_gen.checks.every_filing import prepare_checked
from filing_gen.checks.selections import refuse_unused_selections
from filing_gen.comparison import stated_inputs
from filing_gen.document import Outline, Table
from filing_gen.figures import Check, Figure, Finding, Ledger, Scope
from filing_gen.figures.errors import disk_errors_explained
from filing_gen.figures.garbage_collection import collector_paused
from filing_gen.filing.line import Circular, find_line
from filing_gen.filing.pages.assembly import assemble, headline_table
from filing_gen.filing.pages.confidential import with_confidential
from filing_gen.filing.past_changes import name_past_changes
from filing_gen.inputs import Filing, FilingSettings, read_folder
from filing_gen.inputs.settings.dotted_keys import flat_settings
from filing_gen.render.layout.missing_letters import missing_letter_warnings
from filing_gen.variations.earlier_revisions import recall_earlier
from filing_gen.variations.exhibit import with_exhibit
from filing_gen.variations.variation import refuse_unknown_limits

if TYPE_CHECKING:
    from pandas import DataFrame

    from filing_gen.forms import FilledForm
    from filing_gen.rating.manual import Manual
    from filing_gen.render.prose.environment import Templates


@dataclass(frozen=True)
class Calculation:
    """A calculated filing. `figures` are by id, and `headline` is the table of changes by coverage."""

    filing: Filing[FilingSettings]
    figures: Mapping[str, Figure]
    outline: Outline
    headline: Table
    warnings: Sequence[str]
    checks: Sequence[Check]
    revision: Revision[Any]
    listings: Mapping[str, Callable[[], bytes]] = field(default_factory=dict)
    findings: Sequence[Finding] = ()
    """The `warnings`, each with its code, its source and the text that confirms it."""
    all_findings: Sequence[Finding] = ()
    """The `findings`, and also those that the filing has confirmed."""
    final_manual: "Manual | None" = None
    """The rating manual as it is filed, where the filing names one."""
    forms: Mapping[str, "FilledForm"] = field(default_factory=dict)
    """The state's forms, by the names of their files."""

    @property
    def exhibits(self) -> dict[str, str]:
        """The name of each page that has a table, by its key."""
        return {key: self.outline.name(page) for key, page in self.outline.pages.items() if any(page.tables())}

    def dataframes(self, exhibit: str, *, exact: bool = False) -> list["DataFrame"]:
        """The tables of an exhibit, given by its number ("B1") or its key. `exact` keeps the numbers as Decimals."""
        from filing_gen.render.frames import data_frame, find_page

        line, page = self.filing.settings.line, find_page(self.outline, exhibit)
        return [data_frame(line, page, table, exact=exact) for table in page.tables()]

    def dataframe(self, exhibit: str, table: int | str = 0, *, exact: bool = False) -> "DataFrame":
        """One table of an exhibit, given by its position or its title."""
        from filing_gen.render.frames import data_frame, find_page, find_table

        line, page = self.filing.settings.line, find_page(self.outline, exhibit)
        return data_frame(line, page, find_table(line, page, table), exact=exact)

    @cached_property
    def templates(self) -> "Templates":
        """The filing's own, before the installed ones."""
        from filing_gen.render.prose.environment import Templates

        return Templates(self.filing.template_folders())

    @collector_paused()
    def describe(self, templates: "Templates | None" = None) -> dict[str, Any]:
        """What figures.json holds."""
        from filing_gen.render.figures_json import describe

        final = self.revision.final
        headline = {coverage.name: final.coverage_changes[coverage.key] for coverage in self.revision.coverages}
        options = {key: value for key, value in flat_settings(self.filing.settings).items() if isinstance(value, str)}
        headline["Statewide"] = final.statewide_change
        inputs = stated_inputs(self.filing, territory=self.revision.ranges.territory)
        return describe(self.figures, headline, options, inputs, self.outline, templates or self.templates)

    def figures_json(self, templates: "Templates | None" = None) -> bytes:
        """The content of figures.json."""
        from filing_gen.render.figures_json import encode

        return encode(self.describe(templates))


def load(folder: str | Path, overrides: Mapping[str, object] | None = None) -> Filing[FilingSettings]:
    """Read a filing's folder. `overrides` replaces settings by their dotted keys, as --set does."""
    written = read_folder(Path(folder), overrides)
    line = find_line(written.line)
    return written.validate(line.settings, line.tables)


@collector_paused()
@disk_errors_explained()
def calculate(filing: Filing[FilingSettings] | str | Path) -> Calculation:
    """Calculate a filing, given as its folder or as `load` returns it. Bad input raises FilingError.

    >>> str(calculate("states/SC/CA-2021-RZRLC").figures["statewide.change"])
    '+39.9%'
    """
    if not isinstance(filing, Filing):
        filing = load(filing)
    line = find_line(filing.settings.line)
    refuse_unknown_limits(filing, line)
    ledger = Ledger(dict(filing.setting_figures))
    recall_earlier(filing, Scope(ledger))
    circular = prepare_checked(line, filing, Scope(ledger, filing.selections))
    circular = with_exhibit(filing, circular, Scope(ledger))
    name_past_changes(filing, circular.revision, Scope(ledger, filing.selections))
    outline = with_confidential(assemble(filing, line, circular, ledger), filing)
    forms = _filled_forms(filing, circular, Scope(ledger))
    refuse_unused_selections(filing, ledger.figures)
    refuse_unknown_citations(filing, outline, ledger.figures)
    headline = headline_table(circular.revision)
    for warning in missing_letter_warnings(filing):
        Scope(ledger).warn(warning)
    every = list(ledger.findings.values())
    findings = unconfirmed(filing, every)
    return Calculation(
        filing=filing,
        figures=ledger.figures,
        outline=outline,
        headline=headline,
        warnings=[finding.message for finding in findings],
        checks=ledger.checks,
        revision=circular.revision,
        listings=circular.listings,
        findings=findings,
        all_findings=every,
        final_manual=circular.final_manual,
        forms=forms,
    )


def _filled_forms(filing: Filing[FilingSettings], circular: Circular, scope: Scope) -> Mapping[str, "FilledForm"]:
    if not filing.settings.forms:
        return {}
    from filing_gen.forms import fill_forms

    return fill_forms(filing, circular.revision.coverages, circular.companies, scope)


Calculable = str | Path | Filing[FilingSettings] | Calculation


def calculated(filing: Calculable) -> Calculation:
    """The filing's calculation, which is not made twice."""
    return filing if isinstance(filing, Calculation) else calculate(filing)
