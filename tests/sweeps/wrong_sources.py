"""How often `verify` catches a seeded fault in a source, and what it finds in the source as it is.

python -m tests.sweeps.wrong_sources FILING SOURCE [TRIALS [SEED]]
"""

import copy
import random
import re
import sys
from collections import Counter
from pathlib import Path

import filing_gen
from filing_gen.tools.verify.headings import Headings
from filing_gen.tools.verify.printed import Printed
from filing_gen.tools.verify.source import read_source
from filing_gen.tools.verify.verdicts import judge_page
from tests.golden.scoring import GOLDEN, parse_printed, scores

# Found apart from verify's own reading. A bare whole number counts only in a line that ends in figures.
FIGURE = re.compile(r"(?<![^\s$])[-−+]?\$?(?:\d{1,3}(?:,\d{3})+|\d*\.\d+|\d+(?=%))(?:\.\d+)?%?(?=[.,;]?(?:\s|$))")
ENDING = re.compile(r"(?<! and)(?<! to)(?: +[-−+]?\$?(?:[1-9]\d{0,2}(?:,\d{3})*|0|[\d,]*\.\d+)%?(?= |$))+ *$")
FINDINGS = ("differs", "missing", "misplaced")


def _row(line):
    """A line's label and the figures that end it. A code is part of the label."""
    ending = ENDING.search(line.strip())
    return (line.strip()[: ending.start()], ending[0].split()) if ending else (line, [])


def _is_table_row(lines, at):
    """Column headings are numbers too, so a row has a neighbor of its own form."""
    label, figures = _row(lines[at])
    near = [_row(line)[1] for line in lines[max(0, at - 1) : at] + lines[at + 1 : at + 2]]
    is_heading = label.lower().endswith(("ending", "year", "age")) or re.search(r"\bPage \d", lines[at])
    is_row = len(figures) > 1 or (len(figures) == 1 and "." in figures[0] and len(re.findall("[a-z]+", label)) < 6)
    return bool(label) and is_row and not is_heading and any(len(other) == len(figures) for other in near)


def change_a_digit(lines, at, chance):
    start = ENDING.search(lines[at]).start() if _is_table_row(lines, at) else None
    spans = [match.span() for match in FIGURE.finditer(lines[at])] if len(lines[at].split()) > 2 else []
    if start is not None:
        spans = [match.span() for match in re.compile(r"\S+").finditer(lines[at], start + 1)][
            -len(_row(lines[at])[1]) :
        ]
    if spans:
        position = chance.choice([p for p in range(*chance.choice(spans)) if lines[at][p].isdigit()])
        digit = chance.choice([d for d in "123456789" if d != lines[at][position]])
        return {at: lines[at][:position] + digit + lines[at][position + 1 :]}
    return None


def _two_rows(lines, at, chance):
    if not _is_table_row(lines, at):
        return None
    label, figures = _row(lines[at])
    others = [
        other
        for other in range(max(0, at - 4), min(len(lines), at + 5))
        if _is_table_row(lines, other)
        and _row(lines[other])[0] != label
        and len(_row(lines[other])[1]) == len(figures)
        and _values(_row(lines[other])[1]) != _values(figures)
    ]
    return (other := chance.choice(others), _row(lines[at]), _row(lines[other])) if others else None


def _values(figures):
    return [float(re.sub(r"[$,%]", "", figure).replace("−", "-")) for figure in figures]


def swap_rows(lines, at, chance):
    if pair := _two_rows(lines, at, chance):
        other, (label, figures), (its_label, its_figures) = pair
        return {at: " ".join([label, *its_figures]), other: " ".join([its_label, *figures])}
    return None


def copy_a_row(lines, at, chance):
    swapped = swap_rows(lines, at, chance)
    return swapped and {at: swapped[at]}


def swap_cells(lines, at, chance):
    label, figures = _row(lines[at])
    if not _is_table_row(lines, at) or len(figures) < 2:
        return None
    left = chance.randrange(len(figures) - 1)
    if len(set(_values(figures[left : left + 2]))) == 1:
        return None
    figures[left : left + 2] = figures[left + 1], figures[left]
    return {at: " ".join([label, *figures])}


FAULTS = (change_a_digit, swap_rows, copy_a_row, swap_cells)


class Trial:
    """A source's pages against a filing. `findings` are those of the source as it is, by page."""

    def __init__(self, calculation, texts):
        self.printed, self.texts = Printed(calculation), texts
        self._headings, self.findings, self.checked = {}, {}, 0
        headings = Headings(self.printed)
        for page, text in texts.items():
            self._headings[page] = copy.copy(headings)
            judged = judge_page(self.printed, text, headings)
            self.findings[page] = [figure for figure in judged if figure.verdict in FINDINGS]
            self.checked += len(judged)

    def catches(self, page, changed):
        """Whether a changed line gains a finding."""
        lines = [changed.get(at, line) for at, line in enumerate(self.texts[page].splitlines())]
        judged = judge_page(self.printed, "\n".join(lines), copy.copy(self._headings[page]))
        return any(figure.verdict in FINDINGS and figure.line - 1 in changed for figure in judged)

    def misses(self, fault, count, seed=0):
        """Of `count` faults in lines that had no finding, those that are not caught."""
        chance = random.Random(seed)
        pages = {page: text.splitlines() for page, text in self.texts.items()}
        spots = [(page, at) for page, lines in pages.items() for at in range(len(lines))]
        missed = []
        while count:
            page, at = chance.choice(spots)
            changed = fault(pages[page], at, chance)
            if changed and not any(finding.line - 1 in changed for finding in self.findings[page]):
                count -= 1
                missed += [] if self.catches(page, changed) else [(page, pages[page][at], changed[at])]
        return missed


if __name__ == "__main__":
    trial = Trial(filing_gen.calculate(sys.argv[1]), read_source(Path(sys.argv[2])))
    trials = int(sys.argv[3]) if sys.argv[3:] else 200
    findings = [(page, finding) for page, found in trial.findings.items() for finding in found]
    print(f"As it is: {trial.checked:,} figures, {dict(Counter(finding.verdict for _, finding in findings))}")
    if (name := "/".join(Path(sys.argv[1]).parts[-2:])) in GOLDEN:
        inexact = {parse_printed(score.printed) for score in scores(name) if score.units}
        known = sum(f.number.key.scaleb(-2 * f.number.percent) in inexact for _, f in findings if not f.number.is_label)
        print(f"Of the findings, {known} have the value of a golden figure that is known to be inexact.")
    for page, finding in findings:
        print(f"  finding on page {page}: {finding.number.text} {finding.verdict} {finding.ours} | {finding.context}")
    for fault in FAULTS:
        missed = trial.misses(fault, trials, int(sys.argv[4]) if sys.argv[4:] else 0)
        print(f"{fault.__name__}: caught {trials - len(missed)} of {trials}")
        print("".join(f"  missed on page {page}: {was} -> {now}\n" for page, was, now in missed), end="")
