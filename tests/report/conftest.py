import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

QUIET_BROWSER = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


class Farris:
    """Runs the command in a test's own folder."""

    def __init__(self, folder):
        self.path = os.environ.get("FARRIS", "farris")
        self.folder = folder

    def __call__(self, *arguments):
        command = [self.path, *map(str, arguments)]
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def simulate(self, taxa, loci, *options):
        self("simulate", "--taxa", taxa, "--loci", loci, "--sites", 300, "-o", "loci", *options)

    def report(self, *arguments):
        """The report's path, and the JSON of the same run."""
        self(*arguments, "--report", "report.html", "--json", "run.json")
        return self.folder / "report.html", json.loads((self.folder / "run.json").read_text())


@pytest.fixture
def command(tmp_path):
    return Farris(tmp_path)


@pytest.fixture(scope="session")
def chromium():
    path = os.environ.get("CHROMIUM") or shutil.which("chromium")
    assert path, "chromium is not on PATH: run `make setup`, or set CHROMIUM"
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=QUIET_BROWSER)
        yield browser
        browser.close()


@pytest.fixture
def visit(chromium):
    """Opens files. The test fails on any console message, error, dialog or other request."""
    context = chromium.new_context(viewport={"width": 1280, "height": 700})
    context.set_default_timeout(20000)
    faults = []

    def open_file(path):
        address = Path(path).as_uri()
        page = context.new_page()
        page.on("console", lambda message: faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda request: request.url == address or faults.append(request.url))
        page.goto(address)
        return page

    open_file.faults = faults
    yield open_file
    context.close()
    assert not faults
