"""Checking that a filing's selections took effect."""

import difflib
from collections.abc import Iterator, Mapping

from filing_gen.figures import Figure, Finding, Origin
from filing_gen.filing.line import Circular
from filing_gen.filing.results import idle_selections
from filing_gen.inputs import Filing, FilingSettings, InputError

_OF_THE_PAGES = ("own.", "past_change.", "last_change.", "twelve_months.")


def refuse_unused_selections(
    filing: Filing[FilingSettings], figures: Mapping[str, Figure], *, has_pages: bool = True
) -> None:
    """Refuse a selection that took no effect, which would leave the actuary believing that it had.

    An amendment may solve for a figure that was selected as filed. Unless the calculation `has_pages`, it has none of
    the figures that are named only for them.
    """
    problems = []
    for key, selection in filing.selections.items():
        if key.startswith(_OF_THE_PAGES) and not has_pages:
            continue
        if key not in figures:
            near = difflib.get_close_matches(key, figures, n=3)
            hint = f" Did you mean {' or '.join(near)}?" if near else ""
            text = f"no figure has the id {key}.{hint}"
            problems.append(Finding.problem(text, code="unknown-figure", source=selection.source, key="selections"))
        elif Origin.SELECTED not in (figures[key].origin, figures.get(f"filed.{key}", figures[key]).origin):
            text = f"{key} is a setting; change it where it is set."
            if figures[key].origin is Origin.COMPUTED and not key.startswith("settings."):
                text = f"{key} only restates other figures; change those."
            problems.append(Finding.problem(text, code="selected-setting", source=selection.source, key="selections"))
    if problems:
        raise InputError(*problems)


def idle_selection_warnings(
    filing: Filing[FilingSettings], circular: Circular, figures: Mapping[str, Figure]
) -> Iterator[Finding]:
    """A warning for each of the filing's selections that reaches no result."""
    for figure in idle_selections(circular, figures) if filing.selections else ():
        # A calculation that is run again for comparison repeats the selections, under ids that the user never wrote.
        if figure.id in filing.selections:
            yield Finding.warning(
                f"{figure.id} is selected at {figure}, which has no effect on the filed changes or the manual. "
                "Either the figure is only shown, or a setting or another selection takes its place.",
                code="idle-selection",
                source=figure.source,
                values=[figure.id, figure],
            )
