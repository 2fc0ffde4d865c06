"""One file for all states and coverages gives each filing what files of its own would."""

import re
import shutil
from decimal import Decimal

import pytest

import filing_gen
from filing_gen.inputs import size_limits, states_table
from filing_gen.inputs.settings.layers import Layer
from filing_gen.inputs.settings.states_row import layer_of_row
from tests.support.filings import STATES, copy_states, read_rows, sample, write_rows

SETTINGS = """program: Auto
filer: {name: Synthetic Mutual}
date: 2026-05-01
evaluation_date: 2025-12-31
trend_date: 2026-10-01
trend: {loss: 3%, reason: As last year.}
expense: {variable: 25%, profit: 5%}
coverages: {liability: {}, collision: {name: Own damage, codes: COLL}}
"""
SIZES = {("OH", "Liability"): 10, ("OH", "COLL"): 7, ("Kentucky", "liability"): 4, ("Kentucky", "Own damage"): 3}


def values(calculation):
    return {id: figure.value for id, figure in calculation.figures.items()}


def codes(calculation):
    return [finding.code for finding in calculation.findings]


def program(folder, sizes=SIZES, **files):
    """Two synthetic states, whose shared folder has these further files."""
    shared = folder / "shared"
    shared.mkdir()
    experience, triangle = ["State,Coverage,Year ending,Earned premium"], ["State,Coverage,Year ending,12,24,36"]
    for (state, coverage), size in sizes.items():
        for age, year in enumerate((2025, 2024, 2023), 1):
            experience.append(f"{state},{coverage},{year}-12-31,{size * 100_000}")
            amounts = [str(size * share + 9_000) for share in (50_000, 60_000, 60_500)[:age]]
            triangle.append(",".join([state, coverage, f"{year}-12-31", *amounts, *[""] * (3 - age)]))
    tables = {"experience": "\n".join(experience), "loss_triangle": "\n".join(triangle), **files}
    for name, text in tables.items():
        (shared / f"{name}.csv").write_text(f"{text}\n")
    (shared / "settings.yaml").write_text(SETTINGS)
    for state in ("OH", "KY"):
        (folder / state).mkdir()
        text = f"{{format: 1, line: company, state: {state}, filing_id: PA-{state}, shared_data: [../shared]}}"
        (folder / state / "filing.yaml").write_text(text)
    return folder


def also(filing, settings):
    path = filing / "filing.yaml"
    path.write_text(f"{path.read_text().removesuffix('}')}, {settings}}}")
    return filing


@pytest.mark.parametrize("held", [size_limits.HELD_BYTES, 0])
def test_a_state_takes_its_rows_by_code_or_name_and_a_coverage_by_key_name_or_code(tmp_path, monkeypatch, held):
    monkeypatch.setattr(size_limits, "HELD_BYTES", held)
    monkeypatch.setattr("filing_gen.inputs.tables.table_files.FIRST_ROWS", 5)
    monkeypatch.setattr("filing_gen.inputs.tables.staging.FIRST_ROWS", 5)
    state = filing_gen.calculate(program(tmp_path) / "KY")
    assert state.filing.settings.state_name == "Kentucky"
    assert state.figures["collision.experience.earned_premium.2025"].value == 300_000
    assert state.figures["liability.losses.latest.2023"].value == 4 * 60_500 + 9_000
    assert state.warnings == []


@pytest.mark.parametrize(
    "triangles",
    [
        "{loss_triangle: {file: claims.csv, amount: Incurred}}",
        "{loss_triangle: {file: claims.csv, amount: Incurred}, liability_loss_triangle: "
        "{file: claims.csv, amount: Incurred, where: {Coverage: liability}}}",
    ],
)
def test_one_entry_under_triangles_draws_each_coverages(tmp_path, triangles):
    folder = program(tmp_path)
    typed = filing_gen.calculate(folder / "OH")
    rows = [
        {key: row[key] for key in ("State", "Coverage", "Year ending")} | {"Age": age, "Incurred": row[age]}
        for row in read_rows(folder / "shared/loss_triangle.csv")
        for age in ("12", "24", "36")
        if row[age]
    ]
    write_rows(folder / "shared/claims.csv", rows)
    (folder / "shared/loss_triangle.csv").unlink()
    drawn = filing_gen.calculate(also(folder / "OH", f"triangles: {triangles}"))
    assert (values(drawn), drawn.warnings) == (values(typed), [])


def test_a_change_for_all_coverages_joins_each_ones_own(tmp_path):
    history = (
        "State,Coverage,Effective date,Change\nOH,All,2022-01-01,1%\nOH,All,2026-01-01,10%\nOH,COLL,2026-02-01,20%"
    )
    folder = program(tmp_path, rate_history=history.replace("2022", "2020"))
    ohio, kentucky = (filing_gen.calculate(folder / state) for state in ("OH", "KY"))
    assert ohio.figures["liability.premium.on_level.2025"].value == Decimal("1.1")
    assert ohio.figures["collision.premium.on_level.2025"].value == Decimal("1.32")
    assert "liability.premium.on_level.2025" not in kentucky.figures
    assert codes(ohio) == codes(kentucky) == []


def test_a_states_own_table_wins(tmp_path):
    folder = program(tmp_path, rate_history="State,Coverage,Effective date,Change\nOH,COLL,2026-02-01,20%")
    (folder / "OH/rate_history.csv").write_text("Effective date,Change\n2026-01-01,5%\n")
    (folder / "OH/liability_experience.csv").write_text("Year ending,Earned premium\n2025-12-31,987654\n")
    figures = filing_gen.calculate(folder / "OH").figures
    assert figures["collision.premium.on_level.2025"].value == Decimal("1.05")
    assert figures["liability.experience.earned_premium.2025"].value == 987_654


def test_a_misspelt_coverage_is_queried(tmp_path):
    history = "State,Coverage,Effective date,Change\nOH,Liability,2026-01-01,5%\nOH,Colision,2026-02-01,20%"
    folder = program(tmp_path, rate_history=history)
    assert "unknown-coverage" in codes(filing_gen.calculate(folder / "OH"))
    assert codes(filing_gen.calculate(folder / "KY")) == []


def test_a_history_whose_only_coverage_is_misspelt_is_not_read_for_all(tmp_path):
    folder = program(tmp_path, rate_history="State,Coverage,Effective date,Change\nOH,Colision,2026-02-01,20%")
    ohio = filing_gen.calculate(folder / "OH")
    assert "liability.premium.on_level.2025" not in ohio.figures
    assert "unknown-coverage" in codes(ohio)


def test_a_state_may_lack_a_coverage(tmp_path):
    sizes = {key: size for key, size in SIZES.items() if key != ("Kentucky", "Own damage")}
    folder = program(tmp_path, sizes)
    state = filing_gen.calculate(folder / "KY")
    assert [coverage.key for coverage in state.revision.coverages] == ["liability"]
    assert codes(state) == ["coverage-not-filed"]
    (folder / "shared/states.csv").write_text("State,coverages.collision,coverages.collision.trend.loss\nKY,no,1%\n")
    assert codes(filing_gen.calculate(folder / "KY")) == []


def test_a_state_without_rows_never_gets_the_total(tmp_path):
    sizes = {("OH", "Liability"): 10, ("OH", "COLL"): 7, ("Total", "Liability"): 10, ("IN", "COLL"): 7}
    with pytest.raises(filing_gen.FilingError, match="no rows of KY for 'liability_experience'"):
        filing_gen.calculate(program(tmp_path, sizes) / "KY")


def test_the_table_of_states_lies_between_shared_settings_and_the_filings(tmp_path):
    table = "State,trend.loss,expense.profit,Effective date,year_weights,Notes\n"
    table += 'Ohio,7%,6%,11/1/2026,"[40%, 60%]",x\nKY,,,,,'
    folder = program(tmp_path, states=table)
    ohio = filing_gen.load(also(folder / "OH", "expense: {profit: 2%}")).settings
    assert (ohio.trend.loss.value, ohio.expense.profit.value) == (Decimal("0.07"), Decimal("0.02"))
    assert (str(ohio.effective_date), len(ohio.year_weights)) == ("11/01/2026", 2)
    assert str(ohio.trend.loss.source) == "shared/states.csv, line 2, trend.loss"
    assert ohio.trend.reason == ""
    kentucky = filing_gen.calculate(folder / "KY")
    assert (kentucky.filing.settings.trend.reason, kentucky.warnings) == ("As last year.", [])


@pytest.mark.parametrize(
    ("table", "problem"),
    [
        ("State,trend.los\nOH,7%", r"states.csv, line 2.*Did you mean"),
        ("State,trend.loss\nOH,seven", r"states.csv, line 2.*found 'seven'"),
        ("State,trend.loss\nOH,7%\nOhio,8%", "OH is given twice"),
        ("State,trend.loss\nOhoi,7%", "found 'Ohoi', expected a state"),
        ("State,shared_data\nOH,..", "belongs in filing.yaml"),
    ],
)
def test_a_fault_in_the_table_of_states_names_its_cell(tmp_path, table, problem):
    with pytest.raises(filing_gen.FilingError, match=problem):
        filing_gen.calculate(program(tmp_path, states=table) / "OH")


def test_a_printed_table_has_only_the_states_rows_unless_it_is_about_all(tmp_path):
    folder = program(tmp_path, agents="State,Agents\nOH,123\nKY,456\nTotal,579")
    filing = also(folder / "OH", "pages: {agents: {section: B, title: Agents, table: agents}}")

    def printed(**overrides):
        return list(filing_gen.calculate(filing_gen.load(filing, overrides)).dataframe("own.agents").iloc[:, -1])

    assert printed() == [123]
    assert printed(all_states="agents") == [123, 456, 579]
    assert codes(filing_gen.calculate(filing)) == ["other-states-not-printed"]
    assert codes(filing_gen.calculate(filing_gen.load(filing, {"all_states": "agents"}))) == []


def test_a_table_that_may_be_borrowed_from_one_state_is_not_dropped_in_silence(tmp_path):
    folder = program(tmp_path, rate_history="State,Effective date,Change\nOH,2020-01-01,1%\nOH,2026-01-01,5%")
    assert codes(filing_gen.calculate(folder / "KY")) == ["table-of-another-state"]
    (folder / "KY/rate_history.csv").write_text((folder / "shared/rate_history.csv").read_text().replace("OH", "KY"))
    assert codes(filing_gen.calculate(folder / "KY")) == []


GATHERED = {
    "MT/CA-2018-BRLA1": (
        r"(trucks|passenger|dealers)_(liability|otc|collision)_(experience|territories)",
        ("Class", "Coverage"),
    ),
    "MT/CF-2020-RLA1": (r"(group_1|group_2|special)_(experience|records|excess)", ("Coverage",)),
    "MT/GL-2020-BGL1": (r"(mc|olt)_(losses|occurrences|loss_costs|state_bi_full|state_premium)", ("Subline",)),
    "MT/SYNTHETIC-ADOPTION": ("none", ()),
    "XX/HO-2017": ("none", ()),
}
LABELS = {"otc": "Other than collision", "group_1": "Basic Group I", "mc": "M&C", "olt": "OL&T"}


def gather(own, shared, state, pattern, headings):
    """Move a filing's tables to shared files, with another state's rows, in which every digit 1 is a 2."""
    files = {}
    for path in sorted(own.glob("*.csv")):
        rows = read_rows(path)
        if "State" not in rows[0]:
            *words, name = found.groups() if (found := re.fullmatch(pattern, path.stem)) else (path.stem,)
            labels = {heading: LABELS.get(word, word) for heading, word in zip(headings, words, strict=False)}
            for row in rows:
                other = {heading: cell.replace("1", "2") if cell.isdigit() else cell for heading, cell in row.items()}
                files.setdefault(name, []).extend(
                    [{"State": "WY", **labels, **other}, {"State": state, **labels, **row}]
                )
            path.unlink()
    shared.mkdir()
    for name, rows in files.items():
        blank = dict.fromkeys((heading for row in rows for heading in row), "")
        write_rows(shared / f"{name}.csv", [blank | row for row in rows])


@pytest.mark.parametrize("name", GATHERED)
def test_each_line_gives_the_same_from_shared_tables_as_from_its_own(tmp_path, name):
    own = copy_states(tmp_path) / name
    gather(own, own.parent / "shared", name[:2], *GATHERED[name])
    text = (own / "filing.yaml").read_text("utf-8")
    listed = "shared_data:\n  - ../shared\n"
    (own / "filing.yaml").write_text(text.replace("shared_data:\n", listed) if "shared_data" in text else text + listed)
    shared, alone = filing_gen.calculate(own), sample(name)
    assert values(shared) == values(alone)
    assert codes(shared) == codes(alone)


def test_the_zone_rated_line_reads_its_states_rows_and_its_coverages_from_one_file(tmp_path):
    states = copy_states(tmp_path)
    own, shared = states / "SC/CA-2021-RZRLC", states / "multistate/CA-2021-zone-rated"
    rows = []
    for key, label in (("otc", "Other than collision"), ("collision", "Collision")):
        rows += [{"Coverage": label, **row} for row in read_rows(shared / f"{key}_experience.csv")]
        (shared / f"{key}_experience.csv").unlink()
    write_rows(shared / "experience.csv", rows)
    assert values(filing_gen.calculate(own)) == values(sample("SC/CA-2021-RZRLC"))

    route = {"Garaging zone": "47", "Zone": "47", "Liability": 900, "Collision": 50, "Other than collision": 20}
    routes = [route, route | {"Zone": "46", "Liability": 100}]
    text = (own / "filing.yaml").read_text("utf-8")
    (own / "filing.yaml").write_text(re.sub(r"\nstate_changes:\n( .*\n)+", "\n", text), "utf-8")
    write_rows(own / "zone_distribution.csv", routes)
    alone = values(filing_gen.calculate(own))
    (own / "zone_distribution.csv").unlink()
    others = [{"State": "NC", **route, "Liability": 7}]
    write_rows(shared / "zone_distribution.csv", [*others, *({"State": "SC", **row} for row in routes)])
    assert values(filing_gen.calculate(own)) == alone


def test_a_bureaus_experience_is_summed_from_its_territories(tmp_path):
    own = copy_states(tmp_path) / "MT/CA-2018-BRLA1"
    years, detail = read_rows(own / "passenger_liability_experience.csv"), []
    territories = [row["Territory"] for row in read_rows(own / "current_loss_costs.csv")]
    for year in years:
        for at, code in enumerate(territories):
            totals = {heading: int(cell) for heading, cell in year.items() if heading != "Year ending"}
            shares = {heading: len(range(at, total, len(territories))) for heading, total in totals.items()}
            detail.append({"Territory": code, "Year ending": year["Year ending"], "Earned car years": 900, **shares})
    write_rows(own / "passenger_liability_detail.csv", detail)
    (own / "passenger_liability_territories.csv").unlink()
    typed = filing_gen.calculate(own)
    (own / "passenger_liability_experience.csv").unlink()
    summed = filing_gen.calculate(own)
    assert values(summed) == values(typed)
    assert summed.warnings == typed.warnings

    filing_gen.init(tmp_path / "next", like=own, roll_forward=True)
    assert not (tmp_path / "next/passenger_liability_experience.csv").exists()
    assert filing_gen.calculate(tmp_path / "next").filing.files.is_drawn("passenger_liability_experience")


def test_a_shared_file_is_read_again_once_it_is_replaced(tmp_path):
    folder = shutil.copytree(STATES / "multistate/SYNTHETIC-AUTO", tmp_path / "review")
    figure = "collision.experience.earned_premium.2025"
    before = filing_gen.calculate(folder / "IN").figures[figure].value
    rows = read_rows(folder / "shared/premium.csv")
    write_rows(
        folder / "shared/premium.csv", [row | {"Earned premium": int(row["Earned premium"]) + 1} for row in rows]
    )
    assert filing_gen.calculate(folder / "IN").figures[figure].value == before + 4


def test_the_table_of_states_may_list_a_classs_coverages(tmp_path):
    (tmp_path / "states.csv").write_text('State,coverages.passenger\nID,"[liability, collision]"\n')
    table = states_table._states_table(Layer(tmp_path, {}))
    row = layer_of_row(Layer(tmp_path, {}), states_table._settings_of(table, ["ID"]))
    assert row.settings == {"coverages": {"passenger": ["liability", "collision"]}}
