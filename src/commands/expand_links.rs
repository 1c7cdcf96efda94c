//! `expand-links`: copies an article, with its class links as links to the site on the web.

use std::path::Path;

use super::Session;
use crate::config::Request;
use crate::doc::Place;
use crate::links::Links;
use crate::markup::Target;
use crate::markup::class_link::ClassLink;
use crate::support::diagnostic::{Diagnostic, Failure, LinkFault};
use crate::support::paths;
use crate::support::text::{self, Locator};

/// Eiffel-View shows a tab as three blanks.
const TAB: &str = "   ";

pub fn run(file: &Path, request: &Request, session: &mut Session) -> Result<(), Failure> {
    let file = paths::absolute(file)?;
    let article = text::read_shown(&file, &mut session.warnings)?;
    let settings = session.settings(request)?;
    if settings.site.web_address.is_none() {
        let error = Diagnostic::error("`expand-links` needs `web_address` in the config");
        return Err(settings.in_config(error, None).into());
    }
    session.with_links(&settings, |links, session| {
        let links = links.for_articles();
        let expanded = expand(&article, &file, &links, &mut session.warnings).replace('\t', TAB);
        // Such a file holds no mark of ours, but only this command gives that name.
        let is_ours = |_: &str| true;
        session.write(&file.with_extension("expanded.txt"), &expanded, is_ours, "")
    })
}

fn expand(article: &str, file: &Path, links: &Links, warnings: &mut Vec<Diagnostic>) -> String {
    let mut locator = Locator::new(article);
    let mut expanded = String::new();
    let mut copied = 0;
    while let Some((distance, link)) = ClassLink::find(&article[copied..]) {
        let start = copied + distance;
        let end = start + link.length;
        expanded.push_str(&article[copied..start]);
        if let Some(web_link) = web_link(&link, links) {
            expanded.push_str(&web_link);
        } else {
            expanded.push_str(&article[start..end]);
            let message = format!(
                "`{}` is not one class of the repository, so this link is left as it is",
                link.name
            );
            let warning = Diagnostic::broken_link(LinkFault::UnknownClass, link.name, message);
            warnings.push(warning.in_file(file).at(locator.position(start)));
        }
        copied = end;
    }
    expanded + &article[copied..]
}

/// `[URL NAME]`, followed by whatever else the class link held.
fn web_link(link: &ClassLink, links: &Links) -> Option<String> {
    let target = Target::Class {
        name: link.name,
        feature: link.feature,
    };
    let url = links.web_url(&links.follow(target, Place::Outside).link)?;
    let mut text = format!("[{url} {}]{}", link.name, link.tail);
    if let Some(feature) = link.feature {
        text.extend([".", feature]);
    }
    Some(text)
}
