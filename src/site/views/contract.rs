//! The contract page: what a client may call, what it must ensure first, and what it gets.

use tera::{Context, Value};

use super::class::{clause_heading, push_outline_link};
use super::{Ids, View};
use crate::eiffel::{Body, Class, Feature, Key, Kind, Tokens};
use crate::model::{Branch, ClassId, Member, Place, Version};
use crate::site::code::{Highlighter, Perspective};
use crate::site::html::{Html, escaped, list, push_escaped, record, variables};
use crate::site::layout::Page;
use crate::site::{diagram, url};

/// The descendants diagram stops here; the pages of the classes in it go on from there.
const MOST_DESCENDANTS: usize = 600;

struct ContractPage<'a> {
    view: View<'a>,
    class: ClassId,
    code: Highlighter<'a>,
}

impl View<'_> {
    pub(super) fn contract(&self, class: ClassId) -> Context {
        let model = &self.site.model;
        let syntax = &model.units[class].syntax;
        let mut page = ContractPage {
            view: *self,
            class,
            code: Highlighter::new(self.site, Page::Contract(class)),
        };
        let mut suppliers = model.suppliers(class).to_vec();
        suppliers.sort_by_key(|&supplier| &model.units[supplier].name);
        let related = |classes: &[ClassId]| record! { count: classes.len(), links: self.class_list(classes, Page::Contract) };
        let ancestors = model.ancestor_tree(class);
        let (descendants, is_cut) = model.descendant_tree(class, MOST_DESCENDANTS);
        let mut variables = variables! {
            declaration: page.declaration(),
            sections: page.sections(),
            invariants: page.invariants(),
            inherited: self.inherited(class),
            missing_ancestors: page.missing_ancestors(&ancestors),
            ancestors: page.diagram(&ancestors, "Ancestors", false),
            descendants: page.diagram(&descendants, "Descendants", is_cut),
            clients: related(model.clients(class)),
            suppliers: related(&suppliers),
            tests: self.test_links(model.tests_of(class, None)),
            has_default_creator: syntax.creators.is_none() && syntax.name.is_some() && !syntax.is_deferred,
        };
        self.add_class_heading(class, &mut variables);
        variables
    }
}

impl<'a> ContractPage<'a> {
    /// The class's header, parents, creators and conversions, as Eiffel.
    fn declaration(&mut self) -> Html {
        let syntax = &self.view.site.model.units[self.class].syntax;
        let mut line = |tokens: &Tokens| self.code.line(self.class, tokens, Perspective::default());
        let mut html = line(&syntax.header);
        for (keyword, is_conforming) in [("<b>inherit</b>", true), ("<b>inherit</b> {NONE}", false)]
        {
            let parents = syntax
                .parents
                .iter()
                .filter(|parent| parent.is_conforming == is_conforming);
            for (index, parent) in parents.enumerate() {
                let end = parent.actuals.last().map_or(parent.name, |last| last.end) + 1;
                html.extend((index == 0).then(|| format!("\n{keyword}")));
                html.extend(["\n\t", &line(&(parent.name..end))]);
            }
        }
        let creators = syntax
            .creators
            .iter()
            .flatten()
            .filter(|creator| creator.is_exported);
        let creators: Vec<_> = creators
            .map(|creator| line(&(creator.name..creator.name + 1)))
            .collect();
        html.extend(
            (!creators.is_empty()).then(|| format!("\n<b>create</b>\n\t{}", creators.join(", "))),
        );
        if !syntax.conversions.is_empty() {
            html.extend(["\n<b>convert</b>\n\t", &line(&syntax.conversions)]);
        }
        Html(html)
    }

    /// The creators, then each clause that has an exported feature. Clauses with one title are shown as one.
    fn sections(&mut self) -> Value {
        let model = &self.view.site.model;
        let unit = &model.units[self.class];
        let syntax = &unit.syntax;
        let creators = model
            .creators(self.class)
            .into_iter()
            .filter(|(_, is_exported)| *is_exported);
        let creators = creators
            .filter(|_| syntax.creators.is_some())
            .map(|(name, _)| Key::of(&name));
        let mut sections = vec![("Creation", creators.collect::<Vec<_>>())];
        let mut positions = rustc_hash::FxHashMap::default();
        for clause in syntax.clauses.iter().filter(|clause| clause.is_exported) {
            let title = clause_heading(syntax.clause_title(clause));
            let position = *positions.entry(title).or_insert(sections.len());
            sections.extend((position == sections.len()).then(|| (title, Vec::new())));
            let names = syntax.features[clause.features.clone()]
                .iter()
                .flat_map(|feature| syntax.names_of(feature));
            sections[position].1.extend(
                names
                    .map(|name| name.key)
                    .filter(|&key| !unit.is_exported_creator(key)),
            );
        }
        let mut ids = Ids::default();
        list(sections.into_iter().filter_map(|(title, keys)| {
            let members: Vec<_> = keys.into_iter().filter_map(|key| model.member(self.class, key)).collect();
            let mut links = String::new();
            members.iter().for_each(|member| push_outline_link(model.final_name(member), &mut links));
            let features = list(members.iter().map(|member| self.feature(member)));
            (!members.is_empty())
                .then(|| record! { title: title, id: ids.next("el-c", title), links: Html(links), features: features })
        }))
    }

    fn feature(&mut self, member: &Member) -> Value {
        let (view, model) = (self.view, &self.view.site.model);
        let declaration = model.declaration(self.class, member);
        let (origin, feature) = (&model.units[declaration.class].syntax, declaration.feature);
        let versions = model.versions(self.class, member.key);
        let actuals = &model.flat(self.class).ancestors[member.ancestor as usize].actuals;
        let renaming = versions
            .iter()
            .find(|version| std::ptr::eq(version.feature, feature))
            .map(|it| &it.renaming);
        let perspective = Perspective {
            actuals,
            renaming,
            arguments: None,
        };

        let aliases =
            &model.units[member.named_in as usize].syntax.names[member.final_name as usize].aliases;
        let aliases = self
            .code
            .line(member.named_in as usize, aliases, Perspective::default());
        let signature = self
            .code
            .line(declaration.class, &feature.signature, perspective);
        let spaced = |part: &str| {
            if part.is_empty() || part.starts_with(':') {
                ""
            } else {
                " "
            }
        };
        let marks = [
            (member.is_deferred, "deferred"),
            (member.redefines, "redefined"),
            (member.effects, "implemented"),
            (member.is_selected, "selected"),
            (declaration.name.is_frozen, "frozen"),
            (feature.body == Body::Once, "once"),
            (feature.body == Body::External, "external"),
            (feature.obsolete.is_some(), "obsolete"),
        ];
        let arguments: Vec<_> = feature
            .arguments
            .iter()
            .map(|&token| origin.word(token))
            .collect();
        let precursor = versions
            .iter()
            .rev()
            .find(|version| version.class != declaration.class)
            .filter(|_| member.is_own());
        let Html(source_page) = view.href(Page::Class(declaration.class));
        record! {
            name: model.final_name(member),
            id: Html(url::feature_anchor(model.final_name(member))),
            signature: Html([spaced(&aliases), &aliases, spaced(&signature), &signature].concat()),
            marks: list(marks.into_iter().filter(|(applies, _)| *applies).map(|(_, mark)| mark)),
            source_url: Html(format!("{source_page}#{}", url::feature_anchor(origin.name_text(declaration.name)))),
            comment: view.prose(Place::Class(declaration.class)).comment(&model.comment(&versions)),
            obsolete: feature.obsolete.map(|message| origin.string_value(message)),
            origin: (!member.is_own()).then_some(declaration.class).or(precursor.map(|it| it.class)).map(|it| self.ancestor(it)),
            is_inherited: !member.is_own(),
            contracts: self.contracts(&versions, &arguments),
            tests: view.test_links(model.tests_of(self.class, Some(member.key))),
        }
    }

    /// Preconditions add up with "or", so a first version that has none makes the whole of it `True`.
    fn contracts(&mut self, versions: &[Version], arguments: &[&str]) -> Html {
        let model = &self.view.site.model;
        let mut html = String::new();
        for (keyword, continuation, part) in Feature::CONTRACT {
            let is_anywhere = versions
                .iter()
                .any(|version| !part(version.feature).is_empty());
            let implies_true =
                |version: &Version| keyword == "require" && version.is_first && is_anywhere;
            let stated = versions
                .iter()
                .filter(|version| !part(version.feature).is_empty() || implies_true(version));
            for (index, version) in stated.enumerate() {
                let tokens = part(version.feature);
                let actuals = model.flat(self.class).actuals_of(version.class);
                let perspective = Perspective {
                    actuals,
                    renaming: Some(&version.renaming),
                    arguments: Some((version.feature, arguments)).filter(|_| {
                        !captures(
                            &model.units[version.class].syntax,
                            version.feature,
                            tokens,
                            arguments,
                        )
                    }),
                };
                // With a parent that is not shown, the first clause here may continue one of that parent's.
                let continues = index > 0
                    || !version.is_first
                        && model.flat(version.class).is_partial
                        && model.units[version.class].syntax.extends_contract(tokens);
                let code = match tokens.is_empty() {
                    true => "<b>True</b>".to_owned(),
                    false => self.code.block(version.class, tokens, perspective),
                };
                self.push_clause(
                    Some(if continues { continuation } else { keyword }),
                    version.class,
                    &code,
                    &mut html,
                );
            }
        }
        Html(html)
    }

    /// `ANY`'s invariant holds for every object, so only its own page shows it.
    fn invariants(&mut self) -> Value {
        let model = &self.view.site.model;
        let (mut own, mut inherited, mut ancestors) = (None, String::new(), 0_usize);
        for (class, renaming) in model.invariants(self.class) {
            let actuals = model.flat(self.class).actuals_of(class);
            let perspective = Perspective {
                actuals,
                renaming: Some(&renaming),
                arguments: None,
            };
            let unit = &model.units[class];
            if class == self.class {
                own = Some(Html(self.code.block(
                    class,
                    &unit.syntax.invariant,
                    perspective,
                )));
            } else if unit.name != "ANY" {
                let code = self.code.block(class, &unit.syntax.invariant, perspective);
                self.push_clause(None, class, &code, &mut inherited);
                ancestors += 1;
            }
        }
        record! { own: own, inherited: Html(inherited), ancestor_count: ancestors }
    }

    /// An assertion, under its keyword and the ancestor that it comes from.
    fn push_clause(&self, keyword: Option<&str>, origin: ClassId, code: &str, html: &mut String) {
        html.push_str("<p class=\"clause\">");
        keyword
            .iter()
            .for_each(|keyword| html.extend(["<b>", keyword, "</b>"]));
        if origin != self.class {
            html.extend([
                if keyword.is_some() { " " } else { "" },
                "from <a href=\"",
                &self.code.class_href(origin),
                "\">",
            ]);
            push_escaped(html, &self.view.site.model.units[origin].name);
            html.push_str("</a>");
        }
        html.extend(["</p><pre class=\"assertion\">", code, "</pre>"]);
    }

    fn ancestor(&self, class: ClassId) -> Value {
        self.view.link(
            &self.view.site.model.units[class].name,
            Page::Contract(class),
        )
    }

    fn missing_ancestors(&self, ancestors: &[Branch]) -> Value {
        let mut missing: Vec<_> = ancestors
            .iter()
            .filter(|row| row.class.is_none() && row.name != "ANY")
            .collect();
        missing.sort_by_key(|row| row.name);
        missing.dedup_by_key(|row| row.name);
        let link = |row: &Branch| record! { name: Html(escaped(row.name)), url: self.code.type_href(row.written_in, row.name).map(Html) };
        list(missing.into_iter().map(link))
    }

    fn diagram(&self, rows: &[Branch], label: &str, is_cut: bool) -> Option<Value> {
        let units = &self.view.site.model.units;
        let count = rows.iter().filter(|row| !row.is_repeat).count() - 1;
        let is_deferred = |row: &Branch| {
            row.class
                .is_some_and(|class| units[class].syntax.is_deferred)
        };
        (count > 0)
            .then(|| record! { count: count, is_cut: is_cut, svg: diagram::tree(rows, label, &self.code, is_deferred) })
    }
}

/// Whether one of `names` is a cursor or an object-test local in `assertion`, so that an argument cannot take it.
fn captures(syntax: &Class, feature: &Feature, assertion: &Tokens, names: &[&str]) -> bool {
    let is_argument = |word: &str| {
        feature
            .arguments
            .iter()
            .any(|&it| syntax.word(it).eq_ignore_ascii_case(word))
    };
    let is_local = |&token: &u32| {
        syntax.token(token).kind == Kind::Identifier
            && syntax.token(token - 1).kind != Kind::Symbol(b'.')
    };
    let mut locals = assertion
        .clone()
        .filter(is_local)
        .map(|token| syntax.word(token));
    locals.any(|local| {
        names.iter().any(|name| name.eq_ignore_ascii_case(local)) && !is_argument(local)
    })
}
