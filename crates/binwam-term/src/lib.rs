//! Cells, the symbol table, numbers, heaps and off-heap terms. Knows no syntax and no code.

pub mod number;
