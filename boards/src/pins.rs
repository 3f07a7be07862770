//! Which pad carries what on each board.

use rust_hdl::core::atom::Atom;
use rust_hdl::prelude::Constraint;
use rust_hdl_bsp_alchitry_cu::pins as cu;

use crate::board::Board;
use crate::design::Pin;

/// One of the recorder's pins, and where on the board to find it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Connection {
    /// The port and its pad.
    pub pin: Pin,
    /// The connector and its pin, such as `A27`, or the part of the board that the pad goes to.
    pub place: String,
}

/// The signals that go to a connector, in the order of its pins.
const WIRED: [&str; 8] =
    ["code", "ltc", "frame_pulse_n", "led", "run_n", "tach_a_n", "tach_b_n", "picture_start_n"];

/// The numbers of a PMOD connector's signal pins.
const PMOD: [u8; 8] = [1, 2, 3, 4, 7, 8, 9, 10];

/// A pad and its place.
type Spot = (String, String);

struct Layout {
    clock: String,
    reset: Option<&'static str>,
    /// The serial line from the host, and the one to it.
    serial: (Option<&'static str>, &'static str),
    wired: Vec<Spot>,
    lamps: Vec<Spot>,
}

impl Board {
    /// The pins of the recorder's top level. Every input is pulled up, so that one with nothing
    /// connected is at rest.
    ///
    /// ```
    /// use filmtc_boards::Board;
    ///
    /// let connections = Board::AlchitryCu.connections();
    /// let input = connections.iter().find(|connection| connection.pin.port == "code").unwrap();
    /// assert_eq!((input.place.as_str(), input.pin.pad.as_str()), ("A27", "A5"));
    /// ```
    pub fn connections(self) -> Vec<Connection> {
        let Layout { clock, reset, serial: (rx, tx), wired, lamps } = self.layout();
        let at = |port: &str, (pad, place): Spot| {
            let pin = Pin::new(port, pad);
            let is_input = port.ends_with("_n") || matches!(port, "code" | "rx");
            Connection { pin: if is_input { pin.pulled_up() } else { pin }, place }
        };
        let clock = Pin::new("clock", clock).clock(self.clock_hz());
        let mut all = vec![Connection { pin: clock, place: "oscillator".into() }];
        all.extend(reset.map(|pad| at("reset_n", spot(pad, "button"))));
        all.extend(rx.map(|pad| at("rx", spot(pad, "USB"))));
        all.push(at("tx", spot(tx, "USB")));
        all.extend(WIRED.into_iter().zip(wired).map(|(port, spot)| at(port, spot)));
        all.extend(
            lamps.into_iter().enumerate().map(|(bit, spot)| at(&format!("lamps[{bit}]"), spot)),
        );
        all
    }

    /// The lamps that light when their pad is low, a bit for each.
    pub(crate) const fn inverted_lamps(self) -> u8 {
        match self {
            Self::IceBreaker => 0b0001_0001,
            _ => 0,
        }
    }

    fn layout(self) -> Layout {
        let cu = |wired, lamps| Layout {
            clock: locations(&cu::clock()).remove(0),
            reset: Some("P8"),
            serial: (Some("P14"), "M9"),
            wired,
            lamps: leds(lamps),
        };
        match self {
            Self::AlchitryCu => {
                let places = ["A27", "A28", "A30", "A31", "A33", "A34", "A36", "A37"];
                let wired = places.map(|place| spot(cu::map_alchitry_pin_to_cu_pad(place), place));
                cu(wired.into(), locations(&cu::leds()))
            }
            // The board support package knows only the first version.
            Self::AlchitryCuV2 => {
                let places = ["A27", "A28", "A29", "A30", "A33", "A34", "A35", "A36"];
                let wired =
                    pads("C4 H4 A4 G4 C5 D5 A5 D6").into_iter().zip(places.map(String::from));
                cu(wired.collect(), pads("J11 K11 G12 H12 K14 J12 L14 K12"))
            }
            Self::IceBreaker => {
                let mut lamps = pmod("1B", "43 38 34 31 42 36 32 28");
                (lamps[0], lamps[4]) = (spot("37", "green LED"), spot("11", "red LED"));
                let wired = pmod("1A", "4 2 47 45 3 48 46 44");
                Layout {
                    clock: "35".into(),
                    reset: Some("10"),
                    serial: (Some("6"), "9"),
                    wired,
                    lamps,
                }
            }
            Self::IceStick => Layout {
                clock: "21".into(),
                reset: None,
                serial: (None, "8"),
                wired: pmod("PMOD", "78 79 80"),
                lamps: leds(pads("99 98 97 96 95")),
            },
        }
    }
}

fn spot(pad: &str, place: &str) -> Spot {
    (pad.into(), place.into())
}

fn pads(list: &str) -> Vec<String> {
    list.split(' ').map(String::from).collect()
}

fn pmod(name: &str, list: &str) -> Vec<Spot> {
    pads(list).into_iter().zip(PMOD.map(|pin| format!("{name} pin {pin}"))).collect()
}

fn leds(pads: Vec<String>) -> Vec<Spot> {
    pads.into_iter().zip((0..).map(|number| format!("LED {number}"))).collect()
}

/// The pads that the board support package gives a signal, lowest bit first.
fn locations(signal: &dyn Atom) -> Vec<String> {
    let pad = |constraint| match constraint {
        Constraint::Location(pad) => Some(pad),
        _ => None,
    };
    signal.constraints().into_iter().filter_map(|pin| pad(pin.constraint)).collect()
}
