"""Puts the program in the wheel.

It is built with cargo, unless `BRANCHWISE_PREFIX` names a folder that has `bin/branchwise`. All that is under `share`
there goes in too.
"""

import json
import os
import platform
import shutil
import subprocess
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.config import BuilderConfig
from hatchling.builders.hooks.plugin.interface import BuildHookInterface


def compile_program(root: str) -> Path:
    if not shutil.which("cargo"):
        raise SystemExit("Building branchwise needs Rust and the C build tools: see docs/install.md, or use a wheel.")
    command = "cargo build --release --locked --bin branchwise --message-format json-render-diagnostics"
    output = subprocess.run(command.split(), cwd=root, stdout=subprocess.PIPE, check=True).stdout
    return next(Path(built) for line in output.splitlines() if (built := json.loads(line).get("executable")))


def platform_tag(program: Path) -> str:
    """A program that needs no shared library runs on any Linux."""
    if platform.system() == "Linux":
        libraries = subprocess.run(["ldd", program], capture_output=True, check=False).stdout
        if b".so" not in libraries:
            return f"manylinux_2_17_{platform.machine()}.musllinux_1_1_{platform.machine()}"
    if platform.system() == "Darwin":
        return f"macosx_{platform.mac_ver()[0].partition('.')[0]}_0_{platform.machine()}"
    return sysconfig.get_platform().replace("-", "_").replace(".", "_")


class ProgramHook(BuildHookInterface[BuilderConfig]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        prefix = os.environ.get("BRANCHWISE_PREFIX")
        program = Path(prefix, "bin", "branchwise") if prefix else compile_program(self.root)
        build_data["shared_scripts"][str(program)] = "branchwise"
        if prefix and Path(prefix, "share").is_dir():
            build_data["shared_data"][str(Path(prefix, "share"))] = "share"
        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-{platform_tag(program)}"
