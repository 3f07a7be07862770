//! Runs a monitor against a core's Verilog, with yosys and ABC.
//!
//! A monitor is a module `proof` whose inputs are all free. It makes the core's inputs out of
//! them in a way that obeys the core's contract, so it needs no `assume`. Two attributes reach
//! inside the core: `(* probe = "a.b" *)` makes a wire follow that signal, and
//! `(* drives = "a.b" *)` makes the signal follow the wire.

use std::fs;

use filmtc_boards::tool::Tool;
use tempfile::TempDir;

const ABC: Tool = Tool::new("yosys-abc", "yosys");

/// Turns each `cover` into an assertion that fails when the cover is reached.
const COVER_TO_ASSERT: &str = r"
module \$cover (input A, EN);
    \$assert _TECHMAP_REPLACE_ (.A(!A), .EN(EN));
endmodule";

pub struct Proof {
    pub verilog: String,
    pub monitor: &'static str,
    /// The cycles of history that the induction needs. With none, ABC finds its own invariants,
    /// which suits a core with little arithmetic.
    pub depth: Option<u32>,
    /// The ABC command that looks for a way to a cover.
    pub search: &'static str,
}

impl Proof {
    /// Whether every assertion holds for ever: for `depth` cycles from power-up, and in the cycle
    /// after any `depth` in which they all held.
    pub fn holds(&self) -> bool {
        let folder = self.compile(false);
        let Some(depth) = self.depth else {
            let log = abc(&folder, "orpos; pdr");
            assert!(log.contains("Property proved") || log.contains("was asserted"), "{log}");
            return log.contains("Property proved");
        };
        let base = abc(&folder, &format!("orpos; bmc3 -F {depth}"));
        if base.contains("was asserted") {
            return false;
        }
        assert!(base.contains(&format!("No output asserted in {depth} frames")), "{base}");
        let step = abc(&folder, &format!("orpos; ind -F {depth}"));
        assert!(step.contains("Networks are"), "{step}");
        step.contains("Networks are equivalent")
    }

    /// Asserts that the proof holds and that every cover can be reached.
    #[track_caller]
    pub fn assert_sound(&self) {
        assert!(self.holds(), "an assertion fails, or is not inductive");
        let folder = self.compile(true);
        let covers = self.monitor.matches("cover (").count();
        assert!(covers > 0, "the monitor has no cover");
        for cover in 0..covers {
            let log = abc(&folder, &format!("cone -s -O {cover}; {}", self.search));
            assert!(
                log.contains("asserted in frame") || log.contains("asserted output"),
                "cover {cover} is not reached:\n{log}"
            );
        }
    }

    /// Asserts that the proof fails once `right` in the core's Verilog is changed to `wrong`.
    #[track_caller]
    pub fn assert_catches(&self, right: &str, wrong: &str) {
        assert!(self.verilog.contains(right), "the Verilog has no `{right}`");
        assert!(
            !Self { verilog: self.verilog.replace(right, wrong), ..*self }.holds(),
            "`{wrong}` passes"
        );
    }

    /// Writes `proof.aig`, whose outputs are the failures of the assertions or else the covers.
    fn compile(&self, covers: bool) -> TempDir {
        let (define, select) = if covers {
            ("-DCOVER", "chformal -assert -remove\ntechmap -map cover.v")
        } else {
            ("", "chformal -cover -remove")
        };
        // Since 2024 yosys reads assertions as `$check` cells, which `async2sync` lowers.
        let script = format!(
            "read_verilog top.v
            read_verilog -sv -formal {define} proof.sv
            hierarchy -top proof; proc; flatten; hierarchy -top proof
            {}
            check -assert; async2sync
            {select}
            opt_clean; memory -nordff; opt_expr; wreduce; opt -fast -nosdff -nodffe; techmap; opt -fast -nosdff -nodffe
            dffunmap; setundef -anyseq; aigmap; opt_clean; setundef -zero -init
            write_aiger -zinit proof.aig\n",
            self.connections(covers)
        );
        let folder = tempfile::tempdir().unwrap();
        for (name, text) in [
            ("top.v", &*self.verilog),
            ("proof.sv", self.monitor),
            ("cover.v", COVER_TO_ASSERT),
            ("proof.ys", &script),
        ] {
            fs::write(folder.path().join(name), text).unwrap();
        }
        Tool::YOSYS
            .run(|command| command.current_dir(&folder).args(["-q", "proof.ys"]))
            .unwrap_or_else(|error| panic!("{error}"));
        folder
    }

    /// The yosys commands for the `probe` and `drives` attributes that are in force.
    fn connections(&self, covers: bool) -> String {
        let (mut commands, mut in_force) = (String::new(), true);
        for line in self.monitor.lines().map(str::trim) {
            match line {
                "`ifdef COVER" => in_force = covers,
                "`else" => in_force = !covers,
                "`endif" => in_force = true,
                _ => {}
            }
            let [attribute, signal, declaration] = line.split('"').collect::<Vec<_>>()[..] else {
                continue;
            };
            let wire = declaration
                .split(['=', ';'])
                .next()
                .and_then(|left| left.split_whitespace().last())
                .unwrap();
            match attribute {
                "(* probe = " if in_force => {
                    commands += &format!("connect -nounset -set {wire} dut.{signal}\n")
                }
                "(* drives = " if in_force => {
                    commands += &format!("connect -nomap -set dut.{signal} {wire}\n")
                }
                _ => {}
            }
        }
        commands
    }
}

fn abc(folder: &TempDir, commands: &str) -> String {
    let commands = format!("read proof.aig; strash; {commands}");
    ABC.run(|command| command.current_dir(folder).args(["-c", &commands]))
        .unwrap_or_else(|error| panic!("{error}"))
        .stdout
}
