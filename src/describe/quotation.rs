//! Quotes a class's text as it reads in a descendant: with final names, actual generics and its
//! argument names.

use super::ids::Ids;
use super::roles::Roles;
use super::type_text::TypeWriter;
use crate::doc::{self, AssertionClause, Code, Role};
use crate::eiffel::{Assertion, Class, Key, Keyword, Span, TokenId, TokenKind};
use crate::model::{CallInHeir, ClassId, InheritedAssertion, Lineage, Type};
use crate::support::ids::Id;

pub struct Quotation<'m, 'q> {
    ids: &'m Ids<'m>,
    /// Those of the class whose text is quoted.
    roles: Roles<'m>,
    /// The class that it is quoted for.
    reader: ClassId,
    lineage: Option<&'q Lineage<'m>>,
    /// The generic parameters of that class, in the terms of `reader`. Where it is empty, formals
    /// stay as written.
    actuals: &'q [Type],
    renamed_arguments: Vec<RenamedArgument<'m>>,
    /// The calls on a target that mean another feature in `reader`.
    calls_in_heir: Vec<CallInHeir>,
    /// The text whose arguments, locals and cursors may have the final name of a feature.
    scope: Span,
}

/// A redeclaration may give an argument another name.
pub struct RenamedArgument<'m> {
    pub written: Key,
    pub shown: &'m str,
}

impl<'m, 'q> Quotation<'m, 'q> {
    /// A part of a class's own text on one line.
    pub fn plain_line(ids: &'m Ids<'m>, class: ClassId, span: Span) -> Code {
        if span.is_empty() {
            return Code::default();
        }
        Self::verbatim(ids, class).line(span)
    }

    /// A class's text as it stands.
    pub fn verbatim(ids: &'m Ids<'m>, class: ClassId) -> Self {
        Self {
            ids,
            roles: Roles::in_class(ids, class),
            reader: class,
            lineage: None,
            actuals: &[],
            renamed_arguments: Vec::new(),
            calls_in_heir: Vec::new(),
            scope: Span::default(),
        }
    }

    /// An ancestor's assertion as it reads in a class.
    pub fn inherited(ids: &'m Ids<'m>, inherited: &InheritedAssertion<'q, 'm>) -> Self {
        Self {
            reader: inherited.class,
            lineage: Some(inherited.lineage),
            actuals: inherited.actuals,
            calls_in_heir: ids.model.calls_in_heir(inherited),
            scope: inherited.assertion.span,
            ..Self::verbatim(ids, inherited.written_in)
        }
    }

    pub fn seen_from(self, reader: ClassId, actuals: &'q [Type]) -> Self {
        Self {
            reader,
            actuals,
            ..self
        }
    }

    pub fn renamed_along(self, lineage: Option<&'q Lineage<'m>>) -> Self {
        Self { lineage, ..self }
    }

    pub fn in_scope(self, scope: Span) -> Self {
        Self { scope, ..self }
    }

    pub fn with_arguments(self, renamed_arguments: Vec<RenamedArgument<'m>>) -> Self {
        Self {
            renamed_arguments,
            ..self
        }
    }

    pub fn with_calls(self, calls_in_heir: Vec<CallInHeir>) -> Self {
        Self {
            calls_in_heir,
            ..self
        }
    }

    fn syntax(&self) -> &'m Class {
        self.roles.syntax
    }

    /// A declaration on one line, without its comments.
    pub fn line(&self, span: Span) -> Code {
        let syntax = self.syntax();
        let mut code = self.room_for(span);
        for token in syntax.code_tokens(span) {
            if !code.is_empty() && syntax.is_spaced(token) {
                code.text.push(' ');
            }
            self.push_token(token, &mut code);
        }
        code
    }

    /// An assertion, laid out as [`Self::lines`] does.
    pub fn assertion(&self, assertion: &Assertion) -> doc::Assertion {
        let span = assertion.span;
        // Where the text ends before each token, and after the last.
        let mut ends = Vec::with_capacity(span.len() + 1);
        ends.push(0);
        let code = self.lines_with(span, |end| ends.push(end));
        let end_before = |token: TokenId| {
            ends[token
                .index()
                .saturating_sub(span.start.index())
                .min(span.len())]
        };
        let clauses = assertion.clauses.iter().map(|clause| AssertionClause {
            tag: clause.tag.map(|tag| self.syntax().word(tag).into()),
            condition: end_before(clause.condition.start)..end_before(clause.condition.end),
        });
        doc::Assertion {
            clauses: clauses.collect(),
            code,
        }
    }

    /// Code line by line as written, without the indent of its first line.
    pub fn lines(&self, span: Span) -> Code {
        self.lines_with(span, |_| {})
    }

    /// `note_end` is told how long the text is after each token.
    fn lines_with(&self, span: Span, mut note_end: impl FnMut(usize)) -> Code {
        let syntax = self.syntax();
        let margin = self.margin_of(span);
        let mut code = self.room_for(span);
        for token in span.iter() {
            match syntax.indent_of(token) {
                _ if code.is_empty() => {}
                Some(indent) => code
                    .text
                    .extend(["\n", indent.strip_prefix(margin).unwrap_or_default()]),
                None if syntax.gap_before(token).is_empty() => {}
                None => code.text.push(' '),
            }
            self.push_token(token, &mut code);
            note_end(code.text.len());
        }
        code
    }

    /// Documents last for the whole run, so each code gets about the room that it needs.
    fn room_for(&self, span: Span) -> Code {
        let syntax = self.syntax();
        let is_marked = |&token: &TokenId| match syntax.kind(token) {
            TokenKind::Symbol(sign) => sign == b'.',
            TokenKind::Identifier | TokenKind::Number | TokenKind::Operator => false,
            _ => true,
        };
        Code::with_capacity(
            syntax.slice(span).len(),
            span.iter().filter(is_marked).count(),
        )
    }

    /// The indent of the first line of code.
    fn margin_of(&self, span: Span) -> &'m str {
        let syntax = self.syntax();
        let first_indent = syntax
            .code_tokens(span)
            .find_map(|token| syntax.indent_of(token));
        first_indent
            .or(syntax.indent_of(span.start))
            .unwrap_or_default()
    }

    fn push_token(&self, token: TokenId, code: &mut Code) {
        let syntax = self.syntax();
        let written = syntax.word(token);
        let replacement = match syntax.kind(token) {
            TokenKind::Type => {
                if let Some(actual) = syntax
                    .formal_position(written)
                    .and_then(|position| self.actuals.get(position))
                {
                    return self.push_actual(token, actual, code);
                }
                None
            }
            TokenKind::Call => self.final_name(written),
            TokenKind::Identifier if syntax.follows_dot(token) => self.qualified_name(token),
            TokenKind::Identifier => self.argument_name(written),
            _ => None,
        };
        let role = match self.call_in_heir(token) {
            _ if syntax.kind(token) == TokenKind::Call => Some(Role::OwnFeature),
            Some(changed) => self.roles.with_call(token, Some(&changed.call)),
            None => self.roles.of(token),
        };
        if self.is_shadowed(token, replacement) {
            code.push("Current", Some(Role::Keyword));
            code.push(".", None);
        }
        code.push(replacement.unwrap_or(written), role);
    }

    /// Whether a call would read as an argument or a local. With `rename count as size`, the
    /// `size > count` of `put (size: INTEGER)` must not become `size > size`.
    fn is_shadowed(&self, token: TokenId, final_name: Option<&str>) -> bool {
        let syntax = self.syntax();
        if syntax.kind(token) != TokenKind::Call {
            return false;
        }
        let shown = final_name.unwrap_or(syntax.word(token));
        let mut arguments = self.renamed_arguments.iter();
        if arguments.any(|argument| argument.shown.eq_ignore_ascii_case(shown)) {
            return true;
        }
        let is_namesake = |entity: TokenId| {
            syntax.kind(entity) == TokenKind::Identifier
                && syntax.word(entity).eq_ignore_ascii_case(shown)
                && !syntax.follows_dot(entity)
                && self.argument_name(shown).is_none()
        };
        // Only a feature can follow `assign`.
        final_name.is_some()
            && !syntax.word(token.previous()).eq_ignore_ascii_case("assign")
            && self.scope.iter().any(is_namesake)
    }

    /// `detachable G` stays `detachable STRING` when `G` is `detachable STRING`: a mark that is
    /// written wins.
    fn push_actual(&self, formal: TokenId, actual: &Type, code: &mut Code) {
        let mut marks = actual.marks;
        match self.syntax().kind(formal.previous()) {
            TokenKind::Keyword(Keyword::Attached | Keyword::Detachable)
            | TokenKind::Symbol(b'!' | b'?') => marks.attachment = None,
            TokenKind::Keyword(Keyword::Separate) => marks = Default::default(),
            _ => {}
        }
        let mut writer = TypeWriter {
            ids: self.ids,
            class: self.reader,
            code,
        };
        writer.write(marks, &actual.kind);
    }

    fn final_name(&self, written: &str) -> Option<&'m str> {
        let lineage = self.lineage.filter(|it| !it.is_empty())?;
        let renamed = lineage.rename(Key::of(written))?;
        Some(self.ids.model.name_text(renamed))
    }

    fn qualified_name(&self, token: TokenId) -> Option<&'m str> {
        Some(
            self.ids
                .model
                .name_text(self.call_in_heir(token)?.new_name?),
        )
    }

    fn call_in_heir(&self, token: TokenId) -> Option<&CallInHeir> {
        self.calls_in_heir
            .iter()
            .find(|it| it.call.tokens.contains(token))
    }

    fn argument_name(&self, written: &str) -> Option<&'m str> {
        if self.renamed_arguments.is_empty() {
            return None;
        }
        let key = Key::of(written);
        let argument = self
            .renamed_arguments
            .iter()
            .find(|argument| argument.written == key)?;
        Some(argument.shown)
    }
}
