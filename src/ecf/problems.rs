//! Gathers what is wrong in the ECFs. An unset variable is reported once, however many use it.

use std::collections::BTreeMap;

use super::syntax::file::EcfFile;
use crate::support::diagnostic::{Diagnostic, Severity};
use crate::support::element::Element;
use crate::support::variables::ExpandError;

#[derive(Default)]
pub struct Problems {
    pub warnings: Vec<Diagnostic>,
    /// By the variable's name, the first of the gravest reports about it.
    unset_variables: BTreeMap<String, Diagnostic>,
    /// About locations whose variables never finish expanding.
    endless_locations: Vec<Diagnostic>,
}

/// What is lost because a location cannot be expanded.
#[derive(Clone, Copy)]
pub enum Loss {
    /// Classes are kept off the site, which is a warning.
    Classes,
    /// A cluster is not read, but any of its classes that lie in the repository are published.
    Cluster,
    /// A library is not read, which is only a note.
    Library,
}

impl Problems {
    /// Adds a warning about `element` of `file`.
    pub fn warn(&mut self, message: impl Into<String>, file: &EcfFile, element: &Element) {
        self.warnings
            .push(file.place(Diagnostic::warning(message), element));
    }

    /// Reports that the location of `element` cannot be expanded.
    pub fn bad_location(
        &mut self,
        cause: &ExpandError,
        loss: Loss,
        file: &EcfFile,
        element: &Element,
    ) {
        let ExpandError::Unset(name) = cause else {
            let warning = Diagnostic::warning(format!("this location is skipped: {cause}"));
            self.endless_locations.push(file.place(warning, element));
            return;
        };
        let (severity, effect) = match loss {
            Loss::Classes => (Severity::Warning, "its classes are left out"),
            Loss::Cluster => (Severity::Note, "its clusters are not read"),
            Loss::Library => (Severity::Note, "its libraries are not read"),
        };
        if self.is_graver_than_known(name, severity) {
            let advice = "set it in the environment or under `variables` in the config";
            let report = Diagnostic::new(severity, format!("{cause}, so {effect}; {advice}"));
            self.unset_variables
                .insert(name.clone(), file.place(report, element));
        }
    }

    /// Adds the problems that were found after these.
    pub fn merge(&mut self, later: Self) {
        self.warnings.extend(later.warnings);
        self.endless_locations.extend(later.endless_locations);
        for (name, report) in later.unset_variables {
            if self.is_graver_than_known(&name, report.severity) {
                self.unset_variables.insert(name, report);
            }
        }
    }

    pub fn into_diagnostics(self) -> impl Iterator<Item = Diagnostic> {
        self.warnings
            .into_iter()
            .chain(self.unset_variables.into_values())
            .chain(self.endless_locations)
    }

    fn is_graver_than_known(&self, variable: &str, severity: Severity) -> bool {
        let known = self.unset_variables.get(variable);
        known.is_none_or(|known| known.severity < severity)
    }
}
