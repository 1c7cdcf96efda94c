//! Whether a formal generic admits fewer actual ones, or more.

use rustc_hash::FxHashSet;

use crate::diff::kind::Kind;
use crate::diff::pairing::{ClassPair, Side};
use crate::eiffel::{Key, Span};
use crate::model::{Type, Voidness};

/// Each of these before a formal generic refuses some of what its clients could write without it.
const LIMITING_MARKS: [&str; 4] = ["attached", "expanded", "frozen", "reference"];

impl ClassPair<'_> {
    pub fn constraint_change(&self, position: usize) -> Option<Kind> {
        let constraints = |side| {
            let model = self.model(side);
            let mut constraints = model.constraints(self.id(side), position);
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
        let syntax = self.model(side).syntax(self.id(side));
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
}
