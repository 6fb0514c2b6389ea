//! A program written against the library of a release keeps working. Each release has one such
//! program in `tests/released/`, which changes only to correct a wrong result.

#[path = "../released/0.1.0/library.rs"]
mod release_0_1_0;
