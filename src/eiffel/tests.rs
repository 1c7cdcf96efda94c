use proptest::prelude::*;

use super::feature::Audience;
use super::*;
use crate::support::damaged_text;

/// The class, which must parse with no error.
#[track_caller]
fn parsed(text: &str) -> Class {
    let class = parse(text.to_owned());
    assert_eq!(class.errors, [], "{text}");
    class
}

fn feature_names(class: &Class) -> String {
    let names: Vec<_> = class
        .declared_names()
        .map(|name| class.name_text(name))
        .collect();
    names.join(", ")
}

fn words_of(text: &str, kind: TokenKind) -> Vec<&str> {
    tokenize(text)
        .into_iter()
        .filter(|token| token.kind == kind)
        .map(|token| &text[token.range()])
        .collect()
}

#[test]
fn strings_and_characters_hide_what_is_in_them() {
    let characters = ["'\"'", "'%''", "'%/233/'", "'é'", "'''", "'%N'"];
    assert_eq!(
        words_of(&characters.join(" "), TokenKind::Character),
        characters
    );
    let strings = [
        "\"a %\" -- b\"",
        "\"[\"",
        "\"a%\n\t%b\"",
        "\"[\n\t\"x\" ]\"\n\t]\"",
        "\"TAG{ \n]\"\n}TAG\"",
        "\"%%\"",
    ];
    assert_eq!(words_of(&strings.join(" "), TokenKind::String), strings);
    assert_eq!(
        words_of("1..5 1.out 1.5e-3 0x1F_FF 2.", TokenKind::Number),
        ["1", "5", "1", "1.5e-3", "0x1F_FF", "2."]
    );
}

#[test]
fn string_values_are_unescaped_or_dedented() {
    let class = parsed(
        "note a: \"x%Ny%\n\t%z %/233/ 5% %%\"; b: \"[\n\t\tone\n\t\t\ttwo %N\n\t]\"; c: d, 1 class A end",
    );
    let first_values = class.notes[..2]
        .iter()
        .map(|it| class.string_value(it.values.start));
    assert_eq!(
        Vec::from_iter(first_values),
        ["x\nyz é 5% %", "one\n\ttwo %N"]
    );
    assert_eq!(class.one_line(class.notes[2].values), "d, 1");
}

#[test]
fn every_construct_with_an_end_is_stepped_over() {
    for code in [
        "if a then b elseif c then d else inspect e when 1 .. 2 then f else end end",
        "from a invariant t: b until c loop d variant e end",
        "across a as c from i := 0 until b loop x := across c is d some d end end",
        "check t: attached {A [B]} a as b then debug (\"x\") c end end",
        "a (agent (x: A): B require r: x /= Void local y: A do if x then end ensure True end (?), agent: B once end)",
        "a (agent (b).c, agent {A}.d, agent e, once \"s\", once {STRING_32} \"t\")",
        "separate a as b, c as d do b.e end",
        "{if x} a {/if}",
        "⟳ x: a ¦ b (∃ y: x ¦ y) ⟲",
        "x := if a then 1 else 2 end; create {A} x.make; !!y; !A!z.make; x ?= y",
        "x := {FAST_ARRAY [STRING] << \"a\", U\"b\" >>}; attribute := note.across; y := {z: !A} x",
    ] {
        let class = parsed(&format!(
            "class A feature f require p: {code} do {code} rescue retry end g do end end"
        ));
        assert_eq!(feature_names(&class), "f, g", "{code}");
    }
}

#[test]
fn stray_tokens_in_brackets_cost_no_feature() {
    let class = parsed("class A feature {if x} f: TUPLE [; a: A]; g do end end");
    assert_eq!(feature_names(&class), "f, g");
}

#[test]
fn classic_and_liberty_syntax() {
    let class = parsed(
        "indexing description: \"Old\"; keywords: a, b;
        CLASS Aged INHERIT A rename infix \"+\" as plus end; B end; insert C creation {ANY} make
        feature {} make is do end; infix \"<\", prefix \"-\" (o: like Current): BOOLEAN is deferred end;
            Red, Green: INTEGER is unique; Max: INTEGER is -1; bits: BIT 32; note: STRING; assign (x: A) is do end
            insert (i: INTEGER) is external \"C\" alias \"f\" end
        indexing author: \"Somebody\" end -- class Old",
    );
    assert_eq!(
        feature_names(&class),
        "make, infix \"<\", prefix \"-\", Red, Green, Max, bits, note, assign, insert"
    );
    assert_eq!(
        class
            .parents
            .iter()
            .map(|it| (class.word(it.name), it.is_conforming))
            .collect::<Vec<_>>(),
        [("A", true), ("B", true), ("C", false)]
    );
    assert_eq!(
        (class.notes.len(), class.creators.map(|it| it.len())),
        (3, Some(1))
    );
}

#[test]
fn liberty_without_is() {
    let class = parsed(
        "class RESULT feature {ANY} max: INTEGER 4 s: STRING \"x\" z: REAL_32 {REAL_32 0.0} u: INTEGER unique v: VARIANT
            unique: BOOLEAN put (x: SELECT) assign at do a (agent is do end) end
            f: T then g end h obsolete once \"no\" do end end",
    );
    assert_eq!(feature_names(&class), "max, s, z, u, v, unique, put, f, h");
    assert!(
        class
            .features
            .iter()
            .take(4)
            .all(|feature| feature.body == Body::Constant)
    );
}

#[test]
fn formal_generics_are_told_from_their_constraints() {
    let class = parsed(
        "frozen once class A [G -> {B [G, C] rename x as y, z as w end, D} create m, n end, expanded H, reference K] end",
    );
    assert_eq!(class.formal_names().collect::<Vec<_>>(), ["G", "H", "K"]);
}

#[test]
fn notes_after_the_last_attribute_may_be_its_own_or_the_classs() {
    assert_eq!(
        parsed("class A feature x: B note n: \"class\" end")
            .notes
            .len(),
        1
    );
    assert_eq!(
        parsed("class A feature x: B note option: stable attribute end end")
            .notes
            .len(),
        0
    );
}

#[test]
fn an_attributes_comment_stops_at_code_that_is_commented_out() {
    let class = parsed(
        "class A\nfeature -- Access\n\tx: B;\n\t\t-- One\n\t\t--| Inner\n\t\t-- two.\n--\told: B\n\ty: B\n\n\t-- Stray.\nend",
    );
    let comments = class
        .features
        .iter()
        .map(|feature| class.comment_lines(feature.comment).collect::<String>());
    assert_eq!(comments.collect::<Vec<_>>(), [" One two.", ""]);
    assert_eq!(class.clause_title(&class.clauses[0]), "Access");
}

#[test]
fn counts_leave_out_comments_notes_checks_and_contracts() {
    let class = parsed(
        "note a: \"b\" class A feature f require p do x := y -- z\nif a then check b end end ensure q end g external \"C\" end end",
    );
    assert_eq!(
        class.counts,
        Counts {
            words: 24,
            routines: 1,
            external_routines: 1,
            keywords: 3,
            identifiers: 3
        }
    );
}

#[test]
fn parsing_goes_on_at_the_next_feature() {
    let class = parse(
        "class A\nfeature\n\tf (x: B\n\t\tdo\n\t\tend\n\tg do end\nfeature\n\th: [\n\ti: B\nend"
            .to_owned(),
    );
    assert_eq!(feature_names(&class), "f, g, h, i");
    assert_eq!(
        feature_names(&parse(
            "class A\nfeature\n\ta: B @ 4\n\tb do end\nend".to_owned()
        )),
        "a, b"
    );
    let messages: Vec<_> = class
        .errors
        .iter()
        .map(|error| error.message.as_str())
        .collect();
    assert_eq!(
        messages,
        [
            "expected a closing bracket, found `do`",
            "expected a type, found `[`"
        ]
    );
}

#[test]
fn constraints_keep_their_types_and_renames() {
    let class = parsed("class A [G -> {B [G] rename x as y end, D} create m end, H] end");
    let constraints = &class.generics[0].constraints;
    let types: Vec<_> = constraints
        .iter()
        .map(|it| class.slice(class.types[it.written_type].span))
        .collect();
    assert_eq!(types, ["B [G]", "D"]);
    assert_eq!(
        constraints[0].renames.of(Key::of("x")).map(|it| it.new),
        Some(Key::of("y"))
    );
    assert!(class.generics[1].constraints.is_empty());
}

#[test]
fn arguments_and_locals_have_types() {
    let class = parsed(
        "class A feature f (a, b: detachable B [C]; c: like a.d) local x: TUPLE [k, l: K; v: V] do end end",
    );
    let feature = class.features.first().unwrap();
    let entities = feature.arguments.iter().chain(&feature.locals);
    let declared: Vec<_> = entities
        .map(|it| (class.word(it.name), &class.types[it.written_type]))
        .collect();
    assert_eq!(
        declared.iter().map(|(name, _)| *name).collect::<Vec<_>>(),
        ["a", "b", "c", "x"]
    );
    assert_eq!(declared[1].1.marks.attachment, Some(Attachment::Detachable));
    assert_eq!(class.slice(declared[1].1.actuals()[0].written.span), "C");
    assert!(
        matches!(&declared[2].1.form, TypeForm::Anchored { root: AnchorRoot::Name(_), path } if path.len() == 1)
    );
    assert_eq!(
        declared[3]
            .1
            .actuals()
            .iter()
            .map(|it| it.labels.len())
            .collect::<Vec<_>>(),
        [2, 1]
    );
}

#[test]
fn clients_are_everyone_nobody_or_named() {
    let class = parsed(
        "class A feature a: B feature {NONE} b: B feature {} c: B feature {X, Y} d: B feature {X, any} e: B end",
    );
    let audiences: Vec<_> = class
        .features
        .iter()
        .map(|it| it.clients.audience)
        .collect();
    use Audience::*;
    assert_eq!(
        audiences,
        [Everyone, Nobody, Nobody, NamedClasses, Everyone]
    );
}

#[test]
fn an_assertion_is_split_into_clauses_with_or_without_separators() {
    let class = parsed(
        "class A invariant
            one: a > 0 and
                b.c (d) not e; attached {B} f as g implies g.h
            informal: -- Is sorted.
            all_set: across i as j all j.item end
            k
                (l)
            (m or n)
            ∀ x: y ¦ x.z
            last: t = {T}
            Result
        end",
    );
    let clauses = class.invariant.iter().flat_map(|it| &it.clauses);
    let clauses: Vec<_> = clauses
        .map(|it| {
            let words: Vec<_> = class.slice(it.condition).split_whitespace().collect();
            format!(
                "{}|{}",
                it.tag.map_or("", |tag| class.word(tag)),
                words.join(" ")
            )
        })
        .collect();
    assert_eq!(
        clauses,
        [
            "one|a > 0 and b.c (d)",
            "|not e",
            "|attached {B} f as g implies g.h",
            "informal|-- Is sorted.",
            "all_set|across i as j all j.item end",
            "|k (l)",
            "|(m or n)",
            "|∀ x: y ¦ x.z",
            "last|t = {T}",
            "|Result",
        ]
    );
}

#[test]
fn the_interface_keeps_facts_and_no_prose_or_code() {
    let class = parsed(
        "note description: \"Secret\" deferred class A [G -> B] obsolete \"Secret\"
        inherit C [G] rename x as y alias \"+\" export {NONE} all end inherit {NONE} D
        create {E} make convert make ({F})
        feature {NONE} -- Secret
            frozen make, other (f: F) -- Secret
                require else secret: f.secret local secret: F do secret.go ensure secret end
        feature
            item alias \"[]\" (i: INTEGER): G assign put obsolete \"Secret\" deferred end
            size: INTEGER = 3
            count: INTEGER
        invariant secret end",
    );
    let text = interface_text(&class);
    assert_eq!(
        text.lines().collect::<Vec<_>>(),
        [
            "deferred class A [G -> B] obsolete \"\"",
            "inherit C [G] rename x as y alias \"+\" export {NONE} all end",
            "inherit{NONE} D",
            "create{E} make",
            "convert make ({F})",
            "feature{NONE}",
            "frozen make,other(f: F) require else do ensure end",
            "feature",
            "item alias \"[]\"(i: INTEGER): G assign put obsolete \"\" deferred end",
            "size: INTEGER = 3;",
            "count: INTEGER;",
            "invariant",
            "end",
        ]
    );
    assert_eq!(feature_names(&parsed(&text)), feature_names(&class));
}

proptest! {
    #![proptest_config(damaged_text::config())]

    #[test]
    fn tokens_rejoin_to_the_input_and_parsing_ends(
        text in prop_oneof![
            damaged_text::of(include_str!("../../sample/library/text/receipt.e")),
            damaged_text::of(include_str!("../../sample/library/core/math/money.e")),
            damaged_text::of("indexing a: \"x%\n%y\" class A [G -> B create m end] inherit C [G] rename infix \"+\" as p export {A} all end feature x: G is '%/1/'; f (a, b: like x) do {A}.g (agent (c: G) do end, 1.e) end end"),
            "\\PC{0,40}",
        ]
    ) {
        let class = parse(text.clone());
        let mut rejoined = String::new();
        for token in class.tokens.iter() {
            let gap = &text[rejoined.len()..token.start()];
            prop_assert!(gap.chars().all(|c| c <= ' ' || c.is_whitespace() || c == '\u{FEFF}'), "{gap:?}");
            rejoined.extend([gap, &text[token.range()]]);
        }
        prop_assert_eq!(rejoined, text);
    }
}
