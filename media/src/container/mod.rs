//! How files hold their tracks, for the readers of both sound and headers.

pub mod boxes;
pub mod bytes;
pub mod movie;
pub mod probe;
