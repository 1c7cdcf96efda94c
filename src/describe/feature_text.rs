//! Makes the text of one feature from the model, where no parent has one that can be shared.

use super::contract::{self, GroupText};
use super::feature::FeatureReader;
use super::ids::Ids;
use super::quote::AssertionCode;
use crate::doc::{
    Assertion, AssertionClause, AssertionGroup, ClassName, Code, Comment, Contract, Details,
    FeatureText, Home, Mentions, NameSet, Role, Shared, quoted_names,
};
use crate::eiffel::{Audience, Key};
use crate::model::Knowledge;
use crate::support::ids::Id;

impl Ids<'_> {
    pub(super) fn feature_text(
        &self,
        feature: FeatureReader,
        details: Shared<Details>,
    ) -> FeatureText {
        let model = self.model;
        let version = feature.version();
        let name = model.declared_name(version);
        let clause_title = feature.titled_version().map(|titled| {
            let syntax = model.syntax(titled.class);
            let clause = syntax.clause_of(titled.name);
            clause.map_or("", |it| syntax.clause_title(it)).into()
        });
        let has_no_assertion = details
            .contract
            .groups()
            .all(|(_, it)| it.assertion.is_none());
        let is_unread = model.knowledge(version.class) == Knowledge::Interface
            && details.comment.text.is_empty()
            && has_no_assertion;
        FeatureText {
            name: feature.name().into(),
            aliases: self.code(&feature.aliases()),
            version: self.feature(version),
            declaration: name.declaration.unwrap_or_default().index() as u32,
            position: version.name.index() as u32,
            clause_title,
            clients: self.clients(feature),
            contract_from: self.class(feature.member.contract_from),
            is_unread,
            is_selected: feature.member.is_selected,
            home: feature.member.home.filter(|_| !is_unread).map(|home| Home {
                class: self.class(home.class),
                name: model.name_text(model.name_at(home)).into(),
            }),
            reads_as_at_home: true,
            is_frozen: name.is_frozen,
            details,
        }
    }

    fn clients(&self, feature: FeatureReader) -> Vec<ClassName> {
        let member = feature.member;
        if ![member.audience, member.callable_by].contains(&Audience::NamedClasses) {
            return Vec::new();
        }
        let clients = self.model.named_clients(feature.class, feature.key());
        clients.into_iter().map(|it| self.class_name(it)).collect()
    }

    pub(super) fn details(&self, feature: FeatureReader) -> Details {
        let read = feature.details();
        let declaration = self.model.declaration(feature.version());
        let syntax = self.model.syntax(feature.version().class);
        let contract = Contract {
            precondition: self.groups(&read.precondition),
            postcondition: self.groups(&read.postcondition),
            has_unknown_precursor: read.has_unknown_precursor,
        };
        let mut details = Details {
            signature: self.code(&read.signature),
            has_derived_signature: feature.has_derived_signature(),
            arguments: declaration
                .arguments
                .iter()
                .map(|it| syntax.word(it.name).into())
                .collect(),
            is_query: declaration.is_query,
            body: declaration.body,
            obsolete: feature.obsolete_message(),
            comment: Shared::new(Comment {
                text: read.comment.text,
                written_in: read.comment.written_at.map(|it| self.class(it.class)),
                unread: read.comment.unread.map(|it| self.feature(it)),
                is_stand_in: read.comment.is_stand_in,
            }),
            contract: if contract.is_empty() {
                self.empty_contract.clone()
            } else {
                Shared::new(contract)
            },
            precursor: read.precursor.map(|it| self.feature(it)),
            mentions: Mentions::default(),
        };
        details.mentions = mentions_in(&details);
        details
    }

    /// For an heir in which only the signature reads otherwise than in `inherited`.
    pub(super) fn with_own_signature(
        &self,
        feature: FeatureReader,
        inherited: &Details,
    ) -> Details {
        let signature = self.code(&feature.signature());
        let mut mentions = inherited.mentions;
        mentions.has_generic_signature = has_generics(&signature);
        add_features(&signature, &mut mentions.features);
        Details {
            signature,
            has_derived_signature: feature.has_derived_signature(),
            arguments: inherited.arguments.clone(),
            obsolete: inherited.obsolete.clone(),
            comment: inherited.comment.clone(),
            contract: inherited.contract.clone(),
            precursor: None,
            mentions,
            ..*inherited
        }
    }

    pub(super) fn groups(&self, groups: &[contract::AssertionGroup]) -> Vec<AssertionGroup> {
        let convert = |group: &contract::AssertionGroup| AssertionGroup {
            from: self.class(group.from),
            version: group.version.map(|it| self.feature(it)),
            is_addition: group.is_addition,
            assertion: match &group.text {
                GroupText::Read(assertion) => Some(self.assertion(assertion)),
                GroupText::Unread => None,
            },
        };
        groups.iter().map(convert).collect()
    }

    fn assertion(&self, quoted: &AssertionCode) -> Assertion {
        // Where the text ends after no piece, after one, and so on.
        let mut ends = Vec::with_capacity(quoted.code.pieces.len() + 1);
        ends.push(0);
        let code = self.code_with(&quoted.code, |end| ends.push(end));
        let clauses = quoted.clauses.iter().map(|clause| AssertionClause {
            tag: clause.tag.map(Into::into),
            condition: ends[clause.pieces.start]..ends[clause.pieces.end],
        });
        Assertion {
            clauses: clauses.collect(),
            code,
        }
    }
}

fn mentions_in(details: &Details) -> Mentions {
    let mut mentions = Mentions::default();
    add_features(&details.signature, &mut mentions.features);
    mentions.has_generic_signature = has_generics(&details.signature);
    for (_, group) in details.contract.groups() {
        if let Some(assertion) = &group.assertion {
            add_features(&assertion.code, &mut mentions.features);
            mentions.has_generic_assertion |= has_generics(&assertion.code);
            mentions.has_qualified_calls |= has_qualified_call(&assertion.code);
        }
    }
    let comment = &details.comment.text;
    for name in quoted_names(comment) {
        mentions.features.add(Key::of(&comment[name]));
    }
    mentions
}

fn add_features(code: &Code, names: &mut NameSet) {
    for (bytes, role) in code.marks() {
        match role {
            Role::OwnFeature => names.add(Key::of(&code.text[bytes])),
            Role::Feature(feature) | Role::KeywordFor(feature) => {
                names.add(Key::of(&code.text[bytes]));
                names.add(Key::of(&feature.name));
            }
            _ => {}
        }
    }
}

/// A class of which nothing is known counts too, which only costs some sharing.
fn has_generics(code: &Code) -> bool {
    code.marks().any(|(_, role)| *role == Role::Class(None))
}

/// A call on a generic type may have no known feature until an heir gives the actual one.
fn has_qualified_call(code: &Code) -> bool {
    code.text.contains('.') || code.marks().any(|(_, it)| matches!(it, Role::Feature(_)))
}
