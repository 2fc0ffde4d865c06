"""The state's requirements tested on the filing, and the checklist of them. One that fails is a warning."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from filing_gen.document import Kind, Outline, Page, Prose, Table, day_label
from filing_gen.document.numbering import Rows
from filing_gen.figures import Figure, Scope, Source, add_months, apply, keyed, slug
from filing_gen.figures.functions import NOT
from filing_gen.formulas import Formula, parse
from filing_gen.formulas.tree import is_test
from filing_gen.inputs import DataRow, DataTable, Filing, FilingSettings
from filing_gen.inputs.errors import nearest, quoted
from filing_gen.inputs.files.yaml_text import source_of
from filing_gen.inputs.settings.requirements import REQUIREMENTS, Requirement
from filing_gen.inputs.tables.rows.segments import of_other_states
from filing_gen.inputs.tables.rows.states import means_all_states, state_in

from ..formula_values import FormulaValues, pages_printing, printed_labels

CHECKLIST = "checklist"
MET, NOT_MET, NOT_APPLICABLE = "Met", "Not met", "Does not apply"
_MONTHS_UNCHECKED = 12


@dataclass(frozen=True)
class Tested:
    """A requirement with its `result`, the `figures` that decide it, and the keys of the `pages` that show it."""

    requirement: Requirement
    result: str
    figures: Sequence[Figure]
    pages: Sequence[str]


def checklist_pages(filing: Filing[FilingSettings], outline: Outline, scope: Scope) -> list[Page]:
    """The checklist, if the filing has any requirement."""
    values = FormulaValues(filing.settings, scope)
    tested = [_test(requirement, source, values, outline, scope) for requirement, source in read_requirements(filing)]
    if not tested:
        return []
    labels = printed_labels(filing, (figure for each in tested for figure in each.figures))
    context = {"checklist": _table(tested, labels), "failed": sum(each.result == NOT_MET for each in tested)}
    blocks = [Prose("shared/checklist.html", context)]
    return [Page(CHECKLIST, "Checklist of requirements", blocks, kind=Kind.RECORD)]


def read_requirements(filing: Filing[FilingSettings]) -> Iterator[tuple[Requirement, Source | None]]:
    """Those of the table, and then those of the settings."""
    table = filing.optional_table(REQUIREMENTS.names)
    for row in _of_the_state(table, filing.settings.state) if table else ():
        texts = {heading.lower(): row.text(heading) for heading in REQUIREMENTS.columns if row.has(heading)}
        if not texts.keys() & {"holds", "exhibit"}:
            raise row.error("Says", "expected a test under Holds, or a page under Exhibit", code="empty-cell")
        texts.pop("state", "")
        checked = row.date("Checked") if texts.pop("checked", "") else None
        yield Requirement.model_construct(None, **texts, checked=checked), row.header.grid.source(row.line)
    for number, requirement in enumerate(filing.settings.requirements, 1):
        written = filing.written["requirements"][number - 1]["says"]
        yield requirement, keyed(source_of(written), f"requirements.{number}")


def _of_the_state(table: DataTable, state: str) -> list[DataRow]:
    """The state's rows, and those for all states. In other tables such a row is a total, and is left out."""
    own, others = [], []
    for row in table.rows:
        named = row.text("State") if row.has("State") else ""
        if not named or means_all_states(named) or state in (named.upper(), state_in(named)):
            own.append(row)
        elif state_in(named):
            others.append(row.line)
        else:
            raise row.error("State", f"found {quoted(named)}, expected one state, or All", code="unknown-state")
    table.account.leave_out_lines(of_other_states("State"), others)
    return own


def _test(given: Requirement, source: Source | None, values: FormulaValues, outline: Outline, scope: Scope) -> Tested:
    _query_date(given, source, values.settings, scope)
    figures: list[Figure] = []

    def holds(text: str) -> bool:
        formula = _test_formula(text, source)
        test = values.work_out(formula)
        figures.extend(figure for figure in values.figures_in(formula).values() if figure not in figures)
        if not test.is_constant:
            scope.check(f"The checklist is right about: {given.says}", test if test.value else apply(NOT, test))
        return bool(test.value)

    if given.when and not holds(given.when):
        return Tested(given, NOT_APPLICABLE, figures, ())
    faults, pages = [], []
    if given.holds and not holds(given.holds):
        faults.append("; ".join(f"{figure.label}: {figure}" for figure in figures) or f"{given.holds} is false")
    if given.exhibit:
        names = _pages_by_name(outline)
        if (key := names.get(slug(given.exhibit))) is not None:
            pages.append(key)
        else:
            near = nearest(slug(given.exhibit), names)
            advice = f". The nearest is {quoted(outline.name(outline.pages[names[near]]))}" if near else ""
            faults.append(f"The filing has no exhibit {quoted(given.exhibit)}{advice}")
    if faults:
        text = f"a requirement is not met: {given.says.rstrip('.')}. {'. '.join(faults)}."
        scope.warn(text, code="requirement-not-met", source=source, values=[given.says, given.exhibit, *figures])
    pages = pages or list(dict.fromkeys(pages_printing(outline.pages.values(), figures).values()))
    return Tested(given, NOT_MET if faults else MET, figures, pages)


def _test_formula(text: str, source: Source | None) -> Formula:
    formula = parse(text, source)
    if not is_test(formula.tree):
        raise formula.refusal("is an amount, and no test. Compare it with something, as in <= 5%", code="bad-formula")
    return formula


def _pages_by_name(outline: Outline) -> Mapping[str, str]:
    """Each page's key, under that key, its title, and the titles of its tables and charts."""
    found: dict[str, str] = {}
    for key, page in outline.pages.items():
        for name in (key, key.removeprefix("own."), page.title, *(part.title for part in page.contents())):
            found.setdefault(slug(name), key)
    return {name: key for name, key in found.items() if name}


def _query_date(given: Requirement, source: Source | None, settings: FilingSettings, scope: Scope) -> None:
    if given.checked and given.checked < add_months(settings.date, -_MONTHS_UNCHECKED).day:
        text = f"{quoted(given.says)} was last checked on {day_label(given.checked)}, over a year before this filing."
        scope.warn(text, code="requirement-unchecked", source=source, values=[given.says, given.checked, settings.date])


def _table(tested: Sequence[Tested], labels: Mapping[Figure, str]) -> Table:
    rows: Rows = []
    for each in tested:
        given = each.requirement
        checked = f"Checked {day_label(given.checked)}" if given.checked else ""
        source = ". ".join(text.rstrip(".") for text in (given.source, checked) if text)
        first = [given.says, source, each.result, ", ".join(f"[[{key}]]" for key in each.pages)]
        for figure in each.figures:
            rows.append([*first, labels[figure], figure])
            first = ["", "", "", ""]
        if not each.figures:
            rows.append([*first, "", None])
    return Table(["Requirement", "Source", "Result", "See", "Figure tested", "Value"], rows)
