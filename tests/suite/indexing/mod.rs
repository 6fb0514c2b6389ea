//! `arbo index`. Whatever happens to an index or to its files, the result is that of `--no-index`.
//! The tests check this through `fixture::compared`.

mod changes;
mod concurrency;
mod damage;
mod fixture;
mod searching;
mod storage;
