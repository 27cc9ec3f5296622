import sys
import tempfile
import unittest
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent / "build"))

import links


def faults(html):
    with tempfile.TemporaryDirectory() as folder:
        site = Path(folder)
        (site / "spec").mkdir()
        (site / "index.html").write_text('<h1 id="top">')
        (site / "spec/for.html").write_text(f'<h3 id="for.inclusive">{html}')
        return links.faults(site)


class Links(unittest.TestCase):
    def test_live_links_pass(self):
        for url in ["..", "../index.html#top", "#for.inclusive", "for.html", "https://example.org/"]:
            self.assertEqual(faults(f'<a href="{url}">'), [], url)

    def test_dead_links_and_anchors_are_named(self):
        for url in ["while.html", "#for.gone", "../index.html#gone", "/index.html", "../../index.html"]:
            self.assertEqual([fault.split()[:2] for fault in faults(f'<a href="{url}">')], [["spec/for.html:", url]])

    def test_nothing_may_be_loaded_from_elsewhere(self):
        self.assertEqual(len(faults('<img src="https://example.org/a.png"><link href="//example.org/a.css">')), 2)
