//! Every format tells the same facts of one class, since all are written from its document.

use serde_json::{Value, json};

use crate::support::Repo;

const PURSE: &str = r#"deferred class PURSE [G]
feature
    count: INTEGER
    put (v: G)
            -- Add `v' to the purse.
        require
            has_room: count < 10
        deferred
        end
end"#;

const WALLET: &str = r#"note
    description: "Holds coins for later."
frozen class WALLET
obsolete "Use VAULT instead."
inherit
    PURSE [COIN] rename count as size end
inherit {NONE}
    LEDGER
create
    make
convert
    make ({COIN}),
    as_coin: {COIN}
feature
    make (first: COIN) do end
    as_coin: COIN do end
    put (coin: COIN) do ensure then grown: size > old size end
    frozen merged alias "+" (other: WALLET): WALLET do end
    drain obsolete "Call spend instead." do end
end"#;

/// The class before it had any of the facts.
const PLAIN_WALLET: &str = r#"class WALLET
create
    make
feature
    make (first: COIN) do end
    as_coin: COIN do end
    put (coin: COIN) do end
    merged (other: WALLET): WALLET do end
    drain do end
end"#;

/// What every format that sets the class as Eiffel must say.
const AS_EIFFEL: [&str; 12] = [
    "Holds coins for later.",
    "frozen class",
    "Use VAULT instead.",
    "inherit PURSE [COIN]",
    "inherit {NONE} LEDGER",
    "make ({COIN}), as_coin: {COIN}",
    r#"merged alias "+" (other: WALLET): WALLET"#,
    "Call spend instead.",
    "to the purse.",
    "from PURSE",
    "has_room: size < 10",
    "grown: size > old size",
];

fn repo_with(wallet: &str) -> Repo {
    Repo::of_classes(&["class COIN end", "class LEDGER end", PURSE, wallet])
}

fn on_one_line(text: &str) -> String {
    Vec::from_iter(text.split_whitespace()).join(" ")
}

#[track_caller]
fn assert_says(format: &str, text: &str, facts: &[&str]) {
    let text = on_one_line(text);
    for fact in facts {
        assert!(text.contains(fact), "{format} lacks `{fact}`:\n{text}");
    }
}

/// The item of a JSON list that has this name.
#[track_caller]
fn named<'v>(list: &'v Value, name: &str) -> &'v Value {
    let mut items = list.as_array().unwrap().iter();
    items.find(|it| it["name"] == name).unwrap()
}

#[test]
fn the_page_the_markdown_show_and_export_say_the_same() {
    let repo = repo_with(WALLET);
    repo.publish().quietly();
    let page = repo.page("src/wallet.api.html");
    assert_says("the page", &page.text(), &AS_EIFFEL);
    assert_says("the page", &page.text(), &["size: INTEGER"]);
    assert_says("merged", &page.part("f-merged").text(), &["frozen"]);

    repo.run("export --output out").exits(0);
    let shown = repo.run("show WALLET").exits(0).stdout;
    assert_eq!(repo.read("out/src/wallet.txt"), shown);
    for (format, text) in [("Markdown", repo.read("site/lib.api.md")), ("show", shown)] {
        assert_says(format, &text, &AS_EIFFEL);
        assert_says(format, &text, &["frozen merged"]);
    }
    repo.run("show WALLET.size")
        .prints("(from PURSE, where it is `count')");
    repo.run("show WALLET.+").prints("frozen merged");
}

#[test]
fn the_json_says_the_same() {
    let api = repo_with(WALLET).run("api --contracts").exits(0).stdout;
    let api: Value = serde_json::from_str(&api).unwrap();
    let wallet = named(&api["classes"], "WALLET");
    assert_eq!(wallet["line"], 3);
    assert_eq!(wallet["description"], "Holds coins for later.");
    assert_eq!(wallet["marks"], json!(["frozen"]));
    assert_eq!(wallet["obsolete_message"], "Use VAULT instead.");
    assert_eq!(
        wallet["actual_parents"],
        json!([
            {"name": "PURSE", "type": "PURSE [COIN]", "conforming": true},
            {"name": "LEDGER", "type": "LEDGER", "conforming": false},
        ])
    );
    assert_eq!(
        wallet["conversions"],
        json!([
            {"feature": "make", "direction": "from", "type": "COIN"},
            {"feature": "as_coin", "direction": "to", "type": "COIN"},
        ])
    );

    let feature = |name| named(&wallet["features"], name);
    assert_eq!(feature("merged")["aliases"], json!(["+"]));
    assert_eq!(feature("merged")["marks"], json!(["frozen"]));
    assert_eq!(feature("merged")["line"], 18);
    assert_eq!(feature("drain")["obsolete_message"], "Call spend instead.");
    assert_eq!(feature("size")["written_in"], "PURSE");
    assert_eq!(feature("size")["written_as"], "count");
    assert_eq!(feature("size")["line"], 3);
    assert_eq!(feature("is_equal")["line"], Value::Null);
    assert_eq!(feature("put")["comment"], "Add `coin' to the purse.");
    assert_eq!(
        feature("put")["require"],
        json!([{"from": "PURSE", "clauses": [{"tag": "has_room", "text": "size < 10"}]}])
    );
    assert_eq!(
        feature("put")["ensure"],
        json!([{"from": "WALLET", "clauses": [{"tag": "grown", "text": "size > old size"}]}])
    );
}

#[test]
fn the_search_index_says_the_same() {
    let repo = repo_with(WALLET);
    repo.publish().quietly();
    let files = repo.tree("site/search").into_values();
    let index: String = files.map(|it| String::from_utf8(it).unwrap()).collect();
    let facts = [
        r#""frozen class WALLET","Holds coins for later.""#,
        r#"["merged","(other: WALLET): WALLET""#,
        "to the purse.",
        // Each name is followed by its flags, where 4 stands for obsolete.
        r#"["WALLET","src/wallet",0,12,"#,
        r#"["drain",7,"#,
        r#"["size",3,0,2,"count"]"#,
    ];
    assert_says("the index", &index, &facts);
}

#[test]
fn diff_says_the_same() {
    let repo = repo_with(PLAIN_WALLET);
    repo.commit("v1").class("src", WALLET);
    let report = repo.run("diff v1").exits(1).stdout;
    let facts = [
        "wallet.e:3: WALLET: The class becomes frozen.",
        "The class becomes obsolete. + Use VAULT instead.",
        "The class conforms to a new ancestor. + PURSE [COIN]",
        "A conversion is new. + from COIN",
        "A conversion is new. + to COIN",
        "wallet.e:18: WALLET.merged: The feature becomes frozen.",
        "WALLET.merged: An alias is new. + +",
        "WALLET.drain: The feature becomes obsolete. + Call spend instead.",
        "wallet.e:6: WALLET.size: The feature is new. It comes from PURSE.",
        "It comes from PURSE. + has_room: size < 10",
        "The postcondition gains a clause. + grown: size > old size",
    ];
    assert_says("diff", &report, &facts);
    // No client can tell a parent that the class does not conform to.
    assert!(!report.contains("LEDGER"), "{report}");
}

#[test]
fn the_markdown_has_a_feature_under_the_heir_that_first_exports_it() {
    let repo = Repo::of_classes(&[
        "class P feature {NONE} secret (n: INTEGER) require positive: n > 0 do end end",
        "class Q inherit P export {ANY} secret end end",
    ]);
    repo.publish().quietly();
    let markdown = repo.read("site/lib.api.md");
    assert_says("Markdown", &markdown, &["secret (n: INTEGER)", "n > 0"]);
}
