//! Conversations, links, homes and repeats.

use pretty_assertions::assert_eq;
use serde_json::json;

use crate::support::Scratch;

fn suite(program: &str, keys: &str) -> Scratch {
    Scratch::new().format(2).case("toy/one", program, keys)
}

#[test]
fn each_key_passes_what_it_describes_and_fails_a_near_miss() {
    let question = "await: \"name? \"\nsend: \"Ann\\n\"\nstdout: \"name? Ann\\n\"";
    let rows = [
        (question, "printf na; sleep 0.1; printf 'me? '; read n; echo $n", "read n; echo \"name? $n\""),
        (question, "printf 'name? '; read n; echo $n", "printf 'name? '; cat"),
        (
            "await: \"a\"\nawait: \"a\"\nsend: \"\\n\"\nstdout: \"aa\"",
            "printf aa; read n",
            "printf a; read n; printf a",
        ),
        (
            "await: \"a\"\nsend: \"\\n\"\nstdout: \"a\"\nmin-time: 900",
            "printf a; read n; sleep 0.9",
            "sleep 1; printf a; read n",
        ),
        ("dir: a/b\nlink: c/l -> ../a/b", "test -L c/l && test c/l -ef a/b", "test ! -L c/l"),
        ("dir: a\nlink: l -> a\nstart: l\nstdout-like:\n| [CWD]/l [CWD]/a", "echo $PWD $(pwd -P)", "echo $PWD $PWD"),
        ("env: A=b=c\nenv: D=\nstdout:\n| b=c set", "echo $A ${D+set}", "echo $A $D"),
        ("home: unset", "test -z \"${HOME+set}\"", "test -n \"${HOME+set}\""),
        ("home: \"\"", "test \"${HOME-unset}\" = ''", "test -n \"$HOME\""),
        ("home: my home\nstdout-like:\n| [CWD]/my home", "echo \"$HOME\"", "pwd"),
        ("repeat: f 8..12 \"f<<n>>\\n\"\nfile: <<f>>\nstdout: \"f10 f11 f12 f8 f9\\n\"", "echo *", "echo f8"),
        (
            "repeat: down 3..1 \"<<n>>\\n\"\nstdout:\n| <<down>>\n| go",
            "printf '3\\n2\\n1\\ngo\\n'",
            "printf '3\\n2\\n1\\n\\ngo\\n'",
        ),
        (
            "repeat: a 2 \"a\"\nrepeat: b 2 \"<<a>><<n>>\"\nstdout: \"aa1aa2<<c>>\"",
            "printf '<<b>><<c>>'",
            "printf '<<b>>'",
        ),
    ];
    for (keys, right, wrong) in rows {
        suite(right, keys).on_sh("").exits(0).says("1 passed");
        suite(wrong, keys).on_sh("--timeout 2").exits(1);
    }
}

#[test]
fn each_can_be_left_out_by_a_word_that_it_need_not_state() {
    let rows = [
        ("send: \"x\"", "conversation stdin"),
        ("link: a -> b", "links fs"),
        ("env: A=b", "environment"),
        ("home: unset", "other-home home fs"),
        ("repeat: x 1001 \"x\"\nstdin: \"<<x>>\"", "large"),
    ];
    for (keys, words) in rows {
        for word in words.split(' ') {
            suite("false", keys).on_sh(&format!("--without {word}")).exits(0).says("1 skipped");
        }
    }
    suite("true <<x>>", "repeat: x 1 \"x\"").on_sh("--without large").exits(0).says("1 passed");
}

#[test]
fn a_large_case_is_reported_as_it_is_written() {
    let suite = suite(
        "<<lines>>\nfalse",
        "repeat: lines 70000 \": <<n>>\\n\"\nstdin: \"<<lines>>\"\nstdout-contains: <<lines>>",
    );
    let ran = suite.on_sh("--json r.json").exits(1).says("1 | <<lines>>").says("repeat: lines 70000");
    assert!(ran.stdout.len() + suite.read("r.json").len() < 10_000, "{}", ran.stdout);
}

#[test]
fn each_malformed_key_is_named_with_its_line() {
    let rows = [
        ("stdin: \"a\"\nsend: \"b\"", ":5: `stdin` and a conversation exclude each other"),
        ("await: \"\"", ":4: `await` cannot be"),
        ("link: a", ":4: `link` cannot be `a`"),
        ("link: a -> /etc", ":4: `link` cannot be"),
        ("link: a/b -> ../../c", ":4: `link` cannot be"),
        ("link: a -> .\nfile: a/b", ":5: a path is both a link and a folder"),
        ("link: a -> b\nlink: a -> c", ":5: a path is both a link and a link"),
        ("env: HOME=/", ":4: `env` cannot be"),
        ("home: ../up", ":4: `home` cannot be"),
        ("repeat: x 3 \"x\"", ":4: nothing uses `<<x>>`"),
        ("repeat: x 0 \"x\"", ":4: `repeat` cannot be"),
        ("repeat: n 2 \"x\"", ":4: `<<n>>` already has a meaning"),
        ("repeat: x 4000000000 \"<<n>>\"", ":4: the case's repeats make more than 64 MiB"),
        ("repeat: x 9000 \"x\"\nrepeat: y 9000 \"<<x>>\"", ":5: the case's repeats make more than"),
        ("repeat: up 1 \"../\"\nfile: <<up>>out", ":5: `file` cannot be"),
    ];
    for (keys, problem) in rows {
        suite("", keys).on_sh("").exits(2).says(&format!("conformance/toy/one.dash{problem}"));
    }
    suite("", "start: a").on_sh("").exits(2).says("makes no such folder");
    Scratch::new().case("toy/one", "", "home: unset").on_sh("").exits(2).says("write `format = 2`");
}

#[test]
fn an_export_is_of_format_2_only_if_it_must_be() {
    let suite =
        suite("", "await: \"a\"\nsend: \"b\"\nlink: l -> t\nhome: h").case("toy/big", "<<x>>", "repeat: x 3 \"x\"");
    suite.conform("export --suite . all").exits(0);
    let all = suite.json("all/manifest.json");
    let case = &all["cases"][1];
    assert_eq!(
        json!([all["format"], case["conversation"], case["links"], case["home"]]),
        json!([2, [{"await": "a"}, {"send": "b"}], [{"path": "l", "target": "t"}], {"path": "h"}])
    );
    suite.conform("export --suite . big toy/big").exits(0);
    assert_eq!(suite.json("big/manifest.json")["format"], 1);
    assert_eq!(suite.read("big/programs/toy/big.dash"), "xxx\n");
}

#[test]
fn a_draft_takes_what_its_program_is_given_and_no_expectation() {
    let suite = Scratch::new().format(2).file("program", "<<x>>\n");
    let new = "new toy/n program --rule toy.plain --given";
    suite.conform(&format!("{new} 'stdout: \"a\"'")).exits(2).says("gives the program nothing");
    suite.conform(&format!("{new} 'link: a'")).exits(2).says("`link` cannot be `a`");
    suite.conform(&format!("{new} 'repeat: x 3 \"x\"' --given 'home: unset'")).exits(0);
    assert!(suite.read("conformance/toy/n.dash").ends_with("# repeat: x 3 \"x\"\n# home: unset\n# stdout: TODO\n"));
}
