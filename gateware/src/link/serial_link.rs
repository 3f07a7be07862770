//! The board's end of the serial protocol.

use filmtc_model::cores::link::{self as model, LinkConfig};
use filmtc_model::host::Map;

use crate::hdl::*;
use crate::width::constant;

use super::receiver::Receiver;
use super::reporter::Reporter;
use super::server::Server;
use super::transmitter::Transmitter;

crate::core_block! {
    /// Lets a host read and write registers over a serial line, and sends it the reader's words.
    ///
    /// A request is carried out only when all of it has come and its check holds. Counting from the
    /// cycle in which `number` names its register:
    ///
    /// ```text
    /// cycle      0   1   2   3   4   5   6   7
    /// number    <=== held until the next request ===
    /// write     ________________/‾‾‾\___________     only for a write that the map allows
    /// status                         ^ sampled
    /// answer                                 ^ ready for the line
    /// ```
    ///
    /// The answer is the last value written, kept in block RAM, ORed with `status`. So a register
    /// that holds a setting needs no way to be read. A request that ends while the answer to the
    /// last is still going out is ignored.
    ///
    /// One report can wait for the line, and holds its place until it has been sent, which takes
    /// 260 bit times. Words that come meanwhile are counted in the `lost` register, and nothing
    /// holds the reader back.
    ///
    /// ```
    /// use filmtc_gateware::Core;
    /// use filmtc_gateware::link::Link;
    /// use filmtc_model::cores::link::{LinkConfig, LinkInputs};
    /// use filmtc_model::host::{Access, Message, Settings, recorder};
    ///
    /// let register = recorder::USER_BITS.number;
    /// let request = Message::Write(Access { register, tag: 0, value: 42 });
    /// let mut line = vec![true];
    /// for byte in request.bytes() {
    ///     line.extend((0..10).map(|bit| (0x200 | (u16::from(byte) << 1)) & (1 << bit) != 0));
    /// }
    ///
    /// let config = LinkConfig::new(8_000_000, &Settings::new(&recorder::MAP))?;
    /// let mut core = Link::top(&config);
    /// let mut inputs = LinkInputs::default();
    /// let write = (0..1000).find_map(|cycle| {
    ///     inputs.rx = *line.get(cycle / config.period() as usize).unwrap_or(&true);
    ///     Some(core.run_cycle(&inputs)).filter(|outputs| outputs.write)
    /// });
    /// assert_eq!(write.map(|write| (write.number, write.data)), Some((register, 42)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub struct Link("link", model::Link) {
        ports: model::LinkInputs -> model::LinkOutputs,

        receiver: Receiver = Receiver::new(config),
        server: Server = Server::new(config),
        reporter: Reporter,
        transmitter: Transmitter = Transmitter::new(config.period()),
        words_register: Constant<Bits<7>> = constant(Map::WORDS.number),
        lost_register: Constant<Bits<7>> = constant(Map::LOST.number),
        /// `number` names one of the link's own two counts. For timing.
        words_named: DFF<Bit>,
        lost_named: DFF<Bit>,
        /// That count, or else `status`, for the server to OR into its answer.
        live: DFF<Bits<32>>,
    }

    /// The link that `config` describes.
    pub fn new(config: &LinkConfig);
}

impl Logic for Link {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, receiver, server, reporter, transmitter);
        dff_setup!(self, clock, words_named, lost_named, live);

        self.receiver.rx.next = self.rx.val();
        self.server.request.next = self.receiver.valid.val();
        self.server.head.next = self.receiver.head.val();
        self.server.value.next = self.receiver.value.val();
        self.number.next = self.server.number.val();
        self.write.next = self.server.write.val();
        self.data.next = self.receiver.value.val();

        self.words_named.d.next = self.server.number.val() == self.words_register.val();
        self.lost_named.d.next = self.server.number.val() == self.lost_register.val();
        if self.words_named.q.val() {
            self.live.d.next = self.reporter.words.val();
        } else if self.lost_named.q.val() {
            self.live.d.next = self.reporter.lost.val();
        } else {
            self.live.d.next = self.status.val();
        }
        self.server.live.next = self.live.q.val();

        self.reporter.report.next = self.report.val();
        self.reporter.time_bits.next = self.report_time.val();
        self.reporter.user_bits.next = self.report_user.val();
        self.reporter.start.next = self.report_start.val();
        self.reporter.detail.next = self.report_detail.val();

        self.transmitter.answer_ready.next = self.server.ready.val();
        self.transmitter.answer_bit.next = self.server.serial.val();
        self.server.shift.next = self.transmitter.answer_shift.val();
        self.server.sent.next = self.transmitter.answer_sent.val();
        self.transmitter.report_ready.next = self.reporter.ready.val();
        self.transmitter.report_bit.next = self.reporter.serial.val();
        self.reporter.shift.next = self.transmitter.report_shift.val();
        self.reporter.sent.next = self.transmitter.report_sent.val();
        self.tx.next = self.transmitter.tx.val();
    }
}
