//! What ties a core to its model.

use filmtc_model::cores::{CycleModel, Ports};
use rust_hdl::prelude::*;

/// A rust-hdl block with a `clock` input, whose other ports are those of a model.
///
/// Only [`impl_core!`](crate::impl_core) implements it, so it can gain methods.
///
/// ```
/// use filmtc_gateware::{Core, Inputs, Synchronizer};
///
/// let mut core = Synchronizer::top(&());
/// let mut inputs = Inputs::<Synchronizer>::default();
/// inputs.raw = true;
/// core.run_cycle(&inputs);
/// core.run_cycle(&inputs);
/// assert!(core.outputs().level);
/// ```
pub trait Core: SealedCore + Block + Sized + 'static {
    /// The model that predicts this core.
    type Model: CycleModel;

    /// The core's name, in lower case with underscores.
    const NAME: &'static str;

    /// The core as a top level: built, with its inputs marked as driven from outside.
    fn top(config: &Config<Self>) -> Self;

    /// Sets the clock and the inputs, for the simulator to propagate.
    fn drive(&mut self, clock: bool, inputs: &Inputs<Self>);

    /// The outputs as they stand.
    fn outputs(&self) -> Outputs<Self>;

    /// Simulates one cycle and the clock edge that ends it, and returns the outputs in that cycle
    /// as the model gives them. The engines of `filmtc-sim` are the way to run a whole bench.
    ///
    /// # Panics
    ///
    /// If the block has a combinational loop that does not settle. No core of this crate has.
    fn run_cycle(&mut self, inputs: &Inputs<Self>) -> Outputs<Self> {
        let [during, _] = [false, true].map(|clock| {
            self.drive(clock, inputs);
            assert!(simulate(self, MOST_PASSES), "{} does not settle", Self::NAME);
            self.outputs()
        });
        during.observed()
    }
}

/// Passes over a block after which it counts as oscillating.
pub const MOST_PASSES: usize = 100;

/// What a core is built from.
pub type Config<C> = <<C as Core>::Model as CycleModel>::Config;
/// A core's input ports.
pub type Inputs<C> = <<C as Core>::Model as CycleModel>::Inputs;
/// A core's output ports.
pub type Outputs<C> = <<C as Core>::Model as CycleModel>::Outputs;

/// The Verilog of a core. Its root module is called `top`.
pub fn verilog<C: Core>(config: &Config<C>) -> String {
    generate_verilog(&C::top(config))
}

/// Keeps [`Core`] for the blocks that [`impl_core!`](crate::impl_core) names.
pub trait SealedCore {}

/// A type that a port's signal can carry.
#[doc(hidden)]
pub trait Wire {
    fn from_number(number: u64) -> Self;
    fn to_number(self) -> u64;
}

impl Wire for Bit {
    fn from_number(number: u64) -> Self {
        number & 1 == 1
    }

    fn to_number(self) -> u64 {
        self.into()
    }
}

impl<const N: usize> Wire for Bits<N> {
    fn from_number(number: u64) -> Self {
        bits(number)
    }

    fn to_number(self) -> u64 {
        self.to_u64()
    }
}

/// Implements [`Core`] for a block, given its name, its model and its ports.
///
/// A block whose model has a configuration needs `fn new(config: &Config) -> Self`. Put
/// `default` after the model if it has none, and the block is built by [`Default`].
///
/// ```
/// use filmtc_gateware::rust_hdl::prelude::*;
/// use filmtc_gateware::{Core, impl_core};
/// use filmtc_model::cores::{RawLevel, Synchronizer};
///
/// #[derive(LogicBlock, Default)]
/// struct TwoStages {
///     pub clock: Signal<In, Clock>,
///     pub raw: Signal<In, Bit>,
///     pub level: Signal<Out, Bit>,
///     first: DFF<Bit>,
///     second: DFF<Bit>,
/// }
///
/// impl Logic for TwoStages {
///     #[hdl_gen]
///     fn update(&mut self) {
///         dff_setup!(self, clock, first, second);
///         self.first.d.next = self.raw.val();
///         self.second.d.next = self.first.q.val();
///         self.level.next = self.second.q.val();
///     }
/// }
///
/// impl_core!(TwoStages, "two_stages", Synchronizer, default; inputs: raw; outputs: level);
///
/// let (mut core, mut inputs) = (TwoStages::top(&()), RawLevel::default());
/// inputs.raw = true;
/// assert_eq!([(); 3].map(|()| core.run_cycle(&inputs).level), [false, false, true]);
/// ```
#[macro_export]
macro_rules! impl_core {
    (@build $config:ident) => { Self::new($config) };
    (@build $config:ident default) => {{ let () = $config; Self::default() }};
    ($block:ty, $name:literal, $model:ty $(, $default:ident)?;
     inputs: $($input:ident),+; outputs: $($output:ident),+ $(;)?) => {
        const _: () = {
            use $crate::model::cores::parts::PortValue;
            use $crate::parts::{SealedCore, Wire};
            use $crate::rust_hdl::prelude::{Block, Clock, Logic};

            impl SealedCore for $block {}

            impl $crate::Core for $block {
                type Model = $model;

                const NAME: &'static str = $name;

                fn top(config: &$crate::Config<Self>) -> Self {
                    let mut top = $crate::impl_core!(@build config $($default)?);
                    top.clock.connect();
                    $(top.$input.connect();)+
                    top.connect_all();
                    top
                }

                fn drive(&mut self, clock: bool, inputs: &$crate::Inputs<Self>) {
                    self.clock.next = Clock { clk: clock };
                    $(self.$input.next = Wire::from_number(PortValue::to_bits(inputs.$input));)+
                }

                fn outputs(&self) -> $crate::Outputs<Self> {
                    let mut outputs = $crate::Outputs::<Self>::default();
                    $(outputs.$output = PortValue::from_bits(self.$output.val().to_number());)+
                    outputs
                }
            }
        };
    };
}
