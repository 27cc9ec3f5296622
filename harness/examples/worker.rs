//! The reference as a worker, which starts no process and so shows what the runner itself costs.

use std::io::{self, BufRead};

use dash_ref::cli::register_spectest_commands;
use dash_ref::{Host, Interpreter};
use serde::Deserialize;
use serde_json::json;

#[derive(Deserialize)]
struct Request {
    id: u64,
    program: String,
    stdin: String,
}

fn main() -> io::Result<()> {
    println!("{}", json!({ "dash-conform": 1, "without": ["fs", "home"] }));
    for line in io::stdin().lock().lines() {
        let Request { id, program, stdin } = serde_json::from_str(&line?)?;
        let (mut stdout, mut stderr) = (Vec::new(), Vec::new());
        let mut host = Host::new().input(stdin.as_bytes()).output(&mut stdout).warnings(&mut stderr);
        register_spectest_commands(&mut host);
        let ending = Interpreter::new().run(&program, &mut host);
        drop(host);
        let exit = ending.map(|ending| ending.status()).unwrap_or_else(|error| {
            stderr.extend(format!("{error}\n").bytes());
            1
        });
        let [stdout, stderr] = [&stdout, &stderr].map(|bytes| String::from_utf8_lossy(bytes));
        println!("{}", json!({ "id": id, "stdout": stdout, "stderr": stderr, "exit": exit }));
    }
    Ok(())
}
