//! Collects instructions, and lets a jump name its target before that has an address.

use super::instruction::{Address, Code, Instruction};
use super::slots::{Slot, Slots};
use crate::source::Place;
use crate::value::Value;

/// Stands in a jump for an address until `Builder::finish`.
pub type Mark = Address;

pub struct Builder<'s> {
    pub slots: &'s mut Slots,
    /// The place given to the instructions that are emitted next.
    pub place: Place,
    code: Code,
    marks: Vec<Address>,
    temporaries: Vec<Slot>,
}

impl<'s> Builder<'s> {
    pub fn new(slots: &'s mut Slots) -> Self {
        let code = Code { instructions: Vec::new(), places: Vec::new() };
        Self { slots, place: Place { line: 1, offset: 0 }, code, marks: Vec::new(), temporaries: Vec::new() }
    }

    pub fn next_address(&self) -> Address {
        self.code.instructions.len().try_into().expect("the limit on source size bounds the instructions")
    }

    pub fn emit(&mut self, instruction: Instruction) {
        self.code.instructions.push(instruction);
        self.code.places.push(self.place);
    }

    pub fn replace(&mut self, address: Address, instruction: Instruction) {
        self.code.instructions[address as usize] = instruction;
    }

    pub fn new_mark(&mut self) -> Mark {
        let mark = self.marks.len().try_into().expect("the limit on source size bounds the marks");
        self.marks.push(Address::MAX);
        mark
    }

    /// Makes `mark` mean the next instruction.
    pub fn set_mark(&mut self, mark: Mark) {
        self.marks[mark as usize] = self.next_address();
    }

    pub fn mark_here(&mut self) -> Mark {
        let mark = self.new_mark();
        self.set_mark(mark);
        mark
    }

    /// The slot for an intermediate result while `in_use` others are still needed. All statements share these.
    pub fn temporary(&mut self, in_use: usize) -> Slot {
        while self.temporaries.len() <= in_use {
            self.temporaries.push(self.slots.unnamed(Value::Null));
        }
        self.temporaries[in_use]
    }

    pub fn finish(mut self) -> Code {
        for target in self.code.instructions.iter_mut().filter_map(Instruction::target) {
            *target = self.marks[*target as usize];
        }
        self.code
    }
}
