"""Builds the site. scripts/site.sh runs this in the repository's root: main.py MANIFEST WASM WORK OUT"""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import links
from markup import PICTURES, address
from page import Page
from suite import Suite

HOME, SPEC = Path("README.md"), Path("spec/README.md")


def write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, "utf-8")


def staged(path: Path) -> str:
    return address(path).removesuffix(".html") + ".md"


def write_pages(suite: Suite, folder: Path) -> dict[Path, Page]:
    pages: dict[Path, Page] = {}
    unwritten = [HOME, *Path("spec").glob("*.md"), *Path("docs").glob("*.md")]
    while unwritten:
        path = unwritten.pop()
        if path.suffix in PICTURES:
            (folder / address(path)).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(path, folder / address(path))
        elif path not in pages:
            pages[path] = Page(path, suite)
            write(folder / staged(path), pages[path].text)
            unwritten += pages[path].linked
    return pages


def write_playground(suite: Suite, folder: Path) -> None:
    examples = sorted(Path("examples").glob("*.dash"))
    jobs = {f"examples/{path.stem}": {"program": path.read_text("utf-8")} for path in examples}
    for name, job in [*jobs.items(), *suite.jobs()]:
        write(folder / f"programs/{name}.json", json.dumps(job))
    settings = {"template": "playground.html", "hide": ["navigation", "toc", "footer"]}
    settings["examples"] = [path.stem for path in examples]
    write(folder / "playground.md", f"---\n{json.dumps(settings)}\n---\n# Playground\n\nRun a Dash program.\n")


def navigation(pages: dict[Path, Page]) -> str:
    """As TOML. The two READMEs give the order, and pages that they leave out come last."""

    def section(order: list[Path], members: list[Path]) -> str:
        paths = (path for path in dict.fromkeys([*order, *sorted(pages)]) if path in members)
        entries = (f"{{ {json.dumps(pages[path].title)} = {json.dumps(staged(path))} }}" for path in paths)
        return f"[{', '.join(entries)}]"

    chapters = section([SPEC, *pages[SPEC].linked], [*Path("spec").glob("*.md")])
    manual = section(pages[HOME].linked, [*Path("docs").glob("*.md"), Path("CONTRIBUTING.md")])
    return (
        f'nav = [{{ Home = "index.md" }}, {{ Specification = {chapters} }}, '
        f'{{ Playground = "playground.md" }}, {{ Manual = {manual} }}]'
    )


def main(manifest: Path, wasm: Path, work: Path, out: Path) -> None:
    shutil.rmtree(work, ignore_errors=True)
    shutil.copytree("site/theme", work / "theme")
    shutil.copytree("site/assets", work / "pages/assets")
    shutil.copy(wasm, work / "pages/assets/dash.wasm")
    suite = Suite(manifest)
    pages = write_pages(suite, work / "pages")
    write_playground(suite, work / "pages")
    settings = Path("site/zensical.toml").read_text("utf-8")
    write(work / "zensical.toml", settings.replace("[project]\n", f"[project]\n{navigation(pages)}\n"))
    subprocess.run([sys.executable, "-m", "zensical", "build", "--strict"], cwd=work, check=True)
    # Its links start at the server's root, so it would break under a base path.
    (work / "built/404.html").unlink()
    if faults := links.faults(work / "built"):
        raise SystemExit("\n".join(faults))
    shutil.rmtree(out, ignore_errors=True)
    shutil.move(work / "built", out)
    print(f"Built {out}: {len(pages)} pages, {len(suite.rules)} rules and {len(suite.cases)} cases")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
