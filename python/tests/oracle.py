"""The value of a SymPy tree at a point, by mpmath. It shares no code with the package, and none with SymPy's `subs`."""

import mpmath
import sympy

mp = mpmath.mp.clone()
mp.dps = 60
# A part that is smaller than this is rounding, and would otherwise pick the side of a cut.
NOISE = mp.mpf(10) ** -45


class Undefined(Exception):
    """There is no value, or none that can be trusted."""


def snapped(z):
    z = mp.mpc(z)
    if not mp.isfinite(z) or abs(z) > 10**8:
        raise Undefined
    parts = [mp.nint(part) if abs(part - mp.nint(part)) < NOISE else part for part in (z.real, z.imag)]
    if any(0 < abs(part - mp.nint(part)) < 1e-12 for part in parts):
        raise Undefined
    return mp.mpc(*parts) if parts[1] else parts[0]


def real(z):
    if z.imag:
        raise Undefined
    return z


def power(base, exponent):
    if base == 0 and exponent != 0 and exponent.real <= 0:
        raise Undefined
    return (1 if exponent == 0 else 0) if base == 0 else mp.power(base, exponent)


def atan2(y, x):
    if x == y == 0:
        raise Undefined
    return mp.atan2(real(y), real(x))


def of_reciprocal(function, at_zero=None):
    return lambda z: at_zero if z == 0 and at_zero is not None else function(snapped(1 / z))


FUNCTIONS = {
    "Add": lambda *terms: mp.fsum(terms),
    "Mul": lambda *factors: mp.fprod(factors),
    "Pow": power,
    "Abs": abs,
    "conjugate": mp.conj,
    "ceiling": mp.ceil,
    "Mod": lambda a, b: a - b * mp.floor(snapped(a / b)),
    "frac": lambda a: a - mp.floor(a),
    "Min": lambda *items: min(map(real, items)),
    "Max": lambda *items: max(map(real, items)),
    "Heaviside": lambda x, at_zero: at_zero if x == 0 else int(real(x) > 0),
    "KroneckerDelta": lambda a, b: int(snapped(a - b) == 0),
    "atan2": atan2,
    "acot": of_reciprocal(mp.atan, mp.pi / 2),
    "acoth": of_reciprocal(mp.atanh, mp.j * mp.pi / 2),
    "asec": of_reciprocal(mp.acos),
    "acsc": of_reciprocal(mp.asin),
    "asech": of_reciprocal(mp.acosh),
    "acsch": of_reciprocal(mp.asinh),
    "LambertW": lambda z, k=0: mp.lambertw(z, int(k)),
    "polygamma": lambda n, z: mp.psi(int(n), z),
    "Ei": mp.ei,
    "Si": mp.si,
    "Shi": mp.shi,
    "Ci": mp.ci,
}
RELATIONS = {
    "==": lambda gap: gap == 0,
    "!=": lambda gap: gap != 0,
    "<": lambda gap: real(gap) < 0,
    "<=": lambda gap: real(gap) <= 0,
    ">": lambda gap: real(gap) > 0,
    ">=": lambda gap: real(gap) >= 0,
}


def value(node, point):
    if node in point:
        return value(point[node], {})
    if not node.args:
        if not node.is_finite:
            raise Undefined
        return snapped(mp.mpc(*(str(part.evalf(70)) for part in node.as_real_imag())))
    if isinstance(node, sympy.Piecewise):
        for result, when in node.args:
            if truth(when, point):
                return value(result, point)
        raise Undefined
    name = type(node).__name__
    arguments = [value(argument, point) for argument in node.args]
    if any(abs(argument) > 1000 for argument in arguments) and name not in ("Add", "Mul"):
        raise Undefined
    try:
        return snapped((FUNCTIONS.get(name) or getattr(mp, name))(*arguments))
    except (ZeroDivisionError, ValueError):
        raise Undefined from None


def truth(node, point):
    """A comparison with an undefined side is false."""
    if node.is_Relational:
        try:
            return RELATIONS[node.rel_op](snapped(value(node.lhs, point) - value(node.rhs, point)))
        except Undefined:
            return False
    return bool(node.func(*(truth(part, point) for part in node.args)) if node.args else node)


def agree(first, second):
    return abs(first - second) <= 1e-15 * (1 + abs(first))
