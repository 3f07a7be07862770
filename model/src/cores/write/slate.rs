//! RP 135 entries that take turns.

use crate::UserBits;
use crate::cores::{CycleModel, Delay};
use crate::rp135::{self, Entry};

crate::shared_ports! {
    /// The inputs of [`Slate`]. Each entry is its groups 2 to 7, with bit 24 set if it is carried.
    pub struct SlateInputs {
        /// Strobe: a word has taken the outputs, so move to the next entry.
        advance: bool,
        /// RP 135 entry 0: groups 2 to 7, lowest first, and bit 24 set if it is carried.
        flags: u32 [25],
        /// RP 135 entry 1: groups 2 to 7, lowest first, and bit 24 set if it is carried.
        date: u32 [25],
        /// RP 135 entry 2: groups 2 to 7, lowest first, and bit 24 set if it is carried.
        production: u32 [25],
        /// RP 135 entry 3: groups 2 to 7, lowest first, and bit 24 set if it is carried.
        equipment: u32 [25],
        /// RP 135 entry 4: groups 2 to 7, lowest first, and bit 24 set if it is carried.
        scene: u32 [25],
        /// RP 135 entry 5: groups 2 to 7, lowest first, and bit 24 set if it is carried.
        take: u32 [25],
        /// RP 135 entry 6: groups 2 to 7, lowest first, and bit 24 set if it is carried.
        roll: u32 [25],
        /// The user bits to give when no entry is carried.
        plain: u32 [32],
    }

    /// The outputs of [`Slate`].
    pub struct SlateOutputs {
        /// The user bits for the next word.
        user_bits: u32 [32],
        /// Whether they are an RP 135 entry, and so need its binary group flags.
        rp135: bool,
    }
}

impl SlateInputs {
    /// The bit of an entry's port that has it carried.
    pub const CARRIED: u32 = 1 << 24;

    /// The value of the port for `entry`.
    pub fn port(entry: Entry) -> u32 {
        entry.data() | Self::CARRIED
    }
}

impl From<&rp135::Slate> for SlateInputs {
    fn from(slate: &rp135::Slate) -> Self {
        let mut ports = [0; 7];
        slate.entries().for_each(|entry| ports[usize::from(entry.index())] = Self::port(entry));
        let [flags, date, production, equipment, scene, take, roll] = ports;
        Self { advance: false, flags, date, production, equipment, scene, take, roll, plain: 0 }
    }
}

/// The turn after the seven entries', which belongs to the plain user bits.
const PLAIN: usize = 7;

/// Model of the slate, which lets RP 135 entries take turns in the user bits.
///
/// ```
/// use filmtc_model::cores::CycleModel;
/// use filmtc_model::cores::write::{Slate, SlateInputs};
/// use filmtc_model::rp135::Entry;
///
/// let mut model = Slate::new(&());
/// let (mut inputs, scene) = (SlateInputs::default(), Entry::Scene("12A".parse()?));
/// inputs.scene = SlateInputs::port(scene);
/// let shown = (0..12).map(|cycle| model.step(cycle, &inputs)).find(|outputs| outputs.rp135);
/// assert_eq!(shown.map(|shown| shown.user_bits), Some(scene.user_bits().0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Slate {
    turn: usize,
    moving: bool,
    chosen: SlateOutputs,
    shown: Delay<SlateOutputs, 3>,
}

impl Slate {
    /// The outputs in `cycle`, for a model whose `advance` in that cycle depends on them.
    pub(in crate::cores) fn peek(&mut self, cycle: u64) -> SlateOutputs {
        self.shown.step(cycle, self.chosen)
    }
}

impl CycleModel for Slate {
    type Config = ();
    type Inputs = SlateInputs;
    type Outputs = SlateOutputs;

    fn new((): &()) -> Self {
        Self::default()
    }

    fn step(&mut self, cycle: u64, inputs: &SlateInputs) -> SlateOutputs {
        let &SlateInputs { flags, date, production, equipment, scene, take, roll, .. } = inputs;
        let entries = [flags, date, production, equipment, scene, take, roll]
            .map(|port| (port & SlateInputs::CARRIED != 0).then_some(port & !SlateInputs::CARRIED));
        let offered = match self.turn {
            PLAIN if entries.iter().any(Option::is_some) => None,
            PLAIN => Some(SlateOutputs { user_bits: inputs.plain, rp135: false }),
            index => entries[index]
                .map(|data| SlateOutputs { user_bits: sealed(index as u32, data), rp135: true }),
        };
        self.chosen = offered.unwrap_or(self.chosen);
        self.moving = inputs.advance || offered.is_none();
        if self.moving {
            self.turn = (self.turn + 1) % (PLAIN + 1);
        }
        self.shown.step(cycle, self.chosen)
    }

    fn wake(&self, cycle: u64) -> u64 {
        if self.moving { cycle + 1 } else { self.shown.wake() }
    }
}

/// Index, data and checksum (RP 135 4.2, 4.3).
fn sealed(index: u32, data: u32) -> u32 {
    let groups = (data << 4) | index;
    let sum: u32 = UserBits(groups).groups().into_iter().map(u32::from).sum();
    groups | (sum.wrapping_neg() << 28)
}
