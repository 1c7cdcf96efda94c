//! One shard of what the pages of classes load as soon as they are shown.

use std::iter::repeat;
use std::ops::Not;

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::class_table::ClassTable;
use crate::describe::{AllUses, LazyDoc};
use crate::doc::{
    ClassRef, Example, FeatureDoc, FeatureUses, HiddenGroup, Redeclaration, RelationCounts,
    Routine, Uses,
};
use crate::links::Links;
use crate::site::views::{Neighbours, Views, loads_hidden};

/// The data that a shard is written from.
#[derive(Hash)]
pub struct UsesShard<'a> {
    classes: Vec<ClassUses<'a>>,
}

#[derive(Hash)]
struct ClassUses<'a> {
    doc: LazyDoc<'a>,
    uses: Uses,
    counts: RelationCounts,
    neighbours: Neighbours,
}

#[derive(Serialize)]
struct ShardFile<'a> {
    #[serde(flatten)]
    table: ClassTable<'a>,
    /// Contracts as HTML and lists of hidden names, each once.
    texts: Vec<String>,
    records: Vec<Record<'a>>,
}

#[derive(Serialize)]
struct Record<'a> {
    class: usize,
    /// Of its ancestors, descendants, clients and suppliers.
    counts: [usize; 4],
    near: Vec<usize>,
    /// Whether its folder has more classes than are `near`.
    #[serde(skip_serializing_if = "Not::not")]
    cut: bool,
    /// Those of `near` that are obsolete.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    obsolete: Vec<usize>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    tests: Vec<RoutineItem<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    features: Vec<FeatureRow<'a>>,
    /// The name of each feature, and the text of its contract.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    contracts: Vec<(&'a str, usize)>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    hidden: Vec<HiddenRow<'a>>,
}

/// The clients, and for each class that declares such features the text with their names.
#[derive(Serialize)]
struct HiddenRow<'a>(Vec<ClientItem<'a>>, Vec<(usize, usize)>);

#[derive(Serialize)]
#[serde(untagged)]
enum ClientItem<'a> {
    Known(usize),
    Unknown(&'a str),
}

/// The name, the callers, the tests, the redeclarations and the examples.
#[derive(Serialize)]
struct FeatureRow<'a>(
    &'a str,
    Vec<RoutineItem<'a>>,
    Vec<RoutineItem<'a>>,
    Vec<RedeclarationRow<'a>>,
    Vec<ExampleRow<'a>>,
);

/// In a list of routines, a class comes once before those of its own that follow each other.
#[derive(Serialize)]
#[serde(untagged)]
enum RoutineItem<'a> {
    Class(usize),
    /// It is empty for the invariant, or for the class as a whole.
    Routine(&'a str),
}

#[derive(Serialize)]
#[serde(untagged)]
enum RedeclarationRow<'a> {
    Listed(usize),
    /// With the feature's name there.
    Renamed(usize, &'a str),
    /// With the class and the name of the declaration too, since only a source page shows it.
    Hidden(usize, &'a str, usize, &'a str),
}

/// The caller's class and routine, and the three parts of the line.
#[derive(Serialize)]
struct ExampleRow<'a>(usize, &'a str, &'a str, &'a str, &'a str);

impl<'a> UsesShard<'a> {
    pub fn of(classes: &[ClassRef], views: &'a Views, uses: &AllUses) -> Self {
        let links = views.links();
        let docs = links.docs;
        let of_class = |&class: &ClassRef| ClassUses {
            doc: docs.lazy(class),
            uses: uses.of(class, links.settings.flat_contracts),
            counts: docs.relation_counts(class),
            neighbours: views.folders.neighbours(docs, class),
        };
        Self {
            classes: classes.iter().map(of_class).collect(),
        }
    }

    pub fn file(&'a self, views: &'a Views) -> impl Serialize {
        let mut writer = ShardWriter {
            links: views.links(),
            table: ClassTable::default(),
            texts: FxHashMap::default(),
        };
        let records = self
            .classes
            .iter()
            .map(|it| writer.record(it, views))
            .collect();
        let mut texts = Vec::from_iter(writer.texts);
        texts.sort_unstable_by_key(|&(_, number)| number);
        ShardFile {
            table: writer.table,
            texts: texts.into_iter().map(|(text, _)| text).collect(),
            records,
        }
    }
}

struct ShardWriter<'a> {
    links: &'a Links<'a>,
    table: ClassTable<'a>,
    /// The number of each text.
    texts: FxHashMap<String, usize>,
}

/// A line for each: its name, and after a tab the name in its declaration if that is another.
fn hidden_names(features: &[&FeatureDoc]) -> String {
    let mut names = String::new();
    for feature in features {
        if !names.is_empty() {
            names.push('\n');
        }
        names.push_str(&feature.name);
        if let Some(former_name) = feature.former_name() {
            names.extend(["\t", former_name]);
        }
    }
    names
}

impl<'a> ShardWriter<'a> {
    fn record(&mut self, class: &'a ClassUses, views: &Views) -> Record<'a> {
        let ClassUses {
            doc,
            uses,
            counts,
            neighbours,
        } = class;
        let doc = doc.get();
        let contracts = views.contracts_to_open(doc, counts.descendants > 0 || doc.is_any());
        let obsolete = neighbours.listed.iter().filter(|it| it.is_obsolete);
        let features = uses.by_name(doc).into_iter();
        let hidden = if loads_hidden(doc) {
            doc.hidden_groups()
        } else {
            Vec::new()
        };
        Record {
            class: self.class(doc.id),
            counts: [
                counts.ancestors,
                counts.descendants,
                counts.clients,
                counts.suppliers,
            ],
            near: neighbours
                .listed
                .iter()
                .map(|it| self.class(it.class))
                .collect(),
            cut: neighbours.is_cut,
            obsolete: obsolete.map(|it| self.class(it.class)).collect(),
            tests: self.routines(&uses.tests),
            features: features
                .map(|(feature, uses)| self.feature(feature, uses))
                .collect(),
            contracts: contracts
                .into_iter()
                .flat_map(|(names, html)| names.into_iter().zip(repeat(self.text(html))))
                .collect(),
            hidden: hidden.into_iter().map(|it| self.hidden(it)).collect(),
        }
    }

    fn class(&mut self, class: ClassRef) -> usize {
        self.table.number_of(self.links, class)
    }

    fn text(&mut self, text: String) -> usize {
        let next_number = self.texts.len();
        *self.texts.entry(text).or_insert(next_number)
    }

    fn hidden(&mut self, mut group: HiddenGroup<'a>) -> HiddenRow<'a> {
        let clients = group.clients.iter().map(|client| match client.class {
            Some(class) => ClientItem::Known(self.class(class)),
            None => ClientItem::Unknown(&client.written),
        });
        let clients = clients.collect();
        let mut lists = Vec::new();
        group
            .features
            .sort_by_cached_key(|it| it.place_in_ancestors());
        for of_ancestor in group.features.chunk_by(|a, b| a.ancestor == b.ancestor) {
            lists.push((
                self.class(of_ancestor[0].version.class),
                self.text(hidden_names(of_ancestor)),
            ));
        }
        HiddenRow(clients, lists)
    }

    fn feature(&mut self, feature: &'a FeatureDoc, uses: &'a FeatureUses) -> FeatureRow<'a> {
        FeatureRow(
            &feature.name,
            self.routines(&uses.callers),
            self.routines(&uses.tests),
            uses.redeclarations
                .iter()
                .map(|it| self.redeclaration(feature, it))
                .collect(),
            uses.examples.iter().map(|it| self.example(it)).collect(),
        )
    }

    fn routines(&mut self, routines: &'a [Routine]) -> Vec<RoutineItem<'a>> {
        let mut items = Vec::new();
        for of_class in routines.chunk_by(|a, b| a.class == b.class) {
            items.push(RoutineItem::Class(self.class(of_class[0].class)));
            let names = of_class
                .iter()
                .map(|it| it.name.as_deref().unwrap_or_default());
            items.extend(names.map(RoutineItem::Routine));
        }
        items
    }

    fn redeclaration(
        &mut self,
        feature: &FeatureDoc,
        heirs: &'a Redeclaration,
    ) -> RedeclarationRow<'a> {
        let class = self.class(heirs.class);
        match &heirs.hidden_version {
            Some(version) => RedeclarationRow::Hidden(
                class,
                &heirs.name,
                self.class(version.class),
                &version.name,
            ),
            None if heirs.name.eq_ignore_ascii_case(&feature.name) => {
                RedeclarationRow::Listed(class)
            }
            None => RedeclarationRow::Renamed(class, &heirs.name),
        }
    }

    fn example(&mut self, example: &'a Example) -> ExampleRow<'a> {
        let Example {
            caller,
            before,
            called,
            after,
        } = example;
        let routine = caller.name.as_deref().unwrap_or_default();
        ExampleRow(self.class(caller.class), routine, before, called, after)
    }
}
