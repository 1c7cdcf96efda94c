//! How a type of the old version stands to one of the new version.

use std::cmp::Ordering;

use crate::diff::pairing::{ClassPair, Side};
use crate::eiffel::Key;
use crate::model::{AnchorStart, Type, TypeKind};

/// Both are set where one part of a type narrows and another widens.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Shift {
    /// The new type is known to refuse a value that the old one admits.
    pub narrows: bool,
    pub widens: bool,
    /// Its class differs, and neither conforms to the other as far as is known.
    pub is_unclear: bool,
}

impl Shift {
    pub fn is_none(self) -> bool {
        self == Self::default()
    }

    fn add(&mut self, old_to_new: Ordering) {
        self.widens |= old_to_new == Ordering::Less;
        self.narrows |= old_to_new == Ordering::Greater;
    }
}

impl ClassPair<'_> {
    pub(super) fn shift(&self, old: &Type, new: &Type) -> Shift {
        let mut shift = Shift::default();
        // An anchor that leads nowhere may stand for any type, with any marks.
        if has_loose_anchor(old) || has_loose_anchor(new) {
            let old_text = self.type_text(Side::Old, old);
            let new_text = self.type_text(Side::New, new);
            if old.kind != new.kind {
                shift.is_unclear = Key::of(&old_text) != Key::of(&new_text);
                return shift;
            }
        }
        let old_voidness = self.model(Side::Old).voidness(old);
        shift.add(old_voidness.cmp(&self.model(Side::New).voidness(new)));
        shift.add(old.marks.is_separate.cmp(&new.marks.is_separate));

        // Clients compile against the new hierarchy. The old one serves where the new version has
        // not read a class, since nothing there uses it any more.
        let mut conformance = self.conformance(Side::New, &self.moved(old, Side::New), new);
        if conformance == (false, false) && self.has_unread_class(old) {
            conformance = self.conformance(Side::Old, old, &self.moved(new, Side::Old));
        }
        match conformance {
            (true, true) => shift.is_unclear = !keeps_labels(old, new),
            (true, false) => shift.widens = true,
            (false, true) => shift.narrows = true,
            (false, false) => shift.is_unclear = true,
        }
        // Whether a formal generic admits `Void` is its client's choice, so its marks say nothing
        // against those of another type.
        let is_formal = |it: &Type| matches!(it.kind, TypeKind::Formal(_));
        if is_formal(old) != is_formal(new) && old.marks == new.marks {
            shift.widens = conformance == (true, false);
            shift.narrows = conformance == (false, true);
        }
        shift
    }

    /// Whether `old` conforms to `new`, and whether `new` conforms to `old`.
    fn conformance(&self, side: Side, old: &Type, new: &Type) -> (bool, bool) {
        let model = self.model(side);
        let class = self.id(side);
        let forwards = model.conforms_unmarked(old, new, class);
        (forwards, model.conforms_unmarked(new, old, class))
    }

    fn has_unread_class(&self, old: &Type) -> bool {
        let is_unread = |class| self.counterpart_in_model(class, Side::New).is_none();
        old.class().is_some_and(is_unread) || parts(old).iter().any(|it| self.has_unread_class(it))
    }

    /// A type of the other version in the terms of the version `to`. It serves for comparing only,
    /// since its words are still those of the other version.
    pub(super) fn moved(&self, original: &Type, to: Side) -> Type {
        let mut moved = original.clone();
        self.move_in_place(&mut moved, to);
        moved
    }

    fn move_in_place(&self, moved: &mut Type, to: Side) {
        let from = self.model(to.other());
        let name = from.class_key(moved);
        if let TypeKind::Class { base, .. } | TypeKind::Tuple { base, .. } = &mut moved.kind {
            base.key = name.unwrap_or(base.key);
            base.class = base
                .class
                .and_then(|class| self.counterpart_in_model(class, to));
        }
        match &mut moved.kind {
            TypeKind::Class { actuals, .. } => {
                for actual in actuals {
                    self.move_in_place(actual, to);
                }
            }
            TypeKind::Tuple { fields, .. } => {
                for field in fields {
                    self.move_in_place(&mut field.field_type, to);
                }
            }
            TypeKind::Anchor {
                start: AnchorStart::Type(target),
                ..
            } => self.move_in_place(target, to),
            TypeKind::Formal(position) => match self.formal_position(*position, to) {
                Some(found) => *position = found,
                None => moved.kind = TypeKind::Unknown,
            },
            TypeKind::Anchor { .. } | TypeKind::Unknown => {}
        }
    }
}

fn parts(whole: &Type) -> Vec<&Type> {
    let mut parts = whole.tuple_items();
    parts.extend(whole.actuals());
    parts
}

fn has_loose_anchor(of: &Type) -> bool {
    matches!(of.kind, TypeKind::Anchor { .. }) && !of.is_like_current()
}

/// Clients read a tuple's items by their labels, so each must stay in its place.
fn keeps_labels(old: &Type, new: &Type) -> bool {
    let new_labels = labels(new);
    let mut old_labels = labels(old).into_iter().enumerate();
    let are_kept = old_labels
        .all(|(position, label)| label.is_none() || new_labels.get(position) == Some(&label));
    let mut inner = parts(old).into_iter().zip(parts(new));
    are_kept && inner.all(|(old, new)| keeps_labels(old, new))
}

/// One entry for each item of a tuple.
fn labels(of: &Type) -> Vec<Option<Key>> {
    let TypeKind::Tuple { fields, .. } = &of.kind else {
        return Vec::new();
    };
    let mut labels = Vec::new();
    for field in fields {
        labels.extend(field.labels.iter().map(|label| Some(label.key)));
        if field.labels.is_empty() {
            labels.push(None);
        }
    }
    labels
}
