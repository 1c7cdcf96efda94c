//! Where a class or a feature is documented: on this site, or on the web if it is a library's.

use std::sync::OnceLock;

use super::Links;
use super::anchors::push_feature_anchor;
use super::page::ClassView;
use super::url::{self, Url};
use crate::config::SiteSettings;
use crate::doc::{ClassRef, FeatureRef};
use crate::ecf::LibrarySource;
use crate::model::{ClassId, Model};
use crate::support::ids::IdVec;

/// What the name of a class's chart ends with on eiffel.org, before `.html`.
const CHART: &str = "_chart.";

#[derive(Clone, Copy)]
pub enum Address<'a> {
    Site(&'a Url),
    Web(&'a str),
}

pub struct FeatureAddress<'a> {
    pub page: Address<'a>,
    pub view: ClassView,
    name: &'a str,
    style: AnchorStyle,
}

#[derive(Clone, Copy, PartialEq)]
enum AnchorStyle {
    /// `f-extend`.
    Ours,
    /// `f_extend`.
    EiffelStudio,
    /// A source page that is made by an Evolicity template has no anchors.
    None,
}

impl FeatureAddress<'_> {
    /// Appends `#` and the anchor, which needs no escaping.
    pub fn push_fragment(&self, href: &mut String) {
        match self.style {
            AnchorStyle::Ours => {
                href.push('#');
                push_feature_anchor(href, self.name);
            }
            AnchorStyle::EiffelStudio => {
                href.push_str("#f_");
                url::push_encoded_in_lower_case(href, self.name);
            }
            AnchorStyle::None => {}
        }
    }

    pub fn fragment(&self) -> String {
        let mut fragment = String::new();
        self.push_fragment(&mut fragment);
        fragment
    }
}

/// The pages of a library's class on the web.
pub struct WebPages {
    /// EiffelStudio's chart of the class, which links to the class lead to from either view.
    chart: Option<String>,
    contract: String,
    source: String,
    style: AnchorStyle,
}

impl WebPages {
    fn of(source: &LibrarySource, class_name: &str, settings: &SiteSettings) -> Option<Self> {
        if let Some(url) = &source.site_url {
            let stem = url.strip_suffix(".html").unwrap_or(url);
            return Some(Self {
                chart: None,
                contract: format!("{stem}.api.html"),
                source: url.clone(),
                style: AnchorStyle::Ours,
            });
        }
        let ise_path = source.ise_path.as_deref()?;
        // eiffel.org names a page after the class, but a source file keeps its own name.
        let is_on_eiffel_org = ise_path.starts_with("library/");
        let name = if is_on_eiffel_org {
            class_name
        } else {
            &source.name
        };
        let chart = eiffelstudio_url(ise_path, name, settings);
        let (contract, source) = match chart.rsplit_once(CHART) {
            Some((stem, extension)) if is_on_eiffel_org => (
                format!("{stem}_flatshort.{extension}"),
                format!("{stem}.{extension}"),
            ),
            _ => (chart.clone(), chart.clone()),
        };
        Some(Self {
            chart: Some(chart),
            contract,
            source,
            style: AnchorStyle::EiffelStudio,
        })
    }

    fn in_view(&self, view: ClassView) -> &str {
        match view {
            ClassView::Source => &self.source,
            ClassView::Contract => &self.contract,
        }
    }
}

/// The chart of a class of `library/`, or the source of one of `contrib/` or `unstable/`.
pub fn eiffelstudio_url(ise_path: &str, name: &str, settings: &SiteSettings) -> String {
    let file = url::encode(&name.to_lowercase());
    let ise_path = url::encode(ise_path);
    if let Some(library) = ise_path.strip_prefix("library/") {
        let with_library = settings.ise_library.replacen("%S", library, 1);
        return with_library.replacen("%S", &file, 1);
    }
    let contrib = settings.ise_contrib.trim_end_matches('/');
    if let Some(below_contrib) = ise_path.strip_prefix("contrib") {
        return format!("{contrib}{below_contrib}/{file}.e");
    }
    match contrib.strip_suffix("/contrib") {
        Some(top) => format!("{top}/{ise_path}/{file}.e"),
        None => format!("{contrib}/../{ise_path}/{file}.e"),
    }
}

/// The entry of a library's class is made on first use.
pub type WebPageTable = IdVec<ClassId, OnceLock<Option<Box<WebPages>>>>;

pub fn empty_web_page_table(model: &Model) -> WebPageTable {
    model
        .all_classes()
        .iter()
        .map(|_| OnceLock::new())
        .collect()
}

impl Links<'_> {
    /// `None` for a library's class that is documented nowhere.
    pub fn class_address(&self, class: ClassRef, view: ClassView) -> Option<Address<'_>> {
        if let Some(url) = self.layout.url_of(view.page(class)) {
            return Some(Address::Site(url));
        }
        let pages = self.web_pages(class)?;
        let url = pages.chart.as_deref().unwrap_or(pages.in_view(view));
        Some(Address::Web(url))
    }

    pub fn is_on_the_web(&self, class: ClassRef) -> bool {
        self.web_pages(class).is_some()
    }

    /// The declaration of a feature. One that has no entry in its class's contract is always shown
    /// in the source.
    pub fn feature_address<'f>(
        &'f self,
        feature: &'f FeatureRef,
        view: ClassView,
    ) -> Option<FeatureAddress<'f>> {
        let name = feature.name.as_str();
        let our_view = if feature.has_entry {
            view
        } else {
            ClassView::Source
        };
        if let Some(url) = self.layout.url_of(our_view.page(feature.class)) {
            let style = if our_view == ClassView::Source && self.layout.uses_evolicity {
                AnchorStyle::None
            } else {
                AnchorStyle::Ours
            };
            return Some(FeatureAddress {
                page: Address::Site(url),
                view: our_view,
                name,
                style,
            });
        }
        let pages = self.web_pages(feature.class)?;
        let view = match pages.style {
            AnchorStyle::Ours | AnchorStyle::None => our_view,
            AnchorStyle::EiffelStudio if feature.is_exported => ClassView::Contract,
            AnchorStyle::EiffelStudio => ClassView::Source,
        };
        Some(FeatureAddress {
            page: Address::Web(pages.in_view(view)),
            view,
            name,
            style: pages.style,
        })
    }

    fn web_pages(&self, class: ClassRef) -> Option<&WebPages> {
        let class = self.docs.in_model(class);
        let make = || {
            let source = self.model.library_source(class)?;
            WebPages::of(source, self.model.name(class), self.settings).map(Box::new)
        };
        self.web_pages[class].get_or_init(make).as_deref()
    }
}
