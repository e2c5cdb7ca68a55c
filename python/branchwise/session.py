"""Definitions and assumptions that last, and the asking of one question among them."""

from __future__ import annotations

import json
import os
from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from .answer import Answer
from .child import Message
from .commands import Commands
from .comparison import Comparison
from .engine import Engine
from .errors import Error
from .literals import number_text
from .statement import NAME, Input, Phrase, Statement, is_sympy

if TYPE_CHECKING:
    import sympy

_Self = TypeVar("_Self", bound="Session")
_MOST_PROBES_REMEMBERED = 1000


class Session(Commands):
    """A scope, with a process of its own to work in. Threads may share one, and then take turns.

    `timeout` is the seconds that each statement may take. `program` is the path of another `branchwise`.
    """

    def __init__(self, timeout: float | None = None, *, program: str | os.PathLike[str] | None = None) -> None:
        self._engine = Engine(None if program is None else os.fspath(program))
        self._probes: dict[str, Message] = {}
        self._revision = 0
        if timeout is not None:
            self.run(f"timeout {number_text(timeout)}")

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    @property
    def pid(self) -> int | None:
        """The process that is working for this session, if there is one now."""
        return self._engine.pid

    def run(self, text: str) -> Answer:
        """Runs statements as the prompt does, and gives the last answer. The first error stops them, and is raised."""
        answers = self.run_all(text)
        if not answers:
            raise Error("the text has no statement")
        return answers[-1]

    def run_all(self, text: str) -> list[Answer]:
        """The same, with every answer."""
        if not isinstance(text, str):
            raise TypeError(f"expected statements as text, not {type(text).__name__}")
        answers: list[Answer] = []
        self._engine.run(text, lambda reply: answers.append(Answer(reply["answer"])))
        return answers

    def interrupt(self) -> None:
        """Stops what another thread is running, which then raises `Error`."""
        self._engine.interrupt()

    def close(self) -> None:
        """Ends the process, and any work in hand."""
        self._engine.close()

    def check(
        self, before: Input, after: Input | Callable[[sympy.Expr], sympy.Expr], *, assume: Input | None = None
    ) -> Comparison:
        """Where an expression differs from what a simplifier made of it. `after` may be the simplifier itself."""
        made = after(before) if callable(after) and not is_sympy(after) else after
        with self._engine.lock:
            # All three questions must name the symbols alike, so they are written as one. No formula has a semicolon.
            statement = self._statement(Phrase("{};{}", before, made), assume)
            left, right = statement.body.split(";")
            identity = self._answer(f"({left}) == ({right})", statement)
            if identity.kind != "identity":
                raise Error("`check` compares two expressions")
            both = identity.json["defined"]
            alone = both if both == "true" else self._answer(f"({left}) == ({left})", statement).json["defined"]
            gaps = None if alone == both else self._answer(f"({alone}) and not ({both})", statement)
        return Comparison(identity, None if gaps is None or gaps.json["holds"] == "false" else gaps)

    def _ask(self, phrase: Phrase, assume: Input | None) -> Answer:
        with self._engine.lock:
            statement = self._statement(phrase, assume)
            return self._answer(statement.body, statement)

    def _statement(self, phrase: Phrase, assume: Input | None) -> Statement:
        statement = Statement(phrase, assume, self._is_free, self._assumed_names)
        for name in sorted(statement.called) if self._engine.revision else ():
            # A name that can be defined, and is no plain variable, has been defined.
            if self._probe(f"{name} := 0") and not self._is_free(name):
                raise Error(f"the session's definition of `{name}` hides the built-in one; `forget {name}` drops it")
        return statement

    def _answer(self, body: str, statement: Statement) -> Answer:
        replies: list[Message] = []
        self._engine.run(body + statement.proviso, replies.append, alone=True)
        answer = Answer(replies[-1]["answer"], statement.symbols)
        if statement.left_out:
            from .facts import check_needs_none

            check_needs_none(answer, statement.left_out)
        return answer

    def _fields(self, text: str) -> Message:
        """The JSON of a statement that changes nothing."""
        replies: list[Message] = []
        self._engine.run(text, replies.append, alone=True, forms=["json"])
        fields: Message = json.loads(replies[-1]["answer"]["json"])
        return fields

    def _probe(self, text: str) -> Message:
        """The same, remembered until the scope changes, and empty if the statement fails."""
        if self._revision != self._engine.revision or len(self._probes) > _MOST_PROBES_REMEMBERED:
            self._probes, self._revision = {}, self._engine.revision
        if text not in self._probes:
            try:
                self._probes[text] = self._fields(text)
            except Error as error:
                # An interrupt or a lost process says nothing of the statement.
                if error.line is None or "interrupted" in error.message:
                    raise
                self._probes[text] = {}
        return self._probes[text]

    def _is_free(self, name: str) -> bool:
        """A definition shows its body as it was read, and `subs` refuses a constant."""
        fields = self._probe(f"{name}_read := {name} + subs(0, {name} = 0)")
        return fields.get("value") == name and fields["defined"] == "true" and "notes" not in fields

    def _assumed_names(self) -> set[str]:
        return set(NAME.findall(" ".join(self._fields("assumptions")["assumptions"])))
