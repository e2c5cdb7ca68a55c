#!/usr/bin/env python3
"""Times the answers to input past the limits, and to Ctrl-C, with 1 GB of address space. Linux only."""

import re
import sys
import tempfile
import time
from argparse import ArgumentParser
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from harness.markdown import milliseconds, table
from harness.process import Process
from harness.program import add_program_option
from harness.statements import joined, nested
from harness.systems import Branchwise

PATIENCE = 60.0
PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8, 1.6)
ERROR = re.compile(r"^error: (.*)", re.MULTILINE)

SHORT = (
    "9^9^9^9",
    "expand((x+y+z+w)^1000)",
    "z^(10^12) == 1",
    "z^(1/10^9)",
    "numeric(exp(exp(exp(100))))",
    "sin(10^(10^7))",
    "f(z) := f(z) + 1",
    "series(tan(z), z, 0, 1000)",
    "sheets(log(z^500), z)",
    "solve(z^2000 + z + 1 = 0, z)",
    "plot(floor(10^9*z))",
    "values(2^(1/10^6))",
    "sum(1/k, k, 1, 10^12)",
    "sum(k^100000, k, 1, n)",
    "(10^12)!",
    "polylog(10^9, z)",
    "integrate(1/(x^100000 + x + 1), x)",
    "integrate(sin(x)^(10^6), x, 0, pi)",
    "limit((1 + x)^(10^9) - x^(10^9), x, infinity)",
    "residues(1/(z^100000 + 1), z)",
    "apart(1/(z^100000 - 1), z)",
    "solve(x^100000 > x + 1, x)",
    "image(z^100000, z, w) where abs(z - 1) < 1",
    "continuation(log(z), z, arc(0, 1, 0, 10^9))",
    "recut(sqrt(z^100000 - 1), z, abs(z) <= 1)",
)

LONG = {
    "100,000 brackets": nested("(", "z", ")", 100_000),
    "100,000 minus signs": nested("-", "z", "", 100_000),
    "A definition doubled 100 times": "a := z; " + "a := sin(a) + cos(a); " * 100,
    "A script that loads itself": 'load "itself"',
    "A binary file": 'load "binary"',
    "250 nested sines": nested("sin(", "z", ")", 250),
    "250 nested logarithms": nested("log(", "z", ")", 250),
    "250 nested exponentials": nested("exp(", "z", ")", 250),
    "A tower of 250 powers": nested("z^", "z", "", 250),
    "A continued fraction of 250 levels": nested("1/(1 + ", "z", ")", 250),
    "A sum of 10,000 fractions": joined(" + ", "1/(z + {k})", 10_000),
    "1,000 nested fractions in LaTeX": nested("\\frac{1}{", "z", "}", 1000),
    "1,000 nested bars": nested("|", "z", "|", 1000),
    "A chain of 10,000 steps": joined(" == ", "z + {k} - {k}", 10_000),
    "A system of 1,000 equations": f"solve([{joined(', ', 'x{k}^2 = {k}', 1000)}], [{joined(', ', 'x{k}', 1000)}])",
}

# Each of these keeps one stage busy.
SLOW = {
    "Reading": "a := " + joined(" + ", "{k}*z^{k}/(x{k} + 1)", 15_000),
    "Expanding and printing": "expand((x + y + z + w)^60)",
    "Simplifying": joined(" + ", "sin({k}*z)/(z + {k})", 3000),
    "Regions": "asin(z) + asin(w) == asin(z*sqrt(1 - w^2) + w*sqrt(1 - z^2))",
    "Cuts": "cuts(log(z^40 + i*z^7 + 1), z)",
    "Digits": f"numeric({joined(' + ', 'atan({k} + i/3)', 2000)}, 10000)",
    "Series": "series(exp(asin(z))/cos(z + a), z, 0, 300)",
    "Solving": "solve(z^1500 + z + 1 = 0, z)",
    "Integrating": "integrate(x^300*exp(x)*sin(x)^9, x)",
    "Plotting": f"plot({joined(' + ', 'asin(z/{k})', 1000)})",
    "Limits": f"limit(({joined('*', 'gamma(x + 1/{k})', 60)})/gamma(x)^60, x, infinity)",
    "Sums": "sum(k^300/(k + 1/3)^400, k, 1, infinity)",
    "Definite integrals": "integrate(cos(x)/(x^60 + x + 3), x, -infinity, infinity)",
    "Inequalities": f"solve({joined(' + ', 'sqrt(x + {k})', 8)} > 30, x)",
    "Systems": "solve([x^7 + y^5 = z, y^6 + z^5 = x + 1, z^6 + x^3 = y + 2], [x, y, z])",
    "Continuation": f"continuation({joined(' + ', 'log(z^3 - {k})', 100)}, z, circle(0, 9))",
}


def start(program: str, *arguments: str) -> Process:
    return Process(["sh", "-c", 'ulimit -v 1048576; exec "$0" "$@"', program, "--keep-going", *arguments])


def refusal(program: str, script: Path, name: str, statement: str) -> list[str]:
    script.write_text(f"kept := 123456\n{statement}\nkept*kept\n")
    # The `-` keeps the process waiting for input, so that its memory can be read.
    with start(program, str(script), "-") as process:
        output = process.wait_for(re.compile(f"^{123456**2}$", re.MULTILINE), PATIENCE)
        seconds, megabytes = time.perf_counter() - process.started, process.peak_megabytes()
    error, limit = ERROR.search(output), re.search("the limit on .* was reached", output)
    outcome = "refused" if error else "answered, and names a limit" if limit else "answered"
    return [name, milliseconds(seconds), f"{megabytes:.0f} MB", outcome]


def delays(program: str, script: Path, statement: str) -> Iterator[float]:
    """The seconds from Ctrl-C to the next word of the program, after each pause that the statement outlasts."""
    script.write_text(f"{statement}\nfinished\n")
    ended = re.compile("interrupted|^finished$", re.MULTILINE)
    for pause in PAUSES:
        with start(program, "--timeout", "600", "--no-init", "--interactive", str(script)) as process:
            with suppress(TimeoutError):
                process.wait_for(ended, pause)
                return
            pressed = time.perf_counter()
            process.interrupt()
            process.wait_for(ended, PATIENCE)
            yield time.perf_counter() - pressed


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    add_program_option(parser)
    program = parser.parse_args().program
    if not Branchwise(program).is_installed():
        sys.exit(f"branchwise is missing: {Branchwise.installation}.")

    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, "limits.bw")
        Path(folder, "itself").write_text('load "itself"')
        Path(folder, "binary").write_bytes(bytes(range(256)) * 20)
        inputs = {f"`{statement}`": statement for statement in SHORT} | LONG
        rows = (refusal(program, script, *entry) for entry in inputs.items())
        print(table(["Input", "Time", "Peak memory", "Outcome"], rows), end="\n\n", flush=True)
        measured = {stage: list(delays(program, script, statement)) for stage, statement in SLOW.items()}
    slowest = ([stage, len(times), milliseconds(max(times)) if times else "none"] for stage, times in measured.items())
    print(table(["Stage", "Presses of Ctrl-C", "Slowest answer"], slowest))


if __name__ == "__main__":
    main()
