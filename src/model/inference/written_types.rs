//! What a written type comes to for one target: its formals replaced, and its anchors followed.

use super::Inference;
use super::selection::{Selected, Selector};
use crate::eiffel::{
    Actual, AnchorRoot, Entity, Feature, Key, Span, TokenId, TypeForm, TypeId, WrittenType,
};
use crate::model::calls::CallKind;
use crate::model::ids::{ClassId, Word};
use crate::model::inheritance::flat::Member;
use crate::model::names::kernel::KernelClass;
use crate::model::types::{BaseClass, FeatureName, TUPLE, TupleField, Type, TypeKind};

/// Real types take a few dozen steps. Anchors that form a loop, or that double at each step, run
/// out, and their type is unknown.
const FUEL: usize = 256;

/// The setting in which a written type is read.
struct Frame<'f> {
    /// The class whose text has the type.
    text: ClassId,
    /// What `like Current` means.
    target: &'f Type,
    /// The class whose features the anchors mean, which is `text` or a descendant.
    class: ClassId,
    /// The generic parameters of `class`. With `None`, its formals stay.
    class_actuals: Option<&'f [Type]>,
    /// The generic parameters of `text`, in the terms of `class`.
    derivation: &'f [Type],
    place: FramePlace<'f>,
}

enum FramePlace<'f> {
    /// In the code that is being read.
    Code,
    /// In the header of the class that it is read for.
    Header,
    /// In the signature of a feature that is called.
    Signature {
        /// The feature, as the frame's class has it.
        member: &'f Member,
        formal_arguments: &'f [Entity],
        actual_arguments: &'f [Type],
    },
}

impl Inference<'_> {
    pub(super) fn refuel(&mut self) {
        self.fuel = FUEL;
    }

    pub(super) fn burn_fuel(&mut self) -> Option<()> {
        self.fuel = self.fuel.checked_sub(1)?;
        Some(())
    }

    /// A type in the code that is being read.
    pub(super) fn type_in_text(&mut self, id: TypeId) -> Type {
        let frame = Frame {
            text: self.text,
            target: self.current,
            class: self.class,
            class_actuals: None,
            derivation: self.derivation,
            place: FramePlace::Code,
        };
        self.refuel();
        self.evaluate(&self.model.syntax(self.text).types[id], &frame)
    }

    /// A type in the header of the class that the code is read for.
    pub(super) fn type_in_class(&mut self, id: TypeId) -> Type {
        let frame = Frame {
            text: self.class,
            target: self.current,
            class: self.class,
            class_actuals: None,
            derivation: self.current.actuals(),
            place: FramePlace::Header,
        };
        self.evaluate(&self.model.syntax(self.class).types[id], &frame)
    }

    /// The type of a call of `selected` on `target`. That of a command is unknown.
    pub(super) fn result_of(
        &mut self,
        target: &Type,
        selected: &Selected,
        arguments: &[Type],
    ) -> Type {
        match self.model.declaration(selected.member.version).result {
            Some(result) => self.type_in_signature(result, target, selected, arguments),
            None => Type::default(),
        }
    }

    pub(super) fn type_in_signature(
        &mut self,
        id: TypeId,
        target: &Type,
        selected: &Selected,
        actual_arguments: &[Type],
    ) -> Type {
        let model = self.model;
        let member = selected.member;
        let frame = Frame {
            text: member.version.class,
            target,
            class: selected.class,
            class_actuals: Some(&selected.actuals),
            derivation: &model.flat(selected.class).ancestors[member.ancestor].actuals,
            place: FramePlace::Signature {
                member,
                formal_arguments: &model.declaration(member.version).arguments,
                actual_arguments,
            },
        };
        self.evaluate(&model.syntax(frame.text).types[id], &frame)
    }

    /// Gives the arguments and `Result` of an ancestor's `version` the types that they have in the
    /// class's own feature `key`.
    pub(super) fn declare_signature_in_heir(&mut self, version: &Feature, key: Key) {
        let current = self.current;
        let Some(selected) = self.select(current, Selector::Name(key)) else {
            return;
        };
        let in_force = self.model.declaration(selected.member.version);
        for (argument, own) in version.arguments.iter().zip(&in_force.arguments) {
            self.refuel();
            let value = self.type_in_signature(own.written_type, current, &selected, &[]);
            self.bind(argument.name, value);
        }
        self.refuel();
        self.result = self.result_of(current, &selected, &[]);
    }

    fn evaluate(&mut self, written: &WrittenType, frame: &Frame) -> Type {
        if self.burn_fuel().is_none() {
            return Type::default();
        }
        let evaluated = match &written.form {
            TypeForm::Named { name, key, actuals } => self.named(*name, *key, actuals, frame),
            TypeForm::Anchored { root, path } => self.anchored(root, path, frame),
        };
        evaluated.unless_too_large()
    }

    fn named(&mut self, name: TokenId, key: Key, actuals: &[Actual], frame: &Frame) -> Type {
        let model = self.model;
        let syntax = model.syntax(frame.text);
        let word = |token| Word {
            class: frame.text,
            token,
        };
        if let Some(position) = syntax.generics.iter().position(|it| it.key == key) {
            let Some(in_class) = frame.derivation.get(position) else {
                return Type::default();
            };
            return match frame.class_actuals {
                _ if in_class.is_like_current() => frame.target.clone(),
                Some(actuals) => in_class.substitute(actuals),
                None => in_class.clone(),
            };
        }
        let base = model.base_class(word(name), key);
        if key != TUPLE {
            let actuals = actuals.iter().map(|it| self.evaluate(&it.written, frame));
            let actuals = actuals.collect();
            return self.derive(base, actuals);
        }
        let label = |&token: &TokenId| FeatureName {
            key: syntax.key(token),
            written: word(token),
        };
        let fields = actuals.iter().map(|actual| TupleField {
            labels: actual.labels.iter().map(label).collect(),
            field_type: self.evaluate(&actual.written, frame),
        });
        let fields = fields.collect();
        Type::unmarked(TypeKind::Tuple { base, fields })
    }

    /// `FUNCTION [A, B, R]` is short for `FUNCTION [TUPLE [A, B], R]`.
    fn derive(&self, base: BaseClass, mut actuals: Vec<Type>) -> Type {
        if let Some(class) = base.class {
            let syntax = self.model.syntax(class);
            let formal_count = syntax.generics.len();
            if formal_count != actuals.len()
                && let Some(position) = syntax.tuple_formal()
                && let Some(folded_count) = (actuals.len() + 1).checked_sub(formal_count)
            {
                let folded = actuals.drain(position..position + folded_count).collect();
                actuals.insert(position, self.tuple_type(folded));
            }
        }
        Type::unmarked(TypeKind::Class { base, actuals })
    }

    fn anchored(&mut self, root: &AnchorRoot, path: &[TokenId], frame: &Frame) -> Type {
        let mut anchor = match root {
            AnchorRoot::Current => frame.target.clone(),
            AnchorRoot::Name(name) => self.anchor_named(*name, frame),
            AnchorRoot::Type(written) => self.evaluate(written, frame),
        };
        for &name in path {
            let key = self.model.syntax(frame.text).key(name);
            if let Some(field) = self.labelled_field(&anchor, key) {
                anchor = field;
                continue;
            }
            let Some(selected) = self.select(&anchor, Selector::Name(key)) else {
                return Type::default();
            };
            if matches!(frame.place, FramePlace::Code) {
                self.record(
                    Span::single(name),
                    CallKind::Mention,
                    selected.class,
                    selected.member,
                );
            }
            anchor = self.result_of(&anchor, &selected, &[]);
        }
        anchor
    }

    /// The type of the `x` of `like x`, which is an argument or a feature.
    fn anchor_named(&mut self, name: TokenId, frame: &Frame) -> Type {
        let model = self.model;
        let syntax = model.syntax(frame.text);
        let written_key = syntax.key(name);
        let key = match frame.place {
            FramePlace::Code => {
                if let Some(local) = self.locals.get(&written_key) {
                    return local.value.clone();
                }
                model.anchor_in_heir(self.class, self.text, self.lineage, written_key)
            }
            FramePlace::Header => written_key,
            FramePlace::Signature {
                member,
                formal_arguments,
                actual_arguments,
            } => {
                let mut formals = formal_arguments.iter();
                if let Some(position) = formals.position(|it| syntax.key(it.name) == written_key) {
                    let declared = &syntax.types[formal_arguments[position].written_type];
                    return match actual_arguments.get(position) {
                        Some(actual) => actual.clone(),
                        None => self.evaluate(declared, frame),
                    };
                }
                model.anchor_in_signature(frame.class, member, written_key)
            }
        };
        let Some(member) = model.member(frame.class, key) else {
            return Type::default();
        };
        let selected = Selected {
            class: frame.class,
            actuals: frame
                .class_actuals
                .unwrap_or(self.current.actuals())
                .to_vec(),
            member,
        };
        self.result_of(frame.target, &selected, &[])
    }

    pub(super) fn kernel_type(&self, which: KernelClass, actuals: Vec<Type>) -> Type {
        match self.kernel.class(which) {
            Some(class) => self.model.class_type(class, actuals),
            None => Type::default(),
        }
    }

    pub(super) fn tuple_type(&self, items: Vec<Type>) -> Type {
        let TypeKind::Class { base, .. } = self.kernel_type(KernelClass::Tuple, Vec::new()).kind
        else {
            return Type::default();
        };
        let fields = items.into_iter().map(|field_type| TupleField {
            labels: Vec::new(),
            field_type,
        });
        let fields = fields.collect();
        Type::unmarked(TypeKind::Tuple { base, fields }).unless_too_large()
    }
}
