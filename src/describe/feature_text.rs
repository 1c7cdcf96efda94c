//! Makes the text of one feature from the model, where no parent has one that can be shared.

use super::clause_title::clause_title;
use super::comment::{self, header_comment};
use super::contract::ContractReader;
use super::ids::Ids;
use super::mentions;
use super::quotation::Quotation;
use crate::doc::{ClassName, Code, Comment, Details, FeatureText, Home, Shared};
use crate::eiffel::{Audience, Class, TokenKind};
use crate::model::{ClassId, Knowledge, Member, Type, TypeKind};
use crate::support::ids::Id;

/// One feature, as `class` has it in the model.
#[derive(Clone, Copy)]
pub struct FeatureReader<'m> {
    pub ids: &'m Ids<'m>,
    pub class: ClassId,
    pub member: &'m Member,
}

impl<'m> FeatureReader<'m> {
    pub fn text(&self, details: Shared<Details>) -> FeatureText {
        let Self { ids, member, .. } = *self;
        let (model, version) = (ids.model, member.version);
        let declared_name = model.declared_name(version);
        let final_name = &model.syntax(member.name.given_in).names[member.name.name];
        let is_unread = model.knowledge(version.class) == Knowledge::Interface
            && details.comment.text.is_empty()
            && details
                .contract
                .groups()
                .all(|(_, it)| it.assertion.is_none());
        FeatureText {
            name: model.name_text(member.name).into(),
            aliases: Quotation::plain_line(ids, member.name.given_in, final_name.aliases),
            version: ids.feature(version),
            declaration: declared_name.declaration.unwrap_or_default().index() as u32,
            position: version.name.index() as u32,
            clause_title: clause_title(model, self.class, member).map(Into::into),
            clients: self.clients(),
            contract_from: ids.class(member.contract_from),
            is_unread,
            home: member.home.filter(|_| !is_unread).map(|home| Home {
                class: ids.class(home.class),
                name: model.name_text(model.name_at(home)).into(),
            }),
            reads_as_at_home: true,
            is_frozen: declared_name.is_frozen,
            is_selected: member.is_selected,
            details,
        }
    }

    fn clients(&self) -> Vec<ClassName> {
        if ![self.member.audience, self.member.callable_by].contains(&Audience::NamedClasses) {
            return Vec::new();
        }
        let clients = self.ids.model.named_clients(self.class, self.member.key());
        clients
            .into_iter()
            .map(|it| self.ids.class_name(it))
            .collect()
    }

    /// It takes a search through every earlier version of the feature.
    pub fn details(&self) -> Details {
        let Self { ids, class, member } = *self;
        let model = ids.model;
        let versions = model.versions(class, member.key());
        let comment = header_comment(model, &versions, member.version);
        let reader = ContractReader {
            ids,
            class,
            key: member.key(),
            in_force: member.version,
            versions: &versions,
        };
        let contract = reader.contract(comment.awaits_unknown);
        let precursor = versions
            .iter()
            .rfind(|it| member.is_own() && it.feature.class != class);
        let declaration = model.declaration(member.version);
        let syntax = model.syntax(member.version.class);
        let signature = self.signature();
        Details {
            mentions: mentions::find(&signature, &comment.text, &contract),
            signature,
            has_derived_signature: self.has_derived_signature(),
            arguments: declaration
                .arguments
                .iter()
                .map(|it| syntax.word(it.name).into())
                .collect(),
            is_query: declaration.is_query,
            body: declaration.body,
            obsolete: declaration
                .obsolete
                .map(|message| syntax.string_value(message)),
            comment: self.shared_comment(comment),
            contract: if contract.is_empty() {
                ids.empty_contract.clone()
            } else {
                Shared::new(contract)
            },
            precursor: precursor.map(|it| ids.feature(it.feature)),
        }
    }

    fn shared_comment(&self, comment: comment::HeaderComment) -> Shared<Comment> {
        if comment.written_at.is_none() && comment.unread.is_none() {
            return self.ids.empty_comment.clone();
        }
        Shared::new(Comment {
            text: comment.text,
            written_in: comment.written_at.map(|it| self.ids.class(it.class)),
            unread: comment.unread.map(|it| self.ids.feature(it)),
            is_stand_in: comment.is_stand_in,
        })
    }

    /// For an heir in which only the signature reads otherwise than in `inherited`.
    pub fn with_own_signature(&self, inherited: &Details) -> Details {
        let signature = self.signature();
        Details {
            mentions: mentions::with_signature(inherited.mentions, &signature),
            signature,
            has_derived_signature: self.has_derived_signature(),
            arguments: inherited.arguments.clone(),
            obsolete: inherited.obsolete.clone(),
            comment: inherited.comment.clone(),
            contract: inherited.contract.clone(),
            precursor: None,
            ..*inherited
        }
    }

    /// What follows the name, with this class's actual generics and final names.
    fn signature(&self) -> Code {
        let (model, version) = (self.ids.model, self.member.version);
        let span = model.declaration(version).signature;
        let origin = model.syntax(version.class);
        let names_a_feature = span.iter().any(|it| origin.kind(it) == TokenKind::Call);
        let lineage =
            names_a_feature.then(|| model.lineage_in_force(self.class, self.member.key()));
        Quotation::verbatim(self.ids, version.class)
            .seen_from(self.class, self.actuals())
            .renamed_along(lineage.as_ref())
            .in_scope(span)
            .line(span)
    }

    /// Whether the signature has a generic parameter that reads otherwise here than where it is
    /// written.
    fn has_derived_signature(&self) -> bool {
        let (model, actuals) = (self.ids.model, self.actuals());
        if actuals.is_empty() || self.member.is_own() {
            return false;
        }
        let origin = model.syntax(self.member.version.class);
        let tokens = model.declaration(self.member.version).signature.iter();
        let types = tokens.filter(|&token| origin.kind(token) == TokenKind::Type);
        let mut formals = types.filter_map(|token| origin.formal_position(origin.word(token)));
        formals.any(|position| {
            let name = origin.word(origin.generics[position].name);
            !is_formal_named(&actuals[position], name, model.syntax(self.class))
        })
    }

    /// The generic parameters of the class that declares the feature, in this class's terms.
    fn actuals(&self) -> &'m [Type] {
        &self.ids.model.flat(self.class).ancestors[self.member.ancestor].actuals
    }
}

/// Whether `actual` reads just as `name` in `heir`.
pub fn is_formal_named(actual: &Type, name: &str, heir: &Class) -> bool {
    let TypeKind::Formal(position) = actual.kind else {
        return false;
    };
    actual.marks == Default::default() && heir.formal_names().nth(position) == Some(name)
}
