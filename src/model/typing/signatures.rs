//! The types of a feature's arguments and result as one class has them, with anchors followed.

use crate::eiffel::{Key, TypeId};
use crate::model::Model;
use crate::model::ids::ClassId;
use crate::model::inheritance::flat::Member;
use crate::model::names::kernel::KernelClass;
use crate::model::types::{AnchorStart, BaseClass, FeatureName, TupleField, Type, TypeKind};

/// Real types have a few anchors. Those that form a loop run out, and stay as they are written.
const MOST_ANCHORS: usize = 32;

/// `like Current` stays, since it differs from the class's own type in every heir.
pub struct Signature {
    pub arguments: Vec<Type>,
    pub result: Option<Type>,
}

impl Model<'_> {
    pub fn signature(&self, class: ClassId, member: &Member) -> Signature {
        let settle = |written: TypeId| {
            let mut follower = AnchorFollower {
                model: self,
                anchors_left: MOST_ANCHORS,
            };
            follower.written(written, class, member)
        };
        let declaration = self.declaration(member.version);
        let arguments = declaration.arguments.iter();
        Signature {
            arguments: arguments.map(|it| settle(it.written_type)).collect(),
            result: declaration.result.map(settle),
        }
    }

    /// `FUNCTION [A, B, R]` is short for `FUNCTION [TUPLE [A, B], R]`.
    fn with_tuple_spelt_out(&self, base: BaseClass, mut actuals: Vec<Type>) -> Vec<Type> {
        let Some(class) = base.class else {
            return actuals;
        };
        let syntax = self.syntax(class);
        // In older code the type of the target comes first: `PROCEDURE [ANY, TUPLE [A]]`.
        if syntax.tuple_formal() == Some(0)
            && actuals.len() == syntax.generics.len() + 1
            && self.class_key(&actuals[0]) == Some(Key::of("ANY"))
            && matches!(actuals[1].kind, TypeKind::Tuple { .. })
        {
            actuals.remove(0);
        }
        let tuple_class = self.kernel_of(class).class(KernelClass::Tuple);
        if let Some(position) = syntax.tuple_formal()
            && let Some(tuple_class) = tuple_class
            && let Some(count) = (actuals.len() + 1).checked_sub(syntax.generics.len())
            && (count != 1 || matches!(actuals[position].kind, TypeKind::Class { .. }))
            && let TypeKind::Class { base, .. } = self.class_type(tuple_class, Vec::new()).kind
        {
            let items = actuals.drain(position..position + count);
            let fields = items.map(|field_type| TupleField {
                labels: Vec::new(),
                field_type,
            });
            let fields = fields.collect();
            actuals.insert(position, Type::unmarked(TypeKind::Tuple { base, fields }));
        }
        actuals
    }
}

struct AnchorFollower<'m> {
    model: &'m Model<'m>,
    anchors_left: usize,
}

impl AnchorFollower<'_> {
    /// A type in the declaration of `member`, in the terms of `class`.
    fn written(&mut self, id: TypeId, class: ClassId, member: &Member) -> Type {
        let text = member.version.class;
        let written = &self.model.syntax(text).types[id];
        let resolved = self.model.resolve_written_type(text, written);
        self.follow(&resolved, class, member).unless_too_large()
    }

    fn follow(&mut self, written: &Type, class: ClassId, member: &Member) -> Type {
        let model = self.model;
        let kind = match &written.kind {
            TypeKind::Formal(_) => {
                return written.substitute(&model.flat(class).ancestors[member.ancestor].actuals);
            }
            TypeKind::Class { base, actuals } => {
                let actuals = actuals.iter().map(|it| self.follow(it, class, member));
                TypeKind::Class {
                    base: *base,
                    actuals: model.with_tuple_spelt_out(*base, actuals.collect()),
                }
            }
            TypeKind::Tuple { base, fields } => {
                let fields = fields.iter().map(|field| TupleField {
                    labels: field.labels.clone(),
                    field_type: self.follow(&field.field_type, class, member),
                });
                TypeKind::Tuple {
                    base: *base,
                    fields: fields.collect(),
                }
            }
            TypeKind::Anchor { start, path } => match self.anchor(start, path, class, member) {
                Some(anchor) => {
                    return Type {
                        marks: written.marks.over(anchor.marks),
                        kind: anchor.kind,
                    };
                }
                None => written.kind.clone(),
            },
            TypeKind::Unknown => TypeKind::Unknown,
        };
        Type {
            marks: written.marks,
            kind,
        }
    }

    /// `None` where the anchor leads to a feature that is not known.
    fn anchor(
        &mut self,
        start: &AnchorStart,
        path: &[FeatureName],
        class: ClassId,
        member: &Member,
    ) -> Option<Type> {
        self.anchors_left = self.anchors_left.checked_sub(1)?;
        let mut target = match start {
            AnchorStart::Current => Type::unmarked(TypeKind::Anchor {
                start: AnchorStart::Current,
                path: Vec::new(),
            }),
            AnchorStart::Name(name) => self.named(*name, class, member)?,
            AnchorStart::Type(written) => self.follow(written, class, member),
        };
        for name in path {
            if target.is_like_current() {
                target = self.model.own_type(class);
            }
            let supplier = target.class()?;
            let result = self.result(supplier, self.model.member(supplier, name.key)?)?;
            if !result.is_like_current() {
                target = result.substitute(target.actuals());
            }
        }
        Some(target)
    }

    /// The type of the `x` of `like x`, which is an argument or a feature.
    fn named(&mut self, name: FeatureName, class: ClassId, member: &Member) -> Option<Type> {
        let model = self.model;
        let text = model.syntax(member.version.class);
        let mut arguments = model.declaration(member.version).arguments.iter();
        if let Some(argument) = arguments.find(|it| text.key(it.name) == name.key) {
            return Some(self.written(argument.written_type, class, member));
        }
        let key = model.anchor_in_signature(class, member, name.key);
        self.result(class, model.member(class, key)?)
    }

    fn result(&mut self, class: ClassId, member: &Member) -> Option<Type> {
        let result = self.model.declaration(member.version).result?;
        Some(self.written(result, class, member))
    }
}
