% call/N in machine code reaches the same predicate with the same arguments as the built-in does,
% both the first time and once the look-up is known.
% options: --native=always

:- use_module(support/back_end).

:- begin_tests(closures).

:- dynamic((echo/0, echo/1, echo/2, echo/3, echo/4, echo/5, echo/6, echo/7, echo/8, echo/9, echo/10,
            echo/11, echo/12, echo/13, echo/14, echo/15, echo/16, changing/1)).

apply_to(G, []) :- call(G).
apply_to(G, [A]) :- call(G, A).
apply_to(G, [A,B]) :- call(G, A, B).
apply_to(G, [A,B,C]) :- call(G, A, B, C).
apply_to(G, [A,B,C,D]) :- call(G, A, B, C, D).
apply_to(G, [A,B,C,D,E]) :- call(G, A, B, C, D, E).
apply_to(G, [A,B,C,D,E,F]) :- call(G, A, B, C, D, E, F).
apply_to(G, [A,B,C,D,E,F,H]) :- call(G, A, B, C, D, E, F, H).

twice(Goal) :- \+ \+ Goal, Goal.

arguments(Count, Arguments) :- findall(f(N, _), between(1, Count, N), Arguments).

test(every_split, forall((between(0, 9, Own), between(0, 7, Added)))) :-
    Count is Own + Added, arguments(Count, All), Head =.. [echo|All],
    functor(Any, echo, Count), retractall(Any), assertz(Head),
    length(Front, Own), append(Front, Back, All), Built =.. [echo|Front],
    duplicate_term(Built, Overlapped),
    twice(apply_to(Built, Back)), twice(apply_to(Overlapped, Back)).

test(modules, forall(member(Goal-Expected, [one:where-one, two:where-two, one:two:where-two,
                                            two:two:one:where-one, one:one:one:two:where-two]))) :-
    forall(member(M, [one, two]), ( retractall(M:where(_)), assertz(M:where(M)) )),
    twice(( apply_to(Goal, [Found]), Found == Expected )).

test(bound_later, X == [a]) :- G = M:P, M = lists, P = append([]), twice(apply_to(G, [[a], X])).

test(errors, forall(member(Goal-Error, [_-instantiation_error, 1-type_error(callable, 1), (_:echo)-instantiation_error,
                                        "echo"-type_error(callable, "echo"), (lists:_)-instantiation_error]))) :-
    twice(catch(( apply_to(Goal, [a]), fail ), error(Error, _), true)).

test(attributed, error(instantiation_error)) :- freeze(G, true), apply_to(G, [a]).

test(endless_prefixes, error(type_error(module, user))) :- G = user:G, apply_to(G, [a]).

test(control, L == [1]) :-
    twice(apply_to(',', [true, true])),
    twice(( catch(apply_to((fail, 1), []), error(type_error(callable, _), _), true) )),
    findall(X, apply_to((member(X, [1, 2]), !), []), L).

test(redefined, [A, B] == [old, new]) :-
    assertz(changing(old)), twice(apply_to(changing, [A])),
    retractall(changing(_)), assertz(changing(new)), apply_to(changing, [B]).

test(machine_code_has_run, [condition(has_back_end), true(Units > 0)]) :- statistics(native_units, Units).

:- end_tests(closures).
