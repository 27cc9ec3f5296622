//! Lowering statements, and the checks that need the shape of the whole program.

use std::collections::HashMap;
use std::ops::Range;

use super::builder::{Builder, Mark};
use super::command::Command;
use super::instruction::{Address, BadGoto, Code, Counter, Instruction};
use super::slots::Slots;
use crate::error::{Cause, Error};
use crate::limits;
use crate::syntax::tree::{Block, Branch, Expression, Statement};
use crate::value::Value;

pub fn lower(program: &Block, slots: &mut Slots) -> Result<Code, Error> {
    let builder = Builder::new(slots);
    let mut lowering = Lowering { builder, labels: HashMap::new(), gotos: Vec::new(), for_bodies: Vec::new() };
    lowering.block(program, Enclosing::default())?;
    lowering.link_gotos();
    Ok(lowering.builder.finish())
}

struct Lowering<'s, 'a> {
    builder: Builder<'s>,
    labels: HashMap<&'a str, Label>,
    gotos: Vec<(Address, &'a str)>,
    for_bodies: Vec<Range<Address>>,
}

/// The innermost loop, and the innermost `for` as an index into `for_bodies`.
#[derive(Clone, Copy, Default)]
struct Enclosing {
    r#loop: Option<Loop>,
    for_body: Option<usize>,
}

#[derive(Clone, Copy)]
struct Loop {
    next_turn: Mark,
    done: Mark,
}

struct Label {
    mark: Mark,
    line: usize,
    for_body: Option<usize>,
}

impl<'a> Lowering<'_, 'a> {
    fn block(&mut self, block: &Block<'a>, enclosing: Enclosing) -> Result<(), Error> {
        block.iter().try_for_each(|(place, statement)| {
            self.builder.place = *place;
            if self.builder.next_address() as usize > limits::INSTRUCTIONS {
                return Err(
                    Cause::Limit { subject: "The program", most: limits::INSTRUCTIONS, unit: "operations" }.at(*place)
                );
            }
            self.statement(statement, enclosing)
        })
    }

    fn statement(&mut self, statement: &Statement<'a>, enclosing: Enclosing) -> Result<(), Error> {
        let builder = &mut self.builder;
        let place = builder.place;
        // `loop.outside`
        let innermost = |keyword| enclosing.r#loop.ok_or_else(|| Cause::OutsideLoop(keyword).at(place));
        match statement {
            // `variable.declare`
            Statement::Var { name, value } => {
                let variable = builder.slots.variable(name);
                builder.evaluate_into(value, variable, 0)?;
            }
            Statement::If { branches, otherwise } => self.r#if(branches, otherwise, enclosing)?,
            Statement::For { name, start, end, body } => self.r#for(name, start, end, body)?,
            Statement::While(branch) => self.r#while(branch, enclosing)?,
            Statement::Break => builder.emit(Instruction::Jump(innermost("break")?.done)), // `loop.break`
            // `loop.continue`
            Statement::Continue => builder.emit(Instruction::Jump(innermost("continue")?.next_turn)),
            Statement::Label(name) => {
                let label = Label { mark: builder.mark_here(), line: place.line, for_body: enclosing.for_body };
                if let Some(first) = self.labels.insert(name, label) {
                    // `goto.duplicate`
                    return Err(Cause::DuplicateLabel { label: name.to_string(), first_line: first.line }.at(place));
                }
            }
            // `goto.unknown`, until `link_gotos` finds the label.
            Statement::Goto(name) => {
                self.gotos.push((builder.next_address(), name));
                builder.emit(Instruction::BadGoto(Box::new(BadGoto::UnknownLabel(name.to_string()))));
            }
            // `exit.default`
            Statement::Exit(code) => {
                let code = builder.evaluate(code.as_ref().unwrap_or(&Expression::Number(0.0)), 0)?;
                builder.emit(Instruction::Exit(code));
            }
            Statement::Command { name, argument } => {
                let command = Command::new(name, argument, builder.slots);
                builder.emit(Instruction::Command(Box::new(command)));
            }
        }
        Ok(())
    }

    /// `if.condition`, `if.else-if`, `if.else`, `if.lazy`
    fn r#if(&mut self, branches: &[Branch<'a>], otherwise: &Block<'a>, enclosing: Enclosing) -> Result<(), Error> {
        let done = self.builder.new_mark();
        for (index, branch) in branches.iter().enumerate() {
            let next_branch = self.builder.new_mark();
            self.builder.place = branch.place;
            self.builder.jump_if(&branch.condition, false, next_branch, 0)?;
            self.block(&branch.body, enclosing)?;
            if index + 1 < branches.len() || !otherwise.is_empty() {
                self.builder.emit(Instruction::Jump(done));
            }
            self.builder.set_mark(next_branch);
        }
        self.block(otherwise, enclosing)?;
        self.builder.set_mark(done);
        Ok(())
    }

    /// `while.repeat`. The test stands after the body, so that a turn takes one jump.
    fn r#while(&mut self, branch: &Branch<'a>, enclosing: Enclosing) -> Result<(), Error> {
        let this = Loop { next_turn: self.builder.new_mark(), done: self.builder.new_mark() };
        self.builder.emit(Instruction::Jump(this.next_turn));
        let body = self.builder.mark_here();
        self.block(&branch.body, Enclosing { r#loop: Some(this), ..enclosing })?;
        self.builder.set_mark(this.next_turn);
        self.builder.place = branch.place;
        self.builder.jump_if(&branch.condition, true, body, 0)?;
        self.builder.set_mark(this.done);
        Ok(())
    }

    fn r#for(&mut self, name: &str, start: &Expression, end: &Expression, body: &Block<'a>) -> Result<(), Error> {
        let (header, slots) = (self.builder.place, &mut *self.builder.slots);
        let counter = Counter {
            variable: slots.variable(name),
            count: slots.unnamed(Value::Null),
            end: slots.unnamed(Value::Null),
        };
        let this = Loop { next_turn: self.builder.new_mark(), done: self.builder.new_mark() };
        // `for.bounds-once`
        self.builder.evaluate_into(start, counter.count, 0)?;
        self.builder.evaluate_into(end, counter.end, 0)?;
        self.builder.place = header;
        self.builder.emit(Instruction::StartFor { counter, done: this.done });

        let (first, index) = (self.builder.mark_here(), self.for_bodies.len());
        self.for_bodies.push(self.builder.next_address()..Address::MAX);
        self.block(body, Enclosing { r#loop: Some(this), for_body: Some(index) })?;
        self.for_bodies[index].end = self.builder.next_address();

        self.builder.set_mark(this.next_turn);
        self.builder.place = header;
        self.builder.emit(Instruction::RepeatFor { counter, body: first });
        self.builder.set_mark(this.done);
        Ok(())
    }

    fn link_gotos(&mut self) {
        for &(address, name) in &self.gotos {
            let Some(label) = self.labels.get(name) else { continue };
            let instruction = if label.for_body.is_none_or(|index| self.for_bodies[index].contains(&address)) {
                Instruction::Jump(label.mark) // `goto.jump`, `goto.out`, `goto.within`, `goto.into`
            } else {
                Instruction::BadGoto(Box::new(BadGoto::IntoFor(name.to_owned()))) // `goto.into-for`
            };
            self.builder.replace(address, instruction);
        }
    }
}
