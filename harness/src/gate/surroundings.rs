//! Whether the folder that a case asks for can be made.

use std::path::{Path, PathBuf};

use crate::suite::case::{Case, Setup};
use crate::suite::problem::Problem;

const MOST_LINKS: usize = 40;
const MOST_NAME_BYTES: usize = 255;
/// Linux allows 4,095, with the path of the case's folder.
const MOST_PATH_BYTES: usize = 3800;

pub fn problem(case: &Case) -> Option<Problem> {
    let setup = &case.setup;
    let is_overlong =
        |path: &str| path.len() > MOST_PATH_BYTES || path.split('/').any(|name| name.len() > MOST_NAME_BYTES);
    let is_made = |start: &str| {
        let Some(start) = resolved(setup, start) else { return false };
        let mut folders =
            setup.paths().filter_map(|path| Path::new(path).parent()).chain(setup.dirs.iter().map(Path::new));
        folders.any(|folder| folder.starts_with(&start))
    };
    let (message, remedy) = if setup.paths().chain(setup.links.iter().map(|link| &*link.target)).any(is_overlong) {
        (
            format!(
                "a name is over {MOST_NAME_BYTES} bytes or a path over {MOST_PATH_BYTES}, so the case may be skipped"
            ),
            "shorten it",
        )
    } else {
        let start = setup.start.as_ref().filter(|start| !is_made(start))?;
        (format!("the case starts in `{start}`, but makes no such folder"), "add a `dir`")
    };
    Some(Problem::new(&case.path, case.lines.marker, message, remedy))
}

/// A path with the case's links followed, unless they go round.
fn resolved(setup: &Setup, path: &str) -> Option<PathBuf> {
    let (mut done, mut pending, mut turns) = (PathBuf::new(), Vec::from_iter(path.rsplit('/')), 0..MOST_LINKS);
    while let Some(step) = pending.pop() {
        if step == ".." {
            done.pop();
        } else if let Some(link) = setup.links.iter().find(|link| done.join(step) == Path::new(&link.path)) {
            turns.next()?;
            pending.extend(link.target.rsplit('/'));
        } else if step != "." {
            done.push(step);
        }
    }
    Some(done)
}
