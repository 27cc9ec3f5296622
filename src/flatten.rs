//! From nested statements to a flat list with jumps, because `goto` may land inside a body. Expressions stay trees.

use std::collections::HashMap;

use crate::error::{Cause, Error, Place};
use crate::syntax::tree::{Block, Branch, Command, Expression, Range, Statement};
use crate::variables::Slot;

#[derive(Default)]
pub struct Program<'a> {
    /// `error.line`: an error is on the line being run, not on a header around it. So each instruction has the place of
    /// its own statement, or of the `else if` or loop header that it serves. A syntax error is on the faulty line.
    pub instructions: Vec<(Place, Instruction<'a>)>,
    /// For each mark, the index of the instruction that follows it.
    pub marks: Vec<usize>,
}

/// A point between two instructions. A jump can name it before it is set.
pub type Mark = usize;

#[derive(Clone, Copy)]
pub struct Loop {
    pub body: Mark,
    pub next_turn: Mark,
    pub done: Mark,
}

/// `run/machine.rs` says what each does.
pub enum Instruction<'a> {
    Var(Slot, Expression),
    Jump(Mark),
    JumpIf(Expression, Mark),
    JumpUnless(Expression, Mark),
    StartFor(Slot, Range, Loop),
    RepeatFor(Slot, Loop),
    /// A `goto` that cannot succeed: its error, and its label.
    BadGoto(fn(String) -> Cause, &'a str),
    Exit(Expression),
    Command(Command<'a>),
}

pub fn flatten(statements: Block) -> Result<Program, Error> {
    let mut flattener = Flattener::default();
    flattener.block(statements, Innermost::default())?;
    flattener.link_gotos();
    Ok(flattener.program)
}

#[derive(Default)]
struct Flattener<'a> {
    program: Program<'a>,
    labels: HashMap<&'a str, Label>,
}

struct Label {
    mark: Mark,
    line: usize,
    for_loop: Option<Loop>,
}

/// The nearest loops whose bodies hold a statement, through any number of `if` bodies.
#[derive(Clone, Copy, Default)]
struct Innermost {
    any_loop: Option<Loop>,
    for_loop: Option<Loop>,
}

impl<'a> Flattener<'a> {
    fn block(&mut self, block: Block<'a>, innermost: Innermost) -> Result<(), Error> {
        block.into_iter().try_for_each(|(place, statement)| self.statement(place, statement, innermost))
    }

    fn statement(&mut self, place: Place, statement: Statement<'a>, innermost: Innermost) -> Result<(), Error> {
        // `loop.outside`: a `break` or `continue` in no loop's body is a syntax error, whether or not it would run.
        let the_loop = |keyword| innermost.any_loop.ok_or_else(|| Cause::OutsideLoop(keyword).at(place));
        match statement {
            Statement::Var(variable, value) => self.add(place, Instruction::Var(variable, value)),
            Statement::If { branches, otherwise } => self.r#if(branches, otherwise, innermost)?,
            Statement::For { variable, range, body } => self.r#for(place, variable, range, body)?,
            Statement::While(branch) => self.r#while(branch, innermost)?,
            // `loop.break`: on to what follows the innermost loop.
            Statement::Break => self.add(place, Instruction::Jump(the_loop("break")?.done)),
            // `loop.continue`: on to where the innermost loop takes its next number, or tests its condition.
            Statement::Continue => self.add(place, Instruction::Jump(the_loop("continue")?.next_turn)),
            Statement::Label(name) => self.label(place, name, innermost)?,
            // Its label may come later, so it counts as unknown until `link_gotos` finds it.
            Statement::Goto(name) => self.add(place, Instruction::BadGoto(Cause::UnknownLabel, name)),
            Statement::Exit(code) => self.add(place, Instruction::Exit(code)),
            Statement::Command(command) => self.add(place, Instruction::Command(command)),
        }
        Ok(())
    }

    fn r#if(&mut self, branches: Vec<Branch<'a>>, otherwise: Block<'a>, innermost: Innermost) -> Result<(), Error> {
        let (done, last) = (self.new_mark(), branches.len() - 1);
        for (index, Branch { place, condition, body }) in branches.into_iter().enumerate() {
            // `if.condition`: the condition is evaluated once, and the body is skipped unless it is true.
            let next_branch = self.new_mark();
            self.add(place, Instruction::JumpUnless(condition, next_branch));
            self.block(body, innermost)?;
            // `if.else-if`, `if.lazy`: the first body that runs skips all later branches, conditions included.
            if index < last || !otherwise.is_empty() {
                self.add(place, Instruction::Jump(done));
            }
            self.set_mark(next_branch);
        }
        // `if.else`: this body is reached when every condition was false.
        self.block(otherwise, innermost)?;
        self.set_mark(done);
        Ok(())
    }

    /// `while.repeat`: the condition is tested before each turn, the first too, and the body runs while it is true.
    fn r#while(&mut self, Branch { place, condition, body }: Branch<'a>, innermost: Innermost) -> Result<(), Error> {
        let this = self.new_loop();
        self.add(place, Instruction::Jump(this.next_turn));
        self.set_mark(this.body);
        self.block(body, Innermost { any_loop: Some(this), ..innermost })?;
        self.set_mark(this.next_turn);
        self.add(place, Instruction::JumpIf(condition, this.body));
        self.set_mark(this.done);
        Ok(())
    }

    fn r#for(&mut self, place: Place, variable: Slot, range: Range, body: Block<'a>) -> Result<(), Error> {
        let this = self.new_loop();
        self.add(place, Instruction::StartFor(variable, range, this));
        self.set_mark(this.body);
        self.block(body, Innermost { any_loop: Some(this), for_loop: Some(this) })?;
        self.set_mark(this.next_turn);
        self.add(place, Instruction::RepeatFor(variable, this));
        self.set_mark(this.done);
        Ok(())
    }

    /// `goto.duplicate`: labels are program-wide, and a second of one name is a syntax error on its own line.
    fn label(&mut self, place: Place, name: &'a str, innermost: Innermost) -> Result<(), Error> {
        let mark = self.new_mark();
        self.set_mark(mark);
        match self.labels.insert(name, Label { mark, line: place.line, for_loop: innermost.for_loop }) {
            Some(first) => Err(Cause::DuplicateLabel { name: name.to_owned(), line: first.line }.at(place)),
            None => Ok(()),
        }
    }

    fn link_gotos(&mut self) {
        let Program { instructions, marks } = &mut self.program;
        for (index, (_, instruction)) in instructions.iter_mut().enumerate() {
            let Instruction::BadGoto(_, name) = *instruction else { continue };
            let Some(label) = self.labels.get(name) else { continue };
            let holds_goto = |for_loop: Loop| (marks[for_loop.body]..marks[for_loop.next_turn]).contains(&index);
            *instruction = match label.for_loop {
                // `goto.into-for`: the label is in the body of a `for` that does not also hold the `goto`.
                Some(for_loop) if !holds_goto(for_loop) => Instruction::BadGoto(Cause::JumpIntoFor, name),
                // `goto.jump`: any other `goto` goes on after its label, earlier or later, and does nothing else. So:
                // `goto.out`: it may leave any bodies, and a loop that it left starts afresh at its header.
                // `goto.within`: inside a loop's body, it stays in the same turn.
                // `goto.into`: it may enter an `if` or `while` body untested, and that body then ends as usual.
                _ => Instruction::Jump(label.mark),
            };
        }
    }

    fn add(&mut self, place: Place, instruction: Instruction<'a>) {
        self.program.instructions.push((place, instruction));
    }

    fn new_loop(&mut self) -> Loop {
        Loop { body: self.new_mark(), next_turn: self.new_mark(), done: self.new_mark() }
    }

    fn new_mark(&mut self) -> Mark {
        self.program.marks.push(usize::MAX);
        self.program.marks.len() - 1
    }

    /// Puts the mark before the instruction that is added next.
    fn set_mark(&mut self, mark: Mark) {
        self.program.marks[mark] = self.program.instructions.len();
    }
}
