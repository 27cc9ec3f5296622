"""Where each file of the repository stands in the site, and the HTML that all pages share."""

import base64
import html
import posixpath
from pathlib import Path
from urllib.parse import quote, urlencode

from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import get_lexer_by_name
from pygments.util import ClassNotFound

PICTURES = {".png", ".jpg", ".gif", ".svg"}


def address(path: Path) -> str:
    """From the site's root. The generator and GitHub Pages both drop names that start with a dot."""
    name = "/".join("dot" + part if part.startswith(".") else part for part in path.parts)
    if path.suffix in PICTURES:
        return name
    if path.suffix == ".md":
        return posixpath.join(posixpath.dirname(name), "index.html" if path.stem == "README" else f"{path.stem}.html")
    return f"source/{name}.html"


def href(page: Path, target: str, fragment: str = "") -> str:
    relative = posixpath.relpath(target, posixpath.dirname(address(page)) or ".")
    return quote(relative) + (f"#{fragment}" if fragment else "")


def base64url(text: str) -> str:
    return base64.urlsafe_b64encode(text.encode()).decode().rstrip("=")


def run_link(page: Path, what: str, **job: str) -> str:
    target = href(page, "playground.html", urlencode(job))
    return f'<a class="run" href="{html.escape(target)}" aria-label="Run {html.escape(what)}">Run</a>'


def level(name: str) -> str:
    return f'<span class="level {name}">{name}</span>'


def code(text: str, language: str, numbered: bool = False) -> str:
    """Dash is left plain here: the playground's highlighter colours it in the browser."""
    try:
        lexer = get_lexer_by_name(language, stripnl=False)
        marked = str(highlight(text, lexer, HtmlFormatter(nowrap=True)))
    except ClassNotFound:
        marked = html.escape(text)
    lines = marked.removesuffix("\n").split("\n")
    if numbered:
        marked = "".join(f'<span class="line" id="L{n}">{line}\n</span>' for n, line in enumerate(lines, 1))
    # The generator would turn tabs into spaces, and empty the lines that hold only blanks.
    marked = marked.replace("\t", "&#9;").replace("\n", "&#10;")
    return f'<div class="highlight" data-language="{html.escape(language)}"><pre><code>{marked}</code></pre></div>'
