//! `expand-links`: an article's class links as web links.

use std::path::Path;

use super::Session;
use crate::config::Request;
use crate::markup::Target;
use crate::markup::class_link::ClassLink;
use crate::model::Place;
use crate::support::diagnostic::{Diagnostic, Failure, LinkFault};
use crate::support::paths;
use crate::support::text::{self, Locator};

pub fn run(file: &Path, request: &Request, session: &mut Session) -> Result<(), Failure> {
    let file = paths::absolute(file)?;
    let article = text::read(&file)?;
    let settings = session.settings(request)?;
    if settings.site.web_address.is_none() {
        return Err(settings
            .in_config(
                Diagnostic::error("`expand-links` needs `web_address` in the config"),
                None,
            )
            .into());
    }
    session.with_site(&settings, |site, session| {
        let mut locator = Locator::new(&article);
        let mut expanded = String::new();
        let mut at = 0;
        while let Some((start, link)) = ClassLink::find(&article[at..]) {
            let (
                start,
                ClassLink {
                    name,
                    tail,
                    feature,
                    length,
                    ..
                },
            ) = (at + start, link);
            expanded.push_str(&article[at..start]);
            at = start + length;
            match site.web_url(
                &site
                    .follow(Target::Class { name, feature }, Place::Outside)
                    .0,
            ) {
                Some(url) => {
                    expanded.extend(["[", &url, " ", name, "]", tail]);
                    expanded.extend(feature.map(|feature| format!(".{feature}")));
                }
                None => {
                    expanded.push_str(&article[start..at]);
                    let message = format!(
                        "`{name}` is not one class of the repository, so this link is left as it is"
                    );
                    let warning = Diagnostic::broken_link(LinkFault::UnknownClass, name, message);
                    session
                        .warnings
                        .push(warning.in_file(&file).at(locator.position(start)));
                }
            }
        }
        expanded.push_str(&article[at..]);
        // Such a file holds no mark, but only this command gives that name.
        session.write(
            &file.with_extension("expanded.txt"),
            &expanded.replace('\t', "   "),
            |_| true,
            "",
        )
    })
}
