//! Makes a class's flat form from those of its parents. It is made on first use, so a build that
//! renders few pages flattens few classes.

use rustc_hash::FxHashMap;

use super::Model;
use super::flat::{Ancestor, AncestorId, Directory, Flat, Home, MOST_DERIVATIONS, Member, Origin};
use super::ids::{ClassId, FeatureId};
use super::inheritance::Inheritance;
use super::lineage::FinalName;
use super::types::Type;
use crate::eiffel::{Audience, Body, ContractPart, Key, Parent};
use crate::reads::Memo;
use crate::support::ids::IdVec;

pub(super) const DEFAULT_CREATE: Key = Key::of("default_create");

impl Model<'_> {
    pub fn flat(&self, class: ClassId) -> &Flat {
        self.flats.get_or_make(class, || self.flatten(class))
    }

    /// The feature that `class` knows under the final name `key`.
    pub fn member(&self, class: ClassId, key: Key) -> Option<&Member> {
        self.flat(class).find(key)
    }

    /// Whether the class's contract lists the feature: it is a creator, or it is exported and more
    /// than one that every class has.
    pub fn has_entry(&self, member: &Member) -> bool {
        member.is_creator || (member.is_exported() && !self.is_universal(member))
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
        let mut candidates = self.own_members(class, itself);
        let mut is_partial = self.unknown_parents(class).next().is_some();
        for step in self.known_parents(class) {
            let parent = self.flat(step.parent);
            is_partial |= parent.is_partial;
            let ids_here = ancestors.add_all(parent, step.actuals);
            candidates.extend(
                parent
                    .members
                    .iter()
                    .map(|member| inherit(member, step, ids_here[member.ancestor])),
            );
        }
        // The sort is stable, so the class's own version leads the versions that share its name.
        // It is also quick, since each parent's members are nearly in order.
        candidates.sort_by_key(Member::key);
        let namesakes = || candidates.chunk_by(|a, b| a.key() == b.key());
        let mut members = Vec::with_capacity(namesakes().count());
        members.extend(namesakes().map(|versions| self.join(class, versions)));
        let mut flat = Flat {
            ancestors: ancestors.entries,
            directory: Directory::of(&members),
            members,
            is_partial,
            renamed_default_create: self.renamed_default_create(class),
            aliases: Memo::new(),
        };
        self.settle_members(class, &mut flat);
        flat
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
        for member in &mut flat.members {
            let key = member.key();
            // There is nothing to tell of a `default_create` that only `ANY` has a word in.
            let is_default_creator = default_creator == Some(key) && !self.is_universal(member);
            member.is_creator = is_default_creator || file.exported_creators.contains(key);
            if has_unknown_implementations && !member.is_own() {
                member.is_deferred = false;
            }
            if is_published && member.home.is_none() && self.has_entry(member) {
                member.home = Some(Home {
                    class,
                    named_in: member.name.given_in,
                    name: member.name.name,
                });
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

    fn own_members(&self, class: ClassId, itself: AncestorId) -> Vec<Member> {
        let syntax = self.syntax(class);
        let mut members = Vec::new();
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
                    audience: feature.clients.audience,
                    callable_by: feature.clients.audience,
                    is_creator: false,
                    has_contract: ContractPart::BOTH
                        .iter()
                        .any(|&part| feature.assertion(part).is_some()),
                    is_deferred: feature.body == Body::Deferred,
                    origin: if is_redefined {
                        Origin::Redefined
                    } else {
                        Origin::Introduced
                    },
                    is_selected: false,
                });
            }
        }
        members
    }
}

/// A parent's member as its heir gets it. `ancestor` is the heir's entry for the class that holds
/// its version.
fn inherit(member: &Member, step: Inheritance, ancestor: AncestorId) -> Member {
    let inherited = Member {
        ancestor,
        origin: Origin::Inherited,
        is_selected: false,
        ..*member
    };
    match step.clause {
        Some(clause) if !clause.adaptation.is_empty() => adapt(inherited, step.heir, clause),
        _ => inherited,
    }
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

/// A list of ancestors that holds each class once for each distinct set of actual generics.
#[derive(Default)]
struct AncestorList {
    entries: IdVec<AncestorId, Ancestor>,
    derivations: FxHashMap<ClassId, Vec<AncestorId>>,
}

impl AncestorList {
    /// Adds a parent and its ancestors. The result maps the parent's ids for them to the ids here.
    fn add_all(&mut self, parent: &Flat, parent_actuals: &[Type]) -> IdVec<AncestorId, AncestorId> {
        let add = |ancestor: &Ancestor| {
            self.add(
                ancestor.class,
                Type::substitute_all(&ancestor.actuals, parent_actuals),
            )
        };
        parent.ancestors.iter().map(add).collect()
    }

    fn add(&mut self, class: ClassId, actuals: Vec<Type>) -> AncestorId {
        let derivations = self.derivations.entry(class).or_default();
        if let Some(&same) = derivations
            .iter()
            .find(|&&id| self.entries[id].actuals == actuals)
        {
            return same;
        }
        if let Some(&last_allowed) = derivations.get(MOST_DERIVATIONS - 1) {
            return last_allowed;
        }
        let id = self.entries.push(Ancestor { class, actuals });
        derivations.push(id);
        id
    }
}
