//! What the cores' models promise apart from the gateware. `sim/tests` compares the two.

mod configs;
mod values;
mod wakes;
