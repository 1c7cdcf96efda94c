//! Damaged inputs of every kind go through the whole pipeline without a panic.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::support::Repo;

#[path = "../../src/support/damaged_text.rs"]
mod damaged_text;

fn damaged(sample: &'static str, count: usize) -> Vec<String> {
    let mut runner = TestRunner::new(damaged_text::config());
    (0..count)
        .map(|_| {
            damaged_text::of(sample)
                .new_tree(&mut runner)
                .unwrap()
                .current()
        })
        .collect()
}

#[test]
fn classes_still_get_pages_with_their_exact_source() {
    let repo = Repo::sample();
    let mut classes = damaged(include_str!("../../sample/library/text/receipt.e"), 100);
    classes.extend(damaged(
        include_str!("../../sample/library/core/containers/pile.e"),
        100,
    ));
    classes
        .iter()
        .zip(0..)
        .for_each(|(text, index)| _ = repo.write(&format!("library/text/m{index}.e"), text));
    repo.publish();
    for (text, index) in classes.iter().zip(0..) {
        assert_eq!(
            &repo
                .page(&format!("library/text/m{index}.html"))
                .part("source")
                .exact_text(),
            text
        );
    }
    repo.run("api").exits(0);
    repo.run("check --coverage")
        .prints("Checked 4 projects, 207 classes");
}

#[test]
fn discovered_ecfs_are_warnings() {
    let repo = Repo::sample();
    let xml = damaged(include_str!("../../sample/library/core.ecf"), 200)
        .into_iter()
        .map(|text| (text, "ecf"));
    let pyxis = damaged(include_str!("../../sample/library/receipts.pecf"), 200)
        .into_iter()
        .map(|text| (text, "pecf"));
    xml.chain(pyxis)
        .zip(0..)
        .for_each(|((text, extension), index)| {
            _ = repo.write(&format!("library/m{index}.{extension}"), text)
        });
    repo.publish().prints("7 classes");
}

#[test]
fn configs_and_templates_work_or_are_refused() {
    const TEMPLATE: &str = "#if not ($name = \"é\" or $note_fields.count > 1) then\n${name}.x {\n#else\n\
        #across $note_fields as $f loop $f.item.title #end\n#end\n#foreach $a, $b in $client_examples loop\n$a.name\n#end\n\
        #include (\"icon\")\n#evaluate (\"map.evol\", $current)\n";
    let repo = crate::evolicity::with_templates(["", "", ""]);
    for (file, sample, input) in [
        ("t/class.evol", TEMPLATE, "."),
        (
            "m.yaml",
            "name: A\necf_list:\n  - {path: library/core.ecf, ignore: [math]}\n  - &a 'test/test.ecf#tests'\n  - *a\n",
            "m.yaml",
        ),
        (
            "config/m.pyx",
            include_str!("../../config/config.pyx"),
            "config/m.pyx",
        ),
    ] {
        for text in damaged(sample, 40) {
            let run = repo
                .write(file, &text)
                .run(&format!("publish {input} --dry-run --root . --output site"));
            assert!(matches!(run.code, Some(0 | 2)), "{text}\n{}", run.stderr);
        }
    }
}
