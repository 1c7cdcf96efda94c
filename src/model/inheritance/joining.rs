//! The one feature that several versions with one final name become.

use super::flat::Member;
use crate::eiffel::{Body, Origin};
use crate::model::Model;
use crate::model::ids::ClassId;

impl Model<'_> {
    /// There are two `versions` or more. If `class` declares the feature, its own version is the first.
    pub(in crate::model) fn join(&self, class: ClassId, versions: &[Member]) -> Member {
        let first = &versions[0];
        let others = &versions[1..];
        let mut joined = if first.is_own() {
            redeclaration(first, others)
        } else {
            self.join_inherited(class, versions)
        };
        for version in versions {
            joined.parents.add(version.parents);
            joined.joins_versions |= version.version != first.version;
            joined.is_selected |= version.is_selected;
            joined.has_text |= version.has_text;
            joined.has_contract |= version.has_contract;
            joined.callable_by = joined.callable_by.max(version.callable_by);
        }
        joined
    }

    fn join_inherited(&self, class: ClassId, versions: &[Member]) -> Member {
        let mut winner = &versions[0];
        for rival in &versions[1..] {
            if self.prevails(rival, winner) {
                winner = rival;
            }
        }
        let mut joined = *winner;
        for version in versions {
            joined.audience = joined.audience.max(version.audience);
            if version.contract_from == winner.contract_from {
                joined.home = joined.home.or(version.home);
            }
        }
        if versions.iter().any(|it| self.adds_to_contract(it, winner)) {
            joined.contract_from = class;
            joined.home = None;
        }
        joined
    }

    /// Whether `rival` is in force rather than `holder`, when a class inherits both under one name.
    fn prevails(&self, rival: &Member, holder: &Member) -> bool {
        if rival.is_deferred != holder.is_deferred {
            return holder.is_deferred;
        }
        if rival.version == holder.version {
            return self.descends_from(rival.contract_from, holder.contract_from);
        }
        // A version that is only deferred by `undefine` gives way to one that is written as
        // deferred.
        let is_written_deferred =
            |member: &Member| self.declaration(member.version).body == Body::Deferred;
        if rival.is_deferred && is_written_deferred(rival) != is_written_deferred(holder) {
            return is_written_deferred(rival);
        }
        self.descends_from(rival.version.class, holder.version.class)
    }

    fn descends_from(&self, later: ClassId, earlier: ClassId) -> bool {
        later != earlier && self.flat(later).has_ancestor(earlier)
    }

    /// A version without assertions counts too, since its precondition is `True`. In doubt this
    /// says yes, which only means that a page shows the contract once more.
    fn adds_to_contract(&self, rival: &Member, winner: &Member) -> bool {
        if !rival.has_contract && !winner.has_contract {
            return false;
        }
        let is_one_declaration = rival.version == winner.version;
        if rival.contract_from == winner.contract_from {
            return !is_one_declaration;
        }
        let declared_key = |member: &Member| self.declared_name(member.version).key;
        let is_one_feature = is_one_declaration || declared_key(rival) == declared_key(winner);
        !is_one_feature || !self.descends_from(winner.contract_from, rival.contract_from)
    }
}

fn redeclaration(own: &Member, inherited: &[Member]) -> Member {
    let is_effecting = !own.is_deferred && inherited.iter().all(|member| member.is_deferred);
    let origin = if is_effecting {
        Origin::Effected
    } else {
        Origin::Redefined
    };
    Member { origin, ..*own }
}
