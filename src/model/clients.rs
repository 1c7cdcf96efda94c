//! The classes that a feature is exported to by name.

use rustc_hash::FxHashSet;

use super::Model;
use super::flat::Member;
use super::ids::{ClassId, Word};
use crate::eiffel::{Audience, Clients, Key, TokenKind};

impl Model<'_> {
    /// Every class in a list of clients that holds for the feature, each once and by name.
    pub fn named_clients(&self, class: ClassId, key: Key) -> Vec<Word> {
        let mut search = ClientSearch {
            model: self,
            seen: FxHashSet::default(),
            clients: Vec::new(),
        };
        search.visit(class, key);
        let mut clients = search.clients;
        clients.sort_by_key(|&client| self.word(client));
        clients.dedup_by_key(|client| self.word(*client));
        clients
    }

    /// Whether every class may call the feature on every compiler. A redeclaration under
    /// `feature {NONE}` keeps the clients of its precursors, and only `export` takes them away.
    pub fn is_open_by_inheritance(&self, class: ClassId, key: Key) -> bool {
        let mut seen = FxHashSet::default();
        let mut pending = vec![(class, key)];
        while let Some((class, key)) = pending.pop() {
            if self.member(class, key).is_some_and(Member::is_exported) {
                return true;
            }
            for step in self.known_parents(class) {
                let exports = step.clause.map_or(&[][..], |clause| clause.exports.of(key));
                let names = step.origins_of(key);
                for name in names.filter(|&it| self.member(step.parent, it).is_some()) {
                    if exports.iter().any(|export| export.clients.is_everyone()) {
                        return true;
                    }
                    if exports.is_empty() && seen.insert((step.parent, name)) {
                        pending.push((step.parent, name));
                    }
                }
            }
        }
        false
    }
}

/// A search up through the parents.
struct ClientSearch<'m> {
    model: &'m Model<'m>,
    seen: FxHashSet<(ClassId, Key)>,
    clients: Vec<Word>,
}

impl ClientSearch<'_> {
    fn visit(&mut self, class: ClassId, key: Key) {
        let model = self.model;
        let Some(member) = model.member(class, key) else {
            return;
        };
        if member.callable_by == Audience::Nobody || !self.seen.insert((class, key)) {
            return;
        }
        if member.is_own() {
            self.add(class, model.declaration(member.version).clients);
        }
        for step in model.known_parents(class) {
            let exports = step.clause.map_or(&[][..], |clause| clause.exports.of(key));
            for name_in_parent in step.origins_of(key) {
                if model.member(step.parent, name_in_parent).is_none() {
                    continue;
                }
                for export in exports {
                    self.add(class, export.clients);
                }
                if exports.is_empty() || step.is_conforming() {
                    self.visit(step.parent, name_in_parent);
                }
            }
        }
    }

    fn add(&mut self, class: ClassId, clients: Clients) {
        let syntax = self.model.syntax(class);
        for token in clients.span.iter() {
            let is_class = syntax.kind(token) == TokenKind::ClassMention;
            if is_class && !syntax.word(token).eq_ignore_ascii_case("NONE") {
                self.clients.push(Word { class, token });
            }
        }
    }
}
