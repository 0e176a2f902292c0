//! Terms, text, numbers, sorting and the database.

use binwam_machine::Runtime;

pub fn install(_runtime: &Runtime) {}
