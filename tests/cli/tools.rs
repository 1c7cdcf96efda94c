//! The smaller commands, and Eiffel-View's ways of calling them.

use crate::support::{Repo, without_state};

const CONFIG: &str = "publish-repository:
	name = Shop; root-dir = \"$SHOP\"; output-dir = \"$SHOP_DOC\"; web-address = \"http://shop.example\"; test_mode = true
	ecf-list:
		ecf:
			\"library/core.ecf\"
			\"library/receipts.pecf\"
";

#[cfg(unix)]
#[test]
fn launch_scripts_written_for_eiffel_view_run_unattended() {
    let repo = Repo::sample();
    repo.write("doc-config/config.pyx", CONFIG).write(
        "blog post.txt",
        "\t[$source PILE] ${MONEY}.cents ${PILE [G]} ${NONESUCH}",
    );
    let script = "set -e
        export SHOP=$PWD SHOP_DOC=shop.example
        el_eiffel -publish_repository -config $SHOP/doc-config/config.pyx $*
        cp shop.example/Contents.md $SHOP/library
        el_eiffel -check_note_links -config doc-config/config.pyx -threads 2 -ask_user_to_quit || echo findings
        el_eiffel -expand_links -config $SHOP/doc-config/config.pyx $* -in 'blog post.txt'
        el_eiffel -descendants -no_highlighting -out_dir doc/descendant -class pile";
    let binaries = std::path::Path::new(env!("CARGO_BIN_EXE_el_eiffel"))
        .parent()
        .unwrap();
    let mut shell = std::process::Command::new("sh");
    shell
        .args(["-c", script, "launch", "-version", "1.4.8", "-threads", "8"])
        .current_dir(&repo.root);
    let run =
        crate::support::Run::of(shell.env("PATH", format!("{}:/usr/bin:/bin", binaries.display())))
            .exits(0);
    run.reports("blog post.txt:1:44: warning: `NONESUCH`");

    assert_eq!(repo.read("shop.example/version.txt"), "1.4.8");
    assert_eq!(
        without_state(repo.tree("ftp.shop.example")),
        without_state(repo.tree("shop.example"))
    );
    let pile = "[http://shop.example/library/core/containers/pile.html PILE]";
    let money = "[http://shop.example/library/core/math/money.html#f-cents MONEY].cents";
    assert_eq!(
        repo.read("blog post.expanded.txt"),
        format!("   {pile} {money} {pile} [G] ${{NONESUCH}}")
    );
    let tree = "\t\t\tPILE*\n\t\t\t\t${ARRAYED_PILE}\n\t\t\t\t\t${BOUNDED_PILE}\n\t\t\t\t\t${RECEIPT}\n\t]\"\n";
    assert!(
        repo.read("doc/descendant/Descendants-PILE.txt")
            .ends_with(tree)
    );
}

#[test]
fn descendants_takes_the_link_form_of_the_repository() {
    let repo = Repo::of_classes(&[
        "note description: \"[$source HEIR]\" class BASE end",
        "deferred class HEIR inherit BASE end",
    ]);
    repo.run("descendants BASE")
        .exits(0)
        .prints("\t\t\tBASE\n\t\t\t\t[$source HEIR]*\n");
    repo.run("descendants BASS")
        .exits(2)
        .reports("did you mean `BASE`?");
}

#[test]
fn pecf_replaces_only_generated_xml() {
    const BY_HAND: &str = "<?xml version=\"1.0\"?>\n<!-- Mine -->\n<system/>";
    let repo = Repo::sample();
    repo.run("-pecf_to_xml -in library/receipts.pecf").exits(0);
    assert!(
        repo.read("library/receipts.ecf")
            .contains(r#"<library name="core" location="core.ecf""#)
    );
    repo.run("pecf library/receipts.pecf").exits(0);
    repo.write("library/receipts.ecf", BY_HAND)
        .run("pecf library/receipts.pecf")
        .exits(2)
        .reports("--force");
    assert_eq!(repo.read("library/receipts.ecf"), BY_HAND);
    repo.run("pecf library/receipts.pecf --force").exits(0);
}

#[test]
fn completions_and_the_man_page_cover_the_commands() {
    let repo = Repo::new();
    repo.run("completions bash")
        .exits(0)
        .prints("expand-links")
        .prints("--with-libraries");
    repo.run("man")
        .exits(0)
        .prints(".SH \"COMMAND descendants\"")
        .prints("\\-\\-coverage");
}
