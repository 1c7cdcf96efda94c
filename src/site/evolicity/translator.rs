//! Turns the pieces of an Evolicity template into Tera. Included and evaluated files are inlined.

use std::path::Path;

use super::directive::{Directive, DirectiveKeyword};
use super::error::DirectiveError;
use super::schema::ValueType;
use super::scope::{Resolved, Typed, VariableScope};
use super::sources::{self, Sources};
use super::syntax::{self, TemplatePiece};
use super::variable::VariableReference;
use super::{UsedNames, condition, loops};
use crate::support::diagnostic::Diagnostic;
use crate::support::limits;
use crate::support::syntax_error::SyntaxError;

/// The Tera that prints `{`.
const LITERAL_BRACE: &str = r#"{{ "{" }}"#;

/// Writes the Tera template of one kind of page.
pub struct Translator<'a> {
    sources: Sources<'a>,
    /// Gains each field that the template reads.
    used: &'a mut UsedNames,
    warnings: &'a mut Vec<Diagnostic>,
    tera: String,
    /// The files being evaluated and the blocks that are open, in all.
    depth: usize,
    inlined_files: usize,
}

/// A template file that is being translated.
struct OpenFile<'a> {
    path: &'a Path,
    scope: VariableScope,
    /// Innermost last.
    blocks: Vec<OpenDirective>,
}

/// An `#if` or a loop that is waiting for its `#end`.
struct OpenDirective {
    /// Of the directive that opened it.
    offset: usize,
    kind: BlockKind,
    /// How many loop variables were in scope before it.
    outer_bindings: usize,
}

#[derive(PartialEq)]
enum BlockKind {
    If,
    /// An `#if` that has had its `#else`.
    Else,
    Loop,
}

impl<'a> Translator<'a> {
    pub fn new(
        sources: Sources<'a>,
        used: &'a mut UsedNames,
        warnings: &'a mut Vec<Diagnostic>,
    ) -> Self {
        Self {
            sources,
            used,
            warnings,
            tera: String::new(),
            depth: 0,
            inlined_files: 0,
        }
    }

    /// The Tera for the template at `path`, whose variables are the fields of the type `page`.
    pub fn translate(mut self, path: &Path, page: ValueType) -> Result<String, Diagnostic> {
        self.write_file(path, Typed::new("page", page))?;
        Ok(self.tera)
    }

    /// Translates the template at `path`, with the fields of `current` as its variables.
    fn write_file(&mut self, path: &Path, current: Typed) -> Result<(), Diagnostic> {
        let source = sources::read(path, self.warnings)?;
        let locate = |error: SyntaxError| error.located_in(&source).in_file(path);
        let bindings = Vec::new();
        let mut file = OpenFile {
            path,
            scope: VariableScope { current, bindings },
            blocks: Vec::new(),
        };
        for piece in syntax::pieces(&source).map_err(locate)? {
            match piece {
                TemplatePiece::Text(text) => self.write_text(text),
                TemplatePiece::Variable(variable) => self.write_variable(variable, &file.scope),
                TemplatePiece::Directive { directive, offset } => {
                    let written = self.write_directive(directive, offset, &mut file);
                    written.map_err(|error| match error {
                        DirectiveError::InOtherFile(diagnostic) => diagnostic,
                        own => locate(SyntaxError::new(offset, own.to_string())),
                    })?;
                }
            }
        }
        match file.blocks.last() {
            Some(unclosed) => Err(locate(SyntaxError::new(
                unclosed.offset,
                "this has no `#end`",
            ))),
            None => Ok(()),
        }
    }

    /// Writes `text` so that Tera prints it as it is.
    fn write_text(&mut self, text: &str) {
        let mut parts = text.split('{');
        self.tera.push_str(parts.next().unwrap_or_default());
        for after_brace in parts {
            // A Tera tag opens with `{%`, `{#` or `{{`. An empty part means that another brace
            // follows, or the next piece, which may start with anything.
            if after_brace.is_empty() || after_brace.starts_with(['%', '#']) {
                self.tera.push_str(LITERAL_BRACE);
            } else {
                self.tera.push('{');
            }
            self.tera.push_str(after_brace);
        }
    }

    /// A variable that cannot be printed stays as written, because real templates have unknown
    /// names inside URLs.
    fn write_variable(&mut self, variable: VariableReference, scope: &VariableScope) {
        let Some(Resolved { value, rest }) = scope.resolve(variable.path, self.used) else {
            self.write_text(variable.written);
            return;
        };
        // In `$name.html` the rest is plain text, but braces claim all that they enclose.
        let has_unknown_field = variable.is_braced() && !rest.is_empty();
        if has_unknown_field || !value.kind.is_printable() {
            self.write_text(variable.written);
            return;
        }
        let printed = match value.kind {
            ValueType::Flag => format!(r#""True" if {} else "False""#, value.expression),
            _ => value.expression,
        };
        self.tera.extend(["{{ ", &printed, " }}", rest]);
    }

    /// Translates the directive that stands at `offset` in `file`.
    fn write_directive(
        &mut self,
        directive: Directive,
        offset: usize,
        file: &mut OpenFile,
    ) -> Result<(), DirectiveError> {
        let outer_bindings = file.scope.bindings.len();
        let (opening_tag, kind) = match directive.keyword {
            DirectiveKeyword::Else => return self.write_else(file),
            DirectiveKeyword::End => return self.close_block(file),
            _ if self.depth >= limits::INDIRECTIONS => return Err(DirectiveError::TooDeep),
            DirectiveKeyword::Include | DirectiveKeyword::Evaluate => {
                return self.inline(directive, file);
            }
            DirectiveKeyword::If => {
                let condition = condition::translate(directive.argument, &file.scope, self.used)?;
                (format!("{{% if {condition} %}}"), BlockKind::If)
            }
            DirectiveKeyword::Across | DirectiveKeyword::Foreach => {
                let tag = loops::open(directive, self.depth, &mut file.scope, self.used)?;
                (tag, BlockKind::Loop)
            }
        };
        self.tera.push_str(&opening_tag);
        self.depth += 1;
        file.blocks.push(OpenDirective {
            offset,
            kind,
            outer_bindings,
        });
        Ok(())
    }

    fn write_else(&mut self, file: &mut OpenFile) -> Result<(), DirectiveError> {
        match file.blocks.last_mut() {
            Some(block) if block.kind == BlockKind::If => {
                block.kind = BlockKind::Else;
                self.tera.push_str("{% else %}");
                Ok(())
            }
            _ => Err(DirectiveError::StrayElse),
        }
    }

    /// Ends the innermost block, and takes its loop variables out of scope.
    fn close_block(&mut self, file: &mut OpenFile) -> Result<(), DirectiveError> {
        let block = file.blocks.pop().ok_or(DirectiveError::StrayEnd)?;
        file.scope.bindings.truncate(block.outer_bindings);
        self.tera.push_str(match block.kind {
            BlockKind::If | BlockKind::Else => "{% endif %}",
            BlockKind::Loop => "{% endfor %}",
        });
        self.depth -= 1;
        Ok(())
    }

    /// Brings in another file: as plain text for `#include (FILE)`, and as a template for
    /// `#evaluate (FILE, $record)`.
    fn inline(&mut self, directive: Directive, file: &OpenFile) -> Result<(), DirectiveError> {
        let keyword = directive.keyword;
        self.inlined_files += 1;
        if self.inlined_files > limits::TEMPLATE_INCLUDES
            || self.tera.len() as u64 > limits::FILE_BYTES
        {
            return Err(DirectiveError::TooLarge(keyword));
        }
        let Some(arguments) = directive.argument.strip_prefix('(') else {
            return Err(DirectiveError::NoArguments(keyword));
        };
        let (target, record) = arguments.split_once(',').unwrap_or((arguments, "$current"));
        let Some(path) = self.sources.find(target.trim(), file.path)? else {
            return Ok(());
        };
        if keyword == DirectiveKeyword::Include {
            let text = sources::read(&path, self.warnings).map_err(DirectiveError::InOtherFile)?;
            self.write_text(&text);
        } else {
            let record = self.record_named(record.trim(), &file.scope)?;
            self.depth += 1;
            self.write_file(&path, record)
                .map_err(DirectiveError::InOtherFile)?;
            self.depth -= 1;
        }
        Ok(())
    }

    /// The second argument of an `#evaluate`. Letter case is ignored, for the sake of `$Current`.
    fn record_named(
        &mut self,
        written: &str,
        scope: &VariableScope,
    ) -> Result<Typed, DirectiveError> {
        let unknown = || DirectiveError::UnknownVariable(written.to_owned());
        let variable = VariableReference::leading(written).ok_or_else(unknown)?;
        let path = variable.path.to_lowercase();
        scope.resolve_whole(&path, self.used).ok_or_else(unknown)
    }
}
