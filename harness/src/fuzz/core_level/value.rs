//! Values and operators, as far as core rules define them.

#[derive(Clone, PartialEq)]
pub enum Value {
    Number(f64),
    String(String),
    Boolean(bool),
    Null,
}

impl Value {
    /// Only a number that every host holds exactly and prints alike (`number.double`, `number.negative-zero`).
    pub fn number(number: f64) -> Option<Self> {
        let is_plain =
            (number * 16.0).fract() == 0.0 && number.abs() < 1e6 && (number != 0.0 || number.is_sign_positive());
        is_plain.then_some(Self::Number(number))
    }

    pub fn whole(&self) -> Option<i32> {
        match self {
            Self::Number(number) if number.fract() == 0.0 => Some(*number as i32),
            _ => None,
        }
    }

    /// `value.truthiness`
    pub fn boolean(&self) -> Option<bool> {
        if let Self::Boolean(value) = self { Some(*value) } else { None }
    }

    /// `value.text`
    pub fn text(&self) -> Option<String> {
        match self {
            Self::Number(number) => Some(number.to_string()),
            Self::String(text) => Some(text.clone()),
            Self::Boolean(_) | Self::Null => None,
        }
    }

    pub fn apply(self, operator: &str, right: Self) -> Option<Self> {
        // `operator.strict-equality`, `operator.concatenate-mixed`, `operator.order-mixed`, `value.numeric-string`
        if std::mem::discriminant(&self) != std::mem::discriminant(&right) {
            return None;
        }
        let are_whole = self.whole().and(right.whole()).is_some();
        // `number.shortest`: a whole number that comes from fractions might print as `2.0`.
        let result = |number: f64| Self::number(number).filter(|result| are_whole || result.whole().is_none());
        match (self, operator, right) {
            (a, "==", b) => Some(Self::Boolean(a == b)),
            (a, "!=", b) => Some(Self::Boolean(a != b)),
            (Self::Boolean(a), "&&", Self::Boolean(b)) => Some(Self::Boolean(a && b)),
            (Self::Boolean(a), "||", Self::Boolean(b)) => Some(Self::Boolean(a || b)),
            (Self::String(a), "+", Self::String(b)) => Some(Self::String(a + &b)),
            (Self::Number(a), _, Self::Number(b)) => match operator {
                "<" => Some(Self::Boolean(a < b)),
                "<=" => Some(Self::Boolean(a <= b)),
                ">" => Some(Self::Boolean(a > b)),
                ">=" => Some(Self::Boolean(a >= b)),
                "+" => result(a + b),
                "-" => result(a - b),
                "*" => result(a * b),
                "/" if !are_whole || a % b == 0.0 => result(a / b), // `operator.true-division`
                "%" if are_whole && a >= 0.0 && b > 0.0 => result(a % b), // `operator.remainder-sign`
                _ => None,
            },
            _ => None,
        }
    }
}
