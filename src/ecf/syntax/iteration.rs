//! What the name after `across … as` stands for, which changed with EiffelStudio 21.11.

use super::file::EcfFile;
use crate::support::element::Element;

/// The ECF schema `1-22-0` came with that release.
const FIRST_SCHEMA_WITH_ITEMS: u32 = 22;

#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq)]
pub enum LoopName {
    Cursor,
    Item,
}

/// `None` if the ECF has neither the option nor a schema.
pub fn loop_name(file: &EcfFile, targets: &[&Element]) -> Option<LoopName> {
    let mut options = targets.iter().flat_map(|it| it.children_named("option"));
    let is_obsolete = match options.find_map(|it| it.attribute("is_obsolete_iteration")) {
        Some(value) => value.eq_ignore_ascii_case("true"),
        None => schema_version(file)? < FIRST_SCHEMA_WITH_ITEMS,
    };
    Some(if is_obsolete {
        LoopName::Cursor
    } else {
        LoopName::Item
    })
}

/// The `20` of `configuration-1-20-0`, or of the `configuration_ns = "1-20-0"` in Pyxis.
fn schema_version(file: &EcfFile) -> Option<u32> {
    let in_attributes = file.root.attributes.iter().map(|it| it.value.as_str());
    let mut texts = in_attributes.chain([file.text.as_str()]);
    let (_, version) = texts.find_map(|text| text.split_once("/configuration-1-"))?;
    version.split('-').next()?.parse().ok()
}
