//! What a program remembers. The parser turns each name into a slot, so nothing is looked up by name while it runs.

use std::collections::HashMap;

use crate::error::{Cause, Fault};
use crate::value::Value;

/// A variable's position in the table.
pub type Slot = usize;

/// `variable.global`: there is one table, whatever block sets or reads a variable.
#[derive(Default)]
pub struct Variables {
    slots: HashMap<String, Slot>,
    pub names: Vec<String>,
    /// `variable.defined`: a variable has no value until one is stored in it, and `null` is a value.
    values: Vec<Option<Value>>,
    /// `$?`. It starts at 0 (`status.only-commands`).
    pub status: u8,
}

impl Variables {
    pub fn slot(&mut self, name: &str) -> Slot {
        *self.slots.entry(name.to_owned()).or_insert_with(|| {
            self.names.push(name.to_owned());
            self.values.push(None);
            self.values.len() - 1
        })
    }

    /// Frees the slots of names that earlier programs only mentioned, or the table would grow with each program.
    pub fn forget_undefined(&mut self) {
        let old = std::mem::replace(self, Self { status: self.status, ..Self::default() });
        for (name, value) in old.names.iter().zip(old.values).filter_map(|(name, value)| Some((name, value?))) {
            let slot = self.slot(name);
            self.set(slot, value);
        }
    }

    pub fn is_defined(&self, slot: Slot) -> bool {
        self.values[slot].is_some()
    }

    /// `error.undefined-variable`: reading a variable that has no value is an error.
    #[inline(always)]
    pub fn read(&self, slot: Slot) -> Result<&Value, Fault> {
        self.values[slot].as_ref().ok_or_else(|| Cause::UndefinedVariable(self.names[slot].clone()).into())
    }

    pub fn set(&mut self, slot: Slot, value: Value) {
        self.values[slot] = Some(value);
    }
}
