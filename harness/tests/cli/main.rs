//! `dash-conform`, tried from outside. One test binary keeps linking quick.
//!
//! The tests for Unix alone use `sh` as the implementation. Those in `misbehaving/` need none.

#[cfg(unix)]
mod banners;
#[cfg(unix)]
mod baselines;
mod browse;
#[cfg(unix)]
mod browser;
mod case_files;
#[cfg(unix)]
mod ci_gate;
mod citations;
#[cfg(target_os = "linux")]
mod containers;
mod declarations;
#[cfg(unix)]
mod exports;
#[cfg(unix)]
mod false_greens;
#[cfg(unix)]
mod format_2;
#[cfg(unix)]
mod format_3;
#[cfg(unix)]
mod fuzz;
mod gate;
mod gate_limits;
mod gate_spec;
#[cfg(unix)]
mod kept_files;
#[cfg(unix)]
mod late_breakdowns;
#[cfg(unix)]
mod launchers;
mod layers;
mod new;
mod noise;
#[cfg(unix)]
mod pitfalls;
#[cfg(unix)]
mod protocol;
mod renames;
#[cfg(unix)]
mod report_files;
mod reports;
#[cfg(unix)]
mod reruns;
mod retired;
mod revisions;
mod rule_text;
mod selection;
#[cfg(unix)]
mod signals;
mod since;
#[cfg(unix)]
mod slips;
mod stored;
mod summary;
#[cfg(unix)]
mod terminal;
#[cfg(unix)]
mod timing;
#[cfg(unix)]
mod traces;
#[cfg(unix)]
mod trials;
#[cfg(unix)]
mod users_files;
mod versions;
#[cfg(unix)]
mod workers;

#[cfg_attr(windows, expect(dead_code))]
mod support;
