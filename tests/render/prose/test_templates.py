"""A user's templates, logo and text: what reaches the page, and what cannot."""

import http.server
import io
import threading
from dataclasses import replace

import openpyxl
import pdfplumber
import pytest
from PIL import Image

import filing_gen
from filing_gen.figures import CHANGE, FilingError, Scope, constant
from filing_gen.render.pdf import write_pdf
from filing_gen.render.prose.environment import Templates
from filing_gen.render.workbook.names import sheet_name
from filing_gen.tools.init import init
from tests.support.filings import calculate


def put(folder, name, text):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


def letter(folder, extra=(), **overrides):
    """The cover letter's first sheet."""
    calculation = calculate(folder, **overrides)
    outline = replace(calculation.outline, front=calculation.outline.front[:1], sections=[], back=[])
    pdf = write_pdf(outline, Templates(calculation.filing.template_folders(extra)), contents=False)
    return pdfplumber.open(io.BytesIO(pdf)).pages[0]


def test_the_nearest_templates_folder_wins(mine, tmp_path, edit):
    name = "shared/letterhead.html"
    put(tmp_path / "firm", name, "<p>The firm's</p>{% include 'bundled/shared/letterhead.html' %}")
    edit(mine / "filing.yaml", "# templates:", "templates: ../firm")
    assert letter(mine).search(r"The firm's\nSample Advisory Organization")
    put(mine / "templates", name, "<p>The filing's</p>")
    assert letter(mine).search("The filing's")
    put(tmp_path / "run", name, "<p>This run's</p>")
    assert letter(mine, [tmp_path / "run"]).search("This run's")


def test_the_logo_and_signers_reach_the_letter_and_a_copy_of_the_filing(mine, tmp_path, edit):
    assert not letter(mine).images
    Image.new("RGB", (120, 30), "navy").save(mine / "multistate/mark.png")
    edit(mine / "filing.yaml", "# logo:", "logo: mark.png")
    edit(mine / "filing.yaml", "# signers:", "signers: [{name: Synthetic Signer, title: Test Actuary}]")
    put(mine / "templates", "layout/custom.css", ".letterhead img { margin-left: 200pt; }")
    page = letter(init(tmp_path / "copy", mine).folder)
    assert [(image["srcsize"], image["x0"] > 200) for image in page.images] == [((120, 30), True)]
    assert "Synthetic Signer\nTest Actuary" in "\n".join(sheet.extract_text() for sheet in page.pdf.pages)


def test_a_logo_that_is_damaged_or_outside_the_filing_is_refused(mine, tmp_path):
    Image.new("RGB", (9, 9)).save(tmp_path / "outside.png")
    (mine / "damaged.png").write_bytes((tmp_path / "outside.png").read_bytes()[:45])
    for logo, message in (("../outside.png", "in the filing's folder"), ("damaged.png", "a readable PNG")):
        with pytest.raises(FilingError, match=message):
            calculate(mine, **{"filer.logo": logo})


def test_a_template_in_the_wrong_place_is_a_warning(mine):
    put(mine / "templates", "letterhead.html", "")
    assert "Is it templates/shared/letterhead.html?" in filing_gen.calculate(mine).warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\n{{ nothing }}", "letterhead.html, line 2: 'nothing' is undefined"),
        ("\n{% if %}", "letterhead.html, line 2"),
        ("{{ 1 / 0 }}", "letterhead.html, line 1: division by zero"),
        ("{% include 'shared/letterhead.html' %}", "recursion"),
        ("{% include '../../outside.html' %}", "is not in a template folder"),
        ("{{ settings.__class__ }}", "unsafe"),
        ("{{ settings.parse_file('outside.html') }}", "unsafe"),
    ],
)
def test_a_faulty_template_is_named(mine, tmp_path, text, message):
    put(tmp_path, "outside.html", "Outside")
    put(mine / "templates", "shared/letterhead.html", text)
    with pytest.raises(FilingError, match=message):
        letter(mine)


@pytest.fixture
def server():
    """A server of our own on the loopback address, and the requests that reach it."""
    requests = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            requests.append(self.path)
            self.send_error(404)

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as own:
        threading.Thread(target=own.serve_forever, kwargs={"poll_interval": 0.01}, daemon=True).start()
        yield f"http://127.0.0.1:{own.server_port}", requests
        own.shutdown()


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("shared/letterhead.html", '<img src="{server}/a.png">'),
        ("shared/letterhead.html", '<link rel="stylesheet" href="{server}/a.css">'),
        ("shared/letterhead.html", '<img src="{file}">'),
        ("shared/letterhead.html", '<img src="../../outside.png">'),
        ("shared/letterhead.html", '<a rel="attachment" href="{file}">x</a>'),
        ("shared/letterhead.html", '<img src="linked.png">'),
        ("shared/letterhead.html", '{{% include "linked.html" %}}'),
        ("layout/custom.css", '.letterhead {{ background: url("{server}/a.png"); }}'),
        ("layout/custom.css", '@font-face {{ font-family: x; src: url("{server}/a.ttf"); }}'),
    ],
)
def test_rendering_fetches_nothing_from_a_network_or_another_folder(mine, tmp_path, server, name, text):
    Image.new("RGB", (9, 9)).save(tmp_path / "outside.png")
    put(mine / "templates", name, text.format(server=server[0], file=(tmp_path / "outside.png").as_uri()))
    if "linked" in text:
        (mine / "templates/linked.png").symlink_to(tmp_path / "outside.png")
        (mine / "templates/linked.html").symlink_to(put(tmp_path, "outside.html", "Outside"))
    with pytest.raises(FilingError, match="in a template folder"):
        letter(mine)
    assert server[1] == []


def test_an_svg_cannot_fetch_either(mine, server):
    image = f'<image href="{server[0]}/a.png" width="9" height="9"/>'
    put(mine, "mark.svg", f'<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9">{image}</svg>')
    with pytest.raises(FilingError, match="self-contained SVG"):
        letter(mine, **{"filer.logo": "mark.svg"})
    put(mine / "templates", "shared/letterhead.html", '<img src="mark.svg">')
    (mine / "mark.svg").rename(mine / "templates/mark.svg")
    assert not letter(mine).images
    assert server[1] == []


def shown(text):
    return str(text).replace("\u2060", "")


AWKWARD = ['=1+1 <b>&amp;</b> {{ 7*7 }} "}</style>', "{=1+1}", "See [[nothing]] &P 100%s \\a"]


@pytest.mark.parametrize("text", AWKWARD)
def test_a_users_text_stays_text_in_every_output(run, mine, tmp_path, edit, text):
    edit(mine / "multistate/zones.csv", "Atlanta", '"' + text.replace('"', '""') + '"')
    keys = ("filer.name", "filing_id", "state_name", "selections.liability.filed_change.reason")
    options = [part for key in keys for part in ("--set", f"{key}={text}")]
    result = run("build", mine, "--set", "selections.liability.filed_change=40%", *options)
    assert result.exit_code == 0, result.stderr
    output = tmp_path / "output/SC/mine"
    assert all(path.is_relative_to(output) for path in (tmp_path / "output").rglob("*.*"))
    with pdfplumber.open(output / "SC-mine.pdf") as pdf:
        assert shown(pdf.pages[0].extract_text()).count(text) >= 3
    book = openpyxl.load_workbook(output / "SC-mine.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row if text in shown(cell.value)]
    assert len(cells) > 3
    assert {cell.data_type for cell in cells} == {"s"}
    for path in output.rglob("*.csv"):
        assert ',"=1' not in path.read_text(encoding="utf-8-sig")


def test_a_tiny_decrease_prints_as_zero_in_the_pdf_and_the_workbook():
    tiny = Scope().put("change", constant("0.9996") - 1, "change", CHANGE)
    assert str(tiny) == "0.0%"
    # The last section of the number format, which has no sign, is the one for values between the two thresholds.
    assert CHANGE.excel(tiny.value) == "[>=0.0005]+#,##0.0%;[<=-0.0005]-#,##0.0%;#,##0.0%"


def test_long_or_similar_titles_give_valid_and_distinct_sheet_names():
    taken = set()
    titles = ["Loss development: bodily injury [a/b]? " + end for end in ("one", "two", "ONE")] + ["'A'"]
    names = [sheet_name(title, "", taken) for title in titles]
    assert len({name.lower() for name in names}) == len(titles)
    for name in names:
        assert 0 < len(name) <= 31
        assert not set(name) & set("[]:*?/\\")
        assert name == name.strip("'")
