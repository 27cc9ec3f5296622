"""Runs the steps of action.yml as GitHub's runner would, against the archive in target/dist/."""

import os
import re
import shutil
import subprocess
import tempfile
import tomllib
import unittest
from dataclasses import dataclass
from pathlib import Path

import yaml

REPOSITORY = Path(__file__).resolve().parent.parent
ACTION = yaml.safe_load((REPOSITORY / "action.yml").read_text())
TAG = "v" + tomllib.loads((REPOSITORY / "Cargo.toml").read_text())["workspace"]["package"]["version"]
(ARCHIVE,) = REPOSITORY.glob("target/dist/*.tar.gz")
SYSTEM, PROCESSOR = ARCHIVE.name.removesuffix(".tar.gz").split("-")[-2:]
CASE = "for/inclusive"


@dataclass
class Outcome:
    status: int
    log: str
    summary: str


class Action(unittest.TestCase):
    def setUp(self) -> None:
        self.root = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="an action ")))
        self.workspace = self.root / "workspace"
        self.workspace.mkdir()
        self.release = self.root / "server/owner/repo/releases/download" / TAG
        self.release.mkdir(parents=True)
        self.archive = Path(shutil.copy(ARCHIVE, self.release))
        self.checksum = Path(shutil.copy(f"{ARCHIVE}.sha256", self.release))

    def use(self, **given: str) -> Outcome:
        context = {f"inputs.{name}": about.get("default", "") for name, about in ACTION["inputs"].items()}
        for name, value in given.items():
            key = f"inputs.{name.replace('_', '-')}"
            self.assertIn(key, context)
            context[key] = value
        context["github.action_repository"] = "owner/repo"

        def expand(text: str) -> str:
            return re.sub(r"\$\{\{ (\S+) \}\}", lambda match: context[match[1]], text)

        paths, summary = self.root / "paths", self.root / "summary"
        paths.write_text("")
        summary.write_text("")
        runner = {
            "GITHUB_ACTION_PATH": str(REPOSITORY),
            "GITHUB_PATH": str(paths),
            "GITHUB_SERVER_URL": (self.root / "server").as_uri(),
            "GITHUB_STEP_SUMMARY": str(summary),
            "RUNNER_ARCH": PROCESSOR.upper(),
            "RUNNER_OS": {"linux": "Linux", "macos": "macOS"}[SYSTEM],
            "RUNNER_TEMP": str(self.root),
        }
        log = ""
        for step in ACTION["runs"]["steps"]:
            self.assertNotIn("${{", step["run"])
            env = {name: expand(value) for name, value in step["env"].items()}
            env["PATH"] = os.pathsep.join([*paths.read_text().splitlines(), os.environ["PATH"]])
            process = subprocess.run(
                [step["shell"], "--noprofile", "--norc", "-eo", "pipefail", "-c", step["run"]],
                cwd=self.workspace / expand(step.get("working-directory", ".")),
                env=os.environ | runner | env,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                text=True,
            )
            log += process.stdout + process.stderr
            if process.returncode:
                break
        return Outcome(process.returncode, log, summary.read_text())

    def expect(self, status: int, said: str, **given: str) -> Outcome:
        outcome = self.use(**given)
        self.assertEqual(outcome.status, status, outcome.log)
        self.assertRegex(outcome.log, said)
        return outcome

    def test_the_reference_passes_the_suite_of_this_version(self) -> None:
        outcome = self.expect(0, r"\d{3} passed", impl="dash-ref")
        self.assertRegex(outcome.summary, r"\d{3} passed")

    def test_a_failure_is_red_and_in_the_summary(self) -> None:
        self.assertIn(CASE, self.expect(1, "1 failed", impl="true", args=CASE).summary)

    def test_a_worker(self) -> None:
        self.expect(0, "1 passed", worker=f"python3 '{REPOSITORY}/examples/dash.py' --worker", args=CASE)

    def test_a_baseline_in_the_working_directory(self) -> None:
        folder = self.workspace / "my dash"
        folder.mkdir()
        (folder / "known failures").write_text(f"{CASE}\n")
        (folder / "no-loops").write_text('grep -q "^for " "$1" || exec dash-ref "$1"\n')
        inputs = {"impl": "sh no-loops", "args": CASE, "working_directory": folder.name}
        self.expect(1, "1 failed", **inputs)
        self.expect(0, "1 known", baseline="known failures", **inputs)

    def test_inputs_stay_text(self) -> None:
        text = "$(touch ran) `touch ran`; touch ran *"
        self.expect(0, re.escape(text), impl="dash-ref", args=f"--name '{text}'\n{CASE}\n")
        for name in ACTION["inputs"].keys() - {"working-directory"}:
            self.assertEqual(self.use(**{"impl": "dash-ref", name: text}).status, 2, name)
        self.assertEqual(list(self.root.rglob("ran")), [])

    def test_bad_inputs_are_named(self) -> None:
        self.expect(2, "exactly one")
        self.expect(2, "exactly one", impl="dash-ref", worker="dash-ref")
        self.expect(2, "could not split", impl="dash-ref", args="'open")
        self.expect(2, "release's tag", impl="dash-ref", version=f"../download/{TAG}")
        self.expect(2, "could not download .*/v99/", impl="dash-ref", version="v99")
        self.assertIn("no report", self.expect(2, "missing", impl="./missing").summary)

    def test_a_run_of_no_cases_is_red(self) -> None:
        for args in ["--version", "--help"]:
            self.expect(2, "ran no cases", impl="dash-ref", args=args)

    def test_a_local_archive_with_a_pinned_checksum(self) -> None:
        inputs = {"impl": "dash-ref", "args": CASE, "archive": str(self.archive), "version": "v99"}
        self.expect(0, "1 passed", **inputs)
        self.expect(2, "the checksum of", sha256="0" * 64, **inputs)
        pinned = self.checksum.read_text().split()[0].upper()
        self.checksum.unlink()
        self.expect(2, "no checksum", **inputs)
        self.expect(0, "1 passed", sha256=pinned, **inputs)

    def test_a_changed_archive_is_not_unpacked(self) -> None:
        self.archive.write_bytes(self.archive.read_bytes() + b"\0")
        self.expect(2, "the checksum of", impl="dash-ref")
        self.assertEqual(list(self.root.rglob("dash-conform")), [])


if __name__ == "__main__":
    unittest.main()
