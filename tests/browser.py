"""Pages in the system's Chromium, driven by Playwright."""

import contextlib
import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
PHONE, DESKTOP = 390, 1280


@contextlib.contextmanager
def launched():
    """With LERENG_NEEDS_BROWSER set, as in CI, a missing browser fails the test instead of skipping it."""
    if not CHROMIUM:
        give_up = pytest.fail if os.environ.get("LERENG_NEEDS_BROWSER") else pytest.skip
        give_up("Chromium is not installed, so no page can be opened")
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=CHROMIUM, args=["--disable-quic"])
        with contextlib.closing(browser):
            yield browser


@contextlib.contextmanager
def tab(browser, width=DESKTOP, **options):
    """A new page. An error in its console or its scripts fails the test."""
    errors = []
    with contextlib.closing(browser.new_context(viewport={"width": width, "height": 844}, **options)) as context:
        page = context.new_page()
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on("console", lambda message: errors.append(message.text) if message.type == "error" else None)
        yield page
    assert errors == []


def in_chromium(browser, html, script, width=DESKTOP):
    """What the script returns on that page."""
    with tab(browser, width) as page:
        page.set_content(html)
        return page.evaluate(f"() => {{ {script} }}")
