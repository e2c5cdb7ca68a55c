"""An engine whose scope outlives its process.

Each answer says what it changed in the scope. A child that is spent, silent, interrupted or dead is dropped, and the
next request starts another and gives it all those changes.
"""

from __future__ import annotations

import json
import os
import threading
import time
import weakref
from collections.abc import Callable, Sequence

from .child import Child, Lost, Message, find_program
from .errors import Error

_TICK = 0.025
_SECONDS_AFTER_INTERRUPT = 0.15
# A child at work reports several times a second. This is not by the clock, so that a pause of both loses no work.
_TICKS_OF_SILENCE = 200
ALL_FORMS = ("json", "text", "latex", "png")


class Engine:
    """Safe to use from threads. Hold `lock` to keep other threads out between requests."""

    def __init__(self, program: str | None = None) -> None:
        self.lock = threading.RLock()
        self.revision = 0
        """Grows whenever more of the scope changes than `ans`."""
        self._program = program
        self._child: Child | None = None
        self._stop_child: Callable[[], object] = lambda: None
        self._folder: str | None = None
        self._kept: dict[str, str | None] = {}
        # False from the start of a request to its end, so that an exception at any point leaves a mark.
        self._is_in_step = False
        self._is_interrupted = False
        self._is_closed = False
        self._was_heard = False
        _engines.add(self)

    @property
    def pid(self) -> int | None:
        child = self._child
        return child.pid if child else None

    def run(
        self,
        text: str,
        take: Callable[[Message], object],
        *,
        name: str = "input",
        alone: bool = False,
        forms: Sequence[str] = ALL_FORMS,
    ) -> None:
        """Gives `take` the reply to each statement as it comes, and raises the first error.

        A script that runs `alone` changes nothing.
        """
        failures: list[Message] = []

        def sort(reply: Message) -> None:
            if "error" in reply:
                failures.append(reply["error"])
            else:
                take(reply)

        self.request({"run": text, "name": name, "forms": forms, "alone": alone}, sort)
        for failure in failures:
            raise Error(failure["message"], failure["report"], json.loads(failure["json"]))

    def request(self, request: Message, take: Callable[[Message], object] = lambda _: None) -> Message:
        """The last reply. Answers and errors before it go to `take`."""
        line = _encode(request)
        with self.lock:
            self._is_interrupted = False
            if self._is_closed:
                raise Error("the session is closed")
            try:
                try:
                    return self._attempt(line, take)
                except Lost:
                    # A child that was killed while idle is noticed only now.
                    if self._was_heard or self._is_interrupted:
                        raise
                    return self._attempt(line, take)
            except Lost as loss:
                raise Error(f"{loss}; definitions and assumptions are kept") from None
            finally:
                if not self._is_in_step:
                    self._drop_child()

    def interrupt(self) -> None:
        self._is_interrupted = True

    def close(self) -> None:
        self._is_closed = True
        self.interrupt()
        with self.lock:
            self._drop_child()

    def _attempt(self, line: bytes, take: Callable[[Message], object]) -> Message:
        was_in_step, self._is_in_step, self._was_heard = self._is_in_step, False, False
        # `load` and `save` take their paths from the child's folder.
        folder = _working_folder()
        child = self._child if self._child and was_in_step and folder == self._folder else self._revive(folder)
        last = self._exchange(child, line, take)
        self._is_in_step = not last["spent"]
        return last

    def _revive(self, folder: str | None) -> Child:
        self._drop_child()
        child = Child(self._program or find_program())
        self._stop_child = weakref.finalize(self, child.stop)
        self._child, self._folder = child, folder
        if kept := {key: value for key, value in self._kept.items() if value is not None}:
            self._exchange(child, _encode({"restore": kept}), lambda _: None)
        return child

    def _exchange(self, child: Child, line: bytes, take: Callable[[Message], object]) -> Message:
        child.send(line)
        silence, deadline = 0, None
        while True:
            if self._is_interrupted and deadline is None:
                child.send(_encode({"interrupt": True}))
                deadline = time.monotonic() + _SECONDS_AFTER_INTERRUPT
            if deadline is not None and time.monotonic() > deadline:
                raise Lost("interrupted")
            reply = child.receive(_TICK)
            if reply is None:
                silence += 1
                if silence == _TICKS_OF_SILENCE:
                    self._was_heard = True
                    raise Lost("the engine stopped answering")
                continue
            silence, self._was_heard = 0, True
            if "refused" in reply:
                raise Error(f"the engine refused a request: {reply['refused']}")
            if "done" in reply:
                return reply
            if "keep" in reply:
                self.revision += reply["keep"].keys() != {"ans"}
                self._kept.update(reply["keep"])
            if "progress" not in reply:
                take(reply)

    def _drop_child(self) -> None:
        self._is_in_step, self._child = False, None
        self._stop_child()


def _encode(request: Message) -> bytes:
    try:
        return json.dumps(request, ensure_ascii=False).encode() + b"\n"
    except UnicodeEncodeError:
        raise Error("the text is not valid Unicode: it has a lone surrogate") from None


def _working_folder() -> str | None:
    try:
        return os.getcwd()
    except OSError:
        return None


def _after_fork() -> None:
    """The new process keeps a copy of each scope, and starts children of its own."""
    for engine in _engines:
        engine.lock = threading.RLock()
        engine._drop_child()


_engines: weakref.WeakSet[Engine] = weakref.WeakSet()
os.register_at_fork(after_in_child=_after_fork)
