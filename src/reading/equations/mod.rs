//! Equations as people and programs write them.
//!
//! The text loses the words around it (`pasted`), and is cut into `tokens` and then `statements`. The `script` follows
//! these to the polynomials that vanish on the curve, and `shapes` says what kind of model they are.

mod constructors;
mod expression;
mod fault;
mod names;
mod parser;
mod pasted;
mod script;
mod shapes;
mod statements;
#[cfg(test)]
mod tests;
mod tokens;
mod values;

use std::str::FromStr;

use statements::Statements;

use super::{files, typography};
use crate::error::{Error, Result, fail};
use crate::limits;
use crate::model::Model;
use crate::model::given::GivenCurve;

impl GivenCurve {
    /// The curve in a text.
    pub fn read(text: &str) -> Result<Self> {
        if text.len() > limits::EQUATION_BYTES {
            fail!(OutOfReach, "an equation of {} bytes is above the limit of {}", text.len(), limits::EQUATION_BYTES);
        }
        let text = &pasted::equations(files::uncommented(text).trim_end())?;
        if pasted::names_the_line(text) {
            return Self::of_model(&Model::Line);
        }
        let plain = typography::plain(text);
        let statements = Statements::new(&tokens::scan(&plain).map_err(|fault| fault.located(text))?);
        if statements.symbols() == 0 {
            fail!(InvalidInput, "there is no equation");
        }
        let (equations, names) = script::read(&statements).map_err(|fault| fault.located(text))?;
        if equations.is_empty() { Self::of_model(&Model::Line) } else { shapes::curve(&equations, &names) }
    }
}

impl FromStr for Model {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Ok(GivenCurve::read(text)?.model)
    }
}
