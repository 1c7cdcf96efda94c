//! Compares the two versions of one feature, all but its contract.

use super::access::Access;
use crate::diff::conformance::{Shift, TypeChange};
use crate::diff::difference::Difference;
use crate::diff::kind::Kind;
use crate::diff::pairing::{ClassPair, Side};
use crate::doc::FeatureDoc;

#[derive(Clone, Copy)]
pub struct FeaturePair<'d> {
    pub class: ClassPair<'d>,
    pub old: &'d FeatureDoc,
    pub new: &'d FeatureDoc,
}

/// As in `put (v: G)`.
pub fn declaration_text(feature: &FeatureDoc) -> String {
    format!("{}{}", feature.name, feature.details.signature_after_name())
}

impl FeaturePair<'_> {
    pub fn export_difference(&self) -> Option<Difference> {
        let (old, new) = (Access::of(self.old), Access::of(self.new));
        let class = self.class;
        let is_still_open = || class.is_open_by_inheritance(self.new.key);
        let narrowed = if new.audience < old.audience && is_still_open() {
            Kind::ExportHidden
        } else {
            Kind::ExportNarrowed
        };
        class.access_difference(&old, &new, narrowed, Kind::ExportWidened)
    }

    pub fn mark_differences(&self) -> Vec<Difference> {
        use Kind::*;
        let Self { old, new, .. } = *self;
        let mut differences = Vec::new();
        differences.extend(Difference::of_mark(
            old.is_frozen,
            new.is_frozen,
            FeatureFrozen,
            FeatureUnfrozen,
        ));
        if old.is_deferred && !new.is_deferred {
            differences.push(Difference::new(FeatureEffective));
        }
        if let (false, Some(message)) = (old.is_obsolete(), &new.details.obsolete) {
            differences.push(Difference::new(FeatureObsolete).now(message));
        }
        match (old.details.assigner(), new.details.assigner()) {
            (Some(name), None) => differences.push(Difference::new(AssignerRemoved).was(name)),
            (None, Some(name)) => differences.push(Difference::new(AssignerAdded).now(name)),
            _ => {}
        }
        for operator in self.operators_only_on(Side::Old, old, new) {
            differences.push(Difference::new(AliasRemoved).about(&operator).was(operator));
        }
        for operator in self.operators_only_on(Side::New, new, old) {
            differences.push(Difference::new(AliasAdded).about(&operator).now(operator));
        }
        differences.extend(self.alias_conversion_difference());
        differences
    }

    /// An alias that comes or goes as a whole is reported as that.
    fn alias_conversion_difference(&self) -> Option<Difference> {
        let Self { old, new, .. } = self;
        let difference = Difference::of_mark(
            old.has_converting_alias(),
            new.has_converting_alias(),
            Kind::AliasConversionAdded,
            Kind::AliasConversionRemoved,
        )?;
        let new_operators = new.operators();
        let keeps_operator = old.operators().iter().any(|it| new_operators.contains(it));
        keeps_operator.then(|| difference.was(&old.aliases.text).now(&new.aliases.text))
    }

    /// An operator that has passed to another feature is still there for clients.
    fn operators_only_on(&self, side: Side, own: &FeatureDoc, other: &FeatureDoc) -> Vec<String> {
        let other_class = self.class.doc(side.other());
        let mut operators = own.operators();
        operators.retain(|operator| {
            let holder = other_class.feature_for_operator(operator, own.details.arguments.len());
            !holder.is_some_and(|it| it.has_clients()) && !other.operators().contains(operator)
        });
        operators
    }

    pub fn signature_differences(&self) -> Vec<Difference> {
        use Kind::*;
        let changes = self.class.signature_changes(self.old.key, self.new.key);
        let mut differences = Vec::new();
        for (position, change) in changes.arguments {
            differences.push(self.argument_difference(position, change));
        }
        if self.old.details.arguments.len() != self.new.details.arguments.len() {
            differences.push(self.with_declarations(ArgumentCountChanged));
        }
        match (self.old.details.is_query, self.new.details.is_query) {
            (true, false) => differences.push(self.with_declarations(ResultRemoved)),
            (false, true) => differences.push(self.with_declarations(ResultAdded)),
            _ => {}
        }
        differences.extend(changes.result.map(result_difference));
        differences
    }

    fn with_declarations(&self, kind: Kind) -> Difference {
        let difference = Difference::new(kind).was(declaration_text(self.old));
        difference.now(declaration_text(self.new))
    }

    fn argument_difference(&self, position: usize, change: TypeChange) -> Difference {
        let kind = match change.shift {
            Shift { narrows: true, .. } => Kind::ArgumentNarrowed,
            Shift {
                is_unclear: true, ..
            } => Kind::ArgumentChanged,
            _ => Kind::ArgumentWidened,
        };
        let text = |feature: &FeatureDoc, argument_type| {
            format!("{}: {argument_type}", feature.details.arguments[position])
        };
        let difference = Difference::new(kind).about(position);
        difference
            .was(text(self.old, change.old))
            .now(text(self.new, change.new))
    }
}

fn result_difference(change: TypeChange) -> Difference {
    let kind = match change.shift {
        Shift { widens: true, .. } => Kind::ResultWidened,
        Shift {
            is_unclear: true, ..
        } => Kind::ResultChanged,
        _ => Kind::ResultNarrowed,
    };
    Difference::new(kind).was(change.old).now(change.new)
}
