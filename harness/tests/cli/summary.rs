//! What `check --since` says of a change.

use pretty_assertions::assert_eq;

use crate::gate::{echo, sound};
use crate::since::{LONE_RULE, PLAIN, SPEC, released};

#[test]
fn a_case_that_moves_to_another_rule_is_in_the_summary() {
    released().edit(PLAIN, "toy.plain", "toy.plain toy.fancy").since_head().finds(&[]).says("now clarified, rules)");
}

#[test]
fn the_summary_puts_core_first_and_keeps_text_as_text() {
    let suite = released()
        .with_rule_changed()
        .with_expectation_changed()
        .edit(SPEC, "# Toy", "# Toy\n\nAn introduction.")
        .file("spec/art.md", "### Art <b> | `art.new` (clarified)\n")
        .file("conformance/art/new.dash", echo("art", "art.new").replace("It prints", "@you *see* \x1b"));
    let ran = suite.conform("check --since HEAD --markdown out/summary.md").finds(&[]);
    let commit = &suite.git("rev-parse HEAD")[..9];
    let terminal = format!(
        "\
For implementers of Toy, since HEAD ({commit}):
  Core
    rule changed  toy.plain: Plain things work (text)
    case changed  toy/plain: It prints. (expectation)
  Clarified
    rule added    art.new: Art <b> |
    case added    art/new: @you *see* <ESC>.
  Text outside the rules has changed in spec/toy.md.

Toy 1: no problems in 3 rules, 4 cases and 0 examples.
"
    );
    assert_eq!(ran.stdout, terminal);
    let markdown = format!(
        r"# Toy 1: no problems in 3 rules, 4 cases and 0 examples

## For implementers of Toy, since HEAD ({commit})

### Core

| Change | Name | About |
| --- | --- | --- |
| rule changed | toy.plain | Plain things work (text) |
| case changed | toy/plain | It prints. (expectation) |

### Clarified

| Change | Name | About |
| --- | --- | --- |
| rule added | art.new | Art &lt;b&gt; \| |
| case added | art/new | \@you \*see\* &lt;ESC&gt;. |

Text outside the rules has changed in spec/toy.md.
"
    );
    assert_eq!(suite.read("out/summary.md").split_once("\n[//]: # (checksum ").unwrap().0, markdown);
}

#[test]
fn the_markdown_has_the_problems_too() {
    let suite = released().with_rule_changed();
    suite.conform("check --since HEAD --markdown summary.md").exits(1);
    let markdown = suite.read("summary.md");
    assert!(markdown.contains(&format!("```text\n{LONE_RULE}")), "{markdown}");
    suite.conform("check --since HEAD --markdown spec").exits(2).says(LONE_RULE).says("cannot write");
}

#[test]
fn a_changed_setting_is_in_the_summary() {
    let suite = sound().edit("conformance/suite.toml", "name =", "simplest = 'toy/plain'\nname =").committed();
    let suite = suite.edit("conformance/suite.toml", "simplest = 'toy/plain'\nname = \"Toy", "name = \"Game");
    let ran = suite.since_head().finds(&[]).says("`name` was Toy, and is now Game.");
    ran.says("`simplest` was toy/plain, and is now not set.").never_says("`extension`");
}
