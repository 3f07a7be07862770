//! Sets the time code tracks of an MXF file, in every copy of its header.

use super::patch::Patch;
use crate::container::bytes::Seekable;
use crate::error::{Result, ensure};
use crate::header::mxf::{Package, clocks};
use crate::timecode::Timecode;

pub fn patches(file: &mut impl Seekable, address: Timecode) -> Result<Vec<Patch>> {
    let clocks = clocks(file, true)?;
    ensure!(
        clocks.iter().any(|clock| clock.package == Package::Material),
        "the MXF file has no time code track to set, and filmtc cannot add one"
    );
    let (rate, mut patches) = (address.rate(), Vec::new());
    for clock in clocks {
        let is_related = clock.edit_rate.nominal() == rate.nominal();
        // A source with breaks or another rate, such as a roll of film, keeps a count of its own.
        if clock.package == Package::Tape && !(clock.is_unbroken && is_related) {
            continue;
        }
        ensure!(clock.is_unbroken, "its time code track has breaks, which would be lost");
        ensure!(
            is_related,
            "an MXF file at {} fps cannot hold an address at {rate}",
            clock.edit_rate
        );
        let start = address.offset(clock.origin.saturating_neg()).frame();
        patches.extend([
            Patch::over(clock.places[0], &u64::from(start).to_be_bytes()),
            Patch::over(clock.places[1], &u16::from(rate.nominal()).to_be_bytes()),
            Patch::over(clock.places[2], &[address.drop_frame().into()]),
        ]);
    }
    // Two packages may share a track.
    patches.sort_by_key(|patch| patch.range.start);
    patches.dedup_by_key(|patch| patch.range.start);
    Ok(patches)
}
