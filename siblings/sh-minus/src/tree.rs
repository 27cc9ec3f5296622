//! A parsed script.

pub struct Statement {
    /// Where it starts.
    pub line: usize,
    pub tokens: Box<[Token]>,
}

pub enum Token {
    /// With its escapes already read.
    Word(String),
    Substitution(Box<Substitution>),
}

pub struct Substitution {
    pub script: Vec<Statement>,
    pub split: Split,
}

pub enum Split {
    Whole,
    Lines,
    Words,
    Characters,
    Indices(Vec<Token>),
}
