//! `check`, when there is more to tell than GitHub shows.

use pretty_assertions::assert_eq;

use crate::gate::sound;
use crate::support::Ran;

#[test]
fn the_tenth_annotation_points_to_the_rest() {
    for (problems, last) in [(10, "::error file=spec/page.md,line=10::"), (17, "::error::8 more problems did not fit")]
    {
        let suite = sound().file("spec/page.md", "[a](gone.md)\n".repeat(problems));
        let ran = Ran::of(suite.command("check").env("GITHUB_ACTIONS", "true")).exits(1);
        let annotations: Vec<&str> = ran.stdout.lines().filter(|line| line.starts_with("::")).collect();
        assert_eq!(annotations.len(), 10);
        assert!(annotations[9].starts_with(last), "{annotations:?}");
        ran.says(&format!("\nspec/page.md:{problems}: broken link"));
    }
}

#[test]
fn five_suites_of_markdown_fit_in_a_summary_and_say_what_is_missing() {
    let rule = |number| format!("### {} `big.r{number}` (core)\n", "<".repeat(400));
    let page = format!("[a]({})\n{}", "x".repeat(1 << 20), (0..1000).map(rule).collect::<String>());
    let suite = sound().committed().file("spec/big.md", page);
    suite.conform("check --since HEAD --markdown out.md").exits(1).says("rule `big.r999` has no case");
    let markdown = suite.read("out.md");
    assert!(markdown.len() * 5 < 1 << 20, "{} bytes", markdown.len());
    let (problems, changes) = (markdown.matches("    fix: ").count(), markdown.matches("| rule added").count());
    assert!(problems > 1 && changes > 1);
    assert!(markdown.contains(&format!("```\n\n{} more problems did not fit", 1001 - problems)));
    assert!(markdown.contains(&format!("|\n\n{} more changes did not fit", 1000 - changes)));
}

#[test]
fn thousands_of_equal_headings_are_numbered_and_only_the_first_slips_get_a_suggestion() {
    let page: String = (1..=4000).map(|number| format!("# Same\n[a](#same-{number}) [b](#other)\n")).collect();
    let ran = sound().file("spec/page.md", page).check().says("4001 problems").says("broken link `#same-4000`");
    assert_eq!(ran.stdout.matches("the nearest is").count(), 50);
}
