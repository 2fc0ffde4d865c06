"""The scoreboard in docs/fidelity.md.

python -m tests.golden.scoreboard                      rewrite it
python -m tests.golden.scoreboard SC/CA-2021-RZRLC-A1  print one filing's lines, and its figures that lack a cause
"""

import sys
from collections import Counter

from tests.golden.scoring import CALCULATED, GOLDEN, causes, is_independent, scores, share_exact
from tests.support.filings import ROOT, sample

PAGE = ROOT / "docs" / "fidelity.md"
MARK = "<!-- Everything below is written by `make scoreboard`. -->\n"
_VERDICTS = (*CALCULATED, "selected", "supplied", "reconstructed", "input")


def _line(label, scored):
    counts = Counter(score.verdict for score in scored)
    share = f"{share_exact(scored):.2%}" if any(counts[verdict] for verdict in CALCULATED) else "–"
    return f"| {label} | {len(scored):,} | {share} | " + " | ".join(f"{counts[v]:,}" for v in _VERDICTS) + " |"


def _computed(scored):
    """How many are computed, and the share of those that is exact."""
    count = sum(score.verdict in CALCULATED for score in scored)
    return f"{count:,} | {share_exact(scored):.1%}" if count else "0 | –"


def headline(name):
    """The end of the sample's row in the README."""
    return f"| {_computed(scores(name))} | {_computed([score for score in scores(name) if score.independent])} |"


def scoreboard(names=GOLDEN):
    lines = ["", "## Scoreboard", "", "| filing | figures | computed exact | " + " | ".join(_VERDICTS) + " |"]
    lines.append("|---|" + "--:|" * (len(_VERDICTS) + 2))
    for name in names:
        lines.append(_line(f"**{name}**", scores(name)))
        files = sorted({score.file for score in scores(name)})
        lines += [_line(f"↳ {file}.csv", [s for s in scores(name) if s.file == file]) for file in files if files[1:]]
    lines += ["", "## Independent figures", ""]
    lines += ["| filing | computed | exact | of which independent | exact | headline change is independent |"]
    lines += ["|---|--:|--:|--:|--:|---|"]
    for name in names:
        independent = is_independent(sample(name).figures["statewide.change"], {})
        lines.append(f"| {name} {headline(name)} {'yes' if independent else 'no'} |")
    for name in filter(causes, names):
        lines += ["", f"## Inexact figures: {name}", "", "| count | example | page | circular | ours | cause |"]
        lines.append("|--:|---|--:|--:|--:|---|")
        for cause in causes(name):
            if explained := [score for score in scores(name) if score.cause is cause]:
                worst = max(explained, key=lambda score: score.units)
                ours = sample(name).figures[worst.id]
                text = "Source error. " * cause.source_error + cause.cause
                lines.append(f"| {len(explained)} | `{worst.id}` | {worst.page} | {worst.printed} | {ours} | {text} |")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    if sys.argv[1:]:
        print(scoreboard(sys.argv[1:]))
        for score in scores(sys.argv[1]):
            if score.units and not score.cause:
                print(f"page {score.page}: {score.id}: {score.printed}, ours {sample(sys.argv[1]).figures[score.id]}")
    else:
        PAGE.write_text(PAGE.read_text("utf-8").partition(MARK)[0] + MARK + scoreboard(), "utf-8")
