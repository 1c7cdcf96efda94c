//! Makes a class's flat form from those of its parents. It is made on first use, so a build that
//! renders few pages flattens few classes.

use std::sync::OnceLock;

use super::ancestor_list::AncestorList;
use super::flat::{AncestorId, Directory, Flat, Home, Member, ParentSet};
use super::lineage::FinalName;
use crate::eiffel::{Audience, Body, ContractPart, Key, Origin, Parent};
use crate::model::Model;
use crate::model::class_file::Knowledge;
use crate::model::ids::{ClassId, FeatureId};
use crate::model::types::Type;

pub(in crate::model) const DEFAULT_CREATE: Key = Key::of("default_create");

impl Model<'_> {
    pub fn flat(&self, class: ClassId) -> &Flat {
        self.flats[class].get_or_init(|| self.flatten(class))
    }

    /// The feature that `class` knows under the final name `key`.
    pub fn member(&self, class: ClassId, key: Key) -> Option<&Member> {
        self.flat(class).find(key)
    }

    /// Whether it is a feature of `ANY`, just as every class has it.
    fn is_universal(&self, member: &Member) -> bool {
        !member.is_own()
            && self.is_any(member.version.class)
            && self.feature_key(member.version) == member.key()
    }

    fn flatten(&self, class: ClassId) -> Flat {
        let mut ancestors = AncestorList::default();
        let itself = ancestors.add(class, Type::formals(self.syntax(class).generics.len()));
        let mut is_partial = self.unknown_parents(class).next().is_some();
        let parents = self.known_parents(class).map(|it| self.flat(it.parent));
        let inherited_count: usize = parents.map(|it| it.members.len()).sum();
        let mut candidates = Vec::with_capacity(self.syntax(class).names.len() + inherited_count);
        self.add_own_members(class, itself, &mut candidates);
        for (position, step) in self.known_parents(class).enumerate() {
            let parent = self.flat(step.parent);
            is_partial |= parent.is_partial;
            let ids_here = ancestors.add_all(parent, step.actuals);
            let members = parent.members.iter();
            let inherited = members.map(|it| inherit(it, position, ids_here[it.ancestor]));
            match step.clause.filter(|it| it.changes_features()) {
                Some(clause) => add_adapted(inherited, class, clause, &mut candidates),
                None => candidates.extend(inherited),
            }
        }
        let members = self.join_namesakes(class, &candidates);
        let mut flat = Flat {
            ancestors: ancestors.into_entries(),
            directory: Directory::of(&members),
            members,
            is_partial,
            renamed_default_create: self.renamed_default_create(class),
            aliases: OnceLock::new(),
        };
        self.settle_members(class, &mut flat);
        flat
    }

    /// The result is sorted by key. Versions that share a name are joined in their given order.
    fn join_namesakes(&self, class: ClassId, candidates: &[Member]) -> Vec<Member> {
        // Members are large, so their positions are sorted in their stead. The stable sort is the
        // quicker one here, since each parent's members are nearly in order.
        let mut order: Vec<(Key, usize)> = candidates.iter().map(Member::key).zip(0..).collect();
        order.sort_by_key(|&(key, _)| key);
        let namesakes = || order.chunk_by(|a, b| a.0 == b.0);
        let mut members = Vec::with_capacity(namesakes().count());
        let mut versions = Vec::new();
        for group in namesakes() {
            if let [(_, only)] = *group {
                members.push(candidates[only]);
            } else {
                versions.clear();
                versions.extend(group.iter().map(|&(_, position)| candidates[position]));
                members.push(self.join(class, &versions));
            }
        }
        members
    }

    /// Fills in what depends on the class as a whole.
    fn settle_members(&self, class: ClassId, flat: &mut Flat) {
        let file = &self.files[class];
        let default_create = flat
            .renamed_default_create
            .map_or(DEFAULT_CREATE, |it| it.key);
        let default_creator = file.syntax.has_default_creator().then_some(default_create);
        // What no known ancestor implements for an effective class, an unknown one must.
        let has_unknown_implementations = flat.is_partial && !file.syntax.is_deferred;
        let is_published = self.is_published(class);
        for (position, member) in (0..).zip(&mut flat.members) {
            let key = member.key();
            // There is nothing to tell of a `default_create` that only `ANY` has a word in.
            let is_default_creator = default_creator == Some(key) && !self.is_universal(member);
            member.is_creator = is_default_creator || file.exported_creators.contains(key);
            member.has_entry =
                member.is_creator || (member.is_exported() && !self.is_universal(member));
            if has_unknown_implementations && !member.is_own() {
                member.is_deferred = false;
            }
            if is_published && member.home.is_none() && member.has_entry {
                member.home = Some(Home { class, position });
            }
        }
    }

    fn renamed_default_create(&self, class: ClassId) -> Option<FinalName> {
        self.written_parents(class).find_map(|parent| {
            let inherited = parent
                .class
                .and_then(|parent| self.flat(parent).renamed_default_create);
            let name_in_parent = inherited.map_or(DEFAULT_CREATE, |name| name.key);
            match parent.clause.renames.of(name_in_parent) {
                Some(rename) => Some(FinalName {
                    key: rename.new,
                    given_in: class,
                    name: rename.new_name,
                }),
                None => inherited,
            }
        })
    }

    fn add_own_members(&self, class: ClassId, itself: AncestorId, members: &mut Vec<Member>) {
        let syntax = self.syntax(class);
        for feature in syntax.features.iter() {
            for name in feature.names.iter() {
                let key = syntax.names[name].key;
                // A `redefine` clause tells of an earlier version even when the parent is unknown.
                let is_redefined = syntax
                    .parents
                    .iter()
                    .any(|parent| parent.redefines.contains(key));
                members.push(Member {
                    name: FinalName {
                        key,
                        given_in: class,
                        name,
                    },
                    version: FeatureId { class, name },
                    ancestor: itself,
                    contract_from: class,
                    home: None,
                    parents: ParentSet::default(),
                    audience: feature.clients.audience,
                    callable_by: feature.clients.audience,
                    is_creator: false,
                    has_entry: false,
                    has_contract: ContractPart::BOTH
                        .iter()
                        .any(|&part| feature.assertion(part).is_some()),
                    has_text: self.knowledge(class) != Knowledge::Interface,
                    is_deferred: feature.body == Body::Deferred,
                    origin: if is_redefined {
                        Origin::Redefined
                    } else {
                        Origin::Introduced
                    },
                    is_selected: false,
                    joins_versions: false,
                });
            }
        }
    }
}

/// A member of the parent at `position`, as its heir gets it. `ancestor` is the heir's entry for the
/// class that holds its version.
fn inherit(member: &Member, position: usize, ancestor: AncestorId) -> Member {
    Member {
        ancestor,
        parents: ParentSet::only(position),
        origin: Origin::Inherited,
        is_selected: false,
        joins_versions: false,
        ..*member
    }
}

fn add_adapted(
    inherited: impl Iterator<Item = Member>,
    heir: ClassId,
    clause: &Parent,
    candidates: &mut Vec<Member>,
) {
    let mut renamed = Vec::new();
    for member in inherited {
        let adapted = adapt(member, heir, clause);
        if adapted.name == member.name {
            candidates.push(adapted);
        } else {
            renamed.push(adapted);
        }
    }
    // Of equal versions the first is in force, so their order must be that of the text.
    renamed.sort_by_key(|member| member.name.name);
    candidates.append(&mut renamed);
}

/// `rename` applies first, and the other clauses use the new name.
fn adapt(mut member: Member, heir: ClassId, clause: &Parent) -> Member {
    if let Some(rename) = clause.renames.of(member.key()) {
        member.name = FinalName {
            key: rename.new,
            given_in: heir,
            name: rename.new_name,
        };
    }
    let exports = clause.exports.of(member.key()).iter();
    if let Some(audience) = exports.map(|export| export.clients.audience).max() {
        let kept = if clause.is_conforming {
            member.callable_by
        } else {
            Audience::Nobody
        };
        member.audience = audience;
        member.callable_by = audience.max(kept);
    }
    member.is_deferred |= clause.undefines.contains(member.key());
    member.is_selected = clause.selects.contains(member.key());
    member
}
