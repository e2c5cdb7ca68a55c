"""What `check` finds."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from .answer import Answer, Verdict

if TYPE_CHECKING:
    import sympy


@dataclass(frozen=True, repr=False)
class Comparison:
    """An expression beside what a simplifier made of it. It is true only if the step is proved to be safe."""

    identity: Answer
    """The answer to `before == after`, which is about the points where both are defined."""
    gaps: Answer | None
    """The region where `before` has a value and `after` has none, unless there is proved to be none."""

    @property
    def verdict(self) -> Verdict | None:
        return self.identity.verdict

    @property
    def counterexample(self) -> dict[sympy.Symbol, sympy.Expr] | None:
        return self.identity.counterexample

    @property
    def differs(self) -> sympy.Basic:
        """Where both have values, and those are unequal."""
        return self.identity.read("({defined}) and not ({holds})".format_map(self.identity.json))

    @property
    def lost(self) -> sympy.Basic:
        """Where only `before` has a value."""
        return self.identity.read("false" if self.gaps is None else self.gaps.json["holds"])

    def __bool__(self) -> bool:
        return bool(self.identity) and self.gaps is None

    def __str__(self) -> str:
        return str(self.identity) + "".join(f"\n  {line}" for line in self._loss())

    __repr__ = __str__

    def _repr_latex_(self) -> str | None:
        return self.identity._repr_latex_() if self.gaps is None else None

    def _repr_markdown_(self) -> str | None:
        shown = self.identity._repr_markdown_() or self.identity._repr_latex_()
        return shown and shown + "".join(f"\n\n```text\n{line}\n```" for line in self._loss())

    def _loss(self) -> list[str]:
        return [] if self.gaps is None else [f"only the left side is defined where {self.gaps.json['holds']}"]
