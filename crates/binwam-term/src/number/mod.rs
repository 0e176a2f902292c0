//! Numbers outside the heap, and the functions that `is/2` evaluates.
