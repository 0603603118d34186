//! The functions of the number that are searched in its place: those of mpmath's `identify`.

use formula_mp::{Ball, Formula, Function};

use super::radicals::simplified;

/// e to a larger power is no combination with small integers.
const MAX_EXPONENT: f64 = 50.0;

/// t = outer(f(inner(x))), where at most one of the two scalings is there.
#[derive(Clone, Default)]
pub(super) struct Transform {
    inner: Option<Scaling>,
    function: Option<Map>,
    outer: Option<Scaling>,
}

#[derive(Clone, Copy, PartialEq)]
enum Map {
    Square,
    Root,
    Exp,
    Log,
}

#[derive(Clone)]
struct Scaling(Way, Formula);

/// y·c, y/c or c/y.
#[derive(Clone, Copy, PartialEq)]
enum Way {
    Times,
    Over,
    Under,
}

impl Scaling {
    fn apply(&self, y: &Ball, constant: &Ball) -> Ball {
        match self.0 {
            Way::Times => y * constant,
            Way::Over => y / constant,
            Way::Under => constant / y,
        }
    }

    fn undo(&self, value: Formula) -> Formula {
        match self.0 {
            Way::Times => value / self.1.clone(),
            Way::Over => value * self.1.clone(),
            Way::Under => self.1.clone() / value,
        }
    }
}

impl Transform {
    /// All but the identity, the simplest first.
    pub(super) fn all(constants: &[Formula]) -> Vec<Self> {
        let mut scalings = vec![None, Some(Scaling(Way::Under, 1.into()))];
        for way in [Way::Over, Way::Times, Way::Under] {
            scalings.extend(
                constants
                    .iter()
                    .map(|constant| Some(Scaling(way, constant.clone()))),
            );
        }
        let mut all = Vec::new();
        for function in [
            None,
            Some(Map::Square),
            Some(Map::Log),
            Some(Map::Exp),
            Some(Map::Root),
        ] {
            for (position, scaling) in scalings.iter().enumerate() {
                let is_under = matches!(scaling, Some(Scaling(Way::Under, _)));
                // log(c/x) is −log(x/c), and 1/x² is (1/x)².
                if (function.is_some() || position > 0) && !(function == Some(Map::Log) && is_under)
                {
                    all.push(Self {
                        inner: scaling.clone(),
                        function,
                        outer: None,
                    });
                }
                let commutes = position == 1 && matches!(function, Some(Map::Square | Map::Root));
                if function.is_some() && position > 0 && !commutes {
                    all.push(Self {
                        inner: None,
                        function,
                        outer: scaling.clone(),
                    });
                }
            }
        }
        all
    }

    /// The logarithm, the square and the exponential, with no scaling.
    pub(super) fn unscaled() -> Vec<Self> {
        let of = |function| Self {
            function: Some(function),
            ..Self::default()
        };
        [Map::Log, Map::Square, Map::Exp].map(of).into()
    }

    /// Whether t is the reciprocal of another transform, and so quadratic only if that is.
    pub(super) fn is_reciprocal(&self) -> bool {
        let is_under = |scaling: &Option<Scaling>| matches!(scaling, Some(Scaling(Way::Under, _)));
        is_under(&self.outer) || is_under(&self.inner) && self.function != Some(Map::Exp)
    }

    pub(super) fn is_identity(&self) -> bool {
        self.constant().is_none() && self.function.is_none()
    }

    pub(super) fn constant(&self) -> Option<&Formula> {
        self.inner
            .as_ref()
            .or(self.outer.as_ref())
            .map(|scaling| &scaling.1)
    }

    /// t, given the value of its constant; `None` where it is not defined.
    pub(super) fn apply(&self, x: &Ball, constant: &Ball) -> Option<Ball> {
        let y = self
            .inner
            .as_ref()
            .map_or(x.clone(), |scaling| scaling.apply(x, constant));
        let y = match self.function {
            None => y,
            Some(Map::Square) => &y * &y,
            Some(Map::Root) => y.sqrt(),
            Some(Map::Exp) if y.mid().to_f64().abs() > MAX_EXPONENT => return None,
            Some(Map::Exp) => y.exp(),
            Some(Map::Log) => y.ln(),
        };
        let t = self
            .outer
            .as_ref()
            .map_or(y.clone(), |scaling| scaling.apply(&y, constant));
        (!t.contains_zero()).then_some(t)
    }

    /// The formula for x or for −x, given that for t, which may be known to have its usual form.
    pub(super) fn undo(&self, t: Formula, is_usual: bool) -> Formula {
        let y = self
            .outer
            .as_ref()
            .map_or(t.clone(), |scaling| scaling.undo(t));
        let usual = |y: Formula| match is_usual && self.outer.is_none() {
            true => y,
            false => simplified(&y, 2),
        };
        let y = match self.function {
            None => y,
            Some(Map::Square) => y.apply(Function::Sqrt),
            Some(Map::Root) => y.pow(2),
            Some(Map::Exp) => usual(y).apply(Function::Log),
            Some(Map::Log) => usual(y).apply(Function::Exp),
        };
        let x = self
            .inner
            .as_ref()
            .map_or(y.clone(), |scaling| scaling.undo(y));
        if self.is_identity() {
            x
        } else {
            simplified(&x, 4)
        }
    }
}
