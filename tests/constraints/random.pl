% Each kind of constraint alone, and several together, against brute force.
% stress: 2000
:- use_module(library(clpfd)).
:- use_module(support/problems).

strategy(Seed, Options) :-
    Place is Seed mod 6,
    nth0(Place, [[ff], [ffc, down], [min, bisect], [max, enum], [ff, down, bisect], [enum, down]], Options).

%  The steps of a problem that the solver gets wrong.
wrong(Kind, Seed, Steps) :-
    problem(Kind, Seed, Problem),
    Problem = problem(_, _, Steps),
    tried(Problem, Expected),
    strategy(Seed, Options),
    \+ (   solved(Problem, [], Expected),
           solved(Problem, Options, Answers),
           msort(Answers, Expected),
           survives_residual_goals(Problem, Expected)
       ).

survives_residual_goals(problem(Xs, _, Steps), Expected) :-
    findall(Copy,
            ( maplist(call, Steps), copy_term(Xs, Copy, Goals), postable(Goals, Ordered), maplist(call, Ordered), label(Copy) ),
            Expected).

%  cumulative/2 wants its domains first.
postable(Goals, Ordered) :-
    partition([Goal]>>subsumes_term(clpfd:(_ in _), Goal), Goals, Domains, Others),
    append(Domains, Others, Ordered).

%  Every value that is left belongs to some answer.
is_domain_consistent(Xs) :-
    forall(( member(X, Xs), copy_term(X, Y), fd_set(Y, Set), fdset_member(Value, Set) ),
           ( X = Value, label(Xs) )).

:- begin_tests(random_constraints).

test(same_answers_as_brute_force, [forall(kind(Kind)), Wrong == []]) :-
    findall(Seed-Steps, ( between(1, 40, Seed), wrong(Kind, Seed, Steps) ), Wrong).

test(domain_consistency, forall(( member(Kind, [all_distinct, tuples_in]), between(1, 60, Seed) ))) :-
    problem(Kind, Seed, problem(Xs, _, Steps)),
    partition([Step]>>subsumes_term(_ in _, Step), Steps, Domains, Others),
    once(( member(Constraint, Others), functor(Constraint, Kind, _) )),
    (   maplist(call, [Constraint|Domains]), \+ ( member(X, Xs), fd_sup(X, Sup), fd_inf(X, Inf), max(Sup, -Inf) > 1 << 59 )
    ->  is_domain_consistent(Xs)
    ;   true
    ).

test(optima_come_first, forall(between(1, 40, Seed))) :-
    problem(mixed, Seed, Problem),
    Problem = problem([A, B|_], _, _),
    tried(Problem, All),
    map_list_to_pairs([[X, Y|_], Key-X]>>(Key is -abs(X - Y)), All, Keyed),
    keysort(Keyed, Sorted),
    pairs_values(Sorted, Expected),
    solved(Problem, [max(abs(A - B)), min(A)], Answers),
    assertion(Answers == Expected).

:- end_tests(random_constraints).
