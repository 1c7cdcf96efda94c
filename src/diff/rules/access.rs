//! Whether a feature or a creator is open to fewer classes, or to more.

use crate::diff::difference::Difference;
use crate::diff::kind::Kind;
use crate::diff::pairing::{ClassPair, Side};
use crate::doc::{ClassName, FeatureDoc};
use crate::eiffel::{Audience, Key};

/// The classes that may call a feature, or create objects with it.
pub struct Access<'d> {
    pub audience: Audience,
    /// Empty unless the audience is one of named classes.
    pub clients: &'d [ClassName],
}

impl<'d> Access<'d> {
    pub fn of(feature: &'d FeatureDoc) -> Self {
        let audience = feature.audience;
        let clients = match audience {
            Audience::NamedClasses => feature.clients.as_slice(),
            Audience::Nobody | Audience::Everyone => &[],
        };
        Self { audience, clients }
    }

    /// As in `{LIST, TREE}`.
    pub fn text(&self) -> String {
        let names: Vec<&str> = match self.audience {
            Audience::Nobody => vec!["NONE"],
            Audience::NamedClasses => self.clients.iter().map(|it| it.written.as_str()).collect(),
            Audience::Everyone => vec!["ANY"],
        };
        format!("{{{}}}", names.join(", "))
    }
}

impl ClassPair<'_> {
    pub fn access_difference(
        &self,
        old: &Access,
        new: &Access,
        narrowed: Kind,
        widened: Kind,
    ) -> Option<Difference> {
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
        Some(Difference::new(kind).was(old.text()).now(new.text()))
    }

    /// Whether `own`, which is of `side`, admits a class that both versions have and that `other`
    /// does not admit. A list admits the descendants of its classes too.
    fn has_client_beyond(&self, side: Side, own: &Access, other: &Access) -> bool {
        let versions = self.versions;
        let other_side = side.other();
        let admitted: Vec<Key> = (other.clients.iter())
            .map(|client| versions.lasting_name_for(other_side, client))
            .collect();
        let is_beyond = |client: &ClassName| {
            if admitted.contains(&versions.lasting_name_for(side, client)) {
                return false;
            }
            let Some(class) = client.class else {
                return true;
            };
            let Some(counterpart) = self.counterpart(class, other_side) else {
                return !versions.docs(side).is_published(class);
            };
            let mut ancestors = versions.docs(other_side).of(counterpart).ancestors.iter();
            !ancestors.any(|it| admitted.contains(&versions.lasting_name_of(other_side, it.class)))
        };
        own.clients.iter().any(is_beyond)
    }
}
