"""Bazel finds a library that is installed while its server runs, as between demo and test."""

import os
import shutil
import subprocess
from pathlib import Path

RULES = Path(__file__).resolve().parents[2] / "tools/bazel"
WORKSPACE = """
load("//rules:offline.bzl", "offline_rules")
load("//rules:system.bzl", "system_libraries")
offline_rules()
system_libraries(packages = {"early": "early", "late": "late"})
"""


def test_a_missing_library_fails_alone_and_is_found_once_installed(tmp_path):
    project = tmp_path / "project"
    shutil.copytree(RULES, project / "rules")
    (project / "WORKSPACE").write_text(WORKSPACE)

    def install(name):
        fields = f"Name: {name}\nDescription: none\nVersion: 1\nLibs: -l{name}\n"
        (tmp_path / f"{name}.pc").write_text(fields)

    def bazel(*words):
        command = ["bazel", f"--output_base={tmp_path}/base", *words]
        env = os.environ | {"PKG_CONFIG_PATH": str(tmp_path)}
        return subprocess.run(command, cwd=project, env=env, capture_output=True, text=True)

    def rule_of(name):
        return bazel("query", "--output=build", f"@system_{name}//:all")

    install("early")
    try:
        assert "-learly" in rule_of("early").stdout
        assert "pkg-config cannot find late: run `make setup`" in rule_of("late").stderr
        install("late")
        assert "-llate" in rule_of("late").stdout
    finally:
        bazel("shutdown")
