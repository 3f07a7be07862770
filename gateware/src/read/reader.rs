//! The whole reader.

use filmtc_model::cores::{self as model, ReaderConfig};

use crate::hdl::*;

use super::{BiphaseDecoder, Framer};
use crate::{GlitchFilter, Synchronizer};

/// Reads type B and type C code from a pin, in both directions, with no hint of rate, speed,
/// polarity or type.
///
/// ```text
/// code -> Synchronizer -> GlitchFilter -> BiphaseDecoder -> Framer -> valid, address, ...
/// ```
///
/// It reads the first whole word after power-up, a stop or any garbage. The [`Framer`] says when
/// `valid` comes and which words are left out, and the [`BiphaseDecoder`] says what defeats it.
/// A word is shown for one cycle and cannot be held back.
///
/// The word's earliest edge was on the pin `now - start +` [`ReaderConfig::latency`] cycles
/// before `valid`. Forward, that edge opens bit 0; in reverse, it closes the last bit. `found`
/// comes `latency` + 1 cycles after the edge that it marks.
///
/// Time code has no strong check. Trust a word alone only with `bcd_ok`, `phase_ok` and
/// `bracketed`, and set a clock only from several that follow one another.
///
/// ```
/// use filmtc_gateware::{Core, Reader};
/// use filmtc_model::cores::{ReaderConfig, ReaderInputs};
/// use filmtc_model::{CodeType, FlagLayout, UserBits, Word, track};
///
/// let (address, flags) = ("10:00:00:07".parse()?, Default::default());
/// let word = Word::new(address, UserBits(0), flags, FlagLayout::Film, CodeType::B);
/// let edges: Vec<u64> = track::edges(word, CodeType::B).map(|tick| 4 * u64::from(tick)).collect();
///
/// let mut core = Reader::top(&ReaderConfig::new(1_000_000)?);
/// let mut inputs = ReaderInputs::default();
/// let read = (0..6000).find_map(|cycle| {
///     inputs.code ^= edges.contains(&cycle);
///     Some(core.run_cycle(&inputs)).filter(|outputs| outputs.valid)
/// });
/// assert_eq!(read.map(|read| (read.address, read.type_b)), Some((0x1000_0007, true)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(LogicBlock)]
pub struct Reader {
    /// The clock. Its rising edge samples the inputs.
    pub clock: Signal<In, Clock>,
    /// The code, of either polarity, asynchronous to the clock.
    pub code: Signal<In, Bit>,
    /// Strobe: a word has been read.
    pub valid: Signal<Out, Bit>,
    /// The address digits, `0xHHMMSSFF`. Only with `valid`.
    pub address: Signal<Out, Bits<32>>,
    /// Bits 10 (drop frame), 11, 27, 43, 58 and 59 of the word, first lowest. Only with `valid`.
    pub flags: Signal<Out, Bits<6>>,
    /// The binary groups, group 1 lowest. Only with `valid`.
    pub user_bits: Signal<Out, Bits<32>>,
    /// The word is a type B block. Only with `valid`.
    pub type_b: Signal<Out, Bit>,
    /// The word came last bit first. Only with `valid`.
    pub reverse: Signal<Out, Bit>,
    /// The digits are decimal and in range. Only with `valid`.
    pub bcd_ok: Signal<Out, Bit>,
    /// The whole word has an even number of zeros. Only with `valid`.
    pub phase_ok: Signal<Out, Bit>,
    /// The binary groups pass RP 135's checksum, whatever the flags say they are. Only with
    /// `valid`.
    pub checksum_ok: Signal<Out, Bit>,
    /// Sync words touch the data on both sides. A splice or a turn inside a word breaks this. Only
    /// with `valid`.
    pub bracketed: Signal<Out, Bit>,
    /// What `now` was when the word's earliest edge reached the framer. Only with `valid`.
    pub start: Signal<Out, Bits<32>>,
    /// Cycles since power-up. It wraps, and it is right in every cycle.
    pub now: Signal<Out, Bits<32>>,
    /// Strobe: a word may have ended, with the sync word just read or, in reverse, with its data.
    /// The last before `valid` is that word's.
    pub found: Signal<Out, Bit>,
    synchronizer: Synchronizer,
    filter: GlitchFilter,
    decoder: BiphaseDecoder,
    framer: Framer,
}

impl Reader {
    /// A reader for the configured range of speeds.
    pub fn new(config: &ReaderConfig) -> Self {
        Self {
            clock: Signal::default(),
            code: Signal::default(),
            valid: Signal::default(),
            address: Signal::default(),
            flags: Signal::default(),
            user_bits: Signal::default(),
            type_b: Signal::default(),
            reverse: Signal::default(),
            bcd_ok: Signal::default(),
            phase_ok: Signal::default(),
            checksum_ok: Signal::default(),
            bracketed: Signal::default(),
            start: Signal::default(),
            now: Signal::default(),
            found: Signal::default(),
            synchronizer: Synchronizer::default(),
            filter: GlitchFilter::new(&config.filter()),
            decoder: BiphaseDecoder::new(config),
            framer: Framer::default(),
        }
    }
}

impl Logic for Reader {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, synchronizer, filter, decoder, framer);
        self.synchronizer.raw.next = self.code.val();
        self.filter.raw.next = self.synchronizer.level.val();
        self.decoder.level.next = self.filter.level.val();

        self.framer.ended.next = self.decoder.ended.val();
        self.framer.step.next = self.decoder.step.val();
        self.framer.whole.next = self.decoder.whole.val();
        self.framer.complete.next = self.decoder.complete.val();
        self.framer.fault.next = self.decoder.fault.val();
        self.framer.stall.next = self.decoder.stall.val();

        self.valid.next = self.framer.valid.val();
        self.address.next = self.framer.address.val();
        self.flags.next = self.framer.flags.val();
        self.user_bits.next = self.framer.user_bits.val();
        self.type_b.next = self.framer.type_b.val();
        self.reverse.next = self.framer.reverse.val();
        self.bcd_ok.next = self.framer.bcd_ok.val();
        self.phase_ok.next = self.framer.phase_ok.val();
        self.checksum_ok.next = self.framer.checksum_ok.val();
        self.bracketed.next = self.framer.bracketed.val();
        self.start.next = self.framer.start.val();
        self.found.next = self.framer.found.val();
        self.now.next = self.framer.now.val();
    }
}

crate::impl_core!(Reader, "reader", model::Reader;
    inputs: code;
    outputs: valid, address, flags, user_bits, type_b, reverse, bcd_ok, phase_ok, checksum_ok,
        bracketed, start, now, found);
