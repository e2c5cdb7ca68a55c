"""A whole answer as one SymPy object, which claims no more than the answer does."""

from __future__ import annotations

from typing import Any

import sympy

from .answer import Answer, Point
from .errors import NoResult

_GROWTH = {"infinity": sympy.oo, "-infinity": -sympy.oo, "complex infinity": sympy.zoo}


def whole(answer: Answer) -> sympy.Basic:
    fields = answer.json
    if answer.kind == "value":
        return _value(answer)
    if answer.kind == "identity":
        return sympy.And(answer.defined, answer.holds)
    if answer.kind == "region" and fields["exact"]:
        return answer.holds
    if answer.kind == "points" and fields["complete"]:
        return _union(answer.points or [])
    if answer.kind == "sheets" and fields["regions"]:
        return sympy.Piecewise(*((sympy.Tuple(*own["indices"]), answer.read(own["when"])) for own in fields["regions"]))
    raise NoResult(answer)


def _value(answer: Answer) -> sympy.Basic:
    fields = answer.json
    if fields["result"] is None:
        if fields["cases"]:
            return sympy.Piecewise(*answer.cases)
        if "tends" in fields:
            return _GROWTH[fields["tends"]]
        if "numerical" in fields:
            return answer.read(fields["numerical"])
        raise NoResult(answer)
    if "valid" in fields:
        rows = [(fields["result"], fields["valid"])]
        rows += [(case["value"], case["valid"]) for case in fields["cases"][1:] if "valid" in case]
        return sympy.Piecewise(*((answer.read(value), answer.read(when)) for value, when in rows))
    if fields["cases"]:
        *first, last = fields["cases"]
        rows = [(answer.read(case["value"]), answer.read(case["when"])) for case in first]
        # The engine has already joined what cases it can.
        return sympy.Piecewise(*rows, (answer.read(last["value"]), True), evaluate=not rows)
    return answer.result


def point(answer: Answer, family: dict[str, Any]) -> Point:
    indices = {name: sympy.Dummy(name, integer=True) for name in family.get("for", ())}

    def read(text: str) -> sympy.Basic:
        return answer.read(text, indices)

    at = family["at"]
    return Point(
        at=read(at) if isinstance(at, str) else sympy.Tuple(*map(read, at)),
        indices=tuple(indices.values()),
        when=read(family.get("when", "true")),
        type=family.get("type"),
        order=family.get("order"),
        residue=read(family["residue"]) if "residue" in family else None,
    )


def _union(points: list[Point]) -> sympy.Set:
    """The parts are left as they are, since SymPy's rules for joining sets know nothing of their conditions."""
    single = [_member(own) for own in points if not own.indices and own.when is sympy.true]
    parts = [sympy.FiniteSet(*single)] if single else []
    parts += [_family(own) for own in points if own.indices or own.when is not sympy.true]
    return sympy.Union(*parts, evaluate=len(parts) < 2)


def _member(point: Point) -> sympy.Basic:
    return point.at if point.residue is None else sympy.Tuple(point.at, point.residue)


def _family(point: Point) -> sympy.Set:
    if not point.indices:
        return sympy.ConditionSet(sympy.Dummy("z"), point.when, sympy.FiniteSet(_member(point)))
    if len(point.indices) == 1:
        index, integers = point.indices[0], sympy.Integers
    else:
        index, integers = sympy.Tuple(*point.indices), sympy.Integers ** len(point.indices)
    return sympy.ImageSet(sympy.Lambda((index,), _member(point)), sympy.ConditionSet(index, point.when, integers))
