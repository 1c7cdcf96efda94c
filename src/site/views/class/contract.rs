//! The contract page: what a client may call, what it must ensure first, and what it gets.

use tera::{Context, Value};

use super::page_data::{ClassPage, ContractPage};
use crate::doc::{ClassDoc, FeatureDoc, RelatedClass, Relations, Section, Tree};
use crate::eiffel::Key;
use crate::links::{ClassView, SECTION_PREFIX, UniqueIds};
use crate::site::diagrams;
use crate::site::html::{Html, escaped, list, push_escaped, record, variables};
use crate::site::views::inserts::Inserts;
use crate::site::views::{View, push_feature_item};

impl<'a> View<'a> {
    pub fn contract(self, page: &'a ContractPage, inserts: &mut Inserts<'a>) -> Context {
        let class = &page.class;
        let doc: &ClassDoc = class.doc.get();
        let view = self.within(doc);
        let Relations {
            ancestors,
            descendants,
            suppliers,
        } = &page.relations;
        let lists = class.lists.as_ref();
        let mut variables = variables! {
            declaration: view.declaration(doc),
            sections: view.sections(class, inserts),
            invariants: view.invariants(doc),
            inherits_entries: doc.features.iter().any(|it| it.has_entry && !is_own(it)),
            heritage: view.heritage(doc),
            hidden: view.hidden(class),
            missing_ancestors: view.missing_ancestors(doc),
            ancestors: ancestors.as_ref().and_then(|it| view.diagram(it, "Ancestors")),
            descendants: descendants.as_ref().and_then(|it| view.diagram(it, "Descendants")),
            clients: view.related(lists.map_or(&[], |it| &it.clients)),
            suppliers: view.related(suppliers.as_deref().unwrap_or_default()),
            tests: view.test_links(lists.map_or(&[], |it| &it.uses.tests)),
            has_default_creator: doc.has_default_creator,
            default_creator: doc.has_default_creator.then(|| doc.creators.concat()),
        };
        if self.views.is_themed {
            variables.insert_value("inherited", view.inherited(doc).into());
        }
        view.add_class_heading(class, &mut variables);
        view.add_class_notes(class, &mut variables);
        variables
    }

    /// The class's header, parents, creators and conversions, as Eiffel.
    fn declaration(&self, doc: &ClassDoc) -> Html {
        let mut html = String::new();
        self.code.push_code(&doc.header, &mut html);
        for (is_conforming, parents) in doc.inherit_clauses() {
            html.push_str("\n<b>inherit</b>");
            if !is_conforming {
                html.push_str(" {NONE}");
            }
            for parent in parents {
                html.push_str("\n\t");
                self.code.push_code(&parent.code, &mut html);
            }
        }
        for (position, name) in doc.written_creators().iter().enumerate() {
            html.push_str(if position == 0 {
                "\n<b>create</b>\n\t"
            } else {
                ", "
            });
            match doc.feature(Key::of(name)) {
                Some(creator) => self
                    .code
                    .push_feature_link(&creator.version, name, &mut html),
                None => push_escaped(&mut html, name),
            }
        }
        if !doc.conversions.is_empty() {
            html.push_str("\n<b>convert</b>\n\t");
            self.code.push_code(&doc.conversions, &mut html);
        }
        Html(html)
    }

    fn sections(self, page: &'a ClassPage, inserts: &mut Inserts<'a>) -> Value {
        let mut ids = UniqueIds::default();
        list(page.doc.get().sections().into_iter().map(|section| {
            let id = ids.next(SECTION_PREFIX, section.title);
            self.section(page, section, id, inserts)
        }))
    }

    /// A theme gets a record for each of the class's own features and creators. All other entries
    /// come as HTML, before those or after them.
    fn section(
        self,
        page: &'a ClassPage,
        section: Section<'a>,
        id: String,
        inserts: &mut Inserts<'a>,
    ) -> Value {
        let (title, feature_count) = (section.title, section.features.len());
        let mut links = String::new();
        let mut own_count = 0;
        let own = Section {
            features: section
                .features
                .iter()
                .copied()
                .filter(|it| is_own(it))
                .collect(),
            ..section
        };
        for feature in own.entries().into_iter().flatten() {
            push_feature_item(feature, &mut links);
            own_count += 1;
        }
        let mut records = Vec::new();
        let rest = if self.views.is_themed {
            let mut html = String::new();
            self.push_section(page, &section, &mut html, |entry, html| {
                records.extend(self.feature_records(page, entry, std::mem::take(html)));
            });
            Html(html)
        } else {
            inserts.add(move |html| {
                self.push_section(page, &section, html, |entry, html| {
                    self.push_entry(page, entry, html)
                });
            })
        };
        record! {
            title: title,
            id: id,
            is_empty: feature_count == 0,
            is_inherited: own_count == 0,
            inherited_count: feature_count - own_count,
            links: Html(links),
            features: list(records),
            rest: rest,
        }
    }

    /// The entries go by name, but for the one-liners that are grouped, which come last.
    fn push_section(
        &self,
        page: &ClassPage,
        section: &Section,
        html: &mut String,
        mut push_own: impl FnMut(&[&FeatureDoc], &mut String),
    ) {
        let (entries, groups) = self.group_one_liners(page.doc.get(), section);
        for (entry, elsewhere) in entries {
            match elsewhere {
                Some(target) => self.push_one_liner(page, entry, target, html),
                None if is_own(entry[0]) => push_own(entry, html),
                None => self.push_entry(page, entry, html),
            }
        }
        for group in groups {
            self.push_group(page, &group, html);
        }
    }

    fn invariants(&self, doc: &ClassDoc) -> Value {
        let mut own = None;
        let mut inherited = String::new();
        let mut ancestor_count = 0_usize;
        let mut unread = Vec::new();
        for group in &doc.invariant {
            match &group.assertion {
                None => unread.push(group.from),
                Some(assertion) if group.from == doc.id => {
                    own = Some(Html::from_fn(|html| {
                        self.code.push_code(&assertion.code, html)
                    }));
                }
                Some(_) => {
                    self.push_assertion(Some(doc.id), None, group, &mut inherited);
                    ancestor_count += 1;
                }
            }
        }
        for (position, &ancestor) in unread.iter().enumerate() {
            inherited.push_str(match position {
                0 => "<p class=\"unread\">Not read: the invariant of ",
                _ => ", ",
            });
            self.push_class_link(ancestor, ClassView::Contract, &mut inherited);
        }
        if !unread.is_empty() {
            inherited.push_str(".</p>");
        }
        record! { own: own, inherited: Html(inherited), ancestor_count: ancestor_count }
    }

    /// The ancestors of which nothing is known, by name. One that is cut off by a cycle has a page.
    fn missing_ancestors(&self, doc: &ClassDoc) -> Value {
        list(doc.unknown_ancestors.iter().map(|name| {
            let url = name
                .class
                .map(|it| self.class_href(it, ClassView::Contract));
            record! { name: Html(escaped(&name.written)), url: url }
        }))
    }

    /// A tree of classes as a picture, with their number. It is `None` for a tree that holds only
    /// the class itself.
    fn diagram(&self, tree: &Tree, label: &str) -> Option<Value> {
        let count = tree.count();
        let svg = || Html::from_fn(|html| diagrams::push_tree(&tree.rows, label, &self.code, html));
        (count > 0).then(|| record! { count: count, is_cut: tree.is_cut, svg: svg() })
    }

    fn related(&self, classes: &[RelatedClass]) -> Value {
        let links = Html::from_fn(|html| self.push_class_items(classes.iter().copied(), html));
        record! { count: classes.len(), links: links }
    }
}

/// A class chooses its creators, so one that is inherited counts as its own.
fn is_own(feature: &FeatureDoc) -> bool {
    !feature.is_inherited() || feature.is_creator
}
