//! Terms, text, numbers, sorting and the database.

#[allow(dead_code)]
pub mod text;

use binwam_machine::Runtime;

pub fn install(_runtime: &Runtime) {}
