//! What to say of code on other channels.

use filmtc_media::sound::Elsewhere;

/// The most channels that one warning names.
const NAMED: usize = 4;

/// The kind of warning, its text and its number of cases: one for moves, and one for second codes.
pub fn warnings(elsewhere: &[Elsewhere]) -> impl Iterator<Item = (&'static str, String, u64)> {
    [true, false].into_iter().filter_map(|followed| {
        let found = elsewhere.iter().filter(|code| code.followed == followed);
        let count = found.clone().count();
        let name = |code: &Elsewhere| format!("channel {} from {}", code.channel, code.address);
        let mut names = found.take(NAMED).map(name).collect::<Vec<_>>().join(", ");
        if count > NAMED {
            names += &format!(" and {} more", count - NAMED);
        }
        let (kind, text) = if followed {
            ("moved", format!("the code moves, and is read on {names}"))
        } else {
            ("second_code", format!("there is other code on {names}; --channel reads it"))
        };
        (count > 0).then_some((kind, text, count as u64))
    })
}
