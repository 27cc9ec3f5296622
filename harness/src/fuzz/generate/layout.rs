//! All that should make no difference to what a program does, and its input.

use super::{Generator, words};
use crate::fuzz::tree::{Kind, Program, Statement};
use crate::suite::case::{Need, SourceForm};

impl Generator<'_> {
    pub fn empty_program(&mut self) -> Program {
        let mut program = Program::default();
        if !self.scope.without.contains(&Need::Stdin) {
            program.input = self.several(0, 3, |generator| generator.choose(&words::INPUT_LINES));
            program.input.extend(self.clarified_chance(30).then(|| self.pick(&words::UNENDED_INPUT_LINES)));
        }
        program.source.extend(self.clarified_chance(25).then(|| self.pick(&[SourceForm::Crlf, SourceForm::Cr])));
        program.source.extend(self.clarified_chance(10).then_some(SourceForm::Bom));
        program.source.extend(self.clarified_chance(15).then_some(SourceForm::NoFinalNewline));
        if self.clarified_chance(10) {
            program.margin = self.pick(&words::STEPS);
        }
        program
    }

    pub fn lay_out(&mut self, block: &mut [Statement], is_outermost: bool) {
        let (is_core, chance) = (self.scope.is_core, self.untidiness);
        for Statement { kind, body, layout } in block {
            if self.chance(chance / 2) && (!is_core || (is_outermost && !kind.is_continuation())) {
                layout.above = Some(self.choose(&words::LINES_ABOVE));
            }
            if self.chance(chance) && !(is_core && matches!(kind, Kind::Input(_) | Kind::Command(..))) {
                layout.tail = self.choose(&words::TAILS);
            }
            if self.clarified_chance(chance * 2) {
                layout.gap = self.pick(&words::GAPS);
            }
            if !body.is_empty() && self.clarified_chance(chance * 2) {
                layout.step = self.pick(&words::STEPS);
            }
            self.lay_out(body, false);
        }
    }
}
