"""One statement from Python's values, with a name of the engine's for each SymPy symbol."""

from __future__ import annotations

import re
import sys
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, count
from typing import TYPE_CHECKING, TypeAlias

from .errors import Error
from .literals import Number, number_text

if TYPE_CHECKING:
    import sympy

    from .from_sympy import Writer

Input: TypeAlias = "str | Number | sympy.Basic | Phrase | Sequence[Input]"

NAME = re.compile(r"[A-Za-z]\w*", re.ASCII)
_CALLED = re.compile(r"(?<![\w.])(\w+)[(\[]", re.ASCII)
# These are variables in most places, but not in all.
_SOMETIMES_TAKEN = {"E", "oo", "inf", "Inf", "to", "defined", "continued", "parts"}
_LONGEST_STEM = 40


class Phrase:
    """Text of our own, with `{}` for each of the inputs."""

    def __init__(self, template: str, *inputs: Input) -> None:
        self.template, self.inputs = template, inputs


def call(name: str, *arguments: Input | None) -> Phrase:
    """A call, without the arguments that are None."""
    given = [argument for argument in arguments if argument is not None]
    return Phrase(f"{name}({', '.join(['{}'] * len(given))})", *given)


def is_sympy(item: object) -> bool:
    """Whether it is a SymPy object, or a list with one. This does not import SymPy."""
    if isinstance(item, list | tuple):
        return any(map(is_sympy, item))
    module = sys.modules.get("sympy")
    return module is not None and isinstance(item, module.Basic)


class Statement:
    """`text` is the phrase, with what is assumed of its symbols. `symbols` has the symbol for each of their names.

    `is_free` says whether a name is a plain variable in the session, and `assumed_names` gives those it has facts on.
    """

    def __init__(
        self,
        phrase: Phrase,
        assume: Input | None,
        is_free: Callable[[str], bool],
        assumed_names: Callable[[], set[str]],
    ) -> None:
        self._writer: Writer | None = None
        self._typed: set[str] = set()
        self.called: set[str] = set()
        """The functions and commands that we wrote, as against those that were typed."""
        conditions = assume if isinstance(assume, list | tuple) else [] if assume is None else [assume]
        try:
            body, provisos = self._write(phrase), [f"({self._write(condition)})" for condition in conditions]
        except RecursionError:
            raise Error("the expression is nested too deeply") from None
        self.symbols: dict[str, sympy.Symbol] = {}
        self.left_out: dict[sympy.Symbol, dict[str, bool]] = {}
        """The assumptions that the text does not have."""
        fields: dict[sympy.Symbol, int] = self._writer.symbols if self._writer else {}
        names = self._name(list(fields), is_free, assumed_names)
        for symbol, field in fields.items():
            from .facts import facts_of

            facts = facts_of(symbol)
            provisos += [condition.format(f"{{{field}}}") for condition in facts.conditions]
            if facts.left_out:
                self.left_out[symbol] = facts.left_out
        self.body = body.format(*names)
        self.proviso = f" where {' and '.join(provisos)}".format(*names) if provisos else ""

    @property
    def text(self) -> str:
        return self.body + self.proviso

    def _write(self, item: Input) -> str:
        """With a numbered field for each symbol, and other braces doubled."""
        if isinstance(item, str):
            _check_is_one_formula(item)
            self._typed.update(NAME.findall(item))
            return item.replace("{", "{{").replace("}", "}}")
        if isinstance(item, Phrase):
            self.called.update(_CALLED.findall(item.template))
            return item.template.format(*map(self._write, item.inputs))
        if isinstance(item, list | tuple):
            return f"[{', '.join(map(self._write, item))}]"
        if is_sympy(item):
            from .from_sympy import Writer

            self._writer = self._writer or Writer()
            text = self._writer.write(item)
            self.called.update(_CALLED.findall(text))
            return text
        if isinstance(item, Number):
            return number_text(item)
        raise TypeError(f"expected text, a number or a SymPy object, not {type(item).__name__}")

    def _name(
        self, symbols: list[sympy.Symbol], is_free: Callable[[str], bool], assumed_names: Callable[[], set[str]]
    ) -> list[str]:
        """A symbol keeps its name if that can mean nothing else. Any other gets a new one, which ends in `_`."""
        names: dict[sympy.Symbol, str] = {}
        for symbol in symbols:
            name = symbol.name
            is_taken = name in self.symbols or name in _SOMETIMES_TAKEN or name.lower() in self.called
            if not (symbol.is_Dummy or is_taken) and NAME.fullmatch(name) and is_free(name):
                names[symbol], self.symbols[name] = name, symbol
        if others := [symbol for symbol in symbols if symbol not in names]:
            taken = self._typed | assumed_names()
            supplies: dict[str, Iterator[str]] = {}
            for symbol in others:
                stem = _stem(symbol.name)
                supply = supplies.setdefault(stem, _new_names(stem))
                name = next(own for own in supply if own not in taken and own not in self.symbols and is_free(own))
                names[symbol], self.symbols[name] = name, symbol
        return [names[symbol] for symbol in symbols]


def _stem(name: str) -> str:
    """As much of a name as the grammar allows, with Greek letters spelt out."""

    def spelt(letter: str) -> str:
        words = unicodedata.name(letter, "").lower().split()
        return words[-1] if words[:1] == ["greek"] else letter

    return "_".join(NAME.findall("".join(map(spelt, name[:_LONGEST_STEM])))) or "x"


def _new_names(stem: str) -> Iterator[str]:
    yield f"{stem}_"
    # Some stems are no good with any ending, since the engine takes them for a slip.
    yield from (f"{stem if number < 10 else 'x'}_{number}_" for number in count(2))


def _check_is_one_formula(text: str) -> None:
    """The text goes between brackets, and must stay there."""
    depths = [0, *accumulate(1 if bracket in "([" else -1 for bracket in re.findall(r"[][()]", text))]
    if min(depths) < 0 or depths[-1] > 0:
        raise Error(f"the brackets of {text[:80]!r} do not match")
    if ";" in text or "#" in text:
        raise Error(f"{text[:80]!r} is not one formula; Session.run takes whole statements")
