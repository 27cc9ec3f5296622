//! Lists the suite's files for `include_bytes!`, so that the binary carries them.
//!
//! `suite/` holds links to the repository's `spec/` and `conformance/`. `cargo package` follows them and packs the
//! files themselves, so this works in a checkout and in a package alike.

use std::error::Error;
use std::fmt::Write;
use std::path::{MAIN_SEPARATOR, Path};
use std::{env, fs};

use walkdir::WalkDir;

fn main() -> Result<(), Box<dyn Error>> {
    // A checkout made without symbolic links has plain files in their place.
    let root = Path::new(if Path::new("suite/spec").is_dir() { "suite" } else { ".." });
    let mut list = String::from("&[\n");
    for folder in ["spec", "conformance"] {
        let base = root.join(folder).canonicalize()?;
        println!("cargo::rerun-if-changed={}", base.display());
        let entries = WalkDir::new(&base).follow_links(true).sort_by_file_name().into_iter();
        for entry in entries.filter_entry(|entry| !entry.file_name().as_encoded_bytes().starts_with(b".")) {
            let entry = entry?;
            if entry.file_type().is_file() {
                let path = Path::new(folder).join(entry.path().strip_prefix(&base)?);
                let name = path.to_str().ok_or("a name in the suite is not UTF-8")?.replace(MAIN_SEPARATOR, "/");
                writeln!(list, "({name:?}, include_bytes!({:?})),", entry.path())?;
            }
        }
    }
    fs::write(Path::new(&env::var("OUT_DIR")?).join("suite.rs"), list + "]")?;
    Ok(())
}
