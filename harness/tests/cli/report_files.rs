//! JSON, JUnit, Markdown and HTML, and `merge`.

use pretty_assertions::assert_eq;
use pulldown_cmark::{Event, Options, Parser, Tag};
use serde_json::json;

use crate::support::Scratch;

const MARKUP: &str = "<script>x</script> ]]> & | ``` [a](b)";

/// One case of each status, and markup and control bytes wherever a user's text can go.
fn suite() -> Scratch {
    Scratch::new()
        .file(
            "spec/x.md",
            "# <b>Title</b> `x.odd` (core)\n\n<script>y</script>\n\n[link](javascript:z) ![i](http://localhost/i)\n",
        )
        .file(
            "conformance/a/<i>|*.dash",
            format!("printf '\\1\\33\\357\\277\\277\\n```\\n{MARKUP}'\n#--- {MARKUP}\n# rule: x.odd\n"),
        )
        .case("b/crash", "kill -9 $$", "")
        .case("b/fixed", "", "")
        .case("b/known", "false", "")
        .case("b/pass", "", "")
        .case("b/skip", "", "needs: time")
        .file("known", format!("b/fixed\nb/known # {MARKUP}\n"))
}

fn with_reports() -> Scratch {
    let suite = suite();
    let reports = "--json r.json --junit out/r.xml --markdown r.md --html r.html";
    suite.on_sh(&format!("--name '{MARKUP}' --baseline known --without time {reports}")).exits(1);
    suite
}

#[test]
fn json_has_the_promised_fields() {
    let suite = with_reports();
    let report = suite.json("r.json");
    let (implementation, case) = (&report["implementations"][0], &report["implementations"][0]["cases"][4]);
    assert_eq!(json!([report["format"], report["suite"]["name"], report["suite"]["version"]]), json!([1, "Toy", "1"]));
    assert_eq!(json!([implementation["command"], case["level"], case["rules"]]), json!(["sh", "core", ["toy.plain"]]));
    let statuses = [
        "a/<i>|* fail",
        "b/crash crash",
        "b/fixed unexpected-pass",
        "b/known known-failure",
        "b/pass pass",
        "b/skip skip",
    ];
    assert_eq!(suite.statuses("r.json"), statuses);
}

#[test]
fn junit_is_well_formed_whatever_was_printed() {
    let text = with_reports().read("out/r.xml");
    let xml = roxmltree::Document::parse(&text).unwrap();
    let cases: Vec<_> = xml.descendants().filter(|node| node.has_tag_name("testcase")).collect();
    let outcomes: Vec<&str> =
        cases.iter().map(|case| case.first_element_child().map_or("", |node| node.tag_name().name())).collect();
    assert_eq!(outcomes, ["failure", "error", "failure", "skipped", "", "skipped"]);
    assert_eq!(cases[0].attribute("name"), Some("a/<i>|*"));
    let detail = cases[0].first_element_child().unwrap().text().unwrap();
    assert!(detail.contains("+ <U+0001><ESC><U+FFFF>") && detail.contains(MARKUP), "{detail}");
}

#[test]
fn junit_has_every_time_and_body_that_readers_expect_and_says_no_status_twice() {
    let suite = suite().file("known", "b/fixed\ngone\n");
    suite.on_sh("--baseline known --junit r.xml").exits(1);
    let text = suite.read("r.xml");
    let xml = roxmltree::Document::parse(&text).unwrap();
    let named = |names: &[&str]| -> Vec<_> {
        xml.descendants().filter(|node| names.contains(&node.tag_name().name())).collect()
    };
    let (timed, faults) = (named(&["testsuites", "testsuite", "testcase"]), named(&["failure", "error"]));
    assert_eq!((timed.len(), faults.len()), (9, 5));
    for node in timed {
        assert!(node.attribute("time").unwrap().parse::<f64>().unwrap() >= 0.0);
    }
    for node in faults {
        assert!(node.text().is_some_and(|body| !body.trim().is_empty()), "{node:?}");
        let message = node.attribute("message").unwrap();
        assert!(node.attribute("type").is_none_or(|kind| !message.starts_with(kind)), "{node:?}");
    }
}

#[test]
fn junit_is_red_when_only_the_baseline_is_wrong() {
    let suite = Scratch::new().case("toy/a", "", "").file("known", "gone\n");
    suite.on_sh("--baseline known --junit r.xml").exits(1);
    assert!(suite.read("r.xml").contains("errors=\"1\""));
}

#[test]
fn in_markdown_a_users_text_stays_text() {
    let page = with_reports().read("r.md");
    let mut text = String::new();
    for event in Parser::new_ext(&page, Options::ENABLE_TABLES) {
        match event {
            Event::Html(_) | Event::InlineHtml(_) | Event::Start(Tag::Link { .. } | Tag::Image { .. }) => {
                panic!("{event:?} in {page}")
            }
            Event::Text(piece) => text += &piece,
            Event::Start(Tag::TableCell) => text += "\t",
            _ => {}
        }
    }
    assert!(text.contains(&format!("{MARKUP}1 passed")), "{text}");
    assert!(text.contains("+ <U+0001><ESC>") && text.contains("Unexpected passesb/fixed"), "{text}");
}

#[test]
fn the_page_is_self_contained_and_a_users_text_stays_text() {
    let page = with_reports().read("r.html");
    assert_eq!(page.matches("<script").count(), 1);
    assert!(!page.contains("unsafe-"));
    for forbidden in ["<b>", "<i>", "<img", "javascript:", "src=", "\x01"] {
        assert!(!page.contains(forbidden), "{forbidden:?}");
    }
    assert!(page.contains("The text of the plain rule.") && page.contains("killed by signal 9"));
}

#[test]
fn a_report_never_overwrites_another_or_a_baseline() {
    suite().on_sh("--json r --html ./r").exits(2).says("is named twice");
    suite().on_sh("--baseline known --json known").exits(2).says("is a baseline");
    suite().on_sh("--json -").exits(2).says("needs a file of its own");
    suite().on_sh("--json spec").exits(2).says("it is a folder").never_says("passed");
}

fn sharded() -> Scratch {
    let suite = suite();
    for shard in 1..=3 {
        suite.on_sh(&format!("--shard {shard}/3 --json {shard}.json"));
    }
    suite
}

#[test]
fn merged_shards_equal_one_run_and_need_no_suite() {
    let suite = sharded();
    let whole = suite.on_sh("--json whole.json --markdown whole.md").exits(1).stdout;
    std::fs::remove_dir_all(suite.path("spec")).unwrap();
    assert_eq!(
        suite.conform("merge 3.json 1.json 2.json --json merged.json --markdown merged.md").exits(1).stdout,
        whole
    );
    assert_eq!(suite.statuses("merged.json"), suite.statuses("whole.json"));
    assert_eq!(suite.read("merged.md"), suite.read("whole.md"));
}

#[test]
fn a_missing_shard_is_never_green() {
    let suite = Scratch::new().case("toy/a", "", "").case("toy/b", "false", "");
    suite.on_sh("--shard 1/2 --json 1.json").exits(0);
    suite.conform("merge 1.json 1.json").exits(2).says("1 shard missing; present are 1/2");
}

#[test]
fn merge_puts_implementations_side_by_side() {
    let suite = Scratch::new().case("toy/a", "false", "");
    suite.on_sh("--json sh.json").exits(1);
    suite.conform("--suite . --impl true --json true.json").exits(0);
    suite.conform("merge sh.json true.json --json both.json").exits(1).says("true: cases that pass");
    assert_eq!(suite.json("both.json")["implementations"][1]["command"], "true");
}

#[test]
fn merge_refuses_what_does_not_belong_together() {
    let suite = sharded().file("junk.json", "[1]").file("newer.json", "{\"format\": 2}");
    suite.on_sh("--shard 1/2 --json halves.json");
    suite.on_sh("--shard 1/3 --baseline known --json excused.json");
    suite.conform("merge 1.json halves.json").exits(2).says("split the suite in different ways");
    suite.conform("merge 1.json excused.json").exits(2).says("b/known is `known-failure`").says("--name");
    suite.on_sh("--shard 2/3 b --json filtered.json");
    suite.conform("merge 1.json filtered.json").exits(2).says("parts of different selections");
    suite.conform("merge junk.json").exits(2).says("\"junk.json\" is not a JSON report");
    suite.conform("merge newer.json").exits(2).says("newer than this dash-conform");

    let suite = suite.case("b/pass", "true", "");
    suite.on_sh("--shard 2/3 --json edited.json");
    suite.conform("merge 1.json edited.json").exits(2).says("different suites");
}

#[test]
fn a_format_1_report_with_only_the_promised_fields_opens() {
    let case = json!({ "name": "for/inclusive", "level": "core", "rules": ["for.inclusive"], "status": "timeout" });
    let report = json!({
        "format": 1,
        "suite": { "name": "Dash", "version": "1.0.0", "digest": "d" },
        "implementations": [{ "command": "mine", "cases": [case] }],
    });
    let here = Scratch::empty().file("r.json", format!("\u{feff}{report}"));
    here.conform("merge r.json --html r.html --junit r.xml --markdown r.md").exits(1).says("TIMEOUT for/inclusive");
}

#[test]
fn a_stored_format_1_report_opens_whole() {
    let here = Scratch::empty().file("old.json", include_str!("../stored/report-format-1.json"));
    here.conform("merge old.json --json new.json").exits(1);
    let mut new = here.json("new.json");
    new["implementations"][0].as_object_mut().unwrap().remove("score").unwrap();
    new.as_object_mut().unwrap().retain(|key, _| !["merged", "checksum"].contains(&&**key));
    assert_eq!(new, here.json("old.json"));
}
