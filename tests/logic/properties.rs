//! Random formulas, checked against plain evaluation and against `cad`, which shares no search
//! with logic.

use fastrand::Rng;

use crate::answer;

fn polynomial(rng: &mut Rng, variables: &[&str]) -> String {
    let term = |rng: &mut Rng| {
        let factors = (0..rng.usize(0..=2)).map(|_| format!("*{}", rng.choice(variables).unwrap()));
        let factors: String = factors.collect();
        format!("({}){factors}", rng.choice([-2, -1, -1, 1, 1, 3]).unwrap())
    };
    let terms: Vec<String> = (0..rng.usize(2..=3)).map(|_| term(rng)).collect();
    format!("({})", terms.join(" + "))
}

/// A term that may be undefined.
fn function(rng: &mut Rng, variables: &[&str]) -> String {
    let [f, g] = [(); 2].map(|()| format!("({} + x^3)", polynomial(rng, variables)));
    let g = g.replace("x^3", "y^3/4");
    match rng.u8(..5) {
        0 => format!("abs({f}) - y"),
        1 => format!("sqrt({f}) - x"),
        2 => format!("{f}/(x - y) - 1"),
        3 => format!("min({f}, {g})"),
        _ => format!("root(t^2 + x*t + y, t, {}) - y", rng.u8(1..=2)),
    }
}

fn formula(rng: &mut Rng, depth: u32, term: &impl Fn(&mut Rng) -> String) -> String {
    if depth == 0 {
        return format!(
            "{} {} 0",
            term(rng),
            rng.choice(["=", "!=", "<", "<=", ">", ">="]).unwrap()
        );
    }
    let [left, right] = [depth - 1, rng.u32(..depth)].map(|depth| formula(rng, depth, term));
    format!("({left}) {} ({right})", rng.choice(["and", "and", "or", "implies", "iff"]).unwrap())
}

/// Small values, so that many fall on the boundaries.
fn value(rng: &mut Rng) -> String {
    format!("{}/{}", rng.i32(-3..=3), rng.choice([1, 1, 2, 3]).unwrap())
}

/// Each seed's script must print nothing.
fn check(seeds: std::ops::Range<u64>, script: impl Fn(&mut Rng) -> String) {
    for seed in seeds {
        let script = script(&mut Rng::with_seed(seed));
        assert_eq!(answer("random.cadscript", &script), "", "seed {seed}:\n{script}");
    }
}

#[test]
fn elimination_agrees_with_the_cells_over_a_point() {
    check(0..60, |rng| {
        let bound = ["[x]", "[x, y]"][rng.usize(..2)];
        let variables: &[&str] =
            if bound == "[x]" { &["a", "b", "x", "x"] } else { &["a", "b", "x", "y"] };
        let body = formula(rng, 2, &|rng| polynomial(rng, variables));
        let names = bound.trim_matches(['[', ']']);
        let mut script =
            format!("F := {body}\nE := qe(exists {names}: F)\nA := qe(forall {names}: F)\n");
        for _ in 0..8 {
            let at = format!("a = {}, b = {}", value(rng), value(rng));
            script += &format!(
                "D := cad(subs(F, {at}), {bound})
                assert(subs(E, {at}) iff count(D) > 0)
                assert(subs(A, {at}) iff count(D) = count(D, all: true))\n"
            );
        }
        script
    });
}

#[test]
fn rewritten_formulas_agree_with_evaluation() {
    check(100..130, |rng| {
        let body = formula(rng, 1, &|rng| match rng.bool() {
            true => function(rng, &["x", "y"]),
            false => polynomial(rng, &["x", "y"]),
        });
        let mut script = format!("F := {body}\nexport(F, \"f.smt2\")\n");
        script += "L := [simplify(F), caf(F, [x, y]), caf(F, [y, x]), load(\"f.smt2\")]\n";
        for _ in 0..12 {
            let point = format!("point(x = {}, y = {})", value(rng), value(rng));
            script += &format!("assert(all([({point} in G) iff ({point} in F) for G in L]))\n");
        }
        script
    });
}

#[test]
fn a_point_is_found_exactly_in_sets_with_cells() {
    check(200..260, |rng| {
        let parts = [(); 3].map(|()| formula(rng, 1, &|rng| polynomial(rng, &["x", "y", "z"])));
        format!(
            "F := ({})
            n := count(cad(F, [x, y, z]))
            assert(decide(exists x, y, z: F) iff n > 0)
            assert(all([find(F) in F for k in [n] if k > 0]))",
            parts.join(") and (")
        )
    });
}

#[test]
fn a_printed_tree_reads_back() {
    check(300..320, |rng| {
        let body = formula(rng, 1, &|rng| polynomial(rng, &["x", "y", "z"]));
        let tree = answer("tree.cadscript", &format!("caf({body})"));
        format!("T := {tree}\nassert(equivalent(T, {body}))")
    });
}
