//! Prints a view through a filter: chooses the entry for each part and word, and where it links to.

use super::compose::{Node, Part, Term, View};
use super::files::Files;
use super::filter::{Construct, Filter, Replacement};
use super::filtered_text::{FilteredText, Scope, Subject, Target};
use super::fragments::{self, Fragment};
use crate::describe::Documents;
use crate::doc::{ClassRef, FeatureRef};
use crate::links::Url;
use crate::support::paths;

const INDEX_TITLE: &str = "Classes";

pub struct Printer<'a> {
    pub docs: &'a Documents<'a>,
    pub filter: &'a Filter,
    pub view: View,
    pub files: Files,
}

/// Whole files.
impl<'a> Printer<'a> {
    pub fn new(docs: &'a Documents<'a>, filter: &'a Filter, view: View) -> Self {
        Self {
            docs,
            filter,
            view,
            files: Files::new(docs, &filter.suffix),
        }
    }

    /// `nodes` are the view of `class`, or of one of its features.
    pub fn class(&self, class: ClassRef, nodes: &[Node]) -> String {
        let doc = self.docs.of(class);
        let holds_class = self.docs.holds_class(class);
        let class_name = if holds_class { doc.name.as_str() } else { "" };
        let subject = Subject {
            // A library's class has no file, so its links start at the top.
            url: self.files.of(class).unwrap_or(&self.files.index),
            class_name,
            title: format!("{} {}", doc.name, self.view.title()),
            notes: &doc.notes,
            nodes,
        };
        self.file(subject, &|out| {
            let index = Target::File(&self.files.index);
            let items = [
                (Construct::MenuItem, index, INDEX_TITLE),
                (
                    Construct::ClassMenuItemDisabled,
                    Target::ThisFile,
                    self.view.title(),
                ),
            ];
            self.menu(&items, out);
            self.nodes(nodes, Scope::default(), out);
        })
    }

    /// Each published class with its file, in the order of their paths.
    pub fn class_files(&self) -> impl Iterator<Item = (ClassRef, &Url)> {
        let classes = self.docs.classes();
        classes.filter_map(|class| Some((class, self.files.of(class)?)))
    }

    /// Whether the filter's menu leads to a list of all classes.
    pub fn has_index(&self) -> bool {
        let item = self.filter.entry(Construct::MenuItem);
        item.is_some_and(Replacement::is_link)
    }

    /// The classes of each folder.
    pub fn index(&self) -> String {
        let docs = self.docs;
        let folder_of = |class: ClassRef| paths::folder(&docs.source(class).name);
        let mut classes: Vec<ClassRef> = docs.classes().collect();
        classes.sort_by_key(|&class| (folder_of(class), docs.name(class)));
        let subject = Subject {
            url: &self.files.index,
            class_name: "",
            title: INDEX_TITLE.to_owned(),
            notes: &[],
            nodes: &[],
        };
        let scope = Scope::default();
        let cluster = self.unlinked(Construct::NonGeneratedCluster, Construct::ClusterName);
        self.file(subject, &|out| {
            let item = (Construct::MenuItemDisabled, Target::ThisFile, INDEX_TITLE);
            self.menu(&[item], out);
            for run in classes.chunk_by(|&a, &b| folder_of(a) == folder_of(b)) {
                out.word(cluster, scope, folder_of(run[0]));
                for &class in run {
                    out.space("\n\t", scope);
                    self.word(&Term::Class(Some(class)), docs.name(class), scope, out);
                }
                out.space("\n\n", scope);
            }
        })
    }

    fn file<'d>(&'d self, subject: Subject<'d>, body: &dyn Fn(&mut FilteredText<'d>)) -> String {
        let mut out = FilteredText::new(self.filter, subject);
        let entry = self.filter.entry(Construct::ClassDeclaration);
        out.apply(entry, Scope::default(), body);
        out.finish()
    }

    /// A menu is no part of the class, so an item without an entry is left out.
    fn menu(&self, items: &[(Construct, Target, &str)], out: &mut FilteredText) {
        let bar = self.filter.entry(Construct::MenuBar);
        out.apply(bar, Scope::default(), &|out| {
            for &(construct, file, label) in items {
                let scope = Scope {
                    file,
                    ..Scope::default()
                };
                if let Some(entry) = self.filter.entry(construct) {
                    out.word(Some(entry), scope, label);
                }
            }
        });
    }
}

/// Parts and words.
impl Printer<'_> {
    fn nodes(&self, nodes: &[Node], scope: Scope, out: &mut FilteredText) {
        for node in nodes {
            match node {
                Node::Part(part, contents) => self.part(part, contents, scope, out),
                Node::Word(term, text) => self.word(term, text, scope, out),
                Node::Space(space) => out.space(space, scope),
            }
        }
    }

    fn part(&self, part: &Part, contents: &[Node], outer: Scope, out: &mut FilteredText) {
        let mut scope = outer;
        let construct = match part {
            Part::Notes => Construct::IndexingClause,
            Part::Header => Construct::ClassHeader,
            Part::FormalGenerics => Construct::FormalGenerics,
            Part::Obsolete => Construct::ObsoleteClause,
            Part::Inheritance => Construct::Inheritance,
            Part::Creators => Construct::Creators,
            Part::FeatureClause => Construct::FeatureClause,
            Part::Invariant => Construct::InvariantClause,
            Part::End => Construct::ClassEnd,
            Part::Origin => Construct::OriginComment,
            Part::Feature(name) => {
                scope.feature = name;
                Construct::FeatureDeclaration
            }
            Part::Inherited(ancestor) => {
                scope.origin = Some(ancestor);
                Construct::Tooltip
            }
        };
        out.apply(self.filter.entry(construct), scope, &|out| {
            self.nodes(contents, scope, out);
        });
    }

    fn word(&self, term: &Term, text: &str, scope: Scope, out: &mut FilteredText) {
        let filter = self.filter;
        let link = self.link(term, scope);
        let if_linked = |construct| link.and(filter.entry(construct));
        let single = |general, linked: Option<_>| {
            let entry = filter.entry_for_word(text).or(linked);
            entry.or(filter.entry(general))
        };
        let entry = match term {
            Term::Keyword(_) => single(Construct::Keyword, if_linked(Construct::KeywordFeatures)),
            Term::Symbol(_) => single(Construct::Symbol, if_linked(Construct::SymbolFeatures)),
            Term::ReservedWord => single(Construct::Keyword, filter.entry(Construct::ReservedWord)),
            Term::Class(_) if link.is_some() => filter.entry(Construct::ClassName),
            Term::Class(_) => self.unlinked(Construct::NonGeneratedClass, Construct::ClassName),
            Term::Feature(_) if link.is_some() => filter.entry(Construct::Features),
            Term::Feature(_) => self.unlinked(Construct::NonGeneratedFeature, Construct::Features),
            Term::FormalGeneric => filter.entry(Construct::Generic),
            Term::Local => filter.entry(Construct::LocalSymbol),
            Term::Number => filter.entry(Construct::Number),
            Term::AssertionTag => filter.entry(Construct::AssertionTag),
            Term::NoteTag => filter.entry(Construct::IndexingTag),
            Term::NoteValue => filter.entry(Construct::Basic),
            Term::Character => return self.prose(Construct::Character, text, scope, out),
            Term::String => return self.prose(Construct::String, text, scope, out),
            Term::Comment => return self.prose(Construct::Comment, text, scope, out),
        };
        out.word(entry, link.unwrap_or(scope), text);
    }

    /// The entry for a name with no file to lead to. The `usual` one serves if it makes no link.
    fn unlinked(&self, own: Construct, usual: Construct) -> Option<&Replacement> {
        let usual = self.filter.entry(usual).filter(|entry| !entry.is_link());
        self.filter.entry(own).or(usual)
    }

    /// The variables for a word that stands for something which the export holds.
    fn link<'s>(&'s self, term: &'s Term, scope: Scope<'s>) -> Option<Scope<'s>> {
        let (file, feature) = match term {
            Term::Class(class) => (self.files.of((*class)?)?, scope.feature),
            Term::Feature(feature) | Term::Keyword(feature) | Term::Symbol(feature) => {
                let feature = feature.as_ref()?;
                (self.file_showing(feature)?, feature.name.as_str())
            }
            _ => return None,
        };
        Some(Scope {
            file: Target::File(file),
            feature,
            ..scope
        })
    }

    fn file_showing(&self, feature: &FeatureRef) -> Option<&Url> {
        let file = self.files.of(feature.class)?;
        self.view.shows(feature).then_some(file)
    }

    /// A comment or a literal. It stays whole but for the fragments that have entries of their own.
    fn prose(&self, construct: Construct, text: &str, scope: Scope, out: &mut FilteredText) {
        let filter = self.filter;
        let entry = filter.entry(construct);
        if entry.is_some_and(|entry| !entry.keeps_specimen()) {
            return out.apply(entry, scope, &|_| {});
        }
        let (fragments, url_construct) = match construct {
            Construct::Comment => (fragments::of_comment(text), Construct::CommentUrl),
            _ => (fragments::of_literal(text), Construct::StringUrl),
        };
        let mut written = 0;
        for (range, fragment) in fragments {
            let mut specimen = &text[range.clone()];
            let mut own_scope = scope;
            let own_entry = match fragment {
                Fragment::Delimiter => filter.entry_for_word(specimen),
                Fragment::Url => {
                    own_scope.file = Target::Web(specimen);
                    filter.entry(url_construct)
                }
                Fragment::Quoted => {
                    specimen = &specimen[1..specimen.len() - 1];
                    filter.entry(Construct::Quoted)
                }
            };
            if own_entry.is_some() && range.start >= written {
                out.word(entry, scope, &text[written..range.start]);
                out.word(own_entry, own_scope, specimen);
                written = range.end;
            }
        }
        out.word(entry, scope, &text[written..]);
    }
}
