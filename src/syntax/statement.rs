//! Parsing statements, and the blocks that indentation makes of them.

use std::collections::VecDeque;

use super::name::is_name;
use super::scanner::Scanner;
use super::tree::{Block, Branch, Command, Expression, Statement};
use super::{argument, expression};
use crate::error::{Cause, Error, START};
use crate::limits;
use crate::source::{self, Line};
use crate::value::Value;
use crate::variables::Variables;

/// `program = { statement }`
/// `source.lines`: there are zero or more statements, each on a line of its own, and empty lines do nothing.
pub fn program<'a>(source: &'a str, variables: &mut Variables) -> Result<Block<'a>, Error> {
    limits::SOURCE.check_at(source.len(), START)?;
    let mut lines = VecDeque::new();
    for line in source::lines(source).filter(|line| line.holds_statement()) {
        lines.push_back(line);
        limits::STATEMENTS.check_at(lines.len(), line.start())?;
    }
    // `block.outermost`: the first statement's indentation, whatever it is, is that of the outermost block.
    let margin = lines.front().map_or("", |line| line.indentation());
    let mut parser = Parser { lines, last_indentation: margin, variables, depth: 0, operations: 0 };
    let program = parser.block(margin)?;
    // A line that fits no block has ended them all.
    match parser.lines.pop_front() {
        None => Ok(program),
        // `block.unexpected-indent`: it is indented further than the statement before, which is no header.
        Some(line) if is_further(line, parser.last_indentation) => Err(Cause::UnexpectedIndent.at(line.start())),
        // `block.dedent`: its indentation is not exactly that of any block that was still open.
        Some(line) => Err(Cause::UnmatchedDedent.at(line.start())),
    }
}

/// `block.indentation`: indentation is compared as text, so a tab equals no number of spaces. A line is indented
/// further if its own starts with the other and is longer.
fn is_further(line: Line, indentation: &str) -> bool {
    line.indentation().strip_prefix(indentation).is_some_and(|extra| !extra.is_empty())
}

/// `block.end-as-name`: `end` is special only alone on its line. Elsewhere it is a name, a label or a command.
fn is_end(line: Line) -> bool {
    let mut scanner = Scanner::new(line);
    scanner.take_word("end") && scanner.at_end()
}

struct Parser<'v, 'a> {
    lines: VecDeque<Line<'a>>,
    last_indentation: &'a str,
    variables: &'v mut Variables,
    depth: usize,
    operations: usize,
}

impl<'a> Parser<'_, 'a> {
    /// Takes the next line if it has exactly this indentation and passes the test.
    fn line(&mut self, indentation: &'a str, test: fn(Line) -> bool) -> Option<Line<'a>> {
        let line = self.lines.pop_front_if(|line| line.indentation() == indentation && test(*line))?;
        self.last_indentation = indentation;
        Some(line)
    }

    /// `block.nesting`: a block holds any statements, headers too. One line may end several blocks, by fitting none.
    fn block(&mut self, indentation: &'a str) -> Result<Block<'a>, Error> {
        let mut block = Vec::new();
        while let Some(line) = self.line(indentation, |_| true) {
            limits::OPERATIONS.check_at(self.operations, line.start())?;
            block.push((line.start(), self.statement(line)?));
        }
        block.shrink_to_fit();
        Ok(block)
    }

    /// `body = NEWLINE INDENT statement { statement } DEDENT`
    /// `block.body`: a body is the statements after its header that are indented further than the header.
    fn body(&mut self, header: Line<'a>, rest_of_header: &Scanner) -> Result<Block<'a>, Error> {
        rest_of_header.end()?;
        let Some(&first) = self.lines.front().filter(|line| is_further(**line, header.indentation())) else {
            // `block.empty`: with no next line, or one not indented further, the error is on the header's line.
            return Err(Cause::EmptyBody.at(header.start()));
        };
        self.depth += 1;
        limits::BLOCKS.check_at(self.depth, header.start())?;
        let body = self.block(first.indentation());
        self.depth -= 1;
        body
    }

    /// `statement = ( if | for | while ) [ "end" NEWLINE ] | ... NEWLINE`, where the rest are in `simple`.
    fn statement(&mut self, line: Line<'a>) -> Result<Statement<'a>, Error> {
        let scanner = &mut Scanner::new(line);
        // `command.bad-start`: a statement that does not start with a word is a syntax error.
        // `command.name`: that word, taken literally, ends with its last name character and needs no space after it.
        // `source.case-sensitive`: words are compared exactly, here and everywhere, so `If` is not `if`.
        let statement = match scanner.word("a keyword or a command")? {
            "if" => self.r#if(line, scanner)?,
            "for" => self.r#for(line, scanner)?,
            "while" => Statement::While(self.branch(line, scanner)?),
            // `if.stray-else`: an `else` that no `if` has taken, directly after a branch's body, is a syntax error.
            "else" => return Err(Cause::StrayElse.at(line.start())),
            // `block.stray-end`: an `end` line that is not taken below, as a statement's close, is a syntax error.
            "end" if is_end(line) => return Err(Cause::StrayEnd.at(line.start())),
            word => return self.simple(word, scanner),
        };
        // `block.end`: one `end` may follow the last body, at the header's indentation. It does nothing.
        self.line(line.indentation(), is_end);
        Ok(statement)
    }

    /// `if = "if" expression body { "else" "if" expression body } [ "else" body ]`
    fn r#if(&mut self, header: Line<'a>, scanner: &mut Scanner<'a>) -> Result<Statement<'a>, Error> {
        // `limit.branches` demands at least 2,000. They are a list, so an `else if` is no deeper than its `if`.
        let mut branches = vec![self.branch(header, scanner)?];
        // `if.else-alignment`: an `else` belongs to the `if` at its own indentation whose body it directly follows.
        while let Some(line) = self.line(header.indentation(), |line| Scanner::new(line).take_word("else")) {
            let scanner = &mut Scanner::new(line);
            scanner.take("else");
            if !scanner.take_word("if") {
                return Ok(Statement::If { branches, otherwise: self.body(line, scanner)? });
            }
            branches.push(self.branch(line, scanner)?);
        }
        Ok(Statement::If { branches, otherwise: Block::new() })
    }

    /// `expression body`
    /// `if.syntax`, `while.syntax`: the header needs its condition, and holds nothing after it, such as `then` or `:`.
    fn branch(&mut self, header: Line<'a>, scanner: &mut Scanner<'a>) -> Result<Branch<'a>, Error> {
        Ok(Branch { place: header.start(), condition: self.expression(scanner)?, body: self.body(header, scanner)? })
    }

    /// `for = "for" NAME "in" expression "to" expression body`
    /// `for.syntax`: each of these parts is required, and nothing, such as a step, may follow them.
    /// `name.in-to`: `in` and `to` are looked for only in their own places here, and are names everywhere else.
    fn r#for(&mut self, header: Line<'a>, scanner: &mut Scanner<'a>) -> Result<Statement<'a>, Error> {
        let variable = self.variables.slot(scanner.name("a variable's name")?);
        let start = if scanner.take_word("in") { self.expression(scanner) } else { Err(scanner.expected("'in'")) }?;
        let end = if scanner.take_word("to") { self.expression(scanner) } else { Err(scanner.expected("'to'")) }?;
        Ok(Statement::For { variable, range: Box::new((start, end)), body: self.body(header, scanner)? })
    }

    /// `var | label | goto | exit | "break" | "continue" | command`
    fn simple(&mut self, word: &'a str, scanner: &mut Scanner<'a>) -> Result<Statement<'a>, Error> {
        let statement = match word {
            // `variable.syntax`: the name, the `=` and the expression are all required.
            "var" => {
                let variable = self.variables.slot(scanner.name("a variable's name")?);
                let value = if scanner.take("=") { self.expression(scanner) } else { Err(scanner.expected("'='")) }?;
                Statement::Var(variable, value)
            }
            // `goto.syntax`: each takes exactly one word.
            // `goto.names`: any word will do, a number or a keyword too. It stays text, and is never a variable.
            "label" => Statement::Label(scanner.word("a label")?),
            "goto" => Statement::Goto(scanner.word("a label")?),
            // `exit.default`: `exit` alone is `exit 0`, whatever `$?` is.
            "exit" if scanner.at_end() => Statement::Exit(Expression::Literal(Value::Number(0.0))),
            "exit" => Statement::Exit(self.expression(scanner)?),
            // `loop.syntax`: these take nothing, so the line must end after them.
            "break" => Statement::Break,
            "continue" => Statement::Continue,
            // `command.dispatch`: any first word that is not a keyword names a command.
            name => return Ok(Statement::Command(self.command(name, argument::cut(scanner.rest)))),
        };
        scanner.end()?;
        Ok(statement)
    }

    /// `command.built-ins-first`: these eight names always mean the built-ins, whatever else has that name.
    fn command(&mut self, name: &'a str, argument: &'a str) -> Command<'a> {
        let mut template = || argument::template(argument, self.variables);
        match name {
            "echo" => Command::Echo(template()),
            "print" => Command::Print(template()),
            "input" => Command::Input(is_name(argument).then(|| self.variables.slot(argument))),
            "sleep" => Command::Sleep(template()),
            "clear" => Command::Clear,
            "pwd" => Command::Pwd,
            "cd" => Command::Cd((!argument.is_empty()).then(template)),
            "ls" => Command::Ls((!argument.is_empty()).then(template)),
            _ => Command::Custom(name, argument),
        }
    }

    fn expression(&mut self, scanner: &mut Scanner<'a>) -> Result<Expression, Error> {
        expression::parse(scanner, self.variables, &mut self.operations)
    }
}
