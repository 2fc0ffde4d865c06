"""A name that the user typed keeps its acronyms, and a key is never printed in its place."""

import re

from tests.support.reading import all_words


def test_acronyms_keep_their_case_on_every_page(small):
    for key in ("first_cover", "second_cover"):
        for table in ("experience", "loss_triangle"):
            (small.path / f"{key}_{table}.csv").write_text((small.path / f"{table}.csv").read_text())
        small.table(f"{key}_relativities", "Variable,Level,Exposure,Current", "ZQ Tier,A,100,1.0", "ZQ Tier,B,100,1.2")
    for table in ("experience", "loss_triangle"):
        (small.path / f"{table}.csv").unlink()
    found = small.calculate({"coverages": {"first_cover": {"name": "UMQ Injury"}, "second_cover": {"name": "PIPQ"}}})
    text = " ".join(
        [all_words(found), *(figure.label for figure in found.figures.values() if "settings" not in figure.id)]
    )
    assert "those of UMQ injury" in text
    assert "relativities for ZQ tier" in text
    assert re.findall(r".{0,40}\b(?:[Uu]mq|[Pp]ipq|[Zz]q|first.cover)\b.{0,40}", text) == []
