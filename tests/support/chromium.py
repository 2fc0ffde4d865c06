"""Opening a review page from disk in the machine's own Chromium, as a reviewer would."""

import shutil
from contextlib import contextmanager

import pytest

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
needs_chromium = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")
WIDE, NARROW = {"width": 1440, "height": 900}, {"width": 390, "height": 800}
_OFF_THE_NETWORK = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=_OFF_THE_NETWORK)


class Reader:
    """A window on one file. `requests` and `errors` are all that it asked for and complained of."""

    def __init__(self, browser, path, address="", viewport=WIDE, **options):
        self.page = browser.new_page(viewport=viewport, offline=True, **options)
        self.requests, self.errors = [], []
        self.page.on("request", lambda request: self.requests.append(request.url))
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("console", lambda message: message.type == "error" and self.errors.append(message.text))
        self.page.goto(path.as_uri() + address)
        self.panel, self.shown = self.page.locator(".panel"), self.page.locator("article.shown")

    def part(self, heading):
        """Of the panel."""
        return self.panel.locator(f"section:has(> h3:text-is('{heading}'))")

    @property
    def figure_id(self):
        """Of the figure in the panel."""
        return self.part("Id").locator("p").inner_text()

    def search(self, words):
        self.page.get_by_role("searchbox").fill(words)
        self.page.keyboard.press("Enter")

    def turn_to(self, address):
        self.page.evaluate("address => location.hash = address", address)
        key = address[1:].partition("?")[0]
        self.page.locator(f"article.shown[id='{key}']").wait_for()
