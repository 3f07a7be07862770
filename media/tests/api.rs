//! What a program meets, and the command does not.

use std::io::Cursor;

use filmtc_media::capture::AtcReader;
use filmtc_media::sound::{Depth, Recording, WavWriter, Words};
use filmtc_media::video::VitcReader;
use filmtc_media::{Cause, Input};
use filmtc_model::audio::Waveform;
use filmtc_model::{CodeType, Rate, Word};

/// Eight words, less the last `cut` bytes.
fn recording(cut: usize) -> Recording {
    let track = Waveform::new((0..8).map(Word), CodeType::C, Rate::Fps24, 48_000).unwrap();
    let mut file = Cursor::new(Vec::new());
    WavWriter::new(48_000, Depth::Bits16).write(&mut file, track).unwrap();
    let bytes = file.get_ref()[..file.get_ref().len() - cut].to_vec();
    Recording::open(Input::stream("take", Cursor::new(bytes))).unwrap()
}

#[test]
fn next_and_read_some_together_give_each_word_once() {
    let mut words = recording(6000).words();
    let mut read = vec![words.next().unwrap().unwrap()];
    while let Some(ready) = words.read_some().unwrap() {
        read.extend_from_slice(ready);
    }
    assert!(read.iter().map(|word| word.address.frames()).eq(0..6), "{read:?}");
    assert!(words.next().is_none() && words.damage().unwrap().contains("cut short"));
}

#[test]
fn an_error_names_file_and_cause_and_ends_the_reading() {
    for channel in [0, 2] {
        let error = recording(0).on_channel(channel).err().unwrap();
        assert!(
            error.file() == "take" && matches!(error.cause(), Cause::NoChannel { last: 1, .. })
        );
    }
    let mut capture = AtcReader::open(Input::stream("zeros", &[0_u8; 9][..])).unwrap();
    assert!(capture.next().unwrap().is_err() && capture.next().is_none());
    let mut video = VitcReader::open(Input::stream("bad", &b"YUV4MPEG2 W720 H2\nno"[..])).unwrap();
    assert!(video.next().unwrap().is_err() && video.next().is_none());
}

#[test]
fn readers_can_be_sent_to_another_thread() {
    fn is_send<T: Send>() {}
    is_send::<(Recording, Words, VitcReader, AtcReader, filmtc_media::Error)>();
}

#[test]
#[cfg(unix)]
#[ignore = "needs ffmpeg"]
fn dropping_a_video_reader_stops_ffmpeg() {
    use std::process::{Command, Stdio};

    // The source has no end, and lasts until the ffmpeg that decodes it has gone.
    let arguments = "-v quiet -f lavfi -i color=s=192x4 -c:v ffv1 -f nut -".split(' ');
    let mut source = Command::new("ffmpeg");
    source.args(arguments).stdin(Stdio::null()).stdout(Stdio::piped());
    let mut source = source.spawn().unwrap();
    let mut video =
        VitcReader::open(Input::stream("endless", source.stdout.take().unwrap())).unwrap();
    assert!(video.next().unwrap().is_ok());
    drop(video);
    assert!(!source.wait().unwrap().success());
}
