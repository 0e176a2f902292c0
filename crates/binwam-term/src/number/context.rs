//! What evaluation depends on besides its operands: flags, a size limit and the random state.

use std::cell::Cell;
use std::time::Duration;

use super::{ArithError, Evaluated, Number, Work};

thread_local!(static BORROWED_TIME: Cell<Duration> = const { Cell::new(Duration::ZERO) });

/// What an exceptional float operation does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FloatMode {
    /// Raises an evaluation error.
    #[default]
    Error,
    /// Gives infinity or NaN, as IEEE 754 does: the flag values `infinity` and `nan`.
    Ieee,
}

/// The Prolog flags that bear on arithmetic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Flags {
    /// Follow the ISO standard where SWI-Prolog departs from it.
    pub iso: bool,
    /// Dividing integers, or raising one to a negative power, gives a fraction and not a float.
    pub prefer_rationals: bool,
    pub float_overflow: FloatMode,
    pub float_zero_div: FloatMode,
    pub float_undefined: FloatMode,
    /// The significant digits that a quotient of decimals keeps.
    pub decimal_digits: usize,
}

impl Default for Flags {
    fn default() -> Self {
        Self {
            iso: false,
            prefer_rationals: false,
            float_overflow: FloatMode::Error,
            float_zero_div: FloatMode::Error,
            float_undefined: FloatMode::Error,
            decimal_digits: 34,
        }
    }
}

/// The state of one evaluator. It is small and cheap to make.
#[derive(Clone, Debug)]
pub struct Context {
    pub flags: Flags,
    /// A result that would be larger gives [`ArithError::TooLarge`] before it is computed.
    pub max_bytes: usize,
    /// Unless this is set, long [`Work`] gives [`ArithError::TooSlow`] before it is begun.
    pub is_patient: bool,
    pub(super) random: fastrand::Rng,
}

impl Context {
    /// Default flags, results of up to a gibibyte, and a random seed.
    pub fn new() -> Self {
        Self {
            flags: Flags::default(),
            max_bytes: 1 << 30,
            is_patient: false,
            random: fastrand::Rng::new(),
        }
    }

    /// Restarts the random sequence: equal seeds give equal sequences.
    pub fn set_seed(&mut self, seed: u64) {
        self.random.seed(seed);
    }

    /// The seed that makes [`Self::set_seed`] resume the random sequence from here.
    pub fn seed(&self) -> u64 {
        self.random.get_seed()
    }

    /// The processor time of this thread, and of others while they worked for it.
    pub fn thread_time() -> Duration {
        cpu_time::ThreadTime::try_now().map_or(Duration::ZERO, |own| own.as_duration())
            + BORROWED_TIME.get()
    }

    pub fn borrow_time(time: Duration) {
        BORROWED_TIME.set(BORROWED_TIME.get() + time);
    }

    /// Checks that a result of so many bits may be made.
    pub(super) fn reserve(&self, bits: usize) -> Result<(), ArithError> {
        // Saturated sizes stand for sizes that no machine has, whatever the limit.
        let fits = bits / 8 <= self.max_bytes && bits < usize::MAX / 2;
        if fits { Ok(()) } else { Err(ArithError::TooLarge) }
    }

    /// Checks that an operation may be started.
    #[inline]
    pub(super) fn afford(&self, work: Work) -> Result<(), ArithError> {
        if work.is_long() && !self.is_patient { Err(ArithError::TooSlow) } else { Ok(()) }
    }

    /// Makes `float` a result, if the flags allow it.
    #[inline]
    pub(super) fn float(&self, float: f64) -> Evaluated {
        self.check(float).map(Number::Float)
    }

    /// The result of a division by zero, or of a function at a pole.
    pub(super) fn pole(&self, infinity: f64) -> Evaluated {
        match self.flags.float_zero_div {
            FloatMode::Error => Err(ArithError::ZERO_DIVISOR),
            FloatMode::Ieee => Ok(Number::Float(infinity)),
        }
    }

    /// Converts an exact operand to a float, which may overflow. A float passes as it is.
    #[inline]
    pub(super) fn promote(&self, number: &Number) -> Result<f64, ArithError> {
        match number {
            Number::Float(float) => Ok(*float),
            _ => self.operand(number),
        }
    }

    /// The operand of a function on floats: infinity and NaN pass only if the flags allow them.
    #[inline]
    pub(super) fn operand(&self, number: &Number) -> Result<f64, ArithError> {
        self.check(number.to_f64())
    }

    #[inline]
    fn check(&self, float: f64) -> Result<f64, ArithError> {
        if float.is_finite() {
            return Ok(float);
        }
        match (float.is_nan(), self.flags.float_undefined, self.flags.float_overflow) {
            (true, FloatMode::Error, _) => Err(ArithError::UNDEFINED),
            // One NaN stands for all, so that results do not depend on the processor.
            (true, FloatMode::Ieee, _) => Ok(f64::NAN),
            (false, _, FloatMode::Error) => Err(ArithError::FLOAT_OVERFLOW),
            (false, _, FloatMode::Ieee) => Ok(float),
        }
    }
}

impl Default for Context {
    fn default() -> Self {
        Self::new()
    }
}
