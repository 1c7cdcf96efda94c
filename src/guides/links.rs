//! Rewrites each link and image of a page so that its destination is a resolved `Target`.

use pulldown_cmark::{CowStr, Event, LinkType, Tag, TagEnd};

use super::catalog::Catalog;
use super::files::GuideFiles;
use super::guide::Guide;
use super::page::ParsedGuide;
use super::resolver::LinkResolver;
use crate::markup::{Events, ImageLook, Scheme, Target};
use crate::support::diagnostic::Diagnostic;
use crate::support::paths;

const IMAGE_EXTENSIONS: [&str; 10] = [
    "apng", "avif", "bmp", "gif", "ico", "jpeg", "jpg", "png", "svg", "webp",
];

pub struct LinkedPage {
    pub guide: Guide,
    /// The reader's warnings and the broken links, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
}

pub fn resolve(
    page: ParsedGuide,
    catalog: &Catalog,
    files: &GuideFiles,
    may_suggest: bool,
) -> LinkedPage {
    let mut guide = page.guide;
    let mut resolver = LinkResolver::new(&guide.path, catalog, files, page.warnings, may_suggest);
    guide.events = rewrite(guide.events, &mut resolver);
    let diagnostics = resolver.into_diagnostics(&guide.text, &guide.excused);
    LinkedPage { guide, diagnostics }
}

/// The start of a link or an image, as the reader left it.
struct WrittenLink {
    is_image: bool,
    link_type: LinkType,
    destination: CowStr<'static>,
    title: CowStr<'static>,
    /// The look of an image, or the text of a class link.
    id: CowStr<'static>,
}

impl WrittenLink {
    fn started_by(event: &Event<'static>) -> Option<Self> {
        let Event::Start(
            tag @ (Tag::Link {
                link_type,
                dest_url,
                title,
                id,
            }
            | Tag::Image {
                link_type,
                dest_url,
                title,
                id,
            }),
        ) = event
        else {
            return None;
        };
        Some(Self {
            is_image: matches!(tag, Tag::Image { .. }),
            link_type: *link_type,
            destination: dest_url.clone(),
            title: title.clone(),
            id: id.clone(),
        })
    }

    /// The tag that replaces this one, or `None` if only its text is kept. That is so for an unsafe
    /// link, and for a link that would be inside another.
    fn resolve(
        &self,
        resolver: &mut LinkResolver,
        is_nested: bool,
        offset: usize,
    ) -> Option<Tag<'static>> {
        let is_name = matches!(self.link_type, LinkType::WikiLink { .. });
        let dest_url = match Target::parse(&self.destination) {
            Target::Url(name) if is_name => resolver.resolve_name(name, self.is_image, offset),
            Target::Url(url) if self.is_image => self.resolve_image(url, resolver, offset)?,
            Target::Url(url) => resolver.resolve_url(url, offset)?,
            // Class links are resolved later, when the classes are known.
            _ => self.destination.clone(),
        };
        let link_type = LinkType::Inline;
        let title = self.title.clone();
        if self.is_image && can_be_shown(Target::parse(&dest_url)) {
            let mut look = ImageLook::decode(&self.id);
            look.scheme = look.scheme.or(Scheme::named_in_url(&self.destination));
            Some(Tag::Image {
                link_type,
                dest_url,
                title,
                id: look.encode(),
            })
        } else if is_nested {
            None
        } else {
            Some(Tag::Link {
                link_type,
                dest_url,
                title,
                id: self.id.clone(),
            })
        }
    }

    fn resolve_image(
        &self,
        url: &str,
        resolver: &mut LinkResolver,
        offset: usize,
    ) -> Option<CowStr<'static>> {
        if let Some(own) = resolver
            .own_image_at(url)
            .filter(|it| can_be_shown(Target::parse(it)))
        {
            return Some(own);
        }
        let url = match Scheme::named_in_url(url) {
            Some(_) => url.rsplit_once('#')?.0,
            None => url,
        };
        if ImageLook::decode(&self.id).is_alternative {
            return resolver.excusing(|resolver| resolver.resolve_url(url, offset));
        }
        resolver.resolve_url(url, offset)
    }

    /// The last step of the destination, without a query or an anchor.
    fn file_name(&self) -> &str {
        let path = self
            .destination
            .split(['?', '#'])
            .next()
            .unwrap_or_default();
        paths::file_name(path)
    }
}

fn rewrite(events: Events, resolver: &mut LinkResolver) -> Events {
    let mut rewritten = Events::with_capacity(events.len());
    // The new end of each open link or image. It is `None` if only the text is kept.
    let mut open_ends: Vec<Option<TagEnd>> = Vec::new();
    let mut events = events.into_iter().peekable();
    while let Some((event, offset)) = events.next() {
        if let Some(link) = WrittenLink::started_by(&event) {
            let is_nested = open_ends.iter().any(Option::is_some);
            let tag = link.resolve(resolver, is_nested, offset);
            let is_replaced_image = link.is_image && !matches!(tag, Some(Tag::Image { .. }));
            open_ends.push(tag.as_ref().map(Tag::to_end));
            if let Some(tag) = tag {
                rewritten.push((Event::Start(tag), offset));
            }
            // An image that is not shown needs some text in its place.
            if is_replaced_image && !events.peek().is_some_and(|(next, _)| is_alt_text(next)) {
                rewritten.push((Event::Text(link.file_name().to_owned().into()), offset));
            }
        } else if let Event::End(TagEnd::Link | TagEnd::Image) = event {
            let new_end = open_ends.pop().flatten();
            if let Some(end) = new_end {
                rewritten.push((Event::End(end), offset));
            }
        } else {
            rewritten.push((event, offset));
        }
    }
    rewritten
}

/// Whether the event that follows the start of an image gives it any text.
fn is_alt_text(event: &Event) -> bool {
    match event {
        Event::End(TagEnd::Image) => false,
        Event::Text(text) => !text.is_empty(),
        _ => true,
    }
}

/// The site copies only pictures, so any other file becomes a link. What becomes of a remote image
/// is for the writer to say.
fn can_be_shown(target: Target) -> bool {
    match target {
        Target::File { path, .. } => paths::has_extension(path, &IMAGE_EXTENSIONS),
        Target::Dead(_) | Target::Url(_) => true,
        _ => false,
    }
}
