#!/usr/bin/env python3
"""Measures time and peak memory at a usual size and at ten times that size, and reports in Markdown. Linux only."""

import json
import sys
import tempfile
import time
from argparse import ArgumentParser
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from harness.markdown import milliseconds, table
from harness.process import Process
from harness.program import add_program_option
from harness.statements import joined
from harness.systems import Branchwise

# The numbers make each statement distinct, so that no cache can answer it.
MIXED_STATEMENTS = (
    "c := {k}/7 + i",
    "expand((z + {k})^3)",
    "sqrt((z + {k})^2)",
    "log({k}*z) == log({k}) + log(z)",
    "log(1/(z - {k})) == -log(z - {k})",
    "diff(z^2*log(z + {k}), z)",
    "numeric(atan({k}), 30)",
    "series(exp({k}*z), z, 0, 4)",
    "sqrt(x^2) + {k} where x < 0",
    "integrate(x^2 + {k}, x, 0, 1)",
)


def mixed_script(size: int) -> list[str]:
    return [MIXED_STATEMENTS[k % len(MIXED_STATEMENTS)].format(k=k + 1) for k in range(size)]


def log_of_product(size: int) -> list[str]:
    return [f"log({joined('*', '(z - {k})', size)}) == {joined(' + ', 'log(z - {k})', size)}"]


def assumptions(size: int) -> list[str]:
    return [f"assume x{k} > {k}" for k in range(size)] + ["sqrt(x1^2)"]


def bounds(size: int) -> list[str]:
    return [f"assume x != {k}" for k in range(size)] + ["sqrt(x^2)"]


def laplace(size: int) -> list[str]:
    return [f"integrate(x^{size}*exp(-x)*sin(x), x, 0, infinity)"]


def system(size: int) -> list[str]:
    equations = ", ".join(f"x{k} + 2*x{k % size + 1} = {k}" for k in range(1, size + 1))
    return [f"solve([{equations}], [{joined(', ', 'x{k}', size)}])"]


def sector(size: int) -> list[str]:
    return [f"image(z^{size}, z, w) where abs(z) < 2 and 0 < arg(z) < pi/{2 * size}"]


def one(statement: str, operator: str, term: str) -> Callable[[int], list[str]]:
    """A statement with `size` terms in the place of `{}`."""
    return lambda size: [statement.format(joined(operator, term, size))]


@dataclass(frozen=True)
class Task:
    name: str
    usual_size: int
    statements: Callable[[int], list[str]]


TASKS = (
    Task("Script of `n` mixed statements", 1000, mixed_script),
    Task("Sum of `n` powers `z^k`", 1000, lambda size: [joined(" + ", "z^{k}", size)]),
    Task("Sum of `n` calls `sin(k*z)`", 1000, lambda size: [joined(" + ", "sin({k}*z)", size)]),
    Task("Logarithm of `n` factors `z - k`, against the sum", 3, log_of_product),
    Task("Series of `tan(z)` to order `n`", 20, lambda size: [f"series(tan(z), z, 0, {size})"]),
    Task("Series of `exp(asin(z))` to order `n`", 20, lambda size: [f"series(exp(asin(z)), z, 0, {size})"]),
    Task("`n` assumptions on as many variables, and a root", 50, assumptions),
    Task("`n` assumptions on one variable, and a root", 50, bounds),
    Task("`limit` of a sum of `n` waves", 10, one("limit(({})/x, x, 0)", " + ", "sin({k}*x)")),
    Task("`sum` of `k^n`", 5, lambda size: [f"sum(k^{size}, k, 1, m)"]),
    Task("`integrate` of `n` fractions", 5, one("integrate({}, x)", " + ", "1/(x^2 + {k})")),
    Task("`integrate` of `x^n*exp(-x)*sin(x)` to infinity", 5, laplace),
    Task("`residues` at `n` poles", 5, one("residues(1/({}), z)", "*", "(z - {k})")),
    Task("`apart` with `n` poles", 5, one("apart(1/({}), z)", "*", "(z - {k})")),
    Task("`solve` an inequality with `n` factors", 5, one("solve({} > 0, x)", "*", "(x - {k})")),
    Task("`solve` a linear system of `n` equations", 3, system),
    Task("`zeros` in a disc, at degree `n`", 5, lambda size: [f"zeros(z^{size} + 3*z + 1, z) where abs(z) < 1"]),
    Task("`image` of a sector under `z^n`", 2, sector),
    Task("`max` of `n` lines, integrated", 2, one("integrate(max({}), x, 0, 50)", ", ", "{k}*x - {k}^2")),
    Task("`values` of an `n`th root", 5, lambda size: [f"values(2^(1/{size}))"]),
    Task("`continuation` of `n` roots", 2, one("continuation({}, z, circle(0, 50))", "*", "sqrt(z - {k})")),
    Task("A chain of `n` steps", 5, lambda size: [joined(" == ", "log({k}*z) - log({k})", size + 1)]),
)

STOPPED = "stopped"


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float
    outcome: str


def outcome(line: str) -> str:
    """What became of a statement. A refusal or a limit can make a large task look cheap."""
    answer = json.loads(line)
    if answer["kind"] == "error":
        return f"error: {answer['message']}"
    if "limit" in answer:
        return str(answer["limit"])
    return "unknown" if answer.get("verdict") == "unknown" else "answered"


def run(program: str, statements: list[str], timeout: float) -> Cost:
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, "growth.bw")
        script.write_text("\n".join(statements) + "\n")
        # The `-` keeps the process waiting for input, so that its memory can be read.
        with Process([program, "--json", "--keep-going", str(script), "-"]) as process:
            pieces: list[str] = []
            waiting = len(statements)
            try:
                for piece in process.output(timeout):
                    pieces.append(piece)
                    if not (waiting := waiting - piece.count("\n")):
                        break
                else:
                    sys.exit(f"branchwise ended early: {''.join(pieces)[-200:]}")
            except TimeoutError:
                return Cost(timeout, process.peak_megabytes(), STOPPED)
            seconds, megabytes = time.perf_counter() - process.started, process.peak_megabytes()
    outcomes = Counter(map(outcome, "".join(pieces).splitlines()))
    counted = (name if len(outcomes) == 1 else f"{count:,} {name}" for name, count in outcomes.items())
    return Cost(seconds, megabytes, "; ".join(counted))


def seconds_with_jobs(program: str, jobs: int, repeat: int) -> float:
    """For the mixed script without its definitions."""
    with tempfile.NamedTemporaryFile("w") as script:
        script.write("".join(f"{line}\n" for line in mixed_script(5000) if ":=" not in line))
        script.flush()

        def seconds() -> float:
            with Process([program, "--jobs", str(jobs), script.name]) as process:
                process.finish(600)
                return time.perf_counter() - process.started

        return min(seconds() for _ in range(repeat))


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    add_program_option(parser)
    parser.add_argument("--repeat", type=int, default=3, metavar="COUNT", help="runs of each size (default: 3)")
    parser.add_argument("--timeout", type=float, default=120, metavar="SECONDS", help="for each run (default: 120)")
    options = parser.parse_args()
    if options.repeat < 1:
        parser.error("--repeat must be at least 1")
    if not Branchwise(options.program).is_installed():
        sys.exit(f"branchwise is missing: {Branchwise.installation}.")

    def fastest(statements: list[str]) -> Cost:
        costs = (run(options.program, statements, options.timeout) for _ in range(options.repeat))
        return min(costs, key=lambda cost: cost.seconds)

    def row(task: Task) -> list[str]:
        print(task.name, file=sys.stderr)
        sizes = (task.usual_size, 10 * task.usual_size)
        usual, large = (fastest(task.statements(size)) for size in sizes)
        return [
            task.name,
            " → ".join(f"{size:,}" for size in sizes),
            f"{milliseconds(usual.seconds)} → {milliseconds(large.seconds)}",
            "" if STOPPED in (usual.outcome, large.outcome) else f"{large.seconds / usual.seconds:.1f}",
            f"{usual.megabytes:.1f} → {large.megabytes:.1f} MB",
            usual.outcome if usual.outcome == large.outcome else f"{usual.outcome} → {large.outcome}",
        ]

    print(table(["Task", "`n`", "Time", "Ratio", "Peak memory", "Outcome"], map(row, TASKS)))
    one_core, two_cores = (seconds_with_jobs(options.program, jobs, options.repeat) for jobs in (1, 2))
    print(f"\nWith `--jobs 2`, independent statements run {one_core / two_cores:.2f} times as fast.")
    print(f"\nRuns of each size: {options.repeat}. The fastest is shown, with its start-up.")


if __name__ == "__main__":
    main()
