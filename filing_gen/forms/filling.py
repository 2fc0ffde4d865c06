"""Each of a filing's forms, opened and filled. Every fault in them is raised at once."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from filing_gen.amendment.revision import Coverage
from filing_gen.figures import Figure, FilingError, Scope, Source
from filing_gen.filing.formula_values import FormulaValues
from filing_gen.formulas import parse_test
from filing_gen.inputs import Filing, FilingSettings, InputError
from filing_gen.inputs.errors import Problems, quoted
from filing_gen.inputs.own_files import form_source, read_form
from filing_gen.inputs.settings.forms import Form
from filing_gen.inputs.tables.rows.states import state_in

from .blank import Blank
from .entries import Entries, repeated


@dataclass(frozen=True)
class FilledForm:
    """What writes a filled form's `content`, and the `figures` and `texts` that went into it."""

    content: Callable[[], bytes]
    figures: Sequence[Figure]
    texts: Sequence[str]


def fill_forms(
    filing: Filing[FilingSettings], coverages: Sequence[Coverage], companies: Mapping[str, str], scope: Scope
) -> dict[str, FilledForm]:
    """The forms that the filing needs, by the names of their files. `companies` are names by key, if it has several."""
    settings, problems, filled = filing.settings, Problems(), dict[str, FilledForm]()
    values = FormulaValues(settings, scope)
    names = {
        "coverage": {coverage.key: coverage.name for coverage in coverages},
        "company": companies or {"the_filer": settings.filer.name},
    }
    weights = {coverage.key: coverage.weight for coverage in coverages}
    for key, form in settings.forms.items():
        source, name = form_source(filing, key), Path(form.file_for(settings.state)).name
        with _gathered(problems):
            if not _is_needed(form, values, source):
                continue
            if name.lower() in map(str.lower, filled):
                raise InputError(f"another form has the file name {name}", code="repeated-form", source=source)
            blank, entries = _opened(read_form(filing, key), name, source), Entries(values, names, weights, source)
            _fill(blank, form, filing.written["forms"][key], entries, problems)
            filled[name] = FilledForm(blank.content, entries.figures, entries.texts)
            for warning in blank.warnings:
                scope.warn(warning)
    problems.raise_any()
    return filled


@contextmanager
def _gathered(problems: Problems) -> Iterator[None]:
    try:
        yield
    except FilingError as error:
        problems.add(*error.findings)


def _is_needed(form: Form, values: FormulaValues, source: Source) -> bool:
    own = values.settings.state.upper()
    for named in form.states:
        if not state_in(named) and named.upper() != own:
            raise InputError(f"found {quoted(named)}, expected a state", code="unknown-state", source=source)
    if form.states and own not in [state_in(named) or named.upper() for named in form.states]:
        return False
    return not form.when or bool(values.work_out(parse_test(form.when, source)).value)


def _opened(content: bytes, name: str, source: Source) -> Blank:
    suffix = Path(name).suffix.lower()
    if suffix == ".pdf":
        from .pdf_form import PdfForm

        return PdfForm(content, name, source)
    if suffix in (".xlsx", ".xlsm"):
        from .workbook_form import WorkbookForm

        return WorkbookForm(content, name, source)
    text = f"found {quoted(name)}, expected an .xlsx, .xlsm or .pdf file. Save the form as one of those"
    raise InputError(text, code="unreadable-file", source=source)


def _fill(blank: Blank, form: Form, written: Mapping[str, Any], entries: Entries, problems: Problems) -> None:
    faults = len(problems.found)
    for name, entry in (form.cells | form.fields).items():
        with _gathered(problems):
            place = entries.place(name, _entries_in(written))
            blank.enter(place, entries.value(entry, place.source))
    listed = written.get("rows", [])
    for rows, own in zip(form.rows, [listed] if isinstance(listed, dict) else listed, strict=True):
        items = entries.items(rows)
        is_pdf = form.file.lower().endswith(".pdf")
        for name, entry in (rows.cells | rows.fields).items():
            with _gathered(problems):
                for place, item in repeated(rows, entries.place(name, _entries_in(own)), items, is_field=is_pdf):
                    blank.enter(place, entries.value(entry, place.source, item) if item else "")
    if len(problems.found) > faults:
        return
    for name, entry in form.agrees.items():
        with _gathered(problems):
            place = entries.place(name, written["agrees"])
            blank.compare(place, entries.value(entry, place.source))


def _entries_in(written: Mapping[str, Any]) -> dict[str, object]:
    return {**written.get("cells", {}), **written.get("fields", {})}
