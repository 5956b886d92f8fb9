//! A formula without quantifiers, compiled to read its truth off the stacks of its decomposition.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::projection::Input;
use super::{Cad, CellId};
use crate::budget::{Error, Result, deeper};
use crate::formula::{Formula, Relation};
use crate::poly::{Polynomial, Sign, Var};

/// At which levels the equations that a formula implies may replace full sign-invariance.
///
/// Where one is used, only its sections are valid cells, and the sectors are excluded and false.
/// Lifting then fails with [`Error::Nullified`] if a factor vanishes identically where the theory
/// forbids it; a lesser setting may succeed, and `None` always does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constraints {
    None,
    Top,
    All,
}

/// The liberties that a decomposition may take.
#[derive(Clone, Copy, Debug)]
pub struct Strategy {
    /// Drop factors that provably have no real zeros, and add a trailing coefficient when in doubt.
    pub prune: bool,
    pub constraints: Constraints,
    /// In R³, give adjacencies also where a factor vanishes identically.
    pub vertical_lines: bool,
}

impl Strategy {
    pub const CANONICAL: Strategy =
        Strategy { prune: false, constraints: Constraints::None, vertical_lines: true };

    /// For questions that do not show their cells.
    pub const fn free(constraints: Constraints) -> Strategy {
        Strategy { prune: true, constraints, vertical_lines: false }
    }
}

/// Numbers are places among the decomposition's inputs.
enum Node {
    Constant(bool),
    Sign(usize, Relation),
    Root { input: usize, relation: Relation, level: usize, index: usize },
    Not(Box<Node>),
    And(Vec<Node>),
    Or(Vec<Node>),
    Iff(Box<[Node; 2]>),
}

/// For 64 cells of a stack: where a formula is true and where false on the whole cylinder above.
type Truths = [u64; 2];

pub struct Condition {
    cad: Arc<Cad>,
    formula: Formula,
    tree: Node,
}

struct Compiler<'a> {
    variables: &'a [Var],
    inputs: Vec<Polynomial>,
    places: FxHashMap<Polynomial, usize>,
}

impl Compiler<'_> {
    fn input(&mut self, polynomial: &Polynomial) -> usize {
        *self.places.entry(polynomial.clone()).or_insert_with(|| {
            self.inputs.push(polynomial.clone());
            self.inputs.len() - 1
        })
    }

    fn compile(&mut self, formula: &Formula) -> Result<Node> {
        let parts = formula.parts().iter().map(|part| deeper(|| self.compile(part)));
        let mut parts = parts.collect::<Result<Vec<_>>>()?;
        Ok(match formula {
            Formula::Constant(value) => Node::Constant(*value),
            Formula::Sign(polynomial, relation) => Node::Sign(self.input(polynomial), *relation),
            Formula::Root(relation, root) => {
                let level = root.polynomial.to_integer(self.variables)?.level();
                if self.variables[..level].last() != Some(&root.variable) {
                    return Err(Error::internal(
                        "a root function does not fit the order of the variables",
                    ));
                }
                Node::Root {
                    input: self.input(&root.polynomial),
                    relation: *relation,
                    level,
                    index: root.index,
                }
            }
            Formula::Not(_) => Node::Not(Box::new(parts.remove(0))),
            Formula::And(_) => Node::And(parts),
            Formula::Or(_) => Node::Or(parts),
            Formula::Iff(_) => Node::Iff(Box::new([parts.remove(0), parts.remove(0)])),
            Formula::Compare(_) | Formula::Quantified(..) => {
                return Err(Error::internal("a formula was not reduced to polynomial atoms"));
            }
        })
    }
}

impl Node {
    /// Products of inputs that vanish wherever the node has this `truth`.
    fn equations(&self, truth: bool) -> Vec<Vec<usize>> {
        let each = |parts: &[Node]| -> Vec<_> {
            parts.iter().map(|part| deeper(|| part.equations(truth))).collect()
        };
        match (self, truth) {
            (Node::Sign(input, Relation::Equal), true)
            | (Node::Sign(input, Relation::NotEqual), false) => vec![vec![*input]],
            (Node::Not(inner), _) => deeper(|| inner.equations(!truth)),
            (Node::And(parts), true) | (Node::Or(parts), false) => each(parts).concat(),
            (Node::And(parts) | Node::Or(parts), _) => {
                let cases = each(parts);
                let count = cases.iter().map(Vec::len).min().unwrap_or(0);
                (0..count)
                    .map(|i| cases.iter().flat_map(|case| case[i].clone()).collect())
                    .collect()
            }
            _ => Vec::new(),
        }
    }
}

fn related(relation: Relation, [negative, zero, positive]: [u64; 3]) -> Truths {
    let signs = [(Sign::Negative, negative), (Sign::Zero, zero), (Sign::Positive, positive)];
    [true, false].map(|truth| {
        signs
            .iter()
            .filter(|(sign, _)| relation.holds(*sign) == truth)
            .fold(0, |all, (_, bits)| all | bits)
    })
}

fn everywhere(value: bool) -> u64 {
    if value { !0 } else { 0 }
}

/// 64 cells of one stack, from `first` on.
struct Window<'a> {
    cad: &'a Cad,
    first: CellId,
    level: usize,
}

impl Window<'_> {
    /// Where an input is known to be negative, zero and positive.
    fn signs(&self, input: &Input) -> [u64; 3] {
        let (mut negative, mut zero, mut known) =
            (everywhere(input.sign == Sign::Negative), everywhere(input.sign == Sign::Zero), !0);
        for &(factor, power) in &input.factors {
            let bits = match (factor.level as usize).cmp(&self.level) {
                std::cmp::Ordering::Equal => {
                    self.cad.stack_of(self.first).sign_bits(factor.index, self.first.position)
                }
                std::cmp::Ordering::Less => [Sign::Negative, Sign::Zero]
                    .map(|s| everywhere(self.cad.sign(self.first, factor) == Some(s))),
                std::cmp::Ordering::Greater => {
                    known = 0;
                    continue;
                }
            };
            negative ^= bits[0] & everywhere(power % 2 == 1);
            zero |= bits[1];
        }
        [known & negative & !zero, zero, known & !negative & !zero]
    }

    /// The position, in the stack of `cell`, of an input's root with this number.
    fn root_position(&self, cell: CellId, input: &Input, index: usize) -> Option<u32> {
        let stack = self.cad.stack_of(cell);
        let mut roots: SmallVec<[(u32, u32); 8]> = SmallVec::new();
        for &(factor, power) in &input.factors {
            let here = factor.level == stack.level;
            if if here {
                stack.nullified().any(|f| f == factor.index)
            } else {
                self.cad.sign(cell, factor) == Some(Sign::Zero)
            } {
                return None;
            }
            roots.extend(
                stack
                    .members_of(factor.index)
                    .iter()
                    .filter(|_| here)
                    .map(|m| (m.section, m.multiplicity * power)),
            );
        }
        roots.sort_unstable();
        let mut counted = roots
            .into_iter()
            .flat_map(|(section, count)| std::iter::repeat_n(2 * section - 1, count as usize));
        counted.nth(index.checked_sub(1)?)
    }

    fn root_truths(&self, input: &Input, relation: Relation, level: usize, index: usize) -> Truths {
        let Some(own) = self.cad.descent(self.first).find(|&cell| self.cad.level(cell) == level)
        else {
            return [0, 0];
        };
        let Some(root) = self.root_position(own, input, index) else { return [0, !0] };
        let step = u32::from(level == self.level);
        let mut sides = [0; 3];
        for offset in 0..64 {
            sides[((own.position + step * offset).cmp(&root) as i32 + 1) as usize] |= 1 << offset;
        }
        related(relation, sides)
    }

    fn truths(&self, node: &Node, depth: usize) -> Truths {
        let inputs = &self.cad.projected().inputs;
        let inner = |part| {
            if depth % 64 == 63 {
                deeper(|| self.truths(part, depth + 1))
            } else {
                self.truths(part, depth + 1)
            }
        };
        match node {
            Node::Constant(value) => [everywhere(*value), everywhere(!value)],
            Node::Sign(input, relation) => related(*relation, self.signs(&inputs[*input])),
            &Node::Root { input, relation, level, index } => {
                self.root_truths(&inputs[input], relation, level, index)
            }
            Node::Not(part) => {
                let [yes, no] = inner(part);
                [no, yes]
            }
            Node::And(parts) => {
                parts.iter().map(inner).fold([!0, 0], |a, b| [a[0] & b[0], a[1] | b[1]])
            }
            Node::Or(parts) => {
                parts.iter().map(inner).fold([0, !0], |a, b| [a[0] | b[0], a[1] & b[1]])
            }
            Node::Iff(sides) => {
                let [a, b] = sides.each_ref().map(inner);
                [a[0] & b[0] | a[1] & b[1], a[0] & b[1] | a[1] & b[0]]
            }
        }
    }
}

impl Condition {
    /// A decomposition for a formula of `Sign` atoms, and of `Root` atoms that fit the order.
    pub fn new(formula: &Formula, variables: &[Var], strategy: Strategy) -> Result<Condition> {
        Condition::with_extra(formula, &[], variables, strategy)
    }

    /// As [`new`](Self::new), with more polynomials that keep their signs on the cells.
    pub fn with_extra(
        formula: &Formula,
        extra: &[Polynomial],
        variables: &[Var],
        strategy: Strategy,
    ) -> Result<Condition> {
        let mut compiler = Compiler { variables, inputs: Vec::new(), places: FxHashMap::default() };
        let tree = compiler.compile(formula)?;
        extra.iter().for_each(|polynomial| _ = compiler.input(polynomial));
        // A root function needs all the sections of its polynomial.
        let plain = formula.atoms().all(|atom| matches!(atom, Formula::Sign(..)));
        let equations = if plain && strategy.constraints != Constraints::None {
            tree.equations(true)
        } else {
            Vec::new()
        };
        let cad = Cad::with(&compiler.inputs, variables, strategy, &equations)?;
        Ok(Condition { cad, formula: formula.clone(), tree })
    }

    pub fn cad(&self) -> &Arc<Cad> {
        &self.cad
    }

    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    fn window(&self, first: CellId) -> impl Fn(u32) -> Option<bool> + use<> {
        let [mut yes, mut no] =
            Window { cad: &self.cad, first, level: self.cad.level(first) }.truths(&self.tree, 0);
        if self.cad.is_excluded(first.at(0)) {
            let sectors = 0x5555_5555_5555_5555u64 << (first.position % 2);
            (yes, no) = (yes & !sectors, no | sectors);
        }
        move |offset| ((yes | no) >> offset & 1 == 1).then_some(yes >> offset & 1 == 1)
    }

    /// The formula's truth on the whole cylinder over a cell, if the signs up to its level decide
    /// it. At the top level they do.
    pub fn truth(&self, cell: CellId) -> Result<Option<bool>> {
        self.cad.projection()?;
        Ok(self.window(cell)(0))
    }

    /// The cells over `base`, from the lowest up, each with its [`truth`](Self::truth).
    pub fn truths(&self, base: CellId) -> Result<Vec<(CellId, Option<bool>)>> {
        let cells = self.cad.stack(base)?;
        let mut truths = Vec::with_capacity(cells.len());
        for first in cells.clone().step_by(64) {
            let window = self.window(first);
            let run = cells.clone().skip(first.position as usize).zip(0..64);
            truths.extend(run.map(|(cell, offset)| (cell, window(offset))));
        }
        Ok(truths)
    }

    /// The top-level cells where the formula holds, in order. Nothing is lifted where it is false.
    pub fn cells(&self) -> Result<Vec<CellId>> {
        let possible = |base| {
            let truths = self.truths(base)?.into_iter().filter(|(_, truth)| *truth != Some(false));
            Ok(truths.map(|(cell, _)| cell).collect::<Vec<_>>())
        };
        let start = if self.truth(CellId::ORIGIN)? == Some(false) {
            Vec::new()
        } else {
            vec![CellId::ORIGIN]
        };
        (0..self.cad.levels()).try_fold(start, |bases, _| self.cad.lift_each(&bases, possible))
    }
}
