//! The top level for a film transfer.

use filmtc_gateware::verilog;
use filmtc_gateware::video::Telecine;
use filmtc_model::cores::video::{CLOCK_HZ, TelecineConfig};
use filmtc_model::host::{Settings, ValueError};
use rust_hdl_bsp_alchitry_cu::pins::map_alchitry_pin_to_cu_pad;

use crate::{Board, Design, Pin};

/// Bank A pins of the first Cu: the clock, ten bits in, ten bits out, the code and the cue.
const CU_PINS: &str = "A8  A11 A12 A14 A15 A17 A18 A20 A21 A23 A24  \
    A27 A28 A30 A31 A33 A34 A36 A37 A39 A40  A45 A46";
/// The pads for the same on the Cu V2, which its board support package does not know.
const CU_V2_PADS: &str = "G1  C1 H3 D3 J1 B1 G3 A1 F3 D4 F4  A2 E1 C3 E4 A3 D1 C4 H4 A4 G4  C5 D5";

impl Design {
    /// The telecine encoder, which powers up with `settings`. `board` must be a Cu.
    ///
    /// The clock is the video's, on a pad with a global buffer. The board's oscillator is not used.
    ///
    /// ```
    /// use filmtc_boards::{Board, Design};
    /// use filmtc_model::cores::video::TelecineConfig;
    ///
    /// let design = Design::telecine(Board::AlchitryCu, TelecineConfig::default().settings())?;
    /// assert!(design.pcf().contains("set_io clock G1\nset_frequency clock 27\n"));
    /// # Ok::<(), filmtc_model::host::ValueError>(())
    /// ```
    pub fn telecine(board: Board, settings: &Settings) -> Result<Self, ValueError> {
        let wired: Vec<&str> = match board {
            Board::AlchitryCu => {
                CU_PINS.split_whitespace().map(map_alchitry_pin_to_cu_pad).collect()
            }
            Board::AlchitryCuV2 => CU_V2_PADS.split_whitespace().collect(),
            _ => {
                return Err(ValueError::new(format_args!(
                    "the telecine design needs a Cu, not the {board}"
                )));
            }
        };
        let bus = |name, width| (0..width).map(move |bit| format!("{name}[{bit}]"));
        let mut pins = vec![Pin::new("clock", wired[0]).clock(CLOCK_HZ)];
        let streams = bus("video", 10).chain(bus("video_out", 10));
        pins.extend(streams.zip(&wired[1..]).map(|(port, &pad)| Pin::new(port, pad)));
        // An 8-bit source leaves the two lowest bits open, and an iCE40 can only pull them up.
        pins[1..=2].iter_mut().for_each(|pin| pin.pull_up = true);
        pins.extend([Pin::new("code", wired[21]), Pin::new("cue", wired[22])].map(Pin::pulled_up));

        // The serial line and the LEDs are where the recorder has them.
        let own = || board.connections().into_iter().map(|connection| connection.pin);
        pins.extend(own().filter(|pin| matches!(&*pin.port, "rx" | "tx")));
        let lamps = ["locked", "sending[0]", "sending[1]", "sending[2]", "slipped"];
        let leds = own().filter(|pin| pin.port.starts_with("lamps"));
        pins.extend(lamps.into_iter().zip(leds).map(|(port, led)| Pin::new(port, led.pad)));
        Ok(Self::new(board, verilog::<Telecine>(&TelecineConfig::new(settings)?), pins)
            .named("telecine"))
    }
}
