//! A class's features under the titles of their feature clauses, as its contract lists them.

use rustc_hash::FxHashMap;

use super::class::ClassDoc;
use super::feature::FeatureDoc;
use crate::eiffel::{Key, KeyMap};
use crate::support::text::sort_by_name_ignoring_case;

const CREATION: &str = "Creation";

/// The built-in libraries hold no comments, and so no titles.
pub const UNTITLED_IN_LIBRARY: &str = "Inherited from libraries";

/// Features under one title.
pub struct Section<'d> {
    pub title: &'d str,
    /// Creators are in the order of the `create` clause, and all others in that of their texts, so
    /// that synonyms are together. A clause that declares only the default creator leaves its
    /// section empty.
    pub features: Vec<&'d FeatureDoc>,
    pub is_creation: bool,
}

impl<'d> Section<'d> {
    /// The heading for a feature clause whose comment is `written`.
    pub fn title_for(written: &str) -> &str {
        if written.is_empty() {
            "Features"
        } else {
            written
        }
    }

    fn titled(title: &'d str) -> Self {
        Self {
            title,
            features: Vec::new(),
            is_creation: false,
        }
    }

    /// Each entry is a feature with its synonyms. Creators keep their order, and all others go by
    /// their first names.
    pub fn entries(&self) -> Vec<&[&'d FeatureDoc]> {
        let mut entries: Vec<_> = self.features.chunk_by(|a, b| a.is_synonym_of(b)).collect();
        if !self.is_creation {
            sort_by_name_ignoring_case(&mut entries, |entry| entry[0].name.as_str());
        }
        entries
    }
}

impl ClassDoc {
    /// The creators, the class's own clauses, and then those that only its ancestors have. Clauses
    /// with one title become one section.
    pub fn sections(&self) -> Vec<Section<'_>> {
        let mut sections = self.own_sections();
        self.add_inherited(&mut sections);
        let creators = self
            .creators
            .iter()
            .filter_map(|name| self.feature(Key::of(name)));
        let features: Vec<_> = creators.filter(|it| it.has_entry).collect();
        if !features.is_empty() {
            sections.insert(
                0,
                Section {
                    title: CREATION,
                    features,
                    is_creation: true,
                },
            );
        }
        sections
    }

    fn own_sections(&self) -> Vec<Section<'_>> {
        let mut sections: Vec<Section> = Vec::new();
        let mut positions = FxHashMap::default();
        let mut is_in_use = Vec::new();
        for clause in self.clauses.iter().filter(|it| it.is_exported) {
            let title = Section::title_for(&clause.title);
            let position = *positions.entry(title).or_insert(sections.len());
            if position == sections.len() {
                sections.push(Section::titled(title));
                is_in_use.push(false);
            }
            for feature in self.features_in(clause) {
                if !feature.is_creator {
                    sections[position].features.push(feature);
                }
                is_in_use[position] |= !feature.is_creator || self.has_default_creator;
            }
        }
        let used = sections.into_iter().zip(is_in_use).filter(|(_, it)| *it);
        used.map(|(section, _)| section).collect()
    }

    /// Titles match without regard to case, since each ancestor's author spells them in one way.
    fn add_inherited<'d>(&'d self, sections: &mut Vec<Section<'d>>) {
        let mut positions = KeyMap::default();
        for (position, section) in sections.iter().enumerate().rev() {
            positions.insert(Key::of(section.title), position);
        }
        let mut from_libraries = Section::titled(UNTITLED_IN_LIBRARY);
        let is_listed = |it: &&FeatureDoc| it.has_entry && it.is_inherited() && !it.is_creator;
        let mut features: Vec<_> = self.features.iter().filter(is_listed).collect();
        features.sort_by_cached_key(|it| it.place_in_ancestors());
        for of_clause in features.chunk_by(|a, b| a.clause_title == b.clause_title) {
            let Some(written_title) = &of_clause[0].clause_title else {
                from_libraries.features.extend(of_clause);
                continue;
            };
            let title = Section::title_for(written_title);
            let position = *positions.entry(Key::of(title)).or_insert(sections.len());
            if position == sections.len() {
                sections.push(Section::titled(title));
            }
            sections[position].features.extend(of_clause);
        }
        if !from_libraries.features.is_empty() {
            sections.push(from_libraries);
        }
    }
}
