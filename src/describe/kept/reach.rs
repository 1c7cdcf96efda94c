//! Which classes an edit can have reached.
//!
//! A class's document and listing are made from the texts of the class and of its ancestors, and
//! from the interfaces of the classes that those name, directly or through others. Nothing else in
//! the model has a say, so nothing has to record what was read.

use serde::{Deserialize, Serialize};

use crate::describe::ids::Ids;
use crate::eiffel::{Class, SectionKind, Span};
use crate::model::{ClassId, Model};
use crate::support::hashing;
use crate::support::ids::IdVec;

/// Hashes of what the model has of one class by itself.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct ClassInputs {
    text: u64,
    /// Its declarations, and what the class names in its code mean.
    interface: u64,
}

/// From the one that reaches least to the one that reaches most.
#[derive(Clone, Copy, PartialEq)]
pub enum Change {
    None,
    /// Only comments, assertions or bodies differ, which reaches the descendants.
    Text,
    Interface,
}

impl ClassInputs {
    pub fn of(ids: &Ids, class: ClassId) -> Self {
        let model = ids.model;
        // The names come in no order, so their hashes are added up.
        let meanings = model
            .referents_of(class)
            .map(|(name, it)| hashing::fingerprint((name, ids.class(it))));
        let meanings = meanings.fold(0, u64::wrapping_add);
        let implied = model.implied_classes(class).map(|it| ids.class(it));
        let setting = (
            model.knowledge(class),
            model.loop_name(class),
            Vec::from_iter(implied),
        );
        Self {
            text: model.text_hash(class),
            interface: hashing::fingerprint((declarations(model.syntax(class)), meanings, setting)),
        }
    }

    pub fn change_since(&self, earlier: &Self) -> Change {
        if self.interface != earlier.interface {
            Change::Interface
        } else if self.text != earlier.text {
            Change::Text
        } else {
            Change::None
        }
    }
}

/// A hash of all that decides what a call on the class means.
fn declarations(syntax: &Class) -> u64 {
    let mut hash = hashing::fingerprint(syntax.slice(syntax.header));
    for section in &syntax.sections {
        if matches!(
            section.kind,
            SectionKind::Inheritance | SectionKind::Creators | SectionKind::Other
        ) {
            hash = hashing::fingerprint((hash, syntax.slice(section.span)));
        }
    }
    for feature in syntax.features.iter() {
        let names = feature.names.iter().map(|it| &syntax.names[it]);
        let last = names
            .flat_map(|it| [it.span.end, it.aliases.end])
            .fold(feature.signature.end, Ord::max);
        let heading = syntax.slice(Span::new(feature.span.start, last));
        hash = hashing::fingerprint((
            hash,
            heading,
            syntax.slice(feature.clients.span),
            feature.body,
        ));
    }
    hashing::fingerprint((hash, syntax.slice(syntax.conversions)))
}

/// For each class, whether its document or its listing may differ after these changes.
pub fn classes_reached(model: &Model, changes: IdVec<ClassId, Change>) -> IdVec<ClassId, bool> {
    let with = |wanted| {
        changes
            .entries()
            .filter(move |(_, it)| **it == wanted)
            .map(|(class, _)| class)
    };
    let named = |class| {
        model
            .referents_of(class)
            .map(|(_, it)| it)
            .chain(model.implied_classes(class))
    };
    let mut is_reached = dependants(model, with(Change::Interface).collect(), named);
    let descendants = dependants(model, with(Change::Text).collect(), |it| {
        model.parent_classes(it)
    });
    for (class, &is_descendant) in descendants.entries() {
        is_reached[class] |= is_descendant;
    }
    is_reached
}

/// For each class, whether it is among `changed`, or leads to one of them by `dependencies`.
fn dependants<Dependencies: Iterator<Item = ClassId>>(
    model: &Model,
    changed: Vec<ClassId>,
    dependencies: impl Fn(ClassId) -> Dependencies,
) -> IdVec<ClassId, bool> {
    let classes = model.all_classes();
    let mut is_reached: IdVec<ClassId, bool> = vec![false; classes.len()].into();
    if changed.is_empty() {
        return is_reached;
    }
    let mut direct: IdVec<ClassId, Vec<ClassId>> = vec![Vec::new(); classes.len()].into();
    for class in classes.iter() {
        dependencies(class).for_each(|it| direct[it].push(class));
    }
    let mut pending = changed;
    while let Some(class) = pending.pop() {
        if !std::mem::replace(&mut is_reached[class], true) {
            pending.append(&mut direct[class]);
        }
    }
    is_reached
}
