//! From text to a tree, with one function for each production.

use std::iter::{self, Peekable};
use std::str::Chars;

use sibling_common::limits::{Depth, check_memory};
use sibling_common::{Error, parse_first};

use crate::tree::{Split, Statement, Substitution, Token};

/// `token.escape`, `token.reserved`
const RESERVED: &str = " \t\n;()\\$#*{}";
/// What ends a token in a statement. `token.whitespace`
const STATEMENT_ENDS: &str = " \t\n;)";
/// What ends a token between braces.
const INDEX_ENDS: &str = " \t\n;)}";

pub fn parse(text: &str) -> Result<impl Iterator<Item = Result<Statement, Error>>, Error> {
    if text.starts_with("#!") {
        return Err(Error::new(1, "A script cannot start with '#!': sh- has no comments")); // `source.no-shebang`
    }
    let mut parser = Parser { characters: text.chars().peekable(), line: 1 };
    parse_first(move || match parser.next_statement(Depth::default())? {
        // `substitution.balanced`
        None if parser.take(")").is_some() => Err(Error::new(parser.line, "This ')' closes nothing")),
        statement => Ok(statement),
    })
}

#[derive(Clone)]
struct Parser<'a> {
    characters: Peekable<Chars<'a>>,
    line: usize,
}

impl Parser<'_> {
    /// script = { statement | ";" | line feed }, one statement at a time.
    fn next_statement(&mut self, depth: Depth) -> Result<Option<Statement>, Error> {
        self.skip(" \t\n;"); // `source.empty`
        if self.is_at(")") {
            return Ok(None);
        }
        Ok(Some(Statement { line: self.line, tokens: self.tokens(" \t", STATEMENT_ENDS, depth)?.into() }))
    }

    /// tokens = { token | gap }
    fn tokens(&mut self, gaps: &str, ends: &str, depth: Depth) -> Result<Vec<Token>, Error> {
        let mut tokens = Vec::new();
        loop {
            self.skip(gaps);
            if self.is_at(ends) {
                return Ok(tokens);
            }
            check_memory(self.line)?;
            tokens.push(self.token(ends, depth)?);
        }
    }

    /// token = substitution | word
    fn token(&mut self, ends: &str, depth: Depth) -> Result<Token, Error> {
        let token = match self.take("(") {
            Some(_) => Token::Substitution(Box::new(self.substitution(depth.deeper(self.line)?)?)),
            None => Token::Word(self.word(ends)),
        };
        if !self.is_at(ends) {
            // `substitution.whole-token`
            return Err(Error::new(self.line, "A substitution must be a whole token, with nothing touching it"));
        }
        Ok(token)
    }

    /// word = { "\" reserved | any character but "(" and those that end a token }
    fn word(&mut self, ends: &str) -> String {
        let mut word = String::new();
        while let Some(character) = self.take_if(|next| next != '(' && !ends.contains(next)) {
            let escaped = if character == '\\' { self.take(RESERVED) } else { None };
            word.push(escaped.unwrap_or(character)); // `token.backslash`
        }
        word
    }

    /// substitution = "(" script ")" [ "$" | "#" | "*" | indices ]
    fn substitution(&mut self, depth: Depth) -> Result<Substitution, Error> {
        let opening_line = self.line;
        let script = iter::from_fn(|| self.next_statement(depth).transpose()).collect::<Result<_, _>>()?;
        self.take(")").ok_or_else(|| Error::new(opening_line, "This '(' is never closed"))?;
        let split = match self.take("$#*{") {
            None => Split::Whole,
            Some('$') => Split::Lines,
            Some('#') => Split::Words,
            Some('*') => Split::Characters,
            Some(_) => Split::Indices(self.indices(depth)?),
        };
        Ok(Substitution { script, split })
    }

    /// indices = "{" tokens "}"
    fn indices(&mut self, depth: Depth) -> Result<Vec<Token>, Error> {
        let opening_line = self.line;
        let tokens = self.tokens(" \t\n", INDEX_ENDS, depth)?;
        // `split.index-syntax`
        match self.take("};") {
            Some('}') => Ok(tokens),
            Some(_) => Err(Error::new(self.line, "Expected an index or '}', found ';'")),
            None => Err(Error::new(opening_line, "This '{' is never closed")),
        }
    }

    /// Whether the next character is one of these, or the text is over.
    fn is_at(&mut self, choices: &str) -> bool {
        self.characters.peek().is_none_or(|next| choices.contains(*next))
    }

    fn skip(&mut self, choices: &str) {
        while self.take(choices).is_some() {}
    }

    fn take(&mut self, choices: &str) -> Option<char> {
        self.take_if(|next| choices.contains(next))
    }

    fn take_if(&mut self, is_wanted: impl Fn(char) -> bool) -> Option<char> {
        let character = self.characters.next_if(|next| is_wanted(*next))?;
        self.line += usize::from(character == '\n');
        Some(character)
    }
}
