#!/usr/bin/env python3
"""An implementation of Dash, written from its specification. It needs Python 3.9 or later.

    python3 dash.py PROGRAM     runs one program
    python3 dash.py --worker    stays running, for `dash-conform --worker`

The whole program is parsed into a flat list of steps before any of it runs. Branches and loops become jumps between
steps, which makes `goto` just one more jump. Names in brackets, such as [block.end], are rules of the specification.
"""

from __future__ import annotations

import io
import math
import os
import sys
import time

# Importing `typing` or `re` takes longer than most scripts run, so types are for the checker and scanning is by hand.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator, Mapping
    from typing import BinaryIO, Literal, TypeAlias, TypeVar

    Result = TypeVar("Result")
    Value: TypeAlias = float | str | bool | None
    Piece: TypeAlias = tuple[Literal["text", "braced", "long name"], str]  # a stretch of a string or an argument
    Expression: TypeAlias = Callable[["Machine"], Value]
    Step: TypeAlias = Callable[["Machine"], "Place | None"]  # gives where to jump, or None to go on


class DashError(Exception):
    """Halts the program. Whoever knows which line is being read or run fills in `line_number`."""

    line_number = 0


class CommandError(Exception):
    """A command could not do its job, but the program goes on [status.failure]."""


# ---- Reading ---------------------------------------------------------------------------------------------------------

# Spelled out because Python's own idea of a blank, a digit or a letter takes in all of Unicode.
WHITESPACE = " \t"
DIGITS = "0123456789"
LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
SHORT_NAME_CHARS = LETTERS + DIGITS + "_"
LONG_NAME_CHARS = SHORT_NAME_CHARS + "-&#"
NAME_CHARS = LONG_NAME_CHARS + "$"

KEYWORDS = {"var", "if", "else", "for", "while", "label", "goto", "exit", "break", "continue"}
LITERALS = {"true": True, "false": False, "null": None}
NOT_NAMES = {*KEYWORDS, *LITERALS, "", "-", "&&"}
STRING_ESCAPES = {"\\n": "\n", "\\t": "\t", "\\r": "\r", "\\\\": "\\", '\\"': '"', "\\'": "'", "\\$": "$"}
UNQUOTED_ESCAPES = {"\\$": "$"}


def decode(data: bytes) -> str:
    """Read UTF-8 whatever the locale. Invalid bytes are kept, and `encode` gives them back unchanged."""
    return data.decode("utf-8", "surrogateescape")


def encode(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")


def run_at(text: str, start: int, chars: str) -> str:
    """The longest run of `chars` at `start`."""
    end = start
    while end < len(text) and text[end] in chars:
        end += 1
    return text[start:end]


def number_at(text: str, start: int) -> str:
    """The longest number literal at `start`, or "" if there is none."""
    sign = "-" if text.startswith("-", start) else ""
    whole = run_at(text, start + len(sign), DIGITS)
    if not whole:
        return ""
    end = start + len(sign) + len(whole)
    fraction = run_at(text, end + 1, DIGITS) if text.startswith(".", end) else ""
    return f"{sign}{whole}.{fraction}" if fraction else sign + whole


def string_at(text: str, start: int) -> str:
    """The string literal at `start` with its quotes, or "" if none opens there or it is never closed."""
    if not text.startswith(('"', "'"), start):
        return ""
    end = start + 1
    while end < len(text) and text[end] != text[start]:
        end += 2 if text[end] == "\\" else 1
    return text[start : end + 1] if end < len(text) else ""


def is_name(text: str) -> bool:
    is_word = run_at(text, 0, NAME_CHARS) == text and not text.startswith("#")
    return is_word and text not in NOT_NAMES and number_at(text, 0) != text


def read_pieces(text: str, escapes: dict[str, str]) -> Iterator[Piece]:
    """Split the inside of a string, or unquoted text, into plain text and insertions."""
    start = at = 0
    while at < len(text):
        pair = text[at : at + 2]
        piece: Piece
        if pair in escapes:
            piece, length = ("text", escapes[pair]), 2
        elif pair == "$?":
            piece, length = ("braced", "?"), 2
        elif pair == "${":
            name, closed, _ = text[at + 2 :].partition("}")
            if not closed or not (name == "?" or is_name(name)):
                raise DashError("'${' must be followed by a name and '}'")
            piece, length = ("braced", name), len(name) + 3
        elif text[at] == "$" and (name := run_at(text, at + 1, LONG_NAME_CHARS).rstrip("-&#")):
            piece, length = ("long name", name), len(name) + 1
        else:
            at += 1
            continue
        yield "text", text[start:at]
        yield piece
        start = at = at + length
    yield "text", text[start:]


class Argument:
    """What follows a command's name, less the whitespace around it and any comment."""

    def __init__(self, rest_of_line: str) -> None:
        self.parts: list[tuple[str, dict[str, str]]] = []  # each with the escapes that apply in it
        start = at = len(run_at(rest_of_line, 0, WHITESPACE))
        while at < len(rest_of_line):
            # Only at the start of a word are `#` and quotes special, so that "C#" and "it's" are plain text.
            starts_word = at == 0 or rest_of_line[at - 1] in WHITESPACE
            if starts_word and rest_of_line[at] == "#":
                break
            if starts_word and (quoted := string_at(rest_of_line, at)):
                self.parts += [(rest_of_line[start:at], UNQUOTED_ESCAPES), (quoted[1:-1], STRING_ESCAPES)]
                start = at = at + len(quoted)
            else:
                at += 1
        self.parts.append((rest_of_line[start:at].rstrip(WHITESPACE), UNQUOTED_ESCAPES))
        self.raw = rest_of_line[:at].strip(WHITESPACE)

    def pieces(self) -> Iterator[Piece]:
        """Read lazily, because a bad `${` here is an error only once it is expanded [argument.bad-braces]."""
        for text, escapes in self.parts:
            yield from read_pieces(text, escapes)


class Line:
    """A line of source, scanned on demand: what `-1` or `&&x` is depends on what the parser expects there."""

    def __init__(self, number: int, text: str) -> None:
        self.number = number
        self.text = text
        self.indentation = run_at(text, 0, WHITESPACE)
        self.at = 0

    def next_token(self) -> int:
        """Skip whitespace, and give the position of the next token."""
        self.at += len(run_at(self.text, self.at, WHITESPACE))
        return self.at

    def is_finished(self) -> bool:
        return self.next_token() == len(self.text) or self.text[self.at] == "#"

    def peek_word(self) -> str:
        return "" if self.is_finished() else run_at(self.text, self.at, NAME_CHARS)

    def take(self, *symbols: str) -> str:
        """Take the first of the symbols that comes next, whatever follows it, or give ""."""
        start = self.next_token()
        for symbol in symbols:
            if self.text.startswith(symbol, start):
                self.at += len(symbol)
                return symbol
        return ""

    def take_keyword(self, keyword: str) -> bool:
        return self.peek_word() == keyword and bool(self.take(keyword))

    def take_word(self, what: str) -> str:
        word = self.peek_word()
        self.expect(word, what)
        return self.take(word)

    def take_name(self) -> str:
        self.expect(is_name(self.peek_word()), "a name")
        return self.take(self.peek_word())

    def take_number(self) -> str:
        """Take a number literal, unless it is only the start of a name such as `2nd` [name.number-ends]."""
        number = number_at(self.text, self.next_token())
        end = self.at + len(number)
        if "." in number or self.text.startswith(("-", "&&"), end) or not run_at(self.text, end, NAME_CHARS):
            return self.take(number)
        return ""

    def take_argument(self) -> Argument:
        rest, self.at = self.text[self.at :], len(self.text)
        return Argument(rest)

    def expect(self, found: object, what: str) -> None:
        if not found:
            instead = "the end of the line" if self.is_finished() else repr(self.peek_word() or self.text[self.at])
            raise DashError(f"Expected {what} but found {instead}")

    def finish(self) -> None:
        self.expect(self.is_finished(), "the end of the line")


def read_lines(source: str) -> list[Line]:
    """The lines that hold a statement. `str.splitlines` would also split at form feeds and the like."""
    texts = source.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n").split("\n")
    lines = (Line(number, text) for number, text in enumerate(texts, 1))
    return [line for line in lines if not line.is_finished()]


# ---- Values ----------------------------------------------------------------------------------------------------------
# Every number is a float, never an int. Python's truthiness is Dash's for all four types [value.truthiness].

ARITHMETIC: dict[str, Callable[[float, float], float]] = {
    "+": lambda a, b: a + b,
    "-": lambda a, b: a - b,
    "*": lambda a, b: a * b,
    "/": lambda a, b: a / b,
    "%": math.fmod,  # Python's own % has the sign of the right side
}
ORDERINGS = {"<": (-1,), "<=": (-1, 0), ">": (1,), ">=": (0, 1)}  # the results of `compare` that make each true


def text_of(value: Value) -> str:
    if value is None:
        return "null"
    if isinstance(value, bool):
        return "true" if value else "false"
    return value if isinstance(value, str) else text_of_number(value)


def text_of_number(number: float) -> str:
    """`repr` finds the right digits [number.shortest], but may add an exponent or a ".0"."""
    sign = "-" if number < 0 else ""
    mantissa, _, exponent = repr(abs(number)).partition("e")
    if not exponent:
        return sign + mantissa.removesuffix(".0")
    digits, power = mantissa.replace(".", ""), int(exponent)
    return sign + (digits.ljust(power + 1, "0") if power > 0 else "0." + "0" * (-power - 1) + digits)


def number_in(text: str) -> float | None:
    """The number that a numeric string holds, or None for any other string [value.numeric-string]."""
    literal = text.strip(WHITESPACE)
    if literal and number_at(literal, 0) == literal and math.isfinite(float(literal)):
        return float(literal)
    return None


def need_number(value: Value) -> float:
    number = number_in(value) if isinstance(value, str) else value
    if not isinstance(number, float):
        raise DashError(f"Expected a number but got {text_of(value)!r}")
    return number


def compare(left: Value, right: Value) -> int:
    if isinstance(left, str) and isinstance(right, str):
        return (left > right) - (left < right)
    a, b = need_number(left), need_number(right)
    return (a > b) - (a < b)


def apply(operator: str, left: Value, right: Value) -> Value:
    """Apply any binary operator but `&&` and `||`."""
    if operator in ("==", "!="):
        equal = type(left) is type(right) and left == right  # to Python, True equals 1.0
        return equal if operator == "==" else not equal
    if operator in ORDERINGS:
        return compare(left, right) in ORDERINGS[operator]
    if operator == "+" and (isinstance(left, str) or isinstance(right, str)):
        return text_of(left) + text_of(right)
    a, b = need_number(left), need_number(right)
    if operator in ("/", "%") and b == 0:
        raise DashError("Division by zero")
    result = ARITHMETIC[operator](a, b)
    if not math.isfinite(result):
        raise DashError("The result is too large")
    return result


# ---- Parsing ---------------------------------------------------------------------------------------------------------

# Loosest first. `<=` stands before `<` because the first symbol that fits is taken.
PRECEDENCE = [("||",), ("&&",), ("==", "!="), ("<=", ">=", "<", ">"), ("+", "-"), ("*", "/", "%")]


def parse_expression(line: Line, level: int = 0) -> Expression:
    if level == len(PRECEDENCE):
        return parse_not(line)
    first = parse_expression(line, level + 1)
    rest = []  # a list, not a tree, so that a long chain needs no deep recursion
    while operator := line.take(*PRECEDENCE[level]):
        rest.append((operator, parse_expression(line, level + 1)))
    return (lambda machine: machine.evaluate_chain(first, rest)) if rest else first


def parse_not(line: Line) -> Expression:
    count = 0
    while line.take("!"):
        count += 1
    operand = parse_operand(line)
    if count % 2:
        return lambda machine: not operand(machine)
    return (lambda machine: bool(operand(machine))) if count else operand


def parse_operand(line: Line) -> Expression:
    if line.take("("):
        inner = parse_expression(line)
        line.expect(line.take(")"), "')'")
        return inner
    if string := line.take(string_at(line.text, line.next_token())):
        pieces = list(read_pieces(string[1:-1], STRING_ESCAPES))  # read now: a bad `${` is a syntax error
        return lambda machine: machine.interpolate(pieces)
    if line.take('"', "'"):
        raise DashError("The string is not closed")
    if line.take("$?"):
        return lambda machine: float(machine.status)
    if literal := line.take_number():
        number = float(literal)
        if not math.isfinite(number):
            raise DashError("The number is too large")
        return lambda _: number
    word = line.peek_word()
    line.expect(word in LITERALS or is_name(word), "a value")
    line.take(word)
    return (lambda _: LITERALS[word]) if word in LITERALS else (lambda machine: machine.read_operand(word))


class Place:
    """Somewhere to jump to. It can be handed to a step before the parser has come to it."""

    index = 0
    for_loops: frozenset[Loop] = frozenset()  # those whose bodies hold it


class Loop:
    def __init__(self, *, is_for: bool) -> None:
        self.is_for = is_for
        self.next_turn = Place()
        self.after = Place()


class Parser:
    """Turns lines into steps, each with the number of the line that it came from."""

    def __init__(self, lines: list[Line]) -> None:
        self.unread = lines[::-1]  # the next line is last, where it is cheap to pop
        self.line = Line(0, "")
        self.steps: list[tuple[int, Step]] = []
        self.labels: dict[str, Place] = {}
        self.loops: list[Loop] = []  # those that hold the current line, innermost last

    def parse_program(self) -> list[tuple[int, Step]]:
        try:
            if self.unread:
                self.parse_block(self.unread[-1].indentation)
            if self.unread:  # every open block has turned this line down [block.dedent, block.unexpected-indent]
                self.advance()
                raise DashError("The indentation matches no open block")
        except (DashError, RecursionError) as cause:
            error = cause if isinstance(cause, DashError) else DashError("The nesting is too deep")
            error.line_number = self.line.number
            raise error from None
        return self.steps

    def advance(self) -> Line:
        self.line = self.unread.pop()
        return self.line

    def upcoming(self, indentation: str) -> Line | None:
        """The next line, if it has exactly this indentation."""
        return self.unread[-1] if self.unread and self.unread[-1].indentation == indentation else None

    def emit(self, step: Step) -> None:
        self.steps.append((self.line.number, step))

    def mark(self, place: Place) -> Place:
        """Put the place at the step that is emitted next."""
        place.index = len(self.steps)
        place.for_loops = frozenset(loop for loop in self.loops if loop.is_for)
        return place

    def parse_block(self, indentation: str) -> None:
        end_allowed = False
        while self.upcoming(indentation):
            line = self.advance()
            word = line.take_word("a statement")
            if word == "end" and line.is_finished():
                if not end_allowed:
                    raise DashError("'end' has nothing to close")
            else:
                self.parse_statement(word, line)
                line.finish()
            end_allowed = word in ("if", "for", "while")

    def parse_body(self, header: Line) -> None:
        header.finish()
        indentation = self.unread[-1].indentation if self.unread else ""
        if indentation == header.indentation or not indentation.startswith(header.indentation):
            raise DashError("Expected an indented body")
        self.parse_block(indentation)

    def parse_statement(self, word: str, line: Line) -> None:
        if word == "if":
            self.parse_if(line)
        elif word == "for":
            self.parse_for(line)
        elif word == "while":
            self.parse_while(line)
        elif word == "else":  # `parse_if` takes every `else` that belongs to it
            raise DashError("'else' has no 'if'")
        elif word == "var":
            name = line.take_name()
            line.expect(line.take("="), "'='")
            value = parse_expression(line)
            self.emit(lambda machine: machine.assign(name, value(machine)))
        elif word in ("break", "continue"):
            if not self.loops:
                raise DashError(f"'{word}' is not in a loop")
            target = self.loops[-1].after if word == "break" else self.loops[-1].next_turn
            self.emit(lambda _: target)
        elif word == "label":
            label = line.take_word("a label")
            if label in self.labels:
                raise DashError(f"Duplicate label '{label}'")
            self.labels[label] = self.mark(Place())
        elif word == "goto":
            label, origin = line.take_word("a label"), self.mark(Place())
            self.emit(lambda _: find_label(self.labels, label, origin))
        elif word == "exit":
            code: Expression = (lambda _: 0.0) if line.is_finished() else parse_expression(line)
            self.emit(lambda machine: sys.exit(exit_status(code(machine))))
        else:
            argument = line.take_argument()
            self.emit(lambda machine: machine.run_command(word, argument))

    def parse_guarded_body(self, header: Line, *, if_false: Place, then: Place) -> None:
        """Parse a condition and a body. Where they jump is all that sets a `while` apart from a branch."""
        condition = parse_expression(header)
        self.emit(lambda machine: None if condition(machine) else if_false)
        self.parse_body(header)
        self.emit(lambda _: then)
        self.mark(if_false)

    def parse_if(self, header: Line) -> None:
        after = Place()
        self.parse_guarded_body(header, if_false=Place(), then=after)
        while (branch := self.upcoming(header.indentation)) and branch.take_keyword("else"):
            self.advance()
            if not branch.take_keyword("if"):
                self.parse_body(branch)
                break
            self.parse_guarded_body(branch, if_false=Place(), then=after)
        self.mark(after)

    def parse_while(self, header: Line) -> None:
        loop = Loop(is_for=False)
        self.mark(loop.next_turn)
        self.loops.append(loop)
        self.parse_guarded_body(header, if_false=loop.after, then=loop.next_turn)
        self.loops.pop()

    def parse_for(self, header: Line) -> None:
        name = header.take_name()
        header.expect(header.take_keyword("in"), "'in'")
        start = parse_expression(header)
        header.expect(header.take_keyword("to"), "'to'")
        end = parse_expression(header)
        loop = Loop(is_for=True)
        self.emit(lambda machine: machine.start_count(loop, start(machine), end(machine)))
        self.mark(loop.next_turn)
        self.emit(lambda machine: machine.start_turn(loop, name))
        self.loops.append(loop)
        self.parse_body(header)
        self.loops.pop()
        self.emit(lambda _: loop.next_turn)
        self.mark(loop.after)


# ---- Running ---------------------------------------------------------------------------------------------------------


def find_label(labels: dict[str, Place], label: str, origin: Place) -> Place:
    if label not in labels:
        raise DashError(f"Unknown label '{label}'")
    if not labels[label].for_loops <= origin.for_loops:  # the loop would have no count [goto.into-for]
        raise DashError(f"Label '{label}' is inside a 'for' loop that is not running")
    return labels[label]


def exit_status(value: Value) -> int:
    number = need_number(value)
    if not (number.is_integer() and 0 <= number <= 255):
        raise DashError("The exit status must be a whole number from 0 to 255")
    return int(number)


def complain(errors: BinaryIO, message: str) -> None:
    try:
        errors.write(encode(message + "\n"))
        errors.flush()
    except OSError:
        return  # there is nowhere left to say it


class Machine:
    """The state of a running program, and what its steps can do."""

    def __init__(self, stdin: BinaryIO, output: BinaryIO, errors: BinaryIO, env: Mapping[str, str | None]) -> None:
        self.stdin = stdin
        self.output = output
        self.errors = errors
        self.home = env.get("HOME") or ""
        self.variables: dict[str, Value] = {}
        self.status = 0
        self.counts: dict[Loop, tuple[float, float]] = {}  # next and last; with no functions, one pair a loop will do
        self.commands: dict[str, Callable[[Argument], int | None]] = {  # giving None means success
            "echo": lambda argument: self.write(self.expand(argument) + "\n"),
            "print": lambda argument: self.write(self.expand(argument)),
            "clear": lambda _: self.write("\x1b[2J\x1b[H"),
            "input": self.input,
            "sleep": self.sleep,
            "pwd": self.pwd,
            "cd": self.cd,
            "ls": self.ls,
        }
        if env.get("DASH_CONFORMANCE") == "1":
            self.commands["spectest-args"] = lambda argument: self.write(f"[{argument.raw}]\n")
            self.commands["spectest-status"] = self.spectest_status

    def run_program(self, source: str) -> int:
        """Run the program, report any error, and give the exit status."""
        try:
            self.run(Parser(read_lines(source)).parse_program())
        except SystemExit as ending:  # from `exit`
            return int(ending.code or 0)
        except DashError as error:
            self.complain(f"Error on line {error.line_number}: {error}")
            return 1
        return 0

    def complain(self, message: str) -> None:
        self.output.flush()  # so that a terminal shows both streams in order
        complain(self.errors, message)

    def run(self, steps: list[tuple[int, Step]]) -> None:
        index = 0
        while index < len(steps):
            line_number, step = steps[index]
            try:
                place = step(self)
            except (DashError, MemoryError, RecursionError) as cause:
                error = cause if isinstance(cause, DashError) else DashError("Out of memory")
                error.line_number = line_number
                raise error from None
            index = place.index if place else index + 1

    def assign(self, name: str, value: Value) -> None:
        self.variables[name] = value

    def read(self, name: str) -> Value:
        if name not in self.variables:
            raise DashError(f"Undefined variable '{name}'")
        return self.variables[name]

    def read_operand(self, name: str) -> Value:
        """In an expression, and only there, `$x` falls back on `x` [variable.dollar-prefix]."""
        return self.read(name if name in self.variables or name == "$" else name.removeprefix("$"))

    def evaluate_chain(self, first: Expression, rest: list[tuple[str, Expression]]) -> Value:
        value = first(self)
        for operator, operand in rest:
            if operator == "&&":
                value = bool(value and operand(self))
            elif operator == "||":
                value = bool(value or operand(self))
            else:
                value = apply(operator, value, operand(self))
        return value

    def interpolate(self, pieces: Iterable[Piece]) -> str:
        result = []
        for kind, text in pieces:
            if kind == "text":
                result.append(text)
            elif text == "?":
                result.append(str(self.status))
            elif kind == "braced" or text in self.variables:
                result.append(text_of(self.read(text)))
            elif text[0] in LETTERS + "_":  # [string.short-name]
                short_name = run_at(text, 0, SHORT_NAME_CHARS)
                result.append(text_of(self.read(short_name)) + text[len(short_name) :])
            else:  # [string.literal-dollar]
                result.append("$" + text)
        return "".join(result)

    def start_count(self, loop: Loop, start: Value, end: Value) -> None:
        first, last = need_number(start), need_number(end)
        if max(abs(first), abs(last)) >= 2**53:  # from there on, adding 1 may change nothing
            raise DashError("A bound of 'for' is too large")
        self.counts[loop] = first, last

    def start_turn(self, loop: Loop, name: str) -> Place | None:
        count, last = self.counts[loop]
        if count > last:
            return loop.after
        self.assign(name, count)
        self.counts[loop] = count + 1, last
        return None

    def run_command(self, name: str, argument: Argument) -> None:
        if name not in self.commands:
            raise DashError(f"Unknown command '{name}'")
        try:
            self.status = self.commands[name](argument) or 0
        except CommandError as failure:
            self.complain(f"{name}: {failure}")
            self.status = 1

    def expand(self, argument: Argument) -> str:
        return self.interpolate(argument.pieces())

    def write(self, text: str) -> None:
        self.output.write(encode(text))

    def input(self, argument: Argument) -> int:
        if not is_name(argument.raw):
            raise CommandError("expected one variable name")
        self.output.flush()  # a prompt must be visible before the wait
        data = self.stdin.readline()
        line = data[:-2] if data.endswith(b"\r\n") else data.removesuffix(b"\n")
        self.assign(argument.raw, decode(line) if data else None)
        return 0 if data else 1

    def sleep(self, argument: Argument) -> None:
        milliseconds = number_in(self.expand(argument))
        if milliseconds is None or milliseconds < 0:
            raise CommandError("expected a number of milliseconds, 0 or more")
        self.output.flush()
        deadline = time.monotonic() + milliseconds / 1000
        while (remaining := deadline - time.monotonic()) > 0:
            time.sleep(min(remaining, 3600))  # `time.sleep` refuses very long times

    def pwd(self, _: Argument) -> None:
        self.output.write(use_directory(os.path.realpath, b".") + b"\n")

    def cd(self, argument: Argument) -> None:
        path = encode(self.expand(argument)) if argument.raw else os.fsencode(self.home)
        use_directory(os.chdir, path)

    def ls(self, argument: Argument) -> None:
        names = use_directory(os.listdir, encode(self.expand(argument)) if argument.raw else b".")
        # In UTF-8, the order of bytes is the order of code points.
        self.output.writelines(name + b"\n" for name in sorted(names) if not name.startswith(b"."))

    def spectest_status(self, argument: Argument) -> int:
        try:
            return exit_status(argument.raw)
        except DashError:
            raise CommandError("expected a whole number from 0 to 255") from None


def use_directory(action: Callable[[bytes], Result], path: bytes) -> Result:
    """Leave the path to the system, which walks it step by step as [directory.bad-path] asks."""
    try:
        return action(path)
    except (OSError, ValueError):  # ValueError is for a NUL in the path
        raise CommandError(f"cannot use the directory {decode(path)!r}") from None


# ---- Starting --------------------------------------------------------------------------------------------------------


def serve(requests: BinaryIO, replies: BinaryIO) -> None:
    """Be a worker: after a greeting, answer each line of JSON that holds a program with one that holds its results."""
    import json  # only here, as it imports `re`

    def send(message: Mapping[str, object]) -> None:
        replies.write(encode(json.dumps(message) + "\n"))
        replies.flush()

    own_folder = os.getcwd()
    send({"dash-conform": 1})
    for line in requests:
        request = json.loads(line)
        output, errors = io.BytesIO(), io.BytesIO()
        machine = Machine(io.BytesIO(encode(request["stdin"])), output, errors, {**os.environ, **request["env"]})
        os.chdir(request["directory"])
        status = machine.run_program(request["program"])
        os.chdir(own_folder)  # Windows cannot remove a folder that a process is in
        stdout, stderr = (stream.getvalue().decode(errors="replace") for stream in (output, errors))
        send({"id": request["id"], "stdout": stdout, "stderr": stderr, "exit": status})


def main() -> int:
    # The streams carry bytes, as text mode would change line endings on Windows [source.untranslated].
    stdin = sys.stdin.buffer if sys.stdin else io.BytesIO()
    errors = sys.stderr.buffer if sys.stderr else io.BytesIO()
    if len(sys.argv) < 2:
        complain(errors, "Usage: dash.py PROGRAM, or dash.py --worker")
        return 2
    sys.setrecursionlimit(3000)  # ample for 64 parentheses inside 64 bodies
    try:
        # A terminal shows output at once. Otherwise leaving the `with` delivers it.
        with open(1, "wb", buffering=0 if os.isatty(1) else -1, closefd=False) as output:
            if sys.argv[-1] == "--worker":
                serve(stdin, output)
                return 0
            with open(sys.argv[-1], "rb") as program:
                source = decode(program.read())
            return Machine(stdin, output, errors, os.environ).run_program(source)
    except (OSError, MemoryError) as error:
        complain(errors, f"dash.py: {str(error) or 'out of memory'}")
        return 2
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main())
