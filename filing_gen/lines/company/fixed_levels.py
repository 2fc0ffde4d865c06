"""Projections that are given as totals, and so cannot follow the period of the new rates when that moves."""

from collections.abc import Iterator, Mapping

from pydantic import ValidationError

from filing_gen.figures import DATE, Figure, Scope
from filing_gen.inputs import Filing
from filing_gen.inputs.settings.layers import FILING_FILE, file_name, merge_layers
from filing_gen.steps.on_level.benefits import PROJECTED
from filing_gen.steps.settings import ReviewSettings
from filing_gen.steps.trend import prospective_date

from .review import CoverageIndication
from .settings import CompanySettings


def name_stale_levels(scope: Scope, filing: Filing[CompanySettings], reviews: Mapping[str, CoverageIndication]) -> None:
    """Name as stale each given projection whose own folder has other dates than an amendment or an override has."""
    now = None
    for review in reviews.values():
        for key, given in _fixed(review):
            if then := _made_for(filing, given):
                now = now or scope.put(
                    "future_date", prospective_date(filing.settings), "average date of accident to come", DATE
                )
                scope.name_stale(key, "an average accident on", then, now)


def _fixed(review: CoverageIndication) -> Iterator[tuple[str, Figure]]:
    """A coverage's projections that are given as totals: the name of each, and one of its figures."""
    if wages := review.premium.wages:
        yield wages.future.id.removeprefix("settings."), wages.future
    if factors := review.years.read.get("Premium trend factor"):
        yield f"{review.prefix}experience.premium_trend_factor", factors[max(factors)]
    settings, indication = review.settings, review.indication
    given = [settings.expense.fixed_per_exposure, settings.catastrophes.modeled_pure_premium]
    if indication.credibility and indication.credibility.weight.value < 1:
        given += [settings.credibility.change, settings.credibility.loss_ratio, settings.credibility.pure_premium]
    for losses in review.all_losses:
        development = losses.part.development
        if development.needs_ratio and development.expected_at == "projected":
            given.append(development.expected_loss_ratio)
    yield from ((figure.id.removeprefix("settings."), figure) for figure in given if figure)
    for losses in review.all_losses:
        at = f"{review.prefix}{losses.part.key}." if losses.part.key else review.prefix
        if losses.benefits:
            yield f"{at}benefits.combined.projected", next(iter(losses.benefits.given.values()))[PROJECTED]
        if losses.part.columns and (factors := losses.part.columns.read.get("Loss trend factor")):
            yield f"{at}experience.loss_trend_factor", factors[max(factors)]


def _made_for(filing: Filing[CompanySettings], given: Figure) -> Figure | None:
    """The average date of accident, as a constant. None for a figure that is set for this run."""
    folder = given.source.file.partition("/")[0] if given.source else ""
    layers, is_given = [], False
    for layer in filing.layers:
        layers.append(layer)
        is_given |= file_name(layer.folder / FILING_FILE).startswith(f"{folder}/")
        if is_given and not layer.is_shared:
            written = {key: value for key, value in merge_layers(layers).items() if key in ReviewSettings.model_fields}
            try:
                return Figure(prospective_date(ReviewSettings.model_validate(written)).value, format=DATE)
            except ValidationError:  # The folder is whole only with this run's overrides.
                return None
    return None
