//! From the terms that a program writes to propagators, and from those back to goals.

mod expression;
mod formula;
mod residual;

pub use expression::compare;
pub use formula::require_formula;
pub use residual::goals_of;
