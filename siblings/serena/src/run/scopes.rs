//! The stack of scopes, and the variables in them.

use std::collections::hash_map::{Entry, HashMap, VacantEntry};
use std::env;

use sibling_common::{Error, quote};

use crate::syntax::tree::{Selector, Variable};
use crate::value::Value;

const GLOBAL: usize = 0;
const SCRIPT: usize = 1;

pub struct Binding {
    pub value: Value,
    pub is_public: bool,
    pub is_mutable: bool,
}

/// `variable.scope`
pub struct Scopes(Vec<HashMap<String, Binding>>);

impl Scopes {
    /// The global scope alone: `variable.environment`.
    pub fn new() -> Self {
        let inherited = env::vars_os().filter_map(|(name, value)| {
            let value = Value::String(value.into_encoded_bytes());
            Some((name.into_string().ok()?, Binding { value, is_public: true, is_mutable: true }))
        });
        Self(vec![inherited.collect()])
    }

    pub fn enter(&mut self) {
        self.0.push(HashMap::new());
    }

    pub fn leave(&mut self) {
        self.0.pop();
    }

    /// `variable.declare`: the empty place that a declaration would fill.
    pub fn vacancy(&mut self, variable: &Variable) -> Result<VacantEntry<'_, String, Binding>, Error> {
        let index = self.index(variable.selector.unwrap_or(Selector::Local));
        match self.0[index].entry(variable.name.clone()) {
            Entry::Vacant(place) => Ok(place),
            Entry::Occupied(_) => Err(fault(variable, "is already declared in this scope")),
        }
    }

    pub fn read(&mut self, variable: &Variable) -> Result<Value, Error> {
        Ok(self.find(variable)?.value.clone())
    }

    /// `variable.assign`: the value that an assignment would replace.
    pub fn target(&mut self, variable: &Variable) -> Result<&mut Value, Error> {
        match self.find(variable)? {
            Binding { is_mutable: true, value, .. } => Ok(value),
            _ => Err(fault(variable, "was declared with 'let' and cannot change")),
        }
    }

    /// `variable.access`, `variable.public-shadowing`
    pub fn public(&self) -> HashMap<&str, &Value> {
        let outermost_first = self.0.iter().flatten().filter(|(_, binding)| binding.is_public);
        outermost_first.map(|(name, binding)| (name.as_str(), &binding.value)).collect()
    }

    /// `variable.selector`, `variable.local`, `variable.lookup`
    fn find(&mut self, variable: &Variable) -> Result<&mut Binding, Error> {
        let (searched, complaint) = match variable.selector.map(|selector| self.index(selector)) {
            Some(index) => (&mut self.0[index..=index], "is not declared in that scope"),
            None => (&mut self.0[..], "is not declared"),
        };
        let innermost = searched.iter_mut().rev().find_map(|scope| scope.get_mut(&variable.name));
        innermost.ok_or_else(|| fault(variable, complaint))
    }

    fn index(&self, selector: Selector) -> usize {
        match selector {
            Selector::Global => GLOBAL,
            Selector::Script => SCRIPT,
            Selector::Local => self.0.len() - 1,
        }
    }
}

fn fault(variable: &Variable, complaint: &str) -> Error {
    Error::new(variable.line, format!("Variable {} {complaint}", quote(&variable.name)))
}
