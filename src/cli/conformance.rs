//! The two custom commands that the specification asks for when `DASH_CONFORMANCE=1`.

use std::io;

use crate::Host;

/// Adds `spectest-args` and `spectest-status`, which the conformance cases use to test custom commands.
pub fn register_spectest_commands(host: &mut Host<'_>) {
    host.register("spectest-args", |argument, output| writeln!(output, "[{argument}]").map(|()| 0))
        .expect("the name is a free word");
    host.register("spectest-status", |argument, _| {
        argument.parse().map_err(|_| io::Error::other(format!("expected a status from 0 to 255, found {argument:?}")))
    })
    .expect("the name is a free word");
}
