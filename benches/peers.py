#!/usr/bin/env python3
"""Passes the same identities through branchwise, SymPy, Maxima, Giac and FriCAS, and reports in Markdown."""

import sys
from argparse import ArgumentParser
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from statistics import mean, median, quantiles

from harness.identities import Identity, read_identities
from harness.markdown import milliseconds, table
from harness.measure import Measurement, Outcome, idle_seconds, measure, peak_megabytes
from harness.program import add_program_option
from harness.systems import PEERS, Branchwise, SymPy


def process_median(measurement: Measurement) -> float:
    return median(run.seconds for run in measurement.runs.values())


def summary(measurements: Mapping[str, Measurement]) -> str:
    def row(name: str, measurement: Measurement) -> list[object]:
        counts = Counter((identity.is_true, run.outcome) for identity, run in measurement.runs.items())
        stated = Counter(identity.is_true for identity in measurement.runs)
        work = measurement.work.values()
        return [
            name,
            *(f"{counts[label, Outcome.ACCEPTED]} of {stated[label]}" for label in (True, False)),
            *(counts[True, outcome] + counts[False, outcome] for outcome in (Outcome.ERROR, Outcome.TIMEOUT)),
            milliseconds(process_median(measurement)),
            *(milliseconds(average(work)) if work else "none" for average in (median, mean)),
        ]

    counts = ["True, proved", "False, accepted", "Errors", "Timeouts"]
    times = ["Whole process, median", "Work, median", "Work, mean"]
    return table(["System", *counts, *times], (row(*entry) for entry in measurements.items()))


def ratios(measurements: Mapping[str, Measurement]) -> Iterator[str]:
    peers = dict(measurements)
    if not (ours := peers.pop(Branchwise.name, None)) or not peers:
        return
    fastest = min(peers, key=lambda name: process_median(peers[name]))
    ratio = process_median(peers[fastest]) / process_median(ours)
    yield f"Whole process: the fastest peer, {fastest}, takes {ratio:.1f} times as long as branchwise."
    if (sympy := peers.get(SymPy.name)) and (shared := ours.work.keys() & sympy.work.keys()):
        by_median, by_mean = (
            average(sympy.work[identity] for identity in shared) / average(ours.work[identity] for identity in shared)
            for average in (median, mean)
        )
        yield f"Work: SymPy takes {by_median:.1f} times as long by the median, and {by_mean:.1f} by the mean."


def details(identities: Sequence[Identity], measurements: Mapping[str, Measurement]) -> str:
    def cell(identity: Identity, measurement: Measurement) -> str:
        if identity not in measurement.runs:
            return "not stated"
        work = f", {milliseconds(measurement.work[identity])}" if identity in measurement.work else ""
        return measurement.runs[identity].outcome.value + work

    rows = (
        [f"`{identity}`", str(identity.is_true).lower(), *(cell(identity, each) for each in measurements.values())]
        for identity in identities
    )
    return table(["Identity", "Label", *measurements], rows)


def check_labels(identities: Sequence[Identity]) -> None:
    try:
        from harness.labels import holds_on_grid
    except ModuleNotFoundError:
        sys.exit("The labels are checked with mpmath: install it with `pip install mpmath`.")
    if wrong := [identity for identity in identities if holds_on_grid(identity) != identity.is_true]:
        sys.exit("\n".join(f"mpmath disagrees with the label of {identity}" for identity in wrong))
    print(f"mpmath agrees with all {len(identities)} labels.")


def main() -> None:
    names = [system.name.lower() for system in (Branchwise, *PEERS)]
    parser = ArgumentParser(description=__doc__)
    add_program_option(parser)
    parser.add_argument("--only", action="append", type=str.lower, choices=names, help="a system to run; may repeat")
    parser.add_argument("--timeout", type=float, default=5, metavar="SECONDS", help="for each identity (default: 5)")
    parser.add_argument("--details", action="store_true", help="also list each verdict, with its work")
    parser.add_argument("--check-labels", action="store_true", help="only test the labels, with mpmath")
    options = parser.parse_args()

    identities = read_identities()
    if options.check_labels:
        return check_labels(identities)

    ours = Branchwise(options.program)
    systems = []
    for system in (ours, *PEERS):
        if system.name.lower() not in (options.only or names):
            continue
        if system.is_installed():
            systems.append(system)
        else:
            print(f"Skipping {system.name}, which is missing: {system.installation}.", file=sys.stderr)
    if not systems:
        sys.exit(1)

    measurements: dict[str, Measurement] = {}
    for system in systems:
        print(f"Running {system.name}", file=sys.stderr)
        measurements[system.name] = measure(system, identities, options.timeout)

    notes = list(ratios(measurements))
    if ours in systems and sys.platform == "linux":
        peaks = [peak_megabytes(ours, identity, options.timeout) for identity in identities]
        percentile = quantiles(peaks, n=20, method="inclusive")[-1]
        notes.append(f"Memory of branchwise: {percentile:.1f} MB at the 95th percentile, {max(peaks):.1f} at most.")
    notes.append(f"A process that does nothing takes {milliseconds(median(idle_seconds() for _ in identities))}.")
    notes.append("Work is the time from question to answer through a pipe, after a warm-up, where an answer came.")
    recipes = ([system.name, " ".join((system.__doc__ or "").split())] for system in systems)

    print(summary(measurements), "\n".join(f"- {note}" for note in notes), sep="\n\n")
    print("", table(["System", "How it is asked"], recipes), sep="\n")
    if options.details:
        print("", details(identities, measurements), sep="\n")


if __name__ == "__main__":
    main()
