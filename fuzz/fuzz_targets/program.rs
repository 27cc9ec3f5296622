//! Any bytes, as a program: decoded, checked, run and reported.

#![no_main]

use std::io;

use dash_ref::cli::report;
use dash_ref::{ErrorKind, Host, Interpreter, check, decode};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = decode(bytes) else { return };
    let errors = check(&source);
    for error in &errors {
        assert!(report(&source, error, &Interpreter::new(), &Host::new()).starts_with(&error.to_string()));
    }
    if source.contains("sleep") {
        return;
    }
    let mut host = Host::new().input(&b"12\r\n\nlast"[..]).output(io::sink()).warnings(io::sink());
    // Few steps, since each may double a string.
    let mut interpreter = Interpreter::new().step_limit(12);
    let error = interpreter.run(&source, &mut host).err();
    let is_syntax_error = |error: &dash_ref::Error| error.kind() == ErrorKind::Syntax;
    assert_eq!(error.iter().any(is_syntax_error), errors.iter().any(is_syntax_error));
    if let Some(error) = error {
        report(&source, &error, &interpreter, &host);
    }
});
