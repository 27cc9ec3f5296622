"""Faults to plant in scratch copies of examples/dash.py, each with the rule that it breaks (model-labelled)."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
ORIGINAL = ROOT / "examples" / "dash.py"


class Fault(NamedTuple):
    name: str
    rule: str
    right: str
    wrong: str


BATCHES = {
    "first": [
        Fault(
            "remainder has the divisor's sign", "operator.remainder-sign", '"%": math.fmod,', '"%": lambda a, b: a % b,'
        ),
        Fault(
            "true equals 1", "operator.strict-equality", "type(left) is type(right) and left == right", "left == right"
        ),
        Fault(">= is >", "operator.order", '">=": (0, 1)', '">=": (1,)'),
        Fault("|| gives an operand", "operator.logic-result", "bool(value or operand(self))", "value or operand(self)"),
        Fault("&& binds looser than ||", "expression.precedence", '[("||",), ("&&",),', '[("&&",), ("||",),'),
        Fault(
            "negative zero keeps its sign",
            "number.negative-zero",
            '"-" if number < 0 else',
            '"-" if math.copysign(1, number) < 0 else',
        ),
        Fault("tiny numbers gain a zero", "number.no-exponent", '"0" * (-power - 1)', '"0" * -power'),
        Fault(
            "numeric strings are not trimmed",
            "value.numeric-string",
            "literal = text.strip(WHITESPACE)",
            "literal = text",
        ),
        Fault("\\r is no escape", "string.escapes", '"\\\\r": "\\r", ', ""),
        Fault(
            "the long name is never tried",
            "string.long-name",
            'kind == "braced" or text in self.variables',
            'kind == "braced"',
        ),
        Fault(
            "# starts a comment inside a word",
            "argument.comment",
            'starts_word and rest_of_line[at] == "#"',
            'rest_of_line[at] == "#"',
        ),
        Fault("a lone CR ends no line", "source.line-endings", '.replace("\\r", "\\n").split', ".split"),
        Fault("a number runs on into &&", "name.number-ends", 'startswith(("-", "&&"), end)', 'startswith("-", end)'),
        Fault("end cannot close a while", "block.end", 'word in ("if", "for", "while")', 'word in ("if", "for")'),
        Fault("break leaves the outermost loop", "loop.break", "self.loops[-1].after if", "self.loops[0].after if"),
        Fault(
            "for rounds its start",
            "for.fractions",
            "self.counts[loop] = first, last",
            "self.counts[loop] = first // 1, last",
        ),
        Fault(
            "goto cannot enter a while",
            "goto.into",
            "for loop in self.loops if loop.is_for)",
            "for loop in self.loops)",
        ),
        Fault(
            "input keeps the CR of CRLF",
            "command.input-text",
            'data[:-2] if data.endswith(b"\\r\\n")',
            'data[:-1] if data.endswith(b"\\r\\n")',
        ),
        Fault("exit takes 256", "exit.range", "0 <= number <= 255", "0 <= number"),
        Fault("a label may repeat", "goto.duplicate", "if label in self.labels:", "if False:"),
    ],
    "second": [
        Fault(
            "strings are ordered in UTF-16",
            "operator.order-strings",
            "return (left > right) - (left < right)",
            'return ((a := left.encode("utf-16-be")) > (b := right.encode("utf-16-be"))) - (a < b)',
        ),
        Fault(
            "a boolean counts as a number",
            "value.not-a-number",
            "if not isinstance(number, float):",
            "if not isinstance(number, (float, bool)):",
        ),
        Fault("overflow is no error", "number.overflow", "if not math.isfinite(result):", "if False:"),
        Fault(
            "!!x is x",
            "operator.logic-result",
            "lambda machine: bool(operand(machine))",
            "lambda machine: operand(machine)",
        ),
        Fault("null prints as nothing", "value.text", 'return "null"', 'return ""'),
        Fault("big numbers lose a zero", "number.no-exponent", "ljust(power + 1,", "ljust(power,"),
        Fault("$x never falls back", "variable.dollar-prefix", 'name.removeprefix("$"))', "name)"),
        Fault(
            "$x falls back first",
            "variable.dollar-prefix",
            'name if name in self.variables or name == "$"',
            "name if name[1:] not in self.variables and name in self.variables",
        ),
        Fault("a long name may end in a symbol", "string.long-name", '.rstrip("-&#")', ""),
        Fault(
            "unquoted text has every escape",
            "argument.backslash",
            'UNQUOTED_ESCAPES = {"\\\\$": "$"}',
            "UNQUOTED_ESCAPES = STRING_ESCAPES",
        ),
        Fault("a quote opens inside a word", "argument.quoted-part", "if starts_word and (quoted :=", "if (quoted :="),
        Fault(
            "an argument loses any final blank",
            "source.whitespace",
            "[start:at].rstrip(WHITESPACE)",
            "[start:at].rstrip()",
        ),
        Fault(
            "a byte-order mark is dropped anywhere", "source.bom", 'removeprefix("\\ufeff")', 'replace("\\ufeff", "")'
        ),
        Fault(
            "indentation is compared by length",
            "block.indentation",
            "self.unread[-1].indentation == indentation",
            "len(self.unread[-1].indentation) == len(indentation)",
        ),
        Fault(
            "continue leaves a while",
            "loop.continue",
            'if word == "break" else',
            'if word == "break" or not self.loops[-1].is_for else',
        ),
        Fault(
            "for steps its variable past the end",
            "for.last-value",
            "if count > last:",
            "if self.assign(name, count) or count > last:",
        ),
        Fault(
            "goto may enter a for", "goto.into-for", "if not labels[label].for_loops <= origin.for_loops:", "if False:"
        ),
        Fault(
            "var resets $?",
            "status.only-commands",
            "self.variables[name] = value",
            "self.variables[name], self.status = value, 0",
        ),
        Fault(
            "the end of input is an empty line", "command.input-end", "decode(line) if data else None", "decode(line)"
        ),
        Fault(
            "sleep takes a negative time",
            "command.sleep-argument",
            "milliseconds is None or milliseconds < 0",
            "milliseconds is None",
        ),
    ],
}


# Of the kinds that real implementations ship: sizes, odd blanks, near misses and short cuts. Only `fuzz` is measured
# on these.
THIRD_BATCH = [
    Fault(
        "input turns digits into a number",
        "command.input-text",
        "decode(line) if data else None",
        "(float(line) if line.isdigit() else decode(line)) if data else None",
    ),
    Fault(
        "a NUL ends a line of input",
        "source.untranslated",
        "decode(line) if data",
        'decode(line.partition(b"\\0")[0]) if data',
    ),
    Fault(
        "a numeric string loses any blank",
        "source.whitespace",
        "literal = text.strip(WHITESPACE)",
        "literal = text.strip()",
    ),
    Fault(
        "a line of any blanks is skipped",
        "source.whitespace",
        "if not line.is_finished()]",
        "if not line.is_finished() and line.text.strip()]",
    ),
    Fault(
        "a comment will do for an operand",
        "expression.syntax",
        'line.expect(word in LITERALS or is_name(word), "a value")',
        "line.expect(word in LITERALS or is_name(word)"
        ' or line.is_finished() and line.take(line.text[line.at :]), "a value")',
    ),
    Fault(
        "a comma will do for to",
        "for.syntax",
        'header.take_keyword("to")',
        'header.take_keyword("to") or header.take(",")',
    ),
    Fault("clear leaves $? alone", "status.success", '[2J\\x1b[H"),', '[2J\\x1b[H") or self.status,'),
    Fault(
        "$x keeps its first meaning",
        "variable.dollar-prefix",
        "lambda machine: machine.read_operand(word)",
        "lambda machine, first={}: machine.read(first.setdefault("
        '0, word if word in machine.variables or word == "$" else word.removeprefix("$")))',
    ),
    Fault(
        "names are told apart by 255 characters",
        "limit.name",
        "self.variables[name] = value",
        "self.variables.update({old: value for old in [name, *(self.variables if name[255:] else [])]"
        " if old[:255] == name[:255]})",
    ),
    Fault(
        "the 257th variable is lost",
        "limit.variables",
        "self.variables[name] = value",
        "self.variables.update({name: value} if name in self.variables or len(self.variables) < 256 else {})",
    ),
    Fault(
        "the 300th goto out of a for is lost",
        "limit.running",
        "lambda _: find_label(self.labels, label, origin)",
        "lambda _, left=[]: left.extend(origin.for_loops - (to := find_label(self.labels, label, origin)).for_loops)"
        " or (to if len(left) < 300 else None)",
    ),
    Fault("input stops after 1,024 bytes", "limit.input", "self.stdin.readline()", "self.stdin.readline(1024)"),
    Fault("line numbers have 16 bits", "limit.program", "Line(number, text) for", "Line(number % 65536, text) for"),
]

# The ranking of advice was not tuned on these.
HELD_OUT = [
    Fault("/ rounds down", "operator.true-division", "lambda a, b: a / b", "lambda a, b: float(a // b)"),
    Fault("- is reversed", "operator.subtract", "lambda a, b: a - b", "lambda a, b: b - a"),
    Fault(
        "+ joins only two strings",
        "operator.concatenate-mixed",
        "str) or isinstance(right",
        "str) and isinstance(right",
    ),
    Fault(
        "&& evaluates both sides",
        "operator.short-circuit",
        "bool(value and operand(self))",
        "bool(operand(self)) and bool(value)",
    ),
    Fault("for leaves out its end", "for.inclusive", "if count > last:", "if count >= last:"),
    Fault("for takes any bound", "for.bound-limit", ">= 2**53:", ">= 2**99:"),
    Fault(
        "print ends its line",
        "command.print",
        "self.write(self.expand(argument)),",
        'self.write(self.expand(argument) + "\\n"),',
    ),
    Fault("clear does not go home", "command.clear-codes", "[2J\\x1b[H", "[2J"),
    Fault("ls shows dot names", "directory.ls-format", ' if not name.startswith(b"."))', ")"),
    Fault("lines count from 0", "error.report", "enumerate(texts, 1)", "enumerate(texts)"),
    Fault("an unknown command is reworded", "error.unknown-command", "Unknown command '", "No such command '"),
    Fault(
        "an undefined variable is reworded", "error.undefined-variable", "Undefined variable '", "No such variable '"
    ),
    Fault("a failed command gives 2", "status.failure", "self.status = 1", "self.status = 2"),
    Fault("exit defaults to $?", "exit.default", "(lambda _: 0.0) if", "(lambda m: float(m.status)) if"),
    Fault("keywords are names", "name.reserved", "{*KEYWORDS, *LITERALS,", "{*LITERALS,"),
    Fault("a tab is no whitespace", "source.whitespace", 'WHITESPACE = " \\t"', 'WHITESPACE = " "'),
    Fault("a stray end is ignored", "block.stray-end", "if not end_allowed:", "if False:"),
    Fault(
        "the margin is column 0",
        "block.outermost",
        "self.parse_block(self.unread[-1].indentation)",
        'self.parse_block("")',
    ),
    Fault("there is no short name", "string.short-name", "run_at(text, 0, SHORT_NAME_CHARS)", "text"),
    Fault("${name} is plain text", "string.braces", 'elif pair == "${":', "elif False:"),
    Fault("there is no else if", "if.else-if", 'if not branch.take_keyword("if"):', "if True:"),
    Fault("there is no while", "while.repeat", 'elif word == "while":', "elif False:"),
    Fault("there is no goto", "goto.jump", 'elif word == "goto":', "elif False:"),
    Fault("there is no input", "command.input", '"input": self.input,', ""),
    Fault("there is no cd", "directory.cd", '"cd": self.cd,', ""),
]

# What a first implementation might lack.
LACKS = [
    Fault(
        "no numeric strings",
        "value.numeric-string",
        "number_in(value) if isinstance(value, str) else value",
        # `spectest-status` reads its argument through the same function, and is to keep working.
        "number_in(value) if sys._getframe(2).f_code.co_name == 'spectest_status' else value",
    ),
    Fault("no end", "block.end", 'if word == "end" and line.is_finished():', "if False:"),
    Fault(
        "statements run up to a syntax error",
        "error.parse-first",
        "error.line_number = self.line.number\n            raise error from None",
        # A jump to a place that the parser never came to leads to the faulty line.
        "Place.index = len(self.steps); self.emit(lambda _: (_ for _ in ()).throw(error))",
    ),
    Fault("no for", "for.inclusive", 'elif word == "for":', "elif False:"),
    Fault("no %", "operator.remainder", '("*", "/", "%")]', '("*", "/")]'),
    Fault("no $? in an expression", "status.last", 'if line.take("$?"):', "if False:"),
    Fault("no continue", "loop.continue", 'word in ("break", "continue"):', 'word == "break":'),
    Fault(
        "no comment after an argument", "argument.comment", 'if starts_word and rest_of_line[at] == "#":', "if False:"
    ),
    Fault("no ls", "directory.ls", '"ls": self.ls,', ""),
    Fault(
        "no single quotes in an expression",
        "string.literal",
        "if string := line.take(string_at(line.text, line.next_token())):",
        """if (string := line.take(string_at(line.text, line.next_token()))).startswith('"'):""",
    ),
]


def plant(faults: Iterable[Fault], folder: Path) -> Path:
    source = ORIGINAL.read_text(encoding="utf-8")
    for fault in faults:
        if source.count(fault.right) != 1:
            sys.exit(f"{fault.name}: {fault.right!r} must occur exactly once in {ORIGINAL}")
        source = source.replace(fault.right, fault.wrong)
    copy = folder / "dash.py"
    copy.write_text(source, encoding="utf-8")
    return copy
