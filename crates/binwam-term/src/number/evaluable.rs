//! The table of evaluable functors, one enumeration an arity, and what each one means.
//!
//! The discriminants count from zero in the order of `VARIANTS`, so a byte can encode one.

use std::f64::consts;
use std::time::SystemTime;

use super::rounding::{self, Direction};
use super::{ArithError, Context, Number, basic, decimal, float, integer, power};

/// Declares an enumeration of functors. Each has a name, and then perhaps other names.
macro_rules! evaluables {
    ($(#[$doc:meta])* $kind:ident { $($variant:ident = $name:literal $(| $alias:literal)*,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
        #[repr(u8)]
        pub enum $kind {
            $($variant,)*
        }

        impl $kind {
            /// Every name with its function. Some functions have several names.
            pub const ALL: &[(&str, Self)] =
                &[$(($name, Self::$variant), $(($alias, Self::$variant),)*)*];

            /// Every function once, at the index that is its discriminant.
            pub const VARIANTS: &[Self] = &[$(Self::$variant,)*];

            /// The function's main name.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

evaluables! {
    /// The evaluable atoms.
    Nullary {
        Pi = "pi",
        E = "e",
        Infinity = "inf" | "infinite",
        Nan = "nan",
        Epsilon = "epsilon",
        MaxInteger = "max_integer",
        MinInteger = "min_integer",
        MaxTaggedInteger = "max_tagged_integer",
        MinTaggedInteger = "min_tagged_integer",
        RandomFloat = "random_float" | "random",
        CpuTime = "cputime",
        RealTime = "realtime",
    }
}

evaluables! {
    /// The evaluable functors of arity 1.
    Unary {
        Negate = "-",
        Plus = "+" | "eval",
        Abs = "abs",
        Sign = "sign",
        BitNot = "\\",
        Msb = "msb",
        Lsb = "lsb",
        Popcount = "popcount",
        Succ = "succ",
        Random = "random",
        Float = "float",
        Integer = "integer",
        Round = "round",
        Truncate = "truncate" | "trunc",
        Floor = "floor",
        Ceiling = "ceiling" | "ceil",
        FloatIntegerPart = "float_integer_part",
        FloatFractionalPart = "float_fractional_part",
        Rational = "rational",
        Rationalize = "rationalize",
        Numerator = "numerator",
        Denominator = "denominator",
        Sqrt = "sqrt",
        Exp = "exp",
        Log = "log",
        Log2 = "log2",
        Log10 = "log10",
        Sin = "sin",
        Cos = "cos",
        Tan = "tan",
        Cot = "cot",
        Asin = "asin",
        Acos = "acos",
        Atan = "atan",
        Acot = "acot",
        Sinh = "sinh",
        Cosh = "cosh",
        Tanh = "tanh",
        Asinh = "asinh",
        Acosh = "acosh",
        Atanh = "atanh",
        Acoth = "acoth",
        Erf = "erf",
        Erfc = "erfc",
        Lgamma = "lgamma",
        Decimal = "decimal",
    }
}

evaluables! {
    /// The evaluable functors of arity 2.
    Binary {
        Add = "+" | "plus",
        Subtract = "-",
        Multiply = "*",
        Divide = "/",
        IntDivide = "//",
        FloorDivide = "div",
        RationalDivide = "rdiv",
        Mod = "mod",
        Rem = "rem",
        Min = "min",
        Max = "max",
        ShiftLeft = "<<",
        ShiftRight = ">>",
        BitAnd = "/\\",
        BitOr = "\\/",
        Xor = "xor",
        GetBit = "getbit",
        Gcd = "gcd",
        Lcm = "lcm",
        Power = "**",
        IntPower = "^",
        Log = "log",
        Atan2 = "atan2" | "atan",
        CopySign = "copysign",
        NextToward = "nexttoward",
        Decimal = "decimal",
    }
}

evaluables! {
    /// The evaluable functors of arity 3.
    Ternary {
        PowMod = "powm",
    }
}

/// A cell has two tag bits, which leaves this many for a small integer's magnitude.
const TAGGED_BITS: u32 = 61;

impl Nullary {
    pub fn apply(self, context: &mut Context) -> Result<Number, ArithError> {
        Ok(match self {
            Self::Pi => consts::PI.into(),
            Self::E => consts::E.into(),
            Self::Infinity => f64::INFINITY.into(),
            Self::Nan => f64::NAN.into(),
            Self::Epsilon => f64::EPSILON.into(),
            Self::MaxInteger => i64::MAX.into(),
            Self::MinInteger => i64::MIN.into(),
            Self::MaxTaggedInteger => Number::Int((1 << TAGGED_BITS) - 1),
            Self::MinTaggedInteger => Number::Int(-1 << TAGGED_BITS),
            Self::RandomFloat => float::random(context).into(),
            Self::CpuTime => Context::thread_time().as_secs_f64().into(),
            Self::RealTime => {
                let elapsed = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
                Number::Int(elapsed.as_secs() as i64)
            }
        })
    }
}

impl Unary {
    pub fn apply(self, x: &Number, context: &mut Context) -> Result<Number, ArithError> {
        let real = |function: fn(f64) -> f64| context.float(function(context.operand(x)?));
        match self {
            Self::Negate => Ok(basic::negate(x)),
            Self::Plus => Ok(x.clone()),
            Self::Abs => Ok(basic::abs(x)),
            Self::Sign => Ok(basic::sign(x)),
            Self::BitNot => integer::bit_not(x),
            Self::Msb => integer::msb(x),
            Self::Lsb => integer::lsb(x),
            Self::Popcount => integer::popcount(x),
            Self::Succ => x.integer().and_then(|_| basic::add(x, &Number::Int(1), context)),
            Self::Random => integer::random(x, context),
            Self::Float => real(|x| x),
            Self::Integer => Ok(rounding::nearest(x)),
            Self::Round => rounding::to_integer(x, Direction::Nearest, context),
            Self::Truncate => rounding::to_integer(x, Direction::TowardZero, context),
            Self::Floor => rounding::to_integer(x, Direction::Down, context),
            Self::Ceiling => rounding::to_integer(x, Direction::Up, context),
            Self::FloatIntegerPart => rounding::integer_part(x, context),
            Self::FloatFractionalPart => rounding::fractional_part(x, context),
            Self::Rational => rounding::rational(x, context),
            Self::Rationalize => rounding::rationalize(x, context),
            Self::Numerator => Ok(x.rational(context)?.numerator().clone().into()),
            Self::Denominator => Ok(x.rational(context)?.denominator().as_ibig().clone().into()),
            Self::Sqrt => real(f64::sqrt),
            Self::Exp => real(f64::exp),
            Self::Log => float::logarithm(x, f64::ln, context),
            Self::Log2 => float::logarithm(x, f64::log2, context),
            Self::Log10 => float::logarithm(x, f64::log10, context),
            Self::Sin => real(f64::sin),
            Self::Cos => real(f64::cos),
            Self::Tan => real(f64::tan),
            Self::Cot => real(|x| if x == 0.0 { f64::NAN } else { x.tan().recip() }),
            Self::Asin => real(f64::asin),
            Self::Acos => real(f64::acos),
            Self::Atan => real(f64::atan),
            Self::Acot => real(|x| x.recip().atan()),
            Self::Sinh => real(f64::sinh),
            Self::Cosh => real(f64::cosh),
            Self::Tanh => real(f64::tanh),
            Self::Asinh => real(libm::asinh),
            Self::Acosh => real(|x| if x < 1.0 { f64::NAN } else { libm::acosh(x) }),
            Self::Atanh => real(libm::atanh),
            Self::Acoth => real(|x| libm::atanh(x.recip())),
            Self::Erf => real(libm::erf),
            Self::Erfc => real(libm::erfc),
            Self::Lgamma => real(libm::lgamma),
            Self::Decimal => decimal::convert(x, context),
        }
    }
}

impl Binary {
    pub fn apply(
        self,
        x: &Number,
        y: &Number,
        context: &mut Context,
    ) -> Result<Number, ArithError> {
        match self {
            Self::Add => basic::add(x, y, context),
            Self::Subtract => basic::subtract(x, y, context),
            Self::Multiply => basic::multiply(x, y, context),
            Self::Divide => basic::divide(x, y, context),
            Self::IntDivide => integer::divide(x, y, context),
            Self::FloorDivide => integer::floor_divide(x, y, context),
            Self::RationalDivide => basic::rational_divide(x, y, context),
            Self::Mod => integer::modulo(x, y, context),
            Self::Rem => integer::remainder(x, y, context),
            Self::Min => Ok(basic::min(x, y)),
            Self::Max => Ok(basic::max(x, y)),
            Self::ShiftLeft => integer::shift(x, y, integer::Toward::Left, context),
            Self::ShiftRight => integer::shift(x, y, integer::Toward::Right, context),
            Self::BitAnd => integer::bitwise(x, y, |x, y| x & y, |x, y| x & y),
            Self::BitOr => integer::bitwise(x, y, |x, y| x | y, |x, y| x | y),
            Self::Xor => integer::bitwise(x, y, |x, y| x ^ y, |x, y| x ^ y),
            Self::GetBit => integer::get_bit(x, y),
            Self::Gcd => integer::gcd(x, y, context),
            Self::Lcm => integer::lcm(x, y, context),
            Self::Power if context.flags.iso => power::of_floats(x, y, context),
            Self::Power | Self::IntPower => power::power(x, y, context),
            Self::Log => float::logarithm_in_base(x, y, context),
            Self::Atan2 => float::atan2(x, y, context),
            Self::CopySign => Ok(basic::copy_sign(x, y)),
            Self::Decimal => decimal::with_scale(x, y, context),
            Self::NextToward => {
                context.float(libm::nextafter(context.operand(x)?, context.operand(y)?))
            }
        }
    }
}

impl Ternary {
    pub fn apply(
        self,
        x: &Number,
        y: &Number,
        z: &Number,
        context: &mut Context,
    ) -> Result<Number, ArithError> {
        match self {
            Self::PowMod => power::modular(x, y, z, context),
        }
    }
}
