//! The data that each page of a class is rendered from. Its hash says whether to render the page
//! again, so a page must show nothing of other classes that is not in here.

use super::mentions::Mention;
use super::neighbours::Neighbours;
use crate::describe::{AllUses, LazyDoc, LazyListing};
use crate::diff::ClassMarks;
use crate::doc::{
    ClassRef, FeatureDoc, FeatureUses, Place, RelatedClass, Relations, Uses, linking_comments,
};
use crate::links::{Page, Url};
use crate::markup::Target;
use crate::site::prose::unindented;
use crate::site::views::Views;
use crate::support::hashing;

/// A longer list or diagram of relations is loaded on demand.
const MOST_RELATED: usize = 5;

/// What all pages of a class show.
#[derive(Hash)]
pub struct ClassPage<'a> {
    pub doc: LazyDoc<'a>,
    pub path: &'a str,
    pub is_in_library: bool,
    pub project_title: &'a str,
    pub project_url: &'a Url,
    pub client_examples: Vec<ClassRef>,
    pub more_client_examples: usize,
    pub guides: &'a [Mention],
    pub marks: Option<&'a ClassMarks>,
    /// Only for a theme that prints them. The built-in one loads them on demand.
    pub lists: Option<LongLists<'a>>,
    /// A hash of where the links in its notes lead.
    note_links: u64,
}

#[derive(Hash)]
pub struct LongLists<'a> {
    pub uses: Uses,
    pub clients: Vec<RelatedClass>,
    pub neighbours: Neighbours,
    pub callers_url: Option<&'a Url>,
}

#[derive(Hash)]
pub struct ContractPage<'a> {
    pub class: ClassPage<'a>,
    pub relations: Relations,
    /// A hash of where the links in the comments of its full entries lead.
    comment_links: u64,
}

#[derive(Hash)]
pub struct SourcePage<'a> {
    pub class: ClassPage<'a>,
    pub listing: LazyListing<'a>,
    /// Where each of the class's `covers` leads.
    pub covered_urls: Vec<Option<String>>,
}

impl<'a> Views<'a> {
    /// `None` if the theme prints the uses, and they are not known.
    pub fn class_page(&'a self, class: ClassRef, uses: Option<&AllUses>) -> Option<ClassPage<'a>> {
        let (links, docs) = (&self.links, self.links.docs);
        let mut lists = None;
        if self.prints_long_lists {
            lists = Some(LongLists {
                uses: uses?.of(class, links.settings.flat_contracts),
                clients: docs.clients(class),
                neighbours: self.folders.neighbours(docs, class),
                callers_url: links.layout.url_of(Page::Callers(class)),
            });
        }
        let mut client_examples = docs.client_examples(class);
        let most_examples = links.settings.max_examples;
        let more_client_examples = client_examples.len().saturating_sub(most_examples);
        client_examples.truncate(most_examples);
        let home = docs.home(class);
        Some(ClassPage {
            doc: docs.lazy(class),
            path: &docs.source(class).name,
            is_in_library: docs.is_in_library(class),
            project_title: &docs.project(home).title,
            project_url: links.url(Page::Project(home)),
            client_examples,
            more_client_examples,
            guides: self.mentions.get(&class).map_or(&[], Vec::as_slice),
            marks: self.marks.get(&class),
            lists,
            note_links: self.note_links(class),
        })
    }

    /// A hash of where the links in a class's notes and in its obsolete message lead.
    pub fn note_links(&self, class: ClassRef) -> u64 {
        *self.class_memos[&class].note_links.get_or_init(|| {
            let summary = self.links.docs.summary(class);
            let texts = summary.linking_notes.iter().chain([&summary.description]);
            let links =
                texts.map(|text| self.links.fingerprint_of_links(text, Place::Class(class)));
            hashing::fingerprint(Vec::from_iter(links))
        })
    }

    pub fn contract_page(&'a self, class: ClassPage<'a>) -> ContractPage<'a> {
        let (links, id) = (&self.links, class.doc.class);
        let comments = if links.settings.flat_contracts {
            &linking_comments(class.doc.get().features.iter().filter(|it| it.has_entry))
        } else {
            &links.docs.summary(id).linking_comments
        };
        let comment_links = comments.iter().map(|it| {
            links.fingerprint_of_links(&unindented(&it.text), Place::Class(it.written_in))
        });
        let comment_links = hashing::fingerprint(Vec::from_iter(comment_links));
        let most = class.lists.is_none().then_some(MOST_RELATED);
        ContractPage {
            relations: links.docs.relations(id, most),
            class,
            comment_links,
        }
    }

    pub fn source_page(&'a self, class: ClassPage<'a>) -> SourcePage<'a> {
        let (links, id) = (&self.links, class.doc.class);
        let covered_urls = links.docs.summary(id).covers.iter().map(|covered| {
            let target = Target::Class {
                name: &covered.class,
                feature: covered.feature.as_deref(),
            };
            let link = links.follow(target, Place::Class(id)).link;
            links.href(&link, links.url(Page::Source(id)))
        });
        SourcePage {
            covered_urls: covered_urls.collect(),
            listing: class.doc.listing(),
            class,
        }
    }
}

impl ClassPage<'_> {
    /// `None` if it has none, or if a script adds them.
    pub fn uses_of(&self, feature: &FeatureDoc) -> Option<&FeatureUses> {
        self.lists.as_ref()?.uses.of_feature(feature.key)
    }

    /// `new` or `changed`, on a site that shows the changes since an earlier version.
    pub fn change_of(&self, feature: &FeatureDoc) -> Option<&'static str> {
        Some(self.marks?.features.get(&feature.key)?.word())
    }
}
