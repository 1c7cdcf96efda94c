//! What every page of a class tells beside its code: its name, its description, its notes, its
//! client examples, and the guides that mention it.

use tera::{Context, Value};

use super::neighbours::Neighbours;
use super::page_data::ClassPage;
use crate::doc::{ClassDoc, Place};
use crate::links::{ClassView, Page, url};
use crate::site::html::{Html, list, push_escaped, record};
use crate::site::listing;
use crate::site::summary::summary;
use crate::site::views::View;
use crate::support::paths;

/// The contract page folds a note with more bytes of markup, so that the features stay in reach.
const LONGEST_UNFOLDED_NOTE: usize = 1500;

/// A class's description and notes as HTML, made once for all of its pages.
pub struct ClassProse {
    description: Value,
    summary: Value,
    notes: Value,
}

impl<'a> View<'a> {
    pub(super) fn add_class_heading(&self, page: &ClassPage, variables: &mut Context) {
        let doc = page.doc.get();
        let name = doc.name.as_str();
        let prose = self.class_prose(doc);
        // An Evolicity template need not give a class an id on its project's page.
        let anchor = if self.links.layout.uses_evolicity {
            String::new()
        } else {
            url::encode(name)
        };
        let obsolete = doc.obsolete.as_deref();
        let heading = record! {
            name: name,
            anchor: anchor,
            marks: doc.keywords.as_str(),
            change: page.marks.map(|marks| marks.class.word()),
            generics: doc.formals.join(", "),
            path: page.path,
            github_url: self.links.github_url(page.path),
            source_url: self.href(Page::Source(doc.id)),
            contract_url: self.href(Page::Contract(doc.id)),
            project: record! { name: page.project_title, url: Html(self.url.to(page.project_url)) },
            description: prose.description.clone(),
            obsolete_html: obsolete.map(|message| self.obsolete_message(message, doc.id, doc)),
            obsolete: obsolete,
        };
        variables.insert_value("class", heading);
        variables.insert_value("on_demand", page.lists.is_none().into());
        variables.insert_value("neighbours", self.neighbours(page).into());
        variables.insert_value("title", name.into());
        variables.insert_value("summary", prose.summary.clone());
    }

    pub(super) fn add_class_notes(&self, page: &ClassPage, variables: &mut Context) {
        let examples = page.client_examples.iter();
        let examples = examples.map(|&example| self.class_link(example, ClassView::Source));
        let guides = page.guides.iter().map(|guide| {
            record! { name: guide.title.as_str(), url: Html(self.url.to(&guide.url)) }
        });
        variables.insert_value("notes", self.class_prose(page.doc.get()).notes.clone());
        variables.insert_value("client_examples", list(examples));
        variables.insert_value("more_client_examples", page.more_client_examples.into());
        variables.insert_value("guides", list(guides));
    }

    /// Its links hold on any page of the class, since those lie in one folder.
    fn class_prose(&self, doc: &ClassDoc) -> &'a ClassProse {
        self.views.class_memos[&doc.id].prose.get_or_init(|| {
            let view = self.views.view_of(Page::Source(doc.id));
            let description = view.links.description(doc.id);
            let summary =
                summary(description).unwrap_or_else(|| format!("The Eiffel class {}", doc.name));
            ClassProse {
                description: view.prose(Place::Class(doc.id)).html(description).into(),
                summary: summary.into(),
                notes: list(view.notes(doc)),
            }
        })
    }

    /// The description is not among these.
    pub fn notes(&self, doc: &ClassDoc) -> Vec<Value> {
        let prose = self.prose(Place::Class(doc.id));
        let notes = listing::shown_notes(self.links, doc).filter(|it| !it.is_description());
        let records = notes.map(|note| {
            record! {
                title: note.title.as_str(),
                html: prose.markup(&note.markup),
                is_long: note.markup.len() > LONGEST_UNFOLDED_NOTE,
            }
        });
        records.collect()
    }

    /// `None` for a class that is alone in its folder, or where a script adds them.
    fn neighbours(&self, page: &ClassPage) -> Option<Value> {
        let Neighbours { listed, is_cut } = &page.lists.as_ref()?.neighbours;
        if listed.len() == 1 {
            return None;
        }
        let mut html = String::new();
        for &neighbour in listed {
            if neighbour.class == page.doc.get().id {
                html.push_str("<li><b>");
                push_escaped(&mut html, &page.doc.get().name);
                html.push_str("</b>");
            } else {
                self.push_class_item(neighbour, &mut html);
            }
        }
        Some(record! {
            folder: paths::file_name(paths::folder(page.path)),
            links: Html(html),
            is_cut: *is_cut,
        })
    }
}
