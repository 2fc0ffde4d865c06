"""An example line: one coverage, reviewed from a triangle, with a loss cost for each class."""

from collections.abc import Mapping
from functools import partial

import filing_gen.extend as fg


class InlandMarineSettings(fg.ReviewSettings):
    """The keys of filing.yaml, besides those that every filing has."""

    development: fg.AnyState[fg.Development] = fg.setting({}, "Loss development")
    trend: fg.Yearly[fg.TrendRate] = fg.setting(..., "Annual loss trend")


TABLES = [
    fg.LOSS_TRIANGLE,
    fg.TableSpec(
        "experience",
        "Aggregate loss costs at current level, by accident year",
        {"Year ending": fg.columns.DATE, "Aggregate loss cost": fg.columns.VOLUME},
        yearly=True,
    ),
    fg.TableSpec(
        "classes",
        "The current loss cost and the exposure of each class",
        {
            "Class": fg.columns.CODE,
            "Name": fg.columns.TEXT,
            "Loss cost": fg.columns.LOSS_COST,
            "Exposure": fg.columns.VOLUME,
        },
    ),
]
Classes = Mapping[str, tuple[fg.Figure, fg.Figure]]
"""Each class's current loss cost and exposure, by its code."""


def prepare(filing: fg.Filing[InlandMarineSettings], scope: fg.Scope) -> fg.Circular:
    """Calculate the filing, and lay out its pages."""
    settings, experience = filing.settings, filing.table("experience")
    base = fg.read_years(scope("loss_cost"), experience, "Aggregate loss cost", fg.DOLLARS)
    developed = fg.develop(scope("development"), filing.table("loss_triangle"), settings.development)
    losses = fg.project_losses(
        scope("losses"),
        developed.latest(base),
        to_ultimate=developed.factors(base),
        trend=settings.trend,
        periods=fg.trend_periods(scope("period"), settings, base),
    )
    at = scope("indication")
    pooled = fg.average_experience(at, losses=losses.trended, base=base, leave_out=settings.leave_out)
    indication = fg.indicate(at, pooled)
    fg.check_review(scope, settings, {experience.file: base})

    rows = filing.table("classes").by_code("Class")
    classes = {code: read_class(scope(f"class_{code}", f"Class {code}"), row) for code, row in rows.items()}
    coverage = fg.Coverage(
        key="cargo",
        name="Motor truck cargo",
        weight=base[max(base)],
        indicated=indication.change,
        filed=scope.put("cargo.filed_change", indication.change, "filed change", fg.CHANGE),
    )
    revision = fg.revise(filing, scope, [coverage], partial(price, classes))

    revised = revision.final.detail
    manual = fg.Table(
        ["Class", "Name", "Loss cost per $100 of value"],
        [[code, row.text("Name"), fg.Redline(revised[code], classes[code][0])] for code, row in rows.items()],
        stub=2,
    )
    support = [
        fg.development_memorandum(developed),
        fg.development_page(developed, basis="incurred losses"),
        fg.trend_memorandum(losses),
        fg.trend_page(losses),
    ]
    sections = [
        fg.Section("A", "Indication", [fg.indication_memorandum(indication), fg.indication_page(indication)]),
        fg.Section("B", "Supporting material", support),
        fg.Section("C", "Revised loss costs", [fg.Page("manual", "Class loss costs", [manual], kind=fg.Kind.MANUAL)]),
    ]
    return fg.Circular(fg.executive_summary("inland_marine/summary", {"indication": indication}), sections, revision)


def read_class(scope: fg.Scope, row: fg.DataRow) -> tuple[fg.Figure, fg.Figure]:
    """Every cell that is read gets an id."""
    return (
        scope.put("current", row.number("Loss cost"), "current loss cost", fg.FACTOR),
        scope.put("exposure", row.number("Exposure"), "exposure", fg.COUNT),
    )


def price(
    classes: Classes, scope: fg.Scope, changes: Mapping[str, fg.Figure], terms: fg.Terms
) -> fg.Outcome[dict[str, fg.Figure]]:
    """From a change to the manual. It is run as filed, as amended, and in each trial of a cap."""
    revised = {
        code: scope.rounded(f"manual.{code}", cost * (1 + changes["cargo"]), f"class {code}, loss cost", fg.FACTOR)
        for code, (cost, _) in classes.items()
    }
    costs, exposures = zip(*classes.values(), strict=True)
    achieved = fg.sum_product(revised.values(), exposures) / fg.sum_product(costs, exposures) - 1
    change = scope.rounded("statewide.change", achieved, "statewide change", fg.CHANGE)
    return fg.Outcome(
        statewide_change=change,
        achieved_change=achieved,
        coverage_changes={"cargo": change},
        achieved_by_coverage={"cargo": achieved},
        detail=revised,
    )


LINE = fg.Line(title="Inland marine", settings=InlandMarineSettings, prepare=prepare, tables=TABLES)
