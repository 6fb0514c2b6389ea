//! The list of languages.

/// A language that can be searched.
///
/// ```
/// use arbogrep::Language;
///
/// assert_eq!(Language::from_path("stubs.PYI".as_ref()), Some(Language::Python));
/// assert_eq!("rs".parse::<Language>()?.name(), "Rust");
/// assert!("cobol".parse::<Language>().is_err());
/// # Ok::<(), arbogrep::UnknownLanguage>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Language {
    /// Rust.
    Rust,
    /// Java.
    Java,
    /// Python.
    Python,
    /// A made-up second grammar of Python, for the unit tests.
    #[cfg(test)]
    Sample,
}

impl Language {
    /// Every language.
    // Tables are indexed by `language as usize`, so this order is that of the variants.
    pub const ALL: &[Self] = &[
        Self::Rust,
        Self::Java,
        Self::Python,
        #[cfg(test)]
        Self::Sample,
    ];
}
