use super::{Expression, Operand, Statement, Step, parse_code};
use crate::eiffel::{Class, parse};
use crate::support::limits;

fn class_with(code: &str) -> Class {
    parse(format!("class A feature f do\n{code}\nend end"))
}

fn statements(class: &Class) -> Vec<Statement> {
    let routine = class.features.first().unwrap();
    parse_code(class, routine.instructions)
}

/// Each statement that is an expression, with its structure in parentheses.
fn shapes(code: &str) -> Vec<String> {
    let class = class_with(code);
    let mut shapes = Vec::new();
    for statement in statements(&class) {
        if let Statement::Evaluate(expression) = statement {
            shapes.push(shape(&class, &expression));
        }
    }
    shapes
}

fn shape(class: &Class, expression: &Expression) -> String {
    let mut text = match &expression.operand {
        Operand::Name(call) => class.word(call.name).to_owned(),
        _ => "_".to_owned(),
    };
    for step in &expression.steps {
        text = match step {
            Step::Dot(call) => format!("{text}.{}", class.word(call.name)),
            Step::Equality(right) => format!("({text} = {})", shape(class, right)),
            Step::Binary { operator, right } => {
                let sign = class.slice(operator.tokens);
                format!("({text} {sign} {})", shape(class, right))
            }
            Step::Alias {
                operator,
                arguments,
            } => match arguments.first() {
                Some(first) => format!("({text} [ {})", shape(class, first)),
                None => format!("({} {text})", class.slice(operator.tokens)),
            },
        };
    }
    text
}

#[test]
fn operators_bind_by_their_precedence() {
    for (code, expected) in [
        ("a + b * c - d", "((a + (b * c)) - d)"),
        ("a * b |<< c", "(a * (b |<< c))"),
        ("not a.b and then c /= d", "((not a.b) and then (c = d))"),
        ("a or b and c implies d", "((a or (b and c)) implies d)"),
        ("(a |..| b).c [d] <= -e", "(((a |..| b).c [ d) <= (- e))"),
        ("a * b ^ c ^ d * e", "((a * (b ^ (c ^ d))) * e)"),
        ("a + b <=> c ≡≡≡ d", "(a + ((b <=> c) ≡≡≡ d))"),
        ("(a #$ [b]).c #? d", "((a #$ _).c #? d)"),
        ("a=-b ∧… c>=d", "((a = (- b)) ∧… (c >= d))"),
        ("a //b \\\\c", "((a // b) \\\\ c)"),
    ] {
        assert_eq!(shapes(code), [expected]);
    }
}

#[test]
fn a_parenthesis_may_start_an_instruction() {
    assert_eq!(shapes("a.b\n(c).d\ne\n(f, g)"), ["a.b", "c.d", "e"]);
}

#[test]
fn an_error_costs_only_its_instruction() {
    assert_eq!(
        shapes("a.b\nc.d (e, ])\nf.g; + ) ; h.i"),
        ["a.b", "f.g", "h.i"]
    );
}

#[test]
fn a_run_of_like_constants_is_one_item() {
    let class = class_with("x := <<1, 2, 3, 'a', 4, 5 + n, 0.5, 6, 7>>");
    let [_, Statement::Evaluate(array)] = &statements(&class)[..] else {
        panic!("not one assignment");
    };
    let Operand::Array(items) = &array.operand else {
        panic!("not an array");
    };
    let shapes: Vec<_> = items.iter().map(|it| shape(&class, it)).collect();
    assert_eq!(shapes, ["_", "_", "_", "(_ + n)", "_", "_", "_"]);
}

#[test]
fn a_chain_of_any_length_is_flat() {
    let class = class_with(&format!("a{}", ".b + c".repeat(100_000)));
    let [Statement::Evaluate(expression)] = &statements(&class)[..] else {
        panic!("not one expression");
    };
    assert_eq!(expression.steps.len(), 100_001);
}

#[test]
fn nesting_past_the_limit_costs_only_its_instruction() {
    let nested = |depth| format!("{}a{}\nb.c", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(shapes(&nested(limits::NESTING - 1)), ["a", "b.c"]);
    assert_eq!(shapes(&nested(100_000)), ["b.c"]);
}
