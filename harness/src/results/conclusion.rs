//! The exit status.

use super::{Report, Results};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Conclusion {
    AsExpected = 0,
    FoundFault = 1,
    CouldNotCheck = 2,
    Interrupted = 130,
}

impl Conclusion {
    pub fn of(report: &Report) -> Self {
        let all = &report.implementations;
        if all.iter().any(Results::has_faults) {
            Self::FoundFault
        } else if all.iter().any(|results| results.partial().is_some()) {
            Self::CouldNotCheck
        } else {
            Self::AsExpected
        }
    }
}
