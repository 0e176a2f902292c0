//! The rules of `op/3`, and look-up.

use binwam_syntax::Specifier::*;
use binwam_syntax::{Dialect, Operator, OperatorError, OperatorTable};

#[test]
fn op_refuses_what_the_standard_forbids() {
    let mut table = OperatorTable::iso();
    for (priority, specifier, name, error) in [
        (1201, Xfx, "a", OperatorError::Priority),
        (-1, Xfx, "a", OperatorError::Priority),
        (1000, Xfy, ",", OperatorError::Modify),
        (1000, Xfy, "|", OperatorError::Create),
        (1100, Fy, "|", OperatorError::Create),
        (200, Xfy, "[]", OperatorError::Create),
        (200, Xfy, "{}", OperatorError::Create),
        (200, Xf, "+", OperatorError::Create),
    ] {
        assert_eq!(table.define(priority, specifier, name, Dialect::Iso), Err(error), "{name}");
    }
    assert_eq!(table.define(0, Xfy, "|", Dialect::Iso), Ok(()));
    assert_eq!(table.define(200, Xf, "+", Dialect::Swi), Ok(()));
}

#[test]
fn priority_0_takes_one_fixity_out_of_force() {
    let mut table = OperatorTable::extended();
    table.insert("-", Operator { priority: 0, specifier: Fy });
    assert_eq!(table.get("-").prefix, None);
    let minus: Vec<_> = table.all().into_iter().filter(|&(name, _)| name == "-").collect();
    assert_eq!(minus, [("-", Operator { priority: 500, specifier: Yfx })]);
}
