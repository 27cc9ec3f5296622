//! A program's syntax tree, which also holds how it is laid out.

use crate::suite::case::{Need, SourceForm};

/// Loosest first (`expression.precedence`).
pub const OPERATORS: [&[&str]; 6] =
    [&["||"], &["&&"], &["==", "!="], &["<", "<=", ">", ">="], &["+", "-"], &["*", "/", "%"]];

/// A program of a greater size needs `large`.
pub const MOST_SMALL_SIZE: u32 = 100;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Program {
    pub body: Vec<Statement>,
    /// The lines of stdin, each with its ending.
    pub input: Vec<&'static str>,
    pub source: Vec<SourceForm>,
    /// The indentation of the outermost block.
    pub margin: &'static str,
    /// What the marks of `repetition` stand for.
    pub size: u32,
}

/// One line and the body under it. `else` and `end` are statements of their own, so that all lines are edited alike.
#[derive(Debug, Clone, PartialEq)]
pub struct Statement {
    pub kind: Kind,
    pub body: Vec<Statement>,
    pub layout: Layout,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Kind {
    Var(&'static str, Expression),
    If(Expression),
    ElseIf(Expression),
    Else,
    While(Expression),
    For(&'static str, Expression, Expression),
    End,
    Break,
    Continue,
    Label(&'static str),
    Goto(&'static str),
    Exit(Option<Expression>),
    /// `echo` or `print`, and the parts of its argument.
    Print(&'static str, Vec<Text>),
    Input(&'static str),
    /// Any other command. Its argument is never edited, so that no `sleep` can grow long.
    Command(&'static str, &'static str),
    /// A line with a syntax error.
    Malformed(&'static str),
    /// A line whose indentation is as long as its block's, but has tabs for spaces and spaces for tabs.
    Misaligned,
    /// The tokens of a line that is nearly right.
    Slip(Vec<&'static str>),
    /// No line of its own: its body is written as often as the program's size says.
    Many,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Layout {
    /// A blank or comment line before the statement.
    pub above: Option<&'static str>,
    /// Between tokens.
    pub gap: &'static str,
    /// Whitespace or a comment after the last token.
    pub tail: &'static str,
    /// What the body adds to the indentation.
    pub step: &'static str,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Expression {
    Number(String),
    /// `true`, `false` or `null`.
    Constant(&'static str),
    String(Text),
    Status,
    Variable(&'static str),
    /// `$x` for `x` (`variable.dollar-prefix`).
    Dollar(&'static str),
    Not(Box<Expression>),
    /// Parentheses beyond those that precedence calls for.
    Group(Box<Expression>),
    Binary(Box<Expression>, &'static str, Box<Expression>),
    /// An operand with a syntax error.
    Malformed(&'static str),
    /// A whole expression with a repetition in it, written as it stands.
    Long(&'static str),
}

/// A string, or a part of an argument.
#[derive(Debug, Clone, PartialEq)]
pub struct Text {
    /// Empty for unquoted text.
    pub quote: &'static str,
    pub pieces: Vec<Piece>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Piece {
    /// Written as it stands, whatever that turns out to mean.
    Plain(String),
    /// The character after the backslash.
    Escape(char),
    /// `$name`, where the name may be `?`.
    Bare(&'static str),
    /// `${name}`, likewise.
    Braced(&'static str),
}

impl Program {
    /// Every statement, in the order of their lines.
    pub fn statements(&self) -> Vec<&Statement> {
        fn gather<'p>(block: &'p [Statement], all: &mut Vec<&'p Statement>) {
            for statement in block {
                all.push(statement);
                gather(&statement.body, all);
            }
        }
        let mut all = Vec::with_capacity(self.body.len() * 4);
        gather(&self.body, &mut all);
        all
    }

    pub fn needs(&self) -> Vec<Need> {
        let need = |statement: &Statement| match statement.kind {
            Kind::Input(_) | Kind::Command("input", _) => Some(Need::Stdin),
            Kind::Command("sleep", _) => Some(Need::Time),
            Kind::Command("clear", _) => Some(Need::Terminal),
            Kind::Command("spectest-args" | "spectest-status", _) => Some(Need::CustomCommands),
            _ => None,
        };
        let mut needs: Vec<Need> = self.statements().into_iter().filter_map(need).collect();
        needs.extend((self.size > MOST_SMALL_SIZE).then_some(Need::Large));
        needs.sort();
        needs.dedup();
        needs
    }
}

impl Layout {
    pub const PLAIN: Self = Self { above: None, gap: " ", tail: "", step: "    " };
}

impl From<Kind> for Statement {
    fn from(kind: Kind) -> Self {
        kind.over(Vec::new())
    }
}

impl Kind {
    /// `echo "..."`.
    pub fn echo(pieces: Vec<Piece>) -> Self {
        Self::Print("echo", vec![Text { quote: "\"", pieces }])
    }

    pub fn over(self, body: Vec<Statement>) -> Statement {
        Statement { kind: self, body, layout: Layout::PLAIN }
    }

    /// Whether it belongs to the statement before it.
    pub fn is_continuation(&self) -> bool {
        matches!(self, Self::ElseIf(_) | Self::Else | Self::End)
    }

    /// The variable that it sets.
    pub fn target(&self) -> Option<&'static str> {
        match self {
            Self::Var(name, _) | Self::For(name, ..) | Self::Input(name) => Some(name),
            _ => None,
        }
    }

    /// Its expressions, and all that are inside them.
    pub fn expressions(&self) -> Vec<&Expression> {
        let mut parts = Vec::new();
        self.visit(&mut |part| parts.push(part));
        parts
    }

    fn visit<'k>(&'k self, see: &mut impl FnMut(&'k Expression)) {
        match self {
            Self::Var(_, value) | Self::If(value) | Self::ElseIf(value) | Self::While(value) => value.visit(see),
            Self::Exit(Some(value)) => value.visit(see),
            Self::For(_, start, end) => [start, end].into_iter().for_each(|bound| bound.visit(see)),
            _ => {}
        }
    }

    /// Its strings, or the parts of its argument.
    pub fn texts(&self) -> Vec<&Text> {
        if let Self::Print(_, parts) = self {
            return parts.iter().collect();
        }
        let expressions = self.expressions().into_iter();
        expressions.filter_map(|part| if let Expression::String(text) = part { Some(text) } else { None }).collect()
    }

    /// The variables that it reads.
    pub fn reads(&self) -> Vec<&'static str> {
        let operands = self.expressions().into_iter().filter_map(Expression::variable);
        operands.chain(self.texts().into_iter().flat_map(Text::insertions)).collect()
    }

    pub fn syntax_errors(&self) -> usize {
        let mut count = usize::from(matches!(self, Self::Malformed(_) | Self::Misaligned | Self::Slip(_)));
        self.visit(&mut |part| count += usize::from(matches!(part, Expression::Malformed(_))));
        count
    }
}

impl Expression {
    pub fn number(literal: impl ToString) -> Self {
        Self::Number(literal.to_string())
    }

    pub fn string(text: &str) -> Self {
        Self::String(Text { quote: "\"", pieces: (!text.is_empty()).then(|| Piece::plain(text)).into_iter().collect() })
    }

    pub fn with(self, operator: &'static str, right: Self) -> Self {
        Self::Binary(Box::new(self), operator, Box::new(right))
    }

    /// Itself and all that is inside it.
    pub fn parts(&self) -> Vec<&Self> {
        let mut parts = Vec::new();
        self.visit(&mut |part| parts.push(part));
        parts
    }

    fn visit<'e>(&'e self, see: &mut impl FnMut(&'e Self)) {
        see(self);
        match self {
            Self::Not(inner) | Self::Group(inner) => inner.visit(see),
            Self::Binary(left, _, right) => [left, right].into_iter().for_each(|side| side.visit(see)),
            _ => {}
        }
    }

    pub fn variable(&self) -> Option<&'static str> {
        match self {
            Self::Variable(name) | Self::Dollar(name) => Some(name),
            _ => None,
        }
    }

    /// How tightly it holds together.
    pub fn level(&self) -> usize {
        if let Self::Binary(_, operator, _) = self { level_of(operator) } else { OPERATORS.len() }
    }
}

pub fn level_of(operator: &str) -> usize {
    OPERATORS.iter().position(|level| level.contains(&operator)).expect("the table has every operator")
}

impl Text {
    /// The variables that it inserts.
    pub fn insertions(&self) -> impl Iterator<Item = &'static str> {
        self.pieces.iter().filter_map(Piece::variable)
    }
}

impl Piece {
    pub fn plain(text: &str) -> Self {
        Self::Plain(text.to_owned())
    }

    /// Inserts a variable, in braces only if its name needs them.
    pub fn insert(name: &'static str) -> Self {
        if is_short_name(name) { Self::Bare(name) } else { Self::Braced(name) }
    }

    pub fn variable(&self) -> Option<&'static str> {
        match self {
            Self::Bare(name) | Self::Braced(name) if *name != "?" => Some(name),
            _ => None,
        }
    }
}

/// `name.characters`
pub fn is_name_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || "_-$&#".contains(character)
}

/// `string.short-name`
pub fn is_short_name(name: &str) -> bool {
    // What is not ASCII is a mark of `repetition`.
    let is_allowed = |character: char| character.is_ascii_alphanumeric() || character == '_' || !character.is_ascii();
    !name.starts_with(|first: char| first.is_ascii_digit()) && name.chars().all(is_allowed)
}
