"""The manual's shell examples run, and its links lead somewhere."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/*.md"))]
# These need the bindings installed, so tests/bindings runs their examples.
BINDING_PAGES = {"python.md", "r.md", "rust.md", "clusters.md"}
FENCE = re.compile(r"^( *)```(\w*)\n(.*?)^ *```$", re.MULTILINE | re.DOTALL)
MAKE = re.compile(r"^make ([a-z]+).*$", re.MULTILINE)

# Stop at any failure, in a pipeline too, but for a writer whose reader has had enough (SIGPIPE).
PRELUDE = """set -Euxo pipefail
trap 'status=$?; [ $status = 141 ] || exit $status' ERR
"""


def page_id(page):
    return page.name


def script_of(page):
    blocks = FENCE.findall(page.read_text())
    return "".join(
        re.sub(f"(?m)^{indent}", "", code) for indent, language, code in blocks if language == "sh"
    )


def prose_of(page):
    return FENCE.sub("", page.read_text())


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)$", prose_of(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def run_script(script, folder):
    return subprocess.run(
        ["bash", "-c", PRELUDE + script + "\ntrue"],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=600,
        check=False,
    )


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if script_of(page) and page.name not in BINDING_PAGES],
    ids=page_id,
)
def test_shell_examples_run(page, tmp_path):
    for folder in ("bench", "bindings", "capi", "examples"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("target"))
    script = script_of(page)
    # CI runs the make targets itself, and this test is inside one of them.
    for target in MAKE.findall(script):
        assert f"\n{target}:" in (ROOT / "Makefile").read_text()
    result = run_script(MAKE.sub("", script), tmp_path)
    assert result.returncode == 0, result.stdout[-4000:]


@pytest.mark.parametrize(
    ("script", "passes"),
    [("false\ntrue", False), ("false | cat", False), ("yes | head -1", True)],
)
def test_a_failing_example_is_noticed(script, passes, tmp_path):
    assert (run_script(script, tmp_path).returncode == 0) == passes


@pytest.mark.parametrize("page", PAGES, ids=page_id)
def test_links_lead_somewhere(page):
    prose = re.sub(r"`[^`\n]*`", "", prose_of(page))
    links = re.findall(r"\]\(([^)\s]+)\)", prose) + re.findall(r'(?:src|href)="([^"]+)"', prose)
    broken = []
    for link in links:
        if re.match(r"https?://", link):
            continue
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors_of(target)):
            broken.append(link)
    assert not broken


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text()
    assert not [page.name for page in ROOT.glob("docs/*.md") if f"docs/{page.name}" not in readme]


def test_every_kind_of_diagnostic_is_explained():
    made = re.compile(r'\b(?:Warning|Warn|Note)\(\s*"([a-z_]+)",')
    kinds = {
        kind for source in ROOT.glob("lib/**/*.cc") for kind in made.findall(source.read_text())
    }
    page = (ROOT / "docs/warnings.md").read_text()
    assert "weak_root" in kinds
    assert not [kind for kind in kinds if f"`{kind}`" not in page]
