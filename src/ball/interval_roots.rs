//! IntervalRoots: discs around the roots of every polynomial with coefficients in given discs.

use rug::Float;
use rug::float::Round::{Down, Up};
use rug::float::Special;

use super::Disc;
use super::approximate_roots::approximate_roots;
use super::disc::{BOUND_BITS, bound, brief};
use crate::budget::{self, Result, narrate};

/// Disjoint discs inside |z| < R that hold all the roots there.
#[derive(Clone, Debug)]
pub struct RootIsolation {
    /// Each disc with the number of roots in it, multiplicities counted. The discs that meet the
    /// real axis come first, from left to right.
    pub discs: Vec<(Disc, usize)>,
    /// The paper's R. Infinite unless the leading coefficient may be zero.
    pub outer_radius: Float,
}

/// Pellet's test: a disc around the point of expansion holds exactly `count` roots if its radius
/// lies strictly between the two results. `None` if no radius is seen to do.
fn pellet_radii(taylor: &[Disc], count: usize) -> Option<[Float; 2]> {
    let dominant = Some(taylor[count].lower()).filter(|lower| *lower > 0)?;
    let rival = |i: usize| bound(&taylor[i].upper() * (taylor.len() as u32 - 1), Up);
    let inner = (0..count)
        .map(|i| bound(bound(&rival(i) / &dominant, Up).root_ref((count - i) as u32), Up));
    let outer = (count + 1..taylor.len())
        .map(|i| bound(bound(&dominant / &rival(i), Down).root_ref((i - count) as u32), Down));
    let inner = inner.fold(Float::new(BOUND_BITS), |most, radius| most.max(&radius));
    let outer =
        outer.fold(Float::with_val(BOUND_BITS, Special::Infinity), |least, r| least.min(&r));
    (inner < outer).then_some([inner, outer])
}

/// The coefficients of the polynomial in powers of `z − point`.
fn taylor_shift(coefficients: &[Disc], point: &Disc) -> Result<Vec<Disc>> {
    let mut taylor = coefficients.to_vec();
    for done in 0..taylor.len() {
        budget::checkpoint()?;
        for i in (done..taylor.len() - 1).rev() {
            taylor[i] = taylor[i + 1].multiply_add(point, &taylor[i]);
        }
    }
    Ok(taylor)
}

/// Steps 5 and 6: the first disc around `guess` that passes Pellet's test, with its count.
fn disc_around(coefficients: &[Disc], guess: Disc) -> Result<Option<(Disc, usize)>> {
    let taylor = taylor_shift(coefficients, &guess)?;
    let tiny = Float::with_val(BOUND_BITS, 1) >> guess.re.prec();
    let radius = |count| {
        let [inner, outer] = pellet_radii(&taylor, count)?;
        let mut radius = if inner == 0 { tiny.clone().min(&(outer.clone() >> 8)) } else { inner };
        radius.next_up();
        (radius < outer).then_some((radius, count))
    };
    Ok((1..taylor.len()).find_map(radius).map(|(radius, count)| (Disc { radius, ..guess }, count)))
}

/// Steps 7 and 8: the smallest disc of each connected group, if each counts its own group.
fn clusters(mut discs: Vec<(Disc, usize)>) -> Option<Vec<(Disc, usize)>> {
    let mut smallest = Vec::new();
    while let Some(first) = discs.pop() {
        let (mut group, mut next) = (vec![first], 0);
        while let Some((member, _)) = group.get(next).cloned() {
            group.extend(discs.extract_if(.., |(disc, _)| disc.may_meet(&member)));
            next += 1;
        }
        if group.iter().any(|(_, count)| *count != group.len()) {
            return None;
        }
        smallest.extend(group.into_iter().min_by(|a, b| a.0.radius.total_cmp(&b.0.radius)));
    }
    Some(smallest)
}

/// Real discs from left to right, then the others by real and imaginary part as far as they differ.
fn sort(discs: &mut [(Disc, usize)]) {
    let key = |disc: &Disc| !disc.meets_real_axis();
    discs.sort_by(|(a, _), (b, _)| key(a).cmp(&key(b)).then(a.re.total_cmp(&b.re)));
    let above = |disc: &Disc, other: &Disc| Disc { im: other.im.clone(), ..disc.clone() };
    for column in discs.chunk_by_mut(|(a, _), (b, _)| key(a) && above(a, b).may_meet(b)) {
        column.sort_by(|(a, _), (b, _)| a.im.total_cmp(&b.im));
    }
}

fn failed(cause: &str) -> Result<Option<RootIsolation>> {
    narrate(|| format!("  IntervalRoots fails: {cause}"));
    Ok(None)
}

/// Isolates the roots, for coefficients from the constant one up; `None` is the paper's Failed.
pub fn interval_roots(coefficients: &[Disc]) -> Result<Option<RootIsolation>> {
    let Some(degree) = coefficients.iter().rposition(|disc| disc.lower() > 0) else {
        return failed("every coefficient may be zero");
    };
    let Some([_, mut outer_radius]) = pellet_radii(coefficients, degree) else {
        return failed("the roots that may go to infinity are not apart from the others");
    };
    if outer_radius.is_finite() {
        outer_radius.next_down();
    }
    let precision = coefficients.iter().map(|disc| disc.re.prec()).fold(64, u32::max);
    let mut discs = Vec::new();
    for guess in approximate_roots(&coefficients[..=degree], precision)? {
        match disc_around(coefficients, guess)? {
            Some(disc) => discs.push(disc),
            None => {
                return failed("no disc around one of the approximate roots has a provable count");
            }
        }
    }
    let Some(mut discs) = clusters(discs) else {
        return failed("overlapping discs disagree on how many roots they hold");
    };
    if discs.iter().any(|(disc, _)| disc.upper() >= outer_radius) {
        return failed("a disc reaches the radius R");
    }
    sort(&mut discs);
    for (disc, count) in &discs {
        narrate(|| {
            format!("  disc {disc} holds {count} root{}", if *count == 1 { "" } else { "s" })
        });
    }
    if outer_radius.is_finite() {
        narrate(|| format!("  any other root is beyond R = {}", brief(&outer_radius, 2)));
    }
    Ok(Some(RootIsolation { discs, outer_radius }))
}
