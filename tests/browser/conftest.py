"""Real Chromium against a real `childmort serve`."""

import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

from benchmarks._server import throwaway_site

_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-first-run"]


@pytest.fixture(scope="package")
def browser():
    path = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, _NAMES)), None)
    if not path:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not on PATH, and CHROMIUM does not name it")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=_QUIET)


@pytest.fixture(scope="package")
def site(browser):
    with throwaway_site() as site:
        yield site.serve().url
        assert site.log.read_text() == ""


@pytest.fixture
def open_page(browser, site):
    """Every page must stay free of console errors and of requests to other hosts."""
    contexts, faults = [], []

    def opener(**options):
        usual = {"base_url": site, "locale": "en", "viewport": {"width": 1280, "height": 800}}
        contexts.append(browser.new_context(**usual | options, permissions=["clipboard-read", "clipboard-write"]))
        page = contexts[-1].new_page()
        page.set_default_timeout(20_000)
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(error))
        page.on("request", lambda sent: sent.url.startswith((site, "blob:", "data:")) or faults.append(sent.url))
        page.goto("/")
        return page

    yield opener
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture
def page(open_page):
    return open_page()
