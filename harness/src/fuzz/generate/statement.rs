//! Statements that print what they do.

use super::expression::Type;
use super::{Generator, words};
use crate::fuzz::tree::{Expression, Kind, Piece, Statement, Text};

const MOST_DEPTH: usize = 3;

impl Generator<'_> {
    /// Statements of the outermost block, with any jumps among them.
    pub fn passage(&mut self) -> Vec<Statement> {
        let mut passage = self.statements();
        if passage.iter().any(|statement| !statement.body.is_empty()) {
            for fuse in words::FUSES {
                if self.chance(30) {
                    self.add_jump(&mut passage, fuse);
                }
            }
        }
        passage
    }

    fn statements(&mut self) -> Vec<Statement> {
        let may_nest = self.depth < MOST_DEPTH;
        match self.rng.u32(..100) {
            0..25 if self.loops > 0 => self.leave_turn(),
            0..15 => self.assignment(),
            15..30 => self.several(1, 3, |generator| {
                Kind::Print(generator.pick(&["echo", "echo", "print"]), generator.argument()).into()
            }),
            30..39 if may_nest => self.closed(Self::branches),
            39..48 if may_nest => self.closed(Self::for_loop),
            48..55 if may_nest => self.closed(Self::while_loop),
            55..61 => self.input(),
            61..68 => self.command(),
            68..70 if !self.scope.is_core => self.unreached_error(),
            70..73 if !self.scope.is_core => self.changing_meaning(),
            73..75 if !self.scope.is_core => self.twins(),
            _ if self.depth > 0 && self.chance(50) => self.assignment(),
            _ => self.results(),
        }
    }

    /// Prints a word that shows that this line was reached.
    pub fn marker(&mut self) -> Statement {
        Kind::echo(vec![Piece::Plain(self.rng.u32(10..100).to_string())]).into()
    }

    fn body(&mut self) -> Vec<Statement> {
        let known = self.variables.clone();
        self.depth += 1;
        let mut body = self.several(0, 2, Self::statements).into_iter().flatten().collect();
        self.depth -= 1;
        self.variables = known;
        let marker = self.marker();
        self.insert_between(&mut body, vec![marker]);
        body
    }

    /// Adds `end`, sometimes.
    fn closed(&mut self, make: fn(&mut Self) -> Vec<Statement>) -> Vec<Statement> {
        let mut statements = make(self);
        statements.extend(self.clarified_chance(20).then(|| Kind::End.into()));
        statements
    }

    fn results(&mut self) -> Vec<Statement> {
        let count = if self.depth == 0 { words::RESULTS.len() } else { 1 };
        let result = |name| {
            let (of, depth) = (self.any_type(), self.rng.u32(1..=3));
            let assignment = Kind::Var(name, self.expression(of, depth)).into();
            [assignment].into_iter().chain(self.show(name, of))
        };
        words::RESULTS.into_iter().take(count).flat_map(result).collect()
    }

    fn show(&mut self, name: &'static str, of: Type) -> Vec<Statement> {
        // `value.text`
        let condition = match of {
            Type::Boolean if self.scope.is_core => Expression::Variable(name),
            Type::Null if self.scope.is_core => Expression::Variable(name).with("==", Expression::Constant("null")),
            _ => return vec![Kind::echo(vec![Piece::insert(name)]).into()],
        };
        vec![Kind::If(condition).over(vec![self.marker()])]
    }

    fn assignment(&mut self) -> Vec<Statement> {
        let name = self.choose(&words::NAMES);
        // A body may not run, so it leaves a variable's type as it is.
        let old_type = self.variables.iter().find(|(known, _)| *known == name && self.depth > 0).map(|(_, of)| *of);
        let (of, depth) = (old_type.unwrap_or_else(|| self.any_type()), self.rng.u32(..2));
        let assignment = Kind::Var(name, self.expression(of, depth)).into();
        self.define(name, of);
        [assignment].into_iter().chain(self.show(name, of)).collect()
    }

    fn define(&mut self, name: &'static str, of: Type) {
        self.variables.retain(|(known, _)| *known != name);
        self.variables.push((name, of));
    }

    fn branches(&mut self) -> Vec<Statement> {
        let mut branches = vec![Kind::If(self.condition(2)).over(self.body())];
        branches.extend(self.several(0, 2, |generator| Kind::ElseIf(generator.condition(1)).over(generator.body())));
        branches.extend(self.chance(50).then(|| Kind::Else.over(self.body())));
        branches
    }

    fn loop_body(&mut self, counter: &'static str) -> Vec<Statement> {
        let known = self.variables.clone();
        self.define(counter, Type::Number);
        self.loops += 1;
        let mut body = self.show(counter, Type::Number);
        body.extend(self.body());
        self.loops -= 1;
        self.variables = known;
        body
    }

    fn for_loop(&mut self) -> Vec<Statement> {
        let counter = match self.rng.u32(..100) {
            0..10 => self.choose(&words::NAMES),
            10..20 if !self.scope.is_core => words::COUNTERS[0], // `for.own-count`
            _ => words::COUNTERS[self.depth],
        };
        let start =
            f64::from(self.rng.i32(-2..3)) + if self.clarified_chance(20) { self.pick(&[0.5, 0.1]) } else { 0.0 };
        let length = if self.clarified_chance(25) {
            self.pick(&[-2.0, -1.0, -0.5, 1.5])
        } else {
            self.pick(&[0.0, 1.0, 2.0, 2.0])
        };
        let start =
            if self.clarified_chance(4) { self.pick(&[2_147_483_646.0, 9_007_199_254_740_989.0]) } else { start };
        let (mut before, mut body) = (Vec::new(), self.loop_body(counter));
        let mut end = self.bound(start + length);
        if self.clarified_chance(15) {
            // `for.bounds-once`
            before.push(Kind::Var("limit", std::mem::replace(&mut end, Expression::Variable("limit"))).into());
            body.push(Kind::Var("limit", Expression::number(start)).into());
        }
        if self.clarified_chance(15) {
            body.push(Kind::Var(counter, self.operand(Type::Number)).into()); // `for.own-count`
        }
        // `for.last-value`, `for.no-turns`
        let is_counter_shown = self.clarified_chance(35);
        before.extend(is_counter_shown.then(|| Kind::Var(counter, Expression::number(7)).into()));
        before.push(Kind::For(counter, self.bound(start), end).over(body));
        if is_counter_shown {
            before.extend(self.show(counter, Type::Number));
        }
        before
    }

    fn bound(&mut self, value: f64) -> Expression {
        match self.rng.u32(..10) {
            0 => Expression::number(value - 1.0).with("+", Expression::number(1)),
            1 if !self.scope.is_core => Expression::string(&value.to_string()),
            _ => Expression::number(value),
        }
    }

    fn while_loop(&mut self) -> Vec<Statement> {
        let (counter, turns) = (words::COUNTERS[self.depth], Expression::number(self.rng.u32(..4)));
        let left = Expression::Variable(counter);
        // The count falls before anything can `continue`.
        let mut body = vec![Kind::Var(counter, left.clone().with("-", Expression::number(1))).into()];
        body.extend(self.loop_body(counter));
        let has_turns = left.clone().with(">", Expression::number(0));
        let condition = match self.rng.u32(..10) {
            0 if !self.scope.is_core => left,
            1 => has_turns.with("&&", self.condition(1)),
            2 | 3 => {
                body.insert(0, Kind::If(Expression::Not(Box::new(has_turns))).over(vec![Kind::Break.into()]));
                Expression::Constant("true")
            }
            _ => has_turns,
        };
        vec![Kind::Var(counter, turns).into(), Kind::While(condition).over(body)]
    }

    fn leave_turn(&mut self) -> Vec<Statement> {
        let leave = if self.chance(50) { Kind::Break } else { Kind::Continue }.into();
        vec![if self.chance(30) { leave } else { Kind::If(self.condition(1)).over(vec![leave]) }]
    }

    /// Puts a label and a `goto` anywhere, which gives jumps in every direction, out of bodies and into them.
    fn add_jump(&mut self, passage: &mut Vec<Statement>, fuse: &'static str) {
        let label = self.choose(&words::LABELS);
        if self.used_labels.contains(&label) {
            return;
        }
        self.used_labels.push(label);
        let target = vec![Kind::Label(label).into(), self.marker()];
        if self.clarified_chance(70) {
            self.insert_anywhere(passage, target)
        } else {
            self.insert_between(passage, target)
        }

        let jump = Statement::from(Kind::Goto(label));
        if self.chance(30) {
            return self.insert_anywhere(passage, vec![jump]);
        }
        // The fuse lets a backward jump happen only so often.
        let burn = Kind::Var(fuse, Expression::Variable(fuse).with("+", Expression::number(1))).into();
        let is_unspent = Expression::Variable(fuse).with("<", Expression::number(self.rng.u32(1..3)));
        self.insert_anywhere(passage, vec![Kind::If(is_unspent).over(vec![burn, jump])]);
        passage.insert(0, Kind::Var(fuse, Expression::number(0)).into());
    }

    fn input(&mut self) -> Vec<Statement> {
        let name = self.choose(&words::NAMES);
        self.define(name, Type::String);
        let mut statements = self.with_status(Kind::Input(name));
        statements.extend(self.show(name, Type::String));
        if self.clarified_chance(50) {
            statements.extend(self.type_test(name));
        }
        statements
    }

    fn command(&mut self) -> Vec<Statement> {
        let commands: Vec<_> = words::COMMANDS.iter().filter(|(_, arguments)| self.allowed(arguments) > 0).collect();
        let (name, arguments) = self.pick(&commands);
        let command = match self.clarified_chance(15) {
            true => Kind::Print(self.pick(&["echo", "print"]), self.argument()),
            false => Kind::Command(name, self.choose(arguments)),
        };
        self.with_status(command)
    }

    fn with_status(&mut self, command: Kind) -> Vec<Statement> {
        let name = words::RESULTS[0];
        // After a failure, a command that leaves the status alone stands out.
        let failing = [("sleep", "soon"), ("input", ""), ("spectest-status", "7")];
        let failure =
            self.clarified_chance(40).then(|| self.pick(&failing)).map(|(name, with)| Kind::Command(name, with));
        let kinds = failure.into_iter().chain([command, Kind::Var(name, Expression::Status)]);
        let mut statements: Vec<Statement> = kinds.map(Statement::from).collect();
        if self.clarified_chance(50) {
            // `status.only-commands`, `status.interpolation`
            statements.push(Kind::Print("echo", vec![Text { quote: "", pieces: vec![Piece::Bare("?")] }]).into());
        }
        statements.extend(self.show(name, Type::Number));
        statements
    }

    /// `error.when-reached`
    fn unreached_error(&mut self) -> Vec<Statement> {
        let kind = self.rng.u32(..1000) as usize;
        vec![Kind::If(Expression::Constant("false")).over(self.runtime_error(kind))]
    }
}
