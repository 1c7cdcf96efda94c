//! Problems as values. Stages return them; only `cli` prints them.

use std::fmt::{self, Display};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// Worth knowing, but never a reason to fail, even under `--strict`.
    Note,
    Warning,
    Error,
}

impl Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Note => "note",
            Self::Warning => "warning",
            Self::Error => "error",
        })
    }
}

/// A line and a column in characters, both counted from 1.
#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

/// What is wrong with a link. These are the findings of `check`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum LinkFault {
    UnknownClass,
    UnknownFeature,
    AmbiguousClass,
    DeadLink,
    DeadAnchor,
    UnsafeLink,
    StaleCovers,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Diagnostic {
    pub path: Option<PathBuf>,
    pub position: Option<Position>,
    pub severity: Severity,
    pub message: String,
    /// For a broken link: the fault, and the name or path that was not found.
    pub link: Option<(LinkFault, String)>,
}

impl Diagnostic {
    pub fn new(severity: Severity, message: impl Into<String>) -> Self {
        Self {
            path: None,
            position: None,
            severity,
            message: message.into(),
            link: None,
        }
    }

    pub fn error(message: impl Into<String>) -> Self {
        Self::new(Severity::Error, message)
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, message)
    }

    pub fn broken_link(
        fault: LinkFault,
        subject: impl Into<String>,
        message: impl Into<String>,
    ) -> Self {
        Self {
            link: Some((fault, subject.into())),
            ..Self::warning(message)
        }
    }

    /// An I/O error, as in `cannot read: Permission denied`.
    pub fn io(action: &str, path: &Path, cause: impl Display) -> Self {
        Self::error(format!("cannot {action}: {cause}")).in_file(path)
    }

    pub fn in_file(self, path: impl Into<PathBuf>) -> Self {
        Self {
            path: Some(path.into()),
            ..self
        }
    }

    pub fn at(self, position: Position) -> Self {
        Self {
            position: Some(position),
            ..self
        }
    }

    /// For a fault that the run can go on from.
    pub fn into_warning(self) -> Self {
        Self {
            severity: Severity::Warning,
            ..self
        }
    }
}

impl Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.path, self.position) {
            (Some(path), Some(at)) => write!(f, "{}:{}:{}: ", path.display(), at.line, at.column)?,
            (Some(path), None) => write!(f, "{}: ", path.display())?,
            (None, _) => {}
        }
        write!(f, "{}: {}", self.severity, self.message)
    }
}

/// Why a command stopped.
#[derive(Debug)]
pub enum Failure {
    /// Bad usage, config or input, found before anything was written: exit code 2.
    Input(Diagnostic),
    /// A write or a sync went wrong: exit code 1.
    Run(Diagnostic),
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Input(diagnostic)
    }
}

/// The candidate that `wrong` is most likely a slip for, if any is close.
pub fn nearest<'a>(wrong: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let budget = (wrong.len() / 3).clamp(1, 8);
    let is_affixed = |long: &str, short: &str| {
        short.len() > 3 && (long.ends_with(short) || long.starts_with(short))
    };
    candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(wrong.len()) <= budget + 3)
        .map(|candidate| (strsim::osa_distance(wrong, candidate), candidate))
        .filter(|&(distance, name)| {
            distance <= budget || is_affixed(name, wrong) || is_affixed(wrong, name)
        })
        .min()
        .map(|(_, candidate)| candidate)
}

/// The tail of a message that offers the nearest candidate, or nothing.
pub fn did_you_mean<'a>(wrong: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    nearest(wrong, candidates)
        .map(|name| format!("; did you mean `{name}`?"))
        .unwrap_or_default()
}
