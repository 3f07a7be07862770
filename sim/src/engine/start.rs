//! Makes an engine ready, and starts the simulator that it stands for.

use filmtc_boards::Design;
use filmtc_gateware::{Config, Core, Inputs, Outputs};

use super::{Bitstream, Engine, model, rtl};
use crate::verilator::Verilated;
use crate::{Error, Simulator};

impl Engine {
    /// Powers up core `C`.
    pub fn start<C: Core>(
        &self,
        config: &Config<C>,
    ) -> Result<Box<dyn Simulator<Inputs<C>, Outputs<C>>>, Error> {
        Ok(match self {
            Self::Model => Box::new(model::Modelled::<C::Model>::new(config)),
            Self::Rtl => Box::new(rtl::Stepped::<C>::new(config)),
            Self::Source(verilog) => Box::new(Verilated::new(verilog)?),
            Self::Bitstream(bitstream) => Box::new(Verilated::new(&bitstream.0)?),
            Self::Verilog => Box::new(Verilated::new(&filmtc_gateware::verilog::<C>(config))?),
        })
    }
}

impl Bitstream {
    /// Unpacks the contents of a `top.bin`. `design` gives the names of its pads.
    pub fn unpack(bitstream: &[u8], design: &Design) -> Result<Self, Error> {
        Ok(Self(filmtc_boards::unpack(bitstream, design)?.into()))
    }
}
