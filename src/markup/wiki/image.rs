//! `[[Image:name|option|…|caption]]`.

use std::ops::Range;

use pulldown_cmark::{Event, Tag};

use super::destination::WikiDestination;
use super::reader::WikiReader;
use crate::markup::builder::OpenImage;
use crate::markup::image_look::{ImageLook, Length};

/// The layouts in which MediaWiki shows the caption below the image.
const FRAMED_LAYOUTS: [&str; 3] = ["frame", "thumb", "thumbnail"];
/// The layouts that change nothing here. They are listed so that none is taken for a caption.
const IGNORED_LAYOUTS: [&str; 6] = ["border", "center", "frameless", "left", "none", "right"];

#[derive(Default)]
struct ImageOptions<'a> {
    width_in_pixels: Option<u16>,
    alt: Option<&'a str>,
    /// The page or the URL that a click on the image leads to.
    link: Option<&'a str>,
    caption: Option<Range<usize>>,
    shows_caption: bool,
}

impl<'a> WikiReader<'a> {
    /// Reads the image `name`. `options` is all that follows the first `|`.
    pub(super) fn read_image(&mut self, name: &str, options: Range<usize>, offset: usize) {
        let options = self.image_options(options);
        let source = if name.starts_with('/') {
            WikiDestination::on_eiffel_org(name)
        } else {
            WikiDestination::named(name)
        };
        let image = OpenImage {
            link_type: source.link_type,
            source: &source.address,
            alt: &self.alt_text(name, &options),
            look: ImageLook {
                width: options.width_in_pixels.map(Length::Pixels),
                ..ImageLook::default()
            },
        };
        self.prepare_for_inline(offset);
        if let Some(link) = options.link {
            self.start_link(&WikiDestination::url_or_named(link), offset);
            self.builder.image(image, offset);
            self.builder.end(offset);
        } else {
            self.builder.image(image, offset);
        }
        if options.shows_caption
            && let Some(caption) = options.caption
        {
            self.builder.push(Event::HardBreak, caption.start);
            self.builder.start(Tag::Emphasis, caption.start);
            self.read_phrase_and_end(caption);
        }
    }

    /// Options come in any order. The caption is the last part that is no known option.
    fn image_options(&self, range: Range<usize>) -> ImageOptions<'a> {
        let mut options = ImageOptions::default();
        for part in self.spans.split(range, &["|"]) {
            let written = self.slice(&part).trim();
            if let Some(alt) = written.strip_prefix("alt=") {
                options.alt = Some(alt);
            } else if let Some(link) = written.strip_prefix("link=") {
                options.link = if link.is_empty() { None } else { Some(link) };
            } else if let Some(width) = width_of(written) {
                options.width_in_pixels = Some(width);
            } else if FRAMED_LAYOUTS.contains(&written) {
                options.shows_caption = true;
            } else if !is_ignored_option(written) {
                options.caption = Some(part);
            }
        }
        options
    }

    /// The `alt` option, or else a caption that has no markup but emphasis, or else the name.
    fn alt_text(&self, name: &str, options: &ImageOptions) -> String {
        if let Some(alt) = options.alt {
            return without_emphasis(alt);
        }
        if let Some(caption) = &options.caption {
            let caption = self.slice(caption).trim();
            if !caption.contains(['[', '<', '{']) {
                return without_emphasis(caption);
            }
        }
        name.replace(['-', '_'], " ")
    }
}

/// The width in `300px` or `300x200px`.
fn width_of(option: &str) -> Option<u16> {
    let size = option.strip_suffix("px")?;
    let width = size.split('x').next()?;
    width.trim().parse().ok()
}

fn is_ignored_option(option: &str) -> bool {
    match option.split_once('=') {
        Some((name, _)) => matches!(name, "width" | "height" | "align"),
        None => option.is_empty() || IGNORED_LAYOUTS.contains(&option),
    }
}

fn without_emphasis(text: &str) -> String {
    text.replace("'''", "").replace("''", "")
}
