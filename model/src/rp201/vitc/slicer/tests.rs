extern crate std;

use std::vec::Vec;

use super::{MOST_EDGES, Slicer};

/// The falling edges in six steps of 120 samples, if a 0 is 100 and a 1 is 900.
fn edges(steps: [u16; 6]) -> Vec<f32> {
    let mut slicer = Slicer::new();
    slicer.read(steps.into_iter().flat_map(|level| [level; 120]));
    slicer.falling_edges(100.0, 900.0, &mut [0.0; MOST_EDGES]).unwrap().to_vec()
}

#[test]
fn an_edge_lies_where_the_row_falls_through_its_middle() {
    assert_eq!(edges([900, 100, 900, 500, 900, 100]), [120.0, 600.0]);
}

#[test]
fn a_ripple_of_up_to_an_eighth_of_the_swing_makes_no_edge() {
    assert_eq!(edges([900, 100, 600, 400, 600, 400]), [120.0]);
    assert_eq!(edges([900, 100, 601, 399, 601, 399]), [120.0, 360.0, 600.0]);
}
