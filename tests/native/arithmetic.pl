% Compiled arithmetic, with operands in registers or in the code, gives what the evaluator gives at
% the edges of the small integers and the immediate floats.
% options: --native=always
% stress: 4999

:- use_module(support/back_end).

:- begin_tests(compiled_arithmetic).

:- dynamic(compiled/3).

edge(N) :-
    member(N, [0, 1, -1, 2, 3, -7, 8, 10, 61, 62, 64, 268435455, 268435456, 4294967296, 9007199254740993, 1518500250,
               2305843009213693951, -2305843009213693952, 2305843009213693952,
               0.0, -0.0, 1.5, 1.0e77, 1.2e77, 1.8e-77, 1.0e300]).

outcome(Goal, Value, Outcome) :- catch((Goal -> Outcome = Value ; Outcome = failed), error(Formal, _), Outcome = Formal).

% Shape has the variables X and Y. With `constant`, Y's value is written in the clause.
agrees(Shape, X, Y, Z, Mode) :-
    forall(( Mode == constant -> edge(Y) ; true ),
           ( retractall(compiled(_, _, _)), assertz((compiled(X, Y, Z) :- Shape)),
             forall(( edge(X), ( var(Y) -> edge(Y) ; true ), \+ is_huge_shift(Shape) ),
                    ( outcome(compiled(X, Y, Result), Result, Found), outcome(Shape, Z, Expected),
                      assertion(Shape-Found == Shape-Expected) )) )).

is_huge_shift(_ is Shift) :- ( Shift = (_ << N) ; Shift = (_ >> N) ), abs(N) > 64.

test(functions, forall((member(Name, [+, -, *, /, //, div, gcd, mod, rem, min, max, /\, \/, xor, <<, >>]), member(Mode, [register, constant])))) :-
    Expression =.. [Name, X, Y], agrees(Z is Expression, X, Y, Z, Mode).

test(comparisons, forall((member(Name, [<, =<, >, >=, =:=, =\=, @<, ==]), member(Mode, [register, constant])))) :-
    Test =.. [Name, X, Y], agrees(Test, X, Y, true, Mode).

test(functions_of_one, forall(member(Name, [-, +, abs, sign, \, msb, sqrt, float, integer, truncate, round, floor, ceiling, log]))) :-
    Expression =.. [Name, X], agrees(Z is Expression, X, 0, Z, register).

test(nested) :- agrees(Z is abs(X * Y) - (-X) * Y + X, X, Y, Z, register).

test(machine_code_has_run, [condition(has_back_end), true(Units > 0)]) :- statistics(native_units, Units).

:- end_tests(compiled_arithmetic).
