//! Types, the declarations of arguments and locals, and lists of clients.

use super::{Parsed, Parser};
use crate::eiffel::feature::{Audience, Clients, Entity};
use crate::eiffel::keyword::Keyword;
use crate::eiffel::token::{TokenId, TokenKind};
use crate::eiffel::written_type::{
    Actual, AnchorRoot, Attachment, Marks, TypeForm, TypeId, WrittenType,
};
use crate::support::{limits, memory};

impl Parser {
    pub(super) fn starts_type(&self) -> bool {
        use Keyword::*;
        match self.kind() {
            TokenKind::Keyword(Like | Separate | Expanded | Frozen | Variant) => true,
            TokenKind::Symbol(b'?' | b'!') => true,
            _ => self.may_be_name(),
        }
    }

    /// Reads a type that is not part of a larger one, and keeps it in the class.
    pub(super) fn whole_type(&mut self) -> Parsed<TypeId> {
        let written = self.written_type()?;
        Ok(self.class.types.push(written))
    }

    fn written_type(&mut self) -> Parsed<WrittenType> {
        let start = self.current;
        let marks = self.marks();
        let form = if self.take(Keyword::Like) {
            self.anchor()?
        } else {
            self.named_type()?
        };
        Ok(WrittenType {
            span: self.taken_since(start),
            marks,
            form,
        })
    }

    /// A type within a type. The limit on nesting keeps this recursion, and every later one over
    /// types, shallow.
    fn nested_type(&mut self) -> Parsed<WrittenType> {
        if self.type_depth == limits::NESTING {
            return Err(self.error(format!(
                "types nest deeper than the limit of {}",
                limits::NESTING
            )));
        }
        self.type_depth += 1;
        let written = self.written_type();
        self.type_depth -= 1;
        written
    }

    fn marks(&mut self) -> Marks {
        let mut marks = Marks::default();
        loop {
            match self.kind() {
                TokenKind::Keyword(Keyword::Attached) | TokenKind::Symbol(b'!') => {
                    marks.attachment = Some(Attachment::Attached);
                }
                TokenKind::Keyword(Keyword::Detachable) | TokenKind::Symbol(b'?') => {
                    marks.attachment = Some(Attachment::Detachable);
                }
                TokenKind::Keyword(Keyword::Separate) => marks.is_separate = true,
                TokenKind::Keyword(Keyword::Expanded) => marks.is_expanded = true,
                TokenKind::Keyword(Keyword::Frozen | Keyword::Variant) => {}
                _ => return marks,
            }
            self.advance();
        }
    }

    /// What follows `like`.
    fn anchor(&mut self) -> Parsed<TypeForm> {
        let start = self.current;
        let root = if self.is_symbol(b'{') {
            match self.in_brackets(Self::type_of_anchor)? {
                Some(target) => AnchorRoot::Type(Box::new(target)),
                // No feature is called `{`, so the type stays unknown.
                None => AnchorRoot::Name(start),
            }
        } else if self.take(Keyword::Current) {
            AnchorRoot::Current
        } else {
            AnchorRoot::Name(self.expect_name(self.unqualified_role(), "an anchor")?)
        };
        let mut path = Vec::new();
        while self.take_symbol(b'.') {
            path.push(self.expect_name(TokenKind::Identifier, "a feature name")?);
        }
        Ok(TypeForm::Anchored { root, path })
    }

    fn type_of_anchor(&mut self) -> Parsed<WrittenType> {
        self.advance();
        let target = self.nested_type()?;
        self.expect_closing_bracket(b'}')?;
        Ok(target)
    }

    fn named_type(&mut self) -> Parsed<TypeForm> {
        self.skip_reference_mark();
        let name = self.expect_name(TokenKind::Type, "a type")?;
        let mut actuals = Vec::new();
        if self.is_symbol(b'[') {
            actuals = self.in_brackets(Self::actuals)?.unwrap_or_default();
        } else if self.class.word(name) == "BIT" && self.is_at_bit_count() {
            self.advance();
        }
        let key = self.class.key(name);
        Ok(TypeForm::Named { name, key, actuals })
    }

    /// `[A, B]`.
    fn actuals(&mut self) -> Parsed<Vec<Actual>> {
        self.advance();
        self.skip_symbols(b";");
        let mut actuals = Vec::new();
        while self.starts_type() {
            let labels = self.tuple_labels();
            let written = self.nested_type()?;
            actuals.push(Actual { labels, written });
            self.skip_symbols(b",;");
        }
        self.expect_closing_bracket(b']')?;
        memory::trim(&mut actuals);
        Ok(actuals)
    }

    /// Older classes write `reference G`.
    pub(super) fn skip_reference_mark(&mut self) {
        if self.class.word(self.current) == "reference" && self.peek(1).is_name() {
            self.take_word("reference");
        }
    }

    /// Classic Eiffel has the types `BIT 32` and `BIT Size`.
    fn is_at_bit_count(&self) -> bool {
        let is_name_on_this_line = self.kind().is_name() && !self.starts_line(self.current);
        self.kind() == TokenKind::Number || is_name_on_this_line
    }

    /// Takes the `x, y:` of `TUPLE [x, y: REAL]`, if it is there.
    fn tuple_labels(&mut self) -> Vec<TokenId> {
        let mut labels = Vec::new();
        if !matches!(self.peek(1), TokenKind::Symbol(b',' | b':')) {
            return labels;
        }
        let mut name = self.current;
        // Labels are few, and the bound keeps a long list of plain types from being scanned again
        // for each.
        while self.class.kind(name).is_name() && labels.len() < limits::GENERICS {
            labels.push(name);
            let separator = self.after(name);
            match self.class.kind(separator) {
                TokenKind::Symbol(b',') => name = self.after(separator),
                TokenKind::Symbol(b':') => {
                    self.go_to(separator);
                    self.advance();
                    return labels;
                }
                _ => break,
            }
        }
        Vec::new()
    }

    /// A name that stands alone is a feature, unless the routine declares it.
    pub(super) fn unqualified_role(&self) -> TokenKind {
        let is_local =
            !self.locals.is_empty() && self.locals.contains(&self.class.key(self.current));
        if is_local {
            TokenKind::Identifier
        } else {
            TokenKind::Call
        }
    }

    /// Takes the current token as the name of an argument, a local or a cursor.
    pub(super) fn declare_local(&mut self) -> TokenId {
        let name = self.advance_as(TokenKind::Identifier);
        self.locals.insert(self.class.key(name));
        name
    }

    /// `(a, b: A; c: C)`.
    pub(super) fn formal_arguments(&mut self) -> Parsed<Vec<Entity>> {
        let arguments = self.in_brackets(|parser| {
            parser.advance();
            let arguments = parser.entities(Self::may_be_name)?;
            parser.expect_closing_bracket(b')')?;
            Ok(arguments)
        })?;
        Ok(arguments.unwrap_or_default())
    }

    /// What follows `local`. A keyword is never a name here, since `attribute` or `note` may come
    /// next.
    pub(super) fn local_declarations(&mut self) -> Parsed<Vec<Entity>> {
        self.entities(|parser| parser.kind().is_name())
    }

    /// `a, b: A; c: C`.
    fn entities(&mut self, is_at_name: impl Fn(&Self) -> bool) -> Parsed<Vec<Entity>> {
        let mut entities = Vec::new();
        let mut untyped_names = Vec::new();
        loop {
            self.skip_symbols(b";,");
            if self.take_symbol(b':') {
                let written_type = self.whole_type()?;
                entities.extend(
                    untyped_names
                        .drain(..)
                        .map(|name| Entity { name, written_type }),
                );
            } else if is_at_name(self) {
                untyped_names.push(self.declare_local());
            } else {
                return Ok(entities);
            }
        }
    }

    /// Reads `{A, B}` if it is there. Without such a list, every class is a client.
    pub(super) fn clients(&mut self) -> Parsed<Clients> {
        let start = self.current;
        if !self.take_symbol(b'{') {
            return Ok(Clients::default());
        }
        let mut audience = Audience::Nobody;
        while self.may_be_name() {
            let client = self.advance_as(TokenKind::ClassMention);
            let name = self.class.word(client);
            if name.eq_ignore_ascii_case("ANY") {
                audience = Audience::Everyone;
            } else if !name.eq_ignore_ascii_case("NONE") {
                audience = audience.max(Audience::NamedClasses);
            }
            self.skip_symbols(b",;");
        }
        self.close_braces(TokenKind::ClassMention)?;
        Ok(Clients {
            audience,
            span: self.taken_since(start),
        })
    }
}
