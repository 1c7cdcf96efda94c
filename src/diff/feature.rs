//! Compares the two versions of one feature, all but its contract.

use super::finding::Finding;
use super::kind::Kind;
use super::models::{ClassPair, Side};
use super::types::Shift;
use crate::describe::FeatureReader;
use crate::model::Type;

#[derive(Clone, Copy)]
pub struct FeaturePair<'m> {
    pub class: ClassPair<'m>,
    pub old: FeatureReader<'m>,
    pub new: FeatureReader<'m>,
}

/// As in `put (v: G)`.
pub fn declaration_text(feature: FeatureReader) -> String {
    format!("{}{}", feature.name(), feature.signature_after_name())
}

impl FeaturePair<'_> {
    pub fn export_finding(&self) -> Option<Finding> {
        let (old, new) = (self.old.access(), self.new.access());
        let class = self.class;
        let is_still_open = || {
            class
                .models
                .new
                .is_open_by_inheritance(class.new, self.new.key())
        };
        let narrowed = if new.audience < old.audience && is_still_open() {
            Kind::ExportHidden
        } else {
            Kind::ExportNarrowed
        };
        class.access_finding(&old, &new, narrowed, Kind::ExportWidened)
    }

    pub fn mark_findings(&self) -> Vec<Finding> {
        use Kind::*;
        let Self { old, new, .. } = self;
        let mut findings = Vec::new();
        findings.extend(Finding::of_mark(
            old.is_frozen(),
            new.is_frozen(),
            FeatureFrozen,
            FeatureUnfrozen,
        ));
        if old.is_deferred() && !new.is_deferred() {
            findings.push(Finding::new(FeatureEffective));
        }
        if let (false, Some(message)) = (old.is_obsolete(), new.obsolete_message()) {
            findings.push(Finding::new(FeatureObsolete).now(message));
        }
        match (old.assigner(), new.assigner()) {
            (Some(name), None) => findings.push(Finding::new(AssignerRemoved).was(name)),
            (None, Some(name)) => findings.push(Finding::new(AssignerAdded).now(name)),
            _ => {}
        }
        for operator in self.operators_only_on(Side::Old, *old, *new) {
            findings.push(Finding::new(AliasRemoved).about(&operator).was(operator));
        }
        for operator in self.operators_only_on(Side::New, *new, *old) {
            findings.push(Finding::new(AliasAdded).about(&operator).now(operator));
        }
        findings.extend(self.alias_conversion_finding());
        findings
    }

    /// An alias that comes or goes as a whole is reported as that.
    fn alias_conversion_finding(&self) -> Option<Finding> {
        let Self { old, new, .. } = self;
        let finding = Finding::of_mark(
            old.has_converting_alias(),
            new.has_converting_alias(),
            Kind::AliasConversionAdded,
            Kind::AliasConversionRemoved,
        )?;
        let new_operators = new.operators();
        let keeps_operator = old.operators().iter().any(|it| new_operators.contains(it));
        keeps_operator.then(|| finding.was(old.aliases()).now(new.aliases()))
    }

    /// An operator that has passed to another feature is still there for clients.
    fn operators_only_on(
        &self,
        side: Side,
        own: FeatureReader,
        other: FeatureReader,
    ) -> Vec<String> {
        let other_class = self.class.doc(side.other());
        let mut operators = own.operators();
        operators.retain(|operator| {
            let holder = other_class.feature_for_operator(operator, own.argument_names().len());
            !holder.is_some_and(|it| it.has_clients()) && !other.operators().contains(operator)
        });
        operators
    }

    pub fn signature_findings(&self) -> Vec<Finding> {
        use Kind::*;
        let (old, new) = (self.old.types(), self.new.types());
        let mut findings = Vec::new();
        if old.arguments.len() == new.arguments.len() {
            for (position, (old, new)) in old.arguments.iter().zip(&new.arguments).enumerate() {
                findings.extend(self.argument_finding(position, old, new));
            }
        } else {
            findings.push(self.with_declarations(ArgumentCountChanged));
        }
        match (self.old.is_query(), self.new.is_query()) {
            (true, false) => findings.push(self.with_declarations(ResultRemoved)),
            (false, true) => findings.push(self.with_declarations(ResultAdded)),
            _ => {}
        }
        if let (Some(old), Some(new)) = (&old.result, &new.result) {
            findings.extend(self.result_finding(old, new));
        }
        findings
    }

    fn with_declarations(&self, kind: Kind) -> Finding {
        let finding = Finding::new(kind).was(declaration_text(self.old));
        finding.now(declaration_text(self.new))
    }

    fn argument_finding(&self, position: usize, old: &Type, new: &Type) -> Option<Finding> {
        let kind = match self.class.shift(old, new) {
            Shift { narrows: true, .. } => Kind::ArgumentNarrowed,
            Shift {
                is_unclear: true, ..
            } => Kind::ArgumentChanged,
            Shift { widens: true, .. } => Kind::ArgumentWidened,
            _ => return None,
        };
        let text = |side, feature: FeatureReader, argument| {
            let name = feature.argument_names()[position];
            format!("{name}: {}", self.class.doc(side).type_text(argument))
        };
        let finding = Finding::new(kind).about(position);
        let finding = finding.was(text(Side::Old, self.old, old));
        Some(finding.now(text(Side::New, self.new, new)))
    }

    fn result_finding(&self, old: &Type, new: &Type) -> Option<Finding> {
        let kind = match self.class.shift(old, new) {
            Shift { widens: true, .. } => Kind::ResultWidened,
            Shift {
                is_unclear: true, ..
            } => Kind::ResultChanged,
            Shift { narrows: true, .. } => Kind::ResultNarrowed,
            _ => return None,
        };
        let finding = Finding::new(kind).was(self.class.doc(Side::Old).type_text(old));
        Some(finding.now(self.class.doc(Side::New).type_text(new)))
    }
}
