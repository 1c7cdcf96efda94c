//! Whether a value of one type may stand where another type is asked for.
//!
//! Classes are told apart by name, so that the versions of a class for two platforms are one.

use crate::eiffel::{Attachment, Key, KeyMap, Keyword, TokenKind};
use crate::model::Model;
use crate::model::ids::ClassId;
use crate::model::inheritance::flat::MOST_DERIVATIONS;
use crate::model::types::{Type, TypeKind};

const ANY: Key = Key::of("ANY");
const NONE: Key = Key::of("NONE");

/// Constraints such as `[G -> H, H -> G]` would otherwise be followed for ever.
const MOST_STEPS: usize = 500;

/// Whether a type admits `Void`, from the narrowest to the widest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Voidness {
    Never,
    /// A formal generic without a mark.
    AsTheActual,
    Allowed,
}

impl Model<'_> {
    /// `LIST [G]` for the class `LIST`.
    pub fn own_type(&self, class: ClassId) -> Type {
        self.class_type(class, Type::formals(self.syntax(class).generics.len()))
    }

    /// Whether the class is declared with a mark such as `frozen` or `expanded`.
    pub fn has_mark(&self, class: ClassId, mark: Keyword) -> bool {
        let syntax = self.syntax(class);
        let kinds = syntax.header.iter().map(|token| syntax.kind(token));
        let mut marks = kinds.take_while(|&kind| kind != TokenKind::Keyword(Keyword::Class));
        marks.any(|kind| kind == TokenKind::Keyword(mark))
    }

    /// The name of the class of a class type, whichever alias it is written with.
    pub fn class_key(&self, of: &Type) -> Option<Key> {
        match of.kind {
            TypeKind::Class { base, .. } | TypeKind::Tuple { base, .. } => {
                Some(base.class.map_or(base.key, |class| self.files[class].key))
            }
            _ => None,
        }
    }

    /// A class type without a mark is attached.
    pub fn voidness(&self, of: &Type) -> Voidness {
        let is_expanded = |class| self.has_mark(class, Keyword::Expanded);
        match (of.marks.attachment, &of.kind) {
            (Some(Attachment::Detachable), _) if !of.class().is_some_and(is_expanded) => {
                Voidness::Allowed
            }
            (None, TypeKind::Formal(_)) => Voidness::AsTheActual,
            _ => Voidness::Never,
        }
    }

    /// The constraints of one of the class's formal generics.
    pub fn constraints(&self, class: ClassId, position: usize) -> Vec<Type> {
        let syntax = self.syntax(class);
        let formal = syntax.generics.get(position);
        let constraints = formal.into_iter().flat_map(|formal| &formal.constraints);
        constraints
            .map(|it| self.resolve_written_type(class, &syntax.types[it.written_type]))
            .collect()
    }

    /// The ancestors that the class conforms to, in its own terms and the nearest first. Those of
    /// which only the name is known are among them, and `ANY` is not.
    pub fn conforming_ancestors(&self, class: ClassId) -> Vec<Type> {
        let mut reached = vec![self.own_type(class)];
        let mut positions: KeyMap<Vec<usize>> = KeyMap::default();
        let mut next = 0;
        while next < reached.len() {
            for parent in self.conforming_parents(&reached[next]) {
                let Some(key) = self.class_key(&parent).filter(|&key| key != ANY) else {
                    continue;
                };
                let derivations = positions.entry(key).or_default();
                let is_new = derivations.iter().all(|&it| reached[it] != parent);
                if is_new && derivations.len() < MOST_DERIVATIONS {
                    derivations.push(reached.len());
                    reached.push(parent);
                }
            }
            next += 1;
        }
        reached.split_off(1)
    }

    fn conforming_parents(&self, heir: &Type) -> Vec<Type> {
        let Some(class) = heir.class() else {
            return Vec::new();
        };
        let syntax = self.syntax(class);
        let clauses = syntax.parents.iter().filter(|it| it.is_conforming);
        clauses
            .map(|clause| self.resolve_written_type(class, &syntax.types[clause.written_type]))
            .map(|parent| parent.substitute(heir.actuals()))
            .collect()
    }

    /// Whether `source` is known to conform to `target`, leaving aside the marks before either.
    /// Both are in the terms of `class`.
    pub fn conforms_unmarked(&self, source: &Type, target: &Type, class: ClassId) -> bool {
        let mut search = Conformance {
            model: self,
            class,
            steps_left: MOST_STEPS,
        };
        search.unmarked(source, target)
    }
}

struct Conformance<'m> {
    model: &'m Model<'m>,
    class: ClassId,
    steps_left: usize,
}

impl Conformance<'_> {
    fn marked(&mut self, source: &Type, target: &Type) -> bool {
        let model = self.model;
        // Whether `ANY` admits every `G` depends on the actual, which is the client's choice.
        let is_open = matches!(source.kind, TypeKind::Formal(_)) && target.class().is_some();
        let admits = model.voidness(source) <= model.voidness(target)
            || (is_open && model.voidness(source) == Voidness::AsTheActual);
        admits
            && (target.marks.is_separate || !source.marks.is_separate)
            && self.unmarked(source, target)
    }

    fn unmarked(&mut self, source: &Type, target: &Type) -> bool {
        let model = self.model;
        if self.steps_left == 0 {
            return false;
        }
        self.steps_left -= 1;
        if source.kind == target.kind {
            return true;
        }
        if model.class_key(target) == Some(ANY) || model.class_key(source) == Some(NONE) {
            return true;
        }
        match (&source.kind, &target.kind) {
            (TypeKind::Formal(position), _) => {
                let constraints = model.constraints(self.class, *position);
                constraints.iter().any(|it| self.unmarked(it, target))
            }
            _ if source.is_like_current() => self.unmarked(&model.own_type(self.class), target),
            (TypeKind::Tuple { .. }, TypeKind::Tuple { .. }) => {
                let (given, wanted) = (source.tuple_items(), target.tuple_items());
                given.len() >= wanted.len()
                    && given.iter().zip(wanted).all(|(a, b)| self.marked(a, b))
            }
            _ => self.by_inheritance(source, target),
        }
    }

    fn by_inheritance(&mut self, source: &Type, target: &Type) -> bool {
        let model = self.model;
        let Some(wanted) = model.class_key(target) else {
            return false;
        };
        if model.class_key(source) == Some(wanted) {
            return self.actuals(source.actuals(), target.actuals());
        }
        let Some(class) = source.class() else {
            return false;
        };
        let ancestors = model.conforming_ancestors(class);
        let mut namesakes = ancestors
            .iter()
            .filter(|it| model.class_key(it) == Some(wanted));
        namesakes.any(|ancestor| {
            let actuals = Type::substitute_all(ancestor.actuals(), source.actuals());
            self.actuals(&actuals, target.actuals())
        })
    }

    fn actuals(&mut self, given: &[Type], wanted: &[Type]) -> bool {
        given.len() == wanted.len() && given.iter().zip(wanted).all(|(a, b)| self.marked(a, b))
    }
}
