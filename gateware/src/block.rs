//! Two macros that let a block name each of its signals once.

/// Declares a rust-hdl block, and writes its constructor.
///
/// A field is built by the expression after its `=`, or else by [`Default`]. A `fn new` after the
/// struct gives those expressions their parameters, and its body, if it has one, runs before them.
/// A block with no `fn new` implements `Default`.
///
/// ```
/// use filmtc_gateware::rust_hdl::prelude::*;
///
/// filmtc_gateware::block! {
///     struct Threshold {
///         pub level: Signal<In, Bits<8>>,
///         pub above: Signal<Out, Bit>,
///         limit: Constant<Bits<8>> = Constant::new(limit.to_bits()),
///     }
///
///     fn new(limit: u8);
/// }
///
/// impl Logic for Threshold {
///     #[hdl_gen]
///     fn update(&mut self) {
///         self.above.next = self.level.val() > self.limit.val();
///     }
/// }
///
/// assert_eq!(Threshold::new(7).limit.val(), 7);
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! block {
    (@value) => { Default::default() };
    (@value $value:expr) => { $value };
    (@constructor $name:ident [$($width:ident)?] $built:tt) => {
        impl$(<const $width: usize>)? Default for $name$(<$width>)? {
            fn default() -> Self {
                Self $built
            }
        }
    };
    (@constructor $name:ident [$($width:ident)?] $built:tt
     $(#[$meta:meta])* $vis:vis fn new $parameters:tt $({ $($body:tt)* })? $(;)?) => {
        impl$(<const $width: usize>)? $name$(<$width>)? {
            $(#[$meta])*
            $vis fn new $parameters -> Self {
                $($($body)*)?
                Self $built
            }
        }
    };
    (
        $(#[$meta:meta])*
        $vis:vis struct $name:ident $(<const $width:ident: usize>)? {
            $($(#[$doc:meta])* $shown:vis $field:ident: $type:ty $(= $value:expr)?,)+
        }
        $($constructor:tt)*
    ) => {
        $(#[$meta])*
        #[derive(LogicBlock)]
        $vis struct $name $(<const $width: usize>)? {
            $($(#[$doc])* $shown $field: $type,)+
        }

        $crate::block! {
            @constructor $name [$($width)?] { $($field: $crate::block!(@value $($value)?),)+ }
            $($constructor)*
        }
    };
}

/// Declares a [`block!`](crate::block) that is a [`Core`](crate::Core).
///
/// The struct gives the core's name and its model. Its first line names the model's two tables of
/// ports. Each port in them becomes a public field, with its width and its documentation, after
/// `clock`. `synchronizer.rs` is the shortest example.
#[doc(hidden)]
#[macro_export]
macro_rules! core_block {
    (@bits) => { Bit };
    (@bits $width:literal) => { Bits<$width> };
    // Each table is fetched by calling the macro that `shared_ports!` made for it.
    (@table [[$($outputs:tt)+] $block:tt] $inputs:tt) => {
        $($outputs)+! { $crate::core_block, [$block inputs $inputs] }
    };
    (
        @table [
            {
                [$(#[$meta:meta])*] $vis:vis $name:ident($core_name:literal, $model:ty)
                { $($fields:tt)* } $($(#[$about:meta])* pub fn $new:ident $($constructor:tt)+)?
            }
            inputs {$(
                $(#[$in_doc:meta])+
                $input:ident: $_in:ident $([$in_width:literal])? $(if $in_strobe:ident)?,
            )+}
        ] {$(
            $(#[$out_doc:meta])+
            $output:ident: $_out:ident $([$out_width:literal])? $(if $out_strobe:ident)?,
        )+}
    ) => {
        $crate::block! {
            $(#[$meta])*
            $vis struct $name {
                /// The clock. Its rising edge samples the inputs.
                pub clock: Signal<In, Clock>,
                $(
                    $(#[$in_doc])+
                    $(#[doc = concat!(" Goes with `", stringify!($in_strobe), "`.")])?
                    pub $input: Signal<In, $crate::core_block!(@bits $($in_width)?)>,
                )+
                $(
                    $(#[$out_doc])+
                    $(#[doc = concat!(" Goes with `", stringify!($out_strobe), "`.")])?
                    pub $output: Signal<Out, $crate::core_block!(@bits $($out_width)?)>,
                )+
                $($fields)*
            }
            $($(#[$about])* pub fn $new $($constructor)+)?
        }

        $crate::core_block! {
            @core [$name, $core_name, $model] [inputs: $($input),+; outputs: $($output),+] $($new)?
        }
    };
    (@core [$($core:tt)+] [$($ports:tt)+] new) => { $crate::impl_core!($($core)+; $($ports)+); };
    (@core [$($core:tt)+] [$($ports:tt)+]) => {
        $crate::impl_core!($($core)+, default; $($ports)+);
    };
    (
        $(#[$meta:meta])*
        $vis:vis struct $name:ident $core:tt {
            ports: $($inputs:ident)::+ -> $($outputs:ident)::+,
            $($fields:tt)*
        }
        $($constructor:tt)*
    ) => {
        $($inputs)::+! {
            $crate::core_block,
            [[$($outputs)::+] { [$(#[$meta])*] $vis $name $core { $($fields)* } $($constructor)* }]
        }
    };
}
