"""The answer to one statement: as text, as JSON, in a notebook and as SymPy objects."""

from __future__ import annotations

import base64
import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from .errors import Error

if TYPE_CHECKING:
    import sympy

Verdict = Literal["always", "never", "sometimes", "unknown"]
# The lines of the text that the LaTeX has no place for, even where it has no comment.
_ASIDE = re.compile(r"^ +((?:counterexample:|about) .*)$", re.MULTILINE)


@dataclass(frozen=True)
class Point:
    """The points `at`, as `indices` run over the integers that meet `when`."""

    at: sympy.Basic
    indices: tuple[sympy.Symbol, ...]
    when: sympy.Basic
    type: str | None
    order: int | None
    residue: sympy.Expr | None


class Answer:
    """`str(answer)` is what the prompt shows, and `answer.json` what `--json` prints.

    What is mathematics comes as a SymPy object, in the symbols of the question. A field that this kind of answer does
    not have is None.
    """

    def __init__(self, forms: Mapping[str, str], symbols: Mapping[str, sympy.Symbol] | None = None) -> None:
        self._forms = forms
        self.symbols = symbols or {}
        """The SymPy symbol for which each name in the text stands."""
        self.json: dict[str, Any] = json.loads(forms["json"])

    def __str__(self) -> str:
        return self._forms["text"].rstrip("\n")

    __repr__ = __str__

    def __bool__(self) -> bool:
        """A claim is true only if it was proved."""
        if self.kind == "chain":
            return all(link.get("verdict") == "always" for link in self.json["links"])
        return self.verdict in (None, "always") and self.json.get("equal", True) is True

    @property
    def kind(self) -> str:
        return str(self.json["kind"])

    @property
    def verdict(self) -> Verdict | None:
        return self.json.get("verdict")

    @property
    def latex(self) -> str | None:
        """The formula, without delimiters."""
        lines = self._forms.get("latex", "").splitlines()
        return next((line[2:-2].strip() for line in lines if line.startswith("\\[")), None)

    @property
    def png(self) -> bytes | None:
        return base64.b64decode(self._forms["png"]) if "png" in self._forms else None

    @property
    def result(self) -> sympy.Expr | None:
        """The value as one formula, without its cases and conditions."""
        return self._field("result")

    @property
    def defined(self) -> sympy.Basic | None:
        """Where the input has a value."""
        return self._field("defined")

    @property
    def holds(self) -> sympy.Basic | None:
        """Where an identity is true, among the points where it is defined; or a region."""
        return self._field("holds")

    @property
    def cases(self) -> list[tuple[sympy.Expr, sympy.Basic]]:
        """Each value with its condition. In an identity, a value is left minus right."""
        return [(self.read(case["value"]), self.read(case["when"])) for case in self.json.get("cases", ())]

    @property
    def counterexample(self) -> dict[sympy.Symbol, sympy.Expr] | None:
        point = self.json.get("counterexample")
        return None if point is None else {self.read(name): self.read(value) for name, value in point.items()}

    @property
    def points(self) -> list[Point] | None:
        """The points that were found. `json["complete"]` says whether they are all."""
        if "points" not in self.json:
            return None
        _need_sympy()
        from .results import point

        return [point(self, family) for family in self.json["points"]]

    def read(self, text: str, bound: Mapping[str, sympy.Basic] | None = None) -> sympy.Basic:
        """Any string of mathematics in `json`, as a SymPy object. `bound` gives some of its names other meanings."""
        _need_sympy()
        from .to_sympy import read

        return read(text, {**self.symbols, **(bound or {})}, self.json.get("convention", "dlmf"))

    def to_sympy(self) -> sympy.Basic:
        """The whole answer as an expression, a condition or a set. Raises `NoResult` if there is none."""
        _need_sympy()
        from .results import whole

        return whole(self)

    def _field(self, name: str) -> sympy.Basic | None:
        text = self.json.get(name)
        return None if text is None else self.read(text)

    def _repr_latex_(self) -> str | None:
        return self.latex and f"$\\displaystyle {self.latex}$"

    def _repr_png_(self) -> bytes | None:
        return self.png

    def _repr_markdown_(self) -> str | None:
        """The formula with the words that it leaves out, if there are any. A notebook prefers this to LaTeX."""
        if self.latex is None:
            return None
        has_comments = any(line.startswith("%") for line in self._forms["latex"].splitlines())
        words = str(self) if has_comments else "\n".join(_ASIDE.findall(str(self)))
        fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", words))])
        return f"{self._repr_latex_()}\n\n{fence}text\n{words}\n{fence}" if words else None


def _need_sympy() -> None:
    try:
        import sympy  # noqa: F401
    except ImportError:
        raise Error("this needs SymPy, which is not installed; `answer.json` has the same as text") from None
