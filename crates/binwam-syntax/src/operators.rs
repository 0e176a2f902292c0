//! Operator tables, and the rules of `op/3`.
//!
//! Tables are keyed by text, so they hold no symbol alive and may be shared between threads.
//! A definition of priority 0 takes an operator out of force.

use compact_str::CompactString;
use hashbrown::HashMap;

use crate::Dialect;

/// The priority of a whole clause, and the highest that an operator may have.
pub const MAX_PRIORITY: u16 = 1200;
/// The priority of an argument or a list element.
pub const ARGUMENT_PRIORITY: u16 = 999;

/// Where an operator stands in relation to its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    Prefix,
    Infix,
    Postfix,
}

/// An operator's fixity and associativity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Specifier {
    Fx,
    Fy,
    Xfx,
    Xfy,
    Yfx,
    Xf,
    Yf,
}

impl Specifier {
    /// Every specifier.
    pub const ALL: [Specifier; 7] =
        [Self::Fx, Self::Fy, Self::Xfx, Self::Xfy, Self::Yfx, Self::Xf, Self::Yf];

    /// The specifier that `op/3` knows by this name.
    pub fn from_name(name: &str) -> Option<Specifier> {
        Self::ALL.into_iter().find(|specifier| specifier.name() == name)
    }

    /// The name that `op/3` knows this specifier by.
    pub fn name(self) -> &'static str {
        ["fx", "fy", "xfx", "xfy", "yfx", "xf", "yf"][self as usize]
    }

    pub fn fixity(self) -> Fixity {
        match self {
            Self::Fx | Self::Fy => Fixity::Prefix,
            Self::Xfx | Self::Xfy | Self::Yfx => Fixity::Infix,
            Self::Xf | Self::Yf => Fixity::Postfix,
        }
    }
}

/// One definition of an operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Operator {
    pub priority: u16,
    pub specifier: Specifier,
}

impl Operator {
    /// The comma, which no program can redefine.
    pub const COMMA: Operator = Operator { priority: 1000, specifier: Specifier::Xfy };

    /// The dot of `Dict.Function`, which is in no table.
    pub const FUNCTION: Operator = Operator { priority: 100, specifier: Specifier::Yfx };

    /// The highest priority that the left operand may have.
    pub fn left(self) -> u16 {
        let same = matches!(self.specifier, Specifier::Yfx | Specifier::Yf);
        self.priority.saturating_sub(u16::from(!same))
    }

    /// The highest priority that the right operand may have.
    pub fn right(self) -> u16 {
        let same = matches!(self.specifier, Specifier::Xfy | Specifier::Fy);
        self.priority.saturating_sub(u16::from(!same))
    }
}

/// What one name means as an operator.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Definitions {
    pub prefix: Option<Operator>,
    pub infix: Option<Operator>,
    pub postfix: Option<Operator>,
}

impl Definitions {
    /// Whether the name is an operator of any fixity.
    pub fn any(self) -> bool {
        self.iter().next().is_some()
    }

    /// The definitions there are: prefix, then infix, then postfix.
    pub fn iter(self) -> impl Iterator<Item = Operator> {
        [self.prefix, self.infix, self.postfix].into_iter().flatten()
    }
}

/// Why `op/3` refuses a definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OperatorError {
    /// `domain_error(operator_priority, Priority)`.
    Priority,
    /// `permission_error(modify, operator, ',')`.
    Modify,
    /// `permission_error(create, operator, Name)`.
    Create,
}

impl std::fmt::Display for OperatorError {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(match self {
            Self::Priority => "an operator's priority must be between 0 and 1200",
            Self::Modify => "the comma operator cannot be changed",
            Self::Create => "this name cannot be such an operator",
        })
    }
}

impl std::error::Error for OperatorError {}

const ISO_OPERATORS: &[(u16, Specifier, &str)] = &[
    (1200, Specifier::Xfx, ":- -->"),
    (1200, Specifier::Fx, ":- ?-"),
    (1105, Specifier::Xfy, "|"),
    (1100, Specifier::Xfy, ";"),
    (1050, Specifier::Xfy, "->"),
    (1000, Specifier::Xfy, ","),
    (900, Specifier::Fy, r"\+"),
    (700, Specifier::Xfx, r"= \= == \== @< @> @=< @>= =.. is =:= =\= < > =< >="),
    (600, Specifier::Xfy, ":"),
    (500, Specifier::Yfx, r"+ - /\ \/"),
    (400, Specifier::Yfx, "* / // rem mod div << >>"),
    (200, Specifier::Xfx, "**"),
    (200, Specifier::Xfy, "^"),
    (200, Specifier::Fy, r"- + \"),
];

const EXTENDED_OPERATORS: &[(u16, Specifier, &str)] = &[
    (1200, Specifier::Xfx, "=>"),
    (1150, Specifier::Fx, "discontiguous dynamic initialization meta_predicate multifile public"),
    (1150, Specifier::Fx, "module_transparent table thread_initialization thread_local volatile"),
    (1050, Specifier::Xfy, "*->"),
    (800, Specifier::Xfx, ":="),
    (700, Specifier::Xfx, r"=@= \=@= as >:< :<"),
    (400, Specifier::Yfx, "rdiv xor"),
    (1, Specifier::Fx, "$"),
];

/// The operators in force. The default table is empty.
#[derive(Clone, Debug, Default)]
pub struct OperatorTable {
    names: HashMap<CompactString, Definitions>,
}

impl OperatorTable {
    /// The standard's operators, with `:` for modules and `|` for grammar rules.
    pub fn iso() -> OperatorTable {
        Self::from_rows(ISO_OPERATORS.iter())
    }

    /// The standard's operators and SWI-Prolog's.
    pub fn extended() -> OperatorTable {
        Self::from_rows(ISO_OPERATORS.iter().chain(EXTENDED_OPERATORS))
    }

    fn from_rows<'a>(rows: impl Iterator<Item = &'a (u16, Specifier, &'a str)>) -> OperatorTable {
        let mut table = OperatorTable { names: HashMap::with_capacity(100) };
        for &(priority, specifier, names) in rows {
            for name in names.split(' ') {
                table.insert(name, Operator { priority, specifier });
            }
        }
        table
    }

    /// Does `op/3` for one name.
    pub fn define(
        &mut self,
        priority: i64,
        specifier: Specifier,
        name: &str,
        dialect: Dialect,
    ) -> Result<(), OperatorError> {
        let operator = self.check(priority, specifier, name, dialect)?;
        self.insert(name, operator);
        Ok(())
    }

    /// Records a definition that [`OperatorTable::check`] has allowed.
    pub fn insert(&mut self, name: &str, operator: Operator) {
        let definitions = self.names.entry(name.into()).or_default();
        *match operator.specifier.fixity() {
            Fixity::Prefix => &mut definitions.prefix,
            Fixity::Infix => &mut definitions.infix,
            Fixity::Postfix => &mut definitions.postfix,
        } = Some(operator);
    }

    /// What `name` means as an operator.
    pub fn get(&self, name: &str) -> Definitions {
        let found = self.names.get(name).copied().unwrap_or_default();
        let in_force = |operator: &Operator| operator.priority > 0;
        Definitions {
            prefix: found.prefix.filter(in_force),
            infix: found.infix.filter(in_force),
            postfix: found.postfix.filter(in_force),
        }
    }

    /// Every definition in force, ordered by name: the answers of `current_op/3`.
    pub fn all(&self) -> Vec<(&str, Operator)> {
        let mut names: Vec<&str> = self.names.keys().map(|name| name.as_str()).collect();
        names.sort_unstable();
        let definitions = |name| self.get(name).iter().map(move |operator| (name, operator));
        names.into_iter().flat_map(definitions).collect()
    }

    /// Applies the rules of `op/3`, and gives the definition to [`OperatorTable::insert`].
    pub fn check(
        &self,
        priority: i64,
        specifier: Specifier,
        name: &str,
        dialect: Dialect,
    ) -> Result<Operator, OperatorError> {
        let priority = u16::try_from(priority)
            .ok()
            .filter(|&priority| priority <= MAX_PRIORITY)
            .ok_or(OperatorError::Priority)?;
        let fixity = specifier.fixity();
        let rival = match fixity {
            Fixity::Prefix => None,
            Fixity::Infix => self.get(name).postfix,
            Fixity::Postfix => self.get(name).infix,
        };
        match name {
            "," => Err(OperatorError::Modify),
            "[]" | "{}" if dialect.is_iso() || fixity == Fixity::Prefix => {
                Err(OperatorError::Create)
            }
            "|" if fixity != Fixity::Infix
                || (1..=Operator::COMMA.priority).contains(&priority) =>
            {
                Err(OperatorError::Create)
            }
            _ if dialect.is_iso() && priority > 0 && rival.is_some() => Err(OperatorError::Create),
            _ => Ok(Operator { priority, specifier }),
        }
    }
}
