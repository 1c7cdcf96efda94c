//! The classes that a feature is exported to by name.

use rustc_hash::FxHashSet;

use super::flat::Member;
use super::versions::USUAL_ASCENT;
use crate::eiffel::{Audience, Clients, Key, TokenKind};
use crate::model::Model;
use crate::model::ids::{ClassId, Word};

impl Model<'_> {
    /// Every class in a list of clients that holds for the feature, each once and by name.
    pub fn named_clients(&self, class: ClassId, key: Key) -> Vec<Word> {
        let mut search = ClientSearch {
            model: self,
            seen: FxHashSet::default(),
            clients: Vec::new(),
        };
        search.seen.reserve(USUAL_ASCENT);
        if let Some(member) = self.member(class, key) {
            search.visit(class, member);
        }
        let mut clients = search.clients;
        clients.sort_by_key(|&client| self.word(client));
        clients.dedup_by_key(|client| self.word(*client));
        clients
    }

    /// Whether every class may call the feature on every compiler. A redeclaration under
    /// `feature {NONE}` keeps the clients of its precursors, and only `export` takes them away.
    pub fn is_open_by_inheritance(&self, class: ClassId, key: Key) -> bool {
        let mut seen = FxHashSet::default();
        let mut pending = Vec::from_iter(self.member(class, key).map(|it| (class, it)));
        while let Some((class, member)) = pending.pop() {
            if member.is_exported() {
                return true;
            }
            for (step, in_parent) in self.in_parents(class, member) {
                let exports = step.exports_of(member.key());
                if exports.iter().any(|export| export.clients.is_everyone()) {
                    return true;
                }
                if exports.is_empty() && seen.insert((step.parent, in_parent.key())) {
                    pending.push((step.parent, in_parent));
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
    fn visit(&mut self, class: ClassId, member: &Member) {
        let model = self.model;
        let key = member.key();
        if member.callable_by == Audience::Nobody || !self.seen.insert((class, key)) {
            return;
        }
        if member.is_own() {
            self.add(class, model.declaration(member.version).clients);
        }
        model
            .in_parents(class, member)
            .for_each(|(step, in_parent)| {
                let exports = step.exports_of(key);
                for export in exports {
                    self.add(class, export.clients);
                }
                if exports.is_empty() || step.is_conforming() {
                    self.visit(step.parent, in_parent);
                }
            });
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
