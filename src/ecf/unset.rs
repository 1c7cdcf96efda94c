//! Reports each unset variable once, however many ECFs use it.

use std::collections::BTreeMap;

use super::file::EcfFile;
use crate::support::diagnostic::{Diagnostic, Severity};
use crate::support::element::Element;
use crate::support::variables::ExpandError;

#[derive(Default)]
pub struct UnsetVariables {
    by_name: BTreeMap<String, Diagnostic>,
    endless: Vec<Diagnostic>,
}

impl UnsetVariables {
    /// A variable that keeps classes off the site is a warning. One that only hides a library is a note.
    pub fn record(
        &mut self,
        cause: &ExpandError,
        file: &EcfFile,
        element: &Element,
        loses_classes: bool,
    ) {
        let ExpandError::Unset(name) = cause else {
            let message = format!("this location is skipped: {cause}");
            return self
                .endless
                .push(file.place(Diagnostic::warning(message), element));
        };
        let severity = if loses_classes {
            Severity::Warning
        } else {
            Severity::Note
        };
        if self
            .by_name
            .get(name)
            .is_none_or(|known| known.severity < severity)
        {
            let effect = if loses_classes {
                "its classes are left out"
            } else {
                "its libraries are not read"
            };
            let message = format!(
                "{cause}, so {effect}; set it in the environment or under `variables` in the config"
            );
            self.by_name.insert(
                name.clone(),
                file.place(Diagnostic::new(severity, message), element),
            );
        }
    }

    pub fn merge(&mut self, other: Self) {
        self.endless.extend(other.endless);
        for (name, diagnostic) in other.by_name {
            if self
                .by_name
                .get(&name)
                .is_none_or(|known| known.severity < diagnostic.severity)
            {
                self.by_name.insert(name, diagnostic);
            }
        }
    }

    pub fn into_diagnostics(self) -> impl Iterator<Item = Diagnostic> {
        self.by_name.into_values().chain(self.endless)
    }
}
