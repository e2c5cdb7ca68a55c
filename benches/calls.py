#!/usr/bin/env python3
"""What the Python package adds to a call, and whether calls and halts leave memory behind. Linux only.

It needs the package and SymPy to be installed, as they are in target/python-tools after scripts/test.
"""

import resource
import subprocess
import time
from argparse import ArgumentParser
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

import branchwise
import sympy
from harness.markdown import milliseconds, table
from harness.program import add_program_option

ROUNDS, CALLS_IN_A_ROUND = 9, 100
# With time enough, this asks for more memory than a statement may have.
HALTED = "expand((t + y + z + w + u + v)^22*(a + b + c + d)^9)"
z = sympy.Symbol("z")
Call = Callable[[branchwise.Session], object]


def identity(left: object, right: object) -> Call:
    return lambda session: session.identity(left, right)


def simplify(expression: object) -> Call:
    return lambda session: session.simplify(expression)


# Each call, with the statement that asks the program the same.
CALLS: list[tuple[str, Call, str]] = [
    ("`run`, text", lambda session: session.run("1 + 1"), "1 + 1"),
    ("`identity`, text", identity("log(1/z)", "-log(z)"), "log(1/z) == -log(z)"),
    ("`identity`, SymPy", identity(sympy.log(1 / z), -sympy.log(z)), "log(1/z) == -log(z)"),
    ("`simplify`, SymPy", simplify((z**2 - 1) / (z - 1)), "(z^2 - 1)/(z - 1)"),
    ("`simplify`, SymPy, with cases", simplify(sympy.sqrt(z**2)), "sqrt(z^2)"),
]


def processor_seconds() -> float:
    """Of this process, and of its children that have ended."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def seconds_for_one(repeat: Callable[[int], object]) -> tuple[float, float]:
    """The processor time and the time by the clock for one more repetition, so without the start-up."""

    def measure(count: int) -> tuple[float, float]:
        processor, clock = processor_seconds(), time.perf_counter()
        repeat(count)
        return processor_seconds() - processor, time.perf_counter() - clock

    many, one = measure(CALLS_IN_A_ROUND + 1), measure(1)
    return (many[0] - one[0]) / CALLS_IN_A_ROUND, (many[1] - one[1]) / CALLS_IN_A_ROUND


def in_a_script(program: str, statement: str, count: int) -> None:
    subprocess.run([program, "-e", f"{statement}\n" * count], stdout=subprocess.DEVNULL, check=True)


def from_python(program: str, call: Call, count: int) -> None:
    with branchwise.Session(program=program) as session:
        for _ in range(count):
            call(session)


def megabytes(pid: int | str | None) -> str:
    status = Path(f"/proc/{pid}/status").read_text()
    return f"{int(status.partition('VmRSS:')[2].split()[0]) / 1024:.1f} MB"


def overhead(program: str) -> str:
    rows = []
    for label, call, statement in CALLS:
        rounds = []
        for _ in range(ROUNDS):
            alone = seconds_for_one(partial(in_a_script, program, statement))
            whole = seconds_for_one(partial(from_python, program, call))
            rounds.append((alone[0], whole[0] - alone[0], whole[1] - alone[1]))
        rows.append([label, f"`{statement}`", *(milliseconds(median(column)) for column in zip(*rounds, strict=True))])
    return table(["Call", "Statement", "In a script", "Added processor time", "Added by the clock"], rows)


def memory(program: str) -> str:
    rows = []
    with branchwise.Session(program=program) as session:
        session.run("f(z) := log(1/z); assume x < 0")
        for number in range(1, 10_001):
            if number % 2:
                session.run(f"f(-x) + {number}*sqrt(x^2)")
            else:
                session.simplify(sympy.exp(sympy.Symbol(f"u{number}")) + number)
            if number in (2000, 5000, 10_000):
                rows.append([f"{number:,} calls, all different", megabytes("self"), megabytes(session.pid)])
        session.run("timeout 100000")
        before, halts = str(session.run("ans")), 0
        for _ in range(50):
            pid = session.pid
            try:
                session.run(HALTED)
            except branchwise.Error as error:
                assert str(session.run("ans")) == before
                halts += "memory" in error.message and session.pid != pid
        assert session.identity("f(x) + sqrt(x^2)", "log(1/x) - x")
        rows.append([f"{halts} halts for memory", megabytes("self"), megabytes(session.pid)])
    return table(["After", "Python, with SymPy", "The engine"], rows)


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    add_program_option(parser)
    program = parser.parse_args().program
    print(overhead(program), end="\n\n", flush=True)
    print(memory(program))


if __name__ == "__main__":
    main()
