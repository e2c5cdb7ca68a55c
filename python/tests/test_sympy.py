import pickle
from fractions import Fraction

import branchwise as b
import pytest
import sympy as s
from sympy import Eq, I, Rational, Symbol, exp, log, oo, pi, sqrt

z, w, a, n = s.symbols("z w a n")
x, p = Symbol("x", real=True), Symbol("p", positive=True)


def test_the_first_example():
    with b.Session(timeout=10) as session:
        answer = session.run("f(z) := log(1/z); f(z) == -log(z)")
    assert (answer.verdict, answer.json["holds"]) == ("sometimes", "not (z < 0)")
    assert str(answer).startswith("true except where z < 0")
    assert b.identity(sqrt(z**2), z).verdict == "sometimes"
    negative = Symbol("x", negative=True)
    assert b.simplify(sqrt(negative**2) + 1) == 1 - negative


def test_cases_are_a_piecewise_that_takes_any_point():
    result = b.simplify(sqrt(z**2))
    assert isinstance(result, s.Piecewise)
    for point in (0, 2, -2, I, -I, 1 - I, -1 + I):
        assert s.expand(result.subs(z, point) ** 2 - point**2) == 0
    assert [result.subs(z, point) for point in (-2, -I, -1 + I)] == [2, I, 1 - I]


def test_a_region_is_a_condition_that_takes_points_off_the_axis():
    region = b.cuts(log(z), z)
    assert [bool(region.subs(z, point)) for point in (-1, 0, 1, -1 + I)] == [True, False, False, False]
    assert b.solve(x**2 < 4, x).as_set() == s.Interval.open(-2, 2)


def test_an_identity_gives_its_parts_in_the_callers_symbols():
    own = s.Dummy("z")
    answer = b.identity(log(1 / own), -log(own))
    assert answer.counterexample == {own: -1}
    assert (answer.holds.subs(own, -2), answer.holds.subs(own, I), answer.defined) == (False, True, s.Ne(own, 0))
    assert s.Piecewise(*answer.cases).subs(own, -2) == 2 * pi * I
    assert not answer
    assert b.identity(log(1 / own), -log(own), assume=s.im(own) > 0)


@pytest.mark.parametrize("assume", ["z > 0", z > 0, s.Q.positive(z), [z > 0, "w < 0"], s.Interval(1, 2).contains(z)])
def test_assumptions_in_each_form(assume):
    assert b.simplify(sqrt(z**2), assume=assume) == z


@pytest.mark.parametrize(
    ("facts", "assuming"),
    [
        ({"positive": True}, "u > 0"),
        ({"extended_negative": True}, "u < 0"),
        ({"nonnegative": True}, "u >= 0"),
        ({"nonzero": True}, "u real and u != 0"),
        ({"zero": False}, "not (u = 0)"),
        ({"odd": True, "negative": True}, "u odd and u < 0"),
        ({"imaginary": True}, "re(u) = 0 and u != 0"),
        ({"real": False}, "not (u real)"),
        ({"noninteger": True}, "u real and u != 0 and not (u integer)"),
        ({"complex": True}, None),
    ],
)
def test_a_symbols_assumptions_are_carried_over(facts, assuming):
    assert b.ask("simplify", s.Add(s.erf(Symbol("u", **facts), evaluate=False), w)).json.get("assuming") == assuming


def test_an_assumption_that_cannot_be_said_never_gives_a_wrong_answer():
    prime, rational = Symbol("p", prime=True), Symbol("r", rational=True)
    assert b.simplify(log(prime * z) - log(z)) == log(prime)
    with pytest.raises(b.Error, match="prime=True"):
        b.identity(s.floor(1 / prime, evaluate=False), 0)
    with pytest.raises(b.Error, match="rational=True"):
        b.solve(Eq(rational**2, 2, evaluate=False), rational)
    with pytest.raises(b.Error, match="not to be a complex number"):
        b.simplify(Symbol("A", commutative=False))


NAMES = [
    "pi",
    "i",
    "e",
    "I",
    "E",
    "K",
    "sin",
    "ln",
    "Log",
    "gamma",
    "x y",
    "a; quit",
    "a)",
    "ans",
    "true",
    "where",
    "oo",
]
NAMES += ["quit", "help", "ipi", "real", "", "2", "{0}", "x\n", "\u03b1", "\\alpha", "x_{1}", "np.pi", "z_", "x" * 5000]


@pytest.mark.parametrize("name", NAMES, ids=lambda name: name[:10])
def test_a_name_stays_a_name(name):
    own = Symbol(name)
    assert b.expand((own + pi + I) ** 2 + s.gamma(own)) == s.expand((own + pi + I) ** 2) + s.gamma(own)
    assert b.identity(sqrt(own**2), own).counterexample == {own: -1}
    with pytest.raises(b.Error):
        b.numeric(own)


def test_symbols_of_one_name_stay_apart():
    symbols = [z, Symbol("z", positive=True), Symbol("z_"), *(s.Dummy("z") for _ in range(12))]
    total = s.Add(*(weight * own for weight, own in enumerate(symbols, 1)))
    assert b.expand(total * w) == s.expand(total * w)
    assert b.identity(s.Dummy("z"), "z_").verdict == "sometimes"


def test_a_symbol_does_not_pick_up_a_definition(session):
    assert session.simplify(a + 1) == a + 1
    session.run("a := 2; a_ := 3; n(t) := t; assume a_2_ = 4")
    assert session.simplify(a + n + 1) == a + n + 1
    assert session.identity(a, "a").counterexample.keys() == {a}


def test_a_function_or_a_command_does_not_pick_up_a_definition(session):
    session.run("gamma := 2; lambertw(t) := t; max := 3; polar := 4; assume rect > 0")
    total = s.gamma(z) + s.LambertW(z, 1) + s.Max(x, 1)
    assert session.expand(total).subs(x, 2) == total.subs(x, 2)
    assert session.rect(exp(I * x)) == s.cos(x) + I * s.sin(x)
    with pytest.raises(b.Error, match="hides the built-in"):
        session.polar(z)


def test_a_symbol_has_the_sessions_assumptions_on_its_name(session):
    session.run("assume z < 0")
    assert session.simplify(sqrt(z**2)) == -z


def test_sympys_functions_keep_their_values_in_another_convention(session):
    session.run("convention maple")
    assert session.simplify(s.acot(z) + 1) == s.acot(z) + 1
    assert session.run("acot(z)").result == pi / 2 - s.atan(z)


def test_numbers_are_exact():
    assert b.simplify(s.Float(0.1) * z) == z / 10
    assert b.subs(z, {z: Fraction(1, 3)}) == Rational(1, 3)
    assert b.subs(z, {z: 1.5 - 1e-7j}) == Rational(3, 2) - I / 10**7
    assert b.simplify(z + 10**6000) - z == 10**6000
    assert abs(b.numeric(pi, 50) - pi).evalf(60) < 1e-49


@pytest.mark.parametrize(
    ("command", "arguments", "expected"),
    [
        (b.expand, [(z + 1) ** 2], z**2 + 2 * z + 1),
        (b.simplify, [s.Piecewise((abs(x), x > 0), (s.nan, True))], x),
        (b.combine, [sqrt(1 - z) * sqrt(1 + z)], sqrt(1 - z**2)),
        (b.factor, [z**2 - 1], (z - 1) * (z + 1)),
        (b.factor, [z**2 + 1, z], (z - I) * (z + I)),
        (b.apart, [1 / (z**2 - z), z], 1 / (z - 1) - 1 / z),
        (b.rewrite, [s.asinh(z), log], log(z + sqrt(z**2 + 1))),
        (b.rect, [exp(I * x)], s.cos(x) + I * s.sin(x)),
        (b.polar, [1 + sqrt(3) * I], 2 * exp(I * pi / 3)),
        (b.subs, [z / w, {z: w, w: z}], w / z),
        (b.diff, [s.sin(z), z, 2], -s.sin(z)),
        (b.diff, [z * s.conjugate(z), z], s.Piecewise((0, Eq(z, 0)))),
        (b.series, [s.cot(z), z, 0, 2], 1 / z - z / 3),
        (b.limit, [sqrt(z), z, -4, -I], -2 * I),
        (b.limit, [-exp(x), x, oo], -oo),
        (b.limit, [1 / z, z, 0], s.zoo),
        (b.limit, [exp(x * n), n, oo], s.Piecewise((0, x < 0), (1, Eq(x, 0)))),
        (b.residue, [exp(z) / z**2, z, 0], 1),
        (b.residues, [1 / (z - 1), z], s.FiniteSet((1, 1))),
        (b.singularities, [log(z), z], s.FiniteSet(0, s.zoo)),
        (b.zeros, [z**2 * (z - 1), z], s.FiniteSet(0, 1)),
        (b.solve, [Eq(sqrt(z), -1), z], s.EmptySet),
        (b.solve, [[Eq(z + w, 3), Eq(z - w, 1)], [z, w]], s.FiniteSet((2, 1))),
        (b.image, [exp(x), x, Symbol("y", real=True)], Symbol("y", real=True) > 0),
        (b.values, [sqrt(z)], s.FiniteSet(sqrt(z), -sqrt(z))),
        (b.integrate, [1 / (1 + x**2), x, -oo, oo], pi),
        (b.integrate, [s.cos(x), x], s.sin(x)),
        (b.integrate, [p**a, p], s.Piecewise((p ** (a + 1) / (a + 1), s.Ne(a, -1)), (log(p), Eq(a, -1)))),
        (b.pv, [1 / x, x, -1, 2], log(2)),
        (b.sum, [z**n, n, 0, oo], s.Piecewise((-1 / (z - 1), abs(z) < 1))),
        (b.antiderivative, [exp(z), z], exp(z)),
        (b.contour, [1 / z, z, b.circle(0, 1)], 2 * pi * I),
        (b.contour, [1 / z, z, b.polygon(1, I, -1 - I)], 2 * pi * I),
        (b.contour, [z, z, b.path(0, I)], Rational(-1, 2)),
        (b.continuation, [sqrt(z), z, b.arc(0, 1, 0, 2 * pi)], -sqrt(z)),
        (b.recut, [sqrt(z**2 - 1), z, "-1 <= z <= 1"], sqrt(z - 1) * sqrt(z + 1)),
    ],
)
def test_each_command(session, command, arguments, expected):
    assert command(*arguments) == expected
    session.run("x := 2; w := 3")
    assert getattr(session, command.__name__)(*arguments) == expected


def test_branches_and_sheets():
    assert b.branch(log(z), 0).subs(z, -I) == 3 * pi * I / 2
    assert b.branch(log(z), 0, includes_start=False).subs(z, 1) == 2 * pi * I
    assert b.contour(sqrt(z), z, b.arc(0, 1, 0, 4 * pi), continued=True) == 0
    assert b.sheets(log(z**2), z).subs(z, -1) == (1,)


@pytest.mark.parametrize(
    ("of", "arguments"),
    [(None, [log(z)]), ("values", [sqrt(z)]), ("grid", [z**2]), ("contour", [1 / z, z, b.circle(0, 1)])],
)
def test_pictures(of, arguments):
    assert b.plot(*arguments, of=of).png.startswith(b"\x89PNG")


def test_families_of_points_keep_their_conditions():
    turns = b.solve(Eq(exp(z), a), z, assume=a > 0)
    assert turns.lamda(2) == log(a) + 4 * pi * I
    only = b.solve(Eq(log(z), a), z)
    assert (only.subs(a, 1), only.subs(a, 4 * I)) == (s.FiniteSet(s.E), s.EmptySet)
    poles = b.ask("singularities", 1 / s.sin(1 / z), z).points[0]
    assert (poles.type, poles.order, poles.when) == ("pole", 1, s.Ne(poles.indices[0], 0))


def test_roots_with_no_formula_are_exact_both_ways():
    roots = b.solve(Eq(z**5 - z - 1, 0), z)
    assert roots == s.FiniteSet(*s.Poly(z**5 - z - 1).all_roots())
    assert all(b.simplify(root**5 - root) == 1 for root in roots)
    (fixed,) = b.solve(Eq(s.cos(z), z), z, assume=abs(z) < 2)
    assert abs(s.cos(fixed.evalf(50)) - fixed.evalf(50)) < 1e-48
    assert abs(b.numeric(2 * fixed) - 1.4781702664303213) < 1e-15


@pytest.mark.parametrize(
    "call",
    [
        lambda: b.solve(Eq(s.cos(z), z), z),
        lambda: b.limit(s.conjugate(z) / z, z, 0),
        lambda: b.integrate(x**x**x, x),
    ],
)
def test_what_is_incomplete_or_missing_is_not_passed_off_as_a_result(call):
    with pytest.raises(b.NoResult) as raised:
        call()
    assert str(pickle.loads(pickle.dumps(raised.value)).answer) == str(raised.value)


@pytest.mark.parametrize(
    "expression", [s.Function("sin")(z), s.besselj(0, z), s.zeta(z, 2), s.nan, s.Integral(z, z), s.exp_polar(I * pi)]
)
def test_what_has_no_counterpart_is_refused(expression):
    with pytest.raises(b.Error, match="nothing for SymPy's"):
        b.simplify(expression)


@pytest.mark.parametrize(("before", "simplifier"), [(sqrt(z) * sqrt(w), s.powsimp), (log(z * w), s.expand_log)])
def test_a_check_finds_where_a_forced_step_goes_wrong(before, simplifier):
    after = simplifier(before, force=True)
    found = b.check(before, after)
    assert not found
    assert abs((before - after).subs(found.counterexample).evalf()) > 0.1
    assert (found.differs.subs({z: -1, w: -1}), found.differs.subs({z: -1, w: 2})) == (True, False)
    assert b.check(before, simplifier)


def test_a_check_finds_points_that_were_lost():
    found = b.check(s.sin(z), s.tan(z) * s.cos(z))
    assert found.verdict == "always"
    assert not found
    assert (found.lost.subs(z, pi / 2), found.lost.subs(z, 0)) == (True, False)
    assert b.check(s.tan(z) * s.cos(z), s.sin(z))
