//! From a reader's ports to a link's.

use crate::hdl::*;

/// The wires that turn a [`Reader`](crate::Reader)'s outputs into a report's fields.
///
/// It has no clock and no registers.
///
/// ```
/// use filmtc_gateware::link::ReportFormat;
/// use filmtc_gateware::rust_hdl::prelude::*;
///
/// let mut format = ReportFormat::default();
/// format.address.next = bits(0x0100_0000);
/// format.flags.next = bits(1); // Drop frame
/// assert!(simulate(&mut format, 10));
/// assert_eq!(format.time_bits.val(), 0x0100_0040);
/// ```
#[derive(LogicBlock, Default)]
pub struct ReportFormat {
    /// The reader's `address`.
    pub address: Signal<In, Bits<32>>,
    /// Its `flags`.
    pub flags: Signal<In, Bits<6>>,
    /// Its `type_b`.
    pub type_b: Signal<In, Bit>,
    /// Its `reverse`.
    pub reverse: Signal<In, Bit>,
    /// For `report_time`: the digits, with the flags back among them.
    pub time_bits: Signal<Out, Bits<32>>,
    /// For `report_detail`.
    pub detail: Signal<Out, Bits<15>>,
}

impl Logic for ReportFormat {
    #[hdl_gen]
    fn update(&mut self) {
        // Each flag goes to its place in `Word::time_bits`.
        self.time_bits.next = self.address.val()
            | (bit_cast::<32, 2>(self.flags.val().get_bits::<2>(0)) << 6.index())
            | (bit_cast::<32, 1>(self.flags.val().get_bits::<1>(2)) << 15.index())
            | (bit_cast::<32, 1>(self.flags.val().get_bits::<1>(3)) << 23.index())
            | (bit_cast::<32, 2>(self.flags.val().get_bits::<2>(4)) << 30.index());
        self.detail.next = bits::<15>(0).replace_bit(0, self.type_b.val())
            | bits::<15>(0).replace_bit(1, self.reverse.val());
    }
}
