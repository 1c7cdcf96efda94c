//! What a feature or a class takes from its ancestors: contracts, invariants and header comments.

use rustc_hash::FxHashSet;

use super::{ClassId, Model};
use crate::eiffel::{Feature, Key, Parent};

/// The `rename` clauses between an ancestor and a descendant, from the descendant up.
#[derive(Clone, Default)]
pub struct Renaming<'a>(Vec<(ClassId, &'a Parent)>);

/// One declaration of a feature, in the class itself or in an ancestor.
pub struct Version<'a> {
    pub class: ClassId,
    pub feature: &'a Feature,
    pub renaming: Renaming<'a>,
    /// No ancestor on the site has an earlier one.
    pub is_first: bool,
}

impl<'a> Renaming<'a> {
    fn through(&self, heir: ClassId, clause: Option<&'a Parent>) -> Self {
        let step = clause
            .filter(|clause| !clause.renames.is_empty())
            .map(|clause| (heir, clause));
        Self(self.0.iter().copied().chain(step).collect())
    }

    /// The descendant's name for the ancestor's feature `key`, if it is another.
    pub fn apply<'m>(&self, mut key: Key, model: &'m Model) -> Option<&'m str> {
        let mut renamed = None;
        for &(heir, clause) in self.0.iter().rev() {
            if let Some(name) = clause.new_name(key) {
                key = model.units[heir].syntax.names[name as usize].key;
                renamed = Some(model.name_text(heir, name));
            }
        }
        renamed
    }
}

impl Model<'_> {
    /// Every declaration of the feature that `class` calls `key`, each after those that it redeclares.
    pub fn versions(&self, class: ClassId, key: Key) -> Vec<Version<'_>> {
        let mut versions = Vec::new();
        self.collect_versions(
            class,
            key,
            Renaming::default(),
            &mut FxHashSet::default(),
            &mut versions,
        );
        versions
    }

    fn collect_versions<'s>(
        &'s self,
        class: ClassId,
        key: Key,
        renaming: Renaming<'s>,
        seen: &mut FxHashSet<(ClassId, Key)>,
        versions: &mut Vec<Version<'s>>,
    ) {
        let Some(member) = self.member(class, key) else {
            return;
        };
        let is_first = member.is_own() && !member.redefines && !member.effects;
        for (parent, clause) in self.known_parents(class).filter(|_| !is_first) {
            let old_names = clause.into_iter().flat_map(|clause| clause.old_names(key));
            let same_name = clause
                .and_then(|clause| clause.new_name(key))
                .is_none()
                .then_some(key);
            for old in same_name.into_iter().chain(old_names) {
                if self.member(parent, old).is_some() && seen.insert((parent, old)) {
                    self.collect_versions(
                        parent,
                        old,
                        renaming.through(class, clause),
                        seen,
                        versions,
                    );
                }
            }
        }
        if member.is_own() {
            versions.push(Version {
                class,
                feature: self.declaration(class, member).feature,
                renaming,
                is_first,
            });
        }
    }

    /// The header comment of the last of `versions`, with `<Precursor>` or a missing one filled in from before it.
    pub fn comment(&self, versions: &[Version]) -> String {
        let is_precursor = |line: &str| {
            line.trim()
                .trim_end_matches('.')
                .eq_ignore_ascii_case("<Precursor>")
        };
        let mut comment = String::new();
        for version in versions {
            let lines = || {
                self.units[version.class]
                    .syntax
                    .comment_lines(&version.feature.comment)
            };
            if lines().any(|line| !line.trim().is_empty()) {
                let mut inherited = Some(comment.as_str());
                let filled = lines().map(|line| match is_precursor(line) {
                    true => inherited.take().unwrap_or_default(),
                    false => line.strip_prefix(' ').unwrap_or(line),
                });
                comment = filled.collect::<Vec<_>>().join("\n");
            }
        }
        comment
    }

    /// The class and those of its ancestors that have an invariant, nearest first.
    pub fn invariants(&self, class: ClassId) -> Vec<(ClassId, Renaming<'_>)> {
        let mut reached = vec![(class, Renaming::default())];
        let mut seen = FxHashSet::default();
        let mut index = 0;
        while let Some((heir, renaming)) = reached.get(index).cloned() {
            let parents = self
                .known_parents(heir)
                .filter(|(parent, _)| seen.insert(*parent));
            reached
                .extend(parents.map(|(parent, clause)| (parent, renaming.through(heir, clause))));
            index += 1;
        }
        reached.retain(|(class, _)| !self.units[*class].syntax.invariant.is_empty());
        reached
    }
}
