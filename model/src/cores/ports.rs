//! A core's ports, declared once for the model, the gateware, the engines and the manual.

use core::fmt::Debug;

/// One row of a port table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Port {
    /// The name, the same in Rust and in Verilog.
    pub name: &'static str,
    /// The width in bits.
    pub width: u32,
    /// The strobe that the port belongs to, if its value means something only with one.
    pub strobe: Option<&'static str>,
    /// What the port does.
    pub doc: &'static str,
}

impl Port {
    #[doc(hidden)]
    pub const fn new(
        name: &'static str,
        width: u32,
        strobe: Option<&'static str>,
        doc: &'static str,
    ) -> Self {
        Self { name, width, strobe, doc }
    }

    /// The bits that the port has.
    #[inline]
    pub const fn mask(&self) -> u64 {
        u64::MAX >> (64 - self.width)
    }
}

/// All the inputs, or all the outputs, of a core in one cycle. The default is all zero.
///
/// Only [`ports!`](crate::ports) implements it, so it can gain methods.
pub trait Ports: SealedPorts + Copy + Debug + Default + PartialEq + 'static {
    /// The ports, in the order that `get` and `set` number them.
    const TABLE: &'static [Port];

    /// The value of port number `index`; zero if there is none.
    fn get(&self, index: usize) -> u64;

    /// Sets port number `index`, if there is one, to as much of `value` as it is wide.
    fn set(&mut self, index: usize, value: u64);

    /// What a user of the core sees: each value cut to its port's width, and zero where it
    /// belongs to a strobe that is low.
    fn observed(self) -> Self;
}

/// Keeps [`Ports`] for the structs that [`ports!`](crate::ports) declares.
pub trait SealedPorts {}

/// A Rust type that holds a port's value.
pub trait PortValue: Copy {
    /// The value as a number.
    fn to_bits(self) -> u64;
    /// As many of the low bits of `bits` as the type holds.
    fn from_bits(bits: u64) -> Self;
}

impl PortValue for bool {
    #[inline]
    fn to_bits(self) -> u64 {
        self.into()
    }

    #[inline]
    fn from_bits(bits: u64) -> Self {
        bits & 1 == 1
    }
}

macro_rules! integer_port_values {
    ($($integer:ty),*) => {$(
        impl PortValue for $integer {
            #[inline]
            fn to_bits(self) -> u64 {
                self.into()
            }

            #[inline]
            fn from_bits(bits: u64) -> Self {
                bits as Self
            }
        }
    )*};
}
integer_port_values!(u8, u16, u32, u64);

/// Declares a struct of ports and implements [`Ports`] for it.
///
/// A port is a `bool` or an unsigned integer of up to 64 bits. One wider than a bit gives its width
/// in brackets, and one that belongs to a strobe names it after `if`.
///
/// ```
/// use filmtc_model::cores::Ports;
///
/// filmtc_model::ports! {
///     /// The outputs of a receiver.
///     pub struct Received {
///         /// Strobe: a digit came in.
///         valid: bool,
///         /// The digit.
///         digit: u8 [4] if valid,
///     }
/// }
/// assert_eq!((Received::TABLE[1].width, Received::TABLE[1].strobe), (4, Some("valid")));
/// ```
#[macro_export]
macro_rules! ports {
    (@or $default:expr) => { $default };
    (@or $default:expr, $value:expr) => { $value };
    ($(
        $(#[$meta:meta])*
        pub struct $name:ident {
            $($(#[doc = $doc:literal])+ $port:ident: $type:ident $([$width:expr])? $(if $strobe:ident)?,)+
        }
    )+) => {$(
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub struct $name {
            $($(#[doc = $doc])+ pub $port: $type,)+
        }

        const _: () = {
            use $crate::cores::parts::{PortValue, SealedPorts};
            use $crate::cores::{Port, Ports};

            #[allow(non_camel_case_types)]
            enum Index { $($port,)+ }

            impl SealedPorts for $name {}

            impl Ports for $name {
                const TABLE: &'static [Port] = &[$(Port::new(
                    stringify!($port),
                    $crate::ports!(@or 1 $(, $width)?),
                    $crate::ports!(@or None $(, Some(stringify!($strobe)))?),
                    concat!($($doc),+).trim_ascii(),
                ),)+];

                #[inline]
                fn get(&self, index: usize) -> u64 {
                    $(if index == Index::$port as usize {
                        return self.$port.to_bits();
                    })+
                    0
                }

                #[inline(always)]
                fn set(&mut self, index: usize, value: u64) {
                    $(if index == Index::$port as usize {
                        let mask = const { Self::TABLE[Index::$port as usize].mask() };
                        self.$port = PortValue::from_bits(value & mask);
                    })+
                }

                #[inline]
                fn observed(mut self) -> Self {
                    $(
                        let shown = $crate::ports!(@or true $(, self.$strobe)?);
                        self.set(Index::$port as usize, if shown { self.$port.to_bits() } else { 0 });
                    )+
                    self
                }
            }
        };
    )+};
}

/// [`ports!`](crate::ports), for ports that a block of gateware is to have too.
///
/// Each struct gets a hidden macro of the same name, which goes wherever the struct is imported and
/// hands its table to `core_block!` in the gateware. So no two structs in a crate may share a name.
#[doc(hidden)]
#[macro_export]
macro_rules! shared_ports {
    ($($(#[$meta:meta])* pub struct $name:ident $table:tt)+) => {
        $crate::ports! { $($(#[$meta])* pub struct $name $table)+ }

        // In a module of their own, since `use` would take a struct of the same name along.
        mod port_tables {$(
            #[doc(hidden)]
            #[macro_export]
            macro_rules! $name {
                ($callback:path, $state:tt) => { $callback! { @table $state $table } };
            }
            #[doc(hidden)]
            pub use $name;
        )+}
        #[doc(hidden)]
        pub use port_tables::*;
    };
}
