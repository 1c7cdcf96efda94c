//! One file while it is written: applies a filter's entries, escapes and variables to text.

use super::compose::Node;
use super::filter::{Construct, Filter, Replacement, Segment, Variable};
use super::variables;
use crate::doc::Note;
use crate::links::Url;

/// What the variables say that are the same throughout a file.
pub struct Subject<'a> {
    pub url: &'a Url,
    /// Empty where the file is about no class.
    pub class_name: &'a str,
    pub title: String,
    pub notes: &'a [Note],
    pub nodes: &'a [Node],
}

/// What the variables say that differ from one specimen to the next.
#[derive(Clone, Copy, Default)]
pub struct Scope<'a> {
    pub file: Target<'a>,
    pub feature: &'a str,
    /// The ancestor that the text comes from.
    pub origin: Option<&'a str>,
}

#[derive(Clone, Copy, Default)]
pub enum Target<'a> {
    #[default]
    ThisFile,
    File(&'a Url),
    Web(&'a str),
}

pub struct FilteredText<'a> {
    pub filter: &'a Filter,
    subject: Subject<'a>,
    text: String,
}

impl<'a> FilteredText<'a> {
    pub fn new(filter: &'a Filter, subject: Subject<'a>) -> Self {
        Self {
            filter,
            subject,
            text: String::new(),
        }
    }

    pub fn finish(self) -> String {
        self.text
    }

    /// Writes `entry`, with what `specimen` writes in the place of its `*`. Without an entry the
    /// specimen stands alone.
    pub fn apply(
        &mut self,
        entry: Option<&Replacement>,
        scope: Scope,
        specimen: &dyn Fn(&mut Self),
    ) {
        let Some(entry) = entry else {
            return specimen(self);
        };
        for segment in &entry.segments {
            match segment {
                Segment::Text(text) => self.text.push_str(text),
                Segment::Specimen => specimen(self),
                Segment::Variable(variable) => self.variable(*variable, scope),
            }
        }
    }

    /// Writes `text` through `entry`, a line at a time. Many formats let no group span lines.
    pub fn word(&mut self, entry: Option<&Replacement>, scope: Scope, text: &str) {
        for (position, line) in text.split('\n').enumerate() {
            let mut content = line;
            if position > 0 {
                content = line.trim_start_matches([' ', '\t']);
                self.space("\n", scope);
                self.space(&line[..line.len() - content.len()], scope);
            }
            if !content.is_empty() {
                self.apply(entry, scope, &|out| out.line(content, scope));
            }
        }
    }

    /// What lies between words. A blank is basic text, unless the filter has more to say of it.
    pub fn space(&mut self, space: &str, scope: Scope) {
        let basic = self.filter.entry(Construct::Basic);
        self.characters(space, basic, scope);
    }

    fn line(&mut self, line: &str, scope: Scope) {
        self.characters(line, None, scope);
    }

    /// `ordinary` is the entry for a character that is no tab, line end or further blank.
    fn characters(&mut self, text: &str, ordinary: Option<&Replacement>, scope: Scope) {
        let filter = self.filter;
        let mut follows_blank = false;
        for character in text.chars() {
            let entry = match character {
                '\n' => filter.entry(Construct::NewLine),
                '\t' => filter.entry(Construct::Tab),
                ' ' if follows_blank => filter.entry(Construct::MultipleSpaces).or(ordinary),
                _ => ordinary,
            };
            match entry {
                Some(_) => self.apply(entry, scope, &|out| out.character(character)),
                None => self.character(character),
            }
            follows_blank = character == ' ';
        }
    }

    fn character(&mut self, character: char) {
        match self.filter.escape(character) {
            Some(escape) => self.text.push_str(escape),
            None => self.text.push(character),
        }
    }

    fn escaped(&mut self, text: &str) {
        text.chars().for_each(|it| self.character(it));
    }

    fn variable(&mut self, variable: Variable, scope: Scope) {
        let subject = &self.subject;
        let with_separators = |path: String| path.replace('/', &self.filter.file_separator);
        let value = match variable {
            Variable::Class => subject.class_name.to_owned(),
            Variable::Feature => variables::feature(scope.feature),
            Variable::Fence => variables::fence(subject.nodes),
            Variable::File => match scope.file {
                Target::ThisFile => with_separators(subject.url.to(subject.url)),
                Target::File(url) => with_separators(subject.url.to(url)),
                Target::Web(address) => address.to_owned(),
            },
            Variable::Generator => variables::GENERATOR.to_owned(),
            Variable::HtmlMeta => {
                let elements = variables::html_meta(subject.notes, self.filter);
                return self.text.push_str(&elements);
            }
            Variable::Root => with_separators(subject.url.top()),
            Variable::Title => subject.title.clone(),
            Variable::Tooltip => match scope.origin {
                Some(ancestor) => format!("from {ancestor}"),
                None => String::new(),
            },
        };
        self.escaped(&value);
    }
}
