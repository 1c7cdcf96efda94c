use proptest::prelude::*;

use crate::ecf::Workspace;
use crate::model::{ClassId, Model, SourceText};
use crate::support::damaged_text;

const KERNEL: [&str; 4] = [
    "class ANY feature twin: like Current do end end",
    "class INTEGER feature plus alias \"+\" (n: like Current): like Current do end end",
    "class TUPLE end",
    "class FUNCTION [A -> TUPLE, R] feature item alias \"()\" (a: A): R do end end",
];

/// It has every construct that the parser of bodies knows.
const RICH: &str = "class RICH [G -> {RICH [G] rename next as after end, ANY}]
inherit ANY rename twin as double redefine double end
feature
	next: like Current; item alias \"[]\" (i: INTEGER): G do end; new_cursor: like next.next
	pair: TUPLE [a: G; b: like {RICH [G]}.item]; job: FUNCTION [G, G, like pair]
	double: like Current
		require old next.next /= Void; across next as c all c.after = @ c.next end
		local x: like next
		do
			create {RICH [G]} x.double; !!x.double; Result := Precursor {ANY}.next
			if attached {G} x [1 + 2] as y and then not y.after ~ $x then job (y, y).a.after.double end
			x := if ∀ z: x ¦ z.after |..| 1 then <<x, [x, 1]>> else {RICH [G]}.next end
			x := agent (p, q: G): G local r: G do Result := r.after end (?, agent x.next)
			separate x as s do debug (\"k\") ⟳ t: s ¦ t.after ⟲ end end
			inspect x when 1, 2 .. 3 then x := create {like x}.double else x ?= once \"s\" end
		end
invariant next.pair.b.after /= {INTEGER} -1
end";

/// The name at each call in `text` that is understood.
fn names_called(text: &str) -> Vec<String> {
    let texts = [text].into_iter().chain(KERNEL);
    let texts: Vec<_> = texts.map(|it| SourceText::new(it.to_owned())).collect();
    let workspace = Workspace::of_files((0..texts.len()).map(|index| format!("{index}.e")));
    let model = Model::build(&workspace, texts, &[], &mut Vec::new());
    let class = ClassId::default();
    let calls = model.calls(class).within(model.syntax(class).tokens.ids());
    let in_order = calls
        .windows(2)
        .all(|it| it[0].tokens.end <= it[1].tokens.start);
    assert!(in_order, "two calls overlap");
    let names = calls.iter().map(|it| model.syntax(class).slice(it.tokens));
    names.map(str::to_owned).collect()
}

#[test]
fn every_construct_is_understood_while_it_is_whole() {
    let names = names_called(RICH);
    let linked = names.iter().filter(|name| *name == "after").count();
    assert_eq!(linked, RICH.matches(".after").count(), "{names:?}");
}

proptest! {
    #![proptest_config(damaged_text::config())]

    #[test]
    fn damaged_bodies_give_calls_that_do_not_overlap(text in damaged_text::of(RICH)) {
        names_called(&text);
    }
}
