//! Where values live.

use std::collections::HashMap;
use std::rc::Rc;

use crate::error::{Cause, Fault};
use crate::value::Value;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Slot(u32);

impl Slot {
    /// `$?` is kept as a variable whose name no program can assign to.
    pub const STATUS: Self = Self(0);
}

/// One table for the whole program (`variable.global`). An empty slot is an undefined variable (`variable.defined`).
pub struct Slots {
    values: Vec<Option<Value>>,
    names: Vec<Option<Rc<str>>>,
    by_name: HashMap<Rc<str>, Slot>,
}

impl Slots {
    pub fn new() -> Self {
        let mut slots = Self { values: Vec::new(), names: Vec::new(), by_name: HashMap::new() };
        let status = slots.variable("?");
        slots.set(status, Value::Number(0.0)); // `status.only-commands`
        slots
    }

    /// A table for the next program, with this one's variables and none of its other slots.
    pub fn carry_over(&self) -> Self {
        let mut next = Self::new();
        for (name, value) in self.defined_variables() {
            let slot = next.variable(name);
            next.set(slot, value.clone());
        }
        next
    }

    pub fn defined_variables(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.names.iter().zip(&self.values).filter_map(|(name, value)| name.as_deref().zip(value.as_ref()))
    }

    pub fn variable(&mut self, name: &str) -> Slot {
        if let Some(&slot) = self.by_name.get(name) {
            return slot;
        }
        let name: Rc<str> = name.into();
        let slot = self.add(Some(Rc::clone(&name)), None);
        self.by_name.insert(name, slot);
        slot
    }

    pub fn unnamed(&mut self, value: Value) -> Slot {
        self.add(None, Some(value))
    }

    fn add(&mut self, name: Option<Rc<str>>, value: Option<Value>) -> Slot {
        let slot = Slot(self.values.len().try_into().expect("the limit on source size bounds the slots"));
        self.names.push(name);
        self.values.push(value);
        slot
    }

    pub fn name(&self, slot: Slot) -> &str {
        self.names[slot.0 as usize].as_deref().unwrap_or_default()
    }

    #[inline]
    pub fn get(&self, slot: Slot) -> Option<&Value> {
        self.values[slot.0 as usize].as_ref()
    }

    /// `variable.read`, `error.undefined-variable`
    #[inline]
    pub fn read(&self, slot: Slot) -> Result<&Value, Fault> {
        self.get(slot).ok_or_else(|| self.undefined(slot))
    }

    #[cold]
    fn undefined(&self, slot: Slot) -> Fault {
        Cause::UndefinedVariable(self.name(slot).to_owned()).into()
    }

    /// The two values, if both are numbers: the case that loops spend their time on.
    #[inline]
    pub fn numbers(&self, left: Slot, right: Slot) -> Option<(f64, f64)> {
        let Some(Value::Number(left)) = self.values[left.0 as usize] else { return None };
        let Some(Value::Number(right)) = self.values[right.0 as usize] else { return None };
        Some((left, right))
    }

    #[inline]
    pub fn set_number(&mut self, slot: Slot, number: f64) {
        match &mut self.values[slot.0 as usize] {
            Some(Value::Number(old)) => *old = number,
            _ => self.change_to_number(slot, number),
        }
    }

    #[cold]
    #[inline(never)]
    fn change_to_number(&mut self, slot: Slot, number: f64) {
        self.set(slot, Value::Number(number));
    }

    #[inline(always)]
    pub fn set(&mut self, slot: Slot, value: Value) {
        self.values[slot.0 as usize] = Some(value);
    }
}
