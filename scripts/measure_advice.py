#!/usr/bin/env python3
"""Measure the advice of `dash-conform`: plant faults in copies of examples/dash.py, and see which rules it blames.

Exits 1 unless the first lead names the broken rule for 85% of the single faults that are shared with planted_faults.py,
and the first five name all three for 85% of seeded triples of them. A fault that no case catches counts as a miss when
it is alone, and is left out of the triples.
"""

from __future__ import annotations

import argparse
import hashlib
import random
import re
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from faults import BATCHES, HELD_OUT, LACKS, ORIGINAL, ROOT, Fault, plant

TARGET_PERCENT = 85
LEAD = re.compile(r"^- \*\*(\S+)\*\*", re.MULTILINE)


class Adviser:
    def __init__(self, conform: Path, reports: Path, selection: Sequence[str]) -> None:
        self.conform = conform
        self.reports = reports
        self.selection = selection

    def run(self, *arguments: str | Path) -> bool:
        """Whether a case fails."""
        ran = subprocess.run([self.conform, *arguments], capture_output=True, text=True, check=False)
        if ran.returncode not in (0, 1):
            sys.exit(f"dash-conform could not check: {ran.stdout}{ran.stderr}")
        return ran.returncode == 1

    def report(self, faults: Sequence[Fault]) -> Path:
        """The JSON report on a copy with these faults. The suite is run once for each copy."""
        with tempfile.TemporaryDirectory() as scratch:
            copy = plant(faults, Path(scratch))
            report = self.reports / f"{hashlib.sha256(copy.read_bytes()).hexdigest()[:16]}.json"
            if not report.exists():
                worker = shlex.join([sys.executable, "-I", "-S", str(copy), "--worker"])
                self.run("--worker", worker, *self.selection, "--json", report)
        return report

    def is_caught(self, fault: Fault) -> bool:
        return self.run("merge", self.report([fault]))

    def leads(self, faults: Sequence[Fault]) -> list[str]:
        """The rules under "Fix first", in order."""
        summary = self.reports / "summary.md"
        self.run("merge", self.report(faults), "--markdown", summary)
        return LEAD.findall(summary.read_text(encoding="utf-8").partition("### Fix first")[2].partition("###")[0])

    def score(self, title: str, trials: Sequence[Sequence[Fault]], places: int) -> bool:
        """Print how many trials have all their rules among the first `places` leads. Gives whether that is enough."""
        hits = 0
        for faults in trials:
            leads = self.leads(faults)[:places]
            if missed := [fault for fault in faults if fault.rule not in leads]:
                names = "; ".join(f"{fault.name} ({fault.rule})" for fault in missed)
                print(f"  missed {names}, and named {' '.join(leads) or 'nothing'}", flush=True)
            else:
                hits += 1
        print(f"{title}: {hits} of {len(trials)}\n", flush=True)
        return 100 * hits >= TARGET_PERCENT * len(trials)


def triples(faults: Sequence[Fault], number: int, seed: int) -> list[list[Fault]]:
    """Each breaks three different rules, on three different lines."""
    source, chooser = ORIGINAL.read_text(encoding="utf-8"), random.Random(seed)
    chosen: list[list[Fault]] = []
    while len(chosen) < number:
        triple = chooser.sample(faults, 3)
        lines = {source.partition(fault.right)[0].count("\n") for fault in triple}
        if len(lines) == len({fault.rule for fault in triple}) == 3:
            chosen.append(triple)
    return chosen


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--conform", type=Path, default=ROOT / "target/release/dash-conform", help="the program to try")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--triples", type=int, default=20, help="how many")
    parser.add_argument("--suite-version", help="run only the cases that this version of the suite had")
    parser.add_argument("--cache", type=Path, help="keep the JSON reports in this folder; empty it when cases change")
    options = parser.parse_args()
    if not options.conform.is_file():
        parser.error(f"{options.conform} is missing; run `cargo build --release`, or give --conform")

    with tempfile.TemporaryDirectory() as scratch:
        selection = ["--suite-version", options.suite_version] if options.suite_version else []
        adviser = Adviser(options.conform.resolve(), options.cache or Path(scratch), selection)
        planted = [fault for batch in BATCHES.values() for fault in batch]
        singles = adviser.score("Single faults, named first", [[fault] for fault in planted], 1)
        caught = [fault for fault in planted if adviser.is_caught(fault)]
        threes = adviser.score("Triples, all in the first five", triples(caught, options.triples, options.seed), 5)
        adviser.score("Missing features, named first", [[fault] for fault in LACKS], 1)
        adviser.score("No numeric strings and no `end`, the first two", [LACKS[:2]], 2)
        adviser.score("Held-out faults, named first", [[fault] for fault in HELD_OUT], 1)
    return 0 if singles and threes else 1


if __name__ == "__main__":
    sys.exit(main())
