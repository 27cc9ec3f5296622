//! Problems as GitHub's workflow commands, which pin each to its line of a pull request.

use std::path::Path;

use crate::suite::problem::Problem;
use crate::text::visible;

/// `folder` is the suite's, from the root of the repository.
pub fn render(problem: &Problem, folder: Option<&Path>) -> String {
    let file = escape(&problem.file(folder)).replace(':', "%3A").replace(',', "%2C");
    let message = escape(&format!("{}\nfix: {}", visible(&problem.message), visible(&problem.remedy)));
    format!("::error file={file},line={}::{message}\n", problem.line)
}

fn escape(text: &str) -> String {
    text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")
}
