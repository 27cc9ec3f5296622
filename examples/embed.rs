//! Dash inside another program, with commands of its own, captured output and a step limit.
//!
//! Run it with `cargo run --example embed`.

use std::cell::Cell;
use std::error::Error;
use std::io;

use dash_ref::{ErrorKind, Host, Interpreter};

const SCRIPT: &str = r#"
announce doors closing
while true
    climb
    if $? != 0
        break
    echo "One floor up."
echo "That was the top."
label stuck
goto stuck
"#;

fn ride() -> Result<String, Box<dyn Error>> {
    let floor = Cell::new(0);
    let mut output = Vec::new();
    let mut host = Host::new().input(io::empty()).output(&mut output);
    // A command gets its raw argument and the program's output, and returns the next `$?`.
    host.register("announce", |argument, output| writeln!(output, "{}!", argument.to_uppercase()).map(|()| 0))?;
    host.register("climb", |_, _| {
        let is_at_top = floor.get() == 2;
        floor.set(floor.get() + u8::from(!is_at_top));
        Ok(is_at_top.into())
    })?;

    let ending = match Interpreter::new().step_limit(1000).run(SCRIPT, &mut host) {
        Ok(ending) => format!("ended with status {}", ending.status()),
        Err(error) if error.kind() == ErrorKind::Limit => format!("was stopped on line {}", error.line()),
        Err(error) => return Err(error.into()),
    };
    drop(host); // It borrows `output`.
    Ok(format!("{}The script {ending}, at floor {}.", String::from_utf8(output)?, floor.get()))
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("{}", ride()?);
    Ok(())
}

#[test]
fn the_ride_uses_both_commands_and_ends_at_the_step_limit() {
    pretty_assertions::assert_eq!(
        ride().unwrap(),
        "DOORS CLOSING!\nOne floor up.\nOne floor up.\nThat was the top.\nThe script was stopped on line 10, at floor 2."
    );
}
