//! From the tree to source text.

use std::fmt::{self, Write};

use super::tree::{Expression, Kind, OPERATORS, Piece, Program, Statement, Text, is_name_character, level_of};

#[derive(Default)]
pub struct Source {
    /// With LF endings.
    pub text: String,
    /// The line of each syntax error in the tree.
    pub faulty_lines: Vec<usize>,
    lines: usize,
    is_mended: bool,
}

impl Source {
    pub fn of(program: &Program) -> Self {
        Self::default().block(&program.body, program.margin)
    }

    /// With something harmless in place of each faulty line.
    pub fn mended(program: &Program) -> Self {
        Self { is_mended: true, ..Self::default() }.block(&program.body, program.margin)
    }

    fn block(self, block: &[Statement], indentation: &str) -> Self {
        block.iter().fold(self, |source, statement| source.statement(statement, indentation))
    }

    fn statement(mut self, Statement { kind, body, layout }: &Statement, indentation: &str) -> Self {
        if let Some(above) = layout.above {
            self.line(above);
        }
        let errors = kind.syntax_errors();
        let text = match kind {
            Kind::ElseIf(_) if errors > 0 && self.is_mended => format!("{indentation}else if true"),
            _ if errors > 0 && self.is_mended => {
                format!("{indentation}{}", if body.is_empty() { "echo" } else { "while true" })
            }
            Kind::Misaligned => {
                indentation.chars().map(|blank| if blank == ' ' { '\t' } else { ' ' }).chain("echo".chars()).collect()
            }
            _ => format!("{indentation}{}", Line::of(kind, layout.gap)),
        };
        self.line(&(text + layout.tail));
        self.faulty_lines.extend([self.lines].repeat(errors));
        self.block(body, &format!("{indentation}{}", layout.step))
    }

    fn line(&mut self, text: &str) {
        self.text.extend([text, "\n"]);
        self.lines += 1;
    }
}

struct Line {
    text: String,
    gap: &'static str,
    /// Whether a name character would run on into the last token.
    is_in_word: bool,
}

impl Line {
    fn of(kind: &Kind, gap: &'static str) -> String {
        let mut line = Self { text: String::new(), gap, is_in_word: false };
        match kind {
            Kind::Var(name, value) => line.token("var").token(name).token("=").expression(value),
            Kind::If(condition) => line.token("if").expression(condition),
            Kind::ElseIf(condition) => line.token("else").token("if").expression(condition),
            Kind::Else => line.token("else"),
            Kind::While(condition) => line.token("while").expression(condition),
            Kind::For(name, start, end) => {
                line.token("for").token(name).token("in").expression(start).token("to").expression(end)
            }
            Kind::End => line.token("end"),
            Kind::Break => line.token("break"),
            Kind::Continue => line.token("continue"),
            Kind::Label(label) => line.token("label").token(label),
            Kind::Goto(label) => line.token("goto").token(label),
            Kind::Exit(None) => line.token("exit"),
            Kind::Exit(Some(status)) => line.token("exit").expression(status),
            Kind::Print(command, parts) => {
                line.token(command).token(&parts.iter().map(Text::to_string).collect::<Vec<_>>().join(" "))
            }
            Kind::Input(name) => line.token("input").token(name),
            Kind::Command(name, argument) => line.token(name).token(argument),
            Kind::Malformed(text) => line.token(text),
            Kind::Misaligned => &mut line,
        };
        line.text
    }

    fn token(&mut self, token: &str) -> &mut Self {
        if !token.is_empty() && !self.text.is_empty() {
            let would_join = self.is_in_word && token.starts_with(is_name_character);
            self.text += if self.gap.is_empty() && would_join { " " } else { self.gap };
        }
        self.text += token;
        self.is_in_word = token.ends_with(is_name_character);
        self
    }

    fn expression(&mut self, expression: &Expression) -> &mut Self {
        match expression {
            Expression::Number(literal) => self.token(literal),
            Expression::Constant(word) | Expression::Variable(word) | Expression::Malformed(word) => self.token(word),
            Expression::Dollar(name) => self.token(&format!("${name}")),
            Expression::String(text) => self.token(&text.to_string()),
            Expression::Status => self.token("$?"),
            Expression::Not(operand) => self.prefixed("!", |line| line.operand(operand, OPERATORS.len())),
            Expression::Group(inner) => self.group(inner),
            Expression::Binary(left, operator, right) => {
                let level = level_of(operator);
                self.operand(left, level);
                let follows_number = matches!(left.parts().last(), Some(Expression::Number(_)));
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
        self.prefixed("(", |line| line.expression(inner));
        self.text.extend([self.inner_gap(), ")"]);
        self.is_in_word = false;
        self
    }

    fn prefixed(&mut self, symbol: &str, write: impl FnOnce(&mut Self) -> &mut Self) -> &mut Self {
        let mut rest = Self { text: String::new(), gap: self.gap, is_in_word: false };
        write(&mut rest);
        self.token(&format!("{symbol}{}{}", self.inner_gap(), rest.text))
    }

    /// After `!` and inside parentheses, where plain layout has no space.
    fn inner_gap(&self) -> &'static str {
        if self.gap == " " { "" } else { self.gap }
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
