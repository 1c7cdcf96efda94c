//! Quotes a class's text as it reads in a descendant: with final names, actual generics and its
//! argument names.

use super::quote::{AssertionCode, ClauseCode, Code, Gap, Role, Roles};
use super::type_text::TypeWriter;
use crate::eiffel::{Assertion, Class, Key, Keyword, Span, TokenId, TokenKind};
use crate::model::{CallInHeir, ClassId, InheritedAssertion, Lineage, Model, Type};
use crate::support::ids::Id;

pub struct Quotation<'m, 'q> {
    model: &'m Model<'m>,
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
    /// A class's text as it stands.
    pub fn verbatim(model: &'m Model<'m>, class: ClassId) -> Self {
        Self {
            model,
            roles: Roles::in_class(model, class),
            reader: class,
            lineage: None,
            actuals: &[],
            renamed_arguments: Vec::new(),
            calls_in_heir: Vec::new(),
            scope: Span::default(),
        }
    }

    /// An ancestor's assertion as it reads in a class.
    pub fn inherited(model: &'m Model<'m>, inherited: &InheritedAssertion<'q, 'm>) -> Self {
        Self {
            reader: inherited.class,
            lineage: Some(inherited.lineage),
            actuals: inherited.actuals,
            calls_in_heir: model.calls_in_heir(inherited),
            scope: inherited.assertion.span,
            ..Self::verbatim(model, inherited.written_in)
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
    pub fn line(&self, span: Span) -> Code<'m> {
        let syntax = self.syntax();
        let mut code = Code {
            pieces: Vec::with_capacity(span.len()),
        };
        for token in syntax.code_tokens(span) {
            let gap = if syntax.is_spaced(token) {
                Gap::Blank
            } else {
                Gap::None
            };
            self.push_token(gap, token, &mut code);
        }
        code
    }

    /// An assertion, line by line as written, without the indent of its first line of code.
    pub fn assertion(&self, assertion: &Assertion) -> AssertionCode<'m> {
        let syntax = self.syntax();
        let span = assertion.span;
        let margin = self.margin_of(span);
        let mut code = Code {
            pieces: Vec::with_capacity(span.len()),
        };
        // One token may become several pieces, so this notes where each starts.
        let mut first_pieces = Vec::with_capacity(span.len() + 1);
        for token in span.iter() {
            first_pieces.push(code.pieces.len());
            self.push_token(self.gap_within(margin, token), token, &mut code);
        }
        first_pieces.push(code.pieces.len());

        let piece_at = |token: TokenId| {
            let offset = token.index().saturating_sub(span.start.index());
            first_pieces[offset.min(span.len())]
        };
        let clauses = assertion.clauses.iter().map(|clause| ClauseCode {
            tag: clause.tag.map(|tag| syntax.word(tag)),
            pieces: piece_at(clause.condition.start)..piece_at(clause.condition.end),
        });
        AssertionCode {
            clauses: clauses.collect(),
            code,
        }
    }

    /// Any code, laid out as [`Self::assertion`] does.
    pub fn lines(&self, span: Span) -> Code<'m> {
        let margin = self.margin_of(span);
        let mut code = Code::default();
        for token in span.iter() {
            self.push_token(self.gap_within(margin, token), token, &mut code);
        }
        code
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

    fn gap_within(&self, margin: &str, token: TokenId) -> Gap<'m> {
        let syntax = self.syntax();
        match syntax.indent_of(token) {
            Some(indent) => Gap::NewLine {
                indent: indent.strip_prefix(margin).unwrap_or_default(),
            },
            None if syntax.gap_before(token).is_empty() => Gap::None,
            None => Gap::Blank,
        }
    }

    fn push_token(&self, gap: Gap<'m>, token: TokenId, code: &mut Code<'m>) {
        let syntax = self.syntax();
        let written = syntax.word(token);
        let replacement = match syntax.kind(token) {
            TokenKind::Type => {
                if let Some(actual) = syntax
                    .formal_position(written)
                    .and_then(|position| self.actuals.get(position))
                {
                    return self.push_actual(gap, token, actual, code);
                }
                None
            }
            TokenKind::Call => self.final_name(written),
            TokenKind::Identifier if syntax.follows_dot(token) => self.qualified_name(token),
            TokenKind::Identifier => self.argument_name(written),
            _ => None,
        };
        let role = match self.call_in_heir(token) {
            Some(changed) => self.roles.with_call(token, Some(&changed.call)),
            None => self.roles.of(token),
        };
        let shown = replacement.unwrap_or(written);
        if self.is_shadowed(token, replacement) {
            code.push(gap, "Current", Role::Keyword);
            code.push(Gap::None, ".", Role::Plain);
            code.push(Gap::None, shown, role);
        } else {
            code.push(gap, shown, role);
        }
        if let Some(piece) = code.pieces.last_mut() {
            piece.is_unqualified_call = syntax.kind(token) == TokenKind::Call;
        }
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
    fn push_actual(&self, gap: Gap<'m>, formal: TokenId, actual: &Type, code: &mut Code<'m>) {
        let mut marks = actual.marks;
        match self.syntax().kind(formal.previous()) {
            TokenKind::Keyword(Keyword::Attached | Keyword::Detachable)
            | TokenKind::Symbol(b'!' | b'?') => marks.attachment = None,
            TokenKind::Keyword(Keyword::Separate) => marks = Default::default(),
            _ => {}
        }
        let mut writer = TypeWriter {
            model: self.model,
            class: self.reader,
            code,
        };
        writer.write(gap, marks, &actual.kind);
    }

    fn final_name(&self, written: &str) -> Option<&'m str> {
        let lineage = self.lineage.filter(|it| !it.is_empty())?;
        let renamed = lineage.rename(Key::of(written))?;
        Some(self.model.name_text(renamed))
    }

    fn qualified_name(&self, token: TokenId) -> Option<&'m str> {
        Some(self.model.name_text(self.call_in_heir(token)?.new_name?))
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
