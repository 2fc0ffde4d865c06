"""Select figures at random, and read the memoranda for each selection.

python -m tests.sweeps.selections [TRIALS FOR EACH SAMPLE]
"""

import random
import re
import sys
from dataclasses import replace
from decimal import Decimal

import filing_gen
from filing_gen.document import Kind
from filing_gen.figures import Origin, Selection
from filing_gen.render.wording import read_page
from tests.support.filings import SAMPLES, sample

# No memorandum derives these: an insurer's totals are in its summary, and the rest compare or amend the review.
UNDESCRIBED = re.compile(
    r"^(settings|prior|filed|phase|amendment|statewide|coverage)\.|calculated$|"
    r"(^|\.)(amended_change|rate_change|premium_change|current_premium|future_date|effect_of_pricing)$"
)


def memoranda(calculation):
    outline = calculation.outline
    pages = [page for page in outline.pages.values() if page.kind is Kind.MEMORANDUM]
    return "\n".join(text for page in pages for text in read_page(outline, page, calculation.templates)[0])


def choose(calculation, chance):
    """Up to three figures of the exhibits, each of another kind, so that a triangle's many cells count as one."""
    sections = [section for section in calculation.outline.sections if section.letter != "S"]
    exhibits = [page for section in sections for page in section.pages if page.kind is Kind.EXHIBIT]
    kinds = {}
    for figure in (figure for page in exhibits for table in page.tables() for figure in table.figures()):
        if figure.id and figure.origin is Origin.COMPUTED and not UNDESCRIBED.search(figure.id):
            kinds.setdefault(re.sub(r"\d+", "", figure.id), []).append(figure)
    return [chance.choice(kinds[kind]) for kind in chance.sample(sorted(kinds), chance.randint(1, 3))]


def untold(name, seed):
    """The ids of a trial's selections that no memorandum tells. None if the filing refuses the selections."""
    before = sample(name)
    chosen = {}
    for number, figure in enumerate(choose(before, random.Random(f"{name} {seed}"))):
        value = round(figure.value * Decimal("0.98"), figure.format.decimals)
        chosen[figure.id] = Selection(value, f"Synthetic reason {number}.", written_as_percent=True)
    try:
        after = filing_gen.calculate(replace(before.filing, selections={**before.filing.selections, **chosen}))
    except filing_gen.FilingError:
        return None
    text = memoranda(after)
    return [id for id, own in chosen.items() if own.reason not in text]


if __name__ == "__main__":
    for name in SAMPLES:
        trials = [untold(name, seed) for seed in range(int(sys.argv[1]) if sys.argv[1:] else 50)]
        missed = [id for found in trials for id in found or []]
        print(f"{name}: {len(trials)} trials, {trials.count(None)} refused, untold: {missed}", flush=True)
