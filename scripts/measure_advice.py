#!/usr/bin/env python3
"""Measure the advice of `dash-conform`: plant faults in copies of examples/dash.py, and see which rules it blames.

Exits 1 unless the first lead names the broken rule for 85% of the single faults that are shared with planted_faults.py,
and the first five name all three for every seeded triple of them. A fault that no case catches is a miss.
"""

from __future__ import annotations

import argparse
import hashlib
import json
import random
import re
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from faults import BATCHES, HELD_OUT, LACKS, ORIGINAL, ROOT, Fault, plant

SINGLES_PERCENT = 85
# They are slow, and no planted fault needs them to be caught.
NO_LARGE_CASES = ["--without", "large"]
LEAD = re.compile(r"^- \*\*(\S+)\*\*", re.MULTILINE)

Json = dict[str, Any]


class Adviser:
    def __init__(self, conform: Path, scratch: Path, cache: Path, selection: Sequence[str]) -> None:
        self.conform = conform
        self.scratch = scratch
        self.cache = cache
        self.selection = selection
        self.faultless = self.check(ORIGINAL)
        if failed := [case["name"] for case in cases_of(self.faultless) if case["status"] not in ("pass", "skip")]:
            sys.exit(f"{ORIGINAL} fails with no fault planted: {' '.join(failed)}")

    def run(self, *arguments: str | Path) -> None:
        ran = subprocess.run([self.conform, *arguments], capture_output=True, text=True, check=False)
        if ran.returncode not in (0, 1):
            sys.exit(f"dash-conform could not check: {ran.stdout}{ran.stderr}")

    def check(self, implementation: Path, names: Sequence[str] = ()) -> Json:
        """The report on these cases, or on all."""
        worker = shlex.join([sys.executable, "-I", "-S", str(implementation), "--worker"])
        report = self.scratch / "run.json"
        self.run("--suite", ROOT, "--worker", worker, *NO_LARGE_CASES, *self.selection, *names, "--json", report)
        return read(report)

    def report(self, faults: Sequence[Fault]) -> Json:
        """The report on a copy with these faults. Verdicts may come from the cache; citations are always today's."""
        copy = plant(faults, self.scratch)
        kept = self.cache / f"{hashlib.sha256(copy.read_bytes()).hexdigest()[:16]}.json"
        report = read(kept) if kept.exists() else self.check(copy)
        known = {case["name"]: case for case in cases_of(report)}
        if new := [case["name"] for case in cases_of(self.faultless) if case["name"] not in known]:
            known |= {case["name"]: case for case in cases_of(self.check(copy, new))}
        cases_of(report)[:] = known.values()
        kept.write_text(json.dumps(report), encoding="utf-8")
        cases_of(report)[:] = [
            known[case["name"]] | {key: case[key] for key in ("rules", "uses", "level")}
            for case in cases_of(self.faultless)
        ]
        return report

    def leads(self, faults: Sequence[Fault]) -> list[str]:
        """The rules under "Fix first", in order."""
        report, summary = self.scratch / "report.json", self.scratch / "summary.md"
        report.write_text(json.dumps(self.report(faults)), encoding="utf-8")
        self.run("merge", report, "--markdown", summary)
        return LEAD.findall(summary.read_text(encoding="utf-8").partition("### Fix first")[2].partition("###")[0])

    def score(self, title: str, trials: Sequence[Sequence[Fault]], places: int) -> int:
        """Print and give how many trials have all their rules among the first `places` leads."""
        hits = 0
        for faults in trials:
            leads = self.leads(faults)[:places]
            if missed := [fault for fault in faults if fault.rule not in leads]:
                names = "; ".join(f"{fault.name} ({fault.rule})" for fault in missed)
                print(f"  missed {names}, and named {' '.join(leads) or 'nothing'}", flush=True)
            else:
                hits += 1
        print(f"{title}: {hits} of {len(trials)}\n", flush=True)
        return hits


def read(report: Path) -> Json:
    parsed: Json = json.loads(report.read_text(encoding="utf-8"))
    return parsed


def cases_of(report: Json) -> list[Json]:
    cases: list[Json] = report["implementations"][0]["cases"]
    return cases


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
    parser.add_argument(
        "--cache", type=Path, help="keep verdicts here; empty it if what a case runs or expects changes"
    )
    options = parser.parse_args()
    if not options.conform.is_file():
        parser.error(f"{options.conform} is missing; run `cargo build --release`, or give --conform")

    with tempfile.TemporaryDirectory() as scratch:
        selection = ["--suite-version", options.suite_version] if options.suite_version else []
        cache = options.cache or Path(scratch)
        cache.mkdir(parents=True, exist_ok=True)
        adviser = Adviser(options.conform.resolve(), Path(scratch), cache, selection)
        planted = [fault for batch in BATCHES.values() for fault in batch]
        singles = adviser.score("Single faults, named first", [[fault] for fault in planted], 1)
        threes = adviser.score("Triples, all in the first five", triples(planted, options.triples, options.seed), 5)
        adviser.score("Missing features, named first", [[fault] for fault in LACKS], 1)
        adviser.score("No numeric strings and no `end`, the first two", [LACKS[:2]], 2)
        adviser.score("Held-out faults, named first", [[fault] for fault in HELD_OUT], 1)
    return 0 if 100 * singles >= SINGLES_PERCENT * len(planted) and threes == options.triples else 1


if __name__ == "__main__":
    sys.exit(main())
