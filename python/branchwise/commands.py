"""A method for each command. docs/python.md lists what each gives."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from functools import wraps
from typing import TYPE_CHECKING, Any, Concatenate, Literal, ParamSpec, Protocol, cast, get_args, overload

from .answer import Answer
from .errors import Error
from .literals import Number
from .statement import NAME, Input, Phrase, call, is_sympy

if TYPE_CHECKING:
    import sympy

_Rest = ParamSpec("_Rest")
_Drawn = Literal["values", "contour", "image", "grid"]


class _Command(Protocol[_Rest]):
    """The type of a method that answers SymPy in kind."""

    @overload
    def __call__(
        self, expression: str | Number | Sequence[str], *rest: _Rest.args, **named: _Rest.kwargs
    ) -> Answer: ...
    @overload
    def __call__(
        self, expression: sympy.Basic | Sequence[sympy.Basic], *rest: _Rest.args, **named: _Rest.kwargs
    ) -> sympy.Basic: ...


def _in_kind(method: Callable[Concatenate[Commands, Input, _Rest], Answer]) -> _Command[_Rest]:
    """Makes a method give a SymPy object if its first argument is one."""

    @wraps(method)
    def command(self: Commands, expression: Input, *rest: Any, **named: Any) -> Answer | sympy.Basic:
        answer = method(self, expression, *rest, **named)
        return answer.to_sympy() if is_sympy(expression) else answer

    return cast("_Command[_Rest]", command)


def circle(centre: Input, radius: Input) -> Phrase:
    """The path once round anticlockwise, from `centre + radius`."""
    return call("circle", centre, radius)


def arc(centre: Input, radius: Input, start: Input, end: Input) -> Phrase:
    """The path along a circle from one angle to another."""
    return call("arc", centre, radius, start, end)


def polygon(*corners: Input) -> Phrase:
    """The closed path through the corners."""
    return call("polygon", *corners)


def path(*corners: Input) -> Phrase:
    """The open path through the corners."""
    return call("path", *corners)


class Commands(ABC):
    """None of these changes the session. `assume` is a condition, or a list of them, for the one call."""

    @abstractmethod
    def _ask(self, phrase: Phrase, assume: Input | None) -> Answer: ...

    def ask(self, command: str, *arguments: Input, assume: Input | None = None, explain: bool = False) -> Answer:
        """The whole `Answer` to any command, even for SymPy objects. `explain` adds the steps."""
        if not NAME.fullmatch(command):
            raise Error(f"{command!r} is not the name of a command")
        return self._ask(Phrase("explain {}" if explain else "{}", call(command, *arguments)), assume)

    def identity(self, left: Input, right: Input, *, assume: Input | None = None, explain: bool = False) -> Answer:
        """Exactly where the two are equal, and how they differ elsewhere."""
        return self._ask(Phrase(("explain " if explain else "") + "({}) == ({})", left, right), assume)

    def plot(self, *arguments: Input, of: _Drawn | None = None, assume: Input | None = None) -> Answer:
        """A picture of a function, an equation, a condition or real curves, or `of` a command with these arguments.

        `assume` sets the window.
        """
        if of is not None and of not in get_args(_Drawn):
            raise Error(f"`of` must be one of {', '.join(get_args(_Drawn))}")
        return self._ask(call("plot", *(arguments if of is None else [call(of, *arguments)])), assume)

    def latex(self, expression: Input, *, assume: Input | None = None) -> str:
        """The answer for an expression or an equation, as a formula of LaTeX."""
        return str(self._ask(call("latex", expression), assume).json["latex"])

    @_in_kind
    def simplify(self, expression: Input, *, assume: Input | None = None) -> Answer:
        """A shortest form that was found, with its cases."""
        return self._ask(call("simplify", expression), assume)

    @_in_kind
    def expand(self, expression: Input, *, assume: Input | None = None) -> Answer:
        """Multiplied out, with functions of sums and products split and the exact corrections added."""
        return self._ask(call("expand", expression), assume)

    @_in_kind
    def combine(self, expression: Input, *, assume: Input | None = None) -> Answer:
        """With like functions and fractions joined, and the exact corrections added."""
        return self._ask(call("combine", expression), assume)

    @_in_kind
    def factor(self, expression: Input, variable: Input | None = None, *, assume: Input | None = None) -> Answer:
        """In factors over the rationals, or in factors that are linear in the variable."""
        return self._ask(call("factor", expression, variable), assume)

    @_in_kind
    def apart(self, expression: Input, variable: Input, *, assume: Input | None = None) -> Answer:
        """In partial fractions."""
        return self._ask(call("apart", expression, variable), assume)

    @_in_kind
    def rect(self, expression: Input, *, assume: Input | None = None) -> Answer:
        """As `a + b*i`, with real `a` and `b`."""
        return self._ask(call("rect", expression), assume)

    @_in_kind
    def polar(self, expression: Input, *, assume: Input | None = None) -> Answer:
        """As `r*exp(i*t)`, with real `r` and `t`."""
        return self._ask(call("polar", expression), assume)

    @_in_kind
    def cuts(self, expression: Input, variable: Input, *, assume: Input | None = None) -> Answer:
        """Where the expression is defined and jumps."""
        return self._ask(call("cuts", expression, variable), assume)

    @_in_kind
    def sheets(self, expression: Input, variable: Input, *, assume: Input | None = None) -> Answer:
        """The regions, each with the Riemann index of each multivalued part."""
        return self._ask(call("sheets", expression, variable), assume)

    @_in_kind
    def diff(
        self, expression: Input, variable: Input, order: Input | None = None, *, assume: Input | None = None
    ) -> Answer:
        """The derivative, where it exists."""
        return self._ask(call("diff", expression, variable, order), assume)

    @_in_kind
    def series(
        self, expression: Input, variable: Input, point: Input, order: Input, *, assume: Input | None = None
    ) -> Answer:
        """The terms with exponents below the order. Assume a ring for a Laurent series."""
        return self._ask(call("series", expression, variable, point, order), assume)

    @_in_kind
    def limit(
        self,
        expression: Input,
        variable: Input,
        point: Input,
        direction: Input | None = None,
        *,
        assume: Input | None = None,
    ) -> Answer:
        """The limit from all sides, or along `point + t*direction` as `t` falls to 0."""
        return self._ask(call("limit", expression, variable, point, direction), assume)

    @_in_kind
    def residue(self, expression: Input, variable: Input, point: Input, *, assume: Input | None = None) -> Answer:
        """The residue at a point, or at infinity."""
        return self._ask(call("residue", expression, variable, point), assume)

    @_in_kind
    def residues(self, expression: Input, variable: Input, *, assume: Input | None = None) -> Answer:
        """Each isolated singularity with its residue."""
        return self._ask(call("residues", expression, variable), assume)

    @_in_kind
    def singularities(self, expression: Input, variable: Input, *, assume: Input | None = None) -> Answer:
        """Removable points, poles, and essential, branch and cluster points."""
        return self._ask(call("singularities", expression, variable), assume)

    @_in_kind
    def zeros(self, expression: Input, variable: Input, *, assume: Input | None = None) -> Answer:
        """All zeros."""
        return self._ask(call("zeros", expression, variable), assume)

    @_in_kind
    def solve(self, expression: Input, variable: Input, *, assume: Input | None = None) -> Answer:
        """All solutions of an equation, an inequality, or a list of equations in a list of variables."""
        return self._ask(call("solve", expression, variable), assume)

    @_in_kind
    def image(self, expression: Input, variable: Input, target: Input, *, assume: Input | None = None) -> Answer:
        """The values `target` that the expression takes, under the assumptions on the variable."""
        return self._ask(call("image", expression, variable, target), assume)

    @_in_kind
    def values(self, expression: Input, *, assume: Input | None = None) -> Answer:
        """All values, with each multivalued part on any of its branches."""
        return self._ask(call("values", expression), assume)

    @_in_kind
    def integrate(
        self,
        expression: Input,
        variable: Input,
        start: Input | None = None,
        end: Input | None = None,
        *,
        assume: Input | None = None,
    ) -> Answer:
        """The integral along the real axis, or an antiderivative that is continuous on it."""
        return self._ask(call("integrate", expression, variable, start, end), assume)

    @_in_kind
    def pv(
        self, expression: Input, variable: Input, start: Input, end: Input, *, assume: Input | None = None
    ) -> Answer:
        """Cauchy's principal value."""
        return self._ask(call("pv", expression, variable, start, end), assume)

    @_in_kind
    def sum(
        self, expression: Input, variable: Input, start: Input, end: Input, *, assume: Input | None = None
    ) -> Answer:
        """The sum over the integers from `start` to `end`."""
        return self._ask(call("sum", expression, variable, start, end), assume)

    @_in_kind
    def antiderivative(self, expression: Input, variable: Input, *, assume: Input | None = None) -> Answer:
        """An antiderivative in the complex plane, where it is analytic."""
        return self._ask(call("antiderivative", expression, variable), assume)

    @_in_kind
    def continuation(self, expression: Input, variable: Input, along: Input, *, assume: Input | None = None) -> Answer:
        """The formula that the expression becomes when it is continued along a path."""
        return self._ask(call("continuation", expression, variable, along), assume)

    @_in_kind
    def recut(self, expression: Input, variable: Input, condition: Input, *, assume: Input | None = None) -> Answer:
        """A branch of the same function that jumps only where the condition is true."""
        return self._ask(call("recut", expression, variable, condition), assume)

    @_in_kind
    def numeric(self, expression: Input, digits: int = 20, *, assume: Input | None = None) -> Answer:
        """Certified digits of a constant."""
        return self._ask(call("numeric", expression, digits), assume)

    @_in_kind
    def rewrite(self, expression: Input, form: str | type, *, assume: Input | None = None) -> Answer:
        """In terms of `log`, `exp`, `sin`, `atan`, `K` or `parts`. The form may be SymPy's function of that name."""
        return self._ask(call("rewrite", expression, form if isinstance(form, str) else form.__name__), assume)

    @_in_kind
    def subs(self, expression: Input, values: Mapping[Any, Input], *, assume: Input | None = None) -> Answer:
        """With the values put for the variables, all at once."""
        pairs = [Phrase("{} = {}", *pair) for pair in values.items()]
        return self._ask(call("subs", expression, *pairs), assume)

    @_in_kind
    def contour(
        self, expression: Input, variable: Input, along: Input, *, continued: bool = False, assume: Input | None = None
    ) -> Answer:
        """The integral along a path. If `continued`, the function is followed across its cuts."""
        return self._ask(call("contour", expression, variable, along, "continued" if continued else None), assume)

    @_in_kind
    def branch(
        self, expression: Input, start: Input, *, includes_start: bool = True, assume: Input | None = None
    ) -> Answer:
        """With each logarithm, angle, root and power taken on the angles from `start` to `start + 2*pi`."""
        angles = "{0} <= arg < {0} + 2*pi" if includes_start else "{0} < arg <= {0} + 2*pi"
        return self._ask(call("branch", expression, Phrase(angles, start)), assume)
