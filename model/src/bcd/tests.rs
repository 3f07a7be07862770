use super::pack;

#[test]
fn only_the_lowest_eight_digits_are_packed() {
    assert_eq!(pack(1_234_567_890), 0x3456_7890);
}
