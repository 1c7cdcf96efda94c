//! One feature in the contract and flat views: in the class's terms, with its whole contract.

use super::clauses::Heading;
use super::composer::Composer;
use super::node::{Node, Part, Term, View};
use crate::describe::Documents;
use crate::doc::{AssertionGroup, ClassDoc, Code, Details, FeatureDoc};
use crate::eiffel::{Body, ContractPart};

/// The indents of a feature's name, of keywords such as `require`, and of what they hold.
pub const NAME_DEPTH: usize = 1;
const KEYWORD_DEPTH: usize = 2;
const CONTENT_DEPTH: usize = 3;

/// A feature of `doc` by itself, under the heading of its clause.
pub fn feature_view(
    docs: &Documents,
    doc: &ClassDoc,
    feature: &FeatureDoc,
    view: View,
) -> Vec<Node> {
    let form = FeatureForm::new(docs, doc, feature);
    let as_written = match view {
        View::Text => docs.written_declaration(doc.id, feature.key),
        _ => None,
    };
    let mut out = match as_written {
        Some(_) => Composer::new(docs.of(feature.version.class)),
        None => Composer::new(doc),
    };
    out.within(Part::FeatureClause, |out| {
        Heading::of(feature).write(out);
        out.line(0);
        if let Some(declaration) = &as_written {
            form.origin(NAME_DEPTH, out);
            out.line(0);
            out.written(declaration);
        } else {
            out.line(NAME_DEPTH);
            form.write(view, out);
        }
    });
    out.line(0);
    out.finish()
}

/// The text of one group of an assertion, from the current place on.
pub fn write_group(group: &AssertionGroup, depth: usize, out: &mut Composer) {
    match &group.assertion {
        Some(assertion) => out.code(&assertion.code, depth),
        None => out.unread("assertion"),
    }
}

/// A clause that brings its own keyword, such as `local`.
fn write_clause(clause: &Code, out: &mut Composer) {
    if !clause.is_empty() {
        out.line(KEYWORD_DEPTH);
        out.code(clause, KEYWORD_DEPTH);
    }
}

pub struct FeatureForm<'d> {
    docs: &'d Documents<'d>,
    doc: &'d ClassDoc,
    feature: &'d FeatureDoc,
    details: &'d Details,
}

impl<'d> FeatureForm<'d> {
    pub fn new(docs: &'d Documents, doc: &'d ClassDoc, feature: &'d FeatureDoc) -> Self {
        let details = &feature.details;
        Self {
            docs,
            doc,
            feature,
            details,
        }
    }

    pub fn write(&self, view: View, out: &mut Composer) {
        out.within(Part::Feature(self.feature.name.clone()), |out| {
            self.signature(out);
            self.comment(out);
            if view.is_interface() {
                self.obsolete(out);
                self.assertions(ContractPart::Precondition, out);
                self.assertions(ContractPart::Postcondition, out);
            } else {
                self.routine(out);
            }
        });
    }

    fn is_built_in(&self) -> bool {
        self.docs.is_built_in(self.feature.version.class)
    }

    fn origin(&self, depth: usize, out: &mut Composer) {
        if !self.feature.is_inherited() {
            return;
        }
        let ancestor = self.docs.name(self.feature.version.class);
        out.within(Part::Origin, |out| {
            out.line(depth);
            out.comment(match self.feature.former_name() {
                Some(name) => format!("-- (from {ancestor}, where it is `{name}')"),
                None => format!("-- (from {ancestor})"),
            });
        });
    }

    fn signature(&self, out: &mut Composer) {
        let feature = self.feature;
        if feature.is_frozen {
            out.keywords("frozen");
            out.space(" ");
        }
        let write_name = |out: &mut Composer| out.own_feature(&feature.name);
        if feature.is_inherited() {
            let ancestor = self.docs.name(feature.version.class);
            out.within(Part::Inherited(ancestor.into()), write_name);
        } else {
            write_name(out);
        }
        for code in [&feature.aliases, &self.details.signature] {
            out.space(code.gap_after_name());
            out.code(code, NAME_DEPTH);
        }
    }

    fn comment(&self, out: &mut Composer) {
        let comment = &self.details.comment;
        for line in comment.text.lines() {
            out.line(CONTENT_DEPTH);
            out.comment(format!("-- {line}").trim_end().to_owned());
        }
        if comment.unread.is_some() {
            out.line(CONTENT_DEPTH);
            out.unread("comment");
        }
        if self.details.contract.has_unknown_precursor {
            out.line(CONTENT_DEPTH);
            out.comment("-- (an unknown ancestor may add to the comment and the contract)");
        }
        self.origin(CONTENT_DEPTH, out);
    }

    fn obsolete(&self, out: &mut Composer) {
        let Some(message) = self.docs.obsolete_literal(self.doc.id, self.feature.key) else {
            return;
        };
        out.within(Part::Obsolete, |out| {
            out.line(KEYWORD_DEPTH);
            out.keywords("obsolete");
            out.space(" ");
            out.word(Term::String, message);
            if self.is_built_in() {
                out.space(" ");
                out.unread("message");
            }
        });
    }

    fn assertions(&self, part: ContractPart, out: &mut Composer) {
        for (_, group) in self.details.contract.groups().filter(|(it, _)| *it == part) {
            let keywords = part.keywords(group.is_addition);
            out.line(KEYWORD_DEPTH);
            if group.from == self.doc.id {
                out.keywords(keywords);
            } else {
                let ancestor = self.docs.name(group.from);
                out.within(Part::Inherited(ancestor.into()), |out| {
                    out.keywords(keywords)
                });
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
    fn routine(&self, out: &mut Composer) {
        let details = self.details;
        if details.body == Body::Constant {
            return self.contract_as_comments(out);
        }
        let written = self.docs.implementation(self.doc.id, self.feature.key);
        let is_bare_attribute = written.body.is_empty()
            && details.is_query
            && !self.feature.is_deferred
            && details.contract.groups().next().is_none();
        if is_bare_attribute {
            return;
        }

        if !written.notes.is_empty() {
            out.within(Part::Notes, |out| write_clause(&written.notes, out));
        }
        self.obsolete(out);
        self.assertions(ContractPart::Precondition, out);
        // A feature that the class undefines has lost its body.
        if self.feature.is_deferred {
            out.line(KEYWORD_DEPTH);
            out.keywords("deferred");
        } else if details.body == Body::Deferred {
            out.line(KEYWORD_DEPTH);
            out.keywords("do");
            out.line(CONTENT_DEPTH);
            out.comment("-- (an unknown ancestor must have the body)");
        } else if written.body.is_empty() {
            out.line(KEYWORD_DEPTH);
            out.keywords("attribute");
        } else if details.body == Body::External && self.is_built_in() {
            // `external` needs the name of a language, which the built-in libraries do not hold.
            out.line(KEYWORD_DEPTH);
            out.keywords("do");
            out.line(CONTENT_DEPTH);
            out.unread("external body");
        } else {
            write_clause(&written.locals, out);
            write_clause(&written.body, out);
            if self.is_built_in() {
                out.line(CONTENT_DEPTH);
                out.unread("body");
            }
        }
        self.assertions(ContractPart::Postcondition, out);
        if !self.feature.is_deferred {
            write_clause(&written.rescue, out);
        }
        out.line(KEYWORD_DEPTH);
        out.keywords("end");
    }

    /// A constant may inherit a contract, but Eiffel has no place to write one.
    fn contract_as_comments(&self, out: &mut Composer) {
        for (part, group) in self.details.contract.groups() {
            let keywords = part.keywords(group.is_addition);
            let ancestor = self.docs.name(group.from);
            out.line(CONTENT_DEPTH);
            out.comment(format!("-- {keywords} (from {ancestor})"));
            let Some(assertion) = &group.assertion else {
                out.line(CONTENT_DEPTH);
                out.unread("assertion");
                continue;
            };
            for line in assertion.code.text.lines() {
                out.line(CONTENT_DEPTH);
                out.comment(format!("--\t{line}"));
            }
        }
    }
}
