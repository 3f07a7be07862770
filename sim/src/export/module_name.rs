//! The name of an exported core's root module.

use std::{fmt, str::FromStr};

/// A name that Verilog, FuseSoC and any file system all take as it is.
///
/// ```
/// use filmtc_sim::export::{ModuleName, ModuleNameError};
///
/// assert_eq!("ltc_in".parse::<ModuleName>()?.to_string(), "ltc_in");
/// assert_eq!("table".parse::<ModuleName>(), Err(ModuleNameError::Keyword));
/// # Ok::<(), ModuleNameError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ModuleName(String);

/// Why text cannot be a [`ModuleName`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ModuleNameError {
    /// It is not a plain identifier.
    #[error("a module name is a letter, then up to 63 letters, digits and single underscores")]
    Syntax,
    /// Verilog or SystemVerilog reserves it.
    #[error("that is a Verilog keyword")]
    Keyword,
}

/// The reserved words of IEEE 1800-2017, which include Verilog's.
const KEYWORDS: &str = "accept_on alias always always_comb always_ff always_latch and assert assign
    assume automatic before begin bind bins binsof bit break buf bufif0 bufif1 byte case casex
    casez cell chandle checker class clocking cmos config const constraint context continue cover
    covergroup coverpoint cross deassign default defparam design disable dist do edge else end
    endcase endchecker endclass endclocking endconfig endfunction endgenerate endgroup endinterface
    endmodule endpackage endprimitive endprogram endproperty endsequence endspecify endtable
    endtask enum event eventually expect export extends extern final first_match for force foreach
    forever fork forkjoin function generate genvar global highz0 highz1 if iff ifnone ignore_bins
    illegal_bins implements implies import incdir include initial inout input inside instance int
    integer interconnect interface intersect join join_any join_none large let liblist library
    local localparam logic longint macromodule matches medium modport module nand negedge nettype
    new nexttime nmos nor noshowcancelled not notif0 notif1 null or output package packed parameter
    pmos posedge primitive priority program property protected pull0 pull1 pulldown pullup
    pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase randsequence rcmos real
    realtime ref reg reject_on release repeat restrict return rnmos rpmos rtran rtranif0 rtranif1
    s_always s_eventually s_nexttime s_until s_until_with scalared sequence shortint shortreal
    showcancelled signed small soft solve specify specparam static string strong strong0 strong1
    struct super supply0 supply1 sync_accept_on sync_reject_on table tagged task this throughout
    time timeprecision timeunit tran tranif0 tranif1 tri tri0 tri1 triand trior trireg type typedef
    union unique unique0 unsigned until until_with untyped use uwire var vectored virtual void wait
    wait_order wand weak weak0 weak1 while wildcard wire with within wor xnor xor";

impl FromStr for ModuleName {
    type Err = ModuleNameError;

    fn from_str(text: &str) -> Result<Self, ModuleNameError> {
        let plain = text.starts_with(|first: char| first.is_ascii_alphabetic())
            && text.split('_').all(|part| {
                !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_alphanumeric())
            });
        if !plain || text.len() > 64 {
            Err(ModuleNameError::Syntax)
        } else if KEYWORDS.split_whitespace().any(|keyword| keyword == text) {
            Err(ModuleNameError::Keyword)
        } else {
            Ok(Self(text.to_owned()))
        }
    }
}

impl fmt::Display for ModuleName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

impl ModuleName {
    /// Renames rust-hdl's modules `top` and `top$a$b` to `NAME` and `NAME__a__b`. No name has two
    /// underscores together, so one export's modules cannot be another's.
    pub(super) fn rename(&self, verilog: &str) -> String {
        let mut renamed = String::new();
        for line in verilog.lines() {
            // A module's name comes first in its declaration and in each instance of it, and a
            // comment repeats it at the end.
            let code = line.trim_start();
            let code = code.trim_start_matches("endmodule // ").trim_start_matches("module ");
            let (word, rest) = code.split_at(code.find([' ', '(']).unwrap_or(code.len()));
            match word.strip_prefix("top").filter(|path| path.is_empty() || path.starts_with('$')) {
                Some(path) if !rest.contains('=') => {
                    renamed += &format!(
                        "{}{self}{}{rest}",
                        &line[..line.len() - code.len()],
                        path.replace('$', "__")
                    );
                }
                _ => renamed += line.trim_end(),
            }
            renamed.push('\n');
        }
        renamed
    }
}
