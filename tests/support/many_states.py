"""A synthetic insurer's folder of three states, whose changes are selected so that totals can be worked by hand."""

import json

from tests.support.small_company import SETTINGS, by_year, triangle

# Each coverage's premium and filed change.
STATES = {
    "OH": {"liability": (900_000, "10%"), "collision": (1_100_000, "4%")},
    "KY": {"liability": (1_200_000, "2%"), "collision": (800_000, "-3%")},
    "IN": {"liability": (1_000_000, "8%")},
}
NAMES = {"OH": "Ohio", "KY": "Kentucky", "IN": "Indiana"}


def write_review(folder, states=STATES):
    """The triangles and most settings are shared, and each state has its own premium."""
    shared = folder / "shared"
    shared.mkdir(parents=True)
    common = {
        key: value for key, value in SETTINGS.items() if key not in ("format", "state", "state_name", "filing_id")
    }
    (shared / "settings.yaml").write_text(json.dumps(common | {"credibility": {"standard": 1080, "change": "0%"}}))
    for coverage in ("liability", "collision"):
        (shared / f"{coverage}_loss_triangle.csv").write_text(triangle())
    for state, coverages in states.items():
        (folder / state).mkdir()
        own = {"format": 1, "state": state, "state_name": NAMES[state], "filing_id": f"PA-{state}"}
        own |= {
            "shared_data": ["../shared"],
            "coverages": {key: {"name": key.capitalize(), "credibility": {"claims": 270}} for key in coverages},
        }
        own["selections"] = {
            f"{key}.filed_change": {"value": change, "reason": "Synthetic."} for key, (_, change) in coverages.items()
        }
        (folder / state / "filing.yaml").write_text(json.dumps(own, indent=1))
        for key, (premium, _) in coverages.items():
            (folder / state / f"{key}_experience.csv").write_text(by_year("Earned premium", lambda _, own=premium: own))
    return folder
