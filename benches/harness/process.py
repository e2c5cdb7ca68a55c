"""A program under measurement. It has its own process group, so that its children end with it."""

import os
import re
import select
import signal
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path


class Process:
    def __init__(self, command: Sequence[str]) -> None:
        # Giac leaves a file in its working folder.
        self._folder = tempfile.TemporaryDirectory()
        self.started = time.perf_counter()
        self._child = subprocess.Popen(
            command,
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            cwd=self._folder.name,
            start_new_session=True,
        )
        assert self._child.stdin and self._child.stdout
        self._input, self._output = self._child.stdin, self._child.stdout

    def __enter__(self) -> "Process":
        return self

    def __exit__(self, *_: object) -> None:
        if self._child.returncode is None:
            with suppress(ProcessLookupError):
                os.killpg(self._child.pid, signal.SIGKILL)
            self._child.wait()
        self._input.close()
        self._output.close()
        self._folder.cleanup()

    def send(self, text: str) -> None:
        with suppress(BrokenPipeError):
            self._input.write(text.encode())

    def interrupt(self) -> None:
        self._child.send_signal(signal.SIGINT)

    def output(self, timeout: float) -> Iterator[str]:
        """The output in pieces as it comes, up to its end. Raises `TimeoutError`."""
        deadline = time.perf_counter() + timeout
        while (left := deadline - time.perf_counter()) > 0 and select.select([self._output], [], [], left)[0]:
            if not (piece := self._output.read(1 << 16)):
                return
            yield piece.decode(errors="replace")
        raise TimeoutError

    def wait_for(self, pattern: re.Pattern[str], timeout: float) -> str:
        """Reads until the pattern is seen, and gives what was read. Raises `TimeoutError` or `EOFError`."""
        text = ""
        for piece in self.output(timeout):
            text += piece
            if pattern.search(text):
                return text
        raise EOFError(text)

    def finish(self, timeout: float) -> str:
        """Ends the input, waits for the exit, and gives the output. Raises `TimeoutError`."""
        self._input.close()
        text = "".join(self.output(timeout))
        self._child.wait()
        return text

    def peak_megabytes(self) -> float:
        """The peak resident memory so far, on Linux. `ru_maxrss` would count that of Python, from before `exec`."""
        peak = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{self._child.pid}/status").read_text())
        if not peak:
            raise EOFError("the program has ended")
        return int(peak[1]) * 1024 / 1e6
