//! Filters, and `export`.

use crate::support::{Repo, differences, without_state};

/// The text view of `class`, which is called `A`, through `filter`.
#[track_caller]
fn filtered(class: &str, filter: &str) -> String {
    let repo = Repo::of_classes(&[class]);
    repo.write("f.fil", filter);
    let run = repo.run("show A --view text --filter f.fil");
    run.exits(0).silently().stdout
}

#[test]
fn each_syntactic_construct_wraps_its_text() {
    let class = "note a: b deferred class A [G] obsolete \"x\" inherit ANY create f \
                 feature f, g do end invariant True end -- A";
    let filter = "Class_declaration |<*>\nIndexing_clause |N(*)\nClass_header |H(*)\n\
                  Formal_generics |G(*)\nObsolete_clause |O(*)\nInheritance |I(*)\nCreators |C(*)\n\
                  Feature_clause |F(*)\nFeature_declaration |$feature$(*)\n\
                  Invariant_clause |V(*)\nClass_end |E(*)";
    assert_eq!(
        filtered(class, filter),
        "<N(note a: b) H(deferred class A) G([G]) O(obsolete \"x\") I(inherit ANY) C(create f) \
         F(feature f(f,) g(g do end)) V(invariant True) E(end -- A)>"
    );
}

#[test]
fn an_entry_without_an_asterisk_drops_its_construct() {
    let class = "note a: b\nclass A -- See `f' at http://a.example\nend";
    let filter = "Indexing_clause |gone\nComment |\nQuoted, Comment_url |[*]";
    assert_eq!(filtered(class, filter), "gone\nclass A \nend");
}

#[test]
fn each_kind_of_word_has_its_entry() {
    let class = "note t: v class A [G] feature f (x: G): STRING \
                 require p: x.out = 'c' do Result := \"s\" + f (1.5) end end";
    let filter = "Indexing_tag |i<*>\nClass_name |c<*>\nNon_generated_class |nc<*>\nGeneric |g<*>\n\
                  Features |f<*>\nNon_generated_feature |nf<*>\nLocal_symbol |l<*>\n\
                  Assertion_tag |a<*>\nCharacter |h<*>\nString |s<*>\nNumber |n<*>\nReserved_word |r<*>";
    assert_eq!(
        filtered(class, filter),
        "note i<t>: v class c<A> [g<G>] feature f<f> (l<x>: g<G>): nc<STRING> \
         require a<p>: l<x>.nf<out> = h<'c'> do r<Result> := s<\"s\"> + f<f> (n<1.5>) end end"
    );
}

#[test]
fn single_keywords_and_symbols_come_before_the_general_entries() {
    let class = "class A invariant a /= b AND THEN c <= d * e and f -- Why \"\n\"s\" END";
    let filter = "Keyword |k(*)\nend, and then |[*]\nSymbol |s(*)\n/= |ne\n%* |x\n\
                  %-- |#\nComment |c(*)\n\" |q";
    assert_eq!(
        filtered(class, filter),
        "k(class) A k(invariant) a ne b [AND THEN] c s(<=) d x e k(and) f #c( Why \")\nqsq [END]"
    );
}

#[test]
fn white_space_has_entries_even_inside_a_string() {
    let class = "note\ta:   \"[\n\tb  c\n]\" class A end";
    let filter = "Tab |T\nNew_line |N*\nMultiple_spaces |_\nBasic |.\nString |(*)";
    assert_eq!(
        filtered(class, filter),
        "noteTa:.__(\"[)N\nT(b _c)N\n(]\").class.A.end"
    );
}

#[test]
fn addresses_and_quoted_names_are_found_in_comments_and_strings() {
    let class = "note u: \"at https://a.example/?b&c\" class A -- `f' is http://b.example.\nend";
    let filter = "Comment_url, String_url |<$file$|*>\nQuoted |q(*)\nEscape& |+";
    assert_eq!(
        filtered(class, filter),
        "note u: \"at <https://a.example/?b+c|https://a.example/?b+c>\" class A \
         -- q(f) is <http://b.example|http://b.example>.\nend"
    );
}

#[test]
fn variables_go_through_the_escapes() {
    let repo = Repo::of_classes(&[
        "note description: \"a_b <%\"c%\">\" class A_B inherit C_D end",
        "class C_D feature e_f do end end",
    ]);
    let filter = "Class_declaration |$class$;$title$;$root$;$generator$;$html_meta$*\n\
                  Features |$file$#$feature$\nTooltip |$tooltip$:*\nOrigin_comment |\n\
                  Escape_ |\\_\nFile_separator |\\";
    repo.write("f.fil", filter)
        .run("show A_B --view flat-contract --filter f.fil")
        .prints("A\\_B;A\\_B Flat contract;..\\;el\\_eiffel ")
        .prints("<meta name=\"description\" content=\"a\\_b &lt;&quot;c&quot;&gt;\"/>\n")
        .prints("\tfrom C\\_D:c\\_d.txt#e\\_f\n\nend");
}

#[test]
fn a_fault_stops_the_run_and_an_unknown_construct_does_not() {
    let repo = Repo::of_classes(&["class A end"]);
    repo.write("f.fil", "-- A remark.\nKeywrd |*\n")
        .run("show A --filter f.fil")
        .exits(0)
        .reports("f.fil:2:1: warning: unknown construct `Keywrd`; did you mean `keyword`?");
    repo.write("f.fil", "Tab |x\r\n\r\nKeyword *\r\n")
        .run("export --filter f.fil --output out")
        .exits(2)
        .reports("f.fil:3:1: error: this entry has no `|`");
    assert!(!repo.has("out"));
    repo.run("show A --filter latx")
        .exits(2)
        .reports("did you mean `latex`?");
}

#[test]
fn no_text_ends_the_code_block_of_markdown() {
    let repo = Repo::of_classes(&["note a: \"[\n```\n]\" class A end"]);
    repo.run("show A --filter markdown")
        .silently()
        .prints("# A\n\n````eiffel\nnote")
        .prints("\n````\n");
}

#[test]
fn latex_gets_no_command_from_a_class() {
    let repo = Repo::of_classes(&["class A_B -- \\input{x} 5% $\nend"]);
    repo.run("show A_B --filter latex")
        .silently()
        .prints("\\markright{A\\_B Contract}")
        .prints("\\eiffelsign{92}input\\eiffelsign{123}x\\eiffelsign{125} 5\\% \\eiffelsign{36}");
}

#[test]
fn every_link_of_an_html_export_leads_somewhere_in_each_view() {
    let repo = Repo::sample();
    let odd = "class ODD feature infix \"<\" (o: ODD): BOOLEAN do Result := A < o end \
               feature {NONE} a, b: ODD invariant b /= Void end";
    repo.class("library/core/a #1", odd);
    for view in ["text", "contract", "flat", "flat-contract"] {
        repo.run(&format!("export --view {view} --filter html --output out"))
            .exits(0)
            .quietly();
        let mut feature_links = 0;
        for (path, bytes) in without_state(repo.tree("out")) {
            let page = String::from_utf8(bytes).unwrap();
            let folder = path.rsplit_once('/').map_or("", |(folder, _)| folder);
            for after in page.split("href=\"").skip(1) {
                let link = after.split('"').next().unwrap();
                let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
                if file.starts_with("http") {
                    continue;
                }
                let file = file.replace("%20", " ").replace("%23", "#");
                let target = repo.read(&format!("out/{folder}/{file}"));
                if !anchor.is_empty() {
                    feature_links += 1;
                    assert!(
                        target.contains(&format!("id=\"{anchor}\"")),
                        "{path}: {link}"
                    );
                }
            }
        }
        assert!(feature_links > 20, "{view}");
        assert!(repo.read("out/index.html").contains(">ODD</a>"));
    }
}

#[test]
fn the_files_that_a_filter_refers_to_are_written() {
    let repo = Repo::of_classes(&["class A end"]);
    let filter = "Suffix |html\nClass_declaration |$root$default.css $root$goto.html *";
    repo.write("house/f.fil", filter)
        .write("house/default.css", "a {}")
        .run("export --filter house/f.fil --output out")
        .exits(0);
    assert_eq!(repo.read("out/default.css"), "a {}");
    assert!(repo.read("out/goto.html").contains(r#"{"A":"src/a.html"}"#));
    assert!(!repo.has("out/index.html"));
}

#[test]
fn an_export_keeps_the_rules_of_a_site() {
    let repo = Repo::of_classes(&[
        "class A feature f do end end",
        "class B inherit A end",
        "class C end",
    ]);
    let export = |folder: &str| repo.run(&format!("export --view flat --output {folder}"));
    export("out --dry-run").prints("Would export 3 classes");
    assert!(!repo.has("out"));
    export("out").prints("3 files written");
    export("out --verbose").reports("files rendered: 0");

    repo.write("out/mine.txt", "mine")
        .edit("src/a.e", "f do", "g do")
        .remove("src/c.e");
    export("out").prints("2 files written, 1 deleted");
    assert_eq!(repo.read("out/mine.txt"), "mine");
    repo.remove("out/mine.txt");
    export("clean --threads 1").exits(0);
    let [updated, clean] = ["out", "clean"].map(|it| without_state(repo.tree(it)));
    assert_eq!(differences(&updated, &clean), Vec::<String>::new());

    repo.write("taken/src/a.txt", "mine");
    export("taken")
        .exits(2)
        .reports("did not write what is there");
    assert_eq!(repo.read("taken/src/a.txt"), "mine");
}

#[test]
fn an_export_replaces_neither_a_site_nor_the_sources() {
    let repo = Repo::of_classes(&["class A end"]);
    repo.publish();
    repo.run("export").exits(2).reports("needs --output");
    repo.run("export --output site")
        .exits(2)
        .reports("holds a site");
    repo.run("export --output .").exits(2);
}

#[test]
fn a_site_does_not_replace_an_export() {
    let repo = Repo::of_classes(&["class A end"]);
    repo.run("export --filter html --output ../out").exits(0);
    let before = repo.tree("../out");
    let run = repo.run("publish --no-sync --output ../out").exits(2);
    run.reports("holds an export");
    assert_eq!(repo.tree("../out"), before);
}
