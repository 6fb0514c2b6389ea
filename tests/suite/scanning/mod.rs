//! `arbo scan`, `arbo test` and `arbo init`. What rules match is tested by the files in `tests/rules`.

mod built_in;
mod configuration;
mod examples;
mod filtering;
mod fixture;
mod relations;
mod reporting;
