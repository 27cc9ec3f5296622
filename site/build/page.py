"""Turns a file of the repository into a page for the generator.

The generator's Markdown is not GitHub's, so all but the headings is rendered here, as CommonMark with tables.
"""

import os
import re
from collections import Counter
from html import escape
from pathlib import Path
from urllib.parse import unquote, urlsplit

from markdown_it import MarkdownIt
from markdown_it.token import Token
from markdown_it.tree import SyntaxTreeNode
from markup import address, base64url, code, href, level, run_link
from suite import Suite

MARKDOWN = MarkdownIt("commonmark").enable(["table", "strikethrough"])
UNSEARCHED = "---\nsearch:\n  exclude: true\nhide: [navigation, toc]\n---\n"
SETTINGS = {"README.md": "---\nhide: [navigation]\n---\n", "siblings": UNSEARCHED}
LANGUAGES = {".mjs": "js", ".mts": "ts", ".yml": "yaml", "": "sh"}


class Page:
    def __init__(self, path: Path, suite: Suite) -> None:
        self.path = path
        self.suite = suite
        self.title = path.as_posix()
        self.linked: list[Path] = []
        self.slugs: Counter[str] = Counter()
        if path.is_dir():
            self.text = f"{UNSEARCHED}# `{self.title}/`\n\n{self.listing()}"
        elif path.suffix == ".md":
            self.text = SETTINGS.get(path.parts[0], "") + self.prose()
        else:
            self.text = f"{UNSEARCHED}# `{self.title}`\n\n{self.source()}"

    def link(self, url: str) -> str:
        """Whatever a page links to in the repository joins the site."""
        parts = urlsplit(url)
        if parts.scheme or parts.netloc or not parts.path:
            return url
        target = Path(os.path.normpath(self.path.parent / unquote(parts.path)).lstrip("/"))
        if not target.exists() or ".." in target.parts:
            raise SystemExit(f"{self.path}: the link {url} leads to nothing in the repository")
        if (target / "README.md").exists():
            target /= "README.md"
        self.linked.append(target)
        return href(self.path, address(target), parts.fragment)

    def listing(self) -> str:
        entries = [path for path in sorted(self.path.iterdir()) if path.name != "__pycache__"]
        items = (f'<li><a href="{self.link(f"/{path}")}">{escape(path.name)}</a></li>' for path in entries)
        return f"<ul>{''.join(items)}</ul>"

    def source(self) -> str:
        text = self.path.read_text("utf-8")
        if self.path.suffix != ".dash":
            return code(text, LANGUAGES.get(self.path.suffix, self.path.suffix[1:]), numbered=True)
        run = run_link(self.path, self.title, open=self.path.with_suffix("").as_posix().removeprefix("conformance/"))
        has_job = self.path.parts[0] in ("examples", "conformance")
        return f'<div class="example">{run}{code(text, "dash")}</div>' if has_job else self.example(text, "")

    def example(self, program: str, stdin: str) -> str:
        # In the specification an example's input is all there is.
        ask = "false" if self.path.parts[0] == "spec" else "true"
        run = run_link(self.path, "this example", program=base64url(program), stdin=base64url(stdin), ask=ask)
        return f'<div class="example">{run}{code(program, "dash")}</div>'

    def prose(self) -> str:
        rules = {rule["line"]: rule for rule in self.suite.rules.values() if Path(rule["path"]) == self.path}
        tokens = MARKDOWN.parse(self.path.read_text("utf-8-sig"))
        self.adapt(tokens)
        blocks, closing = [], ""
        for node in SyntaxTreeNode(tokens).children:
            if node.type != "heading":
                blocks.append(MARKDOWN.renderer.render(node.to_tokens(), MARKDOWN.options, {}))
                continue
            blocks.append(closing)
            title, slug = node.children[0].content, self.slug(node)
            marks, closing = "#" * int(node.tag[1]), ""
            if node.map and (rule := rules.get(node.map[0] + 1)):
                blocks.append(f"{marks} {rule['title']} {{#{rule['id']}}}")
                permalink = f'<a href="#{rule["id"]}">{rule["id"]}</a>'
                blocks.append(f'<p class="rule" id="{slug}">{permalink} {level(rule["level"])}</p>')
                closing = f'<div class="evidence">{self.suite.details(rule, self.link)}</div>'
            else:
                blocks.append(f"{marks} {title} {{#{slug}}}")
            if node.tag == "h1":
                self.title = title.replace("`", "")
        return "\n\n".join([*blocks, closing])

    def slug(self, heading: SyntaxTreeNode) -> str:
        """The anchor that GitHub gives a heading, so that the same links work in both places."""
        text = "".join(node.content for node in heading.walk() if node.type in ("text", "code_inline"))
        slug = re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-")
        self.slugs[slug] += 1
        return slug if self.slugs[slug] == 1 else f"{slug}-{self.slugs[slug] - 1}"

    def adapt(self, tokens: list[Token]) -> None:
        for index, token in enumerate(tokens):
            if token.type == "fence":
                language = token.info.strip() or "text"
                later = (each for each in tokens[index + 1 :] if each.type in ("fence", "heading_open"))
                following = next(later, token)
                stdin = following.content if following.info == "input" else ""
                html = self.example(token.content, stdin) if language == "dash" else code(token.content, language)
                token.type, token.content = "html_block", html
            elif token.children and tokens[index - 1].type != "heading_open":
                self.adapt_inline(token.children)

    def adapt_inline(self, tokens: list[Token]) -> None:
        in_link = False
        for token in tokens:
            in_link = token.type == "link_open" or (in_link and token.type != "link_close")
            for attribute in token.attrs.keys() & {"href", "src"}:
                token.attrs[attribute] = self.link(str(token.attrs[attribute]))
            if token.type == "code_inline" and token.content in self.suite.rules and not in_link:
                target = self.suite.link(self.path, token.content)
                token.type, token.content = "html_inline", f'<a href="{target}"><code>{token.content}</code></a>'
