//! The six comparisons.

use crate::poly::Sign;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

use Relation::*;

impl Relation {
    /// Whether `left relation right` holds where `left - right` has this sign.
    pub fn holds(self, difference: Sign) -> bool {
        match difference {
            Sign::Negative => matches!(self, NotEqual | Less | LessOrEqual),
            Sign::Zero => matches!(self, Equal | LessOrEqual | GreaterOrEqual),
            Sign::Positive => matches!(self, NotEqual | Greater | GreaterOrEqual),
        }
    }

    /// The relation that holds exactly where this one fails.
    pub fn negated(self) -> Relation {
        match self {
            Equal => NotEqual,
            NotEqual => Equal,
            Less => GreaterOrEqual,
            LessOrEqual => Greater,
            Greater => LessOrEqual,
            GreaterOrEqual => Less,
        }
    }

    /// The relation with its sides exchanged.
    pub fn mirrored(self) -> Relation {
        match self {
            Less => Greater,
            LessOrEqual => GreaterOrEqual,
            Greater => Less,
            GreaterOrEqual => LessOrEqual,
            symmetric => symmetric,
        }
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Equal => "=",
            NotEqual => "!=",
            Less => "<",
            LessOrEqual => "<=",
            Greater => ">",
            GreaterOrEqual => ">=",
        }
    }
}
