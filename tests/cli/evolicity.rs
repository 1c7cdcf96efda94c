//! Eiffel-View's templates.

use crate::support::{Repo, without_state};

const CONFIG: &str = "name: Shop & Co\ngithub_url: https://github.com/example/shop
ecf_list: ['library/core.ecf#containers', example/till/till.ecf, test/test.ecf]
templates: {main: t/main.evol, eiffel_source: t/class.evol, site_map_content: t/map.evol, directory_content: t/project.evol, favicon_markup: t/icon}";

pub fn with_templates([map, project, class]: [&str; 3]) -> Repo {
    let repo = Repo::sample();
    let main = "<head>$title</head>\n#if $is_site_map_page then\nmap $version\n#else\n$category_title\n#end\n\t#include ($favicon_markup_path)\n#evaluate ($content_template, $current)\n";
    repo.config(CONFIG)
        .write("t/main.evol", main)
        .write("t/icon", "icon {{ $name }}\n");
    repo.write("t/map.evol", map)
        .write("t/project.evol", project)
        .write("t/class.evol", class);
    repo
}

fn body(repo: &Repo, page: &str) -> String {
    repo.page(page)
        .0
        .split_once("icon {{ $name }}\n")
        .map_or_else(|| repo.page(page).0, |(_, body)| body.to_owned())
}

#[test]
fn the_site_maps_variables() {
    let map = "$stats.class_count $stats.word_count $stats.mega_bytes ${metrics.routine_count}r $metrics.keyword_to_indentifier_ratio
#across $metrics.routine_count_band_table as $band loop
$band.key=$band.item%
#end
#foreach $category in $category_list loop
$loop_index $category.id $category.name:#across $category.page_list as $page loop $page.item.relative_file_path $page.item.type#end
#end
<a href=\"#end\">$3A$unknown.x ${stats.nothing} $$name {% {{";
    let repo = with_templates([map, "", ""]);
    repo.run("publish --site-version 3").exits(0);
    repo.page("index.html")
        .has_html("<head>Shop &amp; Co Sitemap<meta name=\"digest\"")
        .has_html("\nmap 3\n");
    assert_eq!(
        body(&repo, "index.html"),
        "5 270 0.0 13r 19% : 81%
One routine=20%
2 to 10 routines=80%
1 examples Examples: example/till/till.html project
2 libraries_core Libraries (Core): library/core.containers.html library cluster
3 tests Tests: test/test.html project
<a href=\"#end\">$3A$unknown.x ${stats.nothing} $name {% {{\n"
    );
    assert!(!repo.has("site/theme") && !repo.has("site/library/core/containers/pile.api.html"));
}

#[test]
fn a_projects_variables() {
    let project = "$name|$top_dir|$ecf_name|$ecf_path|$relative_path|$class_count|$has_sub_directory
#if $description_count > 10 and not ($description_elements.is_empty or $type /= \"library cluster\") then
#across $description_elements as $it loop$it.cursor_index$it.item.tag_name #end
#end
#across $directory_list as $directory loop
	#across $directory.item.class_list as $class loop
$directory.item.dir_title $class.item.html_path $class.item.further_information
	#end
#end";
    let repo = with_templates(["", project, ""]);
    repo.publish();
    repo.page("library/core.containers.html")
        .has_html("</head>\nCore Library\n");
    assert_eq!(
        body(&repo, "library/core.containers.html"),
        "Containers|..|core.ecf|library/core.ecf|library/core/containers|3|False
1p 2p 3ol 4p 5pre 6p \n\
[ . ] core/containers/arrayed_pile.html notes and client examples
[ . ] core/containers/bounded_pile.html warning and client examples
[ . ] core/containers/pile.html descendants\n"
    );
}

#[test]
fn a_classs_variables_in_classic_html() {
    let class = "$crc_digest.count $name $name_as_lower $source_path $ecf_contents_path $is_library
#across $client_examples as $it loop
$top_dir/$it.item.relative_dir/${it.item.name_as_lower}.html
#end
#across $note_fields as $field loop
#across $field.item.element_list as $it loop
$field.item.title <$it.item.tag_name>$it.item.text
#end
#end
<pre>$notes_text</pre><pre>$class_text</pre>$crc_digest";
    let repo = with_templates(["", "", class]);
    repo.publish();
    let page = repo.page("library/core/containers/bounded_pile.html");
    page.has_html("10 BOUNDED_PILE bounded_pile library/core/containers/bounded_pile.e ../../core.containers.html True\n")
        .has_html("\n../../../test/source/pile_tests.html\n")
        .has_html("Description <p>An <a href=\"arrayed_pile.html\" id=\"source\">ARRAYED_PILE</a> that holds at most <em id=\"code\">capacity</em>")
        .has_html("\n\n</pre><pre>class\n\tBOUNDED_PILE [G]")
        .has_html("count &lt;= capacity");
    assert!(
        page.0
            .trim_end()
            .rsplit_once("</pre>")
            .unwrap()
            .1
            .parse::<u32>()
            .is_ok()
    );
}

#[test]
fn an_error_names_the_line_of_the_template() {
    for (template, error) in [
        (
            "\n#if $name then\n",
            "t/class.evol:2:1: error: this has no `#end`",
        ),
        (
            "a\n\n  #end",
            "t/class.evol:3:3: error: this `#end` closes nothing",
        ),
        (
            "#across $note_feilds as $x loop\n#end",
            ":1:1: error: `$note_feilds` is not a list here; did you mean `note_fields`?",
        ),
        (
            "#if $name > 3 then\n#end",
            "`>` needs two values of one kind",
        ),
        ("#if $name\n", "`#if` needs `then`"),
        (
            "#evaluate (\"class.evol\", $current)",
            "deeper than the limit",
        ),
        ("#include (\"../../outside.txt\")", "is no file in the root"),
    ] {
        let repo = with_templates(["", "", template]);
        repo.write("../outside.txt", "")
            .run("publish")
            .exits(2)
            .reports(error);
        assert!(!repo.has("site"));
    }
}

#[test]
fn eiffel_views_pages_are_replaced_and_its_style_sheets_left_alone() {
    let repo = with_templates(["", "", "new"]);
    repo.write(
        "site/index.html",
        "<meta name=\"Generator\" content=\"Eiffel-View repository publisher\"/>",
    );
    repo.write(
        "site/example/till/source/till.html",
        "<meta name=\"description\" content=\"Source code for class TILL\"/>",
    );
    repo.write("site/Contents.md", "# Old")
        .write("site/css/default.css", "body {}")
        .publish();
    repo.page("example/till/source/till.html").says("new");
    assert_eq!(repo.read("site/css/default.css"), "body {}");
}

#[test]
fn a_page_follows_the_notes_of_its_client_examples() {
    let class = "#across $client_examples as $c loop\n#across $c.item.description_elements as $e loop\n$e.item.text\n#end\n#end";
    let repo = with_templates(["", "", class]);
    repo.publish();
    repo.edit("test/source/pile_tests.e", "Tests of", "Trials of")
        .publish();
    repo.page("library/core/containers/bounded_pile.html")
        .says("Trials of");
}

#[test]
fn contract_pages_and_search_come_beside_pages_that_stay_the_same() {
    let repo = with_templates(["$name", "$name", "$notes_text $class_text"]);
    repo.publish();
    let classic = without_state(repo.tree("site"));
    repo.config(&format!("{CONFIG}\ncontract_pages: true"))
        .publish();
    let extended = repo.tree("site");
    for (path, bytes) in &classic {
        assert!(extended.get(path) == Some(bytes), "{path} changed");
    }
    // The classic source page has no anchors for features.
    repo.page("library/core/containers/pile.api.html")
        .has_html("theme/style.css")
        .part("f-push")
        .says("has_room: not is_full")
        .links("source", "pile.html");
    repo.page("all-classes.html")
        .links("PILE", "library/core/containers/pile.api.html");
    assert!(repo.read("site/search/names.js").contains("BOUNDED_PILE"));
    assert!(repo.has("site/search.html"));
}
