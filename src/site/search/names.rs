//! The part of the index that every query needs: the names of classes, features, projects and
//! guides, and what ranks them.

use std::borrow::Cow;
use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::Serialize;
use serde_json::value::{RawValue, to_raw_value};

use super::shards::stem;
use crate::describe::AllUses;
use crate::doc::{ClassRef, DifferingFeature, Name};
use crate::eiffel::Key;
use crate::links::{Address, ClassView, Links, Page, url};
use crate::site::listing;
use crate::support::ids::Id;

// The bits of an entry's flags. `search/store.js` has the same.
const HAS_ENTRY: u8 = 1;
const IS_EXPORTED: u8 = 2;
const IS_OBSOLETE: u8 = 4;
const IS_IN_LIBRARY: u8 = 8;

#[derive(Serialize)]
pub struct Index<'l> {
    projects: Vec<ProjectRow<'l>>,
    guides: Vec<GuideRow<'l>>,
    /// A [`ClassRow`] for each published class, and then for their other ancestors. They are most of
    /// the index, so all threads write them.
    classes: Vec<Option<Box<RawValue>>>,
    /// From a mapped name to the name of the class that it means.
    aliases: BTreeMap<String, &'l str>,
    /// The URL of the list of what is obsolete.
    obsolete: &'l str,
}

/// The title, the URL, the flags, the number of its users, and the summary.
#[derive(Serialize)]
struct ProjectRow<'l>(&'l str, &'l str, u8, usize, String);

/// The title, the URL, and the text and anchor of each heading.
#[derive(Serialize)]
struct GuideRow<'l>(&'l str, &'l str, Vec<(&'l str, String)>);

/// The name, the stem, the project's row, the flags, the number of its users, the parents' rows,
/// and the two lists of its differences from them.
#[derive(Serialize)]
struct ClassRow<'l>(
    &'l str,
    Cow<'l, str>,
    Option<usize>,
    u8,
    usize,
    Vec<usize>,
    Vec<FeatureRow<'l>>,
    &'l [Name],
);

/// Each kind starts with the name, the flags and the number of callers.
#[derive(Serialize)]
#[serde(untagged)]
enum FeatureRow<'l> {
    Declared(&'l str, u8, usize),
    /// With the row of the class that declares it.
    Inherited(&'l str, u8, usize, usize),
    /// With its name in that class too.
    Renamed(&'l str, u8, usize, usize, &'l str),
    /// The same for a feature of a library's `ANY`, with the URL that documents it.
    OnTheWeb(&'l str, u8, usize, usize, &'l str, String),
}

pub fn index<'l>(links: &'l Links, uses: Option<&'l AllUses>) -> Index<'l> {
    let docs = links.docs;
    let mut classes: Vec<_> = docs.classes().collect();
    classes.extend(docs.library_ancestors());
    let rows = Rows {
        links,
        uses,
        positions: classes.iter().copied().zip(0..).collect(),
    };
    Index {
        projects: projects(links),
        guides: guides(links),
        classes: classes
            .par_iter()
            .map(|&it| to_raw_value(&rows.class(it)).ok())
            .collect(),
        aliases: aliases(links),
        obsolete: &links.url(Page::Obsolete).encoded,
    }
}

struct Rows<'l> {
    links: &'l Links<'l>,
    uses: Option<&'l AllUses<'l>>,
    /// Has every ancestor of every class in it.
    positions: FxHashMap<ClassRef, usize>,
}

impl<'l> Rows<'l> {
    fn class(&self, class: ClassRef) -> ClassRow<'l> {
        let docs = self.links.docs;
        let is_published = docs.is_published(class);
        let summary = docs.summary(class);
        let mut flags = flag(IS_OBSOLETE, summary.is_obsolete);
        let mut users = 0;
        if is_published {
            flags |= flag(IS_IN_LIBRARY, docs.is_in_library(class));
            users = docs.clients(class).len() + docs.heir_count(class);
        }
        let parents = docs.parent_classes(class);
        let features = summary.differences.features.iter();
        ClassRow(
            docs.name(class),
            stem(self.links, class),
            is_published.then(|| docs.home(class).index()),
            flags,
            users,
            parents.map(|parent| self.positions[&parent]).collect(),
            features
                .map(|feature| self.feature(class, feature))
                .collect(),
            &summary.differences.lost_names,
        )
    }

    fn feature(&self, class: ClassRef, feature: &'l DifferingFeature) -> FeatureRow<'l> {
        let (name, key) = (feature.name.as_str(), Key::of(&feature.name));
        let flags = flag(HAS_ENTRY, feature.has_entry)
            | flag(IS_EXPORTED, feature.is_exported)
            | flag(IS_OBSOLETE, feature.is_obsolete);
        let uses = self.uses.filter(|_| self.links.docs.is_published(class));
        let callers = uses.map_or(0, |it| it.caller_count(class, key));
        let origin = self.positions[&feature.declarer];
        let first_name = feature.declared_name.as_deref().unwrap_or(name);
        match self.web_url(class, key) {
            Some(url) => FeatureRow::OnTheWeb(name, flags, callers, origin, first_name, url),
            None if first_name != name => {
                FeatureRow::Renamed(name, flags, callers, origin, first_name)
            }
            None if feature.declarer != class => {
                FeatureRow::Inherited(name, flags, callers, origin)
            }
            None => FeatureRow::Declared(name, flags, callers),
        }
    }

    /// `ANY`'s features have no entries on its descendants' pages.
    fn web_url(&self, class: ClassRef, key: Key) -> Option<String> {
        if self.links.docs.name(class) != "ANY" {
            return None;
        }
        let feature = self.links.docs.of(class).feature(key)?;
        let address = self
            .links
            .feature_address(&feature.version, ClassView::Contract)?;
        match address.page {
            Address::Web(page) => Some(format!("{page}{}", address.fragment())),
            Address::Site(_) => None,
        }
    }
}

fn flag(bit: u8, is_set: bool) -> u8 {
    if is_set { bit } else { 0 }
}

fn projects<'l>(links: &'l Links) -> Vec<ProjectRow<'l>> {
    let ids = links.docs.projects().iter();
    ids.map(|id| {
        let project = links.docs.project(id);
        ProjectRow(
            &project.title,
            &links.url(Page::Project(id)).encoded,
            flag(IS_IN_LIBRARY, project.is_library()),
            project.users,
            listing::project_summary(links, id).unwrap_or_default(),
        )
    })
    .collect()
}

fn guides<'l>(links: &'l Links) -> Vec<GuideRow<'l>> {
    let mut rows = Vec::new();
    for (index, guide) in links.guides().iter().enumerate() {
        let headings = guide.headings.iter();
        let headings = headings.map(|it| (it.text.as_str(), url::encode(&it.anchor)));
        let url = &links.url(Page::Guide(index)).encoded;
        rows.push(GuideRow(&guide.title, url, headings.collect()));
    }
    rows
}

fn aliases<'l>(links: &'l Links) -> BTreeMap<String, &'l str> {
    let aliases = links.docs.class_aliases();
    aliases
        .map(|(alias, meant)| (alias.to_uppercase(), meant))
        .collect()
}
