//! The top of a class's two pages: its name, its tabs and its description.

use tera::Context;

use super::View;
use super::inserts::Inserts;
use crate::eiffel::Span;
use crate::links::{Page, url};
use crate::model::ClassId;
use crate::site::html::record;

impl<'a> View<'a> {
    pub(super) fn add_class_heading(
        &self,
        class: ClassId,
        variables: &mut Context,
        inserts: &mut Inserts<'a>,
    ) {
        let model = self.model;
        let syntax = model.syntax(class);
        let name = model.name(class);
        let path = model.source(class).name.as_str();
        let home = model.home(class);
        let prose = self.class_prose(class);
        let words_before_name = match syntax.name {
            Some(name) => syntax
                .one_line(Span::new(syntax.header.start, name))
                .to_lowercase(),
            None => "file".to_owned(),
        };
        let formals: Vec<_> = syntax.formal_names().collect();
        // An Evolicity template need not give a class an id on its project's page.
        let anchor = if self.links.layout.uses_evolicity {
            String::new()
        } else {
            url::encode(name)
        };
        let obsolete = syntax.obsolete.map(|message| syntax.string_value(message));
        let heading = record! {
            name: name,
            anchor: anchor,
            marks: words_before_name,
            change: self.class_mark(class),
            generics: formals.join(", "),
            path: path,
            github_url: self.links.github_url(path),
            source_url: self.href(Page::Source(class)),
            contract_url: self.href(Page::Contract(class)),
            project: self.link(model.project_title(home), Page::Project(home)),
            description: prose.description.clone(),
            obsolete_html: obsolete.as_ref().map(|message| self.obsolete_message(message, class)),
            obsolete: obsolete,
        };
        variables.insert_value("class", heading);
        variables.insert_value("neighbours", self.neighbours(class, inserts).into());
        variables.insert_value("title", name.into());
        variables.insert_value("summary", prose.summary.clone());
    }
}
