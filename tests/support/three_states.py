"""A synthetic review of three states, with shared tables small enough to pool by hand."""

import json

YEARS = range(2019, 2024)
# Each state's size, its loss ratio, how much it has yet to report at 12 months, and its latest rate change.
STATES = {"OH": (1, 0.70, 0.40, 0.10), "KY": (3, 0.55, 0.30, -0.04), "IN": (6, 0.62, 0.35, 0.02)}
SHARED = {
    "program": "Auto",
    "filer": {"name": "Example Mutual"},
    "date": "2024-06-01",
    "evaluation_date": "2023-12-31",
    "trend_date": "2025-01-01",
    "effective_date": "2025-01-01",
    "trend": {"loss": "5%"},
    "expense": {"variable": "25%", "profit": "5%"},
    "development": {"tail": "1.000"},
    "credibility": {"standard": 1082, "complement": "countrywide"},
}


def premium(state, year):
    return STATES[state][0] * (901_237 + 13_001 * (year - 2019))


def claims(state, year):
    return STATES[state][0] * (60 + year - 2019)


def incurred(state, year, age):
    """At an age in years."""
    _, ratio, late, _ = STATES[state]
    return round(premium(state, year) * ratio * 1.03 ** (year - 2021) * (1 - late / age**3))


def trend_point(state, year):
    """Exposure, claims and losses, of which each state's grow at its own rate."""
    size, _, late, _ = STATES[state]
    return size * 1000, claims(state, year), round(size * 400_000 * (1 + late / 5) ** (year - 2019))


def tables(states=STATES):
    ages = range(1, len(YEARS) + 1)
    return {
        "experience": ["State,Year ending,Earned premium,Claims"]
        + [f"{s},{y}-12-31,{premium(s, y)},{claims(s, y)}" for s in states for y in YEARS],
        "loss_triangle": ["State,Year ending," + ",".join(str(12 * age) for age in ages)]
        + [
            f"{s},{y}-12-31," + ",".join(str(incurred(s, y, age)) if y + age < 2025 else "" for age in ages)
            for s in states
            for y in YEARS
        ],
        # A change after the experience raises every year's premium by the whole of it.
        "rate_history": ["State,Effective date,Change"] + [f"{s},2024-01-01,{STATES[s][3]:.0%}" for s in states],
        "loss_trend": ["State,Year ending,Exposure,Claims,Losses"]
        + [f"{s},{y}-12-31," + ",".join(map(str, trend_point(s, y))) for s in states for y in YEARS],
    }


def write_tables(folder, given):
    for name, lines in given.items():
        (folder / f"{name}.csv").write_text("\n".join(lines) + "\n")


def write_state(review, state, **settings):
    (review / state).mkdir(exist_ok=True)
    own = {"format": 1, "line": "company", "state": state, "filing_id": f"PA-{state}", "shared_data": ["../shared"]}
    (review / state / "filing.yaml").write_text(json.dumps(own | settings, indent=1))
    return review / state


def write_review(review, states=STATES, filed=None, **settings):
    """The review's folder. The states that are not `filed` have rows, but no folder."""
    (review / "shared").mkdir(parents=True)
    given = {key: value for key, value in (SHARED | settings).items() if value is not None}
    (review / "shared" / "settings.yaml").write_text(json.dumps(given, indent=1))
    write_tables(review / "shared", tables(states))
    for state in filed or states:
        write_state(review, state)
    return review
