"""What a rule opens to: its cases, and the lines of the reference that cite it."""

import json
import re
import textwrap
from collections import defaultdict
from collections.abc import Callable, Iterator
from html import escape
from itertools import takewhile
from pathlib import Path
from typing import Any

from markup import address, code, href, level, run_link

Entry = dict[str, Any]
"""A rule or a case, as in docs/formats.md under "An export"."""

EXCERPT_LINES = 7
MOST_EDITABLE_CHARACTERS = 20_000


class Suite:
    def __init__(self, manifest: Path) -> None:
        export = json.loads(manifest.read_text("utf-8"))
        self.rules: dict[str, Entry] = {rule["id"]: rule for rule in export["rules"]}
        self.cases: list[Entry] = export["cases"]
        self.citations: dict[str, list[tuple[Path, int, str]]] = defaultdict(list)
        for path in sorted([*Path("src").rglob("*.rs"), *Path("src").rglob("*.md")]):
            lines = path.read_text("utf-8").splitlines()
            for index, line in enumerate(lines):
                comment = line.partition("//" if path.suffix == ".rs" else "|")[2]
                for word in self.rules.keys() & comment.split("`")[1::2]:
                    self.citations[word].append((path, index + 1, excerpt(lines[index:])))

    def link(self, page: Path, rule: str) -> str:
        return href(page, address(Path(self.rules[rule]["path"])), rule)

    def details(self, rule: Entry, link: Callable[[str], str]) -> str:
        """`link` takes a path from the repository's root, and makes sure that the site has it."""
        page = Path(rule["path"])
        cases = [case for case in self.cases if rule["id"] in case["rules"]]
        cases.sort(key=lambda case: (len(case["rules"]), len(case["program"])))  # The plainest come first.
        places = [
            f'<p><a href="{link(f"/{path}#L{line}" if path.suffix == ".rs" else f"/{path}")}">{path}:{line}</a></p>'
            + code(text, "rust" if path.suffix == ".rs" else "text")
            for path, line, text in self.citations[rule["id"]]
        ]
        return fold([case_html(page, case) for case in cases], "case", "") + fold(places, "place", " in the reference")

    def jobs(self) -> Iterator[tuple[str, Entry]]:
        """Each case as the playground opens it. See `Opened` in site/assets/link.mjs."""
        for case in self.cases:
            program, expected = as_written(case)
            stdin = case["stdin"] + "".join(turn.get("send", "") for turn in case.get("conversation", []))
            home = case.get("home") or {"path": ""}
            job = {
                **{key: case[key] for key in ("description", "program", "dirs", "files")},
                "stdin": stdin,
                "start": case.get("start") or "",
                "links": [[link["path"], link["target"]] for link in case.get("links", [])],
                "home": f"/home/dash/{home['path']}" if "path" in home else {"unset": None, "empty": ""}[str(home)],
                "ask": False,
                "expected": expected,
                "rule": self.link(Path("playground.md"), case["rules"][0]),
            }
            if len(case["program"]) + len(stdin) > MOST_EDITABLE_CHARACTERS:
                job["written"] = program
            yield case["name"], job


def excerpt(lines: list[str]) -> str:
    """The citing line and the code under it, up to a blank line, the block's end or the next comment."""
    margin = re.split(r"\S", lines[0])[0]
    kept: list[str] = []
    for line in takewhile(lambda line: line.strip() and line.startswith(margin), lines[:EXCERPT_LINES]):
        if kept and line.startswith((f"{margin}//", "|")) and not kept[-1].startswith(f"{margin}//"):
            break
        kept.append(line)
    return textwrap.dedent("\n".join(kept))


def as_written(case: Entry) -> tuple[str, str]:
    """The program and the keys under it. The export has every `repeat` expanded, so this reads the case's file."""
    text = Path("conformance", case["name"] + ".dash").read_text("utf-8-sig")
    program, _, rest = ("\n" + text).rpartition("\n#--- ")
    return (program + "\n")[1:], re.sub(r"(?m)^# ", "", rest.partition("\n")[2])


def case_html(page: Path, case: Entry) -> str:
    program, expected = as_written(case)
    name = case["name"]
    description = re.sub(r"`([^`]+)`", r"<code>\1</code>", escape(case["description"]))
    return (
        f'<div class="case"><p>{run_link(page, name, open=name)}{description}<br>'
        f"<small>{escape(name)}</small> {level(case['level'])}</p>"
        f"{code(program, 'dash')}{code(expected, 'expectation')}</div>"
    )


def fold(items: list[str], noun: str, where: str) -> str:
    summary = f"{len(items)} {noun}{'' if len(items) == 1 else 's'}{where}"
    return f"<details data-search-exclude><summary>{summary}</summary>{''.join(items)}</details>" if items else ""
