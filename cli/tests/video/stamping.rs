//! What `vitc write --input` keeps, and how it counts.

use crate::drawn::{video, word};
use crate::rates::log;
use crate::{Folder, TRANSFER, column, grey, luma};

#[test]
fn picture_is_never_covered() {
    let folder = Folder::new();
    for (height, is_black) in [(486, false), (486, true), (512, false), (608, false), (100, false)]
    {
        let mut pictures = luma(&video(height, "30:1", 2, |n| vec![(1, word(n, 30, 0, 0))]));
        pictures[usize::from(is_black)..].iter_mut().for_each(|it| it[384 * 4..].fill(90));
        let header = format!("YUV4MPEG2 W384 H{height} F30:1 Cmono\nFRAME\n");
        folder.save("in.y4m", [header.as_bytes(), &pictures.join(&b"FRAME\n"[..])].concat());
        let outcome = folder.run("vitc write out.y4m --input in.y4m", &TRANSFER);
        assert_eq!((outcome.status, &*outcome.stderr), (Some(0), ""));
        let stamped = luma(&folder.load("out.y4m"));
        assert!(stamped.iter().zip(&pictures).all(|(new, old)| new[384 * 36..] == old[384 * 4..]));
        assert_eq!(folder.lines("out.y4m").len(), 12);
    }
}

#[test]
fn picture_that_fades_up_under_the_lines_stops_the_stamping() {
    let folder = Folder::new();
    folder.save("in.y4m", grey(&[vec![16; 720 * 512], vec![90; 720 * 512]]));
    folder.run("vitc write out.y4m -i in.y4m", &[]).refused(1, &["frame 1", "--vbi add"]);
    assert!(!folder.path("out.y4m").exists());
    folder.run("vitc write out.y4m -i in.y4m --vbi replace", &[]).refused(0, &["covered"]);
}

#[test]
fn a_star_in_a_black_sky_is_picture() {
    let folder = Folder::new();
    let mut sky = vec![16; 720 * 512];
    sky[720 * 15 + 300] = 200;
    folder.save("in.y4m", grey(std::slice::from_ref(&sky)));
    folder.run("vitc write out.y4m -i in.y4m", &[]).ok();
    assert!(luma(&folder.load("out.y4m"))[0][720 * 32..] == sky);
}

#[test]
fn a_scan_has_a_film_frame_in_each_picture() {
    let folder = Folder::new();
    for (rate, system, pictures, expected, key) in [
        ("24:1", "525", 48, "24 01:00:00:00-01:00:02:00", "7893+11"),
        ("24000:1001", "625", 48, "23.976 01:00:00:00-01:00:02:00", "7893+11"),
        ("18:1", "525", 48, "29.97 01:00:00:00-01:00:01:18", "7893+11"),
        // These are fields, of 30 video frames and 24 film frames.
        ("60000:1001", "525", 60, "29.97 01:00:00:00-01:00:01:00", "7892+03"),
    ] {
        folder.save("in.y4m", video(4, rate, pictures, |_| Vec::new()));
        folder
            .run("vitc write out.y4m -i in.y4m --system", &[&[system], &TRANSFER[..]].concat())
            .ok();
        assert!(column(&folder.lines("out.y4m"), "film", "key").ends_with(key), "{rate}");
        assert_eq!(log(&folder, "out.y4m", &[]), (expected.into(), "".into()));
    }
}
