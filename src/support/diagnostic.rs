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

/// One message for the user, with the place that it is about. The order is by file, then by line.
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

    /// A warning about a link. `subject` is the name or path that was not found.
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

    /// For a syntax error in `text`. A no-break space looks like a blank, so the message would make
    /// no sense to its reader. A parser may stumble over one only in the next line.
    pub fn naming_no_break_space(mut self, text: &str) -> Self {
        let line = self.position.map_or(0, |at| at.line as usize);
        let nearby = text.lines().zip(1..=line).skip(line.saturating_sub(2));
        if let Some((_, number)) = nearby.filter(|(it, _)| it.contains('\u{A0}')).last() {
            self.message += &format!("; line {number} has a no-break space, which is not a blank");
        }
        self
    }

    /// For a fault that the run can go on from.
    pub fn into_warning(self) -> Self {
        self.with_severity(Severity::Warning)
    }

    pub fn with_severity(self, severity: Severity) -> Self {
        Self { severity, ..self }
    }

    /// Whether it is about a link, and fails `check`.
    pub fn is_broken_link(&self) -> bool {
        self.link.is_some() && self.severity > Severity::Note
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

/// A slip may have one wrong letter for this many bytes of the name.
const BYTES_PER_TYPO: usize = 3;
const MOST_TYPOS: usize = 8;
/// How much more than by its typos the length of a slip may differ, for a prefix such as `EL_`.
const AFFIX_BYTES: usize = 3;
/// A shorter name is the start or the end of too many others to suggest them.
const SHORTEST_STEM: usize = 4;

/// The candidate that `wrong` is most likely a slip for, if any is close. Of two that are equally
/// close, it is the first in the alphabet.
pub fn nearest<'a>(wrong: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let allowed_typos = (wrong.len() / BYTES_PER_TYPO).clamp(1, MOST_TYPOS);
    let mut close = Vec::new();
    for candidate in candidates {
        if candidate.len().abs_diff(wrong.len()) > allowed_typos + AFFIX_BYTES {
            continue;
        }
        let typos = strsim::osa_distance(wrong, candidate);
        if typos <= allowed_typos || extends(candidate, wrong) || extends(wrong, candidate) {
            close.push((typos, candidate));
        }
    }
    let (_fewest_typos, best) = close.into_iter().min()?;
    Some(best)
}

/// Whether `name` is `stem` with a prefix or a suffix.
fn extends(name: &str, stem: &str) -> bool {
    stem.len() >= SHORTEST_STEM && (name.ends_with(stem) || name.starts_with(stem))
}

/// The tail of a message that offers the nearest candidate, or nothing.
pub fn did_you_mean<'a>(wrong: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    match nearest(wrong, candidates) {
        Some(name) => format!("; did you mean `{name}`?"),
        None => String::new(),
    }
}
