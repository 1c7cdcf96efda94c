//! Compares what a class declares before its features: marks, generics, creators and
//! conversions.

use super::access::Access;
use crate::diff::difference::Difference;
use crate::diff::kind::Kind;
use crate::diff::pairing::ClassPair;
use crate::doc::{ClassDoc, Conversion};
use crate::eiffel::{Audience, Key};

/// A creation procedure that some class may use.
pub struct Creator<'d> {
    pub key: Key,
    name: &'d str,
    access: Access<'d>,
}

impl<'d> Creator<'d> {
    pub fn all_of(doc: &'d ClassDoc) -> Vec<Self> {
        let creator = |name: &'d str, audience, clients| Self {
            key: Key::of(name),
            name,
            access: Access { audience, clients },
        };
        let mut creators = Vec::new();
        for name in &doc.creators {
            creators.push(creator(name, Audience::Everyone, &[]));
        }
        for it in &doc.restricted_creators {
            creators.push(creator(&it.name, Audience::NamedClasses, &it.clients));
        }
        creators
    }

    /// As in `make (n: INTEGER)`.
    fn text(&self, doc: &ClassDoc) -> String {
        let feature = doc.feature(self.key);
        let signature = feature.map(|it| it.details.signature_after_name());
        format!("{}{}", self.name, signature.unwrap_or_default())
    }
}

impl ClassPair<'_> {
    pub fn mark_differences(&self) -> Vec<Difference> {
        use Kind::*;
        let of_mark = |mark, put_on, taken_off| {
            let is_on = |doc: &ClassDoc| doc.marks().any(|it| it == mark);
            Difference::of_mark(is_on(self.old), is_on(self.new), put_on, taken_off)
        };
        let mut differences = Vec::new();
        differences.extend(of_mark("deferred", ClassDeferred, ClassEffective));
        differences.extend(of_mark("frozen", ClassFrozen, ClassUnfrozen));
        let expansion = of_mark("expanded", ClassExpansionChanged, ClassExpansionChanged);
        differences.extend(expansion.map(|difference| self.with_headers(difference)));

        if let (None, Some(message)) = (&self.old.obsolete, &self.new.obsolete) {
            differences.push(Difference::new(ClassObsolete).now(message));
        }
        differences
    }

    fn with_headers(&self, difference: Difference) -> Difference {
        let difference = difference.was(&self.old.header.text);
        difference.now(&self.new.header.text)
    }

    pub fn generic_differences(&self) -> Vec<Difference> {
        let count = self.old.formals.len();
        let worst = if count != self.new.formals.len() {
            Some(Kind::GenericCountChanged)
        } else if self.has_reordered_generics() {
            Some(Kind::GenericsReordered)
        } else {
            let kinds = (0..count).filter_map(|it| self.constraint_change(it));
            kinds.min_by_key(|kind| kind.verdict())
        };
        Vec::from_iter(worst.map(|kind| self.with_headers(Difference::new(kind))))
    }

    pub fn creator_differences(&self) -> Vec<Difference> {
        // A class that becomes deferred or effective is reported as that.
        if self.old.is_deferred || self.new.is_deferred {
            return Vec::new();
        }
        let old = Creator::all_of(self.old);
        let new = Creator::all_of(self.new);
        let mut differences = Vec::new();
        for before in &old {
            let difference = match new.iter().find(|after| before.key == after.key) {
                Some(after) => self.access_difference(
                    &before.access,
                    &after.access,
                    Kind::CreatorRestricted,
                    Kind::CreatorOpened,
                ),
                None => {
                    let feature = self.old.feature(before.key);
                    let mut difference = Difference::new(Kind::CreatorRemoved);
                    difference.was_obsolete = feature.and_then(|it| it.details.obsolete.clone());
                    Some(difference.was(before.text(self.old)))
                }
            };
            differences.extend(difference.map(|it| it.on(before.name)));
        }
        for after in &new {
            if !old.iter().any(|before| before.key == after.key) {
                let difference = Difference::new(Kind::CreatorAdded).on(after.name);
                differences.push(difference.now(after.text(self.new)));
            }
        }
        differences
    }

    pub fn conversion_differences(&self) -> Vec<Difference> {
        let (old, new) = (&self.old.conversion_types, &self.new.conversion_types);
        let text = |it: &Conversion| format!("{} {}", it.direction.word(), it.other);
        let mut differences = Vec::new();
        for (before, conversion) in old.iter().enumerate() {
            if !(0..new.len()).any(|after| self.is_same_conversion(before, after)) {
                differences.push(Difference::new(Kind::ConversionRemoved).was(text(conversion)));
            }
        }
        for (after, conversion) in new.iter().enumerate() {
            if !(0..old.len()).any(|before| self.is_same_conversion(before, after)) {
                differences.push(Difference::new(Kind::ConversionAdded).now(text(conversion)));
            }
        }
        differences
    }
}
