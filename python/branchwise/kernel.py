"""The Jupyter kernel. A cell is a script, and each of its statements shows its answer."""

from __future__ import annotations

import base64
import re
from collections.abc import Sequence
from importlib.metadata import version
from typing import Any

from ipykernel.kernelapp import IPKernelApp
from ipykernel.kernelbase import Kernel

from .answer import Answer
from .child import Message
from .engine import Engine
from .errors import Error

_WORD_END = re.compile(r"[A-Za-z][\w.]*\Z", re.ASCII)
_WORD_START = re.compile(r"\w*", re.ASCII)
_CALL_OR_BRACKET = re.compile(r"([A-Za-z]\w*)?\(|\)", re.ASCII)


def _display(answer: Answer) -> Message:
    picture = answer.png
    forms = {
        "text/plain": str(answer),
        "text/latex": answer._repr_latex_(),
        "text/markdown": answer._repr_markdown_(),
        "image/png": picture and base64.b64encode(picture).decode(),
    }
    return {"data": {kind: form for kind, form in forms.items() if form is not None}, "metadata": {}}


def _word_before(code: str, cursor: int) -> str:
    found = _WORD_END.search(code, code.rfind(" ", 0, cursor) + 1, cursor)
    return found[0] if found else ""


def _topics(code: str, cursor: int) -> list[str]:
    """The word at the cursor, and then the calls that are open there, from the inside out."""
    rest = _WORD_START.match(code, cursor)
    calls: list[str] = []
    for found in _CALL_OR_BRACKET.finditer(code, 0, cursor):
        if found[0] == ")":
            del calls[-1:]
        else:
            calls.append(found[1] or "")
    return [topic for topic in (_word_before(code, cursor) + (rest[0] if rest else ""), *reversed(calls)) if topic]


class BranchwiseKernel(Kernel):
    implementation = "branchwise"
    implementation_version = version("branchwise")
    banner = "branchwise: type `help` for an overview, or `demo` for worked examples."
    language_info = {  # noqa: RUF012
        "name": "branchwise",
        "version": implementation_version,
        "mimetype": "text/x-branchwise",
        "file_extension": ".bw",
        # Its comments, numbers and strings look the same.
        "codemirror_mode": "python",
        "pygments_lexer": "text",
    }

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._engine = Engine()

    async def do_execute(
        self,
        code: str,
        silent: bool,
        store_history: bool = True,
        user_expressions: Message | None = None,
        allow_stdin: bool = False,
        **options: Any,
    ) -> Message:
        payload: list[Message] = []

        def show(reply: Message) -> None:
            if reply.get("quit"):
                payload.append({"source": "ask_exit", "keepkernel": False})
            elif not silent:
                result = _display(Answer(reply["answer"])) | {"execution_count": self.execution_count}
                self.send_response(self.iopub_socket, "execute_result", result)

        try:
            self._engine.run(code, show, name="cell")
        except Error as error:
            return self._fail("Error", error, silent)
        except KeyboardInterrupt:
            return self._fail("KeyboardInterrupt", Error("interrupted; definitions and assumptions are kept"), silent)
        return {"status": "ok", "execution_count": self.execution_count, "payload": payload, "user_expressions": {}}

    def _fail(self, name: str, error: Error, silent: bool) -> Message:
        failure = {"ename": name, "evalue": error.message, "traceback": error.report.splitlines()}
        if not silent:
            self.send_response(self.iopub_socket, "error", failure)
        return {"status": "error", "execution_count": self.execution_count, **failure}

    async def do_complete(self, code: str, cursor_pos: int) -> Message:
        start = _word_before(code, cursor_pos)
        words: Sequence[str] = self._engine.request({"words": True})["words"]
        return {
            "status": "ok",
            "matches": sorted({word.removesuffix("(") for word in words if word.startswith(start)}),
            "cursor_start": cursor_pos - len(start),
            "cursor_end": cursor_pos,
            "metadata": {},
        }

    async def do_inspect(
        self, code: str, cursor_pos: int, detail_level: int = 0, omit_sections: object = ()
    ) -> Message:
        for topic in _topics(code, cursor_pos):
            replies: list[Message] = []
            try:
                self._engine.run(f"help {topic}", replies.append, alone=True)
            except Error:
                continue
            return {"status": "ok", "found": True, **_display(Answer(replies[-1]["answer"]))}
        return {"status": "ok", "found": False, "data": {}, "metadata": {}}

    async def do_is_complete(self, code: str) -> Message:
        if self._engine.request({"unfinished": code})["unfinished"]:
            return {"status": "incomplete", "indent": "  "}
        return {"status": "complete"}

    async def do_shutdown(self, restart: bool) -> Message:
        self._engine.close()
        return {"status": "ok", "restart": restart}


if __name__ == "__main__":
    IPKernelApp.launch_instance(kernel_class=BranchwiseKernel)
