//! Whether a feature or a creator is open to fewer classes, or to more.

use super::finding::Finding;
use super::kind::Kind;
use super::models::{ClassPair, Side};
use crate::describe::Access;
use crate::eiffel::{Audience, Key};
use crate::model::Word;

impl ClassPair<'_> {
    pub fn access_finding(
        &self,
        old: &Access,
        new: &Access,
        narrowed: Kind,
        widened: Kind,
    ) -> Option<Finding> {
        let has_same_audience = old.audience == new.audience;
        let loses_client = has_same_audience && self.has_client_beyond(Side::Old, old, new);
        let gains_client = has_same_audience && self.has_client_beyond(Side::New, new, old);
        let kind = if new.audience < old.audience || loses_client {
            narrowed
        } else if new.audience > old.audience || gains_client {
            widened
        } else {
            return None;
        };
        let finding = Finding::new(kind).was(self.clients_text(Side::Old, old));
        Some(finding.now(self.clients_text(Side::New, new)))
    }

    /// Whether `own`, which is of `side`, admits a class that both versions have and that `other`
    /// does not admit. A list admits the descendants of its classes too.
    fn has_client_beyond(&self, side: Side, own: &Access, other: &Access) -> bool {
        let models = self.models;
        let other_side = side.other();
        let admitted: Vec<Key> = (other.clients.iter())
            .map(|&client| models.lasting_name_at(other_side, client))
            .collect();
        let is_beyond = |&client: &Word| {
            if admitted.contains(&models.lasting_name_at(side, client)) {
                return false;
            }
            let Some(class) = models.model(side).referent(client) else {
                return true;
            };
            let Some(counterpart) = self.counterpart(class, other_side) else {
                return !models.model(side).is_published(class);
            };
            let flat = models.model(other_side).flat(counterpart);
            let mut ancestors = flat.ancestors.iter();
            !ancestors.any(|it| admitted.contains(&models.lasting_name_of(other_side, it.class)))
        };
        own.clients.iter().any(is_beyond)
    }

    /// As in `{LIST, TREE}`.
    pub fn clients_text(&self, side: Side, access: &Access) -> String {
        let model = self.models.model(side);
        let names: Vec<&str> = match access.audience {
            Audience::Nobody => vec!["NONE"],
            Audience::NamedClasses => access.clients.iter().map(|&it| model.word(it)).collect(),
            Audience::Everyone => vec!["ANY"],
        };
        format!("{{{}}}", names.join(", "))
    }
}
