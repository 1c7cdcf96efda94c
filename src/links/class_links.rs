//! Follows a link that names a class, and maybe one of its features.

use super::Links;
use super::addresses::{Address, eiffelstudio_url};
use super::link::{Followed, Link, Problem};
use super::page::{Look, Page};
use crate::doc::{ClassRef, Place};
use crate::eiffel::Key;
use crate::markup::class_link;
use crate::model::{ClassId, FeatureId, Knowledge, Resolution};

/// A name as short as `G` or `KV` is far more often a formal generic than a class.
const LONGEST_USUAL_FORMAL: usize = 2;

/// EiffelStudio's libraries whose features hardly change between its versions. Of any other
/// library, the author may well use another version than the one that was read.
const SETTLED_LIBRARIES: [&str; 8] = [
    "library/base",
    "library/base_extension",
    "library/encoding",
    "library/net",
    "library/testing",
    "library/thread",
    "library/time",
    "library/uuid",
];

impl Links<'_> {
    /// The published class that a code span in a guide names, when the span is nothing but that
    /// name.
    pub fn class_named_in_code(&self, code: &str, from: Place) -> Option<ClassRef> {
        let is_in_guide = from == Place::Outside;
        if !is_in_guide || code.len() <= LONGEST_USUAL_FORMAL || !class_link::is_class_name(code) {
            return None;
        }
        self.class_named(code, from)
            .filter(|&it| self.docs.is_published(it))
    }

    /// The class that a name in prose means.
    pub fn class_named(&self, name: &str, from: Place) -> Option<ClassRef> {
        let class = self.model.resolve(name, self.in_model(from)).class()?;
        Some(self.docs.class_ref(class))
    }

    pub(super) fn class_link(&self, name: &str, feature: Option<&str>, from: Place) -> Followed {
        match self.model.resolve(name, self.in_model(from)) {
            Resolution::Class(class) => self.link_into(class, name, feature),
            Resolution::Ambiguous { candidates, likely } => {
                let link = likely.map_or(Link::None, |class| {
                    self.link_into(class, name, feature).link
                });
                let name = name.to_owned();
                Followed::faulty(link, Problem::Ambiguous { name, candidates })
            }
            // An author who writes `${APPLICATION}` does not mean one of EiffelStudio's examples.
            Resolution::Unused(class) if class.is_test_or_example() => Followed::fine(Link::None),
            Resolution::Unused(class) => {
                let url = eiffelstudio_url(class.ise_path, class.name, self.settings);
                Followed::fine(Link::Remote(url))
            }
            Resolution::Unknown => {
                let name = name.to_owned();
                Followed::faulty(Link::None, Problem::UnknownClass { name })
            }
        }
    }

    /// A link to `class`, which the author calls `name`, or to the declaration of one of its
    /// features.
    fn link_into(&self, class: ClassId, name: &str, feature: Option<&str>) -> Followed {
        let model = self.model;
        let class_page = self.link_to_class(class);
        let Some(feature) = feature else {
            return Followed::fine(class_page);
        };
        if let Some(member) = model.member(class, Key::of(feature)) {
            return Followed::fine(self.link_to_feature(member.version).unwrap_or(class_page));
        }
        let flat = model.flat(class);
        if flat.is_partial || model.knowledge(class) == Knowledge::NameOnly {
            return Followed::fine(class_page);
        }
        let problem = Problem::UnknownFeature {
            class_name: name.to_owned(),
            feature: feature.to_owned(),
            class,
            is_certain: flat.ancestors.iter().all(|it| self.is_settled(it.class)),
        };
        // The class's page would seem to be about the feature.
        Followed::faulty(Link::None, problem)
    }

    fn is_settled(&self, class: ClassId) -> bool {
        let Some(source) = self.model.library_source(class) else {
            return true;
        };
        let ise_path = source.ise_path.as_deref().unwrap_or_default();
        self.model.is_any(class) || SETTLED_LIBRARIES.contains(&ise_path)
    }

    fn link_to_class(&self, class: ClassId) -> Link {
        let (class, view) = (self.docs.class_ref(class), self.home_view());
        match self.class_address(class, view) {
            Some(Address::Site(_)) => Link::to(view.page(class)),
            Some(Address::Web(url)) => Link::Remote(url.to_owned()),
            None => Link::None,
        }
    }

    /// Eiffel-View's pages have no anchors for features, and its links lead to whole classes.
    fn link_to_feature(&self, feature: FeatureId) -> Option<Link> {
        let is_published = self.model.is_published(feature.class);
        let feature = self.docs.feature_ref(feature);
        if self.look == Look::Evolicity {
            return is_published.then(|| Link::to(Page::Source(feature.class)));
        }
        let address = self.feature_address(&feature, self.home_view())?;
        let Address::Web(page) = address.page else {
            return Some(Link::Internal {
                page: address.view.page(feature.class),
                anchor: address.fragment().trim_start_matches('#').to_owned(),
            });
        };
        Some(Link::Remote(format!("{page}{}", address.fragment())))
    }

    /// The `G` of `${LIST [G]}`. It is no fault if it is a formal generic, even one of another
    /// class.
    pub(super) fn parameter_link(&self, name: &str, from: Place) -> Followed {
        let followed = self.class_link(name, None, from);
        let is_unknown = matches!(followed.problem, Some(Problem::UnknownClass { .. }));
        if is_unknown && self.may_be_formal_generic(name) {
            return Followed::fine(Link::None);
        }
        followed
    }

    pub(super) fn is_formal_generic(&self, name: &str, from: Place) -> bool {
        matches!(from, Place::Class(class) if self.model.syntax(self.docs.in_model(class)).has_formal(name))
    }

    fn may_be_formal_generic(&self, name: &str) -> bool {
        name.len() <= LONGEST_USUAL_FORMAL || self.model.some_class_has_formal(name)
    }
}
