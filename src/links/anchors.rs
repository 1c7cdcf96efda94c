//! The ids within pages: how they are spelled, and whether a page has one.

use std::fmt::Write;

use pulldown_cmark::{Event, Tag};
use rustc_hash::FxHashSet;

use super::Links;
use super::page::Page;
use super::unique_ids::UniqueIds;
use super::url::is_lower_case_word;
use crate::doc::ClassRef;
use crate::ecf::Project;
use crate::guides::Guide;
use crate::markup::anchor;
use crate::support::ids::Id;

const FEATURE_PREFIX: &str = "f-";

/// What the id of a section of a contract page starts with.
pub const SECTION_PREFIX: &str = "el-c";

/// Appends `f-extend`. An operator's signs are spelled in hexadecimal, so `infix "+"` is
/// `f-infix-2b`.
pub fn push_feature_anchor(link: &mut String, name: &str) {
    link.push_str(FEATURE_PREFIX);
    if is_lower_case_word(name) {
        return link.push_str(name);
    }
    let is_plain_name = name.is_ascii() && !name.ends_with('"');
    if is_plain_name {
        let start = link.len();
        link.push_str(name);
        link[start..].make_ascii_lowercase();
        return;
    }
    for byte in name.bytes() {
        if byte.is_ascii_alphanumeric() || byte == b'_' {
            link.push(byte.to_ascii_lowercase().into());
        } else if byte > b' ' && byte != b'"' {
            let _ = write!(link, "-{byte:02x}");
        }
    }
}

pub fn feature_anchor(name: &str) -> String {
    let mut anchor = String::with_capacity(FEATURE_PREFIX.len() + name.len());
    push_feature_anchor(&mut anchor, name);
    anchor
}

/// A group of projects on Eiffel-View's site map. Notes link to it by its id.
#[derive(PartialEq)]
pub struct ClassicCategory {
    /// As in `Libraries (Base)`.
    pub name: String,
    /// As in `libraries_base`.
    pub id: String,
}

impl ClassicCategory {
    pub fn of(project: &Project) -> Self {
        let name = match &project.sub_category {
            Some(sub_category) => format!("{} ({sub_category})", project.category_heading),
            None => project.category_heading.clone(),
        };
        let id = name
            .to_lowercase()
            .replace(' ', "_")
            .replace(['(', ')'], "");
        Self { name, id }
    }
}

/// The ids of a guide's headings and footnotes, and those that its author set.
pub(super) fn of_guide(guide: &Guide) -> FxHashSet<String> {
    let headings = guide.headings.iter().map(|heading| heading.anchor.as_str());
    let set_by_author = guide.events.iter().filter_map(|(event, _)| match event {
        Event::Start(Tag::FootnoteDefinition(id)) => Some(id.as_ref()),
        _ => anchor::id_of(event),
    });
    headings
        .chain(set_by_author)
        .chain(guide.title_anchor.as_deref())
        .map(str::to_owned)
        .collect()
}

impl Links<'_> {
    pub(super) fn has_anchor(&self, page: Page, anchor: &str) -> bool {
        // Somebody else's templates and files may have any anchor.
        if anchor.is_empty() || self.layout.uses_evolicity {
            return true;
        }
        let model = self.model;
        match page {
            Page::Attachment(_) => true,
            _ if anchor == "el-content" => true,
            Page::Source(class) => {
                let mut features = self.docs.of(class).own_features();
                matches!(anchor, "source" | "source_code")
                    || features.any(|it| feature_anchor(&it.name) == anchor)
            }
            Page::Contract(class) => self.contract_has_anchor(class, anchor),
            Page::Project(project) => {
                let readme = self.inputs.guides.project_readmes.get(&project.index());
                anchor == "class_listing"
                    || readme.is_some_and(|readme| of_guide(readme).contains(anchor))
                    || model
                        .classes_of(project)
                        .any(|class| model.name(class) == anchor)
            }
            Page::Guide(index) => {
                let find = || of_guide(&self.inputs.guides.pages[index]);
                self.guide_anchors[index].get_or_init(find).contains(anchor)
            }
            Page::SiteMap => {
                let is_its_category =
                    |project| ClassicCategory::of(model.project(project)).id == anchor;
                self.readme_has_anchor(anchor) || model.projects().iter().any(is_its_category)
            }
            _ => false,
        }
    }

    fn contract_has_anchor(&self, class: ClassRef, anchor: &str) -> bool {
        let doc = self.docs.of(class);
        match anchor {
            "el-relations" => true,
            "el-invariant" => !doc.invariant.is_empty(),
            "el-inherited" => !doc.inherited_by_ancestor().is_empty(),
            "el-hidden" => doc.hidden_features().next().is_some(),
            _ if anchor.starts_with(FEATURE_PREFIX) => {
                let mut features = doc.features.iter();
                features.any(|it| it.has_entry && feature_anchor(&it.name) == anchor)
            }
            _ => {
                let mut ids = UniqueIds::default();
                let mut sections = doc.sections().into_iter();
                sections.any(|section| ids.next(SECTION_PREFIX, section.title) == anchor)
            }
        }
    }
}
