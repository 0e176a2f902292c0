% The native control constructs and database agree with library(kernel) on random programs.
% stress: 500

:- use_module(library(kernel)).
:- dynamic fact/2.

% goal(+Depth, +Variables, -Native, -Kernel): one random goal, in both spellings.
goal(0, Variables, Native, Kernel) :- !,
    random_member(X, Variables), random_member(Y, Variables), random_between(1, 3, N),
    random_member(Native-Kernel,
                  [ true-true, fail-fail, (X = N)-(X = N), (X = Y)-(X = Y),
                    member(X, [1, 2, f(_)])-member(X, [1, 2, f(_)]),
                    member(X, [N, 3])-member(X, [N, 3]),
                    copy_term(f(X, X), f(Y, _))-kernel_copy_term(f(X, X), f(Y, _)),
                    throw(ball(N))-kernel_throw(ball(N))
                  ]).
goal(Depth, Variables, Native, Kernel) :-
    Less is Depth - 1,
    maplist(goal(Less, Variables), [A, B, C], [Ak, Bk, Ck]),
    random_member(X, Variables), random_member(Y, Variables),
    random_member(Native-Kernel,
                  [ (A, B)-(Ak, Bk), (call(A) ; B)-(Ak ; Bk), once(A)-kernel_once(Ak),
                    (\+ A)-kernel_not(Ak), (A -> B ; C)-kernel_if(Ak, Bk, Ck),
                    (A *-> B ; C)-kernel_if_any(Ak, Bk, Ck),
                    findall(X, A, Y)-kernel_findall(X, Ak, Y),
                    catch(A, ball(X), B)-kernel_catch(Ak, ball(X), Bk)
                  ]).

% step(-Native, +Database, -Kernel, -Seen): one random use of a database.
step(Native, Database, Kernel, Seen) :-
    random_between(1, 4, N), random_member(M, [a, b, _]), Fact = fact(N, M), Seen = fact(_, M),
    random_member(Native-Kernel,
                  [ assertz(Fact)-kernel_assertz(Database, Fact),
                    asserta(Fact)-kernel_asserta(Database, Fact),
                    once(retract(Seen))-once(kernel_retract(Database, Seen)),
                    retract(Fact)-kernel_retract(Database, Fact),
                    (clause(Fact, _), assertz(Fact))-
                        (kernel_clause(Database, Fact, _), kernel_assertz(Database, Fact)),
                    clause(Seen, _)-kernel_clause(Database, Seen, _)
                  ]).

:- begin_tests(kernel).

test(control, forall(between(1, 300, Seed))) :-
    set_random(seed(Seed)),
    Variables = [_, _, _],
    goal(3, Variables, Native, Kernel),
    findall(Variables-Ball, catch(Native, Ball, true), Expected),
    kernel_findall(Variables-Ball, kernel_catch(Kernel, Ball, true), Found),
    assertion(Found =@= Expected).

test(database, forall(between(1, 15, Seed))) :-
    set_random(seed(Seed)),
    retractall(fact(_, _)),
    kernel_database(Database),
    forall(between(1, 25, _),
           ( step(Native, Database, Kernel, Seen),
             findall(Seen, Native, Expected),
             findall(Seen, Kernel, Found),
             assertion(Found =@= Expected)
           )).

:- end_tests(kernel).
