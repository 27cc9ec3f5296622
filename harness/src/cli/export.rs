//! `export`: the suite as plain programs and one JSON manifest.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail};
use serde_json::{Value, json};

use super::{Conclusion, print};
use crate::results::SuiteIdentity;
use crate::selection::Selection;
use crate::suite::Suite;
use crate::suite::case::{Case, Expectation, Setup};
use crate::text::{count, visible};

const FORMAT: u32 = 1;
const MANIFEST: &str = "manifest.json";

pub fn export(suite: &Suite, selection: &Selection, folder: &Path) -> Result<Conclusion> {
    let cases = selection.apply(suite)?;
    let path_of = |case: &Case| format!("programs/{}.{}", case.name, suite.manifest.extension);
    let entries: Vec<Value> = cases.iter().map(|case| entry(case, &path_of(case))).collect();
    let manifest =
        json!({ "format": FORMAT, "suite": SuiteIdentity::of(suite), "cases": entries, "rules": suite.rules });
    let mut files: Vec<(String, String)> =
        cases.iter().map(|case| (path_of(case), case.setup.program_file())).collect();
    // The manifest goes first, so that an export that was cut short can be repeated.
    files.insert(0, (MANIFEST.to_owned(), serde_json::to_string_pretty(&manifest)? + "\n"));

    if !holds_export(folder)
        && let Some((path, _)) = files.iter().find(|(path, _)| folder.join(path).exists())
    {
        bail!("{:?} exists and is not from an earlier export; choose another folder", folder.join(path));
    }
    for (path, contents) in files {
        let path = folder.join(path);
        let written = fs::create_dir_all(path.parent().unwrap_or(folder)).and_then(|()| fs::write(&path, contents));
        written.with_context(|| format!("cannot write {path:?}"))?;
    }
    print(&format!(
        "Wrote {} and {MANIFEST} to {}\n",
        count(cases.len(), "program"),
        visible(&*folder.to_string_lossy())
    ))?;
    Ok(Conclusion::AsExpected)
}

fn holds_export(folder: &Path) -> bool {
    let manifest = fs::read(folder.join(MANIFEST)).ok().and_then(|bytes| serde_json::from_slice::<Value>(&bytes).ok());
    manifest.is_some_and(|manifest| manifest["suite"]["digest"].is_string() && manifest["cases"].is_array())
}

fn entry(case: &Case, path: &str) -> Value {
    let Setup { args, stdin, files, dirs, needs, .. } = &case.setup;
    let Expectation { stdout, stderr, exit, error, min_milliseconds } = &case.expectation;
    json!({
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
    })
}
