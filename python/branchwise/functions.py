"""The functions of branchwise in terms of SymPy's, with the same values on the cuts and at zero."""

from __future__ import annotations

import sympy

INVERSES = ("asin", "acos", "atan", "acot", "asec", "acsc", "asinh", "acosh", "atanh", "acoth", "asech", "acsch")
_ELEMENTARY = "exp log sin cos tan cot sec csc sinh cosh tanh coth sech csch re im arg sign floor atan2"
_SPECIAL = "factorial gamma loggamma polygamma polylog zeta stieltjes erf erfc erfi"
# No definition and no convention changes what these names mean.
FIXED = {*_ELEMENTARY.split(), "abs", "conj", "ceil"}

# Wherever SymPy's function has a finite value, ours has the same.
SHARED = {name: getattr(sympy, name) for name in (*_ELEMENTARY.split(), *_SPECIAL.split(), *INVERSES)} | {
    "abs": sympy.Abs,
    "conj": sympy.conjugate,
    "ceil": sympy.ceiling,
    "lambertw": sympy.LambertW,
    "ei": sympy.Ei,
    "si": sympy.Si,
    "ci": sympy.Ci,
}

# The others, as in src/expr/functions/table.rs. Their arguments are a, b and c; the index of a branch comes first.
DEFINED = {
    "sqrt": "a^(1/2)",
    "root": "a^(1/b)",
    "csgn": "sign(2*sign(re(a)) + sign(im(a)))",
    "mod": "a - b*floor(a/b)",
    "surd": "sign(a)*abs(a)^(1/b)",
    "K": "ceil(im(a)/(2*pi) - 1/2)",
    "imr": "im(a) - 2*pi*K(a)",
    "ppe": "-ceil((arg(a) + arg(b))/(2*pi) - 1/2)",
    "hypot": "sqrt(a^2 + b^2)",
    "log1p": "log(1 + a)",
    "expm1": "exp(a) - 1",
    "digamma": "polygamma(0, a)",
    "ein": "piecewise(0, a = 0, (log(-a) - log(-1/a))/2 - ei(-a) - digamma(1))",
    "log[]": "log(b) + 2*pi*i*a",
    "root[]": "b^(1/c)*exp(2*pi*i*a/c)",
    "asin[]": "a*pi + (-1)^a*asin(b)",
    "acos[]": "asin[a + 1](b) - pi/2",
    "atan[]": "atan(b) + a*pi",
    "asinh[]": "a*pi*i + (-1)^a*asinh(b)",
    "acosh[]": "2*pi*i*ceil(a/2) + (-1)^a*acosh(b)",
    "atanh[]": "atanh(b) + a*pi*i",
    "corless.acot": "log((a + i)/(a - i))/(2*i)",
    "corless.acoth": "(log(-a - 1) - log(1 - a))/2",
    "maple.acot": "pi/2 - atan(a)",
    "maple.acoth": "(log(a + 1) - log(a - 1))/2",
    "derive.atan": "conj(atan(conj(a)))",
    "fricas.acot": "pi/2 - atan(a)",
    "giac.atan": "i*log((i + a)/(i - a))/2",
    "giac.acot": "piecewise(pi/2, a = 0, giac.atan(1/a))",
    "giac.atanh": "log((1 + a)/(1 - a))/2",
    "giac.acoth": "giac.atanh(1/a)",
    "c99.asin": "pi/2 - c99.acos(a)",
    "c99.acos": "-i*log(a + i*sqrt(1 + a)*conj(sqrt(1 - conj(a))))",
    "c99.atan": "log((i - a)/(i + a))/(2*i)",
    "c99.asinh": "-i*c99.asin(i*a)",
    "c99.atanh": "log((1 + a)/(1 - a))/2",
}
