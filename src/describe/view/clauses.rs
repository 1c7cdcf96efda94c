//! The feature clauses of a view, which gather features from the clauses of several classes.

use rustc_hash::FxHashMap;

use super::composer::Composer;
use super::node::{Term, View};
use crate::describe::class::ClassReader;
use crate::describe::feature::FeatureReader;
use crate::doc::UNTITLED_IN_LIBRARY;
use crate::eiffel::{Audience, Key};
use crate::model::{Knowledge, Model, Word};

pub struct Clause<'m> {
    pub heading: Heading<'m>,
    pub features: Vec<FeatureReader<'m>>,
}

/// `feature {CLIENTS} -- Title`.
pub struct Heading<'m> {
    /// `None` where every class is a client.
    clients: Option<Vec<Word>>,
    title: &'m str,
}

/// The class's own features come in the order of its text, and then those of each ancestor.
/// Features with the same clients and title share a clause.
pub fn of<'m>(doc: ClassReader<'m>, view: View) -> Vec<Clause<'m>> {
    let names_creators = !doc.syntax().has_default_creator();
    let is_shown = |feature: &FeatureReader| match view {
        View::Text | View::Flat => true,
        View::FlatContract => feature.has_entry(),
        View::Contract if feature.is_inherited() => feature.is_creator() && names_creators,
        View::Contract => feature.has_entry(),
    };
    let mut features: Vec<_> = doc.all_features().filter(is_shown).collect();
    features.sort_by_key(|it| (it.member.ancestor, it.version().name, it.name()));

    let mut clauses: Vec<Clause> = Vec::new();
    let mut positions = FxHashMap::default();
    for feature in features {
        let heading = Heading::of(feature);
        let identity = (heading.client_keys(doc.model), Key::of(heading.title));
        let position = *positions.entry(identity).or_insert(clauses.len());
        if position == clauses.len() {
            clauses.push(Clause {
                heading,
                features: Vec::new(),
            });
        }
        clauses[position].features.push(feature);
    }
    clauses
}

impl<'m> Heading<'m> {
    pub fn of(feature: FeatureReader<'m>) -> Self {
        let model = feature.model;
        let version = feature.titled_version().unwrap_or(feature.version());
        let syntax = model.syntax(version.class);
        let is_built_in = model.knowledge(version.class) == Knowledge::Interface;
        let title = match syntax.clause_of(version.name) {
            _ if is_built_in && feature.is_inherited() => UNTITLED_IN_LIBRARY,
            Some(clause) => syntax.clause_title(clause),
            None => "",
        };
        let clients = match feature.member.audience {
            Audience::Everyone => None,
            Audience::NamedClasses => Some(model.named_clients(feature.class, feature.key())),
            Audience::Nobody => Some(Vec::new()),
        };
        Self { clients, title }
    }

    fn client_keys(&self, model: &Model) -> Option<Vec<Key>> {
        let clients = self.clients.as_ref()?;
        Some(clients.iter().map(|&it| Key::of(model.word(it))).collect())
    }

    pub fn write(&self, model: &'m Model<'m>, out: &mut Composer<'m>) {
        out.keywords("feature");
        if let Some(clients) = &self.clients {
            out.space(" ");
            out.symbol("{");
            if clients.is_empty() {
                out.word(Term::Class(None), "NONE");
            }
            for (position, &client) in clients.iter().enumerate() {
                if position > 0 {
                    out.symbol(",");
                    out.space(" ");
                }
                out.word(Term::Class(model.referent(client)), model.word(client));
            }
            out.symbol("}");
        }
        if !self.title.is_empty() {
            out.space(" ");
            out.comment(format!("-- {}", self.title));
        }
    }
}
