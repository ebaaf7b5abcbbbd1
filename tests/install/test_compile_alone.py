"""The check that each file compiles alone is not blinded by its precompiled headers."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

TOOL = Path(__file__).resolve().parents[2] / "tools/compile_alone.py"


@pytest.mark.skipif(not shutil.which("clang++-16"), reason="clang 16 is not installed")
def test_a_missing_include_is_found(tmp_path):
    (tmp_path / "whole.h").write_text("#include <vector>\n")
    (tmp_path / "whole.cc").write_text('#include "whole.h"\nstd::vector<int> numbers;\n')
    (tmp_path / "lacking.cc").write_text("std::vector<int> numbers;\n")
    command = sys.executable, TOOL, "whole.cc", "lacking.cc"
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 1
    assert "lacking.cc:1" in done.stdout and "whole.cc" not in done.stdout
