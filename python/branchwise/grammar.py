"""Trees from the mathematics in an answer's JSON, which is ASCII and has every `*` written."""

from __future__ import annotations

import re
from typing import NamedTuple

from .errors import Error

RELATIONS = ("<", "<=", ">", ">=", "=", "!=")
PROPERTIES = ("real", "integer", "even", "odd")
_TOKEN = re.compile(r"\d+(?:\.\d*)?(?:e[-+]?\d+)?|[A-Za-z]\w*(?:\.\w+)?|[<>!]=|\S", re.ASCII)
# How tightly each operator binds.
_OR, _AND, _NOT, _RELATION, _SUM, _PRODUCT, _POWER = range(7)
_LEVELS = {"or": _OR, "and": _AND, "+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT, "^": _POWER}
_LEVELS |= dict.fromkeys(RELATIONS + PROPERTIES, _RELATION)


class Tree(NamedTuple):
    """A number or a name if it has no operands. The head of `log[k](z)` is `log[]`, and `k` is its first operand."""

    head: str
    operands: tuple[Tree, ...] = ()


def parse(text: str) -> Tree:
    parser = _Parser(text)
    tree = parser.formula(_OR)
    parser.expect("")
    return tree


def _negated(tree: Tree) -> Tree:
    return Tree("*", (Tree("-1"), *(tree.operands if tree.head == "*" else (tree,))))


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.rest: list[str] = ["", *reversed(_TOKEN.findall(text))]

    def accept(self, token: str) -> bool:
        if is_next := self.rest[-1] == token:
            self.rest.pop()
        return is_next

    def expect(self, token: str) -> None:
        if not self.accept(token):
            raise self.failure()

    def failure(self) -> Error:
        return Error(f"`{self.text[:80]}` is not mathematics as an answer writes it")

    def formula(self, lowest: int) -> Tree:
        tree = self.operand(lowest)
        while (level := _LEVELS.get(self.rest[-1], -1)) >= lowest:
            if self.rest[-1] in PROPERTIES:
                tree = Tree(self.rest.pop(), (tree,))
            elif self.accept("^"):
                tree = Tree("^", (tree, self.formula(_POWER)))
            else:
                tree = self.row(tree, level)
        return tree

    def row(self, first: Tree, level: int) -> Tree:
        """All that follows at one level, as one node."""
        parts, left = [] if level == _RELATION else [first], first
        while _LEVELS.get(self.rest[-1]) == level:
            sign, right = self.rest.pop(), self.formula(level + 1)
            if level == _RELATION:
                parts.append(Tree(sign, (left, right)))
            else:
                parts.append(
                    _negated(right) if sign == "-" else Tree("^", (right, Tree("-1"))) if sign == "/" else right
                )
            left = right
        return Tree({_OR: "or", _SUM: "+", _PRODUCT: "*"}.get(level, "and"), tuple(parts))

    def operand(self, lowest: int) -> Tree:
        if self.accept("not"):
            return Tree("not", (self.formula(_NOT),))
        if self.accept("-"):
            return _negated(self.formula(max(lowest, _PRODUCT)))
        if self.accept("("):
            tree = self.formula(_OR)
            self.expect(")")
            return tree
        if not self.rest[-1][:1].isalnum():
            raise self.failure()
        word = self.rest.pop()
        index = self.items("]") if self.accept("[") else ()
        arguments = self.items(")") if self.accept("(") else ()
        return Tree(word + "[]" if index else word, index + arguments)

    def items(self, closer: str) -> tuple[Tree, ...]:
        items = [self.formula(_OR)]
        while self.accept(","):
            items.append(self.formula(_OR))
        self.expect(closer)
        return tuple(items)
