//! Types whose names have been looked up, and the substitution of generic parameters in them.

use super::Model;
use super::ids::{ClassId, Word};
use crate::eiffel::{AnchorRoot, Key, Marks, TokenId, TypeForm, WrittenType};

/// Only a pathological hierarchy, where types double in size at each step, has a type with more
/// parts than this.
const MOST_PARTS: usize = 200;
/// Likewise where types gain a level at each step. Each level adds to the cost of all later steps.
const MOST_LEVELS: usize = 16;

pub const TUPLE: Key = Key::of("TUPLE");

/// A type stands in the terms of one class: its formals and anchors are that class's.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Type {
    pub marks: Marks,
    pub kind: TypeKind,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum TypeKind {
    Class {
        base: BaseClass,
        actuals: Vec<Type>,
    },
    Tuple {
        base: BaseClass,
        fields: Vec<TupleField>,
    },
    /// The formal generic parameter at this position.
    Formal(usize),
    /// `like start.path`.
    Anchor {
        start: AnchorStart,
        path: Vec<FeatureName>,
    },
    #[default]
    Unknown,
}

/// The class that a type names.
#[derive(Clone, Copy, Debug)]
pub struct BaseClass {
    /// `None` when nothing is known of the class but its name.
    pub class: Option<ClassId>,
    pub key: Key,
    pub written: Word,
}

/// `STRING` and `STRING_8` are one class, wherever they are written.
impl PartialEq for BaseClass {
    fn eq(&self, other: &Self) -> bool {
        match (self.class, other.class) {
            (None, None) => self.key == other.key,
            (own, others) => own == others,
        }
    }
}

/// The `x, y: REAL` of `TUPLE [x, y: REAL]`. It may have no labels.
#[derive(Clone, Debug, PartialEq)]
pub struct TupleField {
    pub labels: Vec<FeatureName>,
    pub field_type: Type,
}

#[derive(Clone, Debug, PartialEq)]
pub enum AnchorStart {
    Current,
    /// A feature or an argument.
    Name(FeatureName),
    /// The `{X}` of `like {X}.f`.
    Type(Box<Type>),
}

/// An anchor's name or a tuple's label.
#[derive(Clone, Copy, Debug)]
pub struct FeatureName {
    pub key: Key,
    pub written: Word,
}

impl PartialEq for FeatureName {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

impl Type {
    pub fn unmarked(kind: TypeKind) -> Self {
        Self {
            marks: Marks::default(),
            kind,
        }
    }

    /// `[G, H]` as a class with two formal generics sees itself.
    pub fn formals(count: usize) -> Vec<Self> {
        (0..count)
            .map(|position| Self::unmarked(TypeKind::Formal(position)))
            .collect()
    }

    /// This type with each formal replaced by its entry in `actuals`. A result that is too large is
    /// unknown.
    pub fn substitute(&self, actuals: &[Self]) -> Self {
        self.replace_formals(actuals).unless_too_large()
    }

    /// This type, or an unknown one in place of one that is too large.
    pub fn unless_too_large(self) -> Self {
        let mut parts_left = MOST_PARTS;
        if !self.fits(MOST_LEVELS, &mut parts_left) {
            Self::default()
        } else {
            self
        }
    }

    /// The class of a class type, if it is known.
    pub fn class(&self) -> Option<ClassId> {
        match self.kind {
            TypeKind::Class { base, .. } | TypeKind::Tuple { base, .. } => base.class,
            _ => None,
        }
    }

    pub fn actuals(&self) -> &[Self] {
        match &self.kind {
            TypeKind::Class { actuals, .. } => actuals,
            _ => &[],
        }
    }

    /// The type of each item of a tuple. `x, y: REAL` is two items.
    pub fn tuple_items(&self) -> Vec<&Self> {
        let TypeKind::Tuple { fields, .. } = &self.kind else {
            return Vec::new();
        };
        let mut items = Vec::new();
        for field in fields {
            let count = field.labels.len().max(1);
            items.extend(std::iter::repeat_n(&field.field_type, count));
        }
        items
    }

    pub fn is_like_current(&self) -> bool {
        matches!(&self.kind, TypeKind::Anchor { start: AnchorStart::Current, path } if path.is_empty())
    }

    pub fn substitute_all(types: &[Self], actuals: &[Self]) -> Vec<Self> {
        types.iter().map(|each| each.substitute(actuals)).collect()
    }

    fn replace_formals(&self, actuals: &[Self]) -> Self {
        let kind = match &self.kind {
            TypeKind::Formal(position) => {
                let actual = actuals.get(*position).cloned().unwrap_or_default();
                return Self {
                    marks: self.marks.over(actual.marks),
                    kind: actual.kind,
                };
            }
            TypeKind::Class { base, actuals: own } => TypeKind::Class {
                base: *base,
                actuals: Self::substitute_all(own, actuals),
            },
            TypeKind::Tuple { base, fields } => {
                let substitute = |field: &TupleField| TupleField {
                    labels: field.labels.clone(),
                    field_type: field.field_type.substitute(actuals),
                };
                TypeKind::Tuple {
                    base: *base,
                    fields: fields.iter().map(substitute).collect(),
                }
            }
            TypeKind::Anchor {
                start: AnchorStart::Type(target),
                path,
            } => TypeKind::Anchor {
                start: AnchorStart::Type(Box::new(target.substitute(actuals))),
                path: path.clone(),
            },
            TypeKind::Anchor { .. } | TypeKind::Unknown => self.kind.clone(),
        };
        Self {
            marks: self.marks,
            kind,
        }
    }

    /// Whether this type has at most `levels` of nesting, and no more parts than are left.
    fn fits(&self, levels: usize, parts_left: &mut usize) -> bool {
        if levels == 0 || *parts_left == 0 {
            return false;
        }
        *parts_left -= 1;
        let mut fits = |inner: &Self| inner.fits(levels - 1, parts_left);
        match &self.kind {
            TypeKind::Class { actuals, .. } => actuals.iter().all(fits),
            TypeKind::Tuple { fields, .. } => fields.iter().all(|field| fits(&field.field_type)),
            TypeKind::Anchor {
                start: AnchorStart::Type(target),
                ..
            } => fits(target),
            _ => true,
        }
    }
}

impl Model<'_> {
    /// What a type that is written in `class` means there.
    pub fn resolve_written_type(&self, class: ClassId, written: &WrittenType) -> Type {
        let syntax = self.syntax(class);
        let name_of = |token: &TokenId| FeatureName {
            key: syntax.key(*token),
            written: Word {
                class,
                token: *token,
            },
        };
        let kind = match &written.form {
            TypeForm::Anchored { root, path } => {
                let start = match root {
                    AnchorRoot::Current => AnchorStart::Current,
                    AnchorRoot::Name(token) => AnchorStart::Name(name_of(token)),
                    AnchorRoot::Type(target) => {
                        AnchorStart::Type(Box::new(self.resolve_written_type(class, target)))
                    }
                };
                TypeKind::Anchor {
                    start,
                    path: path.iter().map(name_of).collect(),
                }
            }
            TypeForm::Named { name, key, actuals } => {
                let written = Word {
                    class,
                    token: *name,
                };
                let base = self.base_class(written, *key);
                if let Some(position) = syntax
                    .generics
                    .iter()
                    .position(|formal| formal.key == base.key)
                {
                    TypeKind::Formal(position)
                } else if base.key == TUPLE {
                    let fields = actuals.iter().map(|actual| TupleField {
                        labels: actual.labels.iter().map(name_of).collect(),
                        field_type: self.resolve_written_type(class, &actual.written),
                    });
                    TypeKind::Tuple {
                        base,
                        fields: fields.collect(),
                    }
                } else {
                    let actuals = actuals
                        .iter()
                        .map(|actual| self.resolve_written_type(class, &actual.written));
                    TypeKind::Class {
                        base,
                        actuals: actuals.collect(),
                    }
                }
            }
        };
        Type {
            marks: written.marks,
            kind,
        }
    }

    /// A type of `class` that is written nowhere.
    pub(super) fn class_type(&self, class: ClassId, actuals: Vec<Type>) -> Type {
        let token = self.syntax(class).name.unwrap_or_default();
        let base = BaseClass {
            class: Some(class),
            key: self.files[class].key,
            written: Word { class, token },
        };
        Type::unmarked(TypeKind::Class { base, actuals })
    }

    /// `key` is that of the name at `written`.
    pub(super) fn base_class(&self, written: Word, key: Key) -> BaseClass {
        BaseClass {
            class: self.referents[written.class].get(&key).copied(),
            key,
            written,
        }
    }
}
