//! The site's Markdown files: `Contents.md`, and each project's contracts in brief.

use std::fmt::Write;

use pulldown_cmark::{Event, Tag, TagEnd};

use super::Site;
use super::layout::Page;
use super::links::Link;
use crate::eiffel::{Class, Feature, Tokens};
use crate::markup::{Target, eiffel_view};
use crate::model::{ClassId, Place, Version};
use crate::output::stamp;

/// This is read on GitHub, so its class links lead to the sources there.
pub fn contents(site: &Site) -> String {
    let href = |link: &Link| {
        let source = match link {
            Link::Internal(Page::Class(class), _) => {
                site.github_url(&site.model.workspace.sources[*class].name)
            }
            _ => None,
        };
        source
            .or_else(|| site.web_url(link))
            .or_else(|| site.href(link, site.layout.url(Page::Contents)))
    };
    let mut text = format!("# {} Contents\n\n", escape(site.name()));
    for index in site.projects_by(|project| &project.category) {
        let project = &site.model.workspace.projects[index];
        let _ = write!(text, "## {}\n\n", escape(&project.title));
        project
            .description
            .iter()
            .for_each(|it| push_markup(site, &it.markup, Place::Project(index), &href, &mut text));
    }
    signed(text)
}

/// A class that several projects hold is summarised in its home alone.
pub fn summary(site: &Site, index: usize) -> String {
    let project = &site.model.workspace.projects[index];
    let href = |link: &Link| site.href(link, site.layout.url(Page::Summary(index)));
    let mut text = format!("# {}\n\n", escape(&project.title));
    project
        .description
        .iter()
        .for_each(|it| push_markup(site, &it.markup, Place::Project(index), &href, &mut text));
    for &class in project
        .sources
        .iter()
        .filter(|&&class| site.model.workspace.sources[class].projects[0] == index)
    {
        let unit = &site.model.units[class];
        let page = href(&Link::Internal(Page::Contract(class), String::new())).unwrap_or_default();
        let _ = write!(text, "## [{}]({page})\n\n", escape(&unit.name));
        unit.description()
            .iter()
            .for_each(|it| push_markup(site, &it.markup, Place::Class(class), &href, &mut text));
        push_fenced("eiffel", &interface(site, class), &mut text);
    }
    signed(text)
}

pub fn signed(text: String) -> String {
    format!("{text}<!-- {} -->\n", stamp::MARK)
}

fn interface(site: &Site, class: ClassId) -> String {
    let syntax = &site.model.units[class].syntax;
    let mut code = syntax.one_line(&syntax.header, &[]);
    code.reserve(syntax.features.len() * 256);
    let parents = syntax.parents.iter().map(|parent| syntax.word(parent.name));
    let creators = syntax
        .creators
        .iter()
        .flatten()
        .filter(|it| it.is_exported)
        .map(|it| syntax.word(it.name));
    for (keyword, names) in [
        ("inherit", parents.collect::<Vec<_>>()),
        ("create", creators.collect()),
    ] {
        code.extend((!names.is_empty()).then(|| format!("\n{keyword} {}", names.join(", "))));
    }
    for feature in &syntax.features {
        let shown = syntax
            .names_of(feature)
            .iter()
            .filter(|name| site.is_on_contract_page(class, name));
        let (names, keys): (Vec<_>, Vec<_>) =
            shown.map(|name| (syntax.name_text(name), name.key)).unzip();
        let Some(&key) = keys.first() else { continue };
        let signature = syntax.one_line(&feature.signature, &[]);
        let space = if signature.starts_with('(') { " " } else { "" };
        let _ = write!(code, "\n\n{}{space}{signature}", names.join(", "));
        let versions = site.model.versions(class, key);
        site.model
            .comment(&versions)
            .lines()
            .for_each(|line| code.extend(["\n\t-- ", line.trim()]));
        push_contract(site, class, &versions, &mut code);
    }
    push_assertion(
        syntax,
        "\n\ninvariant",
        "\n\t",
        &syntax.invariant,
        &mut code,
    );
    code
}

/// An ancestor's clause keeps that ancestor's names.
fn push_contract(site: &Site, class: ClassId, versions: &[Version], code: &mut String) {
    for (keyword, continuation, part) in Feature::CONTRACT {
        for (index, version) in versions
            .iter()
            .filter(|version| !part(version.feature).is_empty())
            .enumerate()
        {
            let (unit, tokens) = (&site.model.units[version.class], part(version.feature));
            let keyword = if index > 0 || unit.syntax.extends_contract(tokens) {
                continuation
            } else {
                keyword
            };
            let origin = if version.class == class {
                ["", ""]
            } else {
                [" -- from ", &unit.name]
            };
            push_assertion(
                &unit.syntax,
                &["\n\t", keyword, origin[0], origin[1]].concat(),
                "\n\t\t",
                tokens,
                code,
            );
        }
    }
}

fn push_assertion(syntax: &Class, keyword: &str, indent: &str, tokens: &Tokens, code: &mut String) {
    if !tokens.is_empty() {
        code.push_str(keyword);
        syntax
            .slice(tokens)
            .lines()
            .for_each(|line| code.extend([indent, line.trim()]));
    }
}

/// Eiffel-View markup as GitHub's Markdown.
fn push_markup(
    site: &Site,
    markup: &str,
    place: Place,
    href: &dyn Fn(&Link) -> Option<String>,
    text: &mut String,
) {
    let (mut code_block, mut open_link, mut next_number) = (None::<String>, None, None);
    for (event, _) in eiffel_view::parse(markup) {
        match (event, &mut code_block) {
            (Event::Start(Tag::CodeBlock(_)), _) => code_block = Some(String::new()),
            (Event::End(TagEnd::CodeBlock), _) => {
                push_fenced("eiffel", &code_block.take().unwrap_or_default(), text)
            }
            (Event::Text(piece), Some(code)) => code.push_str(&piece),
            (_, Some(_)) => {}
            (Event::Text(piece), _) => text.push_str(&escape(&piece)),
            (Event::Code(code), _) if code.contains('`') || text.ends_with('`') => {
                text.push_str(&escape(&code))
            }
            (Event::Code(code), _) => text.extend(["`", &code.replace('\n', " "), "`"]),
            (Event::Start(Tag::Link { dest_url, .. }), _) => {
                open_link = href(&site.follow(Target::parse(&dest_url), place).0);
                text.extend(open_link.is_some().then_some('['));
            }
            (Event::End(TagEnd::Link), _) => text.extend(
                open_link
                    .take()
                    .map(|url| format!("]({})", escape_url(&url))),
            ),
            (Event::Start(Tag::Emphasis) | Event::End(TagEnd::Emphasis), _) => text.push('*'),
            (Event::Start(Tag::Strong) | Event::End(TagEnd::Strong), _) => text.push_str("**"),
            (Event::Start(Tag::List(first)), _) => next_number = first,
            (Event::Start(Tag::Item), _) => {
                text.push_str(&next_number.map_or("* ".to_owned(), |number| format!("{number}. ")));
                next_number = next_number.map(|number| number + 1);
            }
            (Event::End(TagEnd::Item | TagEnd::List(_)), _) => text.push('\n'),
            (Event::End(TagEnd::Paragraph), _) => text.push_str("\n\n"),
            _ => {}
        }
    }
}

fn push_fenced(language: &str, code: &str, text: &mut String) {
    let longest_run = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    text.extend([&fence, language, "\n", code, "\n", &fence, "\n\n"]);
}

/// On one line, so that no character of the text can start a block. `_` within a word is safe as it is.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for (at, character) in text.char_indices() {
        let is_word_edge = || {
            !text[..at].ends_with(char::is_alphanumeric)
                || !text[at + 1..].starts_with(char::is_alphanumeric)
        };
        match character {
            '\n' => escaped.push(' '),
            '<' => escaped.push_str("&lt;"),
            '&' if text[at + 1..].starts_with(' ') => escaped.push('&'),
            '\\' | '`' | '*' | '[' | ']' | '&' | '~' => escaped.extend(['\\', character]),
            '#' | '>' if at == 0 => escaped.extend(['\\', character]),
            '_' if is_word_edge() => escaped.push_str("\\_"),
            _ => escaped.push(character),
        }
    }
    escaped
}

fn escape_url(url: &str) -> String {
    use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
    const BREAKS_A_LINK: &AsciiSet = &CONTROLS
        .add(b' ')
        .add(b'(')
        .add(b')')
        .add(b'<')
        .add(b'>')
        .add(b'"')
        .add(b'\\');
    utf8_percent_encode(url, BREAKS_A_LINK).to_string()
}
