//! Whether a feature or a class now asks more, or promises less.

use super::clauses::{Clause, ClauseReader, Edits};
use crate::diff::difference::Difference;
use crate::diff::kind::Kind;
use crate::diff::pairing::{ClassPair, Side};
use crate::doc::{AssertionGroup, FeatureDoc};
use crate::eiffel::{Body, Key, KeyMap};

/// The kinds of change for one part of a contract.
#[derive(Clone, Copy)]
struct Kinds {
    lost: Kind,
    gained: Kind,
    changed: Kind,
}

const PRECONDITION: Kinds = Kinds {
    lost: Kind::PreconditionRemoved,
    gained: Kind::PreconditionAdded,
    changed: Kind::PreconditionChanged,
};
const POSTCONDITION: Kinds = Kinds {
    lost: Kind::PostconditionRemoved,
    gained: Kind::PostconditionAdded,
    changed: Kind::PostconditionChanged,
};
const INVARIANT: Kinds = Kinds {
    lost: Kind::InvariantRemoved,
    gained: Kind::InvariantAdded,
    changed: Kind::InvariantChanged,
};

/// One way to satisfy a precondition. Without clauses it is `True`.
#[derive(Default)]
struct Alternative {
    /// The class that states it.
    from: Key,
    clauses: Vec<Clause>,
}

impl Alternative {
    /// Whether a call that satisfies this also satisfies one of `others`.
    fn implies_one_of(&self, others: &[Self]) -> bool {
        let implies = |other: &Self| {
            other
                .clauses
                .iter()
                .all(|it| it.follows_from(&self.clauses))
        };
        others.iter().any(implies)
    }

    fn text(&self) -> String {
        let clauses: Vec<&str> = self.clauses.iter().map(|it| it.text.as_str()).collect();
        clauses.join("; ")
    }

    fn is_unread(&self) -> bool {
        self.clauses.iter().any(|clause| clause.is_unread)
    }
}

/// Compares the assertions of one class.
pub struct Contracts<'a> {
    pub pair: ClassPair<'a>,
    /// The new names of the class's features that seem to have been renamed.
    pub new_names: &'a KeyMap<Key>,
    /// Whether one version has read an ancestor that the other could not. What only one side
    /// inherits is then left out.
    pub is_blurred: bool,
}

impl<'a> Contracts<'a> {
    pub fn of_class(&self) -> Vec<Difference> {
        let (old, new) = (self.invariant(Side::Old), self.invariant(Side::New));
        let has_moved = |side, clause: &Clause| self.is_postcondition_beyond(side, clause);
        let (old, new) = without_moved(&old, &new, has_moved);
        self.differences(&old, &new, INVARIANT)
    }

    pub fn of_feature(&self, old: &FeatureDoc, new: &FeatureDoc) -> Vec<Difference> {
        let states_something =
            |it: &FeatureDoc| it.details.contract.groups().next().is_some() || is_constant(it);
        if !states_something(old) && !states_something(new) {
            return Vec::new();
        }
        let (old_arguments, new_arguments) = arguments_by_position(old, new);
        let old_reader = self.reader(Side::Old, old_arguments);
        let new_reader = self.reader(Side::New, new_arguments);
        let (old_contract, new_contract) = (&old.details.contract, &new.details.contract);

        let has_unknown_version =
            old_contract.has_unknown_precursor || new_contract.has_unknown_precursor;
        let mut differences = self.precondition_differences(
            &self.alternatives(&old_reader, &old_contract.precondition, has_unknown_version),
            &self.alternatives(&new_reader, &new_contract.precondition, has_unknown_version),
        );
        let (old_clauses, mut new_clauses) = without_moved(
            &self.postcondition(&old_reader, old, &old_contract.postcondition),
            &self.postcondition(&new_reader, new, &new_contract.postcondition),
            |side, clause| self.is_invariant_beyond(side, new.key, clause),
        );
        let mut kinds = POSTCONDITION;
        if is_constant(new) {
            // It has no place for a postcondition, and only a person can tell if its value fits.
            kinds.lost = kinds.changed;
            // Becoming an attribute is no change, so its `class` only serves to keep the old one.
            if !old_clauses.iter().any(Clause::is_class_mark) {
                new_clauses.retain(|it| !it.is_class_mark());
            }
        }
        differences.extend(self.differences(&old_clauses, &new_clauses, kinds));
        differences
    }

    fn invariant(&self, side: Side) -> Vec<Clause> {
        let reader = self.reader(side, Vec::new());
        self.all_clauses(&reader, &self.pair.doc(side).invariant)
    }

    fn postcondition(
        &self,
        reader: &ClauseReader,
        feature: &FeatureDoc,
        groups: &[AssertionGroup],
    ) -> Vec<Clause> {
        let mut clauses = self.all_clauses(reader, groups);
        if is_constant(feature) {
            let from = feature.version.class;
            let owner = self.pair.versions.docs(reader.side).name(from);
            clauses.push(Clause::of_constant(from, owner));
        }
        clauses
    }

    fn is_attribute(&self, side: Side, key: Key) -> bool {
        let feature = self.pair.doc(side).feature(key);
        feature.is_some_and(|it| matches!(it.details.body, Body::Attribute | Body::Constant))
    }

    /// Whether the other side has `query` as an attribute, and this clause of its postcondition in
    /// the invariant.
    fn is_invariant_beyond(&self, side: Side, query: Key, clause: &Clause) -> bool {
        let other = side.other();
        self.is_attribute(other, query)
            && clause
                .as_invariant_about(query)
                .follows_from(&self.invariant(other))
    }

    /// Whether the other side has this clause of the invariant in the postconditions of the
    /// attributes that it names.
    fn is_postcondition_beyond(&self, side: Side, clause: &Clause) -> bool {
        let reader = self.reader(side.other(), Vec::new());
        let mut stated = Vec::new();
        for &key in clause
            .calls
            .iter()
            .filter(|&&it| self.is_attribute(side, it))
        {
            if let Some(query) = self.pair.doc(side.other()).feature(key) {
                let clauses = self.all_clauses(&reader, &query.details.contract.postcondition);
                stated.extend(clauses.iter().map(|it| it.as_invariant_about(key)));
            }
        }
        clause.follows_from(&stated)
    }

    fn reader(&self, side: Side, arguments: Vec<Key>) -> ClauseReader<'a> {
        ClauseReader {
            pair: self.pair,
            side,
            arguments,
            new_names: self.new_names,
        }
    }

    fn counts(&self, side: Side, group: &AssertionGroup) -> bool {
        !self.is_blurred || self.pair.if_only_on(side, group.from).is_none()
    }

    fn all_clauses(&self, reader: &ClauseReader, groups: &[AssertionGroup]) -> Vec<Clause> {
        let groups = groups.iter().filter(|it| self.counts(reader.side, it));
        groups.flat_map(|group| reader.read(group)).collect()
    }

    /// There is at least one. If any is `True`, the others do not matter and it stands alone.
    fn alternatives(
        &self,
        reader: &ClauseReader,
        groups: &[AssertionGroup],
        has_unknown_version: bool,
    ) -> Vec<Alternative> {
        let mut alternatives = Vec::new();
        if has_unknown_version {
            let class = self.pair.doc(reader.side).id;
            alternatives.push(Alternative {
                from: Key::default(),
                clauses: vec![Clause::of_unknown_ancestor(class)],
            });
        }
        for group in groups.iter().filter(|it| self.counts(reader.side, it)) {
            let alternative = Alternative {
                from: self.pair.versions.lasting_name_of(reader.side, group.from),
                clauses: reader.read(group),
            };
            if alternative.clauses.is_empty() {
                return vec![alternative];
            }
            alternatives.push(alternative);
        }
        if alternatives.is_empty() {
            alternatives.push(Alternative::default());
        }
        alternatives
    }

    fn precondition_differences(
        &self,
        old: &[Alternative],
        new: &[Alternative],
    ) -> Vec<Difference> {
        let refuses_no_more = old.iter().all(|it| it.implies_one_of(new));
        if refuses_no_more && new.iter().all(|it| it.implies_one_of(old)) {
            return Vec::new();
        }
        let mut differences = Vec::new();
        let mut gained = without_equals(new, old);
        let mut lost = Vec::new();
        for before in without_equals(old, new) {
            match gained.iter().position(|after| after.from == before.from) {
                Some(position) => {
                    differences.extend(self.edited(before, gained.remove(position), new))
                }
                None => lost.push(before),
            }
        }
        // What is left on both sides has moved to another class.
        for before in lost {
            if !gained.is_empty() {
                differences.extend(self.edited(before, gained.remove(0), new));
            } else if !before.implies_one_of(new) {
                let kind = if before.is_unread() {
                    Kind::PreconditionChanged
                } else {
                    Kind::PreconditionAlternativeRemoved
                };
                differences.push(Difference::new(kind).about(before.from).was(before.text()));
            }
        }
        for after in gained.into_iter().filter(|it| !it.implies_one_of(old)) {
            let difference = Difference::new(Kind::PreconditionAlternativeAdded);
            differences.push(difference.about(after.from).now(after.text()));
        }
        differences
    }

    /// The differences for one alternative, where `all_new` is the whole of the new precondition.
    fn edited(
        &self,
        old: &Alternative,
        new: &Alternative,
        all_new: &[Alternative],
    ) -> Vec<Difference> {
        let mut differences = self.differences(&old.clauses, &new.clauses, PRECONDITION);
        if old.implies_one_of(all_new) {
            differences.retain(|difference| difference.kind != Kind::PreconditionAdded);
        }
        differences
    }

    /// An assertion that was not read may state anything, so what it may replace, or be replaced
    /// by, is for a person to review. So is a clause that goes with a hidden feature.
    fn differences(&self, old: &[Clause], new: &[Clause], kinds: Kinds) -> Vec<Difference> {
        let edits = Edits::between(old, new);
        let changed = edits.changed.iter();
        let gains_unread = edits.gained.iter().any(|it| it.is_unread)
            || changed.clone().any(|(_, new)| new.is_unread);
        let loses_unread = edits.lost.iter().any(|it| it.is_unread)
            || changed.clone().any(|(old, _)| old.is_unread);
        let unless_in_doubt = |kind: Kind, is_in_doubt: bool| {
            let is_worse = kind.verdict() < kinds.changed.verdict();
            Difference::new(if is_in_doubt && is_worse {
                kinds.changed
            } else {
                kind
            })
        };

        let mut differences = Vec::new();
        for (old, new) in changed {
            let difference = Difference::new(kinds.changed).about(old.place);
            differences.push(difference.was(&old.text).now(&new.text));
        }
        for clause in edits.lost {
            let is_in_doubt =
                clause.is_unread || gains_unread || clause.names_lone_hidden_feature();
            let difference = unless_in_doubt(kinds.lost, is_in_doubt);
            let ancestor = self.pair.if_only_on(Side::Old, clause.from);
            differences.push(
                difference
                    .about(clause.place)
                    .was(&clause.text)
                    .through(ancestor),
            );
        }
        for clause in edits.gained {
            let difference = unless_in_doubt(kinds.gained, clause.is_unread || loses_unread);
            let ancestor = self.pair.if_only_on(Side::New, clause.from);
            differences.push(
                difference
                    .about(clause.place)
                    .now(&clause.text)
                    .through(ancestor),
            );
        }
        differences
    }
}

fn is_constant(feature: &FeatureDoc) -> bool {
    feature.details.body == Body::Constant
}

/// Both lists, less the clauses that only one of them has and that have merely moved between a
/// function's postcondition and the invariant, which is the usual place for an attribute's.
fn without_moved(
    old: &[Clause],
    new: &[Clause],
    has_moved: impl Fn(Side, &Clause) -> bool,
) -> (Vec<Clause>, Vec<Clause>) {
    let staying = |side, own: &[Clause], others: &[Clause]| {
        let stays = |it: &&Clause| it.follows_from(others) || !has_moved(side, it);
        own.iter().filter(stays).cloned().collect()
    };
    (staying(Side::Old, old, new), staying(Side::New, new, old))
}

/// Those of `alternatives` that none of `others` is the same as.
fn without_equals<'a>(
    alternatives: &'a [Alternative],
    others: &[Alternative],
) -> Vec<&'a Alternative> {
    let states_all =
        |a: &Alternative, b: &Alternative| b.clauses.iter().all(|it| it.follows_from(&a.clauses));
    let has_equal = |own: &Alternative| {
        let mut others = others.iter();
        others.any(|other| states_all(own, other) && states_all(other, own))
    };
    alternatives.iter().filter(|it| !has_equal(it)).collect()
}

/// Where the number of arguments has changed, positions mean nothing and names must serve.
fn arguments_by_position(old: &FeatureDoc, new: &FeatureDoc) -> (Vec<Key>, Vec<Key>) {
    let keys = |feature: &FeatureDoc| -> Vec<Key> {
        feature
            .details
            .arguments
            .iter()
            .map(|it| Key::of(it))
            .collect()
    };
    let (old, new) = (keys(old), keys(new));
    if old.len() == new.len() {
        (old, new)
    } else {
        (Vec::new(), Vec::new())
    }
}
