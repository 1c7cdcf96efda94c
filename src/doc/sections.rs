//! A class's features under the titles of their feature clauses, as its contract lists them.

use rustc_hash::FxHashMap;

use super::class::ClassDoc;
use super::feature::FeatureDoc;
use crate::eiffel::{Key, KeyMap};
use crate::model::{ClassId, FeatureId, Knowledge, Member, Model};
use crate::support::text::sort_by_name_ignoring_case;

const CREATION: &str = "Creation";

/// The built-in libraries hold no comments, and so no titles.
pub const UNTITLED_IN_LIBRARY: &str = "Inherited from libraries";

/// Features under one title.
pub struct Section<'m> {
    pub title: &'m str,
    /// Creators are in the order of the `create` clause, and all others in that of their names.
    /// A clause that declares only the default creator leaves its section empty.
    pub features: Vec<FeatureDoc<'m>>,
}

impl<'m> Section<'m> {
    /// The heading for a feature clause whose comment is `written`.
    pub fn title_for(written: &str) -> &str {
        if written.is_empty() {
            "Features"
        } else {
            written
        }
    }

    fn titled(title: &'m str) -> Self {
        Self {
            title,
            features: Vec::new(),
        }
    }
}

impl<'m> ClassDoc<'m> {
    /// The creators, the class's own clauses, and then those that only its ancestors have. Clauses
    /// with one title become one section.
    pub fn sections(&self) -> Vec<Section<'m>> {
        let mut sections = self.own_sections();
        self.add_inherited(&mut sections);
        for section in &mut sections {
            sort_by_name_ignoring_case(&mut section.features, FeatureDoc::name);
        }
        let creators = self.creators();
        if !creators.is_empty() {
            let creation = Section {
                title: CREATION,
                features: creators,
            };
            sections.insert(0, creation);
        }
        sections
    }

    fn creators(&self) -> Vec<FeatureDoc<'m>> {
        let names = self.creator_names().into_iter();
        let creators = names.filter_map(|name| self.feature(Key::of(name)));
        creators.filter(FeatureDoc::has_entry).collect()
    }

    fn own_sections(&self) -> Vec<Section<'m>> {
        let syntax = self.syntax();
        let mut sections: Vec<Section> = Vec::new();
        let mut positions = FxHashMap::default();
        let mut is_in_use = Vec::new();
        for clause in syntax.clauses.iter().filter(|it| it.clients.is_everyone()) {
            let title = Section::title_for(syntax.clause_title(clause));
            let position = *positions.entry(title).or_insert(sections.len());
            if position == sections.len() {
                sections.push(Section::titled(title));
                is_in_use.push(false);
            }
            for feature in syntax
                .names_in(clause)
                .filter_map(|it| self.declared_as(it))
            {
                if !feature.is_creator() {
                    sections[position].features.push(feature);
                }
                is_in_use[position] |= !feature.is_creator() || syntax.has_default_creator();
            }
        }
        let used = sections.into_iter().zip(is_in_use).filter(|(_, it)| *it);
        used.map(|(section, _)| section).collect()
    }

    /// Titles match without regard to case, since each ancestor's author spells them in one way.
    fn add_inherited(&self, sections: &mut Vec<Section<'m>>) {
        let mut positions = KeyMap::default();
        for (position, section) in sections.iter().enumerate().rev() {
            positions.insert(Key::of(section.title), position);
        }
        let mut from_libraries = Section::titled(UNTITLED_IN_LIBRARY);
        // The features come in the order of their texts, so most share the clause of the one before.
        let mut latest_title_at = None;
        let mut position = 0;
        let features = self.inherited_by_ancestor();
        for feature in features.filter(|it| it.has_entry() && !it.is_creator()) {
            let Some(version) = feature.titled_version() else {
                from_libraries.features.push(feature);
                continue;
            };
            let syntax = self.model.syntax(version.class);
            let clause = syntax.clause_of(version.name);
            let title_at = Some((version.class, clause.and_then(|it| it.comment)));
            if title_at != latest_title_at {
                latest_title_at = title_at;
                let title = Section::title_for(clause.map_or("", |it| syntax.clause_title(it)));
                position = *positions.entry(Key::of(title)).or_insert(sections.len());
                if position == sections.len() {
                    sections.push(Section::titled(title));
                }
            }
            sections[position].features.push(feature);
        }
        if !from_libraries.features.is_empty() {
            sections.push(from_libraries);
        }
    }
}

impl FeatureDoc<'_> {
    /// The version whose feature clause gives the title: the one in force, or if that is in a
    /// built-in library, one that it is joined with.
    pub(super) fn titled_version(&self) -> Option<FeatureId> {
        let version = self.version();
        if self.model.knowledge(version.class) != Knowledge::Interface {
            return Some(version);
        }
        joined_version(self.model, self.class(), self.member, &mut Vec::new())
    }
}

/// An exported version in an ancestor whose text was read. A page may have hundreds of features
/// from the built-in libraries, so the search never enters those.
fn joined_version(
    model: &Model,
    heir: ClassId,
    member: &Member,
    seen: &mut Vec<(ClassId, Key)>,
) -> Option<FeatureId> {
    let has_text = |class| model.knowledge(class) != Knowledge::Interface;
    if !member.has_text {
        return None;
    }
    let in_parents = model.in_parents(heir, member);
    for (step, in_parent) in in_parents.filter(|(step, _)| has_text(step.parent)) {
        let version = in_parent.version;
        if has_text(version.class) && model.is_declared_for_everyone(version) {
            return Some(version);
        }
        if !seen.contains(&(step.parent, in_parent.key())) {
            seen.push((step.parent, in_parent.key()));
            if let Some(version) = joined_version(model, step.parent, in_parent, seen) {
                return Some(version);
            }
        }
    }
    None
}
