//! How a feature is used: who calls it, and which descendants have their own version of it.

use super::feature::FeatureDoc;
use crate::model::{CallSite, Example, Redeclaration};

impl<'m> FeatureDoc<'m> {
    /// With examples and tests first.
    pub fn callers(&self) -> &'m [CallSite] {
        self.model.callers_of(self.class, self.key())
    }

    /// The first few calls from other classes that differ in their text.
    pub fn examples(&self) -> Vec<Example<'m>> {
        self.model.examples(self.class, self.key())
    }

    pub fn has_tested_redeclaration(&self) -> bool {
        let mut redeclarations = self.redeclarations().into_iter();
        redeclarations.any(|it| {
            !self
                .model
                .tests_of(it.class, Some(it.member.key()))
                .is_empty()
        })
    }

    /// For a deferred feature the descendants that implement it, and for an effective one all that
    /// redeclare it.
    pub fn redeclarations(&self) -> Vec<Redeclaration<'m>> {
        let mut found = self.model.redeclarations(self.class, self.key());
        if self.is_deferred() {
            found.retain(|it| !it.member.is_deferred);
        }
        found
    }
}
