% Clauses and predicates on either side of each of the compiler's limits behave alike.
% stress: 499

:- begin_tests(large_clauses).

:- dynamic((wide/2, long/2)).

% Every variable is live across a call, and then across a choice.
test(many_variables, [forall(member(Count, [9, 10, 11, 120, 253, 254, 255, 340, 360])), cleanup(retractall(wide(_, _)))]) :-
    length(Vars, Count), reverse(Vars, Reversed),
    assertz((wide(Vars, Out) :- atom_length(a, _), ( fail ; atom_length(b, _), Out = Reversed ; Out = Vars ))),
    numlist(1, Count, Numbers), reverse(Numbers, Expected),
    findall(Out, wide(Numbers, Out), Outs), assertion(Outs == [Expected, Numbers]).

test(many_arguments, forall(member(Arity, [127, 128, 129, 1024]))) :-
    functor(Head, spread, Arity), arg(1, Head, First), arg(Arity, Head, Last), assertz((Head :- Last is First + 1)),
    functor(Goal, spread, Arity), arg(1, Goal, 1), Goal, arg(Arity, Goal, Result), assertion(Result == 2).

test(too_many_arguments, error(representation_error(max_procedure_arity))) :- functor(Head, spread, 1025), assertz(Head).

steps(0, N, N, true) :- !.
steps(Count, N0, N, (N1 is N0 + 1, Rest)) :- Left is Count - 1, steps(Left, N1, N, Rest).

test(long_bodies, [forall(member(Count, [300, 600, 5000])), cleanup(retractall(long(_, _)))]) :-
    steps(Count, From, To, Body), assertz((long(From, To) :- Body, !)), assertz(long(_, wrong)),
    findall(N, long(0, N), Ns), assertion(Ns == [Count]).

test(many_clauses, forall(member(Count, [256, 257]))) :-
    atom_concat(table_, Count, Name), tmp_file(many, File),
    setup_call_cleanup(open(File, write, Out),
                       forall(between(1, Count, N), format(Out, "~w(~w, X) :- X is ~w * 2.~n", [Name, N, N])),
                       close(Out)),
    consult(user:File), delete_file(File),
    forall(between(1, Count, N), (findall(X, call(Name, N, X), [Double]), Double =:= 2 * N)),
    aggregate_all(count, call(Name, _, _), Count).

:- end_tests(large_clauses).
