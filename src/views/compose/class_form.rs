//! A whole class in any view. The contract and flat views are laid out as EiffelStudio's are.

use std::collections::BTreeSet;

use super::clauses;
use super::composer::Composer;
use super::feature_form::{FeatureForm, NAME_DEPTH, write_group};
use super::node::{Node, Part, Term, View};
use crate::describe::Documents;
use crate::doc::{ClassDoc, ClassRef, Code, Frame};

/// A file that holds no class has only its text.
pub fn class_view(docs: &Documents, class: ClassRef, view: View) -> Vec<Node> {
    let doc = docs.of(class);
    let mut out = Composer::new(doc);
    match docs.frame(class) {
        Some(frame) if view != View::Text => {
            let form = ClassForm {
                docs,
                doc,
                frame,
                view,
            };
            form.write(&mut out);
        }
        _ => out.written(&docs.written_file(class)),
    }
    out.finish()
}

struct ClassForm<'d> {
    docs: &'d Documents<'d>,
    doc: &'d ClassDoc,
    frame: Frame,
    view: View,
}

/// Writes a part and the empty line after it, so that a filter which drops the part leaves no gap.
fn paragraph(part: Part, out: &mut Composer, fill: impl FnOnce(&mut Composer)) {
    out.within(part, |out| {
        fill(out);
        out.space("\n\n");
    });
}

fn paragraphs(sections: &[Code], part: Part, out: &mut Composer) {
    for section in sections {
        paragraph(part.clone(), out, |out| out.code(section, 0));
    }
}

impl ClassForm<'_> {
    fn write(&self, out: &mut Composer) {
        let frame = &self.frame;
        paragraphs(&frame.opening_notes, Part::Notes, out);
        self.header(out);
        paragraphs(&frame.obsolete, Part::Obsolete, out);
        if self.view == View::Contract {
            self.parents(out);
        }
        if self.view.is_interface() {
            self.exported_creators(out);
        } else {
            paragraphs(&frame.creators, Part::Creators, out);
        }
        self.conversions(out);
        self.features(out);
        self.invariant(out);
        paragraphs(&frame.closing_notes, Part::Notes, out);
        out.within(Part::End, |out| {
            out.keywords("end");
            out.space(" ");
            out.comment(format!("-- class {}", frame.name));
        });
        out.line(0);
    }

    fn header(&self, out: &mut Composer) {
        let frame = &self.frame;
        out.within(Part::Header, |out| {
            out.code(&frame.keywords, 0);
            if self.view.is_interface() {
                out.space(" ");
                out.keywords("interface");
            }
            out.line(NAME_DEPTH);
            out.word(Term::Class(Some(self.doc.id)), frame.name.clone());
        });
        if !frame.generics.is_empty() {
            out.within(Part::FormalGenerics, |out| {
                out.space(" ");
                out.code(&frame.generics, 0);
            });
        }
        for comment in &frame.header_comments {
            out.line(NAME_DEPTH);
            out.comment(comment.clone());
        }
        out.space("\n\n");
        for remark in self.what_is_missing() {
            out.comment(remark);
            out.space("\n\n");
        }
    }

    fn what_is_missing(&self) -> Vec<String> {
        let class = self.doc.id;
        let mut remarks = Vec::new();
        let mut sources = vec![class];
        if self.view != View::Contract {
            for ancestor in &self.doc.unknown_ancestors {
                let name = &ancestor.written;
                remarks.push(format!(
                    "-- Nothing is known of the ancestor {name}, so its features are missing."
                ));
            }
            sources.extend(self.doc.ancestors.iter().map(|it| it.class));
        }
        sources.retain(|&source| self.docs.has_syntax_error(source));
        for name in BTreeSet::from_iter(sources.into_iter().map(|it| self.docs.name(it))) {
            remarks.push(format!(
                "-- {name} has a syntax error, so parts of it may be missing."
            ));
        }
        remarks
    }

    fn parents(&self, out: &mut Composer) {
        let parents = &self.doc.parents;
        if parents.is_empty() {
            return;
        }
        out.within(Part::Inheritance, |out| {
            for run in parents.chunk_by(|a, b| a.is_conforming == b.is_conforming) {
                out.keywords("inherit");
                if !run[0].is_conforming {
                    out.clients(&[]);
                }
                for parent in run {
                    out.line(NAME_DEPTH);
                    out.code(&parent.code, NAME_DEPTH);
                }
                out.space("\n\n");
            }
        });
    }

    fn exported_creators(&self, out: &mut Composer) {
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
                out.own_feature(creator);
            }
        });
    }

    fn conversions(&self, out: &mut Composer) {
        let conversions = &self.doc.conversions;
        if !conversions.is_empty() {
            out.keywords("convert");
            out.line(NAME_DEPTH);
            out.code(conversions, NAME_DEPTH);
            out.space("\n\n");
        }
    }

    fn features(&self, out: &mut Composer) {
        for clause in clauses::of(self.doc, self.view) {
            paragraph(Part::FeatureClause, out, |out| {
                clause.heading.write(out);
                for feature in clause.features {
                    out.line(0);
                    out.line(NAME_DEPTH);
                    FeatureForm::new(self.docs, self.doc, feature).write(self.view, out);
                }
            });
        }
    }

    fn invariant(&self, out: &mut Composer) {
        let class = self.doc.id;
        let mut groups = Vec::from_iter(&self.doc.invariant);
        if self.view == View::Contract {
            groups.retain(|group| group.from == class);
        }
        if groups.is_empty() {
            return;
        }
        paragraph(Part::Invariant, out, |out| {
            out.keywords("invariant");
            for group in groups {
                if group.from == class {
                    out.line(NAME_DEPTH);
                    write_group(group, NAME_DEPTH, out);
                    continue;
                }
                let ancestor = self.docs.name(group.from);
                out.within(Part::Origin, |out| {
                    out.line(NAME_DEPTH + 1);
                    out.comment(format!("-- from {ancestor}"));
                });
                out.line(NAME_DEPTH);
                out.within(Part::Inherited(ancestor.into()), |out| {
                    write_group(group, NAME_DEPTH, out);
                });
            }
        });
    }
}
