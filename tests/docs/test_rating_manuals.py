"""The manual that docs/rating-manuals.md shows gives the premium that the page says."""

import re
from pathlib import Path

from filing_gen.rating.reading import read_manual
from filing_gen.rating.worksheet import Risk, rate_policy

PAGE = (Path(__file__).parents[2] / "docs" / "rating-manuals.md").read_text(encoding="utf-8")


def test_the_worked_example(tmp_path):
    (tmp_path / "manual.yaml").write_text(re.search(r"```yaml\n(.*?)```", PAGE, re.DOTALL)[1])
    for name, rows in re.findall(r"^\| `(\w+\.csv)` \| (.*) \|$", PAGE, re.MULTILINE):
        (tmp_path / name).write_text("\n".join(re.findall("`(.*?)`", rows)))
    manual = read_manual(tmp_path)
    rated = rate_policy(manual, [Risk({"ZIP": "43050", "Year built": "2013", "Coverage A": "247000"})])
    fire, wind = rated.rows[0].coverages.values()
    said = f"It pays ${fire} for fire and ${wind} for wind, and with the fee its premium is ${rated.premium}."
    assert said in " ".join(PAGE.split())
    assert not manual.warnings
