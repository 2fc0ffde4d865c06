"""A setting's label says in words which group it is in."""

from pathlib import Path

import pytest

import filing_gen

MONTANA = Path(__file__).parents[2] / "states" / "MT"


@pytest.mark.parametrize(
    ("folder", "key", "group"),
    [
        ("GL-2020-BGL1", "mc.severity_trend.bodily_injury", "Manufacturers and Contractors"),
        ("GL-2020-BGL1", "classes.caps.olt.upper", "Owners, Landlords and Tenants"),
        ("CF-2020-RLA1", "special.credibility.earned_risks", "Special Causes of Loss, credibility"),
        ("CA-2018-BRLA1", "prior.classes.trucks.frequency.bodily_injury", "prior review, trucks, frequency trend"),
    ],
)
def test_a_label_names_its_group_by_title(folder, key, group):
    assert filing_gen.load(MONTANA / folder).setting_figures[f"settings.{key}"].label.endswith(f" ({group})")
