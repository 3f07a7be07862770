//! The blocks of every field of a transfer.

use super::{
    Block, Cadence, Error, Field, FilmBlock, KeyNumber, ProductionBlock, Pulldown, System,
    VideoBlock,
};
use crate::{Address, Counting, Rate, UserBits};

/// Film running through a telecine without a break.
///
/// ```
/// use filmtc_model::rp201::{System, Transfer};
///
/// let transfer = Transfer::new(System::Lines525, "01:00:00:00".parse()?)?
///     .with_key("KJ12 3456 7890+00".parse()?);
///
/// // In 2:3 pulldown, five video frames take four of film.
/// let blocks = transfer.field(10);
/// assert_eq!(blocks.video.address.to_string(), "01:00:00:05");
/// assert_eq!(blocks.film.map(|film| film.key.offset()), Some(4));
/// # Ok::<(), filmtc_model::rp201::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Transfer {
    system: System,
    counting: Counting,
    /// The first video frame, counted from midnight.
    start: u32,
    user_bits: UserBits,
    cadence: Cadence,
    key: Option<KeyNumber>,
    production: Option<ProductionBlock>,
}

impl Transfer {
    /// A transfer whose first video frame is `start`, in the system's
    /// [usual cadence](Cadence::usual). So far it has only video blocks.
    pub fn new(system: System, start: Address) -> Result<Self, Error> {
        Self::counted(system, system.rate(), start, Cadence::usual(system))
    }

    /// A scan, with one film frame in each picture. Its addresses count at `rate`, and `system`
    /// says only where the field mark lies.
    pub fn scan(system: System, rate: Rate, start: Address) -> Result<Self, Error> {
        Self::counted(system, rate, start, Cadence::starting_at(Pulldown::FIELD_1_DOMINANT)?)
    }

    fn counted(
        system: System,
        rate: Rate,
        start: Address,
        cadence: Cadence,
    ) -> Result<Self, Error> {
        let counting = Counting::starting_at(start, rate)?;
        Ok(Self {
            system,
            counting,
            start: counting.index(start)?,
            user_bits: UserBits(0),
            cadence,
            key: None,
            production: None,
        })
    }

    /// Sets the user bits of the video blocks.
    pub fn with_user_bits(self, user_bits: UserBits) -> Self {
        Self { user_bits, ..self }
    }

    /// Sets the pulldown, if the system has it.
    pub fn with_cadence(self, cadence: Cadence) -> Result<Self, Error> {
        cadence.suits(self.system).then_some(Self { cadence, ..self }).ok_or(Error::WrongSystem)
    }

    /// Adds film blocks. The first field shows the frame `key`.
    pub fn with_key(self, key: KeyNumber) -> Self {
        Self { key: Some(key), ..self }
    }

    /// Adds production blocks, starting with `first`.
    ///
    /// The address moves on with each film frame, as a camera's does. The exception is code at the
    /// video's rate under slower film, such as 29.97 fps sound with 2:3 pulldown, which moves on
    /// with each video frame.
    pub fn with_production(self, first: ProductionBlock) -> Self {
        Self { production: Some(first), ..self }
    }

    /// The television system.
    pub const fn system(&self) -> System {
        self.system
    }

    /// The blocks of field number `number`. Field 0 is field 1 of the first video frame.
    ///
    /// The count stops at [`i64::MAX`].
    pub fn field(&self, number: u64) -> FieldBlocks {
        let number = i64::try_from(number).unwrap_or(i64::MAX);
        let (frame, field) = (number / 2, Field::from_flag(number % 2 == 1));
        let film_frame = self.cadence.film_frame(number);
        let pulldown = self.cadence.pulldown(frame);
        let address = self.counting.address(i64::from(self.start) + frame);
        let production = self.production.map(|first| {
            let at_video_rate = first.rate().rate().nominal() == self.system.rate().nominal();
            let follows_video = at_video_rate && !self.cadence.is_one_to_one();
            first.advance(if follows_video { frame } else { film_frame })
        });
        FieldBlocks {
            system: self.system,
            video: VideoBlock { address, user_bits: self.user_bits, field, ..Default::default() },
            film: self.key.map(|key| FilmBlock { key: key.advance(film_frame), pulldown, field }),
            production,
        }
    }
}

/// What one field of a [`Transfer`] carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FieldBlocks {
    system: System,
    /// The video tape data block.
    pub video: VideoBlock,
    /// The film data block, if the transfer has key numbers.
    pub film: Option<FilmBlock>,
    /// The production data block, if the transfer has production time code.
    pub production: Option<ProductionBlock>,
}

impl FieldBlocks {
    /// The blocks to send, each with its line when the video block is on `first_line` (table 7).
    ///
    /// Line numbers stop at 255.
    pub fn on_lines(self, first_line: u8) -> impl Iterator<Item = (u8, Block)> + Clone {
        let blocks = [
            Some(self.video.block(self.system)),
            self.film.map(FilmBlock::block),
            self.production.map(ProductionBlock::block),
        ];
        blocks
            .into_iter()
            .flatten()
            .map(move |block| (first_line.saturating_add(block.kind as u8), block))
    }
}
