//! A user's Tera templates.

use std::path::Path;

use crate::support::{Repo, tree};

/// Each template of the first release, a page of the sample that uses it, and its blocks.
const RELEASED_BLOCKS: [(&str, &str, &str); 7] = [
    (
        "base",
        "all-classes.html",
        "title head header heading sidebar content footer",
    ),
    (
        "site_map",
        "index.html",
        "introduction guides projects readme statistics",
    ),
    (
        "project",
        "library/core.html",
        "description libraries classes",
    ),
    ("class_base", "library/text/receipt.html", "description"),
    (
        "class",
        "library/text/receipt.html",
        "tabs view notes related source",
    ),
    (
        "contract",
        "library/text/receipt.api.html",
        "declaration features invariant inherited relations",
    ),
    ("guide", "guide/index.html", "table_of_contents text"),
];

fn themed_sample() -> Repo {
    let repo = Repo::sample();
    repo.config("guides: [guide]\ngithub_url: https://example.org/shop\ntheme: {dir: look}");
    repo.write(
        "README.md",
        "# Shop\n\nIt sells.\n\n## Prices\n\nThey are low.\n",
    );
    repo
}

/// Those templates print every variable and field that was released.
#[test]
fn the_first_releases_templates_still_build_as_a_theme() {
    let repo = themed_sample();
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/themes/30ef4dd");
    for (name, text) in tree(&folder) {
        repo.write(&format!("look/{name}"), text);
    }
    repo.publish().quietly();
    repo.page("index.html").says("It sells.").says("Core Types");
    repo.page("all-classes.html").says("P PILE PILE_TESTS");
    repo.page("library/core.html")
        .links("MONEY", "core/math/money.html")
        .says("Only the top item can be seen or removed.");
    let receipt = repo.page("library/text/receipt.api.html");
    receipt.says("free_gift: price = {MONEY}.zero");
    receipt.says("From PILE [MONEY]").says("is_empty");
}

#[test]
fn every_released_block_can_still_be_extended() {
    for (template, page, blocks) in RELEASED_BLOCKS {
        let repo = themed_sample();
        let mut text = format!("{{% extends \"builtin/{template}.html\" %}}");
        for block in blocks.split(' ') {
            text += &format!("{{% block {block} %}}{{{{ super() }}}}[{block}]{{% endblock %}}");
        }
        repo.write(&format!("look/{template}.html"), text).publish();
        // The page's own template fills these three of `base.html`, and does not ask for its text.
        let is_shown =
            |block: &&str| template != "base" || !["heading", "sidebar", "content"].contains(block);
        for block in blocks.split(' ').filter(is_shown) {
            repo.page(page).has_html(&format!("[{block}]"));
        }
    }
}

#[test]
fn a_theme_extends_the_built_in_one_block_by_block() {
    let repo = Repo::of_classes(&["class A end"]);
    repo.config("theme: {dir: look, logo: logo.svg, accent: '#0a6b5c', extra_css: more.css}");
    repo.write("logo.svg", "<svg/>").write("more.css", "h1 {}");
    repo.write(
        "look/base.html",
        "{% extends \"builtin/base.html\" %}{% block footer %}By {{ site.name }}{% endblock %}",
    );
    repo.publish();
    repo.page("src/a.html")
        .says("class A")
        .says("By repo")
        .has_html("src=\"../theme/logo.svg\"")
        .has_html("../theme/extra.css");
    assert!(
        repo.read("site/theme/style.css")
            .ends_with(":root { --accent: #0a6b5c; }\n")
    );

    repo.remove("site").write(
        "look/class.html",
        "{% extends \"builtin/class.html\" %}\n{% block notes %}{{ typo }}{% endblock %}",
    );
    repo.run("publish")
        .exits(2)
        .reports("look/class.html:2:21: error:");
    assert!(!repo.has("site"));
    repo.run("publish --builtin-theme").exits(0);
}

/// `BELL.ring` has a caller, a test and a redefinition.
fn bell_with_theme(template: &str, blocks: &str) -> Repo {
    let repo = Repo::of_classes(&[
        "class BELL feature ring do end end",
        "class GONG inherit BELL redefine ring end feature ring do end end",
        "class DOOR feature open (bell: BELL) do bell.ring end end",
        "class TRIAL feature test note testing: \"covers/{BELL}.ring\" do end end",
    ]);
    let text = format!("{{% extends \"builtin/{template}\" %}}{blocks}");
    repo.config("theme: {dir: look}")
        .write(&format!("look/{template}"), text);
    repo.publish().quietly();
    repo
}

#[test]
fn a_theme_that_prints_a_long_list_gets_it_in_the_page() {
    let repo = bell_with_theme(
        "contract.html",
        "{% block relations %}<div id=\"mine\">{{ on_demand }} {{ clients.count }} {{ clients.links }}
        {% for section in sections %}{% for feature in section.features %}{{ feature.uses }}
        {% for test in feature.tests %}{{ test.name }}{% endfor %}{% endfor %}{% endfor %}
        {{ neighbours.links }}</div>{% endblock %}",
    );
    repo.page("src/bell.api.html")
        .part("mine")
        .says("false 1 DOOR Redefined in GONG Called by DOOR.open")
        .says("TRIAL.test BELL DOOR GONG TRIAL")
        .links("DOOR.open", "door.html#f-open");

    repo.edit("src/door.e", "open", "knock").publish();
    repo.page("src/bell.api.html").says("Called by DOOR.knock");
}

#[test]
fn a_theme_that_prints_no_long_list_stays_light() {
    let footer =
        "{% block footer %}<p hidden>No clients or tests.</p>{{ site.name }}{% endblock %}";
    let repo = bell_with_theme("base.html", footer);
    repo.page("src/bell.api.html")
        .says("No clients or tests.")
        .does_not_say("DOOR")
        .does_not_say("TRIAL");
    repo.loaded("src/bell").callers("ring").reads("DOOR.open");
}
