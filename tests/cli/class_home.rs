//! The contract page as a class's home, and the list of what is obsolete.

use crate::support::Repo;

#[test]
fn lists_and_prose_lead_to_the_contract_page() {
    let repo = Repo::sample();
    repo.config("guides: [guide]").publish();
    let pile = "library/core/containers/pile.api.html";
    repo.page("all-classes.html").links("PILE", pile);
    repo.page("library/core.html")
        .links("PILE", "core/containers/pile.api.html");
    repo.page("guide/index.html")
        .links("PILE", &format!("../{pile}"))
        .links("RECEIPT.total", "../library/text/receipt.api.html#f-total");
    repo.page(pile).links("Source", "pile.html");
}

#[test]
fn it_carries_the_notes_the_client_examples_and_the_guides() {
    let repo = Repo::sample();
    repo.config("guides: [guide]").publish();
    repo.page("library/core/containers/pile.api.html")
        .says("Descendants PILE* ARRAYED_PILE BOUNDED_PILE RECEIPT");
    repo.page("library/core/math/money.api.html")
        .says("Client examples: TILL")
        .links("TILL", "../../../example/till/source/till.html")
        .links("The sample's guide", "../../../guide/index.html");
}

#[test]
fn only_a_class_that_inherits_entries_has_the_switch() {
    let repo = Repo::of_classes(&["class A feature f do end end", "class B inherit A end"]);
    repo.publish();
    repo.page("src/a.api.html").does_not_say("own features");
    repo.page("src/b.api.html").says("own features");
}

#[test]
fn the_sidebar_offers_the_nearest_classes_of_the_same_folder() {
    let repo = Repo::of_classes(&[]);
    for number in 10..70 {
        repo.class("src", &format!("class C{number} end"));
    }
    repo.class("src/below", "class C40_BELOW end").publish();
    for page in ["src/c40.api.html", "src/c40.html"] {
        repo.page(page)
            .has_html("id=\"el-neighbours\"")
            .links("lib", "../lib.html#C40");
    }
    repo.loaded("src/c40")
        .neighbours()
        .links("C39", "src/c39.api.html")
        .links("C41", "src/c41.api.html")
        .says("…")
        .does_not_say("C10")
        .does_not_say("C40_BELOW");
}

#[test]
fn what_is_obsolete_is_marked_and_listed_where_it_is_declared() {
    let repo = Repo::of_classes(&[
        "class OLD obsolete \"Use <NEW>.\" end",
        "class NEW feature
            part: OLD
            drop obsolete \"Use clear.\" do end
        feature {NONE}
            wipe obsolete \"\" do end
        end",
        "class HEIR inherit NEW end",
    ]);
    repo.publish();
    repo.page("index.html").links("Obsolete", "obsolete.html");
    repo.page("obsolete.html")
        .says("NEW.drop Use clear. NEW.wipe hidden feature OLD class Use <NEW>.")
        .links("NEW.drop", "src/new.api.html#f-drop")
        .links("NEW.wipe", "src/new.html#f-wipe")
        .links("OLD", "src/old.api.html")
        .does_not_say("HEIR");
    repo.page("all-classes.html").says("OLD obsolete");
    repo.page("lib.html").says("OLD obsolete");
    repo.page("src/new.api.html")
        .has_html("<li class=\"obsolete\"><a href=\"#f-drop\">");
    repo.loaded("src/new")
        .neighbours()
        .reads("HEIR, NEW, OLD (obsolete)");
}

#[test]
fn an_obsolete_message_reads_like_a_comment() {
    let repo = Repo::of_classes(&[
        "class OLD obsolete \"Use {NEW} & `fresh'.\" end",
        "class NEW feature fresh do end stale obsolete \"Use `fresh' <now>.\" do end end",
    ]);
    repo.publish();
    repo.page("obsolete.html")
        .says("Use fresh <now>.")
        .links("fresh", "src/new.api.html#f-fresh");
    repo.page("src/new.api.html")
        .part("f-stale")
        .has_html("<code>fresh</code></a> &lt;now&gt;.");
    repo.page("src/old.api.html")
        .says("Obsolete. Use {NEW} & fresh.")
        .links("{NEW}", "new.api.html");
}

#[test]
fn the_front_page_offers_no_list_when_nothing_is_obsolete() {
    let repo = Repo::of_classes(&["class A end"]);
    repo.publish();
    repo.page("index.html").does_not_say("Obsolete");
}

#[test]
fn a_list_that_is_cut_says_how_much_is_missing() {
    let repo = Repo::of_classes(&[
        "class A feature -- Access\nf do end g do end end",
        "class B inherit A feature -- Access\nh do end end",
    ]);
    for number in 0..23 {
        repo.class("src/tests", &format!("class T{number} feature b: B end"));
    }
    repo.publish();
    repo.page("src/b.api.html")
        .says("Access h + 2 inherited")
        .links("3 more", "#el-relations");
    repo.page("src/b.html")
        .links("and 3 more", "b.api.html#el-relations");
}
