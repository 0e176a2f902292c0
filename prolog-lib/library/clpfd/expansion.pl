/*  Many programs write #= for is/2. In a module that imports it from library(clpfd), a comparison is
    loaded with a test in front that does plain arithmetic if its variables are integers by then.
*/

:- module(clpfd_expansion, []).

:- set_module(autoload(false)).

expansion(Goal, Test, Expanded) :-
    '$current_source_module'(Module),
    Module \== clpfd,
    predicate_property(Module:Goal, imported_from(clpfd)),
    arg(1, Test, Left),
    arg(2, Test, Right),
    acyclic_term(Test),
    plain(Left, Checks, More),
    plain(Right, More, []),
    functor(Goal, Relation, _),
    Posted = '$fd_compare'(Relation, Left, Right),
    guarded(Test, Checks, Test, Posted, Compared),
    (   Relation \== '#=' -> Expanded = Compared
    ;   is_new(Left, Right) -> guarded(Right, Checks, Left is Right, Posted, Expanded)
    ;   is_new(Right, Left) -> guarded(Left, Checks, Right is Left, Posted, Expanded)
    ;   assignment(Right, Left, Checks, Compared, Either),
        assignment(Left, Right, Checks, Either, Expanded)
    ).

%  X is certain to be unbound, and is not in Expression.
is_new(X, Expression) :-
    var(X),
    var_property(X, fresh(true)),
    term_variables(Expression, Variables),
    term_variables(Variables-X, All),
    All \== Variables.

assignment(X, Expression, Checks, Otherwise, Goal) :-
    (   var(X) -> guarded(Expression, [var(X)|Checks], X is Expression, Otherwise, Goal)
    ;   Goal = Otherwise
    ).

%  Goal runs Then if the variables of Term are integers and the Checks hold.
guarded(Term, Checks, Then, Otherwise, Goal) :-
    term_variables(Term, Variables),
    integers(Variables, Checks, Tests),
    (   Tests = [First|Rest]
    ->  conjunction(Rest, First, Condition),
        Goal = (Condition -> Then ; Otherwise)
    ;   Goal = Then
    ).

integers([], Checks, Checks).
integers([X|Xs], Checks, [integer(X)|Tests]) :- integers(Xs, Checks, Tests).

conjunction([], Last, Last).
conjunction([Next|Tests], Test, (Test, More)) :- conjunction(Tests, Next, More).

%  is/2 gives the expression the same value as the solver would, provided that the listed tests hold.
plain(X) --> { var(X) ; integer(X) }, !.
plain(-X) --> plain(X).
plain(abs(X)) --> plain(X).
plain(X + Y) --> plain(X), plain(Y).
plain(X - Y) --> plain(X), plain(Y).
plain(X * Y) --> plain(X), plain(Y).
plain(min(X, Y)) --> plain(X), plain(Y).
plain(max(X, Y)) --> plain(X), plain(Y).
plain(X // Y) --> plain(X), divisor(Y).
plain(X div Y) --> plain(X), divisor(Y).
plain(X mod Y) --> plain(X), divisor(Y).
plain(X rem Y) --> plain(X), divisor(Y).
plain(X ^ Y) --> plain(X), ( { integer(Y) } -> { Y >= 0 } ; plain(Y), [Y >= 0] ).

divisor(Y) --> ( { integer(Y) } -> { Y =\= 0 } ; plain(Y), [Y =\= 0] ).

test('#='(X, Y), X =:= Y).
test('#\\='(X, Y), X =\= Y).
test('#<'(X, Y), X < Y).
test('#>'(X, Y), X > Y).
test('#=<'(X, Y), X =< Y).
test('#>='(X, Y), X >= Y).

:- multifile system:goal_expansion/2.
:- dynamic system:goal_expansion/2.

system:goal_expansion(Goal, Expanded) :-
    clpfd_expansion:test(Goal, Test),
    clpfd_expansion:expansion(Goal, Test, Expanded).
