//! The types that a class has ceased to conform to, or has come to.

use crate::diff::difference::Difference;
use crate::diff::kind::Kind;
use crate::diff::pairing::{ClassPair, Side, is_offered};
use crate::model::Type;

impl ClassPair<'_> {
    /// The ancestors that the class conforms to on `side` only. Those that come with a nearer one
    /// are left out.
    pub fn ancestors_only_on(&self, side: Side) -> Vec<Difference> {
        let (model, other_model) = (self.model(side), self.model(side.other()));
        let other_class = self.id(side.other());
        let others = other_model.conforming_ancestors(other_class);
        let mut implied = Vec::new();
        let mut differences = Vec::new();
        for ancestor in model.conforming_ancestors(self.id(side)) {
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
            let text = self.type_text(side, &ancestor);
            differences.push(match side {
                Side::Old => Difference::new(Kind::AncestorRemoved).about(name).was(text),
                Side::New => Difference::new(Kind::AncestorAdded).about(name).now(text),
            });
        }
        differences
    }

    /// No client names a hidden class, and a class that is gone is reported by itself.
    fn can_be_named(&self, side: Side, ancestor: &Type) -> bool {
        let docs = self.versions.docs(side);
        let class = ancestor.class().map(|it| docs.class_ref(it));
        let Some(class) = class.filter(|&it| docs.is_published(it)) else {
            return true;
        };
        let is_gone = side == Side::Old && self.counterpart(class, Side::New).is_none();
        is_offered(docs, class) && !is_gone
    }
}
