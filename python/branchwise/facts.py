"""SymPy's assumptions about a symbol, as conditions."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import sympy

from .answer import Answer
from .errors import Error

# The strongest come first, so that those which follow from them are left out.
CONDITIONS = {
    "zero": "{0} = 0",
    "even": "{0} even",
    "odd": "{0} odd",
    "integer": "{0} integer",
    "positive": "{0} > 0",
    "negative": "{0} < 0",
    "nonnegative": "{0} >= 0",
    "nonpositive": "{0} <= 0",
    "nonzero": "{0} real and {0} != 0",
    "real": "{0} real",
    "imaginary": "re({0}) = 0 and {0} != 0",
}
_OF_EVERY_VARIABLE = {"commutative": True, "complex": True, "finite": True}
# These are about operators, and say no more of a number than the others do.
_IGNORED = ("hermitian", "antihermitian")


class Facts(NamedTuple):
    conditions: tuple[str, ...]
    """Each has `{0}` for the symbol."""
    left_out: dict[str, bool]
    """What no condition can say, such as `rational` and `prime`."""


def facts_of(symbol: sympy.Symbol) -> Facts:
    assumed = symbol.assumptions0
    if assumed.get("polar") or any(assumed.get(fact) is False for fact in _OF_EVERY_VARIABLE):
        raise Error(f"the symbol {symbol.name!r} is assumed not to be a complex number")
    return _facts(frozenset(assumed.items()))


@lru_cache(maxsize=256)
def _facts(assumed: frozenset[tuple[str, bool]]) -> Facts:
    def closure(facts: dict[str, bool]) -> dict[str, bool]:
        return dict(sympy.Dummy(**facts).assumptions0)

    known, said, conditions = closure(dict(assumed) | _OF_EVERY_VARIABLE), dict(_OF_EVERY_VARIABLE), []
    # Of denials, the strongest come last.
    for fact, truth in [(fact, True) for fact in CONDITIONS] + [(fact, False) for fact in reversed(CONDITIONS)]:
        if known.get(fact) is truth and closure(said).get(fact) is not truth:
            said[fact] = truth
            conditions.append(CONDITIONS[fact] if truth else f"not ({CONDITIONS[fact]})")
    implied = closure(said)
    left_out = {fact: truth for fact, truth in known.items() if fact not in implied and fact not in _IGNORED}
    return Facts(tuple(conditions), left_out)


def check_needs_none(answer: Answer, left_out: dict[sympy.Symbol, dict[str, bool]]) -> None:
    """What is true of more points is still true. But a counterexample or a solution may be no value of the symbol."""
    for symbol, facts in left_out.items():
        if answer.verdict == "sometimes":
            value = (answer.counterexample or {}).get(symbol, symbol)
            is_needed = any(getattr(value, f"is_{fact}", None) is not truth for fact, truth in facts.items())
        else:
            is_needed = answer.kind in ("points", "region", "sets")
        if is_needed:
            said = ", ".join(f"{fact}={truth}" for fact, truth in sorted(facts.items()))
            raise Error(f"the answer may depend on what branchwise cannot assume of {symbol.name!r}: {said}")
