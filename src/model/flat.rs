//! The flat form of a class: every feature under its final name. Made on first use, from its parents' flat forms.

use rustc_hash::FxHashMap;

use super::{ClassId, Model};
use crate::eiffel::{Body, Key, Parent};

/// Bounds that only a pathological hierarchy meets, where types or derivations double at each step.
const LONGEST_TYPE: usize = 1000;
const MOST_DERIVATIONS: usize = 8;

const DEFAULT_CREATE: Key = Key::of("default_create");

pub struct Flat {
    /// The class itself, then its ancestors. One that is inherited with different generics comes more than once.
    pub ancestors: Vec<Ancestor>,
    /// Sorted by key.
    pub members: Vec<Member>,
    /// Whether some ancestor is not part of the site, so that `members` may lack features.
    pub is_partial: bool,
    /// The final name of `default_create`, if it has been renamed: the class that did so, and the name's index there.
    pub default_creator: Option<(ClassId, u32)>,
}

pub struct Ancestor {
    pub class: ClassId,
    /// The ancestor's actual generic parameters, in the terms of the descendant.
    pub actuals: Vec<String>,
}

#[derive(Clone, Copy)]
pub struct Member {
    /// Of the final name.
    pub key: Key,
    /// Index in [`Flat::ancestors`] of the class that holds the version in force, and of the name in that class.
    pub ancestor: u32,
    pub declared_name: u32,
    /// The class that gave the final name, and the name's index in that class.
    pub named_in: u32,
    pub final_name: u32,
    /// Available to `ANY`.
    pub is_exported: bool,
    pub is_deferred: bool,
    /// Declared here, in place of a version that is inherited and effective, or inherited and deferred.
    pub redefines: bool,
    pub effects: bool,
    /// Named by `select` in this class.
    pub is_selected: bool,
}

impl Member {
    pub fn is_own(&self) -> bool {
        self.ancestor == 0
    }
}

impl Flat {
    pub fn actuals_of(&self, ancestor: ClassId) -> &[String] {
        self.ancestors
            .iter()
            .find(|it| it.class == ancestor)
            .map_or(&[], |it| &it.actuals)
    }

    pub fn find(&self, key: Key) -> Option<&Member> {
        self.members
            .binary_search_by_key(&key, |member| member.key)
            .ok()
            .map(|index| &self.members[index])
    }
}

impl Model<'_> {
    pub fn flat(&self, class: ClassId) -> &Flat {
        self.flats[class].get_or_init(|| self.flatten(class))
    }

    fn flatten(&self, class: ClassId) -> Flat {
        let syntax = &self.units[class].syntax;
        let formals = syntax
            .generics
            .iter()
            .map(|&formal| syntax.word(formal).to_owned())
            .collect();
        let is_missing = |(clause, class): (&Parent, Option<_>)| {
            class.is_none() && syntax.word(clause.name) != "ANY"
        };
        let mut flat = Flat {
            ancestors: vec![Ancestor {
                class,
                actuals: formals,
            }],
            members: Vec::new(),
            is_partial: self.written_parents(class).any(is_missing),
            default_creator: self.renamed_default_creator(class),
        };
        let mut candidates = self.own_members(class);
        let mut derivations = FxHashMap::default();
        for (parent, clause) in self.known_parents(class) {
            let inherited = self.flat(parent);
            flat.is_partial |= inherited.is_partial;
            let actuals: Vec<_> = clause
                .iter()
                .flat_map(|it| &it.actuals)
                .map(|it| syntax.one_line(it, &[]))
                .collect();
            let positions: Vec<_> = (inherited.ancestors.iter())
                .map(|ancestor| ancestor.seen_through(&inherited.ancestors[0].actuals, &actuals))
                .map(|ancestor| add_ancestor(ancestor, &mut flat.ancestors, &mut derivations))
                .collect();
            candidates.extend(inherited.members.iter().map(|&member| {
                let ancestor = positions[member.ancestor as usize];
                let member = Member {
                    ancestor,
                    redefines: false,
                    effects: false,
                    is_selected: false,
                    ..member
                };
                clause.map_or(member, |clause| self.adapt(member, class, clause))
            }));
        }
        // Stable, so the class's own version leads its group, and quick, since each parent's run is nearly sorted.
        candidates.sort_by_key(|member| member.key);
        let mut members = Vec::with_capacity(candidates.len());
        members.extend(
            candidates
                .chunk_by(|a, b| a.key == b.key)
                .map(|group| self.join(group, &flat.ancestors)),
        );
        members.shrink_to_fit();
        Flat { members, ..flat }
    }

    fn renamed_default_creator(&self, class: ClassId) -> Option<(ClassId, u32)> {
        self.written_parents(class).find_map(|(clause, parent)| {
            let inherited = parent.and_then(|parent| self.flat(parent).default_creator);
            let key = inherited.map_or(DEFAULT_CREATE, |(owner, name)| {
                self.units[owner].syntax.names[name as usize].key
            });
            clause.new_name(key).map(|name| (class, name)).or(inherited)
        })
    }

    fn own_members(&self, class: ClassId) -> Vec<Member> {
        let syntax = &self.units[class].syntax;
        let members = syntax.names.iter().zip(0..).filter_map(|(name, index)| {
            let feature = &syntax.features[name.feature? as usize];
            Some(Member {
                key: name.key,
                ancestor: 0,
                declared_name: index,
                named_in: class as u32,
                final_name: index,
                is_exported: feature.is_exported,
                is_deferred: feature.body == Body::Deferred,
                // The clause tells even when the parent is not part of the site.
                redefines: syntax
                    .parents
                    .iter()
                    .any(|parent| parent.redefines.binary_search(&name.key).is_ok()),
                effects: false,
                is_selected: false,
            })
        });
        members.collect()
    }

    fn adapt(&self, mut member: Member, heir: ClassId, clause: &Parent) -> Member {
        if let Some(name) = clause.new_name(member.key) {
            member.key = self.units[heir].syntax.names[name as usize].key;
            (member.named_in, member.final_name) = (heir as u32, name);
        }
        let listed = |is_exported| {
            clause
                .exports
                .binary_search(&(member.key, is_exported))
                .is_ok()
        };
        member.is_exported =
            listed(true) || !listed(false) && clause.exports_all.unwrap_or(member.is_exported);
        member.is_deferred |= clause.undefines.binary_search(&member.key).is_ok();
        member.is_selected = clause.selects.binary_search(&member.key).is_ok();
        member
    }

    /// The one feature that several versions with one final name become.
    fn join(&self, group: &[Member], ancestors: &[Ancestor]) -> Member {
        let (first, others) = (&group[0], &group[1..]);
        if others.is_empty() {
            return *first;
        }
        let is_selected = group.iter().any(|member| member.is_selected);
        if first.is_own() {
            let effects = !first.is_deferred && others.iter().all(|member| member.is_deferred);
            return Member {
                redefines: !effects,
                effects,
                is_selected,
                ..*first
            };
        }
        let origin = |member: &Member| ancestors[member.ancestor as usize].class;
        let was_written_deferred = |member: &Member| {
            let syntax = &self.units[origin(member)].syntax;
            syntax
                .feature_of(&syntax.names[member.declared_name as usize])
                .body
                == Body::Deferred
        };
        let winner = others.iter().fold(first, |best, next| {
            let is_later =
                || origin(next) != origin(best) && self.descends_from(origin(next), origin(best));
            let wins = match (best.is_deferred, next.is_deferred) {
                (true, false) => true,
                (false, true) => false,
                (false, false) => is_later(),
                // An undefined version gives way to one that is written as deferred.
                (true, true) => match (was_written_deferred(best), was_written_deferred(next)) {
                    (false, true) => true,
                    (true, false) => false,
                    _ => is_later(),
                },
            };
            if wins { next } else { best }
        });
        Member {
            is_exported: group.iter().any(|member| member.is_exported),
            is_selected,
            ..*winner
        }
    }

    fn descends_from(&self, class: ClassId, ancestor: ClassId) -> bool {
        self.flat(class)
            .ancestors
            .iter()
            .any(|it| it.class == ancestor)
    }
}

impl Ancestor {
    /// This ancestor of a parent with the generics `formals`, for an heir that gives the parent `actuals`.
    fn seen_through(&self, formals: &[String], actuals: &[String]) -> Self {
        Self {
            class: self.class,
            actuals: self
                .actuals
                .iter()
                .map(|it| substitute(it, formals, actuals))
                .collect(),
        }
    }
}

fn add_ancestor(
    new: Ancestor,
    ancestors: &mut Vec<Ancestor>,
    derivations: &mut FxHashMap<ClassId, Vec<u32>>,
) -> u32 {
    let known = derivations.entry(new.class).or_default();
    let same = known
        .iter()
        .copied()
        .find(|&index| ancestors[index as usize].actuals == new.actuals);
    same.or_else(|| known.get(MOST_DERIVATIONS - 1).copied())
        .unwrap_or_else(|| {
            known.push(ancestors.len() as u32);
            ancestors.push(new);
            ancestors.len() as u32 - 1
        })
}

fn substitute(written: &str, formals: &[String], actuals: &[String]) -> String {
    let is_separator = |c: char| !c.is_alphanumeric() && c != '_';
    let mut substituted = String::new();
    for piece in written.split_inclusive(is_separator) {
        let word = piece.trim_end_matches(is_separator);
        let actual = formals
            .iter()
            .position(|formal| formal == word)
            .and_then(|position| actuals.get(position));
        substituted.extend([actual.map_or(word, String::as_str), &piece[word.len()..]]);
        if substituted.len() > LONGEST_TYPE {
            return "…".to_owned();
        }
    }
    substituted
}
