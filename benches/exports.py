#!/usr/bin/env python3
"""Runs the export of each function in SymPy and Maxima, with symbols first and numbers put in afterwards.

Lists the points, on cuts and at zero, at which the other system gives another number or none. Fails on another number.
"""

import sys
from argparse import ArgumentParser
from collections import defaultdict
from collections.abc import Callable, Sequence

from harness.identities import in_python
from harness.program import add_program_option
from harness.systems import Maxima, SymPy, System
from harness.values import POINTS, agree, converse, our_values, read_values

UNARY = """exp log sqrt sin cos tan cot sec csc sinh cosh tanh coth sech csch asin acos atan acot asec acsc asinh acosh
atanh acoth asech acsch re im abs arg conj sign csgn floor ceil K imr log[1] asin[1] acos[1] atan[1] asinh[1] acosh[1]
atanh[1] corless.acot corless.acoth maple.acot maple.acoth derive.atan giac.atan giac.acot giac.atanh giac.acoth
c99.asin c99.acos c99.atan c99.asinh c99.atanh heaviside log1p expm1 factorial lambertw lambertw[-1] lambertw[1] gamma
loggamma digamma zeta erf erfc erfi ein ei si ci"""
OTHERS = """z^(1/3); z^w; root[1](z, 3); mod(z, w); atan2(z, w); surd(z, 3); ppe(z, w); min(z, w); max(z, w);
hypot(z, w); polylog(2, z); polylog(3, z); polygamma(1, z); zetadiff(1, z); csqrt(z, w); conj(sqrt(z)); conj(log(z));
conj(asin(z)); im(log(z)); re(sqrt(z)); im(atanh(z)); abs(z^w); abs(log(z)); arg(sqrt(z)); sqrt(z)*sqrt(w);
piecewise(1, z < w, 2, z integer, 3)"""
# A simplifier is most tempted by these arguments.
TEMPTING = ("log", "sqrt", "arg", "csgn", "abs", "sign", "K", "asin", "acosh", "atanh", "acot", "acoth", "ei")
ARGUMENTS = ("z*w", "z/w", "-z", "1/z", "z^2", "i*z", "exp(3*z)")
# Maxima's own psi[1] is wrong at negative fractions.
KNOWN = {("Maxima", "polygamma(1, z)", "-1/2"), ("Maxima", "polygamma(1, z)", "-1/4")}

# `float` alone takes the logarithm of a fraction wrongly, and makes a float of a branch's index.
MAXIMA_PREAMBLE = """display2d: false$ domain: complex$ logexpand: false$ declare([z, w], complex)$
is_number(v) := numberp(realpart(v)) and numberp(imagpart(v))$
digits(u) := block([v: float(rectform(u))], if is_number(v) then return(v), v: rectform(float(u)),
    if is_number(v) then v else rectform(ev(u, numer)))$
"""

Point = tuple[str, str]
# The input that defines `g`, and prints its value at each numbered point.
Script = Callable[[str, dict[int, Point]], str]


def formulas() -> list[str]:
    compound = [f"{name}({argument})" for name in TEMPTING for argument in ARGUMENTS]
    return [f"{name}(z)" for name in UNARY.split()] + [text.strip() for text in OTHERS.split(";")] + compound


def points(formula: str) -> list[Point]:
    has_two = "w" in formula.replace("lambertw", "")
    return [(z, w) for z in POINTS for w in (("-1", "i") if has_two else ("1",))]


def for_sympy(definition: str, numbered: dict[int, Point]) -> str:
    lines = [f"{definition}; formula = g(z, w)"]
    for number, point in numbered.items():
        z, w = (in_python(text, "Integer").replace("i", "I") for text in point)
        value = f"v = complex(formula.subs({{z: {z}, w: {w}}}).doit().n())"
        lines.append(f"with suppress(Exception): {value}; print('value', {number}, v.real, v.imag, ';')")
    return "\n".join(lines) + "\n"


def for_maxima(definition: str, numbered: dict[int, Point]) -> str:
    lines = [f"{definition.removesuffix(';')}$ formula: und$ formula: g(z, w)$"]
    for number, point in numbered.items():
        z, w = (text.replace("i", "%i") for text in point)
        value = f"digits(ev(formula, z = {z}, w = {w}))"
        lines.append(f'errcatch(v: {value}, print("value", {number}, realpart(v), imagpart(v), ";"))$')
    return "\n".join(lines) + "\n"


def check(program: str, system: System, preamble: str, script: Script, texts: Sequence[str]) -> int:
    """The number of wrong values."""
    definitions = "".join(f"g(z, w) := {text}\n" for text in texts)
    exported = converse([program, "--format", system.name.lower()], definitions).splitlines()
    questions = [(text, point) for text in texts for point in points(text)]
    ours = our_values(program, [f"subs({text}, z = {z}, w = {w})" for text, (z, w) in questions])
    defined = {number: value for number, value in enumerate(ours) if value is not None}
    asked: dict[str, dict[int, Point]] = defaultdict(dict)
    for number in defined:
        asked[questions[number][0]][number] = questions[number][1]
    scripts = (script(definition, asked[text]) for text, definition in zip(texts, exported, strict=True))
    theirs = read_values(converse(system.command, preamble + "".join(scripts)))
    wrong = {number for number, value in theirs.items() if not agree(defined[number], value)}
    for text, numbered in asked.items():
        for label, numbers in (("wrong", numbered.keys() & wrong), ("no number", numbered.keys() - theirs.keys())):
            if places := [", ".join(numbered[number]) for number in sorted(numbers)]:
                print(f"{system.name}: {text}: {label} at {len(places)} points, such as", "; ".join(places[:3]))
    print(f"{system.name}: {len(theirs) - len(wrong)} of {len(defined)} values agree, and {len(wrong)} are wrong")
    return sum((system.name, questions[number][0], questions[number][1][0]) not in KNOWN for number in wrong)


def main() -> int:
    parser = ArgumentParser(description=__doc__)
    add_program_option(parser)
    parser.add_argument("formulas", nargs="*", help="formulas in z and w (default: all functions)")
    options = parser.parse_args()
    peers: list[tuple[System, str, Script]] = [
        (SymPy(), "from sympy import *; from contextlib import suppress; z, w = symbols('z w')\n", for_sympy),
        (Maxima(), MAXIMA_PREAMBLE, for_maxima),
    ]
    installed = [peer for peer in peers if peer[0].is_installed()]
    return int(sum(check(options.program, *peer, options.formulas or formulas()) for peer in installed) > 0)


if __name__ == "__main__":
    sys.exit(main())
