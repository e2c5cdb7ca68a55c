"""The option that names the branchwise to measure."""

import os
import shutil
from argparse import ArgumentParser
from pathlib import Path


def add_program_option(parser: ArgumentParser) -> None:
    target = Path(__file__).parents[2] / os.environ.get("CARGO_TARGET_DIR", "target")
    parser.add_argument(
        "--program",
        metavar="PATH",
        type=lambda name: os.path.abspath(shutil.which(name) or name),
        default=str(target / "release" / "branchwise"),
        help="the branchwise to measure (default: the release build)",
    )
