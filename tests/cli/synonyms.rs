//! Features that are declared together share one entry.

use crate::support::Repo;

#[test]
fn synonyms_are_one_entry_with_an_anchor_for_each_name() {
    let repo = Repo::of_classes(&[
        "class PUMP feature start, run, go (speed: INTEGER)\n-- Begin.\nrequire slow: speed < 9 do end end",
        "class WELL inherit PUMP end",
        "class FARM feature water (pump: PUMP) do pump.run (1) end end",
    ]);
    repo.publish().quietly();
    let pump = repo.page("src/pump.api.html");
    pump.part("f-start")
        .reads("start, run, go (speed: INTEGER) source Begin. require slow: speed < 9")
        .has_html("id=\"f-run\"")
        .has_html("id=\"f-go\"");
    assert_eq!(pump.text().matches("slow:").count(), 1);
    repo.page("src/well.api.html")
        .part("f-start")
        .reads("start, run, go (speed: INTEGER) require PUMP Begin.")
        .has_html("id=\"f-run\"")
        .has_html("id=\"f-go\"");
    let uses = repo.loaded("src/pump");
    uses.callers("run").reads("FARM.water");
    uses.callers("start").reads("");
}

#[test]
fn a_synonym_that_an_heir_redefines_stands_by_itself() {
    let repo = Repo::of_classes(&[
        "class PUMP feature start, run, go do end end",
        "class WELL inherit PUMP redefine run end feature run do ensure then wet: True end end",
    ]);
    repo.publish().quietly();
    let well = repo.page("src/well.api.html");
    well.part("f-run").says("wet: True").does_not_say("start");
    well.part("f-start").says("start, go").does_not_say("run");
}

/// The bytes of each file of a site in which `name_count` synonyms have a long comment and contract.
fn file_sizes(name_count: usize, config: &str) -> Vec<(String, usize)> {
    let names: Vec<_> = (0..name_count).map(|it| format!("name_{it}")).collect();
    let comment: String = (0..100).map(|it| format!("word_{it} ")).collect();
    let clauses: String = (0..100)
        .map(|it| format!("above_{it}: x > {it} and ready\n"))
        .collect();
    let declaration = format!(
        "{} (x: G)\n-- {comment}\nrequire {clauses} do end",
        names.join(", ")
    );
    let repo = Repo::of_classes(&[
        &format!("class MANY [G] feature ready: BOOLEAN\n{declaration} end"),
        "class HEIR inherit MANY [INTEGER] rename ready as set end end",
    ]);
    repo.config(config).publish().quietly();
    let files = repo.tree("site").into_iter();
    files.map(|(path, bytes)| (path, bytes.len())).collect()
}

#[test]
fn one_more_synonym_costs_each_file_its_name_and_not_its_contract() {
    const MORE_NAMES: usize = 200;
    /// The comment alone has more than three times as many.
    const MOST_BYTES_PER_NAME: usize = 250;
    for config in ["flat_contracts: false", "flat_contracts: true"] {
        let few = file_sizes(2, config);
        let many = file_sizes(2 + MORE_NAMES, config);
        assert_eq!(few.len(), many.len());
        for ((path, small), (_, large)) in few.into_iter().zip(many) {
            let per_name = large.saturating_sub(small) / MORE_NAMES;
            assert!(
                per_name <= MOST_BYTES_PER_NAME,
                "{path} grows by {per_name} with {config}"
            );
        }
    }
}
