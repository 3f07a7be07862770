//! The top level for a small device.

use filmtc_gateware::link::{Beacon, ReportFormat};
use filmtc_gateware::write::Slate;
use filmtc_gateware::{Reader, Writer};
use rust_hdl::prelude::*;

use super::compact_model::{CompactConfig, CompactInputs, CompactModel, CompactOutputs};

filmtc_gateware::core_block! {
    /// What fits in 1,280 logic cells: a writer with a fixed slate, and a reader that reports its
    /// words to a host.
    ///
    /// The writer starts at power-up, and runs free or follows the frame pulse. There is no head,
    /// so `ltc` is plain code: it is not safe for an LED at the film.
    pub struct CompactTop("compact_top", CompactModel) {
        ports: CompactInputs -> CompactOutputs,

        follow: Constant<Bit> = Constant::new(code.follow),
        type_b: Constant<Bit> = Constant::new(code.type_b),
        rate: Constant<Bits<3>> = Constant::new(code.rate.to_bits()),
        drop_frame: Constant<Bit> = Constant::new(code.drop_frame),
        first_address: Constant<Bits<32>> = Constant::new(code.address.to_bits()),
        st12: Constant<Bit> = Constant::new(code.st12),
        entries: [Constant<Bits<25>>; 7] = entries.map(|entry| Constant::new(entry.to_bits())),
        plain: Constant<Bits<32>> = Constant::new(slate.plain.to_bits()),
        /// Counts to 16 after power-up, while the slate finds its first entry.
        waking: DFF<Bits<5>>,
        /// A word began a cycle ago, so the slate moves to its next entry.
        started: DFF<Bit>,
        slate: Slate,
        writer: Writer = Writer::new(&config.writer),
        reader: Reader = Reader::new(&config.reader),
        format: ReportFormat,
        beacon: Beacon = Beacon::new(&config.link),
        wrong: Signal<Local, Bit>,
        /// Lamp 0, held from one word written to the next.
        written_lamp: DFF<Bit>,
        /// Lamps 1 to 4, each at its own bit, held from one word read to the next.
        read_lamps: DFF<Bits<5>>,
    }

    /// The top level that `config` describes.
    pub fn new(config: &CompactConfig) {
        let CompactConfig { code, slate, .. } = config;
        let entries = [
            slate.flags,
            slate.date,
            slate.production,
            slate.equipment,
            slate.scene,
            slate.take,
            slate.roll,
        ];
    }
}

impl Logic for CompactTop {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, slate, writer, reader, beacon);
        dff_setup!(self, clock, waking, started, written_lamp, read_lamps);

        self.started.d.next = self.writer.frame.val();
        self.slate.advance.next = self.started.q.val();
        self.slate.flags.next = self.entries[0].val();
        self.slate.date.next = self.entries[1].val();
        self.slate.production.next = self.entries[2].val();
        self.slate.equipment.next = self.entries[3].val();
        self.slate.scene.next = self.entries[4].val();
        self.slate.take.next = self.entries[5].val();
        self.slate.roll.next = self.entries[6].val();
        self.slate.plain.next = self.plain.val();

        if !self.waking.q.val().get_bit(4) {
            self.waking.d.next = self.waking.q.val() + 1;
        }
        self.writer.run.next = self.waking.q.val().get_bit(4);
        self.writer.follow.next = self.follow.val();
        self.writer.frame_pulse.next = !self.frame_pulse_n.val();
        self.writer.type_b.next = self.type_b.val();
        self.writer.rate.next = self.rate.val();
        self.writer.drop_frame.next = self.drop_frame.val();
        self.writer.load.next = false;
        self.writer.address.next = self.first_address.val();
        self.writer.user_bits.next = self.slate.user_bits.val();
        self.writer.color_frame.next = false;
        // RP 135 clause 3: bit 59 set, and bit 43 clear.
        self.writer.group_flags.next = bits::<3>(0).replace_bit(2, self.slate.rp135.val());
        self.writer.st12.next = self.st12.val();
        self.ltc.next = self.writer.code.val();

        self.reader.code.next = self.code.val();
        self.format.address.next = self.reader.address.val();
        self.format.flags.next = self.reader.flags.val();
        self.format.type_b.next = self.reader.type_b.val();
        self.format.reverse.next = self.reader.reverse.val();
        self.beacon.report.next = self.reader.valid.val();
        self.beacon.report_time.next = self.format.time_bits.val();
        self.beacon.report_user.next = self.reader.user_bits.val();
        self.beacon.report_start.next = self.reader.start.val();
        self.beacon.report_detail.next = self.format.detail.val();
        self.tx.next = self.beacon.tx.val();

        // Bit 8 of an address is the lowest of its seconds.
        if self.writer.frame.val() {
            self.written_lamp.d.next = self.writer.current.val().get_bit(8);
        }
        self.wrong.next = !(self.reader.bcd_ok.val() & self.reader.phase_ok.val());
        if self.reader.valid.val() {
            self.read_lamps.d.next = bits::<5>(0)
                .replace_bit(1, self.reader.address.val().get_bit(8))
                | bits::<5>(0).replace_bit(2, self.reader.type_b.val())
                | bits::<5>(0).replace_bit(3, self.reader.reverse.val())
                | bits::<5>(0).replace_bit(4, self.wrong.val());
        }
        self.lamps.next = self.read_lamps.q.val().replace_bit(0, self.written_lamp.q.val());
    }
}
