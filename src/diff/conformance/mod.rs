//! The questions that only the models can answer: which types conform to which, and what a class
//! takes from each parent. No type of the model leaves this folder.

mod ancestors;
mod constraints;
mod parents;
mod shift;
mod signatures;

pub use parents::Parents;
pub use shift::Shift;
pub use signatures::TypeChange;

use super::pairing::{ClassPair, Side};
use crate::doc::ClassRef;
use crate::model::{ClassId, Knowledge, Model, Place, Type};

impl<'d> ClassPair<'d> {
    /// What the version `to` has for a class of the other version, if it has read that.
    pub fn counterpart(&self, class: ClassRef, to: Side) -> Option<ClassRef> {
        let versions = self.versions;
        if let Some(partner) = versions.partner(to.other(), class) {
            return Some(partner);
        }
        let model = self.model(to);
        let name = versions.docs(to.other()).name(class);
        let found = model.resolve(name, Place::Class(self.id(to))).class()?;
        (model.knowledge(found) != Knowledge::NameOnly).then(|| self.class_ref(to, found))
    }

    fn model(&self, side: Side) -> &'d Model<'d> {
        self.versions.docs(side).model()
    }

    /// The class itself in the model of `side`.
    fn id(&self, side: Side) -> ClassId {
        self.versions.docs(side).in_model(self.doc(side).id)
    }

    fn class_ref(&self, side: Side, class: ClassId) -> ClassRef {
        self.versions.docs(side).class_ref(class)
    }

    fn counterpart_in_model(&self, class: ClassId, to: Side) -> Option<ClassId> {
        let found = self.counterpart(self.class_ref(to.other(), class), to)?;
        Some(self.versions.docs(to).in_model(found))
    }

    fn type_text(&self, side: Side, of: &Type) -> String {
        self.versions.docs(side).type_text(self.id(side), of)
    }
}
