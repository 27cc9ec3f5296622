#!/usr/bin/env python3
"""Measures a worker against a process for each case, and against a bare loop over the same programs.

The bare loop is the worker reading all of its requests from a file: nothing is judged, and nobody is waited for.
"""

import argparse
import json
import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

from compare import CONFORM, PYTHON, ROOT, output, race

# A sleep would hide the cost of starting, and a bare loop has no folders and cannot converse.
LEFT_OUT = ["time", "fs", "conversation"]
FUZZ_RUNS = 5000


def write_requests(without: list[str], scratch: Path) -> int:
    output([CONFORM, "export", str(scratch / "export")])
    cases = json.loads((scratch / "export/manifest.json").read_text())["cases"]
    cases = [case for case in cases if not set(without) & set(case["needs"])]
    with (scratch / "requests").open("w") as file:
        for number, case in enumerate(cases, 1):
            request = {"id": number, "directory": str(scratch), "env": {}}
            print(json.dumps(request | {key: case[key] for key in ("program", "stdin", "args")}), file=file)
    return len(cases)


def compare(name: str, command: str, without: list[str], rounds: int, scratch: Path) -> None:
    cases = write_requests(without, scratch)
    run = [CONFORM, "--without", ",".join(without)]
    as_worker = [*run, "--worker", f"{command} --worker"]
    bare_loop = ["sh", "-c", f"exec {command} --worker < {shlex.quote(str(scratch / 'requests'))}"]
    output(as_worker)
    if output(bare_loop).count(b"\n") != cases + 1:
        sys.exit(f"{name}: the bare loop did not answer every request")
    process, worker, bare = race([[*run, "--impl", command], as_worker, bare_loop], rounds)
    print(
        f"| {name} | {cases} | {process:.1f} s | {worker:.2f} s | {process / worker:.0f} | {worker / bare:.2f} |",
        flush=True,
    )


def fuzz_rate(command: str, rounds: int, scratch: Path) -> float:
    search = [CONFORM, "fuzz", "--worker", f"{command} --worker", "--seed", "1", "--runs", str(FUZZ_RUNS)]
    search += ["--out", str(scratch / "findings")]
    output(search)
    return FUZZ_RUNS / race([search], rounds)[0]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    subprocess.run(["cargo", "build", "--quiet", "--release", "--locked", "--bins", "--examples"], check=True, cwd=ROOT)
    os.environ["DASH_CONFORMANCE"] = "1"
    commands = {
        "Python": shlex.join([*PYTHON, str(ROOT / "examples/dash.py")]),
        "Node": shlex.join(["node", str(ROOT / "benches/node-dash.mjs")]),
    }
    with tempfile.TemporaryDirectory() as scratch:
        print("| Host | Cases | Processes | Worker | Times as quick | Worker to bare loop |")
        print("| --- | ---: | ---: | ---: | ---: | ---: |")
        for name, command in commands.items():
            compare(name, command, LEFT_OUT, options.rounds, Path(scratch))
            compare(f"{name}, no large cases", command, [*LEFT_OUT, "large"], options.rounds, Path(scratch))
        print()
        commands["the reference"] = shlex.quote(str(ROOT / "target/release/examples/worker"))
        for name, command in commands.items():
            print(f"fuzz on {name}: {fuzz_rate(command, options.rounds, Path(scratch)):.0f} programs a second")


if __name__ == "__main__":
    main()
