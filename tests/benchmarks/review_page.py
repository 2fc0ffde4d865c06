"""The liability filing's review page: its time against `check`, its size, and how soon it answers a click."""

from tests.support.chromium import CHROMIUM, Reader, chromium

from .bench import LIABILITY, Result, row, seconds, share, within
from .measuring import median, run

# From the event's own time stamp until the frame after the panel has changed is on the screen.
_TIME_CLICKS = """
window.answers = [];
addEventListener("click", ({ timeStamp }) => {
  requestAnimationFrame(() => setTimeout(() => answers.push(performance.now() - timeStamp)));
}, true);
"""
_CLICKS_A_PAGE = 5


@row
def review_page(bench):
    output = bench.new()
    command = "filing_gen", "build", LIABILITY, "--format", "html", "-o", output
    built = median([run(*command, cache=bench.new()) for _ in range(bench.repeats)])
    (path,) = output.glob("*/*/*.html")
    yield share("Review page, against `check`", built.seconds, bench.check.seconds, seconds, most=2)
    yield within("Review page: size", path.stat().st_size, lambda count: f"{count / 1e6:.1f} MB", most=10e6)
    if not CHROMIUM:
        yield Result("Review page: a click", "Chromium is not installed")
        return
    answers = click_times(path)
    yield within(f"Review page: slowest of {len(answers)} clicks", max(answers), lambda ms: f"{ms:.0f} ms", most=100)


def click_times(path):
    """On the letter and on the page with the most figures: figures on the page, and a link in the panel after each."""
    with chromium() as browser:
        reader = Reader(browser, path)
        page = reader.page
        counts = page.locator("article").evaluate_all("all => all.map(a => [a.querySelectorAll('a').length, a.id])")
        page.evaluate(_TIME_CLICKS)
        for key in ("cover_letter", max(counts)[1]):
            reader.turn_to(f"#{key}")
            figures = reader.shown.locator("a[data-f]")
            for step in range(_CLICKS_A_PAGE):
                for link in (figures.nth(figures.count() * step // _CLICKS_A_PAGE), reader.panel.locator("a").first):
                    # A reader looks before clicking.
                    link.hover()
                    page.wait_for_timeout(300)
                    link.click()
        page.wait_for_timeout(500)
        return page.evaluate("answers")
