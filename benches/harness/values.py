"""Values at points, from branchwise and from other systems."""

import json
import re
from collections.abc import Sequence
from tempfile import NamedTemporaryFile

from .process import Process

# Seconds for one process, which answers some thousands of questions.
PATIENCE = 1200.0
# The other systems work in double precision, and some of their special functions lose half of that.
TOLERANCE = 1e-7
# Each cut of each function passes through one of these, or ends at one.
POINTS = ("0", "1", "-1", "2", "-2", "1/2", "-1/2", "-1/4", "i", "-i", "2*i", "-2*i", "i/2", "-i/2", "1 + i", "-2 - i")


def converse(command: Sequence[str], text: str) -> str:
    """The output of a program whose input is a file, since long input would fill a pipe."""
    with NamedTemporaryFile("w") as script:
        script.write(text)
        script.flush()
        with Process(["sh", "-c", '"$@" <"$0"', script.name, *command]) as process:
            return process.finish(PATIENCE)


def our_values(program: str, constants: Sequence[str], convention: str = "dlmf") -> list[complex | None]:
    """None where a constant is undefined."""
    script = f"convention {convention}\n" + "".join(f"numeric({text}, 15)\n" for text in constants)
    output = converse([program, "--json", "--keep-going"], script)
    results = [json.loads(line).get("result") for line in output.splitlines()[1:]]
    return [complex(result.replace("*i", "j").replace(" ", "")) if result else None for result in results]


def read_values(output: str) -> dict[int, complex]:
    """The answers that are written as `value NUMBER REAL IMAGINARY ;`."""
    part = r"\s+(-?\s*[\d.]+(?:\s*[eE]\s*[-+]?\s*\d+)?)"
    found = re.findall(rf"value\s+(\d+){part}{part}\s*;", output)
    return {int(number): complex(*(float("".join(text.split())) for text in parts)) for number, *parts in found}


def agree(ours: complex, theirs: complex) -> bool:
    return abs(ours - theirs) <= TOLERANCE * (1 + abs(ours))
