//! `filmtc log` and `filmtc stamp`, judged by ffprobe, OpenTimelineIO and arithmetic.

mod ale;
mod code;
#[path = "../common/mod.rs"]
mod common;
mod corpus;
mod folder;
mod folders;
mod headers;
mod movies;
mod originals;
mod waves;
