//! The feature that each call means, and the lists of callers and implementations.

use crate::support::Repo;
use crate::support::page::Page;

/// `size` is a feature of both, so a link to the right one takes the type of the target.
const CAT: &str = "class CAT create make feature
	make do end
	size: INTEGER assign grow
	grow (n: INTEGER) do end
	foe: DOG do end
	twin_brother: like Current do end
	rival: like foe do end
	plus alias \"+\" (other: CAT): DOG do end
	times alias \"*\" (other: CAT): CAT do end
	opposite alias \"-\": DOG do end
	at alias \"[]\" (i: INTEGER): DOG do end
	run alias \"()\" (i: INTEGER): DOG do end
	same (a: ANY): like a do end
end";
const DOG: &str = "class DOG create make feature make do end; size: INTEGER; bark do end end";

/// The source of a class with `code` in a routine.
fn source_with(code: &str) -> Page {
    let user = format!(
        "class USER [G -> CAT, H -> {{CAT rename size as length end, DOG}}] feature
	cat: CAT; cats: LIST [CAT]; g: G; h: H; pair: TUPLE [left: CAT; right: DOG]
	finder: FUNCTION [INTEGER, STRING, DOG]
	f (any_one: ANY): DOG local dog: DOG; like_it: like cat.foe; other: like {{CAT}}.foe do
{code}
	end
end"
    );
    let repo = Repo::of_classes(&[CAT, DOG, &user]);
    repo.publish().quietly();
    repo.page("src/user.html").part("source")
}

/// The class that each link on `size` leads to, in order.
fn owners_of_size(code: &str) -> String {
    let hrefs = source_with(code).hrefs("size");
    let owners = hrefs
        .iter()
        .skip(1)
        .map(|it| it.replace(".html#f-size", ""));
    owners.collect::<Vec<_>>().join(" ")
}

#[test]
fn the_type_of_each_kind_of_target_is_known() {
    let cases = [
        (
            "cat.size; dog.size; Result.size; Current.cat.size",
            "cat dog dog cat",
        ),
        (
            "cat.twin_brother.size; cat.rival.size; like_it.size; other.size",
            "cat dog dog dog",
        ),
        (
            "cat.same (dog).size; (old cat).size; {CAT}.size",
            "dog cat cat",
        ),
        (
            "cats.first.size; cats [1].size; g.size; h.size",
            "cat cat cat dog",
        ),
        ("pair.left.size; pair.right.size", "cat dog"),
        (
            "(cat + cat * cat).size; (cat * cat).size; (-cat).size",
            "dog cat dog",
        ),
        (
            "cat [1].size; cat (1).size; finder (1, \"a\").size",
            "dog dog dog",
        ),
        (
            "if attached {DOG} any_one as it then it.size elseif attached cat as it then it.size end",
            "dog cat",
        ),
        (
            "across cats is it loop it.size end; b := ∀ it: cats ¦ it.foe.size > 0",
            "cat dog",
        ),
        (
            "⟳ it: cats ¦ @ it.item.size ⟲; separate dog as it do it.size end",
            "cat dog",
        ),
        ("across cats as it loop it.item.size end", "cat"),
        ("across cats as each loop each.size end", "cat"),
        (
            "(create {DOG}.make).size; cat.size := 1; a := agent dog.size",
            "dog cat dog",
        ),
        (
            "(<<cat, cat>>) [1].size; (if b then dog else Result end).size",
            "cat dog",
        ),
        (
            "a := agent (cat_two: CAT): CAT local it: DOG do it.size; Result.size end; Result.size",
            "dog cat dog",
        ),
        (
            "check across cats is it all True end implies dog.size > 0 end",
            "dog",
        ),
        ("(agent cat.foe).item ([]).size", "dog"),
        (
            "if not attached cat as it then if attached dog as it then it.size end else it.size end",
            "dog cat",
        ),
        ("(if b then Void else cat end).size", "cat"),
        ("cat.size (]\ndog.size", "dog"),
    ];
    // One run for all keeps the test quick. A case that fails is then run by itself.
    let (codes, owners): (Vec<_>, Vec<_>) = cases.into_iter().unzip();
    if owners_of_size(&codes.join(";\n")) != owners.join(" ") {
        for (code, expected) in cases {
            assert_eq!(owners_of_size(code), expected, "{code}");
        }
        panic!("the cases disturb each other");
    }
}

#[test]
fn an_unknown_type_gets_no_link() {
    assert_eq!(
        owners_of_size("any_one.size; nobody.size; cat.nothing.size; Void.size"),
        ""
    );
}

#[test]
fn creators_operators_anchors_and_constants_are_links() {
    let source = source_with(
        "create dog.make; !CAT!cat.make; a := cat + cat; n := 1 + 2; h.length; a := (\"s\").count; a := (1 + 0.5).floor",
    );
    assert_eq!(source.hrefs("make"), ["dog.html#f-make", "cat.html#f-make"]);
    assert_eq!(source.hrefs("+"), ["cat.html#f-plus"]);
    assert_eq!(source.hrefs("foe"), ["cat.html#f-foe"; 2]);
    source.links("length", "cat.html#f-size");
    assert!(source.hrefs("count")[0].ends_with("string_8_flatshort.html#f_count"));
    let shifted = source_with("a := ({NATURAL_8} 1 |<< cat.size).bit_not; a := (0xFFFFFFFF).abs");
    assert!(shifted.hrefs("bit_not")[0].contains("/natural_8"));
    assert!(shifted.hrefs("abs")[0].contains("/integer_64"));
    let masked =
        source_with("a := (cat.size & 0xFF000000).abs; a := (cat.size * 5_000_000_000).sign");
    assert!(masked.hrefs("abs")[0].contains("/integer_32"));
    assert!(masked.hrefs("sign")[0].contains("/integer_64"));
    assert!(source.hrefs("floor")[0].contains("/real_64"));
}

#[test]
fn the_ecf_says_whether_a_loop_names_the_cursor_or_the_item() {
    let schema = |version| {
        format!(
            r#"<system xmlns="http://www.eiffel.com/developers/xml/configuration-1-{version}-0" "#
        )
    };
    for (version, expected) in [(21, "cell.html#f-item"), (22, "cat.html#f-size")] {
        let repo = Repo::of_classes(&[
            CAT,
            "class CELL feature item: CAT; size: INTEGER end",
            "class USER feature cells: LIST [CELL]; f do across cells as it loop it.item.item; it.item.size end end end",
        ]);
        repo.edit("lib.ecf", "<system ", &schema(version)).publish();
        let source = repo.page("src/user.html").part("source");
        let hrefs = [source.hrefs("item"), source.hrefs("size")].concat();
        assert!(hrefs.contains(&expected.to_owned()), "{version}: {hrefs:?}");
        assert_eq!(hrefs.contains(&"cat.html#f-size".to_owned()), version == 22);
    }
}

#[test]
fn precursor_old_names_and_quoted_names_are_links() {
    let repo = Repo::of_classes(&[
        CAT,
        DOG,
        "class KITTEN inherit CAT rename size as length redefine foe end feature
	foe: DOG
			-- Whoever is larger than `length', not `nobody'.
		do Precursor.bark end
end",
    ]);
    repo.publish();
    let source = repo.page("src/kitten.html").part("source");
    source
        .links("size", "cat.html#f-size")
        .links("Precursor", "cat.html#f-foe")
        .links("bark", "dog.html#f-bark")
        .does_not_link("nobody");
    assert_eq!(source.hrefs("length").len(), 2);
    repo.page("src/kitten.api.html")
        .part("f-foe")
        .links("length", "cat.api.html#f-size");
}

#[test]
fn inherited_assertions_have_final_names_after_a_dot() {
    let repo = Repo::of_classes(&[
        "class TRAY [G -> TRAY [G]] feature
	count: INTEGER
	inner: G
	plain: TRAY [G]
	matches (other: like Current): BOOLEAN
		do ensure count = other.count; Current.count >= inner.count; plain.count > 0 end
invariant inner.count > 0
end",
        "class RACK inherit TRAY [RACK] rename count as slots redefine matches end feature
	count: STRING
	matches (peer: like Current): BOOLEAN do end
end",
    ]);
    repo.publish();
    repo.page("src/rack.api.html")
        .says("slots = peer.slots; Current.slots >= inner.slots; plain.count > 0")
        .says("from TRAY inner.slots > 0");
}

fn with_callers(count: usize) -> Repo {
    let repo = Repo::of_classes(&[DOG]);
    for number in 0..count {
        let caller = format!(
            "class OWNER_{number} feature walk (dog: DOG) do\n\tdog.bark -- {number}\nend end"
        );
        repo.class("src", &caller);
    }
    let target = r#"<library name="lib" location="../lib.ecf"/>
        <library name="testing" location="$ISE_LIBRARY/library/testing/testing.ecf"/>
        <cluster name="tests" location="."/>"#;
    repo.application("tests/tests.ecf", target).class(
        "tests",
        "class DOG_TESTS inherit EQA_TEST_SET feature barks local dog: DOG do\n\tcreate dog.make\n\tdog.bark\nend end",
    );
    repo
}

#[test]
fn callers_are_listed_with_tests_first_and_with_examples() {
    let repo = with_callers(3);
    repo.publish().quietly();
    let dog = repo.loaded("src/dog");
    dog.callers("bark")
        .reads("DOG_TESTS.barks, OWNER_0.walk, OWNER_1.walk, OWNER_2.walk")
        .links("OWNER_2.walk", "src/owner_2.html#f-walk");
    dog.examples("bark").reads(
        "dog.bark in DOG_TESTS.barks dog.bark -- 0 in OWNER_0.walk dog.bark -- 1 in OWNER_1.walk",
    );
    dog.tests("bark").reads("DOG_TESTS.barks");
    assert!(!repo.has("site/src/dog.calls.html"));
    repo.run("check --coverage").prints("DOG: size\n");
}

#[test]
fn a_long_list_of_callers_has_a_page_of_its_own() {
    let repo = with_callers(10);
    repo.publish();
    repo.page("src/dog.api.html").does_not_say("OWNER_9.walk");
    repo.page("src/dog.calls.html")
        .links("bark", "dog.api.html#f-bark")
        .has_html("data-callers=\"f-bark\"");
    let callers = repo.loaded("src/dog").callers("bark");
    callers.links("OWNER_9.walk", "src/owner_9.html#f-walk");
    assert_eq!(callers.text().split(", ").count(), 11);

    repo.edit("src/owner_0.e", "class", "\n\nclass");
    repo.publish().prints(": 1 file written");
    repo.edit("src/owner_9.e", "dog.bark", "dog.make");
    repo.publish();
    repo.loaded("src/dog").callers("make").says("OWNER_9.walk");
}

#[test]
fn implementations_and_redefinitions_follow_renames_and_joins() {
    let repo = Repo::of_classes(&[
        "deferred class SOUND feature play deferred end end",
        "deferred class LOUD inherit SOUND redefine play end feature play deferred end end",
        "class BELL inherit LOUD rename play as ring end feature ring do end end",
        "class GONG inherit BELL redefine ring end feature {NONE} ring do end end",
        "class TAPE feature play do end end",
        "class DECK inherit SOUND TAPE end",
        "class TWIN_DECK inherit SOUND DECK end",
        "class HAND_BELL inherit BELL SOUND rename play as ring end end",
    ]);
    repo.publish();
    repo.loaded("src/sound")
        .redeclarations("play")
        .reads("BELL.ring, DECK, GONG.ring")
        .links("DECK", "src/deck.api.html#f-play")
        .links("GONG.ring", "src/gong.html#f-ring");
    repo.loaded("src/bell").redeclarations("ring").reads("GONG");
}

#[test]
fn types_that_never_end_are_unknown() {
    let doubling: String = (0..40)
        .map(|n| format!("a{n}: TUPLE [like a{0}, like a{0}]\n", n + 1))
        .collect();
    let chain = ".pair".repeat(2000);
    let repo = Repo::of_classes(&[&format!(
        "class KNOT [G -> H, H -> G] feature x: like y; y: like x.x; g: G\n{doubling}
	pair: KNOT [like Current, like Current]
	f do x.f; g.f; a0.f; pair{chain}.f end
end"
    )]);
    repo.publish();
    let source = repo.page("src/knot.html").part("source");
    assert_eq!(
        source.hrefs("f"),
        ["knot.api.html#f-f"],
        "only the declaration"
    );
}

#[test]
fn a_loop_follows_the_renames_of_its_cursor() {
    let repo = Repo::of_classes(&[
        CAT,
        DOG,
        "class PEN inherit ITERABLE [CAT] rename new_cursor as walker end feature
	walker: WALKER do end; new_cursor: DOG do end
end",
        "class WALKER inherit ITERATION_CURSOR [CAT] rename item as cat end feature
	cat: CAT; item: DOG
end",
        "class USER feature f (pen: PEN) do across pen is it loop it.size end end end",
    ]);
    repo.publish();
    assert_eq!(
        repo.page("src/user.html").hrefs("size"),
        ["cat.html#f-size"]
    );
}

#[test]
fn the_parent_may_stand_before_precursor() {
    let repo = Repo::of_classes(&[
        CAT,
        DOG,
        "class PET inherit CAT redefine make end DOG rename size as bulk redefine make end feature
	make is do {DOG} Precursor; {CAT} Precursor end
end",
    ]);
    repo.publish();
    let hrefs = repo.page("src/pet.html").hrefs("Precursor");
    assert_eq!(hrefs, ["dog.html#f-make", "cat.html#f-make"]);
}

#[test]
fn assigners_and_default_creators_are_called_without_their_names() {
    let repo = Repo::of_classes(&[
        "class JAR inherit ANY redefine default_create end feature
	default_create do end
	level: INTEGER assign fill; fill (n: INTEGER) do end
	item alias \"[]\" (i: INTEGER): ANY assign put do end; put (v: ANY; i: INTEGER) do end
end",
        "class POT inherit JAR rename fill as pour end end",
    ]);
    let target = r#"<library name="lib" location="../lib.ecf"/><cluster name="t" location="."/>"#;
    repo.application("tests/tests.ecf", target).class(
        "tests",
        "class TRIAL feature test_pot local pot: POT do\ncreate pot\npot.level := 1\npot [1] := pot\nend end",
    );
    repo.publish();
    let jar = repo.loaded("src/jar");
    jar.examples("fill")
        .reads("pot.level := 1 in TRIAL.test_pot");
    jar.callers("put").reads("TRIAL.test_pot");
    jar.examples("default_create")
        .reads("create pot in TRIAL.test_pot");
    jar.callers("level").reads("");
    repo.page("tests/trial.html")
        .links("level", "../src/jar.html#f-level");
    repo.run("check --coverage").prints("JAR: item, level\n");
}

#[test]
fn a_constraint_gives_its_creators_and_its_labels() {
    let repo = Repo::of_classes(&[
        CAT,
        "class CAGE [G -> CAT rename make as breed end create breed end, T -> TUPLE [pet: G]] feature
	f (row: T) do row.pet.size end
end",
    ]);
    repo.publish();
    let source = repo.page("src/cage.html").part("source");
    assert_eq!(source.hrefs("breed"), ["cat.html#f-make"]);
    assert_eq!(source.hrefs("size"), ["cat.html#f-size"]);
}

/// The page that each link on `name` leads to in the source of `USER`, in order.
fn owners_among(classes: &[&str], name: &str) -> String {
    let repo = Repo::of_classes(classes);
    repo.publish();
    let hrefs = repo.page("src/user.html").part("source").hrefs(name);
    let anchor = format!(".html#f-{name}");
    let owners: Vec<_> = hrefs.iter().map(|it| it.replace(&anchor, "")).collect();
    owners.join(" ")
}

const PETS: [&str; 3] = [
    "class PET feature feed do end end",
    "class FISH inherit PET redefine feed end feature feed do end end",
    "class BIRD inherit PET redefine feed end feature feed do end end",
];

#[test]
fn branches_and_items_have_the_type_that_all_conform_to() {
    let user = "class USER [G -> FISH] feature
	pet: PET; fish: FISH; bird: BIRD; g: G; pets: LIST [PET]; shoal: ARRAYED_LIST [FISH]
	flock: LIST [BIRD]
	f (b: BOOLEAN; n: INTEGER) do
		(if b then fish elseif b then bird else pet end).feed;
		(inspect n when 1 then fish when 2 then pet else bird end).feed;
		(<<fish, Void, bird, pet>>) [1].feed;
		(<<g, fish>>) [1].feed;
		(if b then flock else pets end).first.feed;
		(if b then fish else bird end).feed;
		(if b then shoal else flock end).first.feed
	end
end";
    let classes = [&PETS[..], &[user]].concat();
    assert_eq!(owners_among(&classes, "feed"), "pet pet pet fish pet");
}

#[test]
fn a_constraint_takes_away_aliases_and_gives_them() {
    let tank = r#"class TANK feature
	join alias "+" (other: ANY): FISH do end; drain alias "-": FISH do end
	at alias "[]" (i: INTEGER): FISH do end
end"#;
    let cage = r#"class CAGE feature
	join alias "+" (other: ANY): BIRD do end; part alias "-" (other: ANY): BIRD do end
end"#;
    let user = r##"class USER [G -> {
	TANK rename join as pour alias "#", drain as empty alias "-", at as nth end, CAGE}]
feature
	f (g: G) do (g + g).feed; (g # g).feed; (-g).feed; (g - g).feed; g [1].feed end
end"##;
    let classes = [&PETS[..], &[tank, cage, user]].concat();
    assert_eq!(owners_among(&classes, "feed"), "bird fish fish bird");
}

#[test]
fn an_operator_converts_its_target_only_if_it_cannot_take_the_argument() {
    let classes = [
        r#"class METRES create make convert make ({INTEGER, FEET}) feature
	make (n: ANY) do end; size: INTEGER
	plus alias "+" convert (other: METRES): METRES do end
	minus alias "-" convert (other: METRES): METRES do end
	times alias "*" convert (other: METRES): METRES do end
end"#,
        r#"class FEET feature
	size: INTEGER
	plus alias "+" (other: FEET): FEET do end; minus alias "-" (other: ANY): FEET do end
end"#,
        r#"class YARDS convert in_feet: {FEET} feature
	size: INTEGER; in_feet: FEET; plus alias "+" (other: YARDS): YARDS do end
end"#,
        "class USER feature f (m: METRES; ft: FEET; yd: YARDS; n: INTEGER) do
	(2 + m).size; (n * m).size; (ft + m).size; (ft * m).size;
	(ft - m).size; (m + ft).size; (yd + ft).size; (ft + yd).size
end end",
    ];
    assert_eq!(
        owners_among(&classes, "size"),
        "metres metres metres metres feet metres feet feet"
    );
}

#[test]
fn an_inherited_anchor_means_the_selected_version() {
    let owners = [
        "class OWNER feature pet: PET; favourite: like pet end",
        "class ANGLER inherit OWNER rename pet as catch redefine catch end feature catch: FISH end",
        "class FANCIER inherit OWNER rename pet as pigeon redefine pigeon end feature pigeon: BIRD end",
        "class BOTH inherit ANGLER FANCIER select pigeon end end",
        "class HEIR inherit BOTH rename pigeon as dove end end",
        "class SECRETIVE inherit {NONE} ANGLER rename favourite as secret end inherit FANCIER end",
        "class USER feature f (a: ANGLER; b: BOTH; h: HEIR; s: SECRETIVE) do
	a.favourite.feed; b.favourite.feed; h.favourite.feed; s.favourite.feed; s.secret.feed
end end",
    ];
    let classes = [&PETS[..], &owners].concat();
    assert_eq!(owners_among(&classes, "feed"), "fish bird bird bird fish");
}
