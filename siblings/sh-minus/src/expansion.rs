//! From a statement's tokens to the texts that its command is given.

use std::collections::BTreeSet;

use sibling_common::limits::{VALUE_BYTES, check_memory};
use sibling_common::{Error, quote};

use crate::shell::Shell;
use crate::tree::{Split, Substitution, Token};

/// In one statement. Far more than a program can be given, and it bounds the memory that a split takes.
const MOST_TOKENS: usize = 1_000_000;

/// `substitution.order`
pub fn expand(tokens: &[Token], shell: &Shell, line: usize) -> Result<Vec<String>, Error> {
    let mut expansion = Expansion { texts: Vec::new(), bytes: 0, line };
    for token in tokens {
        match token {
            Token::Word(word) => expansion.add([word.as_str()])?,
            Token::Substitution(substitution) => expansion.substitute(substitution, shell)?,
        }
    }
    Ok(expansion.texts)
}

struct Expansion {
    texts: Vec<String>,
    bytes: usize,
    line: usize,
}

impl Expansion {
    fn substitute(&mut self, substitution: &Substitution, shell: &Shell) -> Result<(), Error> {
        let output = shell.capture(&substitution.script, self.line)?;
        let output =
            str::from_utf8(&output).map_err(|_| Error::new(self.line, "A substitution's output is not UTF-8"))?;
        let text = output.strip_suffix('\n').unwrap_or(output); // `substitution.newline`
        match &substitution.split {
            Split::Whole => self.add([text]),                      // `substitution.empty`
            Split::Lines if text.is_empty() => Ok(()),             // `split.nothing`
            Split::Lines => self.add(text.split('\n')),            // `split.lines`
            Split::Words => self.add(words(text)),                 // `split.words`
            Split::Characters => self.add(text.matches(|_| true)), // `split.characters`
            Split::Indices(tokens) => {
                let texts = expand(tokens, shell, self.line)?;
                // `split.computed-list`
                let indices = texts.iter().flat_map(|text| words(text)).map(|word| index(word, self.line));
                self.add(cut(text, &self.set_of(indices)?))
            }
        }
    }

    /// Unlike `collect`, this never holds the repeats of a long list.
    fn set_of(&self, indices: impl Iterator<Item = Result<usize, Error>>) -> Result<BTreeSet<usize>, Error> {
        let mut set = BTreeSet::new();
        for index in indices {
            check_memory(self.line)?;
            set.insert(index?);
        }
        Ok(set)
    }

    fn add<'a>(&mut self, texts: impl IntoIterator<Item = &'a str>) -> Result<(), Error> {
        for text in texts {
            self.bytes += text.len();
            if self.bytes > VALUE_BYTES {
                return Err(Error::limit(self.line, "The statement", VALUE_BYTES, "bytes"));
            }
            if self.texts.len() == MOST_TOKENS {
                return Err(Error::limit(self.line, "The statement", MOST_TOKENS, "tokens"));
            }
            check_memory(self.line)?;
            self.texts.push(text.to_owned());
        }
        Ok(())
    }
}

/// `split.word-gaps`
fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split([' ', '\t', '\n', '\r']).filter(|word| !word.is_empty())
}

/// `split.indices`, `split.index-syntax`
fn index(word: &str, line: usize) -> Result<usize, Error> {
    // Digits fail to parse only by overflow, and such an index is past the end of any text.
    let number = word.bytes().all(|byte| byte.is_ascii_digit()).then(|| word.parse().unwrap_or(usize::MAX));
    let bad_index = || Error::new(line, format!("Expected a positive integer as an index, found {}", quote(word)));
    number.filter(|number| *number > 0).ok_or_else(bad_index)
}

/// `split.position`, `split.index-set`
fn cut<'a>(text: &'a str, indices: &BTreeSet<usize>) -> Vec<&'a str> {
    let mut pieces = Vec::new();
    let (mut rest, mut previous) = (text, 0);
    for &index in indices {
        let Some((offset, _)) = rest.char_indices().nth(index - previous) else { break };
        pieces.push(&rest[..offset]);
        (rest, previous) = (&rest[offset..], index);
    }
    pieces.push(rest);
    pieces
}
