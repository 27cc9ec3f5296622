#!/usr/bin/env python3
"""Measure `dash-conform fuzz`: plant one-line faults in scratch copies of examples/dash.py, and see which it finds.

A fault counts when it is found within 1,000 programs, and a finding of 8 lines or fewer fails on the faulty copy and
passes on both the unchanged one and the reference. Exits 1 if fewer than nine in ten of a batch count. It also says
whether a finding suggests the rule that the fault breaks.
"""

from __future__ import annotations

import argparse
import os
import py_compile
import shlex
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from faults import BATCHES, ORIGINAL, ROOT, THIRD_BATCH, Fault, plant

ALL_BATCHES = {**BATCHES, "third": THIRD_BATCH}
RUNS = 1000
MOST_LINES = 8


class Score(NamedTuple):
    is_caught: bool
    is_suggested: bool
    is_suggested_first: bool


def fuzz(conform: Path, script: Path | None, *arguments: str) -> bool:
    """Whether the script, or else the reference, is found to be at fault."""
    implementation = ["--worker", shlex.join([sys.executable, "-I", "-S", str(script), "--worker"])] if script else []
    ran = subprocess.run([conform, "fuzz", *implementation, *arguments], capture_output=True, text=True, check=False)
    if ran.returncode not in (0, 1):
        sys.exit(f"dash-conform could not check: {ran.stderr}")
    return ran.returncode == 1


def program_lines(finding: Path) -> int:
    return ("\n" + finding.read_text(encoding="utf-8")).rpartition("\n#--- ")[0].count("\n")


def likely_rules(finding: Path) -> list[str]:
    return finding.read_text(encoding="utf-8").partition(" Likely rules: ")[2].partition("\n")[0].split()


def children_cpu_seconds() -> float:
    times = os.times()
    return times.children_user + times.children_system


def score(fault: Fault, conform: Path, seed: int) -> Score:
    """Fuzz one faulty copy, and print its row of the table."""
    with tempfile.TemporaryDirectory() as scratch:
        copy, out = Path(scratch, "dash.pyc"), Path(scratch, "findings")
        # Each disagreement starts a fresh worker, which would spend most of its time compiling.
        py_compile.compile(str(plant([fault], Path(scratch))), str(copy), doraise=True)
        started, cpu_before = time.monotonic(), children_cpu_seconds()
        fuzz(conform, copy, "--seed", str(seed), "--runs", str(RUNS), "--out", str(out))
        seconds, cpu_seconds = time.monotonic() - started, children_cpu_seconds() - cpu_before
        findings = sorted(out.glob("*.dash"), key=program_lines)
        for finding in findings:
            verdicts = [fuzz(conform, script, "--replay", str(finding)) for script in (copy, ORIGINAL, None)]
            if verdicts != [True, False, False]:
                sys.exit(f"{fault.name}: this finding does not show the fault:\n{finding.read_text(encoding='utf-8')}")
        lines = [program_lines(finding) for finding in findings]
        places = [rules.index(fault.rule) + 1 for rules in map(likely_rules, findings) if fault.rule in rules]
    row = f"{fault.name:44}{seconds:8.1f}{cpu_seconds:8.1f}{min(places) if places else '-':>6}"
    print(f"{row}  {' '.join(map(str, lines)) or 'missed'}", flush=True)
    return Score(bool(lines) and lines[0] <= MOST_LINES, bool(places), 1 in places)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--conform", type=Path, default=ROOT / "target/release/dash-conform", help="the program to try")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--batch", choices=ALL_BATCHES, help="plant only this batch")
    options = parser.parse_args()
    if not options.conform.is_file():
        parser.error(f"{options.conform} is missing; run `cargo build --release`, or give --conform")

    is_enough = True
    for batch in [options.batch] if options.batch else ALL_BATCHES:
        faults = ALL_BATCHES[batch]
        print(f"{f'{batch} batch, seed {options.seed}':44}{'seconds':>8}{'CPU':>8}{'rule':>6}  lines in each finding")
        scores = [score(fault, options.conform.resolve(), options.seed) for fault in faults]
        caught, suggested, first = map(sum, zip(*scores, strict=True))
        print(f"{caught} of {len(faults)} found and shrunk to {MOST_LINES} lines or fewer")
        print(f"The broken rule is suggested for {suggested}, and comes first for {first}\n")
        is_enough &= caught * 10 >= len(faults) * 9
    return 0 if is_enough else 1


if __name__ == "__main__":
    sys.exit(main())
