//! The HTML report in headless Chromium.

use std::env;
use std::os::unix::fs::MetadataExt;
use std::process::Command;

use pretty_assertions::assert_eq;

use crate::support::{Ran, Scratch};

/// Clicks through the page as a reader would, and notes after each step which of some texts are on show.
const READER: &str = r#"<script>
const texts = ["good-chapter", "toy.plain", "The text of the plain rule.", "toy/good", "toy/bad", "<b>printed</b>"];
const seen = [];
const look = () => seen.push(texts.filter(text => document.body.innerText.includes(text)).join(", "));
const click = name => [...document.querySelectorAll("summary .name")].find(row => row.innerText.trim().startsWith(name)).click();
look();
for (const name of ["toy", "toy.plain", "toy/bad"]) { click(name); look(); }
document.querySelector("label").click();
look();
const [left, right] = [...document.querySelectorAll(".case[open] > summary .cell")];
seen.push(left.offsetTop == right.offsetTop && left.offsetLeft < right.offsetLeft ? left.innerText + " beside " + right.innerText : "apart");
document.body.textContent = "\n" + seen.map(line => "SEEN " + line).join("\n") + "\n";
</script>"#;

#[test]
#[ignore = "needs Chromium, on PATH or named by CHROMIUM; .ci/run runs it"]
fn the_page_opens_from_chapter_to_diff_and_filters_out_passes() {
    let suite = Scratch::new()
        .file("spec/good.md", "# Fine `good-chapter.fine` (core)\n")
        .file("conformance/good-chapter/fine.dash", "#--- Passes.\n# rule: good-chapter.fine\n")
        .case("toy/good", "", "")
        .case("toy/bad", "printf '<b>%s</b>' printed", "");
    suite.on_sh("--impl true --html r.html").exits(1);
    // The page forbids scripts, so the reader's goes in ahead of that rule and waits for the page.
    let on_load = READER.replace("<script>", "<head><script>onload = () => {").replace("</script>", "}</script>");
    suite.write("r.html", suite.read("r.html").replacen("<head>", &on_load, 1));

    let mut browser = Command::new(env::var_os("CHROMIUM").unwrap_or("chromium".into()));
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
    let seen: Vec<&str> = page.lines().filter_map(|line| line.strip_prefix("SEEN ")).collect();
    let expected = [
        "good-chapter",
        "good-chapter, toy.plain",
        "good-chapter, toy.plain, The text of the plain rule., toy/good, toy/bad",
        "good-chapter, toy.plain, The text of the plain rule., toy/good, toy/bad, <b>printed</b>",
        "toy.plain, The text of the plain rule., toy/bad, <b>printed</b>",
        "fail beside pass",
    ];
    assert_eq!(seen, expected);
}
