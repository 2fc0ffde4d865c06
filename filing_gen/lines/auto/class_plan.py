"""The classes on the manual pages, and the relativities that turn base loss costs into the rest."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from filing_gen.amendment.limits import held
from filing_gen.figures import COUNT, FACTOR, Figure, Format, Scope, slug
from filing_gen.inputs import DataRow, DataTable, Filing, Limit
from filing_gen.inputs.values.codes import code_ids
from filing_gen.inputs.values.numbers import parse_number
from filing_gen.lines.vehicles.settings import ITEMS, NAMES

from .settings import AutoSettings
from .territories.experience import territory_rows

LossCosts = Mapping[str, Mapping[str, Figure]]
"""A territory's, by class and then by item."""

PHYSICAL_DAMAGE_ITEMS = {
    "specified_causes": "Specified causes of loss",
    "comprehensive": "Comprehensive",
    "collision": "Collision",
}


@dataclass(frozen=True)
class ManualClass:
    """A class on the manual pages, with the relativities that give its loss costs.

    A minor class is `based_on` a reviewed one, by `relativities`. `medical_payments` is by limit.
    """

    key: str
    name: str
    rule: str
    based_on: str
    relativities: Mapping[str, Figure]
    specified_causes: Figure | None
    medical_payments: Mapping[int, Figure]
    pip: Figure | None


@dataclass(frozen=True)
class ClassPlan:
    """The manual's classes, with the reviewed ones before those based on them.

    `unrevised_pip` is by territory and then by class.
    """

    classes: Mapping[str, ManualClass]
    medical_limits: Sequence[int]
    unrevised_pip: Mapping[str, Mapping[str, Figure]]

    def item_names(self, *, every_limit: bool = False) -> dict[str, str]:
        """The manual's items by key. Changes are shown for medical payments at its lowest limit alone."""
        limits = self.medical_limits if every_limit else self.medical_limits[:1]
        medical = {medical_item(limit): f"Medical payments, ${limit:,}" for limit in limits}
        return {"liability": "Liability", **medical, "pip": "Personal injury protection", **PHYSICAL_DAMAGE_ITEMS}


def medical_item(limit: int) -> str:
    """The key of medical payments at a limit, among a class's loss costs."""
    return f"medical_payments_{limit}"


def read_class_plan(filing: Filing[AutoSettings], root: Scope, codes: Sequence[str]) -> ClassPlan:
    """The classes reviewed, those rated from them, and their medical payments factors."""
    settings = filing.settings
    minor = _by_class(filing.optional_table("minor_classes"))
    known = [*settings.classes, *minor]
    medical_table = filing.optional_table("medical_payments")
    limits = _limits(medical_table) if medical_table else {}
    medical, pip = _by_class(medical_table, known), _by_class(filing.optional_table("pip_relativities"), known)

    def entry(key: str, name: str, rule: str, based_on: str, coverages: Sequence[str]) -> ManualClass:
        at, liable = root(key, name)("relativity", "relativity"), "liability" in coverages
        factors = {}
        if based_on:
            factors = {c: at.put(c, minor[key].number(NAMES[c]), NAMES[c].lower(), Format(2)) for c in coverages}
        share = None if based_on or "other_than_collision" not in coverages else settings.classes[key].specified_causes
        by_limit = {
            limit: at.put(medical_item(limit), medical[key].number(column), f"medical payments, ${limit:,}", FACTOR)
            for limit, column in limits.items()
            if liable and key in medical and medical[key].has(column)
        }
        causes = at.put("specified_causes", share, "specified causes of loss", FACTOR) if share else None
        injury = at.put("pip", pip[key].number("Relativity"), "PIP", FACTOR) if liable and key in pip else None
        return ManualClass(
            key=key,
            name=name,
            rule=rule,
            based_on=based_on,
            relativities=factors,
            specified_causes=causes,
            medical_payments=by_limit,
            pip=injury,
        )

    classes = {
        key: entry(key, settings.classes[key].name, settings.classes[key].rule, "", coverages)
        for key, coverages in settings.coverages.items()
    }
    for key, row in minor.items():
        base = slug(row.code("Based on"))
        if key in settings.classes:
            raise row.error(
                "Class", f"found {key}, which is a class with experience of its own", code="conflicting-rows"
            )
        if base not in settings.classes:
            raise row.error(
                "Based on", f"found '{base}', expected one of {', '.join(settings.classes)}", code="unknown-class"
            )
        if rated := [coverage for coverage in settings.coverages.get(base, ()) if row.has(NAMES[coverage])]:
            classes[key] = entry(key, row.text("Name"), row.code("Rule"), base, rated)
    unrevised = filing.optional_table("pip_loss_costs")
    return ClassPlan(classes, list(limits), _read_pip(root, unrevised, classes, codes) if unrevised else {})


def _by_class(table: DataTable | None, known: Sequence[str] = ()) -> dict[str, DataRow]:
    rows = table.keyed(lambda row: slug(row.code("Class"))) if table else {}
    for key, row in rows.items():
        if known and key not in known:
            raise row.error("Class", f"found '{key}', expected one of {', '.join(known)}", code="unknown-class")
    return rows


def _limits(table: DataTable) -> dict[int, str]:
    try:
        return dict(sorted((int(parse_number(column)), column) for column in table.other_columns("Class")))
    except ValueError:
        raise table.error(
            "expected a Class column, and the others headed by limits in dollars", code="missing-column"
        ) from None


def _read_pip(
    root: Scope, table: DataTable, classes: Mapping[str, ManualClass], codes: Sequence[str]
) -> dict[str, dict[str, Figure]]:
    columns = {slug(column): column for column in table.other_columns("Territory")}
    for key, column in columns.items():
        if key not in classes:
            raise table.error(
                f"found the column '{column}', expected one of {', '.join(classes)}", code="unknown-class"
            )
        if classes[key].pip:
            raise table.error(f"{key} has a PIP relativity too: give one or the other", code="conflicting-rows")
    scopes = manual_scopes(root, "current", codes)
    return {
        code: {
            key: scopes[code](key, classes[key].name).put("pip", row.number(column), "PIP", COUNT)
            for key, column in columns.items()
            if row.has(column)
        }
        for code, row in territory_rows(table, codes).items()
    }


def manual_scopes(root: Scope, key: str, codes: Iterable[str]) -> dict[str, Scope]:
    """Where each territory's manual loss costs, current ones or changes are named."""
    label = {"manual": "Loss cost", "current": "Current loss cost", "change": "Change"}[key]
    return {
        code: root(f"{key}.territory_{name}", f"{label}, territory {code}") for code, name in code_ids(codes).items()
    }


def rate_territory(
    scope: Scope, plan: ClassPlan, bases: LossCosts, current: LossCosts | None = None, limit: Limit | None = None
) -> dict[str, dict[str, Figure]]:
    """Every loss cost that follows from a territory's `bases`. A `limit` holds each one, against `current`."""
    rated: dict[str, dict[str, Figure]] = {}

    def derive(vehicles: ManualClass, item: str, base: Figure, relativity: Figure) -> None:
        amount = (base * relativity).round(0)
        if current:
            amount = held(amount, current[vehicles.key][item], limit, 0)
        rated[vehicles.key][item] = scope(vehicles.key, vehicles.name).put(item, amount, item.replace("_", " "), COUNT)

    for key, vehicles in plan.classes.items():
        own = rated[key] = dict(bases.get(key, {}))
        for coverage, relativity in vehicles.relativities.items():
            theirs = rated[vehicles.based_on]
            derive(vehicles, ITEMS[coverage], theirs[ITEMS[coverage]], relativity)
            if coverage == "other_than_collision" and "specified_causes" in theirs:
                derive(vehicles, "specified_causes", theirs["specified_causes"], relativity)
        if vehicles.specified_causes:
            derive(vehicles, "specified_causes", own["comprehensive"], vehicles.specified_causes)
        for amount, relativity in vehicles.medical_payments.items():
            derive(vehicles, medical_item(amount), own["liability"], relativity)
        if vehicles.pip:
            derive(vehicles, "pip", own["liability"], vehicles.pip)
    return rated
