"""Passes identities through one system, for its verdicts, its times and its memory."""

import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum

from .identities import WARM_UP, Identity
from .process import Process
from .systems import System

# Seconds for a first start, which may read from a cold disk.
START_TIMEOUT = 60.0


class Outcome(Enum):
    ACCEPTED = "accepted"
    NOT_ACCEPTED = "not accepted"
    ERROR = "error"
    TIMEOUT = "timeout"


@dataclass(frozen=True)
class Run:
    outcome: Outcome
    seconds: float


@dataclass(frozen=True)
class Measurement:
    # A whole process for each identity that the system can state.
    runs: dict[Identity, Run]
    # Seconds from question to answer in a running process, for each identity that got an answer.
    work: dict[Identity, float]


def run_alone(system: System, identity: Identity, timeout: float) -> Run:
    command, text = system.single_run(identity)
    with Process(command) as process:
        process.send(text)
        try:
            output = process.finish(timeout)
        except TimeoutError:
            return Run(Outcome.TIMEOUT, timeout)
        seconds = time.perf_counter() - process.started
    if verdict := system.verdict.search(output):
        return Run(Outcome.ACCEPTED if verdict["proved"] else Outcome.NOT_ACCEPTED, seconds)
    return Run(Outcome.ERROR, seconds)


def ask(process: Process, system: System, identity: Identity, timeout: float) -> float:
    """The seconds from the question to its answer."""
    question = system.question(identity) + "\n"
    started = time.perf_counter()
    process.send(question)
    process.wait_for(system.verdict, timeout)
    return time.perf_counter() - started


def time_work(system: System, identities: Sequence[Identity], timeout: float) -> dict[Identity, float]:
    """Asks each identity once in one process, which is replaced only if it fails to answer."""
    work: dict[Identity, float] = {}
    waiting = list(identities)
    while waiting:
        with Process(system.command) as process:
            process.send(system.preamble)
            ask(process, system, WARM_UP, START_TIMEOUT)
            with suppress(TimeoutError, EOFError):
                while waiting:
                    identity = waiting.pop(0)
                    work[identity] = ask(process, system, identity, timeout)
    return work


def measure(system: System, identities: Sequence[Identity], timeout: float) -> Measurement:
    run_alone(system, WARM_UP, START_TIMEOUT)
    runs = {identity: run_alone(system, identity, timeout) for identity in identities if system.can_state(identity)}
    answered = [identity for identity, run in runs.items() if run.outcome in (Outcome.ACCEPTED, Outcome.NOT_ACCEPTED)]
    return Measurement(runs, time_work(system, answered, timeout))


def peak_megabytes(system: System, identity: Identity, timeout: float) -> float:
    """The peak memory of a new process that answers one identity, or that runs out of time on it."""
    with Process(system.command) as process:
        process.send(system.preamble)
        with suppress(TimeoutError):
            ask(process, system, identity, timeout)
        return process.peak_megabytes()


def idle_seconds() -> float:
    """The time of a process that does nothing, which is part of each whole-process time."""
    with Process(["true"]) as process:
        process.finish(START_TIMEOUT)
        return time.perf_counter() - process.started
