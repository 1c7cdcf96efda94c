//! The contract page: what a client may call, what it must ensure first, and what it gets.

use tera::{Context, Value};

use super::inserts::Inserts;
use super::{View, push_feature_item};
use crate::doc::{ClassDoc, FeatureDoc, GroupText, Section};
use crate::links::{ClassView, SECTION_PREFIX, UniqueIds};
use crate::model::{ClassId, Tree};
use crate::site::diagrams;
use crate::site::html::{Html, escaped, list, record, variables};

/// The diagram of descendants stops here. The pages of the classes in it go on from there.
const MOST_DESCENDANTS: usize = 600;

impl<'a> View<'a> {
    pub(super) fn contract(&self, class: ClassId, inserts: &mut Inserts<'a>) -> Context {
        let model = self.model;
        let doc = ClassDoc::of(model, class);
        let ancestors = model.ancestor_tree(class);
        let descendants = model.descendant_tree(class, MOST_DESCENDANTS);
        let has_default_creator = model.syntax(class).has_default_creator();
        let mut variables = variables! {
            declaration: self.declaration(doc),
            sections: self.sections(doc, inserts),
            invariants: self.invariants(class, doc),
            inherits_entries: doc.all_features().any(|it| !is_own(&it) && it.has_entry()),
            heritage: self.heritage(doc),
            hidden: self.hidden(doc, inserts),
            missing_ancestors: self.missing_ancestors(class),
            ancestors: self.diagram(ancestors, "Ancestors", inserts),
            descendants: self.diagram(descendants, "Descendants", inserts),
            clients: self.related(model.clients(class), inserts),
            suppliers: self.related(model.suppliers(class), inserts),
            tests: self.test_links(model.tests_of(class, None)),
            has_default_creator: has_default_creator,
            default_creator: has_default_creator.then(|| doc.creator_names().concat()),
        };
        if self.views.is_themed {
            variables.insert_value("inherited", self.inherited(doc).into());
        }
        self.add_class_heading(class, &mut variables, inserts);
        self.add_class_notes(class, &mut variables);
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

    fn sections(&self, doc: ClassDoc<'a>, inserts: &mut Inserts<'a>) -> Value {
        let mut ids = UniqueIds::default();
        list(doc.sections().into_iter().map(|section| {
            let id = ids.next(SECTION_PREFIX, section.title);
            self.section(section, id, inserts)
        }))
    }

    /// A theme gets a record for each of the class's own features and creators. All other entries
    /// come as HTML, before those or after them.
    fn section(self, section: Section<'a>, id: String, inserts: &mut Inserts<'a>) -> Value {
        let Section { title, features } = section;
        let own: Vec<FeatureDoc> = features.iter().copied().filter(is_own).collect();
        let mut records = Vec::new();
        let mut rest_start = 0;
        while self.views.is_themed
            && let Some(distance) = features[rest_start..].iter().position(is_own)
        {
            let position = rest_start + distance;
            let mut before = String::new();
            self.push_entries(&features[rest_start..position], &mut before);
            records.push(self.feature_record(features[position], before));
            rest_start = position + 1;
        }
        record! {
            title: title,
            id: id,
            is_empty: features.is_empty(),
            is_inherited: own.is_empty(),
            inherited_count: features.len() - own.len(),
            links: inserts.add(move |html| push_feature_items(&own, html)),
            features: list(records),
            rest: inserts.add(move |html| self.push_entries(&features[rest_start..], html)),
        }
    }

    fn push_entries(&self, features: &[FeatureDoc], html: &mut String) {
        for &feature in features {
            match feature.home().filter(|home| home.class != feature.class()) {
                Some(home) if !is_own(&feature) && !self.links.settings.flat_contracts => {
                    self.push_brief_entry(feature, home, html);
                }
                _ => self.push_entry(feature, html),
            }
        }
    }

    fn invariants(&self, class: ClassId, doc: ClassDoc) -> Value {
        let mut own = None;
        let mut inherited = String::new();
        let mut ancestor_count = 0_usize;
        let mut unread = Vec::new();
        for group in doc.invariant() {
            match &group.text {
                GroupText::Unread(_) => unread.push(group.from),
                GroupText::Read(assertion) if group.from == class => {
                    own = Some(Html(self.code.html(&assertion.code)));
                }
                GroupText::Read(_) => {
                    self.push_assertion(class, None, &group, &mut inherited);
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
    fn missing_ancestors(&self, class: ClassId) -> Value {
        let model = self.model;
        list(model.unknown_ancestors(class).into_iter().map(|name| {
            let url = model
                .referent(name)
                .map(|ancestor| self.class_href(ancestor, ClassView::Contract));
            record! { name: Html(escaped(model.word(name))), url: url }
        }))
    }

    /// A tree of classes as a picture, with their number. It is `None` for a tree that holds only the class itself.
    fn diagram(self, tree: Tree<'a>, label: &'a str, inserts: &mut Inserts<'a>) -> Option<Value> {
        let count = tree
            .rows
            .iter()
            .skip(1)
            .filter(|row| !row.is_repeat)
            .count();
        if count == 0 {
            return None;
        }
        let svg = inserts.add(move |html| diagrams::push_tree(&tree.rows, label, &self.code, html));
        Some(record! { count: count, is_cut: tree.is_cut, svg: svg })
    }

    fn related(self, classes: &'a [ClassId], inserts: &mut Inserts<'a>) -> Value {
        let links = inserts.add(move |html| self.push_class_items(classes, html));
        record! { count: classes.len(), links: links }
    }
}

fn push_feature_items(features: &[FeatureDoc], html: &mut String) {
    for feature in features {
        push_feature_item(feature.name(), feature.is_obsolete(), html);
    }
}

/// A class chooses its creators, so one that is inherited counts as its own.
fn is_own(feature: &FeatureDoc) -> bool {
    !feature.is_inherited() || feature.is_creator()
}
