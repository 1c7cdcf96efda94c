//! The contract page: what a client may call, what it must ensure first, and what it gets.

use tera::{Context, Value};

use super::ids::UniqueIds;
use super::{View, feature_items};
use crate::doc::{ClassDoc, FeatureDoc};
use crate::links::ClassView;
use crate::model::{Branch, ClassId, Tree};
use crate::site::diagram;
use crate::site::html::{Html, escaped, list, record, variables};

/// The diagram of descendants stops here. The pages of the classes in it go on from there.
const MOST_DESCENDANTS: usize = 600;

impl View<'_> {
    pub(super) fn contract(&self, class: ClassId) -> Context {
        let model = self.model;
        let doc = ClassDoc::of(model, class);
        let ancestors = model.ancestor_tree(class);
        let mut variables = variables! {
            declaration: self.declaration(doc),
            sections: self.sections(class, doc),
            invariants: self.invariants(class, doc),
            inherited: self.inherited(doc),
            missing_ancestors: self.missing_ancestors(&ancestors),
            ancestors: self.diagram(&ancestors, "Ancestors"),
            descendants: self.diagram(&model.descendant_tree(class, MOST_DESCENDANTS), "Descendants"),
            clients: self.related(model.clients(class)),
            suppliers: self.related(model.suppliers(class)),
            tests: self.test_links(model.tests_of(class, None)),
            has_default_creator: model.syntax(class).has_default_creator(),
        };
        self.add_class_heading(class, &mut variables);
        variables
    }

    /// The class's header, parents, creators and conversions, as Eiffel.
    fn declaration(&self, doc: ClassDoc) -> Html {
        let mut html = self.code.html(&doc.header());
        let (conforming, non_conforming): (Vec<_>, Vec<_>) = doc
            .parents()
            .into_iter()
            .partition(|parent| parent.is_conforming);
        for (heading, parents) in [
            ("\n<b>inherit</b>", conforming),
            ("\n<b>inherit</b> {NONE}", non_conforming),
        ] {
            if !parents.is_empty() {
                html.push_str(heading);
            }
            for parent in parents {
                html.push_str("\n\t");
                self.code.push_code(&parent.code, &mut html);
            }
        }
        let creators: Vec<_> = doc
            .written_creators()
            .iter()
            .map(|name| self.code.html(name))
            .collect();
        if !creators.is_empty() {
            html.extend(["\n<b>create</b>\n\t", &creators.join(", ")]);
        }
        let conversions = doc.conversions();
        if !conversions.is_empty() {
            html.push_str("\n<b>convert</b>\n\t");
            self.code.push_code(&conversions, &mut html);
        }
        Html(html)
    }

    fn sections(&self, class: ClassId, doc: ClassDoc) -> Value {
        let mut ids = UniqueIds::default();
        list(doc.sections().into_iter().map(|section| {
            record! {
                title: section.title,
                id: ids.next("el-c", section.title),
                links: feature_items(section.features.iter().map(FeatureDoc::name)),
                features: list(section.features.iter().map(|&feature| self.feature_entry(class, feature))),
            }
        }))
    }

    fn invariants(&self, class: ClassId, doc: ClassDoc) -> Value {
        let mut own = None;
        let mut inherited = String::new();
        let mut ancestor_count = 0_usize;
        for group in doc.invariant() {
            if group.from == class {
                own = Some(Html(self.code.html(&group.code)));
            } else {
                self.push_assertion(class, None, &group, &mut inherited);
                ancestor_count += 1;
            }
        }
        record! { own: own, inherited: Html(inherited), ancestor_count: ancestor_count }
    }

    /// The ancestors of which nothing is known, by name.
    fn missing_ancestors(&self, ancestors: &Tree) -> Value {
        let mut missing: Vec<_> = ancestors
            .rows
            .iter()
            .filter(|row| row.class.is_none() && row.name != "ANY")
            .collect();
        missing.sort_by_key(|row| row.name);
        missing.dedup_by_key(|row| row.name);
        list(
            missing.into_iter().map(
                |row| record! { name: Html(escaped(row.name)), url: self.href_of_missing(row) },
            ),
        )
    }

    fn href_of_missing(&self, ancestor: &Branch) -> Option<Html> {
        let referent = self.model.referent(ancestor.written?)?;
        let mut href = String::new();
        self.code.push_class_href(referent, &mut href);
        Some(Html(href))
    }

    /// `None` for a tree that holds only the class itself.
    fn diagram(&self, tree: &Tree, label: &str) -> Option<Value> {
        let count = tree
            .rows
            .iter()
            .skip(1)
            .filter(|row| !row.is_repeat)
            .count();
        if count == 0 {
            return None;
        }
        Some(
            record! { count: count, is_cut: tree.is_cut, svg: diagram::tree(&tree.rows, label, &self.code) },
        )
    }

    fn related(&self, classes: &[ClassId]) -> Value {
        record! { count: classes.len(), links: self.class_items(classes, ClassView::Contract) }
    }
}
