"""Values are the same on both sides of the translation, on the cuts and at zero too."""

import os
import random
from contextlib import suppress

import branchwise
import pytest
import sympy as s
from branchwise.functions import DEFINED, INVERSES, SHARED
from oracle import Undefined, agree, value

HALF = s.Rational(1, 2)
REALS = [s.S(number) for number in (0, 1, -1, HALF, -HALF, 2, -2)]
POINTS = [*REALS, *(s.I * x for x in REALS[1:]), HALF + s.I, -2 - s.I / 3]
z, w = s.symbols("z w")
VALUES = {
    z: POINTS,
    w: POINTS,
    s.Symbol("x", real=True): REALS,
    s.Symbol("x", negative=True): [-HALF, s.S(-1), s.S(-3)],
    s.Symbol("pi", positive=True): [HALF, s.S(1), s.S(3)],
    s.Symbol("n", integer=True): [s.S(number) for number in range(-2, 3)],
    s.Dummy("z", imaginary=True): [s.I * x for x in REALS[1:]],
}
CUT = [s.sqrt, s.log, s.cbrt, *(getattr(s, name) for name in INVERSES)]
PARTS = [s.re, s.im, s.Abs, s.arg, s.sign, s.conjugate, s.floor, s.ceiling]
SMOOTH = [s.exp, s.sin, s.cos, s.tan, s.cot, s.sec, s.csc, s.sinh, s.cosh, s.tanh, s.coth, s.sech, s.csch, s.sinc]
SPECIAL = [s.LambertW, s.gamma, s.loggamma, s.erf, s.erfc, s.Ei, s.Si, s.Ci, lambda u: s.LambertW(u, -1)]


def generate(chance, symbols, depth):
    def part():
        return generate(chance, symbols, depth - chance.choice([1, 1, 2]))

    if depth <= 0:
        u = chance.choice(symbols)
        return chance.choice([u, u, u, -u, 1 / u, u**2, s.I * u, 1 - u, u * chance.choice(symbols), s.exp(3 * u)])
    forms = [
        (10, lambda: chance.choice(CUT)(part())),
        (3, lambda: chance.choice(PARTS)(part())),
        (2, lambda: chance.choice(SMOOTH)(part())),
        (1, lambda: chance.choice(SPECIAL)(part())),
        (4, lambda: part() + chance.choice([1, -1, 2, s.I]) * part()),
        (3, lambda: part() * part() ** chance.choice([1, -1])),
        (1, lambda: part() ** chance.choice([-HALF, s.Rational(2, 3), s.I, chance.choice(symbols)])),
        (1, lambda: s.Piecewise((part(), s.re(chance.choice(symbols)) > HALF), (part(), True))),
        (1, lambda: chance.choice([s.Max, s.Min, s.Mod, s.atan2])(s.re(chance.choice(symbols)), HALF) * part()),
    ]
    return chance.choices([form for _, form in forms], [weight for weight, _ in forms])[0]()


def test_generated_expressions_come_back_equal():
    wanted, seed = int(os.environ.get("BRANCHWISE_COUNT", 500)), int(os.environ.get("BRANCHWISE_SEED", 0))
    done, compared, refused, wrong = 0, 0, [], []
    with branchwise.Session(timeout=0.25) as session:
        while done < wanted:
            seed += 1
            chance = random.Random(seed)
            symbols = [z, chance.choice(list(VALUES))] if seed % 2 else [chance.choice(list(VALUES))]
            before = generate(chance, symbols, chance.choice([1, 2, 2]))
            expected = []
            for place in range(len(POINTS)):
                point = {own: chance.choice(VALUES[own]) for own in symbols}
                point[symbols[0]] = VALUES[symbols[0]][place % len(VALUES[symbols[0]])]
                with suppress(Undefined):
                    expected.append((point, value(before, point)))
            if not expected or not before.free_symbols:
                continue
            try:
                after = chance.choice([session.simplify] * 3 + [session.expand, session.combine])(before)
            except branchwise.Error as error:
                refused.append((seed, before, error.message))
                assert len(refused) <= wanted / 50, refused
                continue
            done += 1
            for point, number in expected:
                compared += 1
                try:
                    if not agree(number, value(after, point)):
                        wrong.append((seed, before, after, point))
                except Undefined:
                    wrong.append((seed, before, after, point, "undefined"))
    print(f"{done} expressions, {compared} values, refused: {refused}")
    assert not wrong, "\n".join(map(str, wrong))


def call_of(name):
    arguments = {"root": "z, 3", "surd": "z, 3", "mod": "z, 3/4", "ppe": "z, -1", "hypot": "z, 1", "atan2": "z, -1"}
    arguments |= {"polygamma": "1, z", "polylog": "2, z", "stieltjes": "z"}
    stem = name.removesuffix("[]")
    return f"{stem}{'[-3]' if stem != name else ''}({arguments.get(stem, 'z')})"


OTHERS = ["min(z, 1/3)", "max(z, 1/3)", "heaviside(z)", "lambertw[-1](z)", "acot(-z)", "acoth(-z)", "re(sqrt(z))"]
OTHERS += ["conj(loggamma(z))", "-z^2", "2^-z", "z/2/3 - 1 - z", "piecewise(1, -1 < z <= 1, 2, not (z even), 3)"]


@pytest.mark.parametrize("text", [*map(call_of, [*SHARED, *DEFINED]), *OTHERS])
def test_each_function_has_the_engines_values(text):
    formula = branchwise.simplify("z").read(text)
    compared = 0
    for point in POINTS:
        try:
            digits = branchwise.numeric(f"subs({text}, z = {str(point).replace('I', 'i')})").result
        except branchwise.Error:
            continue
        assert agree(value(digits, {}), value(formula, {z: point})), point
        compared += 1
    assert compared >= 3


def test_every_function_of_the_engine_can_be_read(session):
    known = {word[:-1] for word in session._engine.request({"words": True})["words"] if word.endswith("(")}
    # The functions of C are written out as soon as they are read.
    rest = {name for name in known - {*SHARED, *DEFINED, *dir(session)} if name[1:] not in {*SHARED, *DEFINED}}
    figures = {"circle", "arc", "polygon", "path", "grid"}
    assert rest - figures == {"min", "max", "heaviside", "piecewise", "rootof", "zetadiff"}
