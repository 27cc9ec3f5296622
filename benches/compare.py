#!/usr/bin/env python3
"""Measures dash-ref and dash-conform, each as a ratio to a peer in the same run.

The contestants take turns, so a machine that speeds up or slows down affects them alike. Each figure is a median.
"""

import argparse
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DASH_REF = str(ROOT / "target/release/dash-ref")
CONFORM = str(ROOT / "target/release/dash-conform")
# Debian's own build. -I shuts out settings such as PYTHONUNBUFFERED, which would slow it unfairly.
PYTHON = ["/usr/bin/python3", "-I"]
LUA = ["/usr/bin/lua5.4"]
GNU_TIME = "/usr/bin/time"
LEFT_OUT = ["time", "large", "stdin"]


def seconds(command: list[str]) -> float:
    silence = [(os.POSIX_SPAWN_OPEN, fd, os.devnull, os.O_RDWR, 0) for fd in (0, 1, 2)]
    start = time.perf_counter()
    os.waitpid(os.posix_spawnp(command[0], command, os.environ, file_actions=silence), 0)
    return time.perf_counter() - start


def race(commands: list[list[str]], rounds: int) -> list[float]:
    times = [[seconds(command) for command in commands] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*times, strict=True)]


def output(command: list[str]) -> bytes:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout


def peak_megabytes(command: list[str]) -> float:
    """Asks GNU time, because a child's own peak would include this interpreter's memory from before its exec."""
    report = subprocess.run([GNU_TIME, "-f", "%M", *command], check=True, capture_output=True).stderr
    return int(report) * 1024 / 1e6


def interpreter(rounds: int, scratch: Path) -> None:
    print("| Workload | dash-ref | to CPython | to Lua | Peak memory |\n| --- | ---: | ---: | ---: | ---: |")
    to_python = []
    for program in sorted((ROOT / "benches").glob("*.dash")):
        dash = [DASH_REF, str(program)]
        peers = [[*PYTHON, str(program.with_suffix(".py"))], [*LUA, str(program.with_suffix(".lua"))]]
        if any(output(peer) != output(dash) for peer in peers):
            sys.exit(f"{program.stem}: the outputs differ")
        own, python, lua = race([dash, *peers], rounds)
        to_python.append(own / python)
        ratios = f"{own / python:.2f} | {own / lua:.2f}"
        print(f"| {program.stem} | {own * 1000:.0f} ms | {ratios} | {peak_megabytes(dash):.1f} MB |", flush=True)
    print(f"\nGeometric mean, to CPython: {statistics.geometric_mean(to_python):.2f}")

    greeting = scratch / "greeting.dash"
    greeting.write_text("echo hi\n")
    own, true = race([[DASH_REF, str(greeting)], ["/bin/true"]], 200 * rounds)
    print(f"\nStart-up: {own * 1000:.2f} ms, {own / true:.2f} times /bin/true\n")


def runner_commands(suite: Path, jobs: int, scratch: Path) -> tuple[int, list[str], list[str]]:
    """The number of cases, the run, and xargs merely starting the same programs.

    Both leave out the slow cases, which would hide the runner's cost, and those whose input xargs cannot give.
    """
    exported = scratch / f"{suite.name}-programs"
    output([CONFORM, "export", "--suite", str(suite), str(exported)])
    cases = json.loads((exported / "manifest.json").read_text())["cases"]
    cases = [case for case in cases if not set(LEFT_OUT) & set(case["needs"])]
    listing = exported / "list"
    # xargs gives up when a program exits 255, so it is spared those.
    listing.write_text("".join(f"{exported / case['path']}\0" for case in cases if case["exit"] != 255))
    run = [CONFORM, "--suite", str(suite), "--impl", DASH_REF, "--jobs", str(jobs), "--without", ",".join(LEFT_OUT)]
    output(run)
    return len(cases), run, ["xargs", "-0", "-a", str(listing), "-n", "1", "-P", str(jobs), DASH_REF]


def runner(rounds: int, scratch: Path) -> None:
    jobs = os.cpu_count() or 1
    tenfold = scratch / "tenfold"
    shutil.copytree(ROOT / "spec", tenfold / "spec")
    shutil.copytree(ROOT / "conformance", tenfold / "conformance")
    for copy in range(1, 10):
        shutil.copytree(ROOT / "conformance", tenfold / f"conformance/copy{copy}")
    cases, run, xargs = runner_commands(ROOT, jobs, scratch)
    many_cases, long_run, long_xargs = runner_commands(tenfold, jobs, scratch)
    own, peer, long_own, long_peer = race([run, xargs, long_run, long_xargs], rounds)
    print(f"| Cases | dash-conform | to xargs -P {jobs} |\n| ---: | ---: | ---: |")
    print(f"| {cases} | {own * 1000:.0f} ms | {own / peer:.2f} |")
    print(f"| {many_cases} | {long_own * 1000:.0f} ms | {long_own / long_peer:.2f} |")
    print(f"\nTen times the cases take {long_own / own:.1f} times as long")
    print(f"The whole suite on the reference: {race([[CONFORM, '--impl', DASH_REF]], rounds)[0]:.2f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["interpreter", "runner"])
    parser.add_argument("--rounds", type=int, default=11)
    options = parser.parse_args()
    for tool in (PYTHON[0], LUA[0], GNU_TIME):
        if not Path(tool).exists():
            sys.exit(f"{tool} is missing; on Debian: apt-get install python3 lua5.4 time")
    subprocess.run(["cargo", "build", "--quiet", "--release", "--locked"], check=True, cwd=ROOT)
    os.environ["DASH_CONFORMANCE"] = "1"
    with tempfile.TemporaryDirectory() as scratch:
        for benchmark in (interpreter, runner):
            if options.only in (None, benchmark.__name__):
                benchmark(options.rounds, Path(scratch))


if __name__ == "__main__":
    main()
