import shutil

import pytest


@pytest.fixture(scope="package")
def browser():
    executable = shutil.which("chromium") or shutil.which("chromium-browser")
    if executable is None:
        pytest.skip("Chromium is not installed; on Debian, run: apt-get install chromium")
    playwright = pytest.importorskip("playwright.sync_api")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=executable)


@pytest.fixture
def open_page(browser, tmp_path):
    """Open a report, or some HTML, from a file. Any error or other request fails the test."""
    context = browser.new_context(viewport={"width": 1366, "height": 768}, offline=True)
    context.set_default_timeout(15_000)
    path, faults = tmp_path / "page.html", []
    context.on("console", lambda message: faults.append(message.text))
    context.on("weberror", lambda failure: faults.append(failure.error.stack))
    context.on("request", lambda sent: sent.url == path.as_uri() or faults.append(sent.url))

    def open_(report):
        if isinstance(report, str):
            path.write_text(f'<!DOCTYPE html><meta charset="utf-8">{report}', encoding="utf-8")
        else:
            report.write(path)
        page = context.new_page()
        page.goto(path.as_uri())
        return page

    yield open_
    context.close()
    assert faults == []
