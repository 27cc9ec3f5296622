//! `export`: the suite as plain programs and one JSON manifest.

use std::collections::HashMap;
use std::fs;
use std::path::{Component, Path};

use anyhow::{Result, bail, ensure};
use bstr::ByteSlice;
use serde_json::{Value, json};

use super::console::{print, warn};
use super::selection;
use crate::outputs::{self, Outputs, is_in_a_suite};
use crate::results::Conclusion;
use crate::suite::Suite;
use crate::suite::case::{Case, Expectation, Output, Setup};
use crate::text::{count, visible};

const MANIFEST: &str = "manifest.json";
const PROGRAMS: &str = "programs";

pub fn export(suite_folder: Option<&Path>, selection: &selection::Options, folder: &Path) -> Result<Conclusion> {
    ensure!(
        !is_in_a_suite(folder),
        "{folder:?} is inside a suite, which an export would break; name its own folder first"
    );
    let suite = Suite::load(suite_folder)?;
    let cases = selection.apply(&suite)?.cases;
    let path_of = |case: &Case| format!("{PROGRAMS}/{}.{}", case.name, suite.manifest.extension);
    // A runner that knows only format 1 can use any export that holds nothing newer.
    let format = if cases.iter().copied().any(needs_format_2) { 2 } else { 1 };
    let identity = selection.identity(&suite);
    let manifest_of = |cases: &[&Case], format: u32| {
        let entries: Vec<Value> = cases.iter().map(|case| entry(case, &path_of(case), format)).collect();
        json!({ "format": format, "suite": identity, "cases": entries, "rules": suite.rules })
    };
    let text = |manifest: &Value| format!("{manifest:#}\n");
    let mut files = vec![(MANIFEST.to_owned(), text(&manifest_of(&cases, format)))];
    files.extend(cases.iter().map(|case| (path_of(case), case.setup.program_file())));

    let mut places = files.iter().map(|(path, _)| outputs::Output { path: folder.join(path) });
    if let Some(outputs::Output { path }) = places.find(outputs::Output::is_special) {
        bail!("{path:?} is not a regular file; move it, or choose another folder");
    }
    let old: Value =
        fs::read(folder.join(MANIFEST)).ok().and_then(|it| serde_json::from_slice(&it).ok()).unwrap_or_default();
    // Only the manifest of this very suite can be told from an edited one.
    let listed: Vec<&Case> =
        old["cases"].as_array().into_iter().flatten().filter_map(|case| suite.case(case["name"].as_str()?)).collect();
    let as_written = manifest_of(&listed, if old["format"] == 1 { 1 } else { 2 });
    let is_edited = old["suite"]["digest"] == identity.digest && old["cases"] != as_written["cases"];
    // A case that was taken out of the list has left its program behind.
    let present = suite.cases.iter().filter(|case| folder.join(path_of(case)).exists());
    let is_whole = present.map(|case| &case.name).eq(listed.iter().map(|case| &case.name));
    let mut earlier = earlier_export(&old).filter(|_| !is_edited).unwrap_or_default();
    // An export that was committed may have been checked out with other line endings.
    let with_lf = |bytes: &[u8]| bytes.replace("\r\n", "\n");
    let holds =
        |path: &str, text: &str| fs::read(folder.join(path)).is_ok_and(|old| with_lf(&old) == with_lf(text.as_bytes()));
    for (path, contents) in &files {
        let place = folder.join(path);
        let is_ours = earlier.remove(path).is_some_and(|program| path == MANIFEST || holds(path, &program));
        // An export that was cut short may have left one empty.
        ensure!(
            is_ours || place.symlink_metadata().is_err() || holds(path, contents) || holds(path, ""),
            "{place:?} exists and is not from an earlier export, or has been edited since; move it, or choose another folder"
        );
    }
    // A program that has been edited since is the user's.
    let stale = earlier.iter().filter(|(path, program)| holds(path, program)).map(|(path, _)| path);

    let mut outputs = Outputs::of(&suite, suite_folder);
    outputs.protect(&selection.failed, "the report that --failed reads");
    let mut claim = |path: &String| outputs.claim(&folder.join(path), "a file of the export");
    let new = files.iter().map(|(path, _)| claim(path)).collect::<Result<Vec<_>>>()?;
    let stale = stale.map(claim).collect::<Result<Vec<_>>>()?;
    let is_outdated =
        |old: &[u8]| old == files[0].1.as_bytes() || (is_whole && with_lf(old) == text(&as_written).as_bytes());
    if let Some(copy) = new[0].keep_unless(is_outdated)? {
        warn(&format!(
            "The old manifest is of another suite or version, or has been edited, so it is kept as {copy:?}."
        ));
    }
    stale.iter().try_for_each(|file| file.remove())?;
    new.iter().zip(&files).skip(1).try_for_each(|(file, (_, contents))| file.write(contents))?;
    // Last, as the old one vouches for the programs that are left if this is cut short and repeated.
    new[0].revise(|| Ok(Some(files[0].1.clone())))?;
    let (programs, folder) = (count(cases.len(), "program"), visible(&*folder.to_string_lossy()));
    print(&format!("Wrote {programs} and {MANIFEST} to {folder}\n"))?;
    let removed = stale.iter().map(|file| format!("Removed {}\n", visible(&*file.path.to_string_lossy())));
    print(&removed.collect::<String>())?;
    Ok(Conclusion::default())
}

/// The paths of an export, with the programs that were written there.
fn earlier_export(manifest: &Value) -> Option<HashMap<String, String>> {
    manifest["suite"]["digest"].as_str()?;
    let is_inside =
        |path: &Path| path.starts_with(PROGRAMS) && path.components().all(|it| matches!(it, Component::Normal(_)));
    let program = |case: &Value| {
        let path = case["path"].as_str().filter(|path| is_inside(path.as_ref()))?;
        Some((path.to_owned(), case["program"].as_str()?.to_owned()))
    };
    Some(manifest["cases"].as_array()?.iter().filter_map(program).chain([(MANIFEST.into(), String::new())]).collect())
}

fn needs_format_2(Case { setup, expectation, .. }: &Case) -> bool {
    matches!(expectation.stderr, Some(Output::Matches(_)))
        || !setup.conversation.is_empty()
        || !setup.links.is_empty()
        || setup.home.is_some()
        || setup.start.is_some()
        || !setup.env.is_empty()
}

fn entry(case: &Case, path: &str, format: u32) -> Value {
    let Setup { args, stdin, files, dirs, needs, conversation, links, home, start, env, .. } = &case.setup;
    let Expectation { stdout, stderr, exit, error, min_milliseconds, .. } = &case.expectation;
    let mut entry = json!({
        "name": case.name,
        "description": case.description,
        "level": case.level,
        "rules": case.rules,
        "uses": case.uses,
        "needs": needs,
        "path": path,
        "program": case.setup.program_file(),
        "args": args,
        "stdin": stdin,
        "files": files,
        "dirs": dirs,
        "stdout": stdout,
        "stderr": stderr,
        "exit": exit,
        "error": error,
        "min_time": min_milliseconds,
    });
    if format >= 2 {
        (entry["conversation"], entry["links"], entry["home"]) = (json!(conversation), json!(links), json!(home));
        (entry["start"], entry["env"]) = (json!(start), json!(env));
    }
    // A field of its own, so that a runner that knows only three kinds of `stderr` keeps working.
    if let Some(Output::Matches(pattern)) = stderr {
        (entry["stderr"], entry["stderr_matches"]) = (Value::Null, json!(pattern));
    }
    entry
}
