#!/usr/bin/env python3
"""Passes the limits, integrals and equations of `calculus.tsv` through branchwise, SymPy, Maxima and FriCAS.

A problem is solved if the answer is a closed form that branchwise can read, and has the digits of the known value.
An antiderivative is judged by its change between two points, and an equation by its whole set of solutions.
"""

import re
import time
from argparse import ArgumentParser
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from harness.identities import NAME, in_python
from harness.markdown import milliseconds, table
from harness.measure import START_TIMEOUT
from harness.process import Process
from harness.program import add_program_option
from harness.systems import Branchwise, FriCAS, Maxima, SymPy, System
from harness.values import agree, our_values

# Each question ends with one for this word, so that an error ends too. It is asked in halves, since some systems echo.
END = re.compile("finished")
# Other systems' names for ours.
SPELLINGS = {"%gamma": "(-digamma(1))", "EulerGamma": "(-digamma(1))", "pi()": "pi", "E": "e"}


@dataclass(frozen=True)
class Problem:
    kind: str
    formula: str
    places: Sequence[str]
    value: str

    def spelt(self, names: Mapping[str, str]) -> list[str]:
        """The formula and its point or bounds, in another system's names."""
        return [NAME.sub(lambda name: names.get(name[0], name[0]), text) for text in (self.formula, *self.places)]


WARM_UP = (
    Problem("limit", "sin(x)/x", ["0"], "1"),
    Problem("integral", "x*exp(x)", ["0", "1"], "1"),
    Problem("equation", "x^2 - 2", [], "sqrt(2), -sqrt(2)"),
)
# The questions that need nothing but the formula.
BARE = {"antiderivative": "integrate", "equation": "solve"}


def plain_call(problem: Problem, spelling: dict[str, str], from_above: str) -> str:
    """The form that branchwise and Maxima share: the formula, the variable, then the places."""
    formula, *places = problem.spelt(spelling)
    if problem.kind in BARE:
        return f"{BARE[problem.kind]}({formula}, x)"
    if problem.kind == "limit" and places != [spelling.get("infinity", "infinity")]:
        places.append(from_above)
    return f"{'limit' if problem.kind == 'limit' else 'integrate'}({formula}, x, {', '.join(places)})"


def for_branchwise(problem: Problem) -> str:
    return f"{plain_call(problem, {}, '1')}\nfinished\n"


def for_sympy(problem: Problem) -> str:
    formula, *places = (in_python(text, "Integer") for text in problem.spelt({"infinity": "oo", "abs": "Abs"}))
    if problem.kind == "equation":
        call = f"solve(({formula}).subs(x, z), z)"
    elif problem.kind == "antiderivative":
        call = f"integrate({formula}, x)"
    elif problem.kind == "limit":
        call = f"limit({formula}, x, {places[0]})"
    else:
        call = f"integrate({formula}, (x, {', '.join(places)}))"
    return f"with suppress(Exception): print('result=', {call}, ';')\nprint('finished')\n"


def for_maxima(problem: Problem) -> str:
    call = plain_call(problem, {"infinity": "inf", "pi": "%pi"}, "plus")
    return f'errcatch(print("result=", string({call}), ";"))$ print("finished")$\n'


def for_fricas(problem: Problem) -> str:
    formula, *places = problem.spelt({"infinity": "%plusInfinity", "pi": "%pi", "gamma": "Gamma"})
    if problem.kind == "equation":
        is_polynomial = NAME.findall(formula) == ["x"] * formula.count("x")
        call = f"map(rhs, {'radicalSolve' if is_polynomial else 'solve'}({formula}, x))"
    elif problem.kind == "antiderivative":
        call = f"integrate({formula}, x)"
    elif problem.kind == "integral":
        call = f'integrate({formula}, x = ({places[0]})..({places[1]}), "noPole")'
    else:
        call = f"limit({formula}, x = {places[0]}" + (")" if places == ["%plusInfinity"] else ', "right")')
    return f'concat(["result=", unparse(({call})::InputForm), ";"])\nconcat("fini", "shed")\n'


@dataclass(frozen=True)
class Peer:
    system: System
    preamble: str
    question: Callable[[Problem], str]
    result: str = r'result=([^;"]*);'


def answers(peer: Peer, problems: Sequence[Problem], timeout: float) -> list[tuple[str, float]]:
    """Each answer, which is empty if there is none, and its seconds. The process is replaced if it fails to end one."""
    found: list[tuple[str, float]] = []
    while len(found) < len(problems):
        with Process(peer.system.command) as process:
            process.send(peer.preamble)
            for problem in WARM_UP:
                process.send(peer.question(problem))
                process.wait_for(END, START_TIMEOUT)
            try:
                for problem in problems[len(found) :]:
                    started = time.perf_counter()
                    process.send(peer.question(problem))
                    output = process.wait_for(END, timeout)
                    seconds = time.perf_counter() - started
                    results = re.findall(peer.result, output)
                    found.append(("".join(",".join(results).split()), seconds))
            except (TimeoutError, EOFError):
                found.append(("", timeout))
    return found


def items(text: str) -> list[str]:
    """The parts between the commas that stand in no round bracket."""
    parts, depth = [""], 0
    for character in text:
        depth += (character == "(") - (character == ")")
        if character == "," and depth == 0:
            parts.append("")
        else:
            parts[-1] += character
    return parts


def grade(program: str, problem: Problem, answer: str) -> str:
    for theirs, ours in SPELLINGS.items():
        answer = re.sub(rf"(?<!\w){re.escape(theirs)}(?!\w)", ours, answer)
    answer = re.sub(r"li\[(\d+)\]\(", r"polylog(\1, ", answer)
    # What is left undone is no answer, though branchwise could finish it. Nor are digits.
    if not answer or re.search(r"limit|integra|\d\.\d", answer, re.IGNORECASE):
        return "unsolved"
    if re.fullmatch(r"-?(oo|m?inf|infinity|%(plus|minus)Infinity)", answer):
        return "wrong"
    parts = [part.removeprefix("x=") for part in items(answer.strip("[]"))]
    if problem.kind == "antiderivative":
        parts = ["subs({0}, x = {2}) - subs({0}, x = {1})".format(parts[0], *problem.places)]
    values, known = our_values(program, parts), our_values(program, items(problem.value))
    matches = [[agree(own, value) for own in known if own is not None] for value in values if value is not None]
    if not all(map(any, matches)):
        return "wrong"
    return "solved" if len(matches) == len(values) and all(map(any, zip(*matches, strict=True))) else "unsolved"


def read_problems() -> list[Problem]:
    lines = Path(__file__).with_suffix(".tsv").read_text().splitlines()
    rows = (line.split("\t") for line in lines if line and not line.startswith("#"))
    return [Problem(kind, formula, places, value) for kind, formula, *places, value in rows]


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    add_program_option(parser)
    parser.add_argument("--timeout", type=float, default=20, metavar="SECONDS", help="for one problem (default: 20)")
    parser.add_argument("--details", action="store_true", help="print each answer that is not a solution")
    options = parser.parse_args()
    symbols = "x, z = Symbol('x', real=True), Symbol('z')"
    peers = [
        Peer(Branchwise(options.program), "", for_branchwise, r'"(?:result|at)": ?"(?!finished)([^"]*)"'),
        Peer(SymPy(), f"from sympy import *; from contextlib import suppress; {symbols}\n", for_sympy),
        Peer(Maxima(), "display2d: false$ linel: 10000$\n", for_maxima),
        Peer(FriCAS(), FriCAS.preamble + ")set output length 245\n", for_fricas),
    ]
    problems, rows = read_problems(), []
    sizes = Counter(problem.kind for problem in problems)
    for peer in (peer for peer in peers if peer.system.is_installed()):
        counts, times = Counter[tuple[str, str]](), defaultdict[str, list[float]](list)
        for problem, (answer, seconds) in zip(problems, answers(peer, problems, options.timeout), strict=True):
            outcome = grade(options.program, problem, answer)
            counts[problem.kind, outcome] += 1
            times[problem.kind].append(seconds)
            if options.details and outcome != "solved":
                print(f"{peer.system.name}, {outcome}: {problem.kind} of {problem.formula}: {answer}")
        cells = (f"{counts[kind, 'solved']}, {milliseconds(median(times[kind]))}" for kind in sizes)
        rows.append([peer.system.name, *cells, sum(counts[kind, "wrong"] for kind in sizes)])
    print(table(["System", *(f"{size} {kind}s" for kind, size in sizes.items()), "Wrong"], rows))
    print("\nEach cell has the number solved, and the median time in a running process.")


if __name__ == "__main__":
    main()
