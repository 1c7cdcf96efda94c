//! The one-line entries of inherited features, and the contracts that they open to.

use crate::support::Repo;

const TIN: &str = "class TIN [G] feature
	put (v: G)
			-- Add `v'. It goes on top.
		require room: not is_full; typed: attached {G} v do ensure True end
	wipe do ensure bare: not is_full end
	is_full: BOOLEAN
end";

#[test]
fn a_one_liner_says_whether_there_is_a_precondition() {
    let repo = Repo::of_classes(&[TIN, "class BOX [G] inherit TIN [G] end"]);
    repo.publish().quietly();
    let page = repo.page("src/box.api.html");
    page.part("f-put")
        .reads("put (v: G) require TIN Add v.")
        .links("put", "tin.api.html#f-put");
    page.part("f-wipe").reads("wipe ensure TIN");
    page.part("f-is_full").reads("is_full: BOOLEAN TIN");
}

#[test]
fn a_contract_is_stored_again_only_where_it_reads_otherwise() {
    let repo = Repo::of_classes(&[
        TIN,
        "class BOX [G] inherit TIN [G] end",
        "class CAN inherit TIN [BEAN] rename put as fill, is_full as is_packed end end",
        "class BEAN end",
    ]);
    repo.publish().quietly();
    let contract = |stem, feature| repo.loaded(stem).contract(feature);
    contract("src/tin", "put")
        .unwrap()
        .says("require from TIN room: not is_full; typed: attached {G} v");
    assert!(contract("src/box", "put").is_none());
    contract("src/can", "fill")
        .unwrap()
        .says("require from TIN room: not is_packed; typed: attached {BEAN} v")
        .links("TIN", "src/tin.api.html#f-put")
        .links("BEAN", "src/bean.api.html");
    contract("src/can", "wipe")
        .unwrap()
        .reads("ensure from TIN bare: not is_packed");
}

#[test]
fn many_one_liners_stand_under_one_link_and_keep_their_anchors() {
    let keys: String = (10..40)
        .map(|it| format!("key_{it}: ANY require key_{it} /= Void do end\n"))
        .collect();
    let repo = Repo::of_classes(&[
        &format!("class PIANO feature\n{keys} end"),
        "class GRAND inherit PIANO rename key_39 as top end end",
    ]);
    repo.publish().quietly();
    let page = repo.page("src/grand.api.html");
    page.says("From PIANO key_10: ANY require key_11: ANY require")
        .links("PIANO", "piano.api.html#f-key_10");
    page.part("f-key_38").reads("key_38: ANY require");
    page.part("f-top").links("top", "piano.api.html#f-key_39");
}

#[test]
fn a_feature_of_a_built_in_library_is_a_one_liner_that_leads_to_its_documentation() {
    let repo = Repo::of_classes(&[
        "class WORDS inherit ARRAYED_LIST [STRING] rename first as head end end",
    ]);
    repo.publish().quietly();
    let head = repo.page("src/words.api.html").part("f-head");
    head.says("require ARRAYED_LIST, was first, not read");
    assert!(head.hrefs("head")[0].ends_with("/arrayed_list_flatshort.html#f_first"));
}

#[test]
fn an_opened_contract_leads_to_the_versions_that_are_in_force() {
    let repo = Repo::of_classes(&[
        TIN,
        "class VAT [G] inherit TIN [G] redefine is_full end feature is_full: BOOLEAN end",
    ]);
    repo.publish().quietly();
    // The heir shares its parent's text, in which a name leads to its anchor on whichever page shows it.
    assert!(repo.loaded("src/vat").contract("put").is_none());
    let contract = repo.loaded("src/tin").contract("put").unwrap();
    assert_eq!(contract.hrefs("is_full"), ["#f-is_full"]);
    repo.page("src/vat.api.html")
        .part("f-is_full")
        .says("redefined");
}
