"""What a call raises."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .answer import Answer


class Error(Exception):
    """A statement failed, and changed nothing. `str(error)` shows the place, as the prompt does."""

    def __init__(self, message: str, report: str | None = None, json: dict[str, Any] | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.report = (report or f"error: {message}").rstrip()
        self.json = json or {"kind": "error", "message": message}
        self.line: int | None = self.json.get("line")
        self.column: int | None = self.json.get("column")

    def __str__(self) -> str:
        return self.report.removeprefix("error: ")


class NoResult(Error):
    """No SymPy object says what `answer` says: nothing was found, nothing exists, or a list is incomplete."""

    def __init__(self, answer: Answer) -> None:
        super().__init__(str(answer))
        self.args = (answer,)
        self.answer = answer
