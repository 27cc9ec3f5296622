"""Finds the links of a built site that lead nowhere, or that would break under a base path."""

import posixpath
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit


class Scan(HTMLParser):
    def __init__(self, path: Path) -> None:
        super().__init__()
        self.ids: set[str | None] = set()
        self.urls: list[tuple[str, str]] = []
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.ids.add(dict(attrs).get("id"))
        self.urls += [(tag, value) for name, value in attrs if name in ("href", "src") and value]


def faults(site: Path) -> list[str]:
    files = {path.relative_to(site).as_posix() for path in site.rglob("*") if path.is_file()}
    pages = {name: Scan(site / name) for name in sorted(files) if name.endswith(".html")}

    def fault(page: str, tag: str, url: str) -> str | None:
        parts = urlsplit(url)
        if parts.scheme or parts.netloc:
            return None if tag == "a" else "loads from elsewhere"
        path = posixpath.join(posixpath.dirname(page), unquote(parts.path))
        target = posixpath.normpath(path) if parts.path else page
        target = target if target in files else posixpath.normpath(f"{target}/index.html")
        if target not in files:
            return "leads to no file of the site"
        # The playground's fragment is a program, not an anchor.
        if parts.fragment and target in pages and "=" not in parts.fragment:
            return None if unquote(parts.fragment) in pages[target].ids else "names an anchor that is not there"
        return None

    return [f"{page}: {url} {why}" for page in pages for tag, url in pages[page].urls if (why := fault(page, tag, url))]
