% Prolog's control and database written with engines alone: an executable specification of the
% native versions. Nothing here uses a cut, if-then-else, findall/3, catch/3 or assert/1.
%
% Each goal runs in an engine of its own, which gives answer(Instance) for a solution and returns
% thrown(Ball) for kernel_throw/1. Whoever receives a ball that it does not catch passes it on.

:- module(kernel,
          [ kernel_findall/3, kernel_copy_term/2, kernel_once/1, kernel_not/1, kernel_if/3,
            kernel_if_any/3, kernel_catch/3, kernel_throw/1,
            kernel_database/1, kernel_asserta/2, kernel_assertz/2, kernel_clause/3, kernel_retract/2
          ]).

:- meta_predicate kernel_findall(?, 0, ?), kernel_once(0), kernel_not(0), kernel_if(0, 0, 0),
                  kernel_if_any(0, 0, 0), kernel_catch(0, ?, 0).

solver(Pattern, Goal, Engine) :-
    new_engine(answer(Pattern), Goal, Engine).

% next(+Engine, -Next): Next is the(Instance) or `no`.
next(Engine, Next) :-
    get(Engine, Reply),
    uncaught(Reply, Engine, Next).

uncaught(no, _, no).
uncaught(the(Event), Engine, Next) :- passed_on(Event, Engine, Next).

passed_on(answer(Instance), _, the(Instance)).
passed_on(thrown(Ball), Engine, _) :-
    stop(Engine),
    kernel_throw(Ball).

first(Pattern, Goal, First) :-
    solver(Pattern, Goal, Engine),
    next(Engine, First),
    stop(Engine).

%!  kernel_findall(?Template, :Goal, ?List)
%   As findall/3.

kernel_findall(Template, Goal, List) :-
    solver(Template, Goal, Engine),
    next(Engine, Next),
    collect(Next, Engine, Instances),
    List = Instances.

collect(no, _, []).
collect(the(Instance), Engine, [Instance|Instances]) :-
    next(Engine, Next),
    collect(Next, Engine, Instances).

%!  kernel_copy_term(?Term, ?Copy)
%   As copy_term/2.

kernel_copy_term(Term, Copy) :-
    first(Term, true, First),
    First = the(Copy).

%!  kernel_once(:Goal)
%   As once/1.

kernel_once(Goal) :-
    kernel_if(Goal, true, fail).

%!  kernel_not(:Goal)
%   As \+/1.

kernel_not(Goal) :-
    kernel_if(Goal, fail, true).

%!  kernel_if(:Condition, :Then, :Else)
%   As `(Condition -> Then ; Else)`.

kernel_if(Condition, Then, Else) :-
    first(Condition, Condition, First),
    branch(First, Condition, Then, Else).

branch(the(Condition), Condition, Then, _) :- call(Then).
branch(no, _, _, Else) :- call(Else).

%!  kernel_if_any(:Condition, :Then, :Else)
%   As `(Condition *-> Then ; Else)`.

kernel_if_any(Condition, Then, Else) :-
    solver(Condition, Condition, Engine),
    next(Engine, First),
    branch_any(First, Engine, Condition, Then, Else).

branch_any(no, _, _, _, Else) :- call(Else).
branch_any(the(First), Engine, Condition, Then, _) :-
    from(the(First), Engine, Condition),
    call(Then).

from(the(Instance), _, Instance).
from(the(_), Engine, Instance) :-
    next(Engine, Next),
    from(Next, Engine, Instance).

%!  kernel_catch(:Goal, ?Catcher, :Recovery)
%   As catch/3, for the balls of kernel_throw/1.

kernel_catch(Goal, Catcher, Recovery) :-
    solver(Goal, Goal, Engine),
    guarded(Engine, Goal, Catcher, Recovery).

guarded(Engine, Goal, Catcher, Recovery) :-
    get(Engine, the(Event)),
    handle(Event, Engine, Goal, Catcher, Recovery).

handle(answer(Goal), _, Goal, _, _).
handle(answer(_), Engine, Goal, Catcher, Recovery) :-
    guarded(Engine, Goal, Catcher, Recovery).
handle(thrown(Ball), Engine, _, Catcher, Recovery) :-
    stop(Engine),
    kernel_if(Catcher = Ball, Recovery, kernel_throw(Ball)).

%!  kernel_throw(+Ball)
%   As throw/1. It must be within kernel_catch/3, with only this library's engines in between.

kernel_throw(Ball) :-
    return(thrown(Ball)),
    fail.

%!  kernel_database(-Database)
%   Database is a new, empty database: an engine whose heap holds the clauses.

kernel_database(Database) :-
    new_engine(_, serve([], 0), Database).

% Each clause has a number of its own, by which it is erased.
serve(Clauses0, Number) :-
    from_engine(Request),
    obey(Request, Number, Clauses0, Clauses, Reply),
    return(Reply),
    Next is Number + 1,
    serve(Clauses, Next).

obey(first(Clause), Number, Clauses, [Number-Clause|Clauses], done).
obey(last(Clause), Number, Clauses0, Clauses, done) :- append(Clauses0, [Number-Clause], Clauses).
obey(list, _, Clauses, Clauses, Clauses).
obey(erase(Number), _, Clauses0, Clauses, done) :- without(Clauses0, Number, Clauses).

without([], _, []).
without([Own-Clause|Clauses0], Number, Clauses) :-
    compare(Order, Own, Number),
    keep(Order, Own-Clause, Clauses, Rest),
    without(Clauses0, Number, Rest).

keep(<, Clause, [Clause|Rest], Rest).
keep(=, _, Rest, Rest).
keep(>, Clause, [Clause|Rest], Rest).

request(Database, Request, Reply) :-
    ask_engine(Database, Request, the(Reply)).

as_rule(Clause, Rule) :-
    kernel_if(Clause = (_ :- _), Rule = Clause, Rule = (Clause :- true)).

%!  kernel_asserta(+Database, +Clause)
%   As asserta/1.

kernel_asserta(Database, Clause) :-
    as_rule(Clause, Rule),
    request(Database, first(Rule), _).

%!  kernel_assertz(+Database, +Clause)
%   As assertz/1.

kernel_assertz(Database, Clause) :-
    as_rule(Clause, Rule),
    request(Database, last(Rule), _).

%!  kernel_clause(+Database, ?Head, ?Body)
%   As clause/2. The clauses arrive as one copy, which is the logical update view.

kernel_clause(Database, Head, Body) :-
    request(Database, list, Clauses),
    member(_-(Head :- Body), Clauses).

%!  kernel_retract(+Database, +Clause)
%   As retract/1.

kernel_retract(Database, Clause) :-
    as_rule(Clause, Rule),
    request(Database, list, Clauses),
    member(Number-Rule, Clauses),
    request(Database, erase(Number), _).
