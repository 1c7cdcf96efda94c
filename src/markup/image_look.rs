//! How an author wants an image shown. An image event has no field for that, so it travels in the
//! event's `id`.

use pulldown_cmark::CowStr;

use super::html_tag::HtmlTag;

const ALIGNMENTS: [&str; 5] = ["left", "right", "top", "middle", "bottom"];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ImageLook {
    pub width: Option<Length>,
    pub height: Option<Length>,
    pub align: Option<&'static str>,
    /// The only colour scheme in which it shows.
    pub scheme: Option<Scheme>,
    /// Whether it is the `<source>` of a `<picture>`, which has another image to fall back on.
    pub is_alternative: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Length {
    Pixels(u16),
    Percent(u8),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scheme {
    Light,
    Dark,
}

impl Length {
    fn parse(written: &str) -> Option<Self> {
        let written = written.trim();
        match written.strip_suffix('%') {
            Some(number) => number.parse().ok().map(Self::Percent),
            None => written
                .trim_end_matches("px")
                .parse()
                .ok()
                .map(Self::Pixels),
        }
    }

    fn as_attribute(self) -> String {
        match self {
            Self::Pixels(number) => number.to_string(),
            Self::Percent(number) => format!("{number}%"),
        }
    }
}

impl Scheme {
    /// GitHub shows `logo.svg#gh-dark-mode-only` only in its dark theme.
    pub fn named_in_url(url: &str) -> Option<Self> {
        let (_, anchor) = url.rsplit_once('#')?;
        Self::named(anchor.strip_prefix("gh-")?.strip_suffix("-mode-only")?)
    }

    /// The scheme in `(prefers-color-scheme: dark)`.
    pub(super) fn named_in_media(query: &str) -> Option<Self> {
        let (_, value) = query.split_once("prefers-color-scheme")?;
        Self::named(value.trim_matches([':', ' ', ')']))
    }

    pub(super) fn opposite(self) -> Self {
        match self {
            Self::Light => Self::Dark,
            Self::Dark => Self::Light,
        }
    }

    fn named(name: &str) -> Option<Self> {
        [Self::Light, Self::Dark]
            .into_iter()
            .find(|it| it.name() == name)
    }

    fn name(self) -> &'static str {
        match self {
            Self::Light => "light",
            Self::Dark => "dark",
        }
    }
}

impl ImageLook {
    pub(super) fn of_tag(tag: &HtmlTag) -> Self {
        Self {
            width: tag.attribute("width").and_then(|it| Length::parse(&it)),
            height: tag.attribute("height").and_then(|it| Length::parse(&it)),
            align: tag.attribute("align").and_then(|it| alignment(&it)),
            ..Self::default()
        }
    }

    /// The look that [`Self::encode`] wrote. Any other text gives at most a harmless one.
    pub fn decode(id: &str) -> Self {
        let fields: Vec<&str> = id.split(';').collect();
        let [width, height, align, scheme, role] = fields[..] else {
            return Self::default();
        };
        Self {
            width: Length::parse(width),
            height: Length::parse(height),
            align: alignment(align),
            scheme: Scheme::named(scheme),
            is_alternative: !role.is_empty(),
        }
    }

    pub fn encode(self) -> CowStr<'static> {
        let width = self.width.map(Length::as_attribute).unwrap_or_default();
        let height = self.height.map(Length::as_attribute).unwrap_or_default();
        let align = self.align.unwrap_or_default();
        let scheme = self.scheme.map(Scheme::name).unwrap_or_default();
        let role = if self.is_alternative {
            "alternative"
        } else {
            ""
        };
        format!("{width};{height};{align};{scheme};{role}").into()
    }

    /// The attributes of an `<img>`, each after a space.
    pub fn attributes(self) -> String {
        let values = [
            ("width", self.width.map(Length::as_attribute)),
            ("height", self.height.map(Length::as_attribute)),
            ("align", self.align.map(str::to_owned)),
            ("class", self.scheme.map(|it| format!("only-{}", it.name()))),
        ];
        let mut attributes = String::new();
        for (name, value) in values {
            if let Some(value) = value {
                attributes.extend([" ", name, "=\"", &value, "\""]);
            }
        }
        attributes
    }
}

fn alignment(written: &str) -> Option<&'static str> {
    ALIGNMENTS
        .into_iter()
        .find(|it| written.eq_ignore_ascii_case(it))
}
