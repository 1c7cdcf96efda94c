//! A whole class in any view. The contract and flat views are laid out as EiffelStudio's are.

use super::composer::Composer;
use super::feature_form::{self, NAME_DEPTH};
use super::node::{Node, Part, Term, View};
use super::{clauses, written};
use crate::describe::class::ClassReader;
use crate::describe::feature::has_entry;
use crate::describe::quotation::Quotation;
use crate::eiffel::{Class, SectionKind, Span, TokenId, TokenKind};
use crate::model::{FeatureId, Model};
use crate::support::ids::Id;

impl View {
    /// Whether this view of the class that declares `feature` shows it.
    pub fn shows(self, model: &Model, feature: FeatureId) -> bool {
        !self.is_interface() || has_entry(model, feature)
    }
}

impl<'m> ClassReader<'m> {
    /// A file that holds no class has only its text.
    pub fn view(&self, view: View) -> Vec<Node<'m>> {
        let mut out = Composer::new(self.model, self.class);
        match self.syntax().name {
            Some(name) if view != View::Text => {
                let form = ClassForm {
                    doc: *self,
                    syntax: self.syntax(),
                    name,
                    view,
                };
                form.write(&mut out);
            }
            _ => written::file(self.model, self.class, &mut out),
        }
        out.finish()
    }
}

struct ClassForm<'m> {
    doc: ClassReader<'m>,
    syntax: &'m Class,
    name: TokenId,
    view: View,
}

/// Writes a part and the empty line after it, so that a filter which drops the part leaves no gap.
fn paragraph<'m>(part: Part<'m>, out: &mut Composer<'m>, fill: impl FnOnce(&mut Composer<'m>)) {
    out.within(part, |out| {
        fill(out);
        out.space("\n\n");
    });
}

impl<'m> ClassForm<'m> {
    fn write(&self, out: &mut Composer<'m>) {
        let notes = self.sections(SectionKind::Notes);
        let (opening_notes, closing_notes): (Vec<_>, Vec<_>) =
            notes.partition(|notes| notes.start < self.name);
        self.copy(opening_notes, Part::Notes, out);
        self.header(out);
        self.copy(self.sections(SectionKind::Obsolete), Part::Obsolete, out);
        if self.view == View::Contract {
            self.parents(out);
        }
        if self.view.is_interface() {
            self.exported_creators(out);
        } else {
            self.copy(self.sections(SectionKind::Creators), Part::Creators, out);
        }
        self.conversions(out);
        self.features(out);
        self.invariant(out);
        self.copy(closing_notes, Part::Notes, out);
        out.within(Part::End, |out| {
            out.keywords("end");
            out.space(" ");
            out.comment(format!("-- class {}", self.syntax.word(self.name)));
        });
        out.line(0);
    }

    fn sections(&self, kind: SectionKind) -> impl Iterator<Item = Span> {
        let sections = self.syntax.sections.iter();
        sections.filter(move |it| it.kind == kind).map(|it| it.span)
    }

    fn copy(&self, spans: impl IntoIterator<Item = Span>, part: Part<'m>, out: &mut Composer<'m>) {
        for span in spans {
            paragraph(part, out, |out| {
                written::span(self.doc.model, self.doc.class, span, out);
            });
        }
    }

    fn header(&self, out: &mut Composer<'m>) {
        let ClassReader { model, class } = self.doc;
        let header = self.syntax.header;
        let quotation = Quotation::verbatim(model, class);
        out.within(Part::Header, |out| {
            out.code(&quotation.line(Span::new(header.start, self.name)), 0);
            if self.view.is_interface() {
                out.space(" ");
                out.keywords("interface");
            }
            out.line(NAME_DEPTH);
            out.word(Term::Class(Some(class)), self.syntax.word(self.name));
        });
        let generics = Span::new(self.name.next(), header.end);
        if !generics.is_empty() {
            out.within(Part::FormalGenerics, |out| {
                out.space(" ");
                let code = self.syntax.code_tokens(generics).next();
                let start = code.unwrap_or(generics.start);
                written::span(model, class, Span::new(start, generics.end), out);
            });
        }
        // Some dialects describe a class in a comment after its name.
        let after_header = Span::new(header.end, self.syntax.tokens.next_id()).iter();
        for token in after_header.take_while(|&it| self.syntax.kind(it) == TokenKind::Comment) {
            out.line(NAME_DEPTH);
            out.comment(self.syntax.word(token));
        }
        out.space("\n\n");
        for remark in self.what_is_missing() {
            out.comment(remark);
            out.space("\n\n");
        }
    }

    fn what_is_missing(&self) -> Vec<String> {
        let ClassReader { model, class } = self.doc;
        let mut remarks = Vec::new();
        let mut sources = vec![class];
        if self.view != View::Contract {
            for name in model.unknown_ancestors(class) {
                let name = model.word(name);
                remarks.push(format!(
                    "-- Nothing is known of the ancestor {name}, so its features are missing."
                ));
            }
            sources.extend(model.flat(class).ancestors.iter().map(|it| it.class));
            sources.sort_by_key(|&source| (model.name(source), source));
            sources.dedup();
        }
        for source in sources {
            if !model.syntax(source).errors.is_empty() {
                let name = model.name(source);
                remarks.push(format!(
                    "-- {name} has a syntax error, so parts of it may be missing."
                ));
            }
        }
        remarks
    }

    fn parents(&self, out: &mut Composer<'m>) {
        let parents = self.doc.parents();
        if parents.is_empty() {
            return;
        }
        out.within(Part::Inheritance, |out| {
            for run in parents.chunk_by(|a, b| a.is_conforming == b.is_conforming) {
                out.keywords("inherit");
                if !run[0].is_conforming {
                    out.space(" ");
                    out.symbol("{");
                    out.word(Term::Class(None), "NONE");
                    out.symbol("}");
                }
                for parent in run {
                    out.line(NAME_DEPTH);
                    out.code(&parent.code, NAME_DEPTH);
                }
                out.space("\n\n");
            }
        });
    }

    fn exported_creators(&self, out: &mut Composer<'m>) {
        let creators = self.doc.written_creators();
        if creators.is_empty() {
            return;
        }
        paragraph(Part::Creators, out, |out| {
            out.keywords("create");
            for (position, creator) in creators.iter().enumerate() {
                if position > 0 {
                    out.symbol(",");
                }
                out.line(NAME_DEPTH);
                out.code(creator, NAME_DEPTH);
            }
        });
    }

    fn conversions(&self, out: &mut Composer<'m>) {
        let conversions = self.doc.conversions();
        if !conversions.is_empty() {
            out.keywords("convert");
            out.line(NAME_DEPTH);
            out.code(&conversions, NAME_DEPTH);
            out.space("\n\n");
        }
    }

    fn features(&self, out: &mut Composer<'m>) {
        for clause in clauses::of(self.doc, self.view) {
            paragraph(Part::FeatureClause, out, |out| {
                clause.heading.write(self.doc.model, out);
                for feature in clause.features {
                    out.line(0);
                    out.line(NAME_DEPTH);
                    feature_form::write(feature, self.view, out);
                }
            });
        }
    }

    fn invariant(&self, out: &mut Composer<'m>) {
        let ClassReader { model, class } = self.doc;
        let mut groups = self.doc.invariant();
        if self.view == View::Contract {
            groups.retain(|group| group.from == class);
        }
        if groups.is_empty() {
            return;
        }
        paragraph(Part::Invariant, out, |out| {
            out.keywords("invariant");
            for group in &groups {
                if group.from == class {
                    out.line(NAME_DEPTH);
                    feature_form::write_group(group, NAME_DEPTH, out);
                    continue;
                }
                let ancestor = model.name(group.from);
                out.within(Part::Origin, |out| {
                    out.line(NAME_DEPTH + 1);
                    out.comment(format!("-- from {ancestor}"));
                });
                out.line(NAME_DEPTH);
                out.within(Part::Inherited(ancestor), |out| {
                    feature_form::write_group(group, NAME_DEPTH, out);
                });
            }
        });
    }
}
