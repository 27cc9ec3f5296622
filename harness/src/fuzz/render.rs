//! From the tree to source text.

use std::fmt::{self, Write};
use std::slice;

use super::repetition::{self, CLOSE, OPEN};
use super::tree::{Expression, Kind, OPERATORS, Piece, Program, Statement, Text, is_name_character, level_of};

#[derive(Default)]
pub struct Source {
    /// With LF endings, and with the marks of `repetition`.
    pub text: String,
    /// The line of each syntax error in the tree.
    pub faulty_lines: Vec<usize>,
    size: u32,
    indentation: String,
    is_mended: bool,
}

impl Source {
    pub fn of(program: &Program) -> Self {
        Self::new(program, false)
    }

    /// With something harmless in place of each faulty line.
    pub fn mended(program: &Program) -> Self {
        Self::new(program, true)
    }

    fn new(program: &Program, is_mended: bool) -> Self {
        let text = String::with_capacity(program.body.len() * 64);
        let mut source = Self { text, size: program.size, is_mended, ..Self::default() };
        source.block(&program.body, program.margin);
        source
    }

    fn block(&mut self, block: &[Statement], step: &str) {
        self.indentation += step;
        block.iter().for_each(|statement| self.statement(statement));
        self.indentation.truncate(self.indentation.len() - step.len());
    }

    fn statement(&mut self, Statement { kind, body, layout }: &Statement) {
        if *kind == Kind::Many {
            self.text += OPEN;
            self.block(body, "");
            return self.text += CLOSE;
        }
        self.text.extend(layout.above.into_iter().flat_map(|above| [above, "\n"]));
        let errors = kind.syntax_errors();
        if *kind == Kind::Misaligned && !self.is_mended {
            self.text.extend(self.indentation.chars().map(|blank| if blank == ' ' { '\t' } else { ' ' }));
        } else {
            self.text += &self.indentation;
        }
        match kind {
            Kind::ElseIf(_) if errors > 0 && self.is_mended => self.text += "else if true",
            _ if errors > 0 && self.is_mended => self.text += if body.is_empty() { "echo" } else { "while true" },
            _ => Line { text: &mut self.text, gap: layout.gap, next_gap: "", is_in_word: false }.statement(kind),
        }
        self.text.extend([layout.tail, "\n"]);
        if errors > 0 {
            let line = repetition::expand(&self.text, self.size).map_or(0, |text| text.matches('\n').count());
            self.faulty_lines.extend([line].repeat(errors));
        }
        self.block(body, layout.step);
    }
}

struct Line<'t> {
    text: &'t mut String,
    gap: &'static str,
    /// What goes before the next token.
    next_gap: &'static str,
    /// Whether a name character would run on into the last token.
    is_in_word: bool,
}

impl Line<'_> {
    fn statement(&mut self, kind: &Kind) {
        match kind {
            Kind::Var(name, value) => self.token("var").token(name).token("=").expression(value),
            Kind::If(condition) => self.token("if").expression(condition),
            Kind::ElseIf(condition) => self.token("else").token("if").expression(condition),
            Kind::Else => self.token("else"),
            Kind::While(condition) => self.token("while").expression(condition),
            Kind::For(name, start, end) => {
                self.token("for").token(name).token("in").expression(start).token("to").expression(end)
            }
            Kind::End => self.token("end"),
            Kind::Break => self.token("break"),
            Kind::Continue => self.token("continue"),
            Kind::Label(label) => self.token("label").token(label),
            Kind::Goto(label) => self.token("goto").token(label),
            Kind::Exit(None) => self.token("exit"),
            Kind::Exit(Some(status)) => self.token("exit").expression(status),
            Kind::Print(command, parts) => self.token(command).texts(parts),
            Kind::Input(name) => self.token("input").token(name),
            Kind::Command(name, argument) => self.token(name).token(argument),
            Kind::Malformed(text) => self.token(text),
            Kind::Slip(tokens) => tokens.iter().fold(self, |line, token| line.token(token)),
            Kind::Misaligned => self.token("echo"),
            Kind::Many => self,
        };
    }

    fn token(&mut self, token: &str) -> &mut Self {
        self.written(|text| *text += token)
    }

    fn texts(&mut self, parts: &[Text]) -> &mut Self {
        self.written(|text| {
            for (index, part) in parts.iter().enumerate() {
                _ = write!(text, "{}{part}", if index == 0 { "" } else { " " });
            }
        })
    }

    /// Adds a token, and then the gap before it, which depends on how it starts.
    fn written(&mut self, write: impl FnOnce(&mut String)) -> &mut Self {
        let start = self.text.len();
        write(self.text);
        let token = &self.text[start..];
        let would_join = self.is_in_word && token.starts_with(is_name_character);
        self.is_in_word = token.ends_with(is_name_character);
        if !token.is_empty() {
            self.text.insert_str(start, if self.next_gap.is_empty() && would_join { " " } else { self.next_gap });
        }
        self.next_gap = self.gap;
        self
    }

    fn expression(&mut self, expression: &Expression) -> &mut Self {
        match expression {
            Expression::Number(literal) => self.token(literal),
            Expression::Constant(text)
            | Expression::Variable(text)
            | Expression::Malformed(text)
            | Expression::Long(text) => self.token(text),
            Expression::Dollar(name) => self.written(|text| text.extend(["$", name])),
            Expression::String(text) => self.texts(slice::from_ref(text)),
            Expression::Status => self.token("$?"),
            Expression::Not(operand) => self.token("!").tightly().operand(operand, OPERATORS.len()),
            Expression::Group(inner) => self.group(inner),
            Expression::Binary(left, operator, right) => {
                let level = level_of(operator);
                self.operand(left, level);
                let follows_number = self.gap.is_empty() && matches!(left.parts().last(), Some(Expression::Number(_)));
                self.is_in_word &= !follows_number; // `name.number-ends`
                self.token(operator);
                self.is_in_word = false; // `name.operator-position`
                // If a shell ran `a>$b/2`, it would write to `/2`.
                if *operator == "/" && self.gap.is_empty() && !follows_number {
                    self.text.push(' ');
                }
                self.operand(right, level + 1)
            }
        }
    }

    /// In parentheses if it binds less tightly than this level.
    fn operand(&mut self, operand: &Expression, level: usize) -> &mut Self {
        if operand.level() < level { self.group(operand) } else { self.expression(operand) }
    }

    fn group(&mut self, inner: &Expression) -> &mut Self {
        self.token("(").tightly().expression(inner).tightly().token(")")
    }

    /// After `!` and inside parentheses, plain layout has no space.
    fn tightly(&mut self) -> &mut Self {
        self.next_gap = if self.gap == " " { "" } else { self.gap };
        self
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.quote)?;
        self.pieces.iter().try_for_each(|piece| piece.fmt(f))?;
        f.write_str(self.quote)
    }
}

impl fmt::Display for Piece {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Plain(text) => f.write_str(text),
            Self::Escape(character) => f.write_char('\\').and_then(|()| f.write_char(*character)),
            Self::Bare(name) => write!(f, "${name}"),
            Self::Braced(name) => write!(f, "${{{name}}}"),
        }
    }
}
