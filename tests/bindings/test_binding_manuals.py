"""Runs each page's examples in order, in one folder. Cargo runs those of the Rust page."""

import re
import sys

import pytest
from binding_support import ROOT, run

INTERPRETERS = {
    "sh": ["bash", "-euo", "pipefail"],
    "python": [sys.executable],
    "r": ["Rscript"],
}


def examples(page, language):
    text = (ROOT / "docs" / page).read_text()
    return "\n".join(re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL))


@pytest.mark.parametrize(
    ("page", "languages"),
    [("python.md", ["sh", "python"]), ("r.md", ["r"]), ("clusters.md", ["sh", "python"])],
)
def test_the_examples_run(page, languages, tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    for language in INTERPRETERS:
        script = examples(page, language)
        assert bool(script) == (language in languages)
        if script:
            (tmp_path / f"example.{language}").write_text(script)
            run(*INTERPRETERS[language], f"example.{language}", cwd=tmp_path)


def test_the_python_examples_pass_the_type_checker(tmp_path):
    script = examples("python.md", "python")
    (tmp_path / "example.py").write_text(script + 'farris.infer("x", methd="metal")\n')
    mypy = f"{sys.executable} -m mypy --config-file {ROOT}/mypy.ini example.py || true"
    [error] = re.findall(r".*error:.*", run("sh", "-c", mypy, cwd=tmp_path))
    assert "methd" in error
