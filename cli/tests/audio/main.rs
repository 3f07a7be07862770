//! `filmtc encode` and `filmtc decode`, run as a user would.

mod channels;
#[path = "../common/mod.rs"]
mod common;
mod containers;
mod corpus;
mod encode;
mod files;
mod libltc;
mod printing;
mod sound;
