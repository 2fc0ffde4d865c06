"""The tables that set a state's link ratios and loss trend beside the countrywide ones."""

from itertools import pairwise

from filing_gen.document import Table
from filing_gen.document.columns import Columns
from filing_gen.document.worksheet import Worksheet

from ..development.exhibits import averages_table, precision_note
from ..development.state import VOLUME_YEARS
from ..trend.factors import AnnualTrend
from ..trend.selected import Trend
from .weighing import WiderDevelopment, WiderTrend, last_step


def wider_development_tables(developed: WiderDevelopment, title: str) -> list[Table]:
    """The state's own link ratios, if it has a triangle, and then the ratios that are used."""
    ages, last = list(developed.to_ultimate), developed.last_age
    labels = {age: f"{age}–{later}" for age, later in pairwise(ages)} | {last: f"{last}–Ult."}
    table, earned = Columns(ages, "Age in months", labels=labels), developed.credibility
    table.add("wider", "Countrywide ratio", developed.countrywide.selected, note=f"From [[{developed.page}]].")
    if earned:
        table.add("state", "State ratio", {age: developed.links.averages[age] for age in earned})
        volumes = {age: each.volume for age, each in earned.items() if each.volume}
        note = f"The amounts at the earlier age, of the latest {VOLUME_YEARS} years that have reached the later one."
        table.add("volume", "State losses", volumes, note=note)
        table.add("constant", "Credibility constant", {age: z.constant for age, z in earned.items() if z.constant})
        table.add("weight", "Credibility", {age: each.weight for age, each in earned.items()}, formula=bool(volumes))
        table.add("weighted", "Weighted ratio", developed.weighted, formula=True)
    table.add("selected", "Selected", {**developed.selected, last: developed.tail})
    note = "The product of the selections from its age on. The last of those is the tail, for all later development."
    table.add("factor", "Factor to ultimate", developed.to_ultimate, note=note)
    tail = f"The estimate of the tail {developed.settings.tail_in_words}." if developed.settings.tail_method else ""
    used = table.table(f"{title}: selected link ratios", [tail, precision_note(developed)])
    if not developed.triangle:
        return [used]
    own = averages_table(developed.links, f"{title}: the state's link ratios", for_insurer=True)
    return [own, used]


def trend_weighing_tables(trend: Trend) -> list[Table]:
    """The state's annual trends weighted with the countrywide ones. Nothing if the state's get no weight."""
    if not (isinstance(trend, WiderTrend) and trend.state and trend.credibility):
        return []
    state, earned = trend.state, trend.credibility
    steps = {"": (state.annual, trend.countrywide.annual, trend.annual)}
    if trend.second:
        steps = {
            ", first step": steps[""],
            ", second step": (last_step(state), last_step(trend.countrywide), trend.second.annual),
        }
    rows = {}
    for step, (own, wider, used) in steps.items():
        for name in _weighted_apart(used):
            rows[name + step] = [each.by_series("loss")[name] for each in (own, wider, used)]
    table = Columns(rows, "Annual trend")
    table.add("state", "State", {label: row[0] for label, row in rows.items()})
    table.add("wider", "Countrywide", {label: row[1] for label, row in rows.items()}, note=f"From [[{trend.page}]].")
    table.add("weight", "Credibility", earned.weight)
    table.add("weighted", "Weighted trend", {label: row[2] for label, row in rows.items()}, formula=True)
    weighing = table.table("State and countrywide trends, weighted")
    if not earned.volume:
        return [weighing]
    sheet = Worksheet()
    sheet.add("claims", "Claims in the latest year of the trend data", [earned.volume])
    sheet.add("standard", "Standard for full credibility", [earned.standard])
    sheet.add("weight", "Credibility", [earned.weight], formula=True, total=True)
    return [sheet.table("Credibility of the state's trend"), weighing]


def _weighted_apart(annual: AnnualTrend) -> list[str]:
    return ["Frequency", "Severity"] if annual.frequency else ["Pure premium"]
