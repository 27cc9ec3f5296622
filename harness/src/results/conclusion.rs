//! The exit status.

use super::{Report, Results};

/// What a command found out, if it came to its end.
#[derive(Clone, Copy, Default)]
pub struct Conclusion {
    pub has_faults: bool,
    pub is_partial: bool,
}

impl Conclusion {
    pub fn of(report: &Report) -> Self {
        let all = &report.implementations;
        Self {
            has_faults: all.iter().any(Results::has_faults),
            is_partial: all.iter().any(|results| results.partial().is_some()),
        }
    }
}

/// The exit status of every subcommand. `None` is an error that kept it from checking.
pub fn exit_status(conclusion: Option<Conclusion>, was_interrupted: bool) -> u8 {
    match conclusion {
        _ if was_interrupted => 130,
        Some(Conclusion { has_faults: true, .. }) => 1,
        Some(Conclusion { is_partial: false, .. }) => 0,
        _ => 2,
    }
}
