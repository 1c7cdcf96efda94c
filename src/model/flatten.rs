//! Makes a class's flat form from those of its parents. It is made on first use, so a build that
//! renders few pages flattens few classes.

use rustc_hash::FxHashMap;

use super::Model;
use super::flat::{Ancestor, AncestorId, Flat, Member, Origin};
use super::ids::{ClassId, FeatureId};
use super::inheritance::Inheritance;
use super::lineage::FinalName;
use super::types::Type;
use crate::eiffel::{Body, Key, Parent};
use crate::support::ids::IdVec;

/// Only a pathological hierarchy, where derivations double at each step, has one ancestor more
/// often than this.
const MOST_DERIVATIONS: usize = 8;

const DEFAULT_CREATE: Key = Key::of("default_create");

impl Model<'_> {
    pub fn flat(&self, class: ClassId) -> &Flat {
        self.flats[class].get_or_init(|| self.flatten(class))
    }

    /// The feature that `class` knows under the final name `key`.
    pub fn member(&self, class: ClassId, key: Key) -> Option<&Member> {
        self.flat(class).find(key)
    }

    /// The name as its author wrote it.
    pub fn name_text(&self, name: FinalName) -> &str {
        self.syntax(name.given_in).name_text(name.name)
    }

    fn flatten(&self, class: ClassId) -> Flat {
        let mut ancestors = AncestorList::default();
        let itself = ancestors.add(class, Type::formals(self.syntax(class).generics.len()));
        let mut candidates = self.own_members(class, itself);
        let mut is_partial = self.has_unknown_parent(class);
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
        let namesakes = candidates.chunk_by(|a, b| a.key() == b.key());
        let mut members = Vec::with_capacity(candidates.len());
        members.extend(namesakes.map(|versions| self.join(&versions[0], &versions[1..])));
        members.shrink_to_fit();
        Flat {
            ancestors: ancestors.entries,
            members,
            is_partial,
            renamed_default_create: self.renamed_default_create(class),
        }
    }

    fn has_unknown_parent(&self, class: ClassId) -> bool {
        self.written_parents(class)
            .any(|parent| parent.class.is_none() && self.word(parent.name) != "ANY")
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
                    is_exported: feature.clients.is_everyone(),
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

    /// The one feature that several versions with one final name become. An own version is `first`.
    fn join(&self, first: &Member, others: &[Member]) -> Member {
        if others.is_empty() {
            return *first;
        }
        let is_selected = first.is_selected || others.iter().any(|member| member.is_selected);
        if first.is_own() {
            let is_effecting = !first.is_deferred && others.iter().all(|member| member.is_deferred);
            let origin = if is_effecting {
                Origin::Effected
            } else {
                Origin::Redefined
            };
            return Member {
                origin,
                is_selected,
                ..*first
            };
        }
        let mut winner = first;
        for rival in others {
            if self.prevails(rival, winner) {
                winner = rival;
            }
        }
        let is_exported = first.is_exported || others.iter().any(|member| member.is_exported);
        Member {
            is_exported,
            is_selected,
            ..*winner
        }
    }

    /// Whether `rival` is in force rather than `holder`, when a class inherits both under one name.
    fn prevails(&self, rival: &Member, holder: &Member) -> bool {
        if rival.is_deferred != holder.is_deferred {
            return holder.is_deferred;
        }
        if rival.version == holder.version {
            return false;
        }
        // A version that is only deferred by `undefine` gives way to one that is written as
        // deferred.
        let is_written_deferred =
            |member: &Member| self.declaration(member.version).body == Body::Deferred;
        if rival.is_deferred && is_written_deferred(rival) != is_written_deferred(holder) {
            return is_written_deferred(rival);
        }
        let (later, earlier) = (rival.version.class, holder.version.class);
        later != earlier && self.flat(later).has_ancestor(earlier)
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
    let exports = clause.exports.of(member.key());
    if !exports.is_empty() {
        member.is_exported = exports.iter().any(|export| export.clients.is_everyone());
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
