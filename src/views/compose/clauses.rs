//! The feature clauses of a view, which gather features from the clauses of several classes.

use rustc_hash::FxHashMap;

use super::composer::Composer;
use super::node::View;
use crate::doc::{ClassDoc, ClassName, FeatureDoc, UNTITLED_IN_LIBRARY};
use crate::eiffel::{Audience, Key};

pub struct ViewClause<'d> {
    pub heading: Heading<'d>,
    pub features: Vec<&'d FeatureDoc>,
}

/// `feature {CLIENTS} -- Title`.
pub struct Heading<'d> {
    /// `None` where every class is a client.
    clients: Option<&'d [ClassName]>,
    title: &'d str,
}

/// The class's own features come in the order of its text, and then those of each ancestor.
/// Features with the same clients and title share a clause.
pub fn of(doc: &ClassDoc, view: View) -> Vec<ViewClause<'_>> {
    let is_shown = |feature: &&FeatureDoc| match view {
        View::Text | View::Flat => true,
        View::Contract if feature.is_inherited() => feature.is_creator && !doc.has_default_creator,
        View::Contract | View::FlatContract => feature.has_entry,
    };
    let mut features: Vec<_> = doc.features.iter().filter(is_shown).collect();
    features.sort_by_key(|&it| (it.place_in_ancestors(), &it.name));

    let mut clauses: Vec<ViewClause> = Vec::new();
    let mut positions = FxHashMap::default();
    for feature in features {
        let heading = Heading::of(feature);
        let identity = (heading.client_keys(), Key::of(heading.title));
        let position = *positions.entry(identity).or_insert(clauses.len());
        if position == clauses.len() {
            clauses.push(ViewClause {
                heading,
                features: Vec::new(),
            });
        }
        clauses[position].features.push(feature);
    }
    clauses
}

impl<'d> Heading<'d> {
    pub fn of(feature: &'d FeatureDoc) -> Self {
        let title = match &feature.clause_title {
            Some(title) => title,
            None if feature.is_inherited() => UNTITLED_IN_LIBRARY,
            None => "",
        };
        let clients = match feature.audience {
            Audience::Everyone => None,
            Audience::NamedClasses => Some(feature.clients.as_slice()),
            Audience::Nobody => Some([].as_slice()),
        };
        Self { clients, title }
    }

    fn client_keys(&self) -> Option<Vec<Key>> {
        let clients = self.clients?.iter();
        Some(clients.map(|it| Key::of(&it.written)).collect())
    }

    pub fn write(&self, out: &mut Composer) {
        out.keywords("feature");
        if let Some(clients) = self.clients {
            out.clients(clients);
        }
        if !self.title.is_empty() {
            out.space(" ");
            out.comment(format!("-- {}", self.title));
        }
    }
}
