"""Bazel finds a library that is under any prefix, or is installed while its server runs."""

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


def test_a_library_is_found_under_any_prefix_and_a_missing_one_fails_alone(tmp_path):
    project = tmp_path / "project"
    shutil.copytree(RULES, project / "rules")
    (project / "WORKSPACE").write_text(WORKSPACE)
    (project / "BUILD").write_text('cc_binary(name="ask", srcs=["ask.c"], deps=["@system_early"])')
    (project / "ask.c").write_text("#include <early.h>\nint main(void) { return answer(); }\n")

    def install(name):
        prefix = tmp_path / name
        prefix.mkdir()
        (prefix / f"{name}.h").write_text("int answer(void);\n")
        (prefix / "answer.c").write_text("int answer(void) { return 42; }\n")
        compiler = "cc", "-shared", "-fPIC", "answer.c", "-o", f"lib{name}.so"
        subprocess.run(compiler, cwd=prefix, check=True)
        fields = f"Name: {name}\nDescription: none\nVersion: 1\n"
        fields += f"Cflags: -I{prefix}\nLibs: -L{prefix} -l{name}\n"
        (tmp_path / f"{name}.pc").write_text(fields)

    def bazel(*words):
        command = ["bazel", f"--output_base={tmp_path}/base", *words]
        env = os.environ | {"PKG_CONFIG_PATH": str(tmp_path)}
        return subprocess.run(command, cwd=project, env=env, capture_output=True, text=True)

    def rule_of(name):
        return bazel("query", "--output=build", f"@system_{name}//:all")

    install("early")
    try:
        asked = bazel("run", "//:ask")
        assert asked.returncode == 42, asked.stderr
        assert "pkg-config cannot find late: run `make setup`" in rule_of("late").stderr
        install("late")
        assert "-llate" in rule_of("late").stdout
    finally:
        bazel("shutdown")
