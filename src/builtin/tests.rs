//! The tree that is shipped, and the tables that are derived for it.

use super::*;

#[test]
fn every_shipped_file_unpacks() {
    let mut count = 0;
    for file in ["library", "contrib", "unstable"]
        .into_iter()
        .flat_map(files_below)
    {
        let text = read_from_tree_or_disk(&path(file), &mut Vec::new()).unwrap();
        let ending = if file.ends_with(".ecf") {
            ">\n"
        } else {
            "end\n"
        };
        assert!(text.ends_with(ending), "{file}");
        count += 1;
    }
    assert!(count > 8000, "{count}");
}

#[test]
fn the_tree_stays_within_its_size() {
    assert!(include_bytes!("libraries.bin").len() < 2_800_000);
}

#[test]
fn a_class_has_its_interface_and_no_comment_or_body() {
    let file = find("library/base/elks/structures/list/arrayed_list.e").unwrap();
    let text = read_from_tree_or_disk(&file, &mut Vec::new()).unwrap();
    assert!(text.contains("class ARRAYED_LIST"), "{text}");
    assert!(text.contains("make_filled"), "{text}");
    assert!(!text.contains("--") && !text.contains(":="), "{text}");
}

#[test]
fn names_lead_to_the_main_libraries_first() {
    let ise_path_of = |name| class_names().find(|it| it.name == name).unwrap().ise_path;
    assert_eq!(ise_path_of("ARRAYED_LIST"), "library/base");
    assert_eq!(ise_path_of("DATE"), "library/time");
    assert_eq!(
        ise_path_of("JSON_OBJECT"),
        "contrib/library/text/parser/json/library/kernel"
    );
}

#[test]
fn the_table_of_names_gives_each_name_to_one_class() {
    let table = class_names::table(vec![
        "contrib/library/x/src/list.e",
        "contrib/library/x/src/only.e",
        "library/abc/list.e",
        "library/base/deep/list.e",
        "library/base/not a name.e",
        "framework/hidden.e",
    ]);
    assert_eq!(table, "contrib/library/x/src\tONLY\nlibrary/base\tLIST\n");
}

#[test]
fn an_iron_project_is_a_name_or_a_path() {
    let manifest = "package kit\n\nproject\n\tkit = \"lib/main.ecf\"\n\nnote\n\tother = x.ecf\nend";
    let table = iron::row("contrib/kit", manifest).unwrap();
    let locate = |package, project| iron::locate(&table, package, project);
    assert_eq!(
        locate("kit", "kit.ecf").unwrap(),
        "contrib/kit/lib/main.ecf"
    );
    assert_eq!(locate("KIT", "kit").unwrap(), "contrib/kit/lib/main.ecf");
    assert_eq!(locate("kit", "other.ecf").unwrap(), "contrib/kit/other.ecf");
    assert_eq!(locate("absent", "kit.ecf"), None);
}
