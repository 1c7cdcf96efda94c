use super::Documents;
use crate::doc::ClassDoc;
use crate::ecf::Workspace;
use crate::model::{Model, SourceText};
use crate::support::hashing;

const ANY: (&str, &str) = ("any.e", "class ANY feature twin: like Current do end end");
const PILE: (&str, &str) = (
    "pile.e",
    "deferred class PILE [G] feature
        count: ANY
        put alias \"+\" (v: G): PILE [G] -- Add `v'.
            require room: count.twin /= v deferred end
    invariant count /= Void end",
);
const CRATE: (&str, &str) = (
    "crate.e",
    "note description: \"A box.\" frozen class CRATE obsolete \"Old.\"
    inherit PILE [CRATE] rename count as size end
    create make create {PILE} copy_of convert make ({ANY})
    feature {PILE} make, copy_of (a: ANY) obsolete \"Older.\" do end
    feature put alias \"+\" (w: CRATE): CRATE do ensure then size = w end end",
);

/// The document of `CRATE` among these files, each a path and its text.
fn crate_among(files: &[(&str, &str)]) -> ClassDoc {
    let workspace = Workspace::of_files(files.iter().map(|(path, _)| path.to_string()));
    let texts = files.iter().map(|(_, it)| SourceText::new(it.to_string()));
    let model = Model::build(&workspace, texts.collect(), &[], &mut Vec::new());
    let docs = Documents::new(&model);
    let class = docs.classes().find(|&it| docs.name(it) == "CRATE").unwrap();
    ClassDoc::clone(docs.of(class))
}

#[test]
fn a_stored_document_comes_back_equal_and_with_the_same_hash() {
    let doc = crate_among(&[ANY, CRATE, PILE]);
    assert_eq!((doc.ancestors.len(), doc.features.len()), (3, 5));
    let from_bytes = postcard::from_bytes(&postcard::to_allocvec(&doc).unwrap());
    let from_json = serde_json::from_str(&serde_json::to_string(&doc).unwrap());
    let copies: [ClassDoc; 2] = [from_bytes.unwrap(), from_json.unwrap()];
    for copy in copies {
        assert_eq!(copy, doc);
        assert_eq!(hashing::of(&copy), hashing::of(&doc));
    }
}

#[test]
fn an_unrelated_class_changes_no_id_in_a_document() {
    // Its file comes first, so every other class gets another position in the model.
    let unrelated = ("a.e", "class A feature c: CRATE end");
    let doc = crate_among(&[unrelated, ANY, CRATE, PILE]);
    assert_eq!(doc, crate_among(&[ANY, CRATE, PILE]));
}

#[test]
fn an_inherited_contract_is_part_of_the_hash() {
    let stricter = PILE.1.replace("room:", "some: v /= Void; room:");
    assert_ne!(
        hashing::of(crate_among(&[ANY, CRATE, (PILE.0, &stricter)])),
        hashing::of(crate_among(&[ANY, CRATE, PILE]))
    );
}
