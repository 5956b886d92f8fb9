//! Signs that the first tier shows at once.

use std::sync::Arc;

use super::{Fiber, Prepared, Vector};
use crate::budget::Result;
use crate::poly::Sign;

impl Vector {
    /// The sign of a polynomial in all the coordinates, if their present enclosures show it.
    pub fn visible_sign(&self, poly: &Arc<Prepared>) -> Result<Option<Sign>> {
        let last = self.len() - 1;
        Fiber::formal(poly, self.prefix(last)).quick_sign(0, self.coordinate(last), None)
    }
}
