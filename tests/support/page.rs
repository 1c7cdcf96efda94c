//! A generated page, as a reader sees it.

use super::Repo;

/// HTML: a whole page, or a part of one.
pub struct Page(pub String);

impl Repo {
    /// `path` starts at `site/`.
    #[track_caller]
    pub fn page(&self, path: &str) -> Page {
        Page(self.read(&format!("site/{path}")))
    }
}

impl Page {
    /// The text without its tags.
    pub fn exact_text(&self) -> String {
        let pieces = self
            .0
            .split('<')
            .map(|piece| piece.split_once('>').map_or(piece, |(_, text)| text));
        let text: String = pieces.collect();
        text.replace("&lt;", "<")
            .replace("&gt;", ">")
            .replace("&quot;", "\"")
            .replace("&#39;", "'")
            .replace("&amp;", "&")
    }

    /// The text on one line, with a space between blocks.
    pub fn text(&self) -> String {
        let blocks = ["<p", "<li", "<h", "<d", "<ul", "<t", "<summary"];
        let spaced = blocks.iter().fold(self.0.clone(), |html, tag| {
            html.replace(tag, &format!(" {tag}"))
        });
        Page(spaced)
            .exact_text()
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// The element with this id. No element of the same name may be inside it.
    #[track_caller]
    pub fn part(&self, id: &str) -> Page {
        let attribute = self
            .0
            .find(&format!(" id=\"{id}\""))
            .unwrap_or_else(|| panic!("no id `{id}` in:\n{}", self.0));
        let element = &self.0[self.0[..attribute].rfind('<').unwrap()..];
        let name = element[1..].split(' ').next().unwrap();
        Page(element[..element.find(&format!("</{name}>")).unwrap()].to_owned())
    }

    /// From the heading with this id to the end of its section.
    #[track_caller]
    pub fn section(&self, id: &str) -> Page {
        let (_, rest) = self
            .0
            .split_once(&format!(" id=\"{id}\">"))
            .unwrap_or_else(|| panic!("no `{id}` in:\n{}", self.0));
        Page(rest.split("</section>").next().unwrap().to_owned())
    }

    /// The `href` of each link with this text.
    pub fn hrefs(&self, text: &str) -> Vec<String> {
        let links = self
            .0
            .split("<a ")
            .skip(1)
            .filter_map(|link| link.split_once("</a>")?.0.split_once('>'));
        let named = links.filter(|(_, inside)| Page(inside.to_string()).exact_text() == text);
        named
            .filter_map(|(attributes, _)| {
                Some(
                    attributes
                        .split_once("href=\"")?
                        .1
                        .split('"')
                        .next()?
                        .to_owned(),
                )
            })
            .collect()
    }

    #[track_caller]
    pub fn links(&self, text: &str, href: &str) -> &Self {
        assert!(
            self.hrefs(text).iter().any(|it| it == href),
            "`{text}` leads to {:?}, not {href}:\n{}",
            self.hrefs(text),
            self.0
        );
        self
    }

    #[track_caller]
    pub fn does_not_link(&self, text: &str) -> &Self {
        assert_eq!(self.says(text).hrefs(text), [""; 0], "links of `{text}`");
        self
    }

    #[track_caller]
    pub fn says(&self, text: &str) -> &Self {
        assert!(
            self.text().contains(text),
            "`{text}` is not in:\n{}",
            self.text()
        );
        self
    }

    #[track_caller]
    pub fn does_not_say(&self, text: &str) -> &Self {
        assert!(
            !self.text().contains(text),
            "`{text}` is in:\n{}",
            self.text()
        );
        self
    }

    #[track_caller]
    pub fn has_html(&self, html: &str) -> &Self {
        assert!(self.0.contains(html), "`{html}` is not in:\n{}", self.0);
        self
    }
}
