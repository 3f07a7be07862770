//! Avid Log Exchange files.

mod clip_log;
mod table;
mod transfer_log;

pub use clip_log::ClipLog;
pub use transfer_log::TransferLog;
