"""The settings of any line that reviews experience."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Annotated, TypeVar

from pydantic import BeforeValidator, Field

from filing_gen.figures import Figure, FilingError, Finding, Format, Scope, Source, keyed, slug
from filing_gen.inputs import AnyState, ChangeRate, Day, FilingSettings, InputError, Months, Settings, Yearly, setting

IN_SETTINGS = Source("filing.yaml")
"""Where a problem lies that no one line has, such as a setting that is missing."""
_MISSING = "missing-setting"
Reason = Annotated[str, Field(min_length=1)]
T = TypeVar("T")
OneOrMore = Annotated[list[T], BeforeValidator(lambda given: [given] if isinstance(given, str) else given)]
"""A list, of which a single item needs no brackets."""


class ReviewSettings(FilingSettings):
    """The settings that the trend and indication steps read. A line adds `development` and its own selections."""

    policy_term: AnyState[Months] = setting("12", "Months for which a policy runs")
    months_in_force: AnyState[Months] = setting("12", "Months for which policies will be written at the new level")
    last_review_date: Day | None = Field(
        None, title="Date of the last review", description="Date from which net trend runs: the last review's"
    )
    leave_out: Yearly[dict[int, Reason]] = setting({}, "Years that get no weight and no credibility, with the reason")
    shortfall: dict[str, ChangeRate] = setting(
        {},
        "Indicated or selected change that the last review left untaken, by coverage",
        title="Change left untaken by the last review",
    )

    @property
    def past_term(self) -> Figure:
        """The months for which the policies of the experience ran."""
        return self.policy_term

    @property
    def months_to_accident(self) -> str:
        """The months from the trend date to the average accident under the revision, for prose."""
        return f"{((self.months_in_force.value + self.policy_term.value) / 2).normalize():f}"

    @property
    def months_to_writing(self) -> str:
        """The months from the trend date to the average date of writing under the revision, for prose."""
        return f"{(self.months_in_force.value / 2).normalize():f}"

    def shortfall_of(self, coverage: str) -> Figure | None:
        """A coverage's shortfall. The setting's keys have _ where a coverage's has a dot."""
        return self.shortfall.get(slug(coverage))


class OneCoverage(Settings):
    """What holds for one of a bureau's coverages alone."""

    leave_out: dict[int, Reason] = setting({}, "Further years that get no weight, with the reason")


class BureauSettings(ReviewSettings):
    """The settings of a review whose coverages are the line's, and so have no group of settings each."""

    for_coverage: Yearly[dict[str, OneCoverage]] = setting({}, "Years that one coverage leaves out", title="")

    def years_left_out(self, coverage: str) -> dict[int, str]:
        """The years that a coverage leaves out, each with the reason."""
        own = self.for_coverage.get(slug(coverage))
        return self.leave_out | (own.leave_out if own else {})

    def coverage_name(self, key: str) -> str:
        """A coverage's name within a sentence."""
        return key.replace("_", " ")

    @property
    def left_out_of_one_coverage(self) -> list[tuple[str, int, str]]:
        """Each coverage's name, a year that it alone leaves out, and the reason."""
        return [
            (self.coverage_name(key), year, reason)
            for key, own in self.for_coverage.items()
            for year, reason in sorted(own.leave_out.items())
            if year not in self.leave_out
        ]


def missing_setting(text: str) -> InputError:
    """The refusal to raise where a setting is needed, given the others. `text` names it."""
    return InputError(text, code=_MISSING, source=IN_SETTINGS)


@contextmanager
def refusals_for(path: str) -> Iterator[None]:
    """Make the refusals of settings say whose they are, as coverages.collision, and where a missing one goes."""

    def placed(finding: Finding) -> Finding:
        if not path or finding.source != IN_SETTINGS:
            return finding
        text = f"{finding.text.removesuffix('.')}. It goes under {path}." if finding.code == _MISSING else finding.text
        return replace(finding, source=keyed(IN_SETTINGS, path), text=text)

    try:
        yield
    except FilingError as error:
        if (findings := tuple(map(placed, error.findings))) == error.findings:
            raise
        raise type(error)(*findings) from None


def keep_former_id(root: Scope, former: str, figure: Figure | None) -> None:
    """Name a setting under the key that it had in an earlier release too, since figure ids are kept."""
    if figure:
        root.put(f"settings.{former}", figure, figure.label, figure.format or Format())
