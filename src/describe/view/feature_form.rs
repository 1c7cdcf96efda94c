//! One feature in the contract and flat views: in the class's terms, with its whole contract.

use super::clauses::Heading;
use super::composer::Composer;
use super::node::{Node, Part, Term, View};
use super::written;
use crate::describe::contract::{AssertionGroup, GroupText};
use crate::describe::feature::{FeatureDetails, FeatureReader};
use crate::describe::quotation::Quotation;
use crate::eiffel::{Body, ContractPart, Feature, Span};
use crate::model::{Knowledge, Model};

/// The indents of a feature's name, of keywords such as `require`, and of what they hold.
pub const NAME_DEPTH: usize = 1;
const KEYWORD_DEPTH: usize = 2;
const CONTENT_DEPTH: usize = 3;

impl<'m> FeatureReader<'m> {
    /// The feature by itself, under the heading of its clause.
    pub fn view(&self, view: View) -> Vec<Node<'m>> {
        let version = self.version();
        let is_as_written = view == View::Text;
        let reader = if is_as_written {
            version.class
        } else {
            self.class
        };
        let mut out = Composer::new(self.model, reader);
        out.within(Part::FeatureClause, |out| {
            Heading::of(*self).write(self.model, out);
            out.line(0);
            if is_as_written {
                write_origin(*self, NAME_DEPTH, out);
                let start = self.model.declaration(version).span.start;
                let indent = self.model.syntax(version.class).indent_of(start);
                out.line(0);
                out.space(indent.unwrap_or("\t"));
                written::declaration(self.model, version, out);
            } else {
                out.line(NAME_DEPTH);
                write(*self, view, out);
            }
        });
        out.line(0);
        out.finish()
    }
}

pub fn write<'m>(feature: FeatureReader<'m>, view: View, out: &mut Composer<'m>) {
    let form = FeatureForm {
        model: feature.model,
        feature,
        declaration: feature.model.declaration(feature.version()),
        details: feature.details(),
    };
    out.within(Part::Feature(feature.name()), |out| {
        form.signature(out);
        form.comment(out);
        if view.is_interface() {
            form.obsolete(out);
            form.assertions(ContractPart::Precondition, out);
            form.assertions(ContractPart::Postcondition, out);
        } else {
            form.routine(out);
        }
    });
}

/// The text of one group of an assertion, from the current place on.
pub fn write_group<'m>(group: &AssertionGroup<'m>, depth: usize, out: &mut Composer<'m>) {
    match &group.text {
        GroupText::Read(assertion) => out.code(&assertion.code, depth),
        GroupText::Unread(_) => out.unread("assertion"),
    }
}

fn write_origin<'m>(feature: FeatureReader<'m>, depth: usize, out: &mut Composer<'m>) {
    if !feature.is_inherited() {
        return;
    }
    let ancestor = feature.model.name(feature.version().class);
    out.within(Part::Origin, |out| {
        out.line(depth);
        out.comment(match feature.former_name() {
            Some(name) => format!("-- (from {ancestor}, where it is `{name}')"),
            None => format!("-- (from {ancestor})"),
        });
    });
}

struct FeatureForm<'m> {
    model: &'m Model<'m>,
    feature: FeatureReader<'m>,
    declaration: &'m Feature,
    details: FeatureDetails<'m>,
}

impl<'m> FeatureForm<'m> {
    fn is_built_in(&self) -> bool {
        self.model.knowledge(self.feature.version().class) == Knowledge::Interface
    }

    fn signature(&self, out: &mut Composer<'m>) {
        let feature = self.feature;
        let version = feature.version();
        if self.model.declared_name(version).is_frozen {
            out.keywords("frozen");
            out.space(" ");
        }
        let write_name = |out: &mut Composer<'m>| {
            out.word(Term::Feature(Some(version)), feature.name());
        };
        if feature.is_inherited() {
            out.within(Part::Inherited(self.model.name(version.class)), write_name);
        } else {
            write_name(out);
        }
        if feature.has_aliases() {
            out.space(" ");
            out.code(&feature.aliases(), NAME_DEPTH);
        }
        if self.details.signature.stands_apart_from_name() {
            out.space(" ");
        }
        out.code(&self.details.signature, NAME_DEPTH);
    }

    fn comment(&self, out: &mut Composer<'m>) {
        let comment = &self.details.comment;
        for line in comment.text.lines() {
            out.line(CONTENT_DEPTH);
            out.comment(format!("-- {line}").trim_end().to_owned());
        }
        if comment.unread.is_some() {
            out.line(CONTENT_DEPTH);
            out.unread("comment");
        }
        if self.details.has_unknown_precursor {
            out.line(CONTENT_DEPTH);
            out.comment("-- (an unknown ancestor may add to the comment and the contract)");
        }
        write_origin(self.feature, CONTENT_DEPTH, out);
    }

    fn obsolete(&self, out: &mut Composer<'m>) {
        let Some(message) = self.declaration.obsolete else {
            return;
        };
        let syntax = self.model.syntax(self.feature.version().class);
        out.within(Part::Obsolete, |out| {
            out.line(KEYWORD_DEPTH);
            out.keywords("obsolete");
            out.space(" ");
            out.word(Term::String, syntax.word(message));
            if self.is_built_in() {
                out.space(" ");
                out.unread("message");
            }
        });
    }

    fn assertions(&self, part: ContractPart, out: &mut Composer<'m>) {
        for (_, group) in self.details.contract().filter(|(it, _)| *it == part) {
            let keywords = part.keywords(group.is_addition);
            out.line(KEYWORD_DEPTH);
            if group.from == self.feature.class {
                out.keywords(keywords);
            } else {
                let ancestor = self.model.name(group.from);
                out.within(Part::Inherited(ancestor), |out| out.keywords(keywords));
                out.within(Part::Origin, |out| {
                    out.space(" ");
                    out.comment(format!("-- from {ancestor}"));
                });
            }
            out.line(CONTENT_DEPTH);
            write_group(group, CONTENT_DEPTH, out);
        }
    }

    /// All that follows the header comment in the flat view.
    fn routine(&self, out: &mut Composer<'m>) {
        let declaration = self.declaration;
        if declaration.body == Body::Constant {
            return self.contract_as_comments(out);
        }
        let is_bare_attribute = declaration.body_clause.is_empty()
            && declaration.is_query
            && !self.feature.is_deferred()
            && self.details.contract().next().is_none();
        if is_bare_attribute {
            return;
        }
        let version = self.feature.version();
        let (class, key) = (self.feature.class, self.feature.key());
        let lineage = self.model.lineage_in_force(class, key);
        let quotation = Quotation::verbatim(self.model, version.class)
            .seen_from(class, self.feature.actuals())
            .renamed_along(Some(&lineage))
            .in_scope(declaration.span)
            .with_calls(self.model.calls_in_inherited_body(class, key, &lineage));
        let quote = |span: Span, out: &mut Composer<'m>| {
            if !span.is_empty() {
                out.line(KEYWORD_DEPTH);
                out.code(&quotation.lines(span), KEYWORD_DEPTH);
            }
        };

        if !declaration.notes.is_empty() {
            out.within(Part::Notes, |out| quote(declaration.notes, out));
        }
        self.obsolete(out);
        self.assertions(ContractPart::Precondition, out);
        // A feature that the class undefines has lost its body.
        if self.feature.is_deferred() {
            out.line(KEYWORD_DEPTH);
            out.keywords("deferred");
        } else if declaration.body == Body::Deferred {
            out.line(KEYWORD_DEPTH);
            out.keywords("do");
            out.line(CONTENT_DEPTH);
            out.comment("-- (an unknown ancestor must have the body)");
        } else if declaration.body_clause.is_empty() {
            out.line(KEYWORD_DEPTH);
            out.keywords("attribute");
        } else if declaration.body == Body::External && self.is_built_in() {
            // `external` needs the name of a language, which the built-in libraries do not hold.
            out.line(KEYWORD_DEPTH);
            out.keywords("do");
            out.line(CONTENT_DEPTH);
            out.unread("external body");
        } else {
            quote(declaration.local_clause, out);
            quote(declaration.body_clause, out);
            if self.is_built_in() {
                out.line(CONTENT_DEPTH);
                out.unread("body");
            }
        }
        self.assertions(ContractPart::Postcondition, out);
        if !self.feature.is_deferred() {
            quote(declaration.rescue_clause, out);
        }
        out.line(KEYWORD_DEPTH);
        out.keywords("end");
    }

    /// A constant may inherit a contract, but Eiffel has no place to write one.
    fn contract_as_comments(&self, out: &mut Composer<'m>) {
        for (part, group) in self.details.contract() {
            let keywords = part.keywords(group.is_addition);
            let ancestor = self.model.name(group.from);
            out.line(CONTENT_DEPTH);
            out.comment(format!("-- {keywords} (from {ancestor})"));
            let GroupText::Read(assertion) = &group.text else {
                out.line(CONTENT_DEPTH);
                out.unread("assertion");
                continue;
            };
            for line in assertion.code.to_string().lines() {
                out.line(CONTENT_DEPTH);
                out.comment(format!("--\t{line}"));
            }
        }
    }
}
