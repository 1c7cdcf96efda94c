//! Makes what is told of the callers, tests and redeclarations of a class's features.

use super::documents::Documents;
use super::ids::Ids;
use crate::doc::{ClassRef, Example, FeatureUses, Name, Redeclaration, Routine, Uses};
use crate::eiffel::{Key, NameId};
use crate::model::{self, ClassId, Member, Test, UseTables};

/// The uses of every published class. Finding them takes a look at every routine's body.
pub struct AllUses<'d> {
    ids: &'d Ids<'d>,
    tables: UseTables<'d>,
}

impl<'d> AllUses<'d> {
    pub fn find(docs: &'d Documents<'d>) -> Self {
        Self {
            ids: &docs.ids,
            tables: UseTables::of(docs.ids.model),
        }
    }

    /// A feature's redeclarations are told where its contract is: in the class that declares it, or
    /// at its home. `for_inherited` asks for those of all other inherited features too.
    pub fn of(&self, class: ClassRef, for_inherited: bool) -> Uses {
        let class = self.ids.in_model(class);
        let used = self.tables.used_features(class).into_iter();
        let members = used.filter_map(|key| self.ids.model.member(class, key));
        Uses {
            tests: self.tests(self.tables.tests_of(class, None)),
            features: members
                .filter_map(|it| self.of_feature(class, it, for_inherited))
                .collect(),
        }
    }

    pub fn caller_count(&self, class: ClassRef, feature: Key) -> usize {
        self.tables
            .callers_of(self.ids.in_model(class), feature)
            .len()
    }

    pub fn features_with_more_callers(&self, class: ClassRef, limit: usize) -> Vec<Key> {
        let sites = self.tables.call_sites(self.ids.in_model(class));
        let by_feature = sites.chunk_by(|a, b| a.feature == b.feature);
        by_feature
            .filter(|it| it.len() > limit)
            .map(|it| it[0].feature)
            .collect()
    }

    fn of_feature(
        &self,
        class: ClassId,
        member: &Member,
        for_inherited: bool,
    ) -> Option<FeatureUses> {
        let is_at_home = member.home.is_some_and(|home| home.class == class);
        let is_told_here = member.has_entry && (for_inherited || is_at_home || member.is_creator);
        let key = member.key();
        let callers = self.tables.callers_of(class, key).iter();
        let examples = self.tables.examples(class, key).into_iter();
        let uses = FeatureUses {
            key,
            redeclarations: if is_told_here {
                self.redeclarations(class, member)
            } else {
                Vec::new()
            },
            callers: callers
                .map(|site| self.routine(site.caller, site.routine))
                .collect(),
            tests: self.tests(self.tables.tests_of(class, Some(key))),
            examples: examples.map(|it| self.example(it)).collect(),
        };
        let is_used =
            !uses.redeclarations.is_empty() || !uses.callers.is_empty() || !uses.tests.is_empty();
        is_used.then_some(uses)
    }

    fn redeclarations(&self, class: ClassId, member: &Member) -> Vec<Redeclaration> {
        let found = self.tables.redeclarations(class, member);
        let convert = |heirs: model::Redeclaration| Redeclaration {
            class: self.ids.class(heirs.class),
            name: self.ids.model.name_text(heirs.member.name).into(),
            hidden_version: (!heirs.member.has_entry)
                .then(|| self.ids.feature(heirs.member.version)),
        };
        found.map(convert).collect()
    }

    fn tests(&self, tests: &[Test]) -> Vec<Routine> {
        let convert = |test: &Test| self.routine(test.test_class, test.routine.map(|it| it.name));
        tests.iter().map(convert).collect()
    }

    fn routine(&self, class: ClassId, name: Option<NameId>) -> Routine {
        Routine {
            class: self.ids.class(class),
            name: name.map(|name| self.ids.model.syntax(class).name_text(name).into()),
        }
    }

    fn example(&self, model::Example { site, line }: model::Example) -> Example {
        let ellipsis_if = |is_cut| if is_cut { " … " } else { "" };
        Example {
            caller: self.routine(site.caller, site.routine),
            before: Name::from_iter([ellipsis_if(line.is_cut_at_start), line.before]),
            called: line.called.into(),
            after: Name::from_iter([line.after, ellipsis_if(line.is_cut_at_end)]),
        }
    }
}
