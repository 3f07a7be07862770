//! Faults in the cores that make up the boards' designs.

use filmtc_gateware::host::Beacon;

use crate::compact;
use crate::injector::{Bench, Rig, inject};

/// Its reporter and transmitter are the link's, and get their faults there.
#[test]
#[ignore = "needs Verilator"]
fn in_the_beacon() {
    let benches: &[Bench] = &[compact::the_beacon_skips_a_word_that_comes_too_soon];
    inject(
        "beacon",
        &["reporter", "transmitter"],
        &[Rig::of::<Beacon>(&compact::beacon(), "", benches)],
    );
}
