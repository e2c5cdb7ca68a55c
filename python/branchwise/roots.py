"""`rootof(E, z, DIGITS)` in SymPy."""

from __future__ import annotations

import sympy
from mpmath.libmp import prec_to_dps

# An answer gives 20 digits of a root, or more where they are needed to tell it from another.
_SPARE_DIGITS = 5


class NamedRoot(sympy.Expr):  # type: ignore[misc]
    """`NamedRoot(Lambda(z, E), digits)` is the zero of `E` that has these digits. `evalf` gives more of them."""

    is_number = True
    is_commutative = True
    is_complex = True

    def _eval_is_extended_real(self) -> bool | None:
        return True if self.args[1].is_real else None

    def _eval_evalf(self, precision: int) -> sympy.Expr:
        function, digits = self.args
        wanted = prec_to_dps(precision) + _SPARE_DIGITS
        # The secant method needs two points, and both must be nearer to this root than to any other.
        start = [digits.evalf(2 * wanted), (digits * (1 + sympy.Rational(1, 10**18))).evalf(2 * wanted)]
        root = sympy.nsolve(function.expr, function.variables[0], start, prec=max(wanted, 30), verify=False)
        return (sympy.re(root) if digits.is_real else root).evalf(wanted)


def root_near(equation: sympy.Expr, variable: sympy.Symbol, digits: sympy.Expr) -> sympy.Expr:
    """SymPy's own `CRootOf` if the equation is a polynomial over the rationals."""
    polynomial = equation.as_poly(variable)
    if polynomial is None or not (polynomial.domain.is_ZZ or polynomial.domain.is_QQ):
        return NamedRoot(sympy.Lambda(variable, equation), digits)
    wanted = max((prec_to_dps(part._prec) for part in digits.atoms(sympy.Float)), default=20) + _SPARE_DIGITS
    roots = polynomial.real_roots() if digits.is_real else polynomial.all_roots()

    def distance(root: sympy.Expr) -> sympy.Expr:
        return abs((root.eval_approx(wanted) if isinstance(root, sympy.CRootOf) else root.evalf(wanted)) - digits)

    return min(roots, key=distance)
