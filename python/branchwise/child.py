"""One process of `branchwise --serve`, which takes and gives one JSON object a line."""

from __future__ import annotations

import json
import os
import select
import shutil
import subprocess
from collections import deque
from contextlib import suppress
from pathlib import Path
from typing import Any

from .errors import Error

Message = dict[str, Any]
_CHUNK = 1 << 16


class Lost(Exception):
    """The process has ended, or must be ended. The text says why."""


def find_program() -> str:
    """The program that `BRANCHWISE_PROGRAM` names, or else the one from the same wheel, or else one on the path."""
    if named := os.environ.get("BRANCHWISE_PROGRAM"):
        return named
    # The package is in PREFIX/lib/pythonX.Y/site-packages, or after `pip install --target` in PREFIX itself.
    folders = Path(__file__).absolute().parents
    beside = os.pathsep.join(str(prefix / "bin") for prefix in (*folders[1:2], *folders[4:5]))
    return shutil.which("branchwise", path=beside) or "branchwise"


class Child:
    """Neither sending nor receiving blocks for longer than it is told to."""

    def __init__(self, program: str) -> None:
        self._owner = os.getpid()
        try:
            # In a session of its own, so that Ctrl-C at a terminal reaches only Python.
            self._process = subprocess.Popen(
                [program, "--serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0, start_new_session=True
            )
        except OSError as error:
            raise Error(f"cannot start the program `{program}`: {error.strerror}") from None
        assert self._process.stdin and self._process.stdout
        self._input, self._output = self._process.stdin, self._process.stdout
        os.set_blocking(self._input.fileno(), False)
        self._unsent = bytearray()
        self._partial = bytearray()
        self._lines: deque[bytearray] = deque()

    @property
    def pid(self) -> int:
        return self._process.pid

    def send(self, line: bytes) -> None:
        self._unsent += line
        self._write()

    def receive(self, seconds: float) -> Message | None:
        """The next message, or None if no byte has moved for that long."""
        while not self._lines:
            poll = select.poll()
            poll.register(self._output, select.POLLIN)
            if self._unsent:
                poll.register(self._input, select.POLLOUT)
            ready = dict(poll.poll(seconds * 1000))
            if not ready:
                return None
            if self._output.fileno() in ready:
                self._read()
            else:
                self._write()
        try:
            message: Message = json.loads(self._lines.popleft())
        except ValueError:
            raise Lost("the engine's reply was not understood") from None
        return message

    def stop(self) -> None:
        """Kills and reaps the process. After a fork it only lets go of the pipes, since the parent still uses them."""
        if os.getpid() == self._owner:
            self._process.kill()
            self._process.wait()
        else:
            self._process.returncode = 0
        self._input.close()
        self._output.close()

    def _write(self) -> None:
        try:
            with suppress(BlockingIOError):
                del self._unsent[: os.write(self._input.fileno(), self._unsent)]
        except BrokenPipeError:
            raise Lost("the engine ended unexpectedly") from None

    def _read(self) -> None:
        chunk = os.read(self._output.fileno(), _CHUNK)
        if not chunk:
            raise Lost("the engine ended unexpectedly")
        self._partial += chunk
        if b"\n" in chunk:
            *whole, self._partial = self._partial.split(b"\n")
            self._lines.extend(whole)
