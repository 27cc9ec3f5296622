//! What users stored with a release still opens. The files in `tests/stored/` are never edited.

use std::fs;
use std::path::Path;

use pretty_assertions::assert_eq;
use walkdir::WalkDir;

use crate::support::Scratch;

fn stored() -> Scratch {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored");
    let files = WalkDir::new(&folder).into_iter().map(Result::unwrap).filter(|entry| entry.file_type().is_file());
    files.fold(Scratch::empty(), |scratch, file| {
        scratch.file(file.path().strip_prefix(&folder).unwrap().to_str().unwrap(), fs::read(file.path()).unwrap())
    })
}

#[test]
fn a_suite_and_its_baseline_of_format_1_give_the_same_verdicts() {
    let here = stored();
    let baseline = here.read("baseline-format-1.txt");
    for update in ["", "--update-baseline"] {
        let arguments = format!("--suite suite-format-1 --baseline baseline-format-1.txt --json r.json {update}");
        here.conform(&arguments).exits(0).says("3 passed, 0 failed, 1 known to fail");
    }
    assert_eq!(here.json("r.json")["implementations"][0]["cases"][3]["reason"], "on purpose");
    assert_eq!(here.read("baseline-format-1.txt"), baseline);
}

#[test]
fn a_suite_of_format_2_passes_with_its_record_of_versions() {
    stored().conform("--suite suite-format-2 --suite-version 2.0 --without links").exits(0).says("2 passed, 0 failed");
}

#[test]
fn a_suite_of_format_3_passes() {
    stored().conform("--suite suite-format-3").exits(0).says("1 passed, 0 failed");
}

#[test]
fn each_format_of_export_is_written_as_it_was_even_over_an_earlier_one() {
    let here = stored();
    for format in [1, 2] {
        let before = here.json(&format!("export-format-{format}/manifest.json"));
        here.conform(&format!("export --suite suite-format-{format} export-format-{format}")).exits(0);
        assert_eq!(here.json(&format!("export-format-{format}/manifest.json")), before);
        assert_eq!(before["format"], format);
    }
}
