//! Colours, named by their roles.

use super::Color;

const fn rgb(hex: u32) -> Color {
    [(hex >> 16) as u8, (hex >> 8) as u8, hex as u8, 255]
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Theme {
    pub is_dark: bool,
    pub outside: Color,
    pub floor: Color,
    pub wall: Color,
    pub panel: Color,
    pub text: Color,
    pub faint: Color,
    pub accent: Color,
    pub exit: Color,
    pub zone: Color,
    pub effective_area: Color,
    pub stop: Color,
    pub meter: Color,
    /// Ventilation and air cleaners.
    pub air: Color,
    pub spreader: Color,
    pub warning: Color,
    pub danger: Color,
    /// For the lines of a chart, from Okabe and Ito's colour-blind-safe set.
    pub series: [Color; 6],
}

impl Theme {
    pub const DARK: Self = Self {
        is_dark: true,
        outside: rgb(0x0b0e13),
        floor: rgb(0x28303d),
        wall: rgb(0xc3ccd9),
        panel: rgb(0x171b22),
        text: rgb(0xeef1f6),
        faint: rgb(0x98a2b3),
        accent: rgb(0x56b4e9),
        exit: rgb(0x2fd19b),
        zone: rgb(0x6aa8ff),
        effective_area: rgb(0xe6b450),
        stop: rgb(0xd9a0ff),
        meter: rgb(0x7fe0e8),
        air: rgb(0xbfe6ff),
        spreader: rgb(0xff5ad1),
        warning: rgb(0xffc14d),
        danger: rgb(0xff6b5e),
        series: [rgb(0x56b4e9), rgb(0xe69f00), rgb(0x2fd19b), rgb(0xcc79a7), rgb(0xf0e442), rgb(0xd55e00)],
    };

    /// For print.
    pub const WHITE: Self = Self { outside: rgb(0xffffff), ..Self::LIGHT };

    pub const LIGHT: Self = Self {
        is_dark: false,
        outside: rgb(0xd5dae2),
        floor: rgb(0xffffff),
        wall: rgb(0x353d4a),
        panel: rgb(0xf3f5f8),
        text: rgb(0x14181f),
        faint: rgb(0x596373),
        accent: rgb(0x0072b2),
        exit: rgb(0x00875f),
        zone: rgb(0x2f6fd6),
        effective_area: rgb(0xb57d00),
        stop: rgb(0x8b3fc7),
        meter: rgb(0x007f8c),
        air: rgb(0x1c5a8c),
        spreader: rgb(0xe0009e),
        warning: rgb(0x9c6200),
        danger: rgb(0xcf2a1b),
        series: [rgb(0x0072b2), rgb(0xd55e00), rgb(0x009e73), rgb(0xcc79a7), rgb(0xe69f00), rgb(0x56b4e9)],
    };
}
