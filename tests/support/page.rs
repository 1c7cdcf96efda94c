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
        let mut text = String::new();
        for piece in self.0.split('<') {
            match piece.split_once('>') {
                Some((_tag, after_tag)) => text.push_str(after_tag),
                None => text.push_str(piece),
            }
        }
        text.replace("&lt;", "<")
            .replace("&gt;", ">")
            .replace("&quot;", "\"")
            .replace("&#39;", "'")
            .replace("&amp;", "&")
    }

    /// The text on one line, with a space between blocks.
    pub fn text(&self) -> String {
        let mut spaced = self.0.clone();
        for block_start in ["<p", "<li", "<h", "<d", "<ul", "<t", "<summary"] {
            spaced = spaced.replace(block_start, &format!(" {block_start}"));
        }
        let text = Page(spaced).exact_text();
        let words: Vec<&str> = text.split_whitespace().collect();
        words.join(" ")
    }

    /// The element with this id. No element of the same name may be inside it.
    #[track_caller]
    pub fn part(&self, id: &str) -> Page {
        let html = &self.0;
        let Some(attribute_start) = html.find(&format!(" id=\"{id}\"")) else {
            panic!("no id `{id}` in:\n{html}");
        };
        let element_start = html[..attribute_start].rfind('<').unwrap();
        let from_element = &html[element_start..];
        let (tag_name, _) = from_element["<".len()..].split_once(' ').unwrap();
        // In a group of one-liners, a paragraph ends where the next one starts or the group ends.
        let ends = match tag_name {
            "p" => vec!["</p>".to_owned(), "\n<p ".to_owned(), "</div>".to_owned()],
            _ => vec![format!("</{tag_name}>")],
        };
        let end = ends.iter().filter_map(|it| from_element.find(it)).min();
        Page(from_element[..end.unwrap()].to_owned())
    }

    /// From the heading with this id to the end of its section.
    #[track_caller]
    pub fn section(&self, id: &str) -> Page {
        let html = &self.0;
        let Some((_, from_heading)) = html.split_once(&format!(" id=\"{id}\">")) else {
            panic!("no `{id}` in:\n{html}");
        };
        Page(from_heading.split("</section>").next().unwrap().to_owned())
    }

    /// The `href` of each link with this text.
    pub fn hrefs(&self, text: &str) -> Vec<String> {
        let links = self.0.split("<a ").skip(1).filter_map(Link::parse);
        let with_text = links.filter(|link| link.text == text);
        with_text.map(|link| link.href).collect()
    }

    /// Asserts that some link with this text leads to `href`.
    #[track_caller]
    pub fn links(&self, text: &str, href: &str) -> &Self {
        let found = self.hrefs(text);
        assert!(
            found.contains(&href.to_owned()),
            "`{text}` leads to {found:?}, not {href}:\n{}",
            self.0
        );
        self
    }

    /// Asserts that the page has `text`, but not as a link.
    #[track_caller]
    pub fn does_not_link(&self, text: &str) -> &Self {
        let found = self.says(text).hrefs(text);
        assert!(found.is_empty(), "`{text}` leads to {found:?}");
        self
    }

    /// Asserts that [`Self::text`] holds `text`.
    #[track_caller]
    pub fn says(&self, text: &str) -> &Self {
        assert!(
            self.text().contains(text),
            "`{text}` is not in:\n{}",
            self.text()
        );
        self
    }

    /// Asserts that [`Self::text`] is `text` and no more.
    #[track_caller]
    pub fn reads(&self, text: &str) -> &Self {
        assert_eq!(self.text(), text);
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

/// An `<a>` element that has an `href`.
struct Link {
    href: String,
    text: String,
}

impl Link {
    /// `html` starts just after `<a `.
    fn parse(html: &str) -> Option<Self> {
        let (element, _) = html.split_once("</a>")?;
        let (attributes, content) = element.split_once('>')?;
        let (_, from_href) = attributes.split_once("href=\"")?;
        let (href, _) = from_href.split_once('"')?;
        Some(Self {
            href: href.to_owned(),
            text: Page(content.to_owned()).exact_text(),
        })
    }
}
