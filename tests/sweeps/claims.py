"""What a filing says of its changes and limits, read from its pages and set against what the manual gives.

Each function yields a line for every statement that is not so.
"""

import re
from collections import defaultdict
from decimal import Decimal

from filing_gen.document import Kind, cell_figures, cell_text
from tests.sweeps.manuals import mean

D = Decimal
HALF_A_PLACE = D("0.0005000001")
# The filing keeps each share of a minimum premium to a few places, and a group's premium to the dollar.
SLACK = D("1e-7")
RATE = r"[+−]?\d+\.\d+%"
LEVELS = {
    "territory": "territory",
    "zone": "territory",
    "class": "class",
    "class in each territory": "combined",
    "class in each zone": "combined",
    "coverage": "coverage",
}
_SPAN = rf"(?:between (?P<low>{RATE}) and (?P<high>{RATE})|to (?P<cap>{RATE}) or less|to (?P<floor>{RATE}) or more)"
_EACH = "(?:[Tt]he change for|[Ee]ach coverage's change (?:in|for)) each"
_LIMIT = re.compile(rf"{_EACH} (?P<noun>[\w ,]+?) is (?P<fails>to be )?held {_SPAN}[^.]*\. (?=(?P<next>.*?)\.(?: |$))")
_NOTE = re.compile(rf"The amendment holds {_EACH} (?P<noun>[a-z ]+?) {_SPAN}(?P<fails>, except)?")


def rate(text):
    return D(text.replace("−", "-").rstrip("%")) / 100


def is_near(printed, change):
    return abs(printed - change) <= HALF_A_PLACE


def overall_change(calculation, measured):
    if measured.overall is not None:
        return measured.overall
    return mean([(measured.coverages[c.key], c.weight.value) for c in calculation.revision.coverages])


def wording(calculation):
    """Each page's prose and notes, as one text."""
    pages, described = calculation.outline.pages, calculation.describe()["pages"]
    notes = {key: [note for table in page.tables() for note in table.notes] for key, page in pages.items()}
    return {key: " ".join([*page["wording"], *notes.get(key, ())]) for key, page in described.items()}


def untrue_changes(calculation, steps):
    """The changes that are stated, overall, by coverage and in each step, against those `measured` for each step."""
    revision, before = calculation.revision, D(0)
    final, overall = revision.final, overall_change(calculation, steps[-1])
    # As filed, a bureau states the changes that it applies, and not what is left of them after rounding.
    if revision.vocabulary.is_advisory and not (revision.amended and revision.amended.is_restated):
        return
    if not is_near(final.statewide_change.value, overall):
        yield f"the overall change is stated as {final.statewide_change}, and is {overall:.5f}"
    for key, change in steps[-1].coverages.items():
        if not is_near(final.coverage_changes[key].value, change):
            yield f"the change for {key} is stated as {final.coverage_changes[key]}, and is {change:.5f}"
    for phase, measured in zip(revision.amended.phases if revision.amended else (), steps, strict=False):
        reached = overall_change(calculation, measured)
        if not (
            is_near(phase.cumulative.value, reached) and is_near(phase.change.value, (1 + reached) / (1 + before) - 1)
        ):
            yield f"step {phase.number} is stated as {phase.change}, to {phase.cumulative}, and reaches {reached:.5f}"
        before = reached


def untrue_limits(calculation, pages, measured):
    """Each sentence on a cap or a limit. Every limit must have one in the letter, and a warning if it fails."""
    overall, said = overall_change(calculation, measured), set()
    is_warned = any(finding.code == "limit-does-not-hold" for finding in calculation.all_findings)
    for page, text in pages.items():
        for cap in re.findall(rf"(?:cap the overall change|overall change (?:is|stays) capped) at ({RATE})", text):
            if overall > rate(cap) + SLACK:
                yield f"{page}: the overall change is capped at {cap}, and is {overall:.5f}"
        for found in [*_LIMIT.finditer(text), *_NOTE.finditer(text)]:
            level = level_of(found["noun"])
            if level is None:
                continue
            said.add((page, level))
            yield from (f"{page}: “{found[0]}” {fault}" for fault in _faults(found, ends(measured, level)))
            if found["fails"] and not is_warned:
                yield f"{page}: “{found[0]}” has no warning"
        for largest in re.findall(rf"The largest combined change, for one class in one \w+, is ({RATE})", text):
            if not is_near(rate(largest), max(measured.levels["combined"])):
                yield f"{page}: the largest combined change is not {largest}"
    for level in calculation.revision.limits:
        if ("cover_letter", level) not in said:
            yield f"the letter says nothing of the limit on each {level}"


def level_of(noun):
    """The level of a limit's noun. A company's own cap is on each level of a variable, which it names."""
    return LEVELS.get(noun) or ("territory" if noun.lower() == "level of territory" else None)


def ends(measured, level):
    """The least and the most that the smallest change at a level can be, and the same for the largest."""
    if level in measured.between:
        lows, highs = zip(*measured.between[level], strict=True)
        return (min(lows), min(highs)), (max(lows), max(highs))
    changes = measured.levels[level] if level in measured.levels else measured.coverages.values()
    return (min(changes),) * 2, (max(changes),) * 2


def _faults(found, ends):
    smallest, largest = ends
    cap, floor = (text and rate(text) for text in (found["cap"] or found["high"], found["floor"] or found["low"]))
    must_fail = (cap is not None and largest[0] > cap + SLACK) or (floor is not None and smallest[1] < floor - SLACK)
    can_fail = (cap is not None and largest[1] > cap) or (floor is not None and smallest[0] < floor)
    if must_fail if not found["fails"] else not can_fail:
        yield f"is not so: the changes run from {smallest[0]:.5f} to {largest[1]:.5f}"
    following = found.groupdict().get("next", "")
    if re.match("The (largest is|smallest is|changes run)|.*the furthest at", following):
        for cited in map(rate, re.findall(RATE, following)):
            if not any(low - HALF_A_PLACE <= cited <= high + HALF_A_PLACE for low, high in ends):
                yield f"cites {cited}: the changes run from {smallest[0]:.5f} to {largest[1]:.5f}"


def labeled_figures(calculation):
    """Every figure in the pages' tables, with its page, its row's label and its column's headings."""
    for key, page in calculation.outline.pages.items():
        for table in page.tables():
            for row in table.rows:
                stub = [re.sub(r"^\(\d+\) ?", "", cell_text(cell)) for cell in row.cells[: max(table.stub, 2)]]
                for column, cell in zip(table.columns, row.cells, strict=False):
                    for figure in cell_figures(cell)[:1]:
                        yield key, page, stub, [*column.under, column.label], figure


def labels_with_two_values(calculation, rows):
    """Whatever is called amended or proposed must be final: a change that the rates give, or a value in the manual."""
    revision = calculation.revision
    final = {c.key: str(revision.final.coverage_changes[c.key]) for c in revision.coverages}
    applied = {revision.changes[key]: key for key in final}
    named = defaultdict(list)
    for c in revision.coverages:
        named[c.name].append(final[c.key])
    in_manual = {row["code"]: D(row["value"]) for row in rows if row["figure_id"]}
    for key, page, stub, headings, figure in labeled_figures(calculation):
        label = " ".join([*stub, *headings])
        is_change = figure.format and figure.format.percent
        if is_change and re.search("[Aa]mended|Proposed", label):
            for own in (figure, *figure.operands[: len(figure.operands) == 1]):
                if own in applied and str(figure) != final[applied[own]]:
                    yield f"{key}: “{label}” is the change applied, {figure}, and not {final[applied[own]]}"
        if headings[-1] in ("Amended", "Amended change") and stub[0] in named and str(figure) not in named[stub[0]]:
            yield f"{key}: “{label}” is {figure}, and elsewhere {named[stub[0]]}"
        if not revision.vocabulary.is_advisory and page.kind is not Kind.MANUAL:
            code = "Base rate" if "Proposed base rate" in stub else stub[0]
            is_filed = headings[-1] == "Proposed relativity" or "Proposed base rate" in stub
            if is_filed and code in in_manual and figure.value != in_manual[code]:
                yield f"{key}: “{label}” is {figure}, and the rate page has {in_manual[code]}"


def untrue_overall(calculation, pages):
    """The sentences that give the overall change all give the same one."""
    stated = str(calculation.revision.final.statewide_change).lstrip("+−")
    opening = "[Ww]e propose an? (?:overall )?|loss costs amount to an? |amended filing comes to an? |they come to an? "
    for page in ("cover_letter", "summary", "memorandum", "amendment"):
        for said in re.findall(rf"(?:{opening})[a-z ]*?(\d+\.\d%)", pages.get(page, "")):
            is_indication = page == "summary" and calculation.revision.vocabulary.is_advisory
            if said != stated and not is_indication:
                yield f"{page}: the overall change is {said}, and elsewhere {stated}"


def untrue_making_up(pages, measured, alone):
    """What the exhibit says would be without the limits, against the changes `alone` of that amendment itself."""
    text = pages.get("amendment", "")
    pairs = [
        pair
        for level in measured.levels.keys() - {"coverage"}
        for pair in zip(measured.levels[level], alone.levels[level], strict=True)
    ]
    rises = any(now > was + SLACK for now, was in pairs)
    if "nothing is made up elsewhere" in text and rises:
        yield "amendment: nothing is said to be made up, and some changes are higher than without the limits"
    if "is made up on others" in text and not (rises or measured.between):
        yield "amendment: something is said to be made up, and no change is higher than without the limits"
