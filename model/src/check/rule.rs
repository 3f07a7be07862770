//! What is judged.

use core::fmt;

/// A requirement of RP 136 or RP 135 that a track can break.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// Every frame of a run has a word. A recording can lose words that its source had, so this
    /// is broken only where framelines are known.
    Complete,
    /// Addresses are unique and successive while the code runs on. A print's leader holds its
    /// address (clause 8), and a new take may start after two frames without code.
    Sequence,
    /// The digits are decimal, in range, and not a number that drop frame omits.
    Digits,
    /// Type C bits are evenly spaced. RP 136 gives no tolerance, so that of 4.2.6 is used: 5% of
    /// each neighbour and, where framelines are known, of an eightieth of a frame. Where they are
    /// not, a rare glitch is waived.
    Spacing,
    /// Each type C word starts within a quarter of a bit of the end of the last.
    Fill,
    /// A type C word starts in the first half of its frame.
    Frameline,
    /// A type B block keeps 5% of a frame from each frameline.
    Clearance,
    /// Adjacent type B bits differ by no more than 5%. Where framelines are not known, a rare
    /// fault that a click could have made is waived.
    BitLength,
    /// A type B block takes no more than 90% of a frame.
    BlockLength,
    /// The gap holds no sync word, and does not make a valid word with the next block's.
    Gap,
    /// The gap holds zeros and ones. That is asked only as far as is practical, so it is waived
    /// and never broken.
    Filler,
    /// Bit 58 is zero, and bits 43 and 59 are not both set.
    Flags,
    /// The word has an even number of zeros.
    PhaseBit,
    /// User bits that are flagged as RP 135's pass its checksum.
    Checksum,
    /// An RP 135 entry has an assigned index, and a date or number that can exist.
    Directory,
}

impl Rule {
    /// Every rule.
    pub const ALL: &[Self] = &[
        Self::Complete,
        Self::Sequence,
        Self::Digits,
        Self::Spacing,
        Self::Fill,
        Self::Frameline,
        Self::Clearance,
        Self::BitLength,
        Self::BlockLength,
        Self::Gap,
        Self::Filler,
        Self::Flags,
        Self::PhaseBit,
        Self::Checksum,
        Self::Directory,
    ];

    const fn names(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::Complete => ("complete", "RP 136 4.1.1, 4.2.1", "a word for every frame"),
            Self::Sequence => ("sequence", "RP 136 4.1.2, 4.2.2", "successive addresses"),
            Self::Digits => ("digits", "RP 136 5.2.2, 6", "addresses that exist"),
            Self::Spacing => ("spacing", "RP 136 4.1.5", "evenly spaced bits"),
            Self::Fill => ("fill", "RP 136 4.1.5", "bits fill the frame"),
            Self::Frameline => ("frameline", "RP 136 4.1.6", "word starts at the frameline"),
            Self::Clearance => ("clearance", "RP 136 4.2.5", "block clear of the framelines"),
            Self::BitLength => ("bit_length", "RP 136 4.2.6", "adjacent bit lengths within 5%"),
            Self::BlockLength => ("block_length", "RP 136 4.2.6", "block within 90% of a frame"),
            Self::Gap => ("gap", "RP 136 4.2.7", "no sync or word in the gap"),
            Self::Filler => ("filler", "RP 136 4.2.7", "zeros and ones in the gap"),
            Self::Flags => ("flags", "RP 136 4.3, 4.4", "no reserved flags"),
            Self::PhaseBit => ("phase_bit", "RP 136 4.4", "phase bit"),
            Self::Checksum => ("checksum", "RP 135 4.3", "checksum"),
            Self::Directory => ("directory", "RP 135 4.4", "valid entries"),
        }
    }

    /// A name for programs, such as `bit_length`.
    pub const fn name(self) -> &'static str {
        self.names().0
    }

    /// The standard and its clauses, such as `RP 136 4.2.6`.
    pub const fn clause(self) -> &'static str {
        self.names().1
    }

    /// What the rule asks, in a few words.
    pub const fn summary(self) -> &'static str {
        self.names().2
    }

    /// What its margin is a part of, `"bit"` or `"frame"`, if it has a margin.
    pub const fn unit(self) -> Option<&'static str> {
        match self {
            Self::Spacing | Self::BitLength => Some("bit"),
            Self::Fill | Self::Frameline | Self::Clearance | Self::BlockLength => Some("frame"),
            _ => None,
        }
    }
}

/// A set of rules.
///
/// ```
/// use filmtc_model::check::{Rule, Rules};
///
/// let rules: Rules = [Rule::Gap, Rule::Flags].into_iter().collect();
/// assert!(rules.contains(Rule::Gap) && !rules.contains(Rule::Fill));
/// assert_eq!(format!("{rules:?}"), "{Gap, Flags}");
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Rules(u32);

impl Rules {
    /// Whether `rule` is in the set.
    pub const fn contains(self, rule: Rule) -> bool {
        (self.0 >> rule as u32) & 1 == 1
    }

    /// The rules, in the order of [`Rule::ALL`].
    pub fn iter(self) -> impl Iterator<Item = Rule> {
        Rule::ALL.iter().copied().filter(move |&rule| self.contains(rule))
    }
}

impl fmt::Debug for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}

impl Extend<Rule> for Rules {
    fn extend<I: IntoIterator<Item = Rule>>(&mut self, rules: I) {
        self.0 = rules.into_iter().fold(self.0, |set, rule| set | (1 << rule as u32));
    }
}

impl FromIterator<Rule> for Rules {
    fn from_iter<I: IntoIterator<Item = Rule>>(rules: I) -> Self {
        let mut set = Self::default();
        set.extend(rules);
        set
    }
}
