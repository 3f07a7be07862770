//! Prints an Avid log of the key numbers and time code in a video's VITC.

use filmtc_media::ale::TransferLog;
use filmtc_media::video::VitcReader;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut log = TransferLog::new(std::io::stdout(), "transfer");
    for picture in VitcReader::open(std::env::args_os().nth(1).ok_or("name a video")?)? {
        log.push(&picture?)?;
    }
    eprintln!("{} events", log.finish()?);
    Ok(())
}
