//! Calls into FLINT. All the `unsafe` of the polynomial layer is here.
//!
//! FLINT aborts on bad arguments, so they are checked first. Its objects live for one call on one
//! thread. A call that may be long runs on a worker that the budget can abandon.

use std::ffi::{c_int, c_void};
use std::sync::Once;
use std::sync::atomic::AtomicBool;

use gmp_mpfr_sys::gmp::mpz_t;
use rug::Integer;

use super::IntPoly;
use crate::budget::{self, Error, Result};

type Found = extern "C" fn(list: *mut c_void, factor: *mut c_void, power: usize);

unsafe extern "C" {
    fn cadsh_start();
    fn cadsh_watch(abandoned: *mut bool);
    fn cadsh_thread_end();
    fn cadsh_new(width: usize) -> *mut c_void;
    fn cadsh_free(poly: *mut c_void);
    fn cadsh_push(poly: *mut c_void, coefficient: *const mpz_t, exponents: *const u32);
    fn cadsh_length(poly: *const c_void) -> usize;
    fn cadsh_term(poly: *mut c_void, term: usize, coefficient: *mut mpz_t, exponents: *mut u32);
    fn cadsh_apply(
        operation: c_int,
        out: *mut c_void,
        a: *const c_void,
        b: *const c_void,
        number: usize,
    ) -> c_int;
    fn cadsh_factor(a: *const c_void, irreducible: c_int, list: *mut c_void, found: Found)
    -> c_int;
}

/// Calls estimated below this many microseconds run on the caller's own thread.
const INLINE_COST: f64 = 3000.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operation {
    Multiply = 0,
    Power = 1,
    Divide = 2,
    Gcd = 3,
    Resultant = 4,
    Discriminant = 5,
}

/// Frees FLINT's caches when its thread ends.
struct ThreadCaches;

impl Drop for ThreadCaches {
    fn drop(&mut self) {
        // SAFETY: no `Handle` outlives the call that made it, so none is alive on this thread.
        unsafe { cadsh_thread_end() }
    }
}

thread_local!(static CACHES: ThreadCaches = const { ThreadCaches });

/// An owned FLINT polynomial in `width` variables, at least one.
struct Handle {
    raw: *mut c_void,
    width: usize,
}

impl Handle {
    fn zero(width: usize) -> Handle {
        static START: Once = Once::new();
        assert!(width > 0);
        // SAFETY: the hooks wrap the allocator that FLINT uses anyway, and are set before any call.
        START.call_once(|| unsafe { cadsh_start() });
        CACHES.with(|_| ());
        // SAFETY: the width is positive.
        Handle { raw: unsafe { cadsh_new(width) }, width }
    }

    fn new(poly: &IntPoly) -> Handle {
        let handle = Handle::zero(poly.width());
        for (exponents, coefficient) in poly.terms() {
            // SAFETY: `exponents` has `width` entries, and `IntPoly` keeps FLINT's order of terms.
            unsafe { cadsh_push(handle.raw, coefficient.as_raw(), exponents.as_ptr()) }
        }
        handle
    }

    fn read(&self) -> IntPoly {
        // SAFETY: `raw` is live.
        let length = unsafe { cadsh_length(self.raw) };
        let mut exponents = vec![0; length * self.width];
        let rows = exponents.chunks_mut(self.width).enumerate();
        let coefficients = rows.map(|(term, row)| {
            let mut coefficient = Integer::new();
            // SAFETY: the term exists and `row` has `width` entries. Callers limit the degree.
            unsafe { cadsh_term(self.raw, term, coefficient.as_raw_mut(), row.as_mut_ptr()) };
            coefficient
        });
        let coefficients = coefficients.collect();
        IntPoly::from_sorted(self.width, exponents, coefficients)
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        // SAFETY: `raw` is owned.
        unsafe { cadsh_free(self.raw) }
    }
}

/// Runs `call` on the inputs, here or on a worker according to its estimated `cost` in microseconds,
/// and to whether that estimate can be far too low.
fn run<const N: usize, T: Send + 'static>(
    inputs: [&IntPoly; N],
    cost: f64,
    may_explode: bool,
    call: impl FnOnce([Handle; N]) -> T + Send + 'static,
) -> Result<T> {
    budget::spend(cost as u64 + 1)?;
    if cost < INLINE_COST && !may_explode {
        return Ok(call(inputs.map(Handle::new)));
    }
    let inputs = inputs.map(IntPoly::clone);
    budget::abandonable(move |abandoned: &AtomicBool| {
        // SAFETY: the flag outlives this closure, which takes it back before it returns.
        unsafe { cadsh_watch(abandoned.as_ptr()) };
        let result = call(inputs.each_ref().map(Handle::new));
        // SAFETY: a null flag is never read.
        unsafe { cadsh_watch(std::ptr::null_mut()) };
        result
    })
}

/// One operation; `number` is its variable or exponent. `None` where FLINT reports failure, which
/// for a division means that it is not exact.
pub(super) fn apply(
    operation: Operation,
    [a, b]: [&IntPoly; 2],
    number: usize,
    cost: f64,
) -> Result<Option<IntPoly>> {
    let takes_variable = matches!(operation, Operation::Resultant | Operation::Discriminant);
    if a.width() != b.width() || b.is_zero() || (takes_variable && number >= a.width()) {
        return Err(Error::internal("bad arguments for FLINT"));
    }
    if a.width() == 0 {
        let result = apply(operation, [&a.widened(1), &b.widened(1)], number, cost)?;
        return Ok(result.map(IntPoly::trimmed));
    }
    run([a, b], cost, false, move |[a, b]| {
        let out = Handle::zero(a.width);
        // SAFETY: the three handles are live and distinct, in rings of one shape.
        let done = unsafe { cadsh_apply(operation as c_int, out.raw, a.raw, b.raw, number) };
        (done != 0).then(|| out.read())
    })
}

/// The non-constant factors of a non-constant polynomial, with their powers.
pub(super) fn factor(poly: &IntPoly, irreducible: bool, cost: f64) -> Result<Vec<(IntPoly, u32)>> {
    type List = (usize, Vec<(IntPoly, u32)>);
    extern "C" fn found(list: *mut c_void, raw: *mut c_void, power: usize) {
        // SAFETY: `list` is the `List` below, borrowed for the length of `cadsh_factor`.
        let (width, factors) = unsafe { &mut *list.cast::<List>() };
        factors.push((Handle { raw, width: *width }.read(), power as u32));
    }
    // Recombining the factors of an image can take time exponential in the degree.
    let may_explode = poly.total_degree() > if poly.width() == 1 { 64 } else { 12 };
    let factors = run([poly], cost, may_explode, move |[poly]| {
        let mut list: List = (poly.width, Vec::new());
        let pointer = (&raw mut list).cast();
        // SAFETY: the handle is live, and `found` takes over each factor's handle.
        let done = unsafe { cadsh_factor(poly.raw, irreducible.into(), pointer, found) };
        (done != 0).then_some(list.1)
    })?;
    factors.ok_or_else(|| Error::internal("FLINT could not factor a polynomial"))
}
