//! What the reports make of results. These are written as JSON and shown by `merge`, so they can be of any kind or size.

mod advice;
mod fields;
mod score;
mod size;

use serde_json::{Value, json};

use crate::support::Scratch;

/// A case from its name, status and `RULES | USES`. The rules named `core.*` are core.
fn case(name: &str, status: &str, cites: &str) -> Value {
    let (rules, uses) = cites.split_once('|').unwrap_or((cites, ""));
    let [rules, uses] = [rules, uses].map(|ids| ids.split_whitespace().collect::<Vec<_>>());
    let level = if rules.iter().chain(&uses).all(|id| id.starts_with("core.")) { "core" } else { "clarified" };
    json!({ "name": name, "status": status, "level": level, "rules": rules, "uses": uses, "program": "echo\n" })
}

/// Cases named `STEM0`, `STEM1` and so on.
fn cases(number: usize, stem: &str, status: &str, cites: &str) -> Vec<Value> {
    (0..number).map(|index| case(&format!("{stem}{index}"), status, cites)).collect()
}

fn with(mut value: Value, fields: Value) -> Value {
    value.as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
    value
}

fn run_of(cases: Vec<Value>) -> Value {
    json!({ "command": "mine", "cases": cases })
}

struct Reports {
    terminal: String,
    markdown: String,
    junit: String,
    html: String,
    json: Value,
}

impl Reports {
    fn of(implementations: &[Value]) -> Self {
        let rule = json!({ "id": "core.unselected", "level": "core", "title": "", "text": "", "path": "", "line": 1 });
        let suite = json!({ "name": "Toy", "version": "1", "digest": "d" });
        let report = json!({ "format": 1, "suite": suite, "implementations": implementations, "rules": [rule] });
        let here = Scratch::empty().file("in.json", report.to_string());
        let ran = here.conform("merge in.json --markdown r.md --junit r.xml --html r.html --json r.json");
        assert_eq!(ran.stderr, "");
        let [markdown, junit, html] = ["r.md", "r.xml", "r.html"].map(|name| here.read(name));
        Self { terminal: ran.stdout, markdown, junit, html, json: here.json("r.json") }
    }

    fn of_cases(groups: &[Vec<Value>]) -> Self {
        Self::of(&[run_of(groups.concat())])
    }

    #[track_caller]
    fn all_say(&self, text: &str) -> &Self {
        for report in [&self.terminal, &self.markdown, &self.junit, &self.html] {
            assert!(report.contains(text), "{text:?} is missing from\n{report}");
        }
        self
    }

    /// The rules under "Fix first".
    fn leads(&self) -> Vec<&str> {
        let advice = self.terminal.split_once("shows one)\n").map_or("", |(_, advice)| advice);
        advice.lines().take_while(|line| !line.is_empty()).step_by(2).flat_map(|line| line.split(' ').nth(2)).collect()
    }

    /// The failures that the terminal shows in full.
    fn detailed(&self) -> Vec<&str> {
        self.terminal.lines().filter_map(|line| line.strip_prefix("FAIL ")?.split(' ').next()).collect()
    }

    fn is_junit_red(&self) -> bool {
        let xml = roxmltree::Document::parse(&self.junit).unwrap();
        xml.descendants().any(|node| node.has_tag_name("failure") || node.has_tag_name("error"))
    }
}
