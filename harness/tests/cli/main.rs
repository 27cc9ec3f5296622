//! `dash-conform`, tried from outside. One test binary keeps linking quick.

mod baselines;
mod browse;
mod browser;
mod case_files;
mod citations;
mod false_greens;
mod format_2;
mod fuzz;
mod gate;
mod gate_limits;
mod gate_spec;
mod launchers;
mod layers;
mod new;
mod noise;
mod pitfalls;
mod protocol;
mod report_files;
mod reports;
mod retired;
mod revisions;
mod selection;
mod since;
mod stored;
mod terminal;
mod trials;
mod users_files;
mod versions;
mod workers;

mod support;
