//! The variables that Evolicity templates may use, and their types. `values` supplies them.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Text,
    Number,
    Flag,
    List(&'static Type),
    /// A list of `key` and `item` pairs.
    Table(&'static Type),
    SiteMap,
    Project,
    Class,
    Category,
    Directory,
    Element,
    NoteField,
    Stats,
    Metrics,
}

use Type::*;

type Fields = &'static [(&'static str, Type)];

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

impl Type {
    pub fn fields(self) -> impl Iterator<Item = (&'static str, Type)> {
        let shared = if matches!(self, SiteMap | Project | Class) {
            ANY_PAGE
        } else {
            &[]
        };
        shared.iter().chain(self.own_fields()).copied()
    }

    fn own_fields(self) -> Fields {
        match self {
            SiteMap => &[
                ("category_list", List(&Category)),
                ("metrics", Metrics),
                ("stats", Stats),
            ],
            Project => &[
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
            ],
            Class => &[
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
                ("note_fields", List(&NoteField)),
                ("notes_text", Text),
                ("relative_dir", Text),
                ("source_path", Text),
            ],
            Category => &[("id", Text), ("name", Text), ("page_list", List(&Project))],
            Directory => &[
                ("class_list", List(&Class)),
                ("contents_dir_title", Text),
                ("dir_title", Text),
                ("index", Number),
                ("section", Text),
            ],
            Element => &[("tag_name", Text), ("text", Text)],
            NoteField => &[("element_list", List(&Element)), ("title", Text)],
            Stats => &[
                ("class_count", Number),
                ("mega_bytes", Text),
                ("word_count", Number),
            ],
            Metrics => &[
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
            ],
            Text | Number | Flag | List(_) | Table(_) => &[],
        }
    }

    pub fn is_printable(self) -> bool {
        matches!(self, Text | Number | Flag)
    }
}
