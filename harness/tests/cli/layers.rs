//! Imports point one way, as docs/design.md says.

use std::fs;
use std::path::Path;

use walkdir::WalkDir;

/// A module may import only those before it.
const LAYERS: &str = "text suite selection running verdict results checking outputs baseline report gate fuzz trials fuzzing cli lib main";

#[test]
fn a_module_imports_only_those_below_it_and_only_the_command_line_knows_clap() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let height =
        |name: &str| LAYERS.split(' ').position(|layer| layer == name).unwrap_or_else(|| panic!("place {name}"));
    for file in WalkDir::new(&source).into_iter().map(Result::unwrap).filter(|entry| entry.file_type().is_file()) {
        let top = Path::new(file.path().strip_prefix(&source).unwrap().iter().next().unwrap());
        let module = top.file_stem().unwrap().to_str().unwrap();
        let text = fs::read_to_string(file.path()).unwrap();
        assert!(module == "cli" || !text.contains("clap::"), "{} uses clap", file.path().display());
        for path in text.split("crate::").skip(1) {
            let names =
                path.strip_prefix('{').map_or(vec![path], |list| list.split('}').next().unwrap().split(", ").collect());
            for name in names.iter().map(|name| name.split(|it: char| !it.is_alphanumeric()).next().unwrap()) {
                assert!(height(name) <= height(module), "{} imports {name}", file.path().display());
            }
        }
    }
}
