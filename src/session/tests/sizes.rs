//! Large input works, and input that grows without end is refused. These run on a small stack.

use super::run_alone;
use crate::syntax::Failure;

#[test]
fn long_sums_conjunctions_and_scripts() {
    let joined = |link: &str, item: fn(usize) -> String| {
        (1..=20_000).map(item).collect::<Vec<_>>().join(link)
    };
    let sum = joined(" + ", |k| format!("{k}*x^{}*y^{}", k / 200, k % 200));
    assert_eq!(run_alone(&format!("subs({sum}, x = 1, y = 1)")).unwrap(), "200010000");
    let conjunction = joined(" and ", |k| format!("x != {k}"));
    assert_eq!(
        run_alone(&format!("S := {conjunction}; [0 in S, 19999 in S]")).unwrap(),
        "[true, false]"
    );
    let script = joined("\n", |k| format!("f{k}(a) := f{}(a) + 1", k - 1));
    assert_eq!(run_alone(&format!("f0(a) := a\n{script}\nf900(1)")).unwrap(), "901");
}

#[test]
fn deep_nesting() {
    let horner = "(".repeat(5_000) + "1" + &")*1 + 1".repeat(5_000);
    assert_eq!(run_alone(&horner).unwrap(), "5001");
    let list = "[".repeat(4_000) + &"]".repeat(4_000);
    assert_eq!(run_alone(&list).unwrap(), list);
    let term = "abs(".repeat(1_900) + "x" + &")".repeat(1_900);
    assert_eq!(run_alone(&format!("subs({term}, x = -1); {term}")).unwrap(), format!("1\n{term}"));
}

#[test]
fn values_cannot_grow_without_end() {
    let steps = [
        "a := [a]",
        "a := [a, a]",
        "a := a*a",
        "f := abs(f)",
        "f := max(f, f)",
        "F := not F or x > 0 iff x < 0",
    ];
    for step in steps {
        let script = format!("a := 3; f := x; F := x > 1\n{}", format!("{step}\n").repeat(6_000));
        assert_eq!(run_alone(&script).unwrap_err().failure, Failure::Limit, "{step}");
    }
}
