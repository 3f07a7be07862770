//! Register widths that are chosen when a core is built.
//!
//! rust-hdl fixes widths at compile time. A register that is ANDed with a constant mask has upper
//! bits that can never be set, and synthesis removes them.

use std::fmt::Debug;

use rust_hdl::prelude::*;

/// A constant, from any kind of integer. It must not be negative.
pub(crate) fn constant<const N: usize>(
    value: impl TryInto<u64, Error: Debug>,
) -> Constant<Bits<N>> {
    Constant::new(bits(value.try_into().expect("a constant is not negative")))
}

/// The mask of a register that must hold values up to `most`.
pub(crate) fn mask<const N: usize>(most: impl Into<u64>) -> Constant<Bits<N>> {
    constant((most.into() + 1).next_power_of_two() - 1)
}
