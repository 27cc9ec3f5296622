#!/usr/bin/env python3
"""Measure `dash-conform fuzz`: plant one-line faults in scratch copies of examples/dash.py, and see which it finds.

A fault counts when it is found within 150 programs, and a finding of 8 lines or fewer fails on the faulty copy and
passes on both the unchanged one and the reference. Exits 1 if fewer than nine in ten of a batch count.
"""

from __future__ import annotations

import argparse
import os
import shlex
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
ORIGINAL = ROOT / "examples" / "dash.py"
RUNS = 150
MOST_LINES = 8


class Fault(NamedTuple):
    name: str
    right: str
    wrong: str


BATCHES = {
    "first": [
        Fault("remainder has the divisor's sign", '"%": math.fmod,', '"%": lambda a, b: a % b,'),
        Fault("true equals 1", "type(left) is type(right) and left == right", "left == right"),
        Fault(">= is >", '">=": (0, 1)', '">=": (1,)'),
        Fault("|| gives an operand", "bool(value or operand(self))", "value or operand(self)"),
        Fault("&& binds looser than ||", '[("||",), ("&&",),', '[("&&",), ("||",),'),
        Fault("negative zero keeps its sign", '"-" if number < 0 else', '"-" if math.copysign(1, number) < 0 else'),
        Fault("tiny numbers gain a zero", '"0" * (-power - 1)', '"0" * -power'),
        Fault("numeric strings are not trimmed", "literal = text.strip(WHITESPACE)", "literal = text"),
        Fault("\\r is no escape", '"\\\\r": "\\r", ', ""),
        Fault("the long name is never tried", 'kind == "braced" or text in self.variables', 'kind == "braced"'),
        Fault("# starts a comment inside a word", 'starts_word and rest_of_line[at] == "#"', 'rest_of_line[at] == "#"'),
        Fault("a lone CR ends no line", '.replace("\\r", "\\n").split', ".split"),
        Fault("a number runs on into &&", 'startswith(("-", "&&"), end)', 'startswith("-", end)'),
        Fault("end cannot close a while", 'word in ("if", "for", "while")', 'word in ("if", "for")'),
        Fault("break leaves the outermost loop", "self.loops[-1].after if", "self.loops[0].after if"),
        Fault("for rounds its start", "self.counts[loop] = first, last", "self.counts[loop] = first // 1, last"),
        Fault("goto cannot enter a while", "for loop in self.loops if loop.is_for)", "for loop in self.loops)"),
        Fault(
            "input keeps the CR of CRLF",
            'data[:-2] if data.endswith(b"\\r\\n")',
            'data[:-1] if data.endswith(b"\\r\\n")',
        ),
        Fault("exit takes 256", "0 <= number <= 255", "0 <= number"),
        Fault("a label may repeat", "if label in self.labels:", "if False:"),
    ],
    "second": [
        Fault(
            "strings are ordered in UTF-16",
            "return (left > right) - (left < right)",
            'return ((a := left.encode("utf-16-be")) > (b := right.encode("utf-16-be"))) - (a < b)',
        ),
        Fault(
            "a boolean counts as a number",
            "if not isinstance(number, float):",
            "if not isinstance(number, (float, bool)):",
        ),
        Fault("overflow is no error", "if not math.isfinite(result):", "if False:"),
        Fault("!!x is x", "lambda machine: bool(operand(machine))", "lambda machine: operand(machine)"),
        Fault("null prints as nothing", 'return "null"', 'return ""'),
        Fault("big numbers lose a zero", "ljust(power + 1,", "ljust(power,"),
        Fault("$x never falls back", 'name.removeprefix("$"))', "name)"),
        Fault(
            "$x falls back first",
            'name if name in self.variables or name == "$"',
            "name if name[1:] not in self.variables and name in self.variables",
        ),
        Fault("a long name may end in a symbol", '.rstrip("-&#")', ""),
        Fault(
            "unquoted text has every escape", 'UNQUOTED_ESCAPES = {"\\\\$": "$"}', "UNQUOTED_ESCAPES = STRING_ESCAPES"
        ),
        Fault("a quote opens inside a word", "if starts_word and (quoted :=", "if (quoted :="),
        Fault("an argument loses any final blank", "[start:at].rstrip(WHITESPACE)", "[start:at].rstrip()"),
        Fault("a byte-order mark is dropped anywhere", 'removeprefix("\\ufeff")', 'replace("\\ufeff", "")'),
        Fault(
            "indentation is compared by length",
            "self.unread[-1].indentation == indentation",
            "len(self.unread[-1].indentation) == len(indentation)",
        ),
        Fault(
            "continue leaves a while", 'if word == "break" else', 'if word == "break" or not self.loops[-1].is_for else'
        ),
        Fault(
            "for steps its variable past the end", "if count > last:", "if self.assign(name, count) or count > last:"
        ),
        Fault("goto may enter a for", "if not labels[label].for_loops <= origin.for_loops:", "if False:"),
        Fault("var resets $?", "self.variables[name] = value", "self.variables[name], self.status = value, 0"),
        Fault("the end of input is an empty line", "decode(line) if data else None", "decode(line)"),
        Fault("sleep takes a negative time", "milliseconds is None or milliseconds < 0", "milliseconds is None"),
    ],
}


def plant(fault: Fault, folder: Path) -> Path:
    source = ORIGINAL.read_text(encoding="utf-8")
    if source.count(fault.right) != 1:
        sys.exit(f"{fault.name}: {fault.right!r} must occur exactly once in {ORIGINAL}")
    copy = folder / "dash.py"
    copy.write_text(source.replace(fault.right, fault.wrong), encoding="utf-8")
    return copy


def fuzz(conform: Path, script: Path | None, *arguments: str) -> bool:
    """Whether the script, or else the reference, is found to be at fault."""
    implementation = ["--impl", shlex.join([sys.executable, "-I", "-S", str(script)])] if script else []
    ran = subprocess.run([conform, "fuzz", *implementation, *arguments], capture_output=True, text=True, check=False)
    if ran.returncode not in (0, 1):
        sys.exit(f"dash-conform could not check: {ran.stderr}")
    return ran.returncode == 1


def program_lines(finding: Path) -> int:
    return ("\n" + finding.read_text(encoding="utf-8")).rpartition("\n#--- ")[0].count("\n")


def children_cpu_seconds() -> float:
    times = os.times()
    return times.children_user + times.children_system


def is_caught(fault: Fault, conform: Path, seed: int) -> bool:
    """Fuzz one faulty copy, and print its row of the table."""
    with tempfile.TemporaryDirectory() as scratch:
        copy, out = plant(fault, Path(scratch)), Path(scratch, "findings")
        started, cpu_before = time.monotonic(), children_cpu_seconds()
        fuzz(conform, copy, "--seed", str(seed), "--runs", str(RUNS), "--out", str(out))
        seconds, cpu_seconds = time.monotonic() - started, children_cpu_seconds() - cpu_before
        findings = sorted(out.glob("*.dash"), key=program_lines)
        for finding in findings:
            verdicts = [fuzz(conform, script, "--replay", str(finding)) for script in (copy, ORIGINAL, None)]
            if verdicts != [True, False, False]:
                sys.exit(f"{fault.name}: this finding does not show the fault:\n{finding.read_text(encoding='utf-8')}")
        lines = [program_lines(finding) for finding in findings]
    print(f"{fault.name:44}{seconds:8.1f}{cpu_seconds:8.1f}  {' '.join(map(str, lines)) or 'missed'}", flush=True)
    return bool(lines) and lines[0] <= MOST_LINES


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--conform", type=Path, default=ROOT / "target/release/dash-conform", help="the program to try")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--batch", choices=BATCHES, help="plant only this batch")
    options = parser.parse_args()
    if not options.conform.is_file():
        parser.error(f"{options.conform} is missing; run `cargo build --release`, or give --conform")

    is_enough = True
    for batch in [options.batch] if options.batch else BATCHES:
        faults = BATCHES[batch]
        print(f"{f'{batch} batch, seed {options.seed}':44}{'seconds':>8}{'CPU':>8}  lines in each finding")
        caught = sum(is_caught(fault, options.conform.resolve(), options.seed) for fault in faults)
        print(f"{caught} of {len(faults)} found and shrunk to {MOST_LINES} lines or fewer\n")
        is_enough &= caught * 10 >= len(faults) * 9
    return 0 if is_enough else 1


if __name__ == "__main__":
    sys.exit(main())
