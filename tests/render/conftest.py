"""Headless Chromium. A test that uses it also fails on a console error or a request beyond its files."""

import pytest
from support import program

from mmtrace.exporter import Proof
from mmtrace.reorder import Dag

QUIET = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]
QUIET += ["--disable-component-update", "--disable-sync"]


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program("chromium"), args=QUIET)


@pytest.fixture
def browse(browser):
    """A function that opens an address in the `index.html` of a folder, given as a URL."""
    faults = []

    def open_page(folder, address="", width=1440, **options):
        page = browser.new_page(viewport={"width": width, "height": 900}, **options)
        page.on("console", lambda message: faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(error))
        page.on("request", lambda request: request.url.startswith(f"{folder}/") or faults.append(request))
        page.goto(f"{folder}/index.html{address}")
        page.wait_for_selector("h1")
        return page

    yield open_page
    for context in browser.contexts:
        context.close()
    assert faults == []


@pytest.fixture
def visit(browse, tmp_path):
    """A function that opens one page, or the files of a report."""

    def open_page(files, address="", **options):
        for name, content in ({"index.html": files.encode()} if isinstance(files, str) else files).items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_bytes(content)
        return browse(tmp_path.as_uri(), address, offline=True, **options)

    return open_page


@pytest.fixture
def backward():
    """A bushy tree, on which claims save cost."""
    return Proof(Dag([[], [], [], [0, 1, 2], [], [], [], [4, 5, 6], [], [], [], [8, 9, 10], [3, 7, 11]]))
