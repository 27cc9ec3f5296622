//! The implementation under test. Each line of a program names something for it to do, or to do wrong.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::process::{self, Command};
use std::{env, thread};

use bstr::ByteSlice;
use serde_json::{Value, json};

use crate::stage::PATIENCE;
use crate::support::CONFORM;

/// The last argument is the program's file, for a role that takes one.
pub fn play(role: &str, arguments: &[String]) -> io::Result<()> {
    match (role, arguments) {
        ("process", [before @ .., file]) => perform(&fs::read_to_string(file)?, before, &mut io::stdout()),
        ("worker", []) => serve(),
        ("grandchild", [lifeline]) => {
            let held = File::create(lifeline)?;
            held.lock()?;
            fs::write(format!("{lifeline}.held"), "")?;
            perform("hang", &[], &mut io::stdout())
        }
        ("user", arguments) => crate::interrupts::run_and_press_ctrl_c(arguments),
        ("crlf", [file]) => {
            let output = Command::new(CONFORM).args(["--as-dash-ref", file]).output()?;
            io::stdout().write_all(&output.stdout.replace("\n", "\r\n"))?;
            io::stderr().write_all(&output.stderr.replace("\n", "\r\n"))?;
            process::exit(output.status.code().unwrap())
        }
        _ => panic!("no such role: {role} {arguments:?}"),
    }
}

fn serve() -> io::Result<()> {
    println!("{}", json!({"dash-conform": 1}));
    for line in io::stdin().lines() {
        let request: Value = serde_json::from_str(&line?)?;
        env::set_current_dir(request["directory"].as_str().unwrap())?;
        let mut stdout = Vec::new();
        perform(request["program"].as_str().unwrap(), &[], &mut stdout)?;
        // As a program on Windows may end its lines.
        print!("{}\r\n", json!({"id": request["id"], "stdout": stdout.to_str_lossy(), "stderr": "", "exit": 0}));
    }
    Ok(())
}

fn perform(program: &str, arguments: &[String], stdout: &mut dyn Write) -> io::Result<()> {
    for line in program.lines() {
        match line.split_once(' ').unwrap_or((line, "")) {
            ("", "") => {}
            ("echo", text) => writeln!(stdout, "{text}")?,
            ("print", text) => write!(stdout, "{text}")?,
            ("warn", text) => eprintln!("{text}"),
            ("exit", status) => process::exit(status.parse::<i64>().unwrap() as i32),
            ("abort", "") => process::abort(),
            // Longer than any test waits, yet a failed test leaves nothing behind for ever.
            ("hang", "") => thread::sleep(3 * PATIENCE),
            ("flood", "stdout") => _ = io::copy(&mut io::repeat(b'x'), &mut io::stdout())?,
            ("flood", "stderr") => _ = io::copy(&mut io::repeat(b'x'), &mut io::stderr())?,
            ("log", bytes) => _ = io::copy(&mut io::repeat(b'x').take(bytes.parse().unwrap()), &mut io::stderr())?,
            ("copy", "line") => writeln!(stdout, "{}", io::stdin().lines().next().unwrap()?)?,
            ("copy", "all") => _ = io::copy(&mut io::stdin(), stdout)?,
            ("count", "") => writeln!(stdout, "{}", io::copy(&mut io::stdin(), &mut io::sink())?)?,
            ("show", "arguments") => writeln!(stdout, "{}", arguments.join("|"))?,
            ("show", "command") => writeln!(stdout, "{}", env::args().collect::<Vec<_>>().join("\n"))?,
            ("show", "folder") => writeln!(stdout, "{}", env::current_dir()?.display())?,
            ("show", variable) => writeln!(stdout, "{}", env::var(variable).unwrap())?,
            ("enter", folder) => env::set_current_dir(folder)?,
            ("lock", name) => {
                let mut permissions = fs::metadata(name)?.permissions();
                permissions.set_readonly(true);
                fs::set_permissions(name, permissions)?;
            }
            // It inherits the pipes and the folder, and is left running.
            ("fork", lifeline) => {
                _ = Command::new(env::current_exe()?).args(["--play", "grandchild", lifeline]).spawn()?;
                crate::stage::wait_until("the grandchild starts", || fs::exists(format!("{lifeline}.held")).unwrap());
            }
            _ => panic!("no such line: {line}"),
        }
        stdout.flush()?;
    }
    Ok(())
}
