//! The RP 135 date and equipment entries, in the production block's format.

use filmtc_model::Date;

use super::table::{Rows, Table};
use crate::hdl::*;

/// Decodes user bits that are flagged as RP 135. It has no registers.
#[derive(LogicBlock, Default)]
pub(super) struct SlateEntry {
    pub user_bits: Signal<In, Bits<32>>,
    /// They are a date that exists, and their checksum holds.
    pub is_date: Signal<Out, Bit>,
    /// The year, month and day in 7, 4 and 5 bits (RP 201 clause 6).
    pub date: Signal<Out, Bits<16>>,
    /// They name the equipment, and their checksum holds.
    pub is_equipment: Signal<Out, Bit>,
    /// Its four characters as hex digits; zero if any is something else.
    pub camera: Signal<Out, Bits<16>>,

    /// Day, month and year.
    numbers: [Table<Numbers, 8, 8>; 3],
    last_days: Table<LastDays, 5, 8>,
    /// The last character first.
    digits: [Table<HexDigits, 6, 5>; 4],
    /// The sum of the eight groups, which a good checksum brings to zero.
    sum: Signal<Local, Bits<4>>,
}

/// By two BCD digits: their value, or 255.
struct Numbers;

impl Rows for Numbers {
    fn row(digits: u8) -> u16 {
        let (tens, units) = (u16::from(digits >> 4), u16::from(digits & 15));
        if tens > 9 || units > 9 { 255 } else { 10 * tens + units }
    }
}

/// By whether the year is a common one, and the month: its last day, or 0.
struct LastDays;

impl Rows for LastDays {
    fn row(address: u8) -> u16 {
        (1..=31)
            .filter(|&day| Date::from_short_year(address >> 4, address & 15, day).is_ok())
            .count() as u16
    }
}

/// By a six-bit character: 16 plus its value as a hex digit, a space being 0; or else 0.
struct HexDigits;

impl Rows for HexDigits {
    fn row(code: u8) -> u16 {
        let digit = if code == 0 { Some(0) } else { char::from(code + b' ').to_digit(16) };
        digit.map_or(0, |digit| 16 + digit as u16)
    }
}

impl Logic for SlateEntry {
    #[hdl_gen]
    fn update(&mut self) {
        self.sum.next = self.user_bits.val().get_bits::<4>(0)
            + self.user_bits.val().get_bits::<4>(4)
            + self.user_bits.val().get_bits::<4>(8)
            + self.user_bits.val().get_bits::<4>(12)
            + self.user_bits.val().get_bits::<4>(16)
            + self.user_bits.val().get_bits::<4>(20)
            + self.user_bits.val().get_bits::<4>(24)
            + self.user_bits.val().get_bits::<4>(28);

        // Group 1 is the entry's index: 1 for the date, and 3 for the equipment.
        for i in 0..3 {
            self.numbers[i].address.next = self.user_bits.val().get_bits::<8>(4 + 8 * i);
        }
        self.last_days.address.next = bit_cast::<5, 4>(self.numbers[1].data.val().get_bits::<4>(0))
            .replace_bit(4, self.numbers[2].data.val().get_bits::<2>(0).any());
        self.is_date.next = (self.sum.val() == 0)
            && (self.user_bits.val().get_bits::<4>(0) == 1)
            && !self.numbers[2].data.val().get_bit(7)
            && !self.numbers[1].data.val().get_bits::<4>(4).any()
            && self.numbers[0].data.val().any()
            && (self.numbers[0].data.val() <= self.last_days.data.val());
        self.date.next = (bit_cast::<16, 7>(self.numbers[2].data.val().get_bits::<7>(0))
            << 9.index())
            | (bit_cast::<16, 4>(self.numbers[1].data.val().get_bits::<4>(0)) << 5.index())
            | bit_cast::<16, 5>(self.numbers[0].data.val().get_bits::<5>(0));

        for i in 0..4 {
            self.digits[i].address.next = self.user_bits.val().get_bits::<6>(4 + 6 * i);
        }
        self.is_equipment.next =
            (self.sum.val() == 0) && (self.user_bits.val().get_bits::<4>(0) == 3);
        self.camera.next = 0.into();
        if (self.digits[0].data.val()
            & self.digits[1].data.val()
            & self.digits[2].data.val()
            & self.digits[3].data.val()
            & 16)
            .any()
        {
            self.camera.next = bit_cast::<16, 4>(self.digits[0].data.val().get_bits::<4>(0))
                | (bit_cast::<16, 4>(self.digits[1].data.val().get_bits::<4>(0)) << 4.index())
                | (bit_cast::<16, 4>(self.digits[2].data.val().get_bits::<4>(0)) << 8.index())
                | (bit_cast::<16, 4>(self.digits[3].data.val().get_bits::<4>(0)) << 12.index());
        }
    }
}
