use std::path::PathBuf;

use crate::error::Result;
use crate::record::Record;

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// A choice that the library made.
    Note,
    /// A reason to doubt the data or the tree.
    Warning,
    /// An input that was skipped.
    Error,
}

/// Something that the library has to say besides the result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// A word that stays the same in every release, such as "weak_root".
    pub kind: String,
    /// How much it matters.
    pub severity: Severity,
    /// What was found.
    pub text: String,
    /// What to do about it.
    pub advice: Option<String>,
    /// The file of the first case.
    pub file: Option<PathBuf>,
    /// The line in that file, from 1.
    pub line: Option<u64>,
}

impl Record {
    pub fn diagnostics(&self) -> Result<Vec<Diagnostic>> {
        let kinds = self.texts("diagnostic_kinds")?;
        let severities = self.texts("diagnostic_severities")?;
        let (texts, advice) = (
            self.texts("diagnostic_texts")?,
            self.texts("diagnostic_advice")?,
        );
        let (files, lines) = (
            self.texts("diagnostic_files")?,
            self.counts("diagnostic_lines")?,
        );
        let given = |text: &String| Some(text.clone()).filter(|text| !text.is_empty());
        let diagnostic = |i: usize| Diagnostic {
            kind: kinds[i].clone(),
            severity: match severities[i].as_str() {
                "note" => Severity::Note,
                "error" => Severity::Error,
                _ => Severity::Warning,
            },
            text: texts[i].clone(),
            advice: given(&advice[i]),
            file: given(&files[i]).map(PathBuf::from),
            line: Some(lines[i]).filter(|&line| line > 0),
        };
        Ok((0..kinds.len()).map(diagnostic).collect())
    }
}
