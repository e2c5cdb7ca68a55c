"""SymPy objects from the mathematics of an answer."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import cache, partial

import sympy

from .errors import Error
from .functions import DEFINED, SHARED
from .grammar import Tree, parse
from .roots import root_near

_CONSTANTS = {"i": sympy.I, "pi": sympy.pi, "e": sympy.E, "true": sympy.true, "false": sympy.false}


def read(text: str, names: Mapping[str, sympy.Basic], convention: str = "dlmf") -> sympy.Basic:
    """An expression or a condition. A name that is not in `names` becomes a plain symbol."""
    if text == "infinity":
        return sympy.zoo
    try:
        return _build(parse(text), names, convention)
    except RecursionError:
        raise Error("the answer is nested too deeply for SymPy") from None


def _build(tree: Tree, names: Mapping[str, sympy.Basic], convention: str) -> sympy.Basic:
    head, operands = tree
    if not operands:
        return _leaf(head, names)
    if head == "rootof":
        bound = sympy.Symbol(operands[1].head)
        equation, _, digits = (_build(operand, {bound.name: bound}, convention) for operand in operands)
        return root_near(equation, bound, digits)
    arguments = [_build(operand, names, convention) for operand in operands]
    qualified = head if "." in head else f"{convention}.{head}"
    name = qualified if qualified in DEFINED else qualified.partition(".")[2]
    if name in DEFINED:
        return _build(_definition(name), dict(zip("abc", arguments, strict=False)), "dlmf")
    if name not in _BUILDERS:
        raise Error(f"SymPy has nothing for `{name}`")
    return _BUILDERS[name](*arguments)


@cache
def _definition(name: str) -> Tree:
    return parse(DEFINED[name])


def _leaf(word: str, names: Mapping[str, sympy.Basic]) -> sympy.Basic:
    if word[0].isalpha():
        return names[word] if word in names else _CONSTANTS[word] if word in _CONSTANTS else sympy.Symbol(word)
    if word.lstrip("-").isdigit():
        # By way of Decimal, since `int` refuses a long text.
        return sympy.Integer(int(Decimal(word)))
    # An answer has a decimal only where it gives digits.
    return sympy.Float(Decimal(word), len(Decimal(word).as_tuple().digits))


def _part(function: Callable[..., sympy.Expr], z: sympy.Expr) -> sympy.Expr:
    """SymPy rewrites the parts of roots and functions in ways that fail on a cut or at zero, so those are held."""
    is_plain = z.is_extended_real or (z.is_polynomial() and not z.has(sympy.Function))
    return function(z) if is_plain else function(z, evaluate=False)


_re, _im = partial(_part, sympy.re), partial(_part, sympy.im)


def _arg(z: sympy.Expr) -> sympy.Expr:
    """SymPy has no angle at 0, so that point is moved to 1."""
    if z.is_zero is False:
        return _part(sympy.arg, z)
    return sympy.S.Zero if z.is_zero else sympy.arg(z + sympy.KroneckerDelta(z, 0), evaluate=False)


def _not_odd_at_zero(function: Callable[..., sympy.Expr], z: sympy.Expr) -> sympy.Expr:
    """SymPy takes a sign out of `acot` and `acoth`, which are odd except at 0."""
    value = function(z)
    if z.is_zero is not None or (value.func is function and value.args == (z,)):
        return value
    return sympy.Piecewise((function(0), sympy.Eq(z, 0)), (value, True))


def _piecewise(*items: sympy.Basic) -> sympy.Expr:
    return sympy.Piecewise(*zip(items[::2], (*items[1::2], True), strict=False))


def _zeta_derivative(order: sympy.Expr, z: sympy.Expr) -> sympy.Expr:
    s = sympy.Dummy("s")
    return sympy.Subs(sympy.Derivative(sympy.zeta(s), (s, order)), s, z)


def _is_real(z: sympy.Expr) -> sympy.Basic:
    return sympy.true if z.is_extended_real else sympy.Eq(_im(z), 0)


def _is_integer(z: sympy.Expr) -> sympy.Basic:
    return sympy.And(_is_real(z), sympy.Eq(sympy.floor(_re(z)), _re(z)))


def _order(relation: Callable[..., sympy.Basic], left: sympy.Expr, right: sympy.Expr) -> sympy.Basic:
    """Our order says that both sides are real. SymPy's would raise an error where one is not."""
    symbols = left.free_symbols | right.free_symbols
    # Its search for a proof is slow, and has nothing to go on if no symbol is assumed real.
    order = relation(_re(left), _re(right), evaluate=not symbols or any(symbol.is_real for symbol in symbols))
    needs = [need for need in (_is_real(left), _is_real(right)) if need is not sympy.true]
    return sympy.And(*needs, order) if needs else order


_BUILDERS: dict[str, Callable[..., sympy.Basic]] = {
    **SHARED,
    **{name: partial(_part, SHARED[name]) for name in ("re", "im", "abs", "conj", "sign")},
    **{name: partial(_not_odd_at_zero, SHARED[name]) for name in ("acot", "acoth")},
    "+": sympy.Add,
    "*": sympy.Mul,
    "^": sympy.Pow,
    "arg": _arg,
    "min": lambda *items: sympy.Min(*map(_re, items)),
    "max": lambda *items: sympy.Max(*map(_re, items)),
    "heaviside": lambda x: sympy.Heaviside(_re(x)),
    "piecewise": _piecewise,
    "lambertw[]": lambda index, z: sympy.LambertW(z, index),
    "zetadiff": _zeta_derivative,
    "and": sympy.And,
    "or": sympy.Or,
    "not": sympy.Not,
    "=": sympy.Eq,
    "!=": sympy.Ne,
    "<": partial(_order, sympy.Lt),
    "<=": partial(_order, sympy.Le),
    ">": partial(_order, sympy.Gt),
    ">=": partial(_order, sympy.Ge),
    "real": _is_real,
    "integer": _is_integer,
    "even": lambda z: _is_integer(z / 2),
    "odd": lambda z: _is_integer((z - 1) / 2),
}
