//! Strings that are cheap to copy and to extend.

use std::cell::{Ref, RefCell};
use std::rc::Rc;

use crate::error::{Cause, Fault};
use crate::limits;

/// An unchanging string: the first `length` bytes of a shared buffer that only ever grows.
///
/// Joining can add to the buffer without disturbing any string that shares it, so a loop of `var s = s + "x"` takes
/// linear time.
#[derive(Debug, Clone)]
pub struct Text {
    buffer: Rc<RefCell<String>>,
    length: usize,
}

impl Text {
    /// A literal lasts as long as its program. The byte past its end keeps joins from growing its buffer.
    pub fn literal(text: &str) -> Self {
        Self { length: text.len(), ..format!("{text} ").into() }
    }

    pub fn read(&self) -> Ref<'_, str> {
        Ref::map(self.buffer.borrow(), |buffer| &buffer[..self.length])
    }

    pub fn join(&self, tail: &str) -> Result<Self, Fault> {
        // A head shorter than its tail is as cheap to copy, and then does not keep a large buffer alive.
        if self.length >= tail.len()
            && let Ok(mut buffer) = self.buffer.try_borrow_mut()
            && buffer.len() == self.length
        {
            append(&mut buffer, tail)?;
            return Ok(Self { buffer: Rc::clone(&self.buffer), length: buffer.len() });
        }
        let mut joined = String::new();
        append(&mut joined, &self.read())?;
        append(&mut joined, tail)?;
        Ok(joined.into())
    }
}

impl From<String> for Text {
    fn from(string: String) -> Self {
        Self { length: string.len(), buffer: Rc::new(RefCell::new(string)) }
    }
}

impl PartialEq for Text {
    fn eq(&self, other: &Self) -> bool {
        *self.read() == *other.read()
    }
}

/// The one way that a running program's strings grow, so that none outgrows the limit or the memory.
pub fn append(string: &mut String, tail: &str) -> Result<(), Fault> {
    limits::STRING.check(string.len() + tail.len())?;
    string.try_reserve(tail.len()).map_err(|_| Cause::OutOfMemory)?;
    string.push_str(tail);
    Ok(())
}
