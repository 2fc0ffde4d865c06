"""The findings of a comparison, which its reports and the redline are written from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from filing_gen.document import Kind
from filing_gen.tools.snapshot import StoredIdentity

from .attribution import Step
from .figures import FigureChange
from .inputs import InputChange
from .pages import PageChange

_MANUAL_WORDS = {"new": "new", "changed": "replaced", "deleted": "deleted"}


@dataclass(frozen=True)
class RevisionComparison:
    """What differs between two revisions.

    `pages` has every page, whether it changed or not. `remarks` say what could not be compared, and why.

    `attribution` is None unless both revisions are filings of one line, whose inputs can be exchanged.
    """

    old: StoredIdentity
    new: StoredIdentity
    headline: Sequence[FigureChange]
    inputs: Sequence[InputChange] = field(repr=False)
    figures: Mapping[str, FigureChange] = field(repr=False)
    pages: Sequence[PageChange] = field(repr=False)
    attribution: Sequence[Step] | None
    remarks: Sequence[str]
    listed_inputs: Sequence[InputChange] = field(default=(), repr=False)
    """The `inputs` in a reader's words, in which a list, an average or a limit takes one line."""

    @property
    def same(self) -> bool:
        """Whether no figure, input or page differs."""
        return not (self.figures or self.inputs or self.changed_pages)

    @property
    def changed_pages(self) -> list[PageChange]:
        """The pages that are new, changed or deleted."""
        return [page for page in self.pages if page.status != "same"]

    @property
    def manual_pages(self) -> dict[str, list[PageChange]]:
        """The manual's pages that differ, under "new", "replaced" and "deleted"."""
        manual = [page for page in self.pages if page.kind is Kind.MANUAL]
        return {word: [page for page in manual if page.status == status] for status, word in _MANUAL_WORDS.items()}

    @property
    def unprinted(self) -> list[FigureChange]:
        """The changes to figures that no table or chart shows."""
        printed = {change.id for page in self.pages for change in page.figures}
        return [change for key, change in self.figures.items() if key not in printed]
