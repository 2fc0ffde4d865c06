"""The submission: the files that a regulator's system takes one by one, with their index."""

from collections.abc import Iterator

from filing_gen.amendment.original import read_revision, revision_layers
from filing_gen.calculation import Calculation, calculate
from filing_gen.figures import FilingError
from filing_gen.inputs.many_states import output_name
from filing_gen.render.pdf import PdfJob, Press

from ..file_names import file_stem
from ..review_page import earlier_name, without_amendment
from .editions import Editions, editions_of
from .index import Replaced, index_csv, index_outline
from .parts import Part, PartMaker


def submission_files(calculation: Calculation, press: Press) -> dict[str, bytes]:
    """Every file of the submission, by its path within the folder."""
    earlier: list[Editions] = []
    replaced = Replaced(earlier_name(calculation.filing), None) if calculation.revision.is_amended else None
    if replaced:
        try:
            for revision in _earlier_revisions(calculation):
                earlier.append(editions_of(revision, press.templates, earlier))
            replaced = Replaced(replaced.name, _parts(earlier[-1], press, only_to_compare=True))
        except FilingError:
            pass  # The index then says that the parts could not be compared.
    editions = editions_of(calculation, press.templates, earlier)
    parts = _parts(editions, press)
    index = index_outline(editions.public.outline, parts, replaced)
    files = {
        "index.pdf": PdfJob(index, press, contents=False, subject="index of the submission").finish(),
        "index.csv": index_csv(parts, replaced),
    }
    for file in (file for part in parts for file in part.files):
        if file.name.lower() in map(str.lower, files):
            raise FilingError(f"Two files of the submission are named {file.name}. Rename the form.", code="same-name")
        files[file.name] = file.content
    return files


def _parts(editions: Editions, press: Press, *, only_to_compare: bool = False) -> list[Part]:
    filing = editions.whole.filing
    stem = file_stem(filing.settings.state, output_name(filing.folder))
    maker = PartMaker(editions, press, stem, filing.settings.submission.most_bytes)
    parts = [*maker.pdfs(), *maker.data(), *maker.workings(None if only_to_compare else press.templates)]
    return sorted(parts, key=lambda part: part.is_confidential)


def _earlier_revisions(calculation: Calculation) -> Iterator[Calculation]:
    """The revisions before an amendment, in order. All but the last matter only for their secrets."""
    filing = calculation.filing
    *layers, own = revision_layers(filing)
    if not own.is_amendment:
        yield calculate(without_amendment(filing))
        return
    has_secrets = any(page.confidential for page in calculation.outline.pages.values())
    for layer in layers if has_secrets else layers[-1:]:
        yield calculate(read_revision(filing, layer.folder))
