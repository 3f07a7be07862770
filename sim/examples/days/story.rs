//! A day in the order that it happened, for finding out why a word is wrong.

use filmtc_model::host::{Role, recorder as map};
use filmtc_sim::film::{Action, Day, Fault, Verdict};

/// Prints the settings, and then each event and each run of words with its time and shaft angle.
pub fn tell(day: &Day, verdict: &Verdict) {
    let given = map::MAP.registers().filter(|register| register.role == Role::Setting);
    let settings: Vec<_> = given
        .map(|register| format!("{}={}", register.name, day.settings.show(register)))
        .collect();
    eprintln!("{}\n{:?}", settings.join(" "), day.transport.wow);

    let mut lines: Vec<_> =
        day.script.iter().map(|&(time, action)| (time, describe(action))).collect();
    lines.extend(
        day.feeds.iter().map(|feed| {
            (feed.start, format!("{} words of code from {}", feed.words, feed.address))
        }),
    );
    for fault in &day.sensors.faults {
        match fault {
            Fault::Missed(line, time) => {
                lines.push((*time, format!("the next pulse on {line:?} is missed")))
            }
            Fault::Spike(line, time) => lines.push((*time, format!("a spark on {line:?}"))),
            _ => {}
        }
    }
    let mut words = |pictures: [i64; 2], text: String| {
        let time = day.transport.time_of(pictures[0] as f64 + day.distance).unwrap_or(day.seconds);
        lines.push((time, format!("pictures {} to {}: {text}", pictures[0], pictures[1])));
    };
    for run in verdict.right.chunk_by(|a, b| b.0 == a.0 + 1) {
        let (first, last) = (run[0], run[run.len() - 1]);
        words([first.0, last.0], format!("{} to {}", first.1, last.1));
    }
    for run in verdict.wrong.chunk_by(|a, b| b.picture == a.picture + 1) {
        words([run[0].picture, run[run.len() - 1].picture], format!("WRONG: {}", run[0]));
    }
    for run in verdict.bent.chunk_by(|a, b| *b == a + 1) {
        words([run[0], run[run.len() - 1]], "bent".into());
    }

    lines.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (time, line) in lines {
        let [angle, later] = [time, time + 1e-3].map(|time| day.transport.shaft(time));
        eprintln!("{time:9.4} s {angle:9.3} turns {:5.1} fps  {line}", (later - angle) * 1e3);
    }
}

fn describe(action: Action) -> String {
    let Action::Write(number, value) = action else { return format!("{action:?}") };
    let register = map::MAP.registers().find(|register| register.number == number);
    format!("{} = {value:#x}", register.map_or("?", |register| register.name))
}
