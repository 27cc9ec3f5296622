//! Statements, and the blocks that indentation makes of them.

use std::iter::Peekable;
use std::vec;

use super::argument;
use super::expression::expression;
use super::scanner::Scanner;
use super::tree::{Block, Branch, Statement};
use crate::error::{Cause, Error};
use crate::limits;
use crate::source::{self, Line};

/// `program = { statement }` (`source.lines`, `error.syntax`)
pub fn program(source: &str) -> Result<Block<'_>, Error> {
    source::check_size(source.len())?;
    let mut lines = source::lines(source).filter(|line| line.holds_statement());
    let allowed: Vec<Line> = lines.by_ref().take(limits::STATEMENTS).collect();
    if let Some(line) = lines.next() {
        let limit = Cause::Limit { subject: "The program", most: limits::STATEMENTS, unit: "statements" };
        return Err(limit.at(line.start()));
    }
    let margin = allowed.first().map_or("", |line| line.indentation()); // `block.outermost`
    let mut parser = Parser { lines: allowed.into_iter().peekable(), last_indentation: margin, depth: 0 };
    let program = parser.block(margin)?;
    // A line that fits no block has ended them all.
    match parser.lines.next() {
        None => Ok(program),
        // `block.unexpected-indent`
        Some(line) if is_further(line, parser.last_indentation) => Err(Cause::UnexpectedIndent.at(line.start())),
        Some(line) => Err(Cause::UnmatchedDedent.at(line.start())), // `block.dedent`
    }
}

/// `block.indentation`
fn is_further(line: Line, indentation: &str) -> bool {
    line.indentation().strip_prefix(indentation).is_some_and(|extra| !extra.is_empty())
}

fn is_else(line: Line) -> bool {
    Scanner::new(line).keyword("else")
}

/// `block.end-as-name`
fn is_end(line: Line) -> bool {
    let mut scanner = Scanner::new(line);
    scanner.keyword("end") && scanner.at_end()
}

struct Parser<'a> {
    lines: Peekable<vec::IntoIter<Line<'a>>>,
    last_indentation: &'a str,
    depth: usize,
}

impl<'a> Parser<'a> {
    /// Takes the next line if it has this indentation and passes the test.
    fn line(&mut self, indentation: &'a str, test: fn(Line) -> bool) -> Option<Line<'a>> {
        let line = self.lines.next_if(|line| line.indentation() == indentation && test(*line))?;
        self.last_indentation = indentation;
        Some(line)
    }

    fn block(&mut self, indentation: &'a str) -> Result<Block<'a>, Error> {
        let mut block = Vec::new();
        while let Some(line) = self.line(indentation, |_| true) {
            block.push((line.start(), self.statement(line)?));
        }
        block.shrink_to_fit();
        Ok(block)
    }

    /// `body = NEWLINE INDENT statement { statement } DEDENT` (`block.body`, `block.nesting`)
    fn body(&mut self, header: Line<'a>, after_header: &Scanner) -> Result<Block<'a>, Error> {
        after_header.end()?;
        let Some(&first) = self.lines.peek().filter(|line| is_further(**line, header.indentation())) else {
            return Err(Cause::EmptyBody.at(header.start())); // `block.empty`
        };
        if self.depth == limits::NESTING {
            return Err(Cause::Limit { subject: "Nesting", most: limits::NESTING, unit: "blocks" }.at(header.start()));
        }
        self.depth += 1;
        let body = self.block(first.indentation());
        self.depth -= 1;
        body
    }

    /// `statement = ( if | for | while ) [ "end" NEWLINE ] | ( var | label | ... | command ) NEWLINE`
    fn statement(&mut self, line: Line<'a>) -> Result<Statement<'a>, Error> {
        let scanner = &mut Scanner::new(line);
        // `command.name`, `command.bad-start`
        let statement = match scanner.word("a keyword or a command")? {
            "if" => self.r#if(line, scanner)?,
            "for" => self.r#for(line, scanner)?,
            "while" => Statement::While(self.branch(line, scanner)?), // `while.syntax`
            "else" => return Err(Cause::StrayElse.at(line.start())),  // `if.stray-else`
            _ if is_end(line) => return Err(Cause::StrayEnd.at(line.start())), // `block.stray-end`
            word => return simple_statement(word, scanner),
        };
        self.line(line.indentation(), is_end); // `block.end`
        Ok(statement)
    }

    /// `if = "if" expression body { "else" "if" expression body } [ "else" body ]` (`if.syntax`)
    fn r#if(&mut self, header: Line<'a>, scanner: &mut Scanner<'a>) -> Result<Statement<'a>, Error> {
        let mut branches = vec![self.branch(header, scanner)?];
        // `if.else-alignment`
        while let Some(line) = self.line(header.indentation(), is_else) {
            let scanner = &mut Scanner::new(line);
            scanner.keyword("else");
            if !scanner.keyword("if") {
                return Ok(Statement::If { branches, otherwise: self.body(line, scanner)? });
            }
            branches.push(self.branch(line, scanner)?);
        }
        Ok(Statement::If { branches, otherwise: Block::new() })
    }

    /// `expression body`
    fn branch(&mut self, header: Line<'a>, scanner: &mut Scanner<'a>) -> Result<Branch<'a>, Error> {
        Ok(Branch { place: header.start(), condition: expression(scanner)?, body: self.body(header, scanner)? })
    }

    /// `for = "for" NAME "in" expression "to" expression body` (`for.syntax`, `name.in-to`)
    fn r#for(&mut self, header: Line<'a>, scanner: &mut Scanner<'a>) -> Result<Statement<'a>, Error> {
        let name = scanner.name("a variable's name")?;
        scanner.expect_keyword("in", "'in'")?;
        let start = expression(scanner)?;
        scanner.expect_keyword("to", "'to'")?;
        let end = expression(scanner)?;
        Ok(Statement::For { name, start, end, body: self.body(header, scanner)? })
    }
}

/// `var | label | goto | exit | "break" | "continue" | command`
fn simple_statement<'a>(word: &'a str, scanner: &mut Scanner<'a>) -> Result<Statement<'a>, Error> {
    let statement = match word {
        // `variable.syntax`
        "var" => {
            let name = scanner.name("a variable's name")?;
            scanner.expect_symbol("=", "'='")?;
            Statement::Var { name, value: expression(scanner)? }
        }
        // `goto.syntax`, `goto.names`
        "label" => Statement::Label(scanner.word("a label")?),
        "goto" => Statement::Goto(scanner.word("a label")?),
        "exit" if scanner.at_end() => Statement::Exit(None),
        "exit" => Statement::Exit(Some(expression(scanner)?)),
        // `loop.syntax`
        "break" => Statement::Break,
        "continue" => Statement::Continue,
        // `command.dispatch`
        name => return Ok(Statement::Command { name, argument: argument::cut(scanner.rest()) }),
    };
    scanner.end()?;
    Ok(statement)
}
