//! The two custom commands that the specification asks for when `DASH_CONFORMANCE=1`.

use std::{env, io};

use crate::Host;

pub fn offer_commands(host: &mut Host) {
    if env::var_os("DASH_CONFORMANCE").is_none_or(|value| value != "1") {
        return;
    }
    host.register("spectest-args", |argument, output| writeln!(output, "[{argument}]").map(|()| 0))
        .expect("the name is a free word");
    host.register("spectest-status", |argument, _| {
        argument.parse().map_err(|_| io::Error::other(format!("expected a status from 0 to 255, found {argument:?}")))
    })
    .expect("the name is a free word");
}
