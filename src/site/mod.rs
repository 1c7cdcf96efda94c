//! The model as the bytes of each file of the site.

mod code;
mod diagram;
mod evolicity;
mod html;
mod layout;
mod lines;
mod links;
mod listing;
mod machines;
mod markdown;
mod prose;
mod recipes;
mod search;
mod theme;
mod url;
mod views;

use pulldown_cmark::{Event, Tag};
use rustc_hash::{FxHashMap, FxHashSet};

pub use layout::Page;
pub use links::{Link, Problem};
pub use theme::Theme;

use crate::config::SiteSettings;
use crate::eiffel::Name;
use crate::guides::Guide;
use crate::inputs::Inputs;
use crate::markup::{Target, anchor};
use crate::model::{ClassId, Model, Place};
use crate::output::{PlannedFile, Renderer, stamp};
use crate::support::diagnostic::Diagnostic;
use layout::Layout;
use recipes::Recipes;
use theme::Asset;

pub struct Site<'a> {
    pub model: Model<'a>,
    pub inputs: &'a Inputs<'a>,
    pub layout: Layout,
    settings: &'a SiteSettings,
    theme: &'a Theme,
    /// Of the inputs and the theme, without the classes' texts.
    inputs_hash: u64,
    /// The guides that mention each class.
    mentions: FxHashMap<ClassId, Vec<usize>>,
    /// The ids in each guide, and then those in the README.
    guide_anchors: Vec<FxHashSet<&'a str>>,
    /// What every page of the built-in theme shows.
    shared: tera::Value,
}

impl<'a> Site<'a> {
    /// The layout needs no class's text, so it is made while `model` parses them.
    pub fn new(
        inputs: &'a Inputs,
        theme: &'a Theme,
        inputs_hash: u64,
        model: impl FnOnce() -> Model<'a> + Send,
    ) -> Self {
        let (model, layout) = rayon::join(model, || Layout::new(inputs, theme.is_classic()));
        let (settings, mentions, shared) = (
            &inputs.settings.site,
            FxHashMap::default(),
            tera::Value::none(),
        );
        let guide_anchors = inputs
            .guides
            .pages
            .iter()
            .chain(&inputs.readme)
            .map(anchors_of)
            .collect();
        let mut site = Self {
            model,
            inputs,
            layout,
            settings,
            theme,
            inputs_hash,
            mentions,
            guide_anchors,
            shared,
        };
        site.mentions = site.find_mentions();
        site.shared = views::shared(&site);
        site
    }

    pub fn name(&self) -> &str {
        let readme_title = || {
            self.inputs
                .readme
                .as_ref()
                .filter(|it| it.title_anchor.is_some())
                .map(|it| &it.title)
        };
        self.settings
            .name
            .as_ref()
            .or_else(readme_title)
            .unwrap_or(&self.settings.fallback_name)
    }

    /// Renders one page of each kind, so that a fault in a user's template shows before anything is written.
    pub fn try_templates(&self) -> Result<(), Diagnostic> {
        let mut kinds = FxHashSet::default();
        let pages = self
            .layout
            .files
            .iter()
            .map(|(_, page)| *page)
            .filter(|_| self.theme.is_extended());
        let mut samples = pages.filter(|page| kinds.insert(std::mem::discriminant(page)));
        samples.try_for_each(|page| self.render_page(page, &mut Vec::new()))
    }

    fn render_page(&self, page: Page, bytes: &mut Vec<u8>) -> Result<(), Diagnostic> {
        let text = match page {
            Page::Attachment(index) => {
                let source = &self.inputs.attachments[index].source;
                *bytes =
                    std::fs::read(source).map_err(|cause| Diagnostic::io("read", source, cause))?;
                return Ok(());
            }
            Page::Asset(asset) => self.asset(asset),
            Page::Version => self.settings.version.clone().unwrap_or_default(),
            Page::Contents => markdown::contents(self),
            Page::Summary(project) => markdown::summary(self, project),
            Page::SitemapXml => machines::sitemap(self),
            Page::LlmsTxt => machines::llms(self),
            Page::Search(shard) => search::shard(self, shard),
            Page::SiteMap
            | Page::ClassIndex
            | Page::Project(_)
            | Page::Class(_)
            | Page::Contract(_)
            | Page::Guide(_) => {
                let (template, variables) = match &self.theme.evolicity {
                    Some(used) => evolicity::view(self, page, used),
                    None => views::view(self, page),
                };
                self.theme.render(template, &variables, bytes)?;
                stamp::apply(bytes);
                return Ok(());
            }
        };
        bytes.extend(text.as_bytes());
        Ok(())
    }

    /// What differs from site to site goes here, not into every page, so that changing it uploads one file.
    fn asset(&self, asset: Asset) -> String {
        let url = |page| &self.layout.url(page).encoded;
        let (before, after) = match (asset, &self.settings.accent) {
            (Asset::Script, _) => {
                let shards: Vec<_> = (0..=self.layout.class_shards)
                    .map(|shard| url(Page::Search(shard)))
                    .collect();
                let paths = serde_json::json!({ "search": url(Page::Asset(Asset::Search)), "shards": shards });
                (format!("const elSite = {paths};\n"), String::new())
            }
            (Asset::Style, Some(accent)) => {
                (String::new(), format!(":root {{ --accent: {accent}; }}\n"))
            }
            _ => <_>::default(),
        };
        format!("/* {} */\n{before}{}{after}", stamp::MARK, asset.text())
    }

    /// Whether a name that `class` declares has an entry on its contract page.
    fn is_on_contract_page(&self, class: ClassId, name: &Name) -> bool {
        let unit = &self.model.units[class];
        name.feature
            .is_some_and(|index| unit.syntax.features[index as usize].is_exported)
            || unit.is_exported_creator(name.key)
    }

    fn readme_anchors(&self) -> impl Iterator<Item = &str> {
        self.guide_anchors[self.inputs.guides.pages.len()..]
            .iter()
            .flatten()
            .copied()
    }

    fn find_mentions(&self) -> FxHashMap<ClassId, Vec<usize>> {
        let mut mentions: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (index, guide) in self.inputs.guides.pages.iter().enumerate() {
            let classes = guide.events.iter().filter_map(|(event, _)| match event {
                Event::Code(code) => self.class_named_in_code(code, Place::Outside),
                Event::Start(Tag::Link { dest_url, .. }) => match Target::parse(dest_url) {
                    Target::Class { name, .. } => self.model.resolve(name, Place::Outside).class(),
                    target => match self.follow(target, Place::Outside).0 {
                        Link::Internal(Page::Class(class), _) => Some(class),
                        _ => None,
                    },
                },
                _ => None,
            });
            classes.for_each(|class| mentions.entry(class).or_default().push(index));
        }
        mentions.values_mut().for_each(Vec::dedup);
        mentions
    }
}

fn anchors_of(guide: &Guide) -> FxHashSet<&str> {
    let headings = guide.headings.iter().map(|heading| heading.anchor.as_str());
    let authors = guide
        .events
        .iter()
        .filter_map(|(event, _)| anchor::id_of(event));
    headings
        .chain(authors)
        .chain(guide.title_anchor.as_deref())
        .collect()
}

impl Renderer for Site<'_> {
    fn files(&self) -> Vec<PlannedFile<'_>> {
        let recipes = Recipes::new(self);
        self.layout
            .files
            .iter()
            .map(|(url, page)| PlannedFile {
                path: &url.path,
                recipe: recipes.of(*page),
            })
            .collect()
    }

    fn render(&self, index: usize, bytes: &mut Vec<u8>) -> Result<(), Diagnostic> {
        self.render_page(self.layout.files[index].1, bytes)
    }
}
