//! `check`, on a sound suite with one thing made wrong.

use std::fs;

use pretty_assertions::assert_eq;

use crate::support::{Ran, Scratch};

pub const REPOSITORY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// A case whose program prints `word`.
pub fn echo(word: &str, rules: &str) -> String {
    format!("echo {word}\n#--- It prints.\n# rule: {rules}\n# stdout:\n# | {word}\n")
}

/// A suite that passes: a core rule and a clarified one, each with a case.
pub fn sound() -> Scratch {
    Scratch::new()
        .file("conformance/toy/plain.dash", echo("plain", "toy.plain"))
        .file("conformance/toy/fancy.dash", echo("fancy", "toy.fancy"))
}

impl Scratch {
    #[track_caller]
    pub fn edit(self, name: &str, old: &str, new: &str) -> Self {
        let text = self.read(name);
        assert!(text.contains(old), "{name} has no {old:?}");
        self.file(name, text.replace(old, new))
    }

    pub fn without(self, name: &str) -> Self {
        fs::remove_file(self.path(name)).unwrap();
        self
    }

    pub fn check(&self) -> Ran {
        self.conform("check")
    }
}

impl Ran {
    /// The gate reported just these problems, each known by the start of its first line, and each with its remedy.
    #[track_caller]
    pub fn finds(self, problems: &[&str]) -> Self {
        let lines: Vec<&str> = self.stdout.lines().collect();
        let found = lines.windows(2).filter(|pair| pair[1].starts_with("    fix: ")).map(|pair| pair[0]);
        let starts: Vec<&str> = found
            .enumerate()
            .map(|(index, line)| problems.get(index).copied().filter(|start| line.starts_with(start)).unwrap_or(line))
            .collect();
        assert_eq!(starts, problems, "stderr:\n{}", self.stderr);
        self.exits(i32::from(!problems.is_empty()))
    }
}

#[test]
fn a_heading_or_a_block_that_is_nearly_right_is_not_taken_for_prose() {
    for heading in ["### More `toy.plain` (clarified).", "### More toy.more (Core)", "### (core) More `toy.plain` here"]
    {
        sound().file("spec/more.md", heading).check().finds(&["spec/more.md:1: the heading has a level, but is not"]);
    }
    let miscased = sound().file("spec/more.md", "```Dash\necho a\n```\n```Output\nb\n```");
    miscased.check().finds(&["spec/more.md:5: the example's output shows"]);
    sound().file("spec/more.md", "```stderr\nno\n```").check().finds(&["spec/more.md:1: the `stderr` block belongs"]);
}

#[test]
fn a_case_among_the_pages_is_not_ignored() {
    sound().file("spec/more.dash", "echo a sample\n").check().finds(&[]);
    sound().file("spec/more.dash", echo("more", "toy.plain")).check().finds(&["spec/more.dash:1: the file is a case"]);
}

#[test]
fn the_repository_passes() {
    Ran::of(Scratch::empty().command("check --suite").arg(REPOSITORY)).finds(&[]).never_says(" 0 examples");
}

#[test]
fn a_sound_suite_passes() {
    sound().check().finds(&[]).says("Toy 1: no problems in 2 rules, 2 cases and 0 examples.");
}

#[test]
fn a_rule_needs_a_case_and_being_used_is_not_enough() {
    let suite = sound().edit("conformance/toy/fancy.dash", "rule: toy.fancy", "rule: toy.plain\n# uses: toy.fancy");
    suite
        .check()
        .finds(&["spec/toy.md:7: rule `toy.fancy` has no case"])
        .says("fix: add a case with `# rule: toy.fancy`");
}

#[test]
fn a_core_rule_needs_a_core_case() {
    let suite = sound().edit("conformance/toy/plain.dash", "# stdout:", "# uses: toy.fancy\n# stdout:");
    suite.check().finds(&["spec/toy.md:3: core rule `toy.plain` has no core case"]);
}

#[test]
fn a_case_must_cite_a_rule_that_exists() {
    let suite = sound()
        .file("conformance/toy/none.dash", "echo\n#--- It prints.\n")
        .file("conformance/toy/slip.dash", echo("slip", "toy.plian"));
    let found = [
        "conformance/toy/none.dash:2: the case cites no rule",
        "conformance/toy/slip.dash:3: unknown rule `toy.plian`",
    ];
    suite.check().finds(&found).says("the nearest is `toy.plain`");
}

#[test]
fn an_id_is_given_once() {
    let suite = sound().file("spec/zoo.md", "# Zoo\n\n### Again `toy.plain` (core)\n");
    suite.check().finds(&["spec/zoo.md:3: duplicate id: `toy.plain` is already at spec/toy.md:3"]);
}

#[test]
fn a_malformed_case_is_one_problem_and_not_also_a_gap() {
    let suite = sound().edit("conformance/toy/plain.dash", "stdout", "stduot");
    suite.check().finds(&["conformance/toy/plain.dash:4: unknown key `stduot`"]);
}

#[test]
fn two_cases_may_share_a_program_only_with_different_inputs() {
    let pair = |first, second| sound().case("toy/a", "ls", first).case("toy/b", "ls", second).check();
    let same = [("", "exit: 1"), ("file: x\nfile: y", "file: y\nfile: x"), ("", "needs: fs")];
    for (first, second) in same {
        pair(first, second).finds(&["conformance/toy/b.dash:1: `toy/b` has the same program and inputs as `toy/a`"]);
    }
    for second in ["stdin: \"x\"", "args: [\"x\"]", "file: x", "dir: x", "source: crlf", "needs: home"] {
        pair("", second).finds(&[]);
    }
}

#[test]
fn a_file_that_would_be_ignored_is_a_problem() {
    let suite = sound()
        .file("conformance/README.md", "Notes.")
        .file("conformance/toy/lost.dsah", echo("lost", "toy.plain"))
        .file("spec/figure.png", b"\x89PNG\xff")
        .file("spec/lost.markdown", "\n### Lost `toy.lost` (core)\n");
    suite
        .check()
        .finds(&["conformance/toy/lost.dsah:1: the file is not a case", "spec/lost.markdown:2: the file has rules"]);
}

#[test]
fn the_simplest_case_must_exist() {
    let suite = sound().edit("conformance/suite.toml", "version", "simplest = \"toy/plain\"\nversion");
    suite.check().finds(&[]);
    let suite = suite.edit("conformance/suite.toml", "toy/plain", "toy/plane");
    suite.check().finds(&["conformance/suite.toml:3: `simplest` names `toy/plane`, which is no case"]);
}

#[test]
fn a_chapter_cannot_be_named_like_a_subcommand() {
    let suite = sound().case("list/one", "echo 1", "").case("toy/list", "echo 2", "");
    suite.check().finds(&["conformance/list/one.dash:1: `list` is a subcommand"]);
}

#[test]
fn a_suite_without_rules_does_not_pass() {
    Scratch::new().file("spec/toy.md", "# Toy\n").check().finds(&["conformance/suite.toml:1: the suite has no rules"]);
}

#[test]
fn one_run_reports_every_problem() {
    let suite = sound()
        .without("conformance/toy/fancy.dash")
        .file("conformance/toy/bytes.dash", b"\xff")
        .file("spec/notes.md", "[a](gone.md)\n`toy.gone`\n```dash\necho a\n```\n```output\nb\n```\n");
    let found =
        ["conformance/toy/bytes.dash:1:", "spec/notes.md:1:", "spec/notes.md:2:", "spec/notes.md:7:", "spec/toy.md:7:"];
    suite.check().finds(&found).says("Toy 1: 5 problems");
}

#[test]
fn the_suite_is_the_nearest_one_upwards() {
    let suite = sound().without("conformance/toy/fancy.dash");
    Ran::of(suite.command("check").current_dir(suite.path("conformance/toy"))).finds(&["../../spec/toy.md:7:"]);
}

#[test]
fn outside_any_suite_the_built_in_one_is_checked_and_that_is_said() {
    Scratch::empty().check().finds(&[]).says("this checks the built-in suite");
}

#[test]
fn what_is_not_a_suite_cannot_be_checked() {
    sound().conform("check --suite spec").exits(2).says("is not a suite");
    sound().file("conformance/suite.toml", "format =").check().exits(2).says("conformance/suite.toml");
}

#[test]
fn on_github_each_problem_is_an_annotation_from_the_root_of_the_checkout() {
    let suite = sound().file("conformance/toy/a,b:100%.dash", echo("odd", "toy.plain") + "50%\x1b\n");
    suite.check().exits(1).never_says("::error");
    let mut command = suite.command("check");
    command.current_dir(suite.path("spec")).env("GITHUB_ACTIONS", "true").env("GITHUB_WORKSPACE", suite.root());
    Ran::of(&mut command)
        .exits(1)
        .says("\n::error file=conformance/toy/a%2Cb%3A100%25.dash,line=6::cannot read `50%25<ESC>`%0Afix: after");
}

#[test]
fn a_case_that_no_system_could_run_is_a_problem() {
    sound().case("toy/long", "", &format!("file: {}", "x".repeat(255))).check().finds(&[]);
    sound().case("toy/long", "", &format!("file: {}", "x".repeat(256))).check().exits(1).says("over 255 bytes");
    let with = |keys: &str| sound().format(2).case("toy/long", "", keys).check();
    for keys in [format!("file: {}x", "a/".repeat(3000)), format!("link: a -> {}x", "a/".repeat(3000))] {
        with(&keys).exits(1).says("a path over");
    }
    for keys in [
        "start: a",
        "start: a\nfile: a",
        "start: a\ndir: ab",
        "start: l\ndir: a\nlink: l -> b",
        "start: l/b\ndir: a\nlink: l -> a",
        "start: l\nlink: l -> l",
    ] {
        with(keys).exits(1).says("makes no such folder");
    }
    for keys in [
        "start: a\ndir: a",
        "start: a\nfile: a/b/c",
        "start: l/b\ndir: a/b\nlink: l -> a",
        "start: a/l\nlink: a/l -> ../m/\nlink: m -> .",
    ] {
        with(keys).finds(&[]);
    }
}

#[test]
fn a_misspelt_part_of_an_example_is_not_ignored() {
    let page = |tag| format!("```dash\necho hi\n```\n```output\nhi\n```\n```{tag}\nnope\n```\n");
    for tag in ["errors", "eror", "err", "ouptut"] {
        sound().file("spec/x.md", page(tag)).check().exits(1).says("belongs to no example");
    }
    sound().file("spec/x.md", page("text")).check().finds(&[]);
}

#[test]
fn a_merge_conflict_in_a_case_is_not_taken_for_its_error() {
    let program = "<<<<<<< HEAD\nexit a\n=======\nexit b\n>>>>>>> other";
    sound()
        .case("toy/both", program, "error: line 1")
        .check()
        .finds(&["conformance/toy/both.dash:1: a merge conflict"]);
}

#[test]
fn an_example_or_a_rule_that_markdown_swallows_is_a_problem() {
    let check = |page: &str| sound().file("spec/x.md", page).check();
    for page in [
        "<details>\n```dash\necho a\n```\n",
        "\n    ~~~dash\n    echo a\n",
        "</details>\n### Odd `toy.odd` (core)\n",
        "As in:\n    ```dash\n    echo a\n    ```\n",
        "> <details>\n> ```Dash title=a\n",
        "```text\n### Odd `toy.odd` (core)\n",
        "<!-- note\n### Odd `toy.odd` (core)\n",
    ] {
        check(page).finds(&["spec/x.md:2: this is read as part of"]);
    }
    check("As in: ```dash\necho 1\n```\n```output\n2\n```\n").finds(&["spec/x.md:4: this is read as part of"]);
    check("<!--\n```dash\necho a\n```\n-->\n\n    dash\n\n```md\n### Odd `toy.odd` (core)\n```\n").finds(&[]);
}

#[test]
fn a_case_or_a_rule_in_a_page_among_the_cases_is_not_ignored() {
    for (path, text) in [("toy/n.dash.md", echo("n", "toy.plain")), ("n.md", "### Odd `toy.odd` (core)\n".into())] {
        sound().file(&format!("conformance/{path}"), text).check().exits(1).says("is never read");
    }
}

#[test]
fn the_first_of_two_cases_in_a_file_is_not_taken_for_comments() {
    let with = |first: &str| sound().file("conformance/toy/two.dash", first.to_owned() + &echo("two", "toy.plain"));
    with(&echo("one", "toy.plain")).check().finds(&["conformance/toy/two.dash:2: this case is read as part of"]);
    with("#--- a comment\n").check().finds(&[]);
}

#[test]
fn a_merge_conflict_that_has_lost_one_marker_is_still_one() {
    for rest in ["plain rule.\n=======\nTheirs.\n>>>>>>> main", "plain rule.\n<<<<<<< HEAD\nOurs.\n=======\nTheirs."] {
        sound().edit("spec/toy.md", "plain rule.", rest).check().exits(1).says("a merge conflict is unresolved");
    }
}
