//! Finds the expressions that can be swapped whole for a changed copy.

use std::ops::Range;

use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Arm, Block, Expr, ImplItemFn, ItemConst, ItemFn, Signature, TraitItemFn, Type};

type Brackets = (&'static str, &'static str);
const BRACES: Brackets = ("{", "}");
const PARENTHESES: Brackets = ("(", ")");

/// An expression inside a function, or its whole body.
#[derive(Clone, Debug, PartialEq)]
pub struct Site {
    pub range: Range<usize>,
    /// What must go around a `match` that takes its place.
    pub brackets: Brackets,
    /// The function is `const`, so the compiler may be the only one to run it.
    pub constant: bool,
}

/// The sites of a file: bodies, matches, guards, struct values and whole chains of operators. Only
/// whole chains will do, since another operator may bind its neighbours differently.
pub fn find(text: &str) -> syn::Result<Vec<Site>> {
    let mut finder = Finder::default();
    finder.visit_file(&syn::parse_file(text)?);
    Ok(finder.sites)
}

#[derive(Default)]
struct Finder {
    sites: Vec<Site>,
    /// Inside a function, whether it is `const`.
    constant: Option<bool>,
}

impl Finder {
    fn add(&mut self, node: &impl Spanned, brackets: Brackets) {
        let range = node.span().byte_range();
        if let Some(constant) = self.constant
            && self.sites.last().is_none_or(|last| last.range != range)
        {
            self.sites.push(Site { range, brackets, constant });
        }
    }

    fn function(&mut self, signature: &Signature, body: &Block) {
        let outer = self.constant.replace(signature.constness.is_some());
        self.add(body, BRACES);
        self.visit_block(body);
        self.constant = outer;
    }

    fn operands(&mut self, chain: &Expr) {
        match chain {
            Expr::Binary(both) => [&both.left, &both.right].iter().for_each(|e| self.operands(e)),
            operand => self.visit_expr(operand),
        }
    }
}

/// Whether a condition binds names, which its block would lose if it were wrapped.
fn binds(condition: &Expr) -> bool {
    match condition {
        Expr::Binary(both) => binds(&both.left) || binds(&both.right),
        other => matches!(other, Expr::Let(_)),
    }
}

impl Visit<'_> for Finder {
    fn visit_item_fn(&mut self, item: &ItemFn) {
        self.function(&item.sig, &item.block);
    }

    fn visit_impl_item_fn(&mut self, item: &ImplItemFn) {
        self.function(&item.sig, &item.block);
    }

    fn visit_trait_item_fn(&mut self, item: &TraitItemFn) {
        item.default.iter().for_each(|body| self.function(&item.sig, body));
    }

    fn visit_item_const(&mut self, item: &ItemConst) {
        let outer = self.constant.take();
        self.visit_expr(&item.expr);
        self.constant = outer;
    }

    /// The compiler works out an array's length, so no switch can stand in one.
    fn visit_type(&mut self, _: &Type) {}

    fn visit_arm(&mut self, arm: &Arm) {
        arm.guard
            .iter()
            .filter(|(_, guard)| !binds(guard))
            .for_each(|(_, g)| self.add(g, PARENTHESES));
        visit::visit_arm(self, arm);
    }

    fn visit_expr(&mut self, expr: &Expr) {
        match expr {
            Expr::Binary(_) if !binds(expr) => {
                self.add(expr, PARENTHESES);
                return self.operands(expr);
            }
            Expr::Repeat(array) => return self.visit_expr(&array.expr),
            Expr::Closure(closure) if self.constant.is_none() => {
                self.constant = Some(false);
                self.visit_expr(&closure.body);
                return self.constant = None;
            }
            Expr::Unary(_) | Expr::Struct(_) => self.add(expr, PARENTHESES),
            Expr::Match(_) => self.add(expr, ("", "")),
            _ => {}
        }
        visit::visit_expr(self, expr);
    }
}

#[cfg(test)]
mod tests {
    fn texts(source: &str) -> Vec<&str> {
        super::find(source).unwrap().into_iter().map(|site| &source[site.range]).collect()
    }

    #[test]
    fn a_chain_of_operators_is_one_site() {
        let found = texts("const N: u8 = 1 + 2; fn f() { g(a + b * (c - d)) }");
        assert_eq!(found, ["{ g(a + b * (c - d)) }", "a + b * (c - d)", "c - d"]);
    }

    #[test]
    fn what_the_compiler_works_out_is_not_one_but_a_constants_closure_has_them() {
        let body = "{ const N: u8 = 1 + 2; let a: [u8; 1 + 1] = [0; 3 - 1]; }";
        assert_eq!(texts(&format!("fn f() {body}")), [body]);
        assert_eq!(texts("const F: (F, u8) = (|a| a + 1, 2 * 3);"), ["a + 1"]);
    }

    #[test]
    fn a_condition_that_binds_names_is_not_one() {
        let found = texts("fn f() { if let Some(a) = b && a > 1 {} }");
        assert_eq!(found, ["{ if let Some(a) = b && a > 1 {} }", "a > 1"]);
    }
}
