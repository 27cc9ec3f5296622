//! The exit statuses that are the command's own.

/// `error.status`: every error in a program, of syntax or not, ends it with this exit status.
pub const ERROR: u8 = 1;
/// Bad usage, or a file or terminal that cannot be used.
pub const CANNOT_START: u8 = 2;
/// What a shell reports for a program that SIGPIPE ended.
pub const CLOSED_PIPE: u8 = 141;
