//! The judge, against tracks that keep each rule and tracks that break it.

mod film;
mod recordings;
mod report;
mod rules;
mod runs;
mod sound;
mod tracks;
