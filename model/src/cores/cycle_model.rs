//! What every model of a core does.

use super::Ports;

/// The cycle that never comes: what [`CycleModel::wake`] returns when only an input can cause
/// a change.
pub const NEVER: u64 = u64::MAX;

/// Predicts a core's outputs from its inputs, skipping the cycles in which nothing happens.
///
/// Call [`step`](Self::step) for cycle 0, for each cycle in which an input changes, and for each
/// cycle that [`wake`](Self::wake) names. Steps for other cycles are harmless, so a model made
/// of smaller ones steps them all together. Each step's cycle must be later than the last.
///
/// You may implement it for a core of your own: any method that it gains will have a default.
///
/// ```
/// use filmtc_model::cores::{CycleModel, NEVER, RawLevel, Synchronizer};
///
/// let mut model = Synchronizer::new(&());
/// let mut inputs = RawLevel::default();
/// inputs.raw = true;
/// assert!(!model.step(0, &inputs).level);
/// assert_eq!(model.wake(0), 2);
/// assert!(model.step(2, &inputs).level);
/// assert_eq!(model.wake(2), NEVER);
/// ```
pub trait CycleModel {
    /// What is fixed when the core is built. The gateware is built from the same value.
    type Config: Clone;
    /// The input ports, apart from the clock.
    type Inputs: Ports;
    /// The output ports.
    type Outputs: Ports;

    /// The core as it powers up.
    fn new(config: &Self::Config) -> Self;

    /// The outputs in `cycle`, given the inputs in it. Both hold until the next step.
    fn step(&mut self, cycle: u64, inputs: &Self::Inputs) -> Self::Outputs;

    /// The first cycle after `cycle`, the last one stepped, that needs a step even though the
    /// inputs hold; or [`NEVER`].
    fn wake(&self, cycle: u64) -> u64;
}
