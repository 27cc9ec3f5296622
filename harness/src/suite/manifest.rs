//! `conformance/suite.toml`.

use anyhow::{Context, Result, anyhow, ensure};
use serde::Deserialize;

use super::files::Files;
use super::{declarations, versions};

pub const PATH: &str = "conformance/suite.toml";
/// The newest. Each format is a part of the next.
pub const FORMAT: u32 = 3;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Manifest {
    pub format: u32,
    pub name: String,
    pub version: String,
    /// Of case files and of the programs written from them, without the dot.
    pub extension: String,
    /// The case that is run first, to see whether the implementation follows the protocol at all.
    pub simplest: Option<String>,
    /// The name of the program to run when no implementation is given.
    pub reference: Option<String>,
}

impl Manifest {
    pub fn read(files: &Files) -> Result<Self> {
        #[derive(Deserialize)]
        struct Format {
            format: u32,
        }
        let text = files.text(PATH).map_err(|problem| anyhow!(problem.describe(None)))?;
        // A newer format may have other keys, so its number is looked at first.
        let Format { format } = toml::from_str(&text).context(PATH)?;
        ensure!(
            format <= FORMAT,
            "{PATH}: format {format} is newer than this dash-conform, which reads {FORMAT}; upgrade it"
        );
        let mut manifest: Self = toml::from_str(&text).context(PATH)?;
        ensure!(format > 0, "{PATH}: there is no format {format}; write `format = {FORMAT}`");
        manifest.extension = manifest.extension.trim_start_matches('.').to_owned();
        ensure!(
            !manifest.extension.is_empty() && !manifest.extension.contains(['/', '\\', '\0']),
            "{PATH}: `extension` must be the ending of the case files' names, such as \"dash\""
        );
        ensure!(
            !manifest.reference.as_ref().is_some_and(|name| name.contains('/')),
            "{PATH}: `reference` must be a program's name, not a path"
        );
        Ok(manifest)
    }

    /// The name in what a user typed, which may be the path of a case or of its folder, as a shell completes it.
    pub fn name_in<'a>(&self, typed: &'a str) -> &'a str {
        let start = typed.rfind("/conformance/").map_or(0, |slash| slash + 1);
        let path = &typed[start..];
        self.case_name(path).or(path.strip_prefix("conformance/")).unwrap_or(typed)
    }

    /// The name of the case that a file holds, if it holds one.
    pub fn case_name<'a>(&self, path: &'a str) -> Option<&'a str> {
        path.strip_prefix("conformance/")?
            .strip_suffix(&self.extension)?
            .strip_suffix('.')
            .filter(|_| ![PATH, declarations::PATH, versions::PATH].contains(&path))
    }
}
