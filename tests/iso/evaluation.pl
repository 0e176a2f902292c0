% ISO 13211-1, 8.6, 8.7 and 9: evaluation, comparison, and the evaluable functors.
% options: --iso

:- include('../support/outcome.inc').

case(Result is Expression, Result-[Value]) :- value(Expression, Value).
case(_ is Expression, error(Formal)) :- raises(Expression, Formal).
case((abs(Expression - Value) < 0.0001, Result is Expression, float(Result)), true) :-
    near(Expression, Value).
case(foo is 77, fail).
case(1.0 is 1, fail).
case((0 =\= 1, 0 < 1, 0 =< 1, 1.0 =:= 1, 1.0 >= 1, 3*2 =:= 7-1), true).
case((0 =:= 1 ; 0 > 1 ; 0 >= 1 ; 1.0 =\= 1 ; 1.0 < 1 ; 3*2 > 7-1), fail).
case(call(Relation, _, 5), error(instantiation_error)) :- relation(Relation).
case(call(Relation, 5, five), error(type_error(evaluable, five/0))) :- relation(Relation).

relation(=:=).
relation(=\=).
relation(<).
relation(=<).
relation(>).
relation(>=).

value(7 + 35, 42).
value(3 + 11.0, 14.0).
value(+(7), 7).
value(-(3 - 11), 8).
value(20 - (3.5 + 11), 5.5).
value(7 * 35, 245).
value(7 / 2, 3.5).
value(4 / 2, 2.0).
value(7 // 35, 0).
value(-5 // 2, -2).
value(-5 div 2, -3).
value(5 div -2, -3).
value(7 mod 3, 1).
value(7 mod -2, -1).
value(-7 mod 2, 1).
value(-7 rem 2, -1).
value(floor(7.4), 7).
value(floor(-0.4), -1).
value(round(7.5), 8).
value(round(-0.6), -1).
value(ceiling(-0.5), 0).
value(truncate(-0.5), 0).
value(float(7), 7.0).
value(float_integer_part(-2.5), -2.0).
value(float_fractional_part(-2.5), -0.5).
value(abs(3 - 11), 8).
value(abs(-1.5), 1.5).
value(sign(-3), -1).
value(sign(2.5), 1.0).
value(sign(0), 0).
value(max(2, 3), 3).
value(max(2.0, 3), 3).
value(min(2, 3.0), 2).
value(5 ** 3, 125.0).
value(-5.0 ** 3, -125.0).
value(0.0 ** 0, 1.0).
value(3 ^ 3, 27).
value(0 ^ 0, 1).
value(3 ^ 1.0, 3.0).
value(1 ^ -1, 1).
value((-1) ^ -3, -1).
value(16 >> 2, 4).
value(-16 >> 2, -4).
value(19 << 2, 76).
value(10 /\ 12, 8).
value(-10 /\ 12, 4).
value(10 \/ 12, 14).
value(-10 \/ 12, -2).
value(\ 10, -11).
value(xor(10, 12), 6).
value(xor(-10, 12), -6).

near(5 ** -1, 0.2).
near(sin(pi / 2), 1).
near(cos(0), 1).
near(tan(0.5), 0.5463).
near(asin(1), 1.5708).
near(acos(-1), 3.1416).
near(atan(1.0), 0.7854).
near(atan2(1, 0), 1.5708).
near(atan2(0, -1), 3.1416).
near(exp(1), 2.7183).
near(log(2.7183), 1).
near(sqrt(1.21), 1.1).

raises(Expression, instantiation_error) :- with_operand(_, Expression).
raises(Expression, type_error(evaluable, foo/0)) :- with_operand(foo, Expression).
raises(Expression, type_error(integer, 1.5)) :-
    member(Name, [//, div, mod, rem, <<, >>, /\, \/, xor]),
    ( Expression =.. [Name, 1.5, 2] ; Expression =.. [Name, 2, 1.5] ).
raises(\ 2.5, type_error(integer, 2.5)).
raises(Expression, type_error(float, 3)) :-
    member(Name, [floor, round, ceiling, truncate, float_integer_part, float_fractional_part]),
    Expression =.. [Name, 3].
raises(Expression, evaluation_error(zero_divisor)) :-
    member(Expression, [1 / 0, 1.0 / 0.0, 1 // 0, 1 div 0, 1 mod 0, 1 rem 0]).
raises(Expression, evaluation_error(undefined)) :-
    member(Expression, [log(0), log(-1), sqrt(-1.0), asin(2), acos(2), atan2(0, 0), (-8.0) ** 0.5]).
raises(Expression, evaluation_error(float_overflow)) :-
    member(Expression, [1.0e308 * 10, 1.0e308 + 1.0e308, exp(1000), 10.0 ** 400]).
raises(2 ^ -1, type_error(float, 2)).
raises(foo(1, 2), type_error(evaluable, foo/2)).

with_operand(Operand, Expression) :-
    member(Name, [+, -, abs, sign, float, floor, round, ceiling, truncate, float_integer_part,
                  float_fractional_part, sin, cos, tan, asin, acos, atan, exp, log, sqrt, \]),
    Expression =.. [Name, Operand].
with_operand(Operand, Expression) :-
    member(Name, [+, -, *, /, //, div, mod, rem, min, max, **, ^, atan2, <<, >>, /\, \/, xor]),
    Expression =.. [Name, 7, Operand].

:- begin_tests(evaluation).

test(case, [forall(case(Goal, Outcome))]) :- has_outcome(Goal, Outcome).

:- end_tests(evaluation).
