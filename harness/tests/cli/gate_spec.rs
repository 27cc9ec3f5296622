//! `check`, on the links, rule references and examples in a specification.

use crate::gate::sound;
use crate::support::Scratch;

fn with_page(text: &str) -> Scratch {
    sound().file("README.md", "# Read me\n").file("spec/page.md", text)
}

/// A page of fenced blocks, each given as its language, a line feed and its text.
fn blocks(blocks: &[&str]) -> Scratch {
    with_page(&blocks.iter().map(|block| format!("```{block}\n```\n")).collect::<String>())
}

#[test]
fn links_that_github_would_follow_pass() {
    let page = "\
# Ünï, `code` & more!
## Twice
## Twice
<a name=\"own\"></a>

[a](toy.md) [b](./toy.md#plain-things-work-toyplain-core) [c](#ünï-code--more) [d](#twice-1) [e](#own) [f](#Twice)
[g](../README.md#read-me) [h](/README.md) [i](../conformance/toy/) [j](../conformance/toy/plain.dash#L1) [k](..)
[l](two%20words.md?plain=1) [m](https://example.com/gone.md#gone) <a@example.com> [n][label] [plain text] `[o](gone.md)`

<!-- <a href=\"gone.md\"> -->

[label]: toy.md#toy
";
    with_page(page).file("spec/two words.md", "").check().finds(&[]);
}

#[test]
fn anchors_are_those_that_github_makes() {
    // A heading, its anchor, and one that it might be thought to have.
    let rows = [
        ("# Area in m²", "area-in-m", "area-in-m²"),
        ("# 🎉 Party", "-party", "party"),
        ("# ⚠\u{fe0f} Care", "%EF%B8%8F-care", "-care"),
        ("# 👩\u{200d}💻 Work", "-work", "work"),
        ("# Cafe\u{301}", "cafe\u{301}", "cafe"),
        ("# CAFÉ", "caf%C3%A9", "cafe"),
        ("# हिन्दी", "हिन्दी", "हिनदी"),
        ("# a‿b_c ½ Ⅷ", "a‿b_c--ⅷ", "ab_c-½-ⅷ"),
        ("# a &amp; `<b>` <i>c</i>; d", "a--b-c-d", "a-amp-b-c-d"),
        ("# ![logo](toy.md) Name", "-name", "logo-name"),
        ("<h2 align='center'>In HTML</h2>", "user-content-in-html", "in"),
        ("# a\n# a-1\n# a", "a-2", "a-1-1"),
        ("<a id='a'></a>\n\n# a", "a", "a-1"),
        ("<!--\n<a id='b'></a>\n-->\n# a", "a", "b"),
    ];
    for (heading, right, wrong) in rows {
        let page = format!("[a](#{right})\n[b](#{wrong})\n\n{heading}\n");
        with_page(&page).check().finds(&["spec/page.md:2: broken link"]);
    }
}

#[test]
fn each_kind_of_broken_link_is_found() {
    let links = [
        "[a](gone.md)",
        "[a](Toy.md)",
        "[a](to)",
        "[a](toy.md#gone)",
        "[a](#gone)",
        "[a](#page-1)",
        "[a](../GONE.md)",
        "[a](/toy.md)",
        "[a](../README.md#gone)",
        "![a](gone.png)",
        "[a][gone]",
        "[a][label]\n\n[label]: gone.md",
        "<img src='gone.png'>",
        "| [a](gone.md) |\n| --- |",
    ];
    for link in links {
        with_page(&format!("# Page\n\n{link}\n")).check().finds(&["spec/page.md:3: broken link"]);
    }
    with_page("[a](toy.md#plain-things-work)").check().says("the nearest is `#plain-things-work-toyplain-core`");
}

#[test]
fn a_reference_must_name_a_rule() {
    for id in ["toy.plian", "tyo.plain", "toy.Plain", "toy.log", "wholly.unknown"] {
        let problem = format!("spec/page.md:2: reference to unknown rule `{id}`");
        with_page(&format!("See `toy.plain`\nand `{id}`.\n")).check().finds(&[&problem]);
    }
}

#[test]
fn file_names_and_numbers_are_not_references() {
    with_page("`toy.md` `toy.dash` `notes.txt` `2.5` `1.2.3` `v1.0` `a.b` `cd..` ``object.field``").check().finds(&[]);
}

#[test]
fn true_examples_pass() {
    let examples = [
        "dash\ninput x\necho $x",
        "input\nhello",
        "output\nhello",
        "dash\nprint unfinished\nexit 3",
        "output\nunfinished",
        "dash\necho first\nlaunch",
        "output\nfirst",
        "error\nError on line 2: ... 'launch'",
        "dash\nvar quiet = 1",
        "output",
        "text\nnot a program",
    ];
    blocks(&examples).check().finds(&[]).says("4 examples");
}

#[test]
fn a_false_example_is_reported_at_the_line_that_differs() {
    let rows: [(&[&str], &str); 7] = [
        (&["dash\necho a\necho b", "output\na\nc"], "7: the example's output shows `c` where the reference prints `b`"),
        (
            &["dash\necho a\necho", "output\na"],
            "7: the example's output shows nothing where the reference prints an empty",
        ),
        (&["dash\necho a", "output\n..."], "5: the example's output shows `...`"),
        (
            &["dash\necho a\nlaunch", "error\n..."],
            "1: the example's output shows nothing where the reference prints `a`",
        ),
        (&["dash\nlaunch", "output"], "1: the example shows no error, but the reference reports `Error on line 1"),
        (&["dash\nlaunch", "error\nError on line 2: ..."], "5: the example's error shows `Error on line 2: ...` where"),
        (&["dash\nexit 1", "error\n..."], "5: the example's error shows `...` where the reference reports nothing"),
    ];
    for (example, problem) in rows {
        blocks(example).check().finds(&[&format!("spec/page.md:{problem}")]);
    }
}

#[test]
fn part_of_an_example_is_a_problem() {
    let rows: [(&[&str], &str); 6] = [
        (&["dash\necho a"], "1: the example does not show what it prints"),
        (&["dash\necho a", "text\na"], "1: the example does not show what it prints"),
        (&["dsah\necho a", "text\na"], "1: the `dsah` block is not run"),
        (&["bash\necho a", "output\na"], "4: the `output` block belongs to no example"),
        (&["dash\necho a", "output\na", "input\na"], "7: the `input` block belongs to no example"),
        (&["dash\nlaunch", "error\n...\n..."], "4: the `error` block is not one line"),
    ];
    for (example, problem) in rows {
        blocks(example).check().finds(&[&format!("spec/page.md:{problem}")]);
    }
    let parted = with_page("```dash\necho a\n```\n# Next\n```output\na\n```\n");
    parted.check().finds(&["spec/page.md:1: the example does not", "spec/page.md:5: the `output` block belongs"]);
}

#[test]
fn an_example_that_never_ends_is_a_problem() {
    let suite = blocks(&["dash\nwhile true\n    var x = 1", "output"]);
    suite.conform("check --timeout 0.2").finds(&["spec/page.md:1: the example did not finish: timed out"]);
}

#[cfg(unix)]
#[test]
fn another_language_needs_its_reference_only_for_examples() {
    let suite = Scratch::empty()
        .file("conformance/suite.toml", "format = 1\nname = \"Shell\"\nversion = \"1\"\nextension = \"sh\"\n")
        .file("conformance/say/it.sh", "true\n#--- It ends.\n# rule: say.it\n")
        .file("spec/say.md", "### It says `say.it` (core)\n");
    suite.check().finds(&[]);

    let suite = suite.file("spec/page.md", "```sh\necho $((1 + 2))\n```\nprints\n```output\n3\n```\n");
    suite.check().exits(2).says("give --impl");
    suite.conform("check --impl sh").finds(&[]).says("1 example.");
    suite.conform("check --impl cat").finds(&["spec/page.md:6:"]);
    let suite = suite.edit("conformance/suite.toml", "version", "reference = \"sh\"\nversion");
    suite.check().finds(&[]);
}
