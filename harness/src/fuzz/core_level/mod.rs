//! Whether a program leans on core rules alone: it is run by those rules, and given up on where they say nothing.
//!
//! The comments name the clarified rule that each refusal steers clear of.

mod form;
mod value;

use std::collections::{BTreeMap, VecDeque};

use super::tree::{Expression, Kind, Piece, Program, Statement, Text};
use value::Value;

const MOST_STEPS: usize = 2000;

/// What the program prints, if core rules settle all that it does.
pub fn output(program: &Program) -> Option<String> {
    let fault = match faults(program)[..] {
        [] => None,
        [fault] => Some(fault),
        _ => return None,
    };
    Machine::run(State::new(&program.input), program, fault).map(|machine| machine.output)
}

/// What one passage leaves for the next.
#[derive(Clone, Default)]
pub struct State {
    variables: BTreeMap<&'static str, Value>,
    input: VecDeque<&'static str>,
    status: u8,
    follows_command: bool,
}

impl State {
    pub fn new(input: &[&'static str]) -> Self {
        Self { input: input.iter().copied().collect(), ..Self::default() }
    }

    /// Gives `None` unless core rules settle all that the passage does.
    pub fn after(&self, passage: &Program) -> Option<Self> {
        Machine::run(self.clone(), passage, None).map(|machine| machine.state)
    }
}

/// The statements that have a syntax error, an unknown command or a variable that nothing sets, once for each.
fn faults(program: &Program) -> Vec<&Statement> {
    let statements = program.statements();
    let targets: Vec<_> = statements.iter().filter_map(|statement| statement.kind.target()).collect();
    let count = |kind: &Kind| match kind {
        Kind::Command("sleep" | "spectest-args" | "spectest-status", _) => 0,
        Kind::Command(..) => 1,
        _ => kind.syntax_errors() + kind.reads().iter().filter(|name| !targets.contains(name)).count(),
    };
    statements.iter().flat_map(|statement| [*statement].repeat(count(&statement.kind))).collect()
}

#[derive(PartialEq)]
enum Flow {
    Next,
    Break,
    Continue,
    Goto(&'static str),
    Exit,
    Error,
}

struct Machine<'p> {
    state: State,
    output: String,
    steps: usize,
    /// Where the program must halt.
    fault: Option<&'p Statement>,
}

impl<'p> Machine<'p> {
    fn run(state: State, program: &Program, fault: Option<&'p Statement>) -> Option<Self> {
        if !form::is_core(program) {
            return None;
        }
        let mut machine = Self { state, output: String::new(), steps: 0, fault };
        let mut rest = program.body.as_slice();
        let is_settled = loop {
            match machine.block(rest)? {
                // `goto.within`, `goto.into`: only the outermost block is searched.
                Flow::Goto(label) => {
                    rest = &program.body[program.body.iter().position(|at| at.kind == Kind::Label(label))?..]
                }
                Flow::Error => break true,
                // `error.when-reached`, `exit.end-of-program`
                Flow::Exit => break fault.is_none(),
                _ => break fault.is_none() && machine.state.status == 0,
            }
        };
        is_settled.then_some(machine)
    }

    fn block(&mut self, block: &[Statement]) -> Option<Flow> {
        let mut is_branch_taken = false;
        for statement in block {
            if statement.kind.is_continuation() && is_branch_taken {
                continue;
            }
            self.steps = Some(self.steps + 1).filter(|steps| *steps < MOST_STEPS)?;
            if self.fault.is_some_and(|fault| std::ptr::eq(fault, statement)) {
                return self.halt(&statement.kind);
            }
            let flow = match &statement.kind {
                Kind::If(condition) | Kind::ElseIf(condition) => {
                    is_branch_taken = self.test(condition)?;
                    if is_branch_taken { self.block(&statement.body)? } else { Flow::Next }
                }
                Kind::Else => self.block(&statement.body)?,
                Kind::While(condition) => self.repeat(condition, &statement.body)?,
                Kind::For(name, start, end) => self.count(name, [start, end], &statement.body)?,
                kind => self.simple(kind)?,
            };
            if flow != Flow::Next {
                return Some(flow);
            }
        }
        Some(Flow::Next)
    }

    fn halt(&self, kind: &Kind) -> Option<Flow> {
        let is_settled = match kind {
            _ if kind.syntax_errors() > 0 => self.output.is_empty(), // `error.parse-first`
            Kind::ElseIf(_) | Kind::While(_) | Kind::For(..) => false, // `error.line`
            _ if !kind.texts().is_empty() => false,                  // `string.undefined`
            _ if kind.expressions().len() > 1 => false,              // `expression.order`, `operator.short-circuit`
            _ => self.output.is_empty() || self.output.ends_with('\n'), // `error.keeps-output`
        };
        is_settled.then_some(Flow::Error)
    }

    fn repeat(&mut self, condition: &Expression, body: &[Statement]) -> Option<Flow> {
        while self.test(condition)? {
            // An empty body takes no step, but is no program either.
            match self.block(Some(body).filter(|body| !body.is_empty())?)? {
                Flow::Next | Flow::Continue => {}
                Flow::Break => break,
                flow => return Some(flow),
            }
        }
        Some(Flow::Next)
    }

    fn count(&mut self, name: &'static str, bounds: [&Expression; 2], body: &[Statement]) -> Option<Flow> {
        let evaluate =
            |machine: &Self| Some((machine.evaluate(bounds[0])?.whole()?, machine.evaluate(bounds[1])?.whole()?));
        self.state.follows_command = false;
        let (start, end) = evaluate(self).filter(|(start, end)| start <= end)?; // `for.fractions`, `for.no-turns`
        let mut flow = Flow::Next;
        for count in (start..=end).map(|count| Value::Number(count.into())) {
            self.state.variables.insert(name, count.clone());
            flow = self.block(body)?;
            self.state.follows_command = false;
            // `for.own-count`, `for.bounds-once`
            if self.state.variables.get(name) != Some(&count) || evaluate(self)? != (start, end) {
                return None;
            }
            if !matches!(flow, Flow::Next | Flow::Continue) {
                break;
            }
        }
        self.state.variables.remove(name); // `for.last-value`
        Some(if matches!(flow, Flow::Break | Flow::Continue) { Flow::Next } else { flow })
    }

    fn simple(&mut self, kind: &Kind) -> Option<Flow> {
        let (mut flow, mut status) = (Flow::Next, None);
        match kind {
            Kind::Var(name, value) => _ = self.state.variables.insert(name, self.evaluate(value)?),
            Kind::Break => flow = Flow::Break,
            Kind::Continue => flow = Flow::Continue,
            Kind::Label(_) => {}
            Kind::Goto(label) => flow = Flow::Goto(label),
            Kind::Exit(None) => flow = Flow::Exit,
            Kind::Exit(Some(code)) => {
                u8::try_from(self.evaluate(code)?.whole()?).ok()?; // `exit.range`
                flow = Flow::Exit;
            }
            command => status = Some(self.command(command)?),
        }
        self.state.follows_command = status.is_some();
        self.state.status = status.unwrap_or(self.state.status);
        Some(flow)
    }

    /// Gives the status.
    fn command(&mut self, kind: &Kind) -> Option<u8> {
        match kind {
            Kind::Print(command, parts) => {
                let text = self.expand(parts.first()?)?;
                self.output.extend([text.as_str(), if *command == "echo" { "\n" } else { "" }]);
            }
            // `command.input-end`
            Kind::Input(name) => {
                _ = self.state.variables.insert(name, Value::String(self.state.input.pop_front()?.trim_end().into()))
            }
            Kind::Command("sleep", time) => _ = time.parse::<u8>().ok()?, // `command.sleep-argument`
            Kind::Command("spectest-args", argument) => self.output.extend(["[", argument, "]\n"]),
            Kind::Command("spectest-status", status) => return status.parse().ok(),
            _ => return None,
        }
        Some(0)
    }

    fn test(&mut self, condition: &Expression) -> Option<bool> {
        let value = self.evaluate(condition)?;
        self.state.follows_command = false;
        value.boolean()
    }

    /// Both sides of `&&` and `||` are evaluated (`operator.short-circuit`).
    fn evaluate(&self, expression: &Expression) -> Option<Value> {
        match expression {
            Expression::Number(literal) => Value::number(literal.parse().ok()?),
            Expression::Constant(word) => Some(word.parse().map_or(Value::Null, Value::Boolean)),
            Expression::String(text) => self.expand(text).map(Value::String),
            // `status.only-commands`
            Expression::Status => self.state.follows_command.then_some(Value::Number(self.state.status.into())),
            Expression::Variable(name) => self.state.variables.get(name).cloned(),
            Expression::Not(operand) => Some(Value::Boolean(!self.evaluate(operand)?.boolean()?)),
            Expression::Group(inner) => self.evaluate(inner),
            Expression::Binary(left, operator, right) => self.evaluate(left)?.apply(operator, self.evaluate(right)?),
            Expression::Dollar(_) | Expression::Malformed(_) | Expression::Long(_) => None,
        }
    }

    fn expand(&self, text: &Text) -> Option<String> {
        let piece = |piece: &Piece| match piece {
            Piece::Plain(text) => Some(text.clone()),
            Piece::Escape('n') => Some("\n".into()),
            Piece::Escape('t') => Some("\t".into()),
            Piece::Escape('r') => Some("\r".into()),
            Piece::Escape(character) => Some(character.to_string()),
            // `string.no-rescan`
            Piece::Bare(name) | Piece::Braced(name) => {
                self.state.variables.get(name)?.text().filter(|text| !text.contains(['$', '\\', '"', '\'', '#']))
            }
        };
        let expanded: String = text.pieces.iter().map(piece).collect::<Option<_>>()?;
        // `argument.spacing`
        let is_word = |word: &str| !word.is_empty() && !word.contains(char::is_whitespace);
        (!text.quote.is_empty() || expanded.split(' ').all(is_word)).then_some(expanded)
    }
}
