//! Who calls each feature that has a full entry on a contract page.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::regroup::regroup;
use crate::eiffel::{Key, NameId, Span};
use crate::model::Model;
use crate::model::calls::{Call, CallKind, Calls};
use crate::model::ids::ClassId;
use crate::support::ids::IdVec;
use crate::support::memory;

/// A routine's first call of a feature. Fields are in the order that the lists are sorted by.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct CallSite {
    /// The feature's name in the class that it is listed for.
    pub feature: Key,
    pub caller_kind: CallerKind,
    pub caller: ClassId,
    /// `None` in the invariant.
    pub routine: Option<NameId>,
    pub(in crate::model) tokens: Span,
}

/// From the callers that teach a reader most to those that teach least.
#[derive(Clone, Copy, Hash, PartialEq, Eq, PartialOrd, Ord)]
pub enum CallerKind {
    ExampleOrTest,
    OtherClass,
    SameClass,
}

impl CallSite {
    fn order(&self) -> (Key, CallerKind, ClassId, Option<NameId>) {
        (self.feature, self.caller_kind, self.caller, self.routine)
    }
}

/// For each published class, the calls of its features. `by_caller` has the result of [`sites_in`]
/// for each of them.
pub fn collect(by_caller: Vec<Vec<(ClassId, CallSite)>>) -> IdVec<ClassId, Vec<CallSite>> {
    let mut by_callee = regroup(by_caller);
    let lists = by_callee.par_iter_mut();
    lists.for_each(|sites| sites.sort_unstable_by_key(CallSite::order));
    by_callee
}

/// Each with the class that it is listed for.
pub fn sites_in(model: &Model, caller: ClassId, calls: &Calls) -> Vec<(ClassId, CallSite)> {
    let is_in_library = model.is_in_library(caller);
    let call_count = calls.made().count();
    let mut sites = Vec::with_capacity(call_count);
    let mut listed = FxHashSet::default();
    listed.reserve(call_count);
    for call in calls.made() {
        let is_recursion = call.feature.class == caller && Some(call.feature.name) == call.routine;
        if is_recursion || call.kind == CallKind::Precursor {
            continue;
        }
        if !model.is_worth_a_link(call) {
            continue;
        }
        for (callee, feature) in entries_of(model, call).into_iter().flatten() {
            let is_first_in_routine = listed.insert((callee, feature, call.routine));
            if !is_first_in_routine {
                continue;
            }
            let caller_kind = if callee == caller {
                CallerKind::SameClass
            } else if is_in_library {
                CallerKind::OtherClass
            } else {
                CallerKind::ExampleOrTest
            };
            let site = CallSite {
                feature,
                caller_kind,
                caller,
                routine: call.routine,
                tokens: call.tokens,
            };
            sites.push((callee, site));
        }
    }
    memory::trim(&mut sites);
    sites
}

/// The full entries that a call is listed at, each as a class and a name there: the one that shows
/// the contract as it holds for the target, that of the declaration, and a creator's in the class
/// that it creates. They are mostly the same.
fn entries_of(model: &Model, call: &Call) -> [Option<(ClassId, Key)>; 3] {
    let Some(member) = model.member(call.target, call.key) else {
        return [None; 3];
    };
    let Some(home) = member.home else {
        return [None; 3];
    };
    let at_home = (home.class, model.name_at(home).key);
    let declarer = call.feature.class;
    let is_listed_by_declarer = declarer != home.class
        && model.is_published(declarer)
        && model.declaration(call.feature).clients.is_everyone();
    let creates_heir = member.is_creator
        && call.kind == CallKind::Qualified
        && call.target != home.class
        && model.is_published(call.target);
    [
        Some(at_home),
        is_listed_by_declarer.then(|| (declarer, model.declared_name(call.feature).key)),
        creates_heir.then_some((call.target, call.key)),
    ]
}

impl Model<'_> {
    /// An operator is only worth one if it is the repository's own, and not that of a number or a
    /// Boolean.
    pub fn is_worth_a_link(&self, call: &Call) -> bool {
        call.kind != CallKind::Alias
            || (self.is_published(call.feature.class) && !self.files[call.target].is_basic)
    }
}
