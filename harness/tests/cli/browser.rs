//! The HTML report in headless Chromium.

use std::env;
use std::os::unix::fs::MetadataExt;
use std::process::Command;

use pretty_assertions::assert_eq;

use crate::support::{Ran, Scratch};

/// Goes through the page as a reader would, and notes after each step which of some texts are on show.
const READER: &str = r#"<script>
const texts = ["Fix first", "other.fine", "toy.plain", "The text of the plain rule.", "toy/good", "toy/bad", "<b>printed</b>"];
const seen = [];
const look = () => seen.push(texts.filter(text => document.body.innerText.includes(text)).join(", "));
const click = name => [...document.querySelectorAll("summary")].find(row => row.innerText.trim().startsWith(name)).click();
const search = document.querySelector("input[type=search]");
const type = text => { search.value = text; search.dispatchEvent(new Event("input")); look(); };
look();
for (const name of ["toy/bad: fail", "toy.plain"]) { click(name); look(); }
document.querySelector("label").click();
look();
const [left, right] = [...document.querySelectorAll(".case.failing > summary .cell")];
seen.push(left.offsetTop == right.offsetTop && left.offsetLeft < right.offsetLeft ? left.innerText + " beside " + right.innerText : "apart");
document.querySelector("label").click();
seen.push(search.checkVisibility() ? "search" : "no search");
for (const text of ["OTHER.fine", "toy/good", "plain bad", "<img src=x>", ""]) type(text);
document.body.textContent = "\n" + seen.map(line => "SEEN " + line).join("\n") + "\n";
</script>"#;

#[test]
#[ignore = "needs Chrome or Chromium, on PATH or named by CHROMIUM; .ci/run runs it"]
fn the_page_opens_on_what_to_fix_and_can_be_filtered_and_searched() {
    let suite = Scratch::new()
        .file("spec/other.md", "# Fine `other.fine` (core)\n")
        .file("conformance/other/fine.dash", "#--- Passes.\n# rule: other.fine\n")
        .case("toy/good", "", "")
        .case("toy/bad", "printf '<b>%s</b>' printed", "");
    suite.on_sh("--impl true --html r.html").exits(1);
    // The page forbids all scripts but its own, so the reader's goes in ahead of that rule and waits for the page.
    let on_load = READER.replace("<script>", "<head><script>onload = () => {").replace("</script>", "}</script>");
    let page = suite.read("r.html").replacen("<head>", &on_load, 1);
    let expected = [
        "Fix first, other.fine, toy.plain, toy/bad, <b>printed</b>",
        "Fix first, other.fine, toy.plain, toy/bad",
        "Fix first, other.fine, toy.plain, The text of the plain rule., toy/good, toy/bad",
        "Fix first, toy.plain, The text of the plain rule., toy/bad",
        "fail beside pass",
        "search",
        "other.fine",
        "toy.plain, The text of the plain rule., toy/good",
        "toy.plain, The text of the plain rule., toy/bad",
        "",
        "Fix first, other.fine, toy.plain, toy/bad",
    ];
    assert_eq!(seen_in(&suite, &page), expected);

    // With a script that the policy does not know, the page is as it is without one.
    let without_script = seen_in(&suite, &page.replace("</script>\n</body>", ";</script>\n</body>"));
    assert_eq!(without_script[..6], [&expected[..5], &["no search"]].concat());
}

fn seen_in(suite: &Scratch, page: &str) -> Vec<String> {
    suite.write("r.html", page);
    // Where both are installed, as on GitHub's Ubuntu, only Chrome may have a sandbox that works.
    let installed = || which::which("google-chrome").map_or("chromium".into(), Into::into);
    let mut browser = Command::new(env::var_os("CHROMIUM").unwrap_or_else(installed));
    browser.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
    ]);
    browser.args(["--disable-component-update", "--disable-sync", "--dump-dom"]);
    // Chromium refuses to use its sandbox as root.
    browser.args((suite.root().metadata().unwrap().uid() == 0).then_some("--no-sandbox"));
    browser.arg(format!("--user-data-dir={}", suite.path("profile").display())).arg(suite.path("r.html"));
    let page = Ran::of(&mut browser).exits(0).stdout.replace("&lt;", "<").replace("&gt;", ">");
    page.lines().filter_map(|line| line.strip_prefix("SEEN ")).map(str::to_owned).collect()
}
