//! Compares what a class declares before its features: marks, generics, ancestors, creators and
//! conversions.

use rustc_hash::FxHashSet;

use super::finding::Finding;
use super::kind::Kind;
use super::models::{ClassPair, Side};
use super::pairing::is_offered;
use crate::describe::{Conversion, CreatorDoc, Direction};
use crate::eiffel::{Key, Keyword, Span};
use crate::model::{Type, Voidness};

/// Each of these before a formal generic refuses some of what its clients could write without it.
const LIMITING_MARKS: [&str; 4] = ["attached", "expanded", "frozen", "reference"];

impl ClassPair<'_> {
    pub fn mark_findings(&self) -> Vec<Finding> {
        use Kind::*;
        let (old, new) = (self.models.old, self.models.new);
        let of_mark = |mark, put_on, taken_off| {
            let was_set = old.has_mark(self.old, mark);
            Finding::of_mark(was_set, new.has_mark(self.new, mark), put_on, taken_off)
        };
        let mut findings = Vec::new();
        findings.extend(of_mark(Keyword::Deferred, ClassDeferred, ClassEffective));
        findings.extend(of_mark(Keyword::Frozen, ClassFrozen, ClassUnfrozen));
        let expansion = of_mark(
            Keyword::Expanded,
            ClassExpansionChanged,
            ClassExpansionChanged,
        );
        findings.extend(expansion.map(|finding| self.with_headers(finding)));

        let syntax = new.syntax(self.new);
        if let (None, Some(message)) = (old.syntax(self.old).obsolete, syntax.obsolete) {
            findings.push(Finding::new(ClassObsolete).now(syntax.string_value(message)));
        }
        findings
    }

    fn with_headers(&self, finding: Finding) -> Finding {
        let finding = finding.was(self.doc(Side::Old).header());
        finding.now(self.doc(Side::New).header())
    }

    pub fn generic_findings(&self) -> Vec<Finding> {
        let count = self.models.old.syntax(self.old).generics.len();
        let worst = if count != self.models.new.syntax(self.new).generics.len() {
            Some(Kind::GenericCountChanged)
        } else if self.has_reordered_generics() {
            Some(Kind::GenericsReordered)
        } else {
            let kinds = (0..count).filter_map(|it| self.constraint_change(it));
            kinds.min_by_key(|kind| kind.verdict())
        };
        Vec::from_iter(worst.map(|kind| self.with_headers(Finding::new(kind))))
    }

    fn constraint_change(&self, position: usize) -> Option<Kind> {
        let constraints = |side| {
            let model = self.models.model(side);
            let mut constraints = model.constraints(self.class(side), position);
            // No constraint is the same as `detachable separate ANY`.
            let admits_everything = |it: &Type| {
                model.class_key(it) == Some(Key::of("ANY"))
                    && model.voidness(it) == Voidness::Allowed
                    && it.marks.is_separate
            };
            constraints.retain(|it| !admits_everything(it));
            constraints
        };
        let (old, new) = (constraints(Side::Old), constraints(Side::New));
        let follows = |old: &Type, new: &Type| {
            let shift = self.shift(old, new);
            !shift.narrows && !shift.is_unclear
        };
        let precedes = |old: &Type, new: &Type| {
            let shift = self.shift(old, new);
            !shift.widens && !shift.is_unclear
        };
        let admits_all = new.iter().all(|b| old.iter().any(|a| follows(a, b)));
        let admits_no_more = old.iter().all(|a| new.iter().any(|b| precedes(a, b)));
        let old_demands = self.demands(Side::Old, position);
        let new_demands = self.demands(Side::New, position);
        if !new_demands.is_subset(&old_demands) {
            return Some(Kind::ConstraintNarrowed);
        }
        match (admits_all, admits_no_more && old_demands == new_demands) {
            (true, true) => None,
            (true, false) => Some(Kind::ConstraintWidened),
            (false, true) => Some(Kind::ConstraintNarrowed),
            (false, false) => Some(Kind::ConstraintChanged),
        }
    }

    /// What a formal generic asks besides conformance: the marks before its name, and the creators
    /// after its constraints.
    fn demands(&self, side: Side, position: usize) -> FxHashSet<Key> {
        let syntax = self.models.model(side).syntax(self.class(side));
        let Some(formal) = syntax.generics.get(position) else {
            return FxHashSet::default();
        };
        let earlier = syntax.code_tokens(Span::new(syntax.header.start, formal.name));
        let earlier: Vec<&str> = earlier.map(|token| syntax.word(token)).collect();
        let marks = earlier
            .iter()
            .rev()
            .take_while(|word| !matches!(**word, "[" | ","));
        let mut demands: FxHashSet<Key> = marks.map(|word| Key::of(word)).collect();
        demands.retain(|&mark| LIMITING_MARKS.iter().any(|it| Key::of(it) == mark));

        let creators = formal
            .creators
            .iter()
            .filter(|&it| syntax.kind(it).is_name());
        demands.extend(creators.map(|token| syntax.key(token)));
        demands
    }

    /// The ancestors that the class conforms to on `side` only. Those that come with a nearer one
    /// are left out.
    pub fn ancestors_only_on(&self, side: Side) -> Vec<Finding> {
        let models = self.models;
        let (model, other_model) = (models.model(side), models.model(side.other()));
        let other_class = self.class(side.other());
        let others = other_model.conforming_ancestors(other_class);
        let mut implied = Vec::new();
        let mut findings = Vec::new();
        for ancestor in model.conforming_ancestors(self.class(side)) {
            let name = model.class_key(&ancestor);
            if implied.contains(&name) || !self.can_be_named(side, &ancestor) {
                continue;
            }
            let moved = self.moved(&ancestor, side.other());
            let mut namesakes = (others.iter())
                .filter(|it| other_model.class_key(it) == other_model.class_key(&moved));
            // Where the ancestor's own generics have changed, that is the change.
            let is_kept = namesakes.any(|it| {
                it.actuals().len() != moved.actuals().len()
                    || other_model.conforms_unmarked(it, &moved, other_class)
            });
            if is_kept {
                continue;
            }
            if let Some(class) = ancestor.class() {
                let further = model.conforming_ancestors(class);
                implied.extend(further.iter().map(|it| model.class_key(it)));
            }
            let text = self.doc(side).type_text(&ancestor);
            findings.push(match side {
                Side::Old => Finding::new(Kind::AncestorRemoved).about(name).was(text),
                Side::New => Finding::new(Kind::AncestorAdded).about(name).now(text),
            });
        }
        findings
    }

    /// No client names a hidden class, and a class that is gone is reported by itself.
    fn can_be_named(&self, side: Side, ancestor: &Type) -> bool {
        let model = self.models.model(side);
        let Some(class) = ancestor.class().filter(|&it| model.is_published(it)) else {
            return true;
        };
        let is_gone = side == Side::Old && self.counterpart(class, Side::New).is_none();
        is_offered(model, class) && !is_gone
    }

    pub fn creator_findings(&self) -> Vec<Finding> {
        // A class that becomes deferred or effective is reported as that.
        let is_deferred = |side| self.models.model(side).syntax(self.class(side)).is_deferred;
        if is_deferred(Side::Old) || is_deferred(Side::New) {
            return Vec::new();
        }
        let old = self.doc(Side::Old).usable_creators();
        let new = self.doc(Side::New).usable_creators();
        let is_namesake = |a: &CreatorDoc, b: &CreatorDoc| a.name.eq_ignore_ascii_case(b.name);
        let mut findings = Vec::new();
        for before in &old {
            let finding = match new.iter().find(|after| is_namesake(before, after)) {
                Some(after) => self.access_finding(
                    &before.access,
                    &after.access,
                    Kind::CreatorRestricted,
                    Kind::CreatorOpened,
                ),
                None => {
                    let feature = self.doc(Side::Old).feature(Key::of(before.name));
                    let mut finding = Finding::new(Kind::CreatorRemoved);
                    finding.was_obsolete = feature.and_then(|it| it.obsolete_message());
                    Some(finding.was(self.creator_text(Side::Old, before)))
                }
            };
            findings.extend(finding.map(|it| it.on(before.name)));
        }
        for after in &new {
            if !old.iter().any(|before| is_namesake(before, after)) {
                let finding = Finding::new(Kind::CreatorAdded).on(after.name);
                findings.push(finding.now(self.creator_text(Side::New, after)));
            }
        }
        findings
    }

    fn creator_text(&self, side: Side, creator: &CreatorDoc) -> String {
        let feature = self.doc(side).feature(Key::of(creator.name));
        let signature = feature.map(|it| it.signature_after_name());
        format!("{}{}", creator.name, signature.unwrap_or_default())
    }

    pub fn conversion_findings(&self) -> Vec<Finding> {
        let old = self.doc(Side::Old).conversion_types();
        let new = self.doc(Side::New).conversion_types();
        let is_same = |before: &Conversion, after: &Conversion| {
            before.direction == after.direction && self.shift(&before.other, &after.other).is_none()
        };
        let mut findings = Vec::new();
        for before in &old {
            if !new.iter().any(|after| is_same(before, after)) {
                let text = self.conversion_text(Side::Old, before);
                findings.push(Finding::new(Kind::ConversionRemoved).was(text));
            }
        }
        for after in &new {
            if !old.iter().any(|before| is_same(before, after)) {
                let text = self.conversion_text(Side::New, after);
                findings.push(Finding::new(Kind::ConversionAdded).now(text));
            }
        }
        findings
    }

    fn conversion_text(&self, side: Side, conversion: &Conversion) -> String {
        let other = self.doc(side).type_text(&conversion.other);
        match conversion.direction {
            Direction::From => format!("from {other}"),
            Direction::To => format!("to {other}"),
        }
    }
}
