//! The features of a class's document. Most are inherited and read just as they do in a parent, so
//! they share the parent's text.

use super::feature_text::{FeatureReader, is_formal_named};
use super::ids::Ids;
use crate::doc::{AssertionGroup, ClassDoc, Details, FeatureDoc, FeatureText, NameSet, Shared};
use crate::eiffel::{Audience, Key, Origin};
use crate::model::{ClassId, Inheritance, Member};
use crate::support::ids::Id;

/// One parent, and what the heir changes in all that comes from it.
struct ParentStep<'d> {
    step: Inheritance<'d>,
    doc: &'d ClassDoc,
    /// The parent's features in the model, in the order of `doc.features`.
    members: &'d [Member],
    /// The first of them that has not been passed. The heir's come in the same order.
    next: usize,
    renamed: NameSet,
    changes_generics: bool,
    /// Whether the heir may give a formal generic a constraint that the parent does not.
    may_constrain: bool,
}

/// What one parent has of a feature.
struct InParent<'d> {
    member: &'d Member,
    text: &'d Shared<FeatureText>,
    /// The parent's position.
    parent: usize,
}

struct Inheritor<'d> {
    class: ClassId,
    parents: Vec<ParentStep<'d>>,
    /// The names that may mean another version here than in a parent.
    redeclared: NameSet,
}

/// `doc_of` gives the document of a parent.
pub fn of_class<'d>(
    ids: &'d Ids<'d>,
    class: ClassId,
    doc_of: impl Fn(ClassId) -> &'d ClassDoc,
) -> Vec<FeatureDoc> {
    let model = ids.model;
    let steps = model.known_parents(class);
    let mut inheritor = Inheritor {
        class,
        parents: steps
            .map(|step| ParentStep::new(ids, step, doc_of(step.parent)))
            .collect(),
        redeclared: redeclared_names(ids, class),
    };
    let mut in_parents = Vec::new();
    let mut features = Vec::with_capacity(model.flat(class).members.len());
    for member in &model.flat(class).members {
        let feature = FeatureReader { ids, class, member };
        let text = if member.is_own() {
            inheritor.own_text(feature)
        } else {
            inheritor.find_in_parents(member, &mut in_parents);
            inheritor.inherited_text(feature, &in_parents)
        };
        features.push(FeatureDoc {
            key: member.key(),
            text,
            ancestor: member.ancestor.index().try_into().unwrap_or(u16::MAX),
            origin: member.origin,
            audience: member.audience,
            callable_by: member.callable_by,
            is_creator: member.is_creator,
            has_entry: member.has_entry,
            is_deferred: member.is_deferred,
        });
    }
    features
}

fn redeclared_names(ids: &Ids, class: ClassId) -> NameSet {
    let mut names = NameSet::default();
    for member in &ids.model.flat(class).members {
        if matches!(member.origin, Origin::Redefined | Origin::Effected) || member.joins_versions {
            names.add(member.key());
        }
    }
    names
}

impl<'d> ParentStep<'d> {
    fn new(ids: &'d Ids, step: Inheritance<'d>, doc: &'d ClassDoc) -> Self {
        let mut renamed = NameSet::default();
        for rename in step.clause.iter().flat_map(|clause| clause.renames.iter()) {
            renamed.add(rename.old);
            renamed.add(rename.new);
        }
        let heir = ids.model.syntax(step.heir);
        let mut actuals = step.actuals.iter().zip(&doc.formals);
        let keeps_generics = actuals.all(|(actual, formal)| is_formal_named(actual, formal, heir));
        let has_constraints = heir.generics.iter().any(|it| !it.constraints.is_empty());
        Self {
            step,
            doc,
            members: &ids.model.flat(step.parent).members,
            next: 0,
            renamed,
            changes_generics: !keeps_generics,
            may_constrain: has_constraints && !step.actuals.is_empty(),
        }
    }

    /// The position of the parent's feature `key`. Keys must be asked for in order.
    fn advance_to(&mut self, key: Key) -> Option<usize> {
        let features = &self.doc.features;
        while features.get(self.next)?.key < key {
            self.next += 1;
        }
        (features[self.next].key == key).then_some(self.next)
    }
}

impl<'d> Inheritor<'d> {
    fn own_text(&self, feature: FeatureReader) -> Shared<FeatureText> {
        Shared::new(feature.text(Shared::new(feature.details())))
    }

    /// Fills `found` with what each parent has of `member`, under whichever name.
    fn find_in_parents(&mut self, member: &Member, found: &mut Vec<InParent<'d>>) {
        found.clear();
        for (position, parent) in self.parents.iter_mut().enumerate() {
            if !member.may_come_from(position) {
                continue;
            }
            let in_parent = |parent: &ParentStep<'d>, index: usize| InParent {
                member: &parent.members[index],
                text: &parent.doc.features[index].text,
                parent: position,
            };
            if !parent.renamed.may_hold(member.key()) {
                found.extend(
                    parent
                        .advance_to(member.key())
                        .map(|it| in_parent(parent, it)),
                );
                continue;
            }
            for key in parent.step.origins_of(member.key()) {
                let index = parent.doc.features.binary_search_by_key(&key, |it| it.key);
                found.extend(index.map(|it| in_parent(parent, it)));
            }
        }
    }

    fn inherited_text(
        &self,
        feature: FeatureReader,
        in_parents: &[InParent],
    ) -> Shared<FeatureText> {
        let member = feature.member;
        let has_same_contract = |it: &&InParent| {
            it.member.version == member.version && it.member.contract_from == member.contract_from
        };
        let Some(source) = in_parents.iter().find(has_same_contract) else {
            return self.own_text(feature);
        };
        let inherited = &source.text.details;
        let keeps_wording = self.keeps_wording(member, source, in_parents);
        let derives_signature = inherited.mentions.has_generic_signature
            && self.parents[source.parent].changes_generics;
        let keeps_home = source.text.is_unread || source.member.home == member.home;
        let keeps_heading = source.member.name == member.name
            && source.member.is_selected == member.is_selected
            && keeps_home
            && self.keeps_clients(member, source, in_parents);
        if keeps_wording && keeps_heading {
            if !derives_signature {
                return source.text.clone();
            }
            let details = Shared::new(feature.with_own_signature(inherited));
            return Shared::new(FeatureText {
                details,
                ..FeatureText::clone(source.text)
            });
        }
        let details = if !keeps_wording {
            Shared::new(feature.details())
        } else if derives_signature {
            Shared::new(feature.with_own_signature(inherited))
        } else {
            inherited.clone()
        };
        let mut text = feature.text(details);
        if member.home.is_some_and(|home| home.class != self.class) {
            text.reads_as_at_home = source.member.home == member.home
                && source.text.reads_as_at_home
                && source.text.details.contract == text.details.contract;
        }
        if text == **source.text {
            return source.text.clone();
        }
        Shared::new(text)
    }

    /// Whether the details are certain to read as in `source`, but for the generics in the signature.
    fn keeps_wording(&self, member: &Member, source: &InParent, in_parents: &[InParent]) -> bool {
        let parent = &self.parents[source.parent];
        let details: &Details = &source.text.details;
        let mentions = &details.mentions;
        if mentions.features.meets(&parent.renamed)
            || (mentions.has_generic_assertion && parent.changes_generics)
        {
            return false;
        }
        let may_call_other_versions = parent.changes_generics
            || parent.may_constrain
            || mentions.features.meets(&self.redeclared);
        if mentions.has_qualified_calls && may_call_other_versions {
            return false;
        }
        let is_joined = in_parents.len() > 1
            && (member.joins_versions
                || in_parents
                    .iter()
                    .any(|it| it.member.has_text != member.has_text));
        if !is_joined {
            return true;
        }
        // A joined version may give the comment that the one in force lacks, or further assertions.
        let has_whole_comment =
            !details.comment.text.is_empty() && details.comment.unread.is_none();
        let has_version = |group: &AssertionGroup| {
            details
                .contract
                .groups()
                .any(|(_, it)| it.version == group.version)
        };
        let mut joined_groups = in_parents
            .iter()
            .flat_map(|it| it.text.details.contract.groups());
        (has_whole_comment || !member.has_text) && joined_groups.all(|(_, it)| has_version(it))
    }

    fn keeps_clients(&self, member: &Member, source: &InParent, in_parents: &[InParent]) -> bool {
        let audiences = |it: &Member| [it.audience, it.callable_by];
        let names_clients = |it: &Member| audiences(it).contains(&Audience::NamedClasses);
        if !names_clients(member) {
            return !names_clients(source.member);
        }
        in_parents.iter().all(|it| {
            let exports = self.parents[it.parent].step.exports_of(member.key());
            exports.is_empty()
                && audiences(it.member) == audiences(member)
                && it.text.clients == source.text.clients
        })
    }
}
