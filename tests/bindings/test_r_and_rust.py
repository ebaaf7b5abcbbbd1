import re

from binding_support import BUILT, ROOT, run


def test_r_cmd_check_has_nothing_to_say(tmp_path):
    [archive] = BUILT.glob("farris_*.tar.gz")
    # An empty repository keeps the check from asking the network about the dependencies.
    profile = tmp_path / "profile.R"
    (tmp_path / "src/contrib").mkdir(parents=True)
    (tmp_path / "src/contrib/PACKAGES").touch()
    profile.write_text(f'options(repos = c(CRAN = "file://{tmp_path}"))\n')
    command = "env", f"R_PROFILE_USER={profile}", "R", "CMD", "check", "--no-manual", archive
    output = run(*command, cwd=tmp_path)
    assert "Status: OK" in output, output
    log = (tmp_path / "farris.Rcheck/tests/testthat.Rout").read_text()
    assert re.search(r"FAIL 0 \| WARN 0 \| SKIP 0 \| PASS [1-9]", log), log


def test_cargo_test_passes_with_the_manuals_examples():
    output = run("cargo", "test", cwd=ROOT / "bindings/rust")
    examples = (ROOT / "docs/rust.md").read_text().count("```rust\n")
    assert len(re.findall(r"\(line \d+\) \.\.\. ok", output)) == examples > 0
