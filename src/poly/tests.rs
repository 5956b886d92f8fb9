//! Tests of exact algebra, and polynomials for the tests of later layers.

use fastrand::Rng;
use rug::Rational;

use super::{Polynomial, Var};

/// The first `count` of x, y, z, w.
pub fn variables(count: usize) -> Vec<Var> {
    ["x", "y", "z", "w"][..count].iter().map(|name| Var::new(name)).collect()
}

/// Reads an expanded polynomial as it prints.
pub fn poly(text: &str) -> Polynomial {
    let factor = |text: &str| match (text.parse::<Rational>(), text.split_once('^')) {
        (Ok(number), _) => Polynomial::constant(number),
        (_, Some((base, power))) => poly(base).pow(power.parse().unwrap()).unwrap(),
        _ => Polynomial::variable(&Var::new(text)),
    };
    let term =
        |text: &str| text.split('*').map(factor).reduce(|a, b| a.times(&b).unwrap()).unwrap();
    let text = text.replace(' ', "").replace('-', "+-1*");
    Polynomial::sum(&text.split('+').filter(|t| !t.is_empty()).map(term).collect::<Vec<_>>())
}

/// A sum of `terms` random terms with small coefficients.
pub fn random(rng: &mut Rng, variables: &[Var], degree: u32, terms: usize) -> Polynomial {
    let mut term = || {
        let mut term = Polynomial::constant([-3, -2, -1, -1, 1, 1, 2, 3][rng.usize(..8)]);
        for _ in 0..rng.u32(..=degree).max(rng.u32(..=degree)) {
            term = term
                .times(&Polynomial::variable(&variables[rng.usize(..variables.len())]))
                .unwrap();
        }
        term
    };
    Polynomial::sum(&(0..terms).map(|_| term()).collect::<Vec<_>>())
}

#[test]
fn printed_forms_read_back() {
    for text in ["x^2 + 1/2*x*y - 1", "-x + 4", "0", "x2*x10 - 3/4", "a*R^2 + a + b"] {
        assert_eq!(poly(text).to_string(), text);
    }
}

#[test]
fn factors_multiply_back() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..100 {
        let [f, g] = [(); 2].map(|()| random(&mut rng, &variables(3), 3, 4));
        let product = f.pow(2).unwrap().times(&g).unwrap().scaled(&Rational::from((2, 3)));
        let (unit, factors) = product.factor().unwrap();
        let multiply =
            |p: Polynomial, (f, k): &(Polynomial, u32)| p.times(&f.pow(*k).unwrap()).unwrap();
        assert_eq!(factors.iter().fold(Polynomial::constant(unit), multiply), product);
    }
}

#[test]
fn subresultants_start_at_the_resultant_and_count_common_roots() {
    let (mut rng, x) = (Rng::with_seed(2), Var::new("x"));
    for _ in 0..200 {
        let [f, g, h] = [(); 3].map(|()| random(&mut rng, &variables(2), 4, 4));
        let f = f.scaled(&Rational::from((1, 2)));
        if f.degree(&x) == 0 || g.degree(&x) == 0 || h.is_zero() {
            continue;
        }
        assert_eq!(f.psc(&g, &x).unwrap()[0], f.resultant(&g, &x).unwrap(), "{f}, {g}");
        let (f, g) = (f.times(&h).unwrap(), g.times(&h).unwrap());
        let zeros = f.psc(&g, &x).unwrap().iter().take_while(|psc| psc.is_zero()).count();
        assert_eq!(zeros as u32, f.gcd(&g).unwrap().degree(&x));
    }
}

#[test]
fn sparse_polynomials_of_high_degree_get_all_their_factors() {
    let cases = [
        "x^60 + y^60 - 1",
        "x^5000 - 2",
        "x^14 - 4",
        "x^15 - 2*x",
        "x^14 - y^2",
        "x^13*y + y",
        "2*x^13 - 2",
    ];
    assert_eq!(cases.map(|text| poly(text).factor().unwrap().1.len()), [1, 1, 2, 2, 2, 3, 2]);
}

#[test]
fn oversized_results_are_refused() {
    assert!(poly("a + b + c + x + y + z + 1").pow(2000).unwrap_err().is_limit());
    assert!(poly("x").pow(1_000_000_000).unwrap_err().is_limit());
    assert!(poly("9").pow(387_420_489).unwrap_err().is_limit());
}
