"""What a user does on the page."""

import contextlib

from browser import DESKTOP, tab
from playwright.sync_api import expect
from serving import PATIENCE

expect.set_options(timeout=PATIENCE * 1000)


@contextlib.contextmanager
def opened(browser, app, study=None, width=DESKTOP, **options):
    """The page, with any `study` dropped on it."""
    with tab(browser, width, **options) as page:
        page.set_default_timeout(PATIENCE * 1000)
        page.goto(app.address)
        page.wait_for_selector(".home")
        if study:
            drop(page, "study.toml", study)
            page.wait_for_selector(".workspace")
        yield page


def drop(page, name, content):
    script = """([name, bytes]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }"""
    page.evaluate(script, [name, list(content.encode() if isinstance(content, str) else content)])


def press(page, name):
    within = page.locator("dialog") if page.locator("dialog").count() else page
    within.get_by_role("button", name=name, exact=True).first.click()


def go_to(page, name):
    page.get_by_role("tab", name=name).click()


def field(page, path):
    return page.locator(f"[name='{path}']")


def enter(page, path, text):
    field(page, path).fill(text)
    field(page, path).press("Enter")


def middle(page, selector):
    box = page.locator(selector).bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def drag(page, selector, right, down):
    x, y = middle(page, selector)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + right, y + down, steps=4)
    page.mouse.up()


def final(page, figure):
    """The unrounded "fs" or "pf" over the drawing, once it is up to date."""
    return float(page.locator(f"#{figure}[data-standing=final][data-value]").get_attribute("data-value"))


def saved(page, app, name):
    press(page, "Save")
    page.get_by_label("File name").fill(name)
    press(page, "Save")
    expect(page.locator(".notice")).to_contain_text(f"Saved as {name}")
    return app.folder / name
