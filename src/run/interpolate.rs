//! What a string or an expanded argument means.

use crate::error::{Cause, Fault};
use crate::syntax::tree::Piece;
use crate::value::Value;
use crate::value::text::{Text, append};
use crate::variables::Variables;

/// `string.interpolation`: each time, and from left to right, every `$name` is replaced by its variable's text.
/// `string.no-rescan`: the pieces were found when the program was parsed, so inserted text is never examined.
pub fn expand(template: &[Piece], variables: &Variables) -> Result<String, Fault> {
    // `string.undefined`: inserting an undefined variable is the same error as reading one.
    let insert = |result: &mut String, variable| variables.read(variable)?.with_text(|text| append(result, text));
    let mut result = String::new();
    for piece in template {
        match *piece {
            Piece::Text(ref text) => append(&mut result, text)?,
            Piece::Status => append(&mut result, &variables.status.to_string())?,
            Piece::Variable(variable) => insert(&mut result, variable)?,
            // `string.long-name`: if the long name is defined at this moment, it is the one meant.
            Piece::LongOrShort(long, _) if variables.is_defined(long) => insert(&mut result, long)?,
            // `string.short-name`: otherwise the short name is, and the rest of the long name is plain text. If that
            // is undefined too, the error names it. `syntax/string.rs` finds the two names.
            Piece::LongOrShort(long, Some(short)) => {
                insert(&mut result, short)?;
                append(&mut result, &variables.names[long][variables.names[short].len()..])?;
            }
            // `string.literal-dollar`: with no short name either, as in `$5`, the `$` and what follows are plain text.
            Piece::LongOrShort(long, None) => append(&mut result, &format!("${}", variables.names[long]))?,
            // `argument.bad-braces`: in an argument they are no syntax error, but an error once expansion reaches them.
            Piece::BadBraces => return Err(Cause::BadBracesInArgument.into()),
        }
    }
    Ok(result)
}

/// The expansion, as a value. `"${s}x"` is made by a join, and so is as cheap to repeat as `s + "x"`.
pub fn string(template: &[Piece], variables: &Variables) -> Result<Text, Fault> {
    match template {
        [Piece::Variable(first), rest @ ..] if let Value::String(head) = variables.read(*first)? => {
            head.join(&expand(rest, variables)?)
        }
        _ => expand(template, variables).map(Text::from),
    }
}
