//! Judges the time code in a sound file against RP 136.

use filmtc_media::sound::Recording;
use filmtc_model::check::{Event, Framelines, Judge};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let recording = Recording::open(std::env::args_os().nth(1).ok_or("name a sound file")?)?;
    let film =
        recording.framelines().map(|rate| Framelines::new(rate, recording.sample_rate(), 0.0));
    let (mut judge, mut words) = (Judge::new(film, None), recording.words());
    let show = |event| {
        if let Event::Run(run) = event {
            println!("{} to {}", run.first, run.last);
        }
    };
    for word in &mut words {
        judge.word(&word?, show);
    }
    println!("{}", if judge.finish(show).passes() { "PASS" } else { "FAIL" });
    words.damage().inspect(|damage| eprintln!("warning: {damage}"));
    Ok(())
}
