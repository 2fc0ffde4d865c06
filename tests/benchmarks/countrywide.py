"""An insurer's program in 50 synthetic states with four coverages each, from two extracts, pooled countrywide."""

import csv

from filing_gen.inputs.bundled import state_names
from tests.support.auto_program import write_extracts

from .bench import megabytes, row, seconds, share, within
from .measuring import Command, median, run

STATE_COUNT, STATES_A_COLD_BUILD, BATCH_SHARE = 50, 10, 0.4
SETTINGS = """\
program: Personal auto
filer: {name: Sample Mutual Insurance Company}
date: 2026-05-15
evaluation_date: 2025-12-31
trend_date: 2026-10-01
policy_term: 6
extracts:
  premium: {file: premium.csv, sum_over: Territory}
  losses: {file: losses.csv, sum_over: Territory}
coverages:
  bodily_injury: {codes: BI, trend: {frequency: -1%, severity: 5%}}
  property_damage: {codes: PD, trend: {frequency: -1%, severity: 4.5%}}
  collision: {codes: COLL, trend: {frequency: -1%, severity: 3.5%}}
  pip: {name: Personal injury protection, trend: {frequency: -1%, severity: 3%}}
trend: {premium: 1%}
expense: {unallocated: 9%, fixed: 8%, variable: 15%, profit: 4%}
credibility: {standard: 1082, complement: countrywide}
"""


def write_program(review, count=STATE_COUNT, territories=1):
    """The states' folders. Each row of the extracts stands once for each territory."""
    states, shared = sorted(state_names())[:count], review / "shared"
    write_extracts(shared, states, all_coverages=True)
    for name in ("premium", "losses"):
        with (shared / f"{name}.csv").open(newline="") as file:
            headings, *rows = csv.reader(file)
        with (shared / f"{name}.csv").open("w", newline="") as file:
            csv.writer(file).writerow(["Territory", *headings])
            csv.writer(file).writerows([f"T{at}", *cells] for at in range(territories) for cells in rows)
    changes = (
        f"{state},{year}-07-01,{2 + (at + year) % 5}%" for at, state in enumerate(states) for year in (2022, 2024)
    )
    (shared / "rate_history.csv").write_text("\n".join(["State,Effective date,Change", *changes, ""]))
    expenses = (f"{state},{14 + at % 4}%" for at, state in enumerate(states))
    (shared / "states.csv").write_text("\n".join(["State,expense.variable", *expenses, ""]))
    (shared / "settings.yaml").write_text(SETTINGS)
    for state in states:
        (review / state).mkdir()
        own = f"format: 1\nline: company\nstate: {state}\nfiling_id: PA-{state}\nshared_data: [../shared]\n"
        (review / state / "filing.yaml").write_text(own)
    return [review / state for state in states]


@row
def countrywide_check(bench):
    review, larger = bench.new(), bench.new()
    first, *_ = write_program(review)
    write_program(larger, territories=10)
    one = median([run("filing_gen", "check", first) for _ in range(bench.repeats)])
    every, more = run("filing_gen", "check", review), run("filing_gen", "check", larger)
    yield share(f"`check` of {STATE_COUNT} pooled states, against one's", every.seconds, one.seconds, seconds, 15)
    yield share("The same with ten times the extracts' rows", more.seconds, every.seconds, seconds, 12)
    rolled = run("filing_gen", "init", bench.new() / "next", "--like", review, "--roll-forward")
    yield share("`init --roll-forward` of them, against their `check`", rolled.seconds, every.seconds, seconds, 2.5)


@row
def countrywide_build(bench):
    """The batch and the cold builds take turns, so that a drift in the machine's speed falls on both alike."""
    review, alone = bench.new(), []
    folders = write_program(review)
    with Command("filing_gen", "build", review, "--format", "all", "-o", bench.new(), cache=bench.new()) as together:
        for folder in folders[::STATES_A_COLD_BUILD]:
            alone.append(bench.build(folder, "--format", "all").seconds * STATES_A_COLD_BUILD)
            together.take_turn(alone[-1] * BATCH_SHARE)
        batch = together.finish()
    name = f"{STATE_COUNT} pooled states, against as many cold builds (estimated from {len(alone)})"
    yield share(name, batch.seconds, sum(alone), seconds, BATCH_SHARE)
    yield within("Their peak memory", batch.peak, megabytes, 1e9)
