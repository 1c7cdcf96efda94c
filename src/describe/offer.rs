//! What a class offers its clients, as values that can be compared where the other files give text.

use super::class::ClassReader;
use super::feature::FeatureReader;
use super::quote::{Code, Gap};
use super::type_text::TypeWriter;
use crate::eiffel::{Audience, Body, Key, Keyword, Span, TokenKind};
use crate::model::{Member, Signature, Type, Word};

/// The classes that may call a feature, or create objects with it.
pub struct Access {
    pub audience: Audience,
    /// Empty unless the audience is one of named classes.
    pub clients: Vec<Word>,
}

/// A name in a `create` clause, or the `default_create` of a class that has none.
pub struct CreatorDoc<'m> {
    pub name: &'m str,
    pub access: Access,
}

/// One type in a `convert` clause.
pub struct Conversion {
    pub direction: Direction,
    pub other: Type,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    From,
    To,
}

impl<'m> ClassReader<'m> {
    /// The text of a type that stands in this class's terms.
    pub fn type_text(&self, of: &Type) -> String {
        let mut code = Code::default();
        let mut writer = TypeWriter {
            model: self.model,
            class: self.class,
            code: &mut code,
        };
        writer.write(Gap::None, of.marks, &of.kind);
        code.to_string()
    }

    /// The creation procedures that some class may use, each once.
    pub fn usable_creators(&self) -> Vec<CreatorDoc<'m>> {
        let everyone = |name| CreatorDoc {
            name,
            access: Access {
                audience: Audience::Everyone,
                clients: Vec::new(),
            },
        };
        let mut creators: Vec<_> = self.creator_names().into_iter().map(everyone).collect();
        let syntax = self.syntax();
        for written in syntax.creators.iter().flatten() {
            if written.clients.audience != Audience::NamedClasses {
                continue;
            }
            let name = syntax.word(written.name);
            let clients = self.classes_in(written.clients.span);
            let mut known = creators.iter_mut();
            match known.find(|it| it.name.eq_ignore_ascii_case(name)) {
                Some(known) if known.access.audience == Audience::Everyone => {}
                Some(known) => known.access.clients.extend(clients),
                None => creators.push(CreatorDoc {
                    name,
                    access: Access {
                        audience: Audience::NamedClasses,
                        clients,
                    },
                }),
            }
        }
        creators
    }

    fn classes_in(&self, clients: Span) -> Vec<Word> {
        let syntax = self.syntax();
        let class = self.class;
        let tokens = clients.iter();
        tokens
            .filter(|&token| syntax.kind(token) == TokenKind::ClassMention)
            .map(|token| Word { class, token })
            .collect()
    }

    /// `make ({A})` converts from `A`, and `to_a: {A}` converts to it.
    pub fn conversion_types(&self) -> Vec<Conversion> {
        let syntax = self.syntax();
        let mut conversions = Vec::new();
        let mut direction = Direction::From;
        let mut last_type = Span::default();
        for token in syntax.code_tokens(syntax.conversions) {
            if last_type.contains(token) {
                continue;
            }
            if let Some(id) = syntax.type_at(token) {
                let written = &syntax.types[id];
                last_type = written.span;
                let other = self.model.resolve_written_type(self.class, written);
                conversions.push(Conversion { direction, other });
            }
            match syntax.kind(token) {
                TokenKind::Symbol(b'(') => direction = Direction::From,
                TokenKind::Symbol(b':') => direction = Direction::To,
                _ => {}
            }
        }
        conversions
    }

    /// The feature that an operator stands for, if it has this many arguments.
    pub fn feature_for_operator(
        &self,
        operator: &str,
        arguments: usize,
    ) -> Option<FeatureReader<'m>> {
        let model = self.model;
        let member = model.member_by_alias(self.class, Key::of(operator), arguments)?;
        self.feature(member.key())
    }
}

impl<'m> FeatureReader<'m> {
    pub fn member(&self) -> &'m Member {
        self.member
    }

    pub fn access(&self) -> Access {
        let audience = self.member.audience;
        let clients = match audience {
            Audience::NamedClasses => self.model.named_clients(self.class, self.key()),
            Audience::Nobody | Audience::Everyone => Vec::new(),
        };
        Access { audience, clients }
    }

    /// Whether its authors mean any other class to call it.
    pub fn has_clients(&self) -> bool {
        self.member.audience != Audience::Nobody
    }

    pub fn is_frozen(&self) -> bool {
        self.model.declared_name(self.version()).is_frozen
    }

    pub fn types(&self) -> Signature {
        self.model.signature(self.class, self.member)
    }

    pub fn argument_names(&self) -> Vec<&'m str> {
        let syntax = self.model.syntax(self.version().class);
        let arguments = self.model.declaration(self.version()).arguments.iter();
        arguments.map(|it| syntax.word(it.name)).collect()
    }

    /// Whether a type in its signature is `like` a feature, which an heir may redeclare.
    pub fn has_anchored_signature(&self) -> bool {
        let syntax = self.model.syntax(self.version().class);
        let mut tokens = self.model.declaration(self.version()).signature.iter();
        tokens.any(|token| syntax.kind(token) == TokenKind::Call)
    }

    /// The `+` of `alias "+"`, or in older classes of `infix "+"`.
    pub fn operators(&self) -> Vec<String> {
        let syntax = self.model.syntax(self.member.name.given_in);
        let name = &syntax.names[self.member.name.name];
        let tokens = name.span.iter().chain(name.aliases.iter());
        tokens
            .filter(|&token| syntax.kind(token) == TokenKind::String)
            .map(|token| syntax.string_value(token))
            .collect()
    }

    /// Whether it has the `convert` of `alias "+" convert`.
    pub fn has_converting_alias(&self) -> bool {
        let syntax = self.model.syntax(self.member.name.given_in);
        let mut tokens = syntax.names[self.member.name.name].aliases.iter();
        tokens.any(|token| syntax.kind(token) == TokenKind::Keyword(Keyword::Convert))
    }

    pub fn is_constant(&self) -> bool {
        self.model.declaration(self.version()).body == Body::Constant
    }

    /// Whether it is a variable or a constant, and no routine.
    pub fn is_attribute(&self) -> bool {
        let body = self.model.declaration(self.version()).body;
        matches!(body, Body::Attribute | Body::Constant)
    }

    /// The `put` of `item: G assign put`, as the declaration spells it.
    pub fn assigner(&self) -> Option<&'m str> {
        let syntax = self.model.syntax(self.version().class);
        let declaration = self.model.declaration(self.version());
        let result_end = syntax.types[declaration.result?].span.end;
        let mut rest = syntax.code_tokens(Span::new(result_end, declaration.signature.end));
        let has_assigner = syntax.word(rest.next()?).eq_ignore_ascii_case("assign");
        let name = rest.next().filter(|_| has_assigner)?;
        Some(syntax.word(name))
    }
}
