"""SymPy trees as the text of a statement.

No name of a symbol is written: each has a numbered field, such as `{0}`, which the statement fills in.
"""

from __future__ import annotations

import sympy
from sympy.assumptions import AppliedPredicate
from sympy.core.relational import Relational
from sympy.logic.boolalg import BooleanFunction

from .errors import Error
from .facts import CONDITIONS
from .functions import FIXED, SHARED
from .literals import integer_text
from .roots import NamedRoot

# The engine refuses a longer statement. A tree that shares its parts could be far longer than memory.
_LONGEST = 2_000_000
# A qualified name keeps its meaning, whatever the session's convention and definitions.
_NAMES = {function: name if name in FIXED else f"dlmf.{name}" for name, function in SHARED.items()}
_NAMES |= {sympy.Mod: "mod", sympy.Min: "dlmf.min", sympy.Max: "dlmf.max"}
_CONSTANTS = {
    sympy.I: "i",
    sympy.pi: "pi",
    sympy.E: "e",
    sympy.oo: "infinity",
    -sympy.oo: "-infinity",
    sympy.EulerGamma: "-dlmf.digamma(1)",
    sympy.GoldenRatio: "(1 + sqrt(5))/2",
    sympy.true: "true",
    sympy.false: "false",
}
_COMMANDS = {sympy.Derivative: "diff", sympy.Integral: "integrate", sympy.Sum: "sum", sympy.Limit: "limit"}


class Writer:
    def __init__(self) -> None:
        self.symbols: dict[sympy.Symbol, int] = {}
        """The number of each symbol's field."""
        self._written: dict[sympy.Basic, str] = {}

    def write(self, node: sympy.Basic) -> str:
        if node not in self._written:
            text = self._write(node)
            if len(text) > _LONGEST:
                raise Error(f"the expression is longer than {_LONGEST:,} characters when it is written out")
            self._written[node] = text
        return self._written[node]

    def _write(self, node: sympy.Basic) -> str:
        if isinstance(node, sympy.Symbol):
            return f"{{{self.symbols.setdefault(node, len(self.symbols))}}}"
        if isinstance(node, sympy.Rational):
            return integer_text(node.p) + ("" if node.q == 1 else f"/{integer_text(node.q)}")
        if isinstance(node, sympy.Float):
            return repr(float(node)) if sympy.Float(float(node)) == node else str(node)
        if node in _CONSTANTS:
            return _CONSTANTS[node]
        if isinstance(node, sympy.Add):
            return " + ".join(map(self.write, node.args)).replace("+ -", "- ")
        if isinstance(node, sympy.Mul):
            sign, factors = ("-", node.args[1:]) if node.args[0] is sympy.S.NegativeOne else ("", node.args)
            return sign + "*".join(self.write(own) if own.is_Pow else self._operand(own) for own in factors)
        if isinstance(node, sympy.Pow):
            if node.exp is sympy.S.Half:
                return self._call("sqrt", node.base)
            return f"{self._operand(node.base)}^{self._operand(node.exp)}"
        text = self._function(node) or self._condition(node)
        if text is None:
            name = str(node) if node.is_Atom else type(node).__name__
            advice = f"; use branchwise.{_COMMANDS[type(node)]}" if type(node) in _COMMANDS else ""
            raise Error(f"branchwise has nothing for SymPy's `{name}`{advice}")
        return text

    def _operand(self, node: sympy.Basic) -> str:
        text = self.write(node)
        return text if node.is_Symbol or type(node) in _NAMES or text.isalnum() else f"({text})"

    def _call(self, name: str, *arguments: sympy.Basic) -> str:
        return f"{name}({', '.join(map(self.write, arguments))})"

    def _function(self, node: sympy.Basic) -> str | None:
        """By the exact type, since a user's own function may have any name."""
        kind, arguments = type(node), node.args
        if kind is sympy.LambertW and len(arguments) == 2:
            return self._call(f"dlmf.lambertw[{self.write(arguments[1])}]", arguments[0])
        if kind in (sympy.zeta, sympy.stieltjes) and len(arguments) == 2:
            return self._call(_NAMES[kind], arguments[0]) if arguments[1] == 1 else None
        if kind is sympy.polygamma and not (arguments[0].is_integer and arguments[0].is_nonnegative):
            return None
        if kind is sympy.polylog and not arguments[0].is_integer:
            return None
        if kind is sympy.arg:
            # Our angle needs no help at 0.
            for step in arguments[0].atoms(sympy.KroneckerDelta):
                if step == sympy.KroneckerDelta(arguments[0] - step, 0):
                    return self._call("arg", arguments[0] - step)
        if kind in _NAMES:
            return self._call(_NAMES[kind], *arguments)
        if kind is sympy.Piecewise:
            items = [item for pair in arguments for item in pair.args]
            # Without a last value, ours is undefined elsewhere.
            items = items[:-2] if items[-2] is sympy.nan and len(items) > 2 else items
            return self._call("piecewise", *(items[:-1] if items[-1] is sympy.true and len(items) > 2 else items))
        if kind is sympy.Heaviside:
            x = self.write(arguments[0])
            if arguments[1] is sympy.S.Half:
                return f"dlmf.heaviside({x})"
            return f"piecewise(0, {x} < 0, 1, {x} > 0, {self.write(arguments[1])}, {x} = 0)"
        if kind is sympy.KroneckerDelta and len(arguments) == 2:
            return "piecewise(1, {} = {}, 0)".format(*map(self.write, arguments))
        if kind is sympy.sinc:
            return "piecewise(1, {0} = 0, sin({0})/({0}))".format(self.write(arguments[0]))
        if kind is sympy.Shi:
            return f"-i*dlmf.si(i*{self._operand(arguments[0])})"
        if kind is sympy.frac:
            return self._call("mod", arguments[0], sympy.S.One)
        if kind is sympy.UnevaluatedExpr:
            return self.write(arguments[0])
        if kind is sympy.CRootOf:
            return self._root(sympy.Lambda(node.poly.gen, node.expr), node.eval_approx(40))
        if kind is NamedRoot:
            return self._root(*arguments)
        return None

    def _root(self, function: sympy.Lambda, digits: sympy.Expr) -> str:
        bound = sympy.Dummy("t")
        return self._call("rootof", function(bound), bound, digits)

    def _condition(self, node: sympy.Basic) -> str | None:
        if isinstance(node, Relational):
            return f"{self.write(node.lhs)} {node.rel_op.replace('==', '=')} {self.write(node.rhs)}"
        if isinstance(node, sympy.And | sympy.Or):
            word = " and " if isinstance(node, sympy.And) else " or "
            return word.join(f"({self.write(part)})" for part in node.args)
        if isinstance(node, sympy.Not):
            return f"not ({self.write(node.args[0])})"
        if isinstance(node, sympy.ITE):
            return "(({0}) and ({1})) or (not ({0}) and ({2}))".format(*map(self.write, node.args))
        if isinstance(node, sympy.Contains):
            element, members = node.args
            fact = {sympy.Reals: "real", sympy.Integers: "integer"}.get(members)
            if fact:
                return CONDITIONS[fact].format(self._operand(element))
            return self.write(members.as_relational(element)) if isinstance(members, sympy.Interval) else None
        if isinstance(node, AppliedPredicate) and str(node.function.name) in CONDITIONS:
            return CONDITIONS[str(node.function.name)].format(self._operand(node.arguments[0]))
        if isinstance(node, BooleanFunction) and (plain := node.to_nnf(simplify=False)) != node:
            return self.write(plain)
        return None
