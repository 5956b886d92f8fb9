//! Colours that readers with any common colour blindness can tell apart.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Colour(pub [u8; 3]);

/// Okabe and Ito's colours without the yellow, then three of Paul Tol's.
const PALETTE: [u32; 9] =
    [0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x882255, 0x999933, 0x332288];

impl Colour {
    pub const WHITE: Colour = Colour::hex(0xffffff);
    pub const INK: Colour = Colour::hex(0x222222);
    pub const GREY: Colour = Colour::hex(0x888888);
    pub const GRID: Colour = Colour::hex(0xe8e8e8);
    /// The number of members that get colours of their own.
    pub const COUNT: usize = PALETTE.len();

    const fn hex(code: u32) -> Colour {
        Colour([(code >> 16) as u8, (code >> 8) as u8, code as u8])
    }

    pub fn numbered(number: usize) -> Colour {
        Colour::hex(PALETTE[number % PALETTE.len()])
    }

    /// The colour of the cells of one dimension.
    pub fn of_dimension(dimension: usize) -> Colour {
        Colour::numbered([1, 0, 2, 3][dimension.min(3)])
    }

    /// This share of the way to another colour.
    pub fn towards(self, other: Colour, share: f64) -> Colour {
        let mix = |own: u8, other: u8| f64::from(own) * (1.0 - share) + f64::from(other) * share;
        Colour([0, 1, 2].map(|part| mix(self.0[part], other.0[part]).round() as u8))
    }
}

/// As in CSS.
impl std::fmt::Display for Colour {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "#{:02x}{:02x}{:02x}", self.0[0], self.0[1], self.0[2])
    }
}
