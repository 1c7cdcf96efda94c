//! The variables that Evolicity templates may use, and their types. `values` supplies them.

/// The type of a template's value. Those from `SiteMap` on are records, which have fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ValueType {
    Text,
    Number,
    Flag,
    List(&'static ValueType),
    /// A list of `key` and `item` pairs.
    Table(&'static ValueType),
    SiteMap,
    Project,
    Class,
    Category,
    Directory,
    Element,
    Note,
    Stats,
    Metrics,
}

use ValueType::*;

/// The name and the type of each field of a record.
type Fields = &'static [(&'static str, ValueType)];

/// The fields that the three kinds of page share.
const ANY_PAGE: Fields = &[
    ("content_template", Text),
    ("crc_digest", Text),
    ("favicon_markup_path", Text),
    ("github_url", Text),
    ("is_site_map_page", Flag),
    ("name", Text),
    ("relative_file_path", Text),
    ("title", Text),
    ("top_dir", Text),
    ("version", Text),
];

const SITE_MAP: Fields = &[
    ("category_list", List(&Category)),
    ("metrics", Metrics),
    ("stats", Stats),
];

const PROJECT: Fields = &[
    ("category_title", Text),
    ("class_count", Number),
    ("description_count", Number),
    ("description_elements", List(&Element)),
    ("directory_list", List(&Directory)),
    ("ecf_name", Text),
    ("ecf_path", Text),
    ("has_ecf_name", Flag),
    ("has_sub_directory", Flag),
    ("relative_path", Text),
    ("type", Text),
];

const CLASS: Fields = &[
    ("class_text", Text),
    ("client_examples", List(&Class)),
    ("description_elements", List(&Element)),
    ("ecf_contents_path", Text),
    ("further_information", Text),
    ("has_description", Flag),
    ("has_fields", Flag),
    ("has_further_information", Flag),
    ("html_path", Text),
    ("is_library", Flag),
    ("name_as_lower", Text),
    ("note_fields", List(&Note)),
    ("notes_text", Text),
    ("relative_dir", Text),
    ("source_path", Text),
];

const CATEGORY: Fields = &[("id", Text), ("name", Text), ("page_list", List(&Project))];

const DIRECTORY: Fields = &[
    ("class_list", List(&Class)),
    ("contents_dir_title", Text),
    ("dir_title", Text),
    ("index", Number),
    ("section", Text),
];

const ELEMENT: Fields = &[("tag_name", Text), ("text", Text)];

const NOTE_FIELD: Fields = &[("element_list", List(&Element)), ("title", Text)];

const STATS: Fields = &[
    ("class_count", Number),
    ("mega_bytes", Text),
    ("word_count", Number),
];

const METRICS: Fields = &[
    ("average_keyword_plus_identifier_count", Number),
    ("class_count", Number),
    ("external_routine_count", Number),
    ("formatted_mega_bytes", Text),
    ("identifier_count", Number),
    ("keyword_count", Number),
    ("keyword_plus_identifier_count", Number),
    ("keyword_to_indentifier_ratio", Text),
    ("routine_count", Number),
    ("routine_count_band_table", Table(&Number)),
];

impl ValueType {
    /// The name and the type of each field. Only a record has any.
    pub fn fields(self) -> impl Iterator<Item = (&'static str, ValueType)> {
        let page_fields = match self {
            SiteMap | Project | Class => ANY_PAGE,
            _ => &[],
        };
        page_fields.iter().chain(self.own_fields()).copied()
    }

    fn own_fields(self) -> Fields {
        match self {
            SiteMap => SITE_MAP,
            Project => PROJECT,
            Class => CLASS,
            Category => CATEGORY,
            Directory => DIRECTORY,
            Element => ELEMENT,
            Note => NOTE_FIELD,
            Stats => STATS,
            Metrics => METRICS,
            Text | Number | Flag | List(_) | Table(_) => &[],
        }
    }

    /// Whether a template can print a value of this type, or compare two.
    pub fn is_printable(self) -> bool {
        matches!(self, Text | Number | Flag)
    }
}
