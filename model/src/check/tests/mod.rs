//! The judge's parts, on words whose every edge is placed by the test.

extern crate std;

mod between;
mod damage;
mod drawn;
mod lengths;
mod sequence;
mod shape;
mod tally;

#[test]
fn floor_agrees_with_the_standard_library() {
    for value in [-2.0, -1.5, -0.25, 0.0, 0.75, 3.0] {
        assert_eq!(super::floor(value), value.floor());
    }
}
