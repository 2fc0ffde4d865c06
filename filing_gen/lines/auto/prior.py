"""The indications, run again under the last review's trends."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from filing_gen.figures import ANNUAL_TREND, CHANGE, Figure, Scope, Selection, walk
from filing_gen.lines.vehicles.coverage import CoverageReview, review_coverage
from filing_gen.lines.vehicles.settings import LIABILITY_PARTS, NAMES
from filing_gen.lines.vehicles.trend.liability import LossTrend, loss_trend
from filing_gen.steps.settings import missing_setting

from .review import ClassReview
from .settings import AutoSettings, Prior


@dataclass(frozen=True)
class UnderPriorTrends:
    """A class under the prior trends. `effects` are the points by which the new ones move each indication."""

    liability_trends: Mapping[str, LossTrend]
    reviews: Mapping[str, CoverageReview]
    effects: Mapping[str, Figure]


def review_under_prior_trends(
    root: Scope, settings: AutoSettings, prior: Prior, vehicles: ClassReview
) -> UnderPriorTrends:
    """A class's indications under the prior trends, with everything else as it is in this filing."""
    kept = _selections_apart_from_trend(root)
    scope = root.variant("prior", "Under the prior trends", kept)(vehicles.key, vehicles.name)
    trends, reviews, effects = {}, {}, {}
    for key, review in vehicles.reviews.items():
        at = scope(key, NAMES[key].lower())
        if key == "liability":
            frequency = _needed(prior, settings.frequency_class(vehicles.key), "frequency")
            for part in LIABILITY_PARTS:
                here = scope(part, NAMES[part].lower())
                claim_cost = here.put(
                    "trend.claim_cost", getattr(prior.claim_cost, part), "claim cost trend", ANNUAL_TREND
                )
                trends[part] = loss_trend(here, claim_cost, getattr(frequency, part))
            rates, ocn = {part: trend.pure_premium for part, trend in trends.items()}, {}
        else:
            chosen = _needed(prior, vehicles.key, key)
            rates = {key: at.put("trend.pure_premium", chosen.loss_trend, "loss trend", ANNUAL_TREND)}
            ocn = {key: at.put("ocn.selected", chosen.original_cost_new, "OCN trend", ANNUAL_TREND)}
        reviews[key] = review_coverage(scope, settings, review.data, trends=rates, ocn=ocn)
        now, then = review.indication.change, reviews[key].indication.change
        effects[key] = at.put("effect", now - then, "effect of the new trends", CHANGE)
    return UnderPriorTrends(trends, reviews, effects)


def _selections_apart_from_trend(root: Scope) -> dict[str, Selection]:
    """The selections that no trend leads up to. Any other would hide the difference that is being measured."""
    figures = root.ledger.figures
    return {
        key: selection for key, selection in root.selections.items() if key in figures and not _has_trend(figures[key])
    }


def _has_trend(figure: Figure) -> bool:
    """Whether a figure is a trend or is calculated from one."""
    return any(part.format and part.format.is_trend for part in walk([figure]))


def _needed(prior: Prior, key: str, name: str) -> Any:
    found = getattr(prior.classes.get(key), name, None)
    if found is None:
        raise missing_setting(f"prior.classes.{key}.{name} is needed for the supplement")
    return found
