//! The inherited features of a contract page, as compact links grouped by ancestor.

use tera::Value;

use super::View;
use crate::model::{ClassId, Member};
use crate::site::code::Highlighter;
use crate::site::html::{Html, list, push_escaped, record};
use crate::site::layout::Page;

impl View<'_> {
    /// Every class has the features of `ANY`, so only those that it renames are listed.
    pub(super) fn inherited(&self, class: ClassId, code: &Highlighter) -> Value {
        let model = &self.site.model;
        let flat = model.flat(class);
        let mut members: Vec<_> = flat.members.iter().filter(|member| member.is_exported && !member.is_own()).collect();
        members.sort_unstable_by_key(|member| (member.ancestor, member.declared_name, member.key));
        list(members.chunk_by(|a, b| a.ancestor == b.ancestor).map(|group| {
            let ancestor = &flat.ancestors[group[0].ancestor as usize];
            let unit = &model.units[ancestor.class];
            let is_renamed = |member: &Member| unit.syntax.names[member.declared_name as usize].key != member.key;
            let mut links = String::with_capacity(group.len() * 128);
            for member in group.iter().filter(|member| unit.name != "ANY" || is_renamed(member)) {
                self.push_inherited(class, member, code, &mut links);
            }
            record! {
                name: unit.name.as_str(),
                generics: ancestor.actuals.join(", "),
                url: self.href(Page::Contract(ancestor.class)),
                count: group.len(),
                links: Html(links),
            }
        }))
    }

    /// The link leads to the feature as its ancestor has it, so whatever differs here is said beside it.
    fn push_inherited(&self, class: ClassId, member: &Member, code: &Highlighter, html: &mut String) {
        let model = &self.site.model;
        let declaration = model.declaration(class, member);
        let (origin, feature) = (&model.units[declaration.class].syntax, declaration.feature);
        html.push_str(match (feature.obsolete, member.is_deferred) {
            (Some(_), _) => "<li class=\"obsolete\">",
            (None, true) => "<li class=\"deferred\">",
            (None, false) => "<li>",
        });
        code.open_member(class, member, html);
        push_escaped(html, model.final_name(member));
        html.push_str("</a>");
        let actuals = &model.flat(class).ancestors[member.ancestor as usize].actuals;
        let differs = |token| {
            origin.formal_position(token).is_some_and(|it| actuals.get(it).is_some_and(|it| it != origin.word(token)))
        };
        if !actuals.is_empty() && feature.signature.clone().any(differs) {
            html.extend((!feature.arguments.is_empty()).then_some(' '));
            push_escaped(html, &origin.one_line(&feature.signature, actuals));
        }
        if declaration.name.key != member.key {
            html.push_str(" <small>was ");
            push_escaped(html, origin.name_text(declaration.name));
            html.push_str("</small>");
        }
        html.extend(member.is_selected.then_some(" <small>selected</small>"));
    }
}
