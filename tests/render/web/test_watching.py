"""An open review page under --watch."""

import signal
import subprocess
import sys

import pytest
from playwright.sync_api import expect

import filing_gen
from filing_gen.building.live_reload import NEWS
from tests.support.chromium import needs_chromium

pytestmark = [needs_chromium, pytest.mark.skipif(sys.platform == "win32", reason="It is stopped with a signal")]
PATIENCE = 120_000


@pytest.fixture
def watch(mine, tmp_path):
    command = [sys.executable, "-m", "filing_gen", "build", mine, "-o", tmp_path / "out", "--format", "html", "--watch"]
    # A test run in the background would hand down its deafness to Ctrl-C.
    hearing = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731
    with subprocess.Popen([*command, "-j1"], stdout=subprocess.PIPE, text=True, preexec_fn=hearing) as process:
        try:
            assert any("Watching" in line for line in process.stdout)
            yield process
        finally:
            process.kill()


def test_it_follows_each_save_keeps_its_place_and_hides_stale_numbers(read, watch, mine, tmp_path):
    path = tmp_path / "out/SC/CA-2021-RZRLC/SC-CA-2021-RZRLC.html"
    reader = read(path, "#summary?figure=statewide.change")
    page, settings = reader.page, mine / "filing.yaml"
    good, value, main = settings.read_text(), reader.panel.locator(".value"), page.locator("main")
    expect(page.get_by_role("status")).to_have_text("Following your saves")
    expect(value).to_have_text("+39.9%")
    main.evaluate("main => main.scrollTop = 400")

    settings.write_text(good.replace("trend_date: 2022-04-01", "trend_date: soon"))
    expect(page.get_by_role("alert")).to_contain_text("trend_date", timeout=PATIENCE)
    assert "39.9" not in page.locator("body").inner_text()

    settings.write_text(good.replace("trend_date: 2022", "trend_date: 2024"))
    latest = filing_gen.calculate(mine)
    assert str(latest.figures["statewide.change"]) != "+39.9%"
    expect(value).to_have_text(str(latest.figures["statewide.change"]), timeout=PATIENCE)
    expect(reader.shown).to_have_id("summary")
    expect(reader.shown).to_be_visible()
    assert main.evaluate("main => main.scrollTop") == 400
    assert {url.partition("?")[0] for url in reader.requests if not url.startswith("data:")} == {
        path.as_uri(),
        path.with_name(NEWS).as_uri(),
    }

    expect(page.get_by_role("status")).to_have_text("Following your saves")
    watch.send_signal(signal.SIGINT)
    assert watch.wait(60) == 0
    expect(page.get_by_role("status")).to_have_text("No longer following your saves")
    assert not path.with_name(NEWS).exists()
    assert path.read_bytes() == filing_gen.build(mine, tmp_path / "plain", formats=["html"]).files[0].read_bytes()
