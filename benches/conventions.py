#!/usr/bin/env python3
"""Checks the conventions `giac` and `fricas` against the running systems, on and off each cut."""

import sys
from argparse import ArgumentParser
from collections.abc import Callable

from harness.program import add_program_option
from harness.systems import FriCAS, Giac, System
from harness.values import POINTS, agree, converse, our_values, read_values

NAMES = "log sqrt asin acos atan acot asec acsc asinh acosh atanh acoth asech acsch"
# Giac's `acosh` is closed above, but at 0 it takes the value from below.
KNOWN = {("Giac", "acosh", "0")}


def for_giac(number: int, name: str, point: str) -> str:
    value = f"evalf({name}({point}))"
    return f'"value {number} " + evalf(re({value})) + " " + evalf(im({value})) + " ;"\n'


def for_fricas(number: int, name: str, point: str) -> str:
    return f"show({number}, {name}(({point.replace('i', '%i')})::Complex(Float)))\n"


FRICAS_PREAMBLE = """)set output length 200
outputSpacing(0)
text(x: Float): String == concat(" ", convert(x)@String)
show(n: Integer, v: Complex Float): String == concat(["value ", string(n), text(real(v)), text(imag(v)), " ;"])
"""


def check(program: str, system: System, preamble: str, question: Callable[[int, str, str], str]) -> int:
    """The number of values that differ. One that either side lacks is not compared."""
    calls = [(name, point) for name in NAMES.split() for point in POINTS]
    ours = our_values(program, [f"{name}({point})" for name, point in calls], system.name.lower())
    output = converse(system.command, preamble + "".join(question(number, *call) for number, call in enumerate(calls)))
    # Giac prints a negative zero as 0.-0.
    theirs = read_values(output.replace("0.-0", "0.0"))
    pairs = [(calls[number], mine, value) for number, value in theirs.items() if (mine := ours[number]) is not None]
    wrong = [(call, mine, value) for call, mine, value in pairs if not agree(mine, value)]
    for (name, point), mine, value in wrong:
        print(f"{system.name}: {name}({point}) is {value:.5f} there, and {mine:.5f} here")
    print(f"{system.name}: {len(pairs) - len(wrong)} of {len(pairs)} values agree")
    return sum((system.name, *call) not in KNOWN for call, _, _ in wrong) if pairs else 1


def main() -> int:
    parser = ArgumentParser(description=__doc__)
    add_program_option(parser)
    program = parser.parse_args().program
    peers = [(Giac(), "complex_mode(1)\n", for_giac), (FriCAS(), FriCAS.preamble + FRICAS_PREAMBLE, for_fricas)]
    return int(sum(check(program, *peer) for peer in peers if peer[0].is_installed()) > 0)


if __name__ == "__main__":
    sys.exit(main())
