//! The blocks that both inserters take, and the lines that they go on.

use crate::rp201::BlockKind;

/// Declares an inserter's inputs: those given, which include `send`, and then the three blocks.
macro_rules! inserter_inputs {
    ($(#[$meta:meta])* pub struct $name:ident { $($own:tt)+ }) => {
        crate::shared_ports! {
            $(#[$meta])*
            pub struct $name {
                $($own)+
                /// The time bits of the video block.
                video_time: u32 [32],
                /// Its user bits.
                video_user: u32 [32],
                /// The time bits of the film block.
                film_time: u32 [32],
                /// Its user bits.
                film_user: u32 [32],
                /// The time bits of the production block.
                production_time: u32 [32],
                /// Its user bits.
                production_user: u32 [32],
            }
        }

        impl $name {
            /// Sets the time bits and the user bits of the video, film and production blocks.
            #[doc(hidden)]
            pub fn set_blocks(&mut self, blocks: [(u32, u32); 3]) {
                [
                    (self.video_time, self.video_user),
                    (self.film_time, self.film_user),
                    (self.production_time, self.production_user),
                ] = blocks;
            }

            /// The block to send on `line`, when the three start on each of `first_lines`.
            fn block_on(&self, line: u8, first_lines: &[u8]) -> Option<crate::rp201::Block> {
                use crate::rp201::{Block, BlockKind};

                let kind = super::inserter_inputs::kind_on(line, first_lines, self.send)?;
                let word = match kind {
                    BlockKind::Video => super::word(self.video_time, self.video_user),
                    BlockKind::Film => super::word(self.film_time, self.film_user),
                    BlockKind::Production => {
                        super::word(self.production_time, self.production_user)
                    }
                };
                Some(Block { kind, word })
            }
        }
    };
}
pub(super) use inserter_inputs;

/// The kind of block for `line`, if `send` has its bit. A first line of 0 stands for none.
pub(super) fn kind_on(line: u8, first_lines: &[u8], send: u8) -> Option<BlockKind> {
    let place = |&first: &u8| line.checked_sub(first).filter(|&place| first != 0 && place < 3);
    let place = usize::from(first_lines.iter().find_map(place)?);
    ((send >> place) & 1 == 1).then(|| BlockKind::ALL[place])
}
