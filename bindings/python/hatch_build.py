"""Builds the library and the command with Bazel, and puts them in the wheel."""

import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# What the build needs, and the Debian package that has it.
TOOLS = {"bazel": "bazel-bootstrap", "g++": "g++", "pkg-config": "pkg-config"}
LIBRARIES = {
    "absl_statusor": "libabsl-dev",
    "CLI11": "libcli11-dev",
    "libhwy": "libhwy-dev",
    "libxxhash": "libxxhash-dev",
    "libzstd": "libzstd-dev",
    "nlohmann_json": "nlohmann-json3-dev",
    "zlib": "zlib1g-dev",
}
# Bazel's outputs, and the folder of farris/_native that each goes in.
PRODUCTS = {"capi/libfarris.so.1": "lib", "bindings/cli/farris": "bin"}


def require_tools() -> None:
    if sys.platform != "linux":
        raise SystemExit("farris builds on Linux only.")
    missing = {tool: package for tool, package in TOOLS.items() if not shutil.which(tool)}
    if os.environ.get("CC"):
        missing.pop("g++", None)
    for library, package in LIBRARIES.items():
        if "pkg-config" in missing or subprocess.call(["pkg-config", "--exists", library]):
            missing[library] = package
    if missing:
        raise SystemExit(
            f"To build farris from source, install: {', '.join(missing)}.\n"
            "On Debian or Ubuntu:\n\n"
            f"    sudo apt-get install {' '.join(missing.values())}\n\n"
            "A wheel needs none of these."
        )


def build(root: Path, destination: Path) -> None:
    with tempfile.TemporaryDirectory(prefix="farris-bazel-") as scratch:
        # --batch starts no server, and the other flags keep Bazel's files out of the source tree.
        command = ["bazel", "--batch", f"--output_base={scratch}/base", "build"]
        command += [f"--symlink_prefix={scratch}/", "--experimental_no_product_name_out_symlink"]
        command += shlex.split(os.environ.get("FARRIS_BAZEL_FLAGS", ""))
        command += ["//" + ":".join(product.rsplit("/", 1)) for product in PRODUCTS]
        if subprocess.call(command, cwd=root):
            raise SystemExit("Bazel could not build farris: its messages are above.")
        for product, folder in PRODUCTS.items():
            (destination / folder).mkdir(parents=True, exist_ok=True)
            copy = destination / folder / Path(product).name
            shutil.copyfile(Path(scratch, "bin", product), copy)
            copy.chmod(0o755)


def copy_notices(destination: Path) -> None:
    """The libraries that a wheel carries ask that their notices go with them."""
    destination.mkdir()
    for package in LIBRARIES.values():
        notice = Path("/usr/share/doc", package, "copyright")
        if notice.exists():
            shutil.copyfile(notice, destination / package.removesuffix("-dev"))


class NativeHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        require_tools()
        root = Path(self.root)
        self.staging = tempfile.TemporaryDirectory(prefix="farris-native-")
        if version == "editable":
            build(root, root / "bindings/python/src/farris/_native")
        else:
            build(root, Path(self.staging.name))
            copy_notices(Path(self.staging.name, "notices"))
            build_data["force_include"][self.staging.name] = "farris/_native"
        # ctypes ties the wheel to a platform, but not to a version of Python.
        build_data["pure_python"] = False
        build_data["tag"] = "py3-none-" + sysconfig.get_platform().replace("-", "_")

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.staging.cleanup()
