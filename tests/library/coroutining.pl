% freeze/2, dif/2 and when/2; where woken goals run in compiled clauses; copying between engines.

:- begin_tests(waking).

before_cut(a, first) :- !.
before_cut(_, second).

before_commit(X, Branch) :- ( X = a -> Branch = then ; Branch = else ).
before_soft_commit(X, Branch) :- ( X = a *-> Branch = then ; Branch = else ).
before_negation(X) :- \+ X = a.
before_arithmetic(a, N, M) :- M is N + 1.
before_comparison(a, N, Size) :- ( N > 5 -> Size = large ; Size = small ).
before_type_test(a, Y, Kind) :- ( var(Y) -> Kind = unbound ; Kind = bound ).
before_identity(X, Y) :- X = a, Y == woken.

guarded(a, N, large) :- N > 5, !.
guarded(_, _, small).

test(cut, R == second) :- freeze(X, fail), before_cut(X, R).
test(cut_prunes_the_hook, all(Y == [1])) :- freeze(X, member(Y, [1,2])), before_cut(X, _).
test(commit, B == else) :- dif(X, a), before_commit(X, B).
test(soft_commit, all(B-Y == [then-1,then-2])) :-
    freeze(X, member(Y, [1,2])), before_soft_commit(X, B).
test(negation) :- dif(X, a), before_negation(X), X \= a.
test(arithmetic, M == 2) :- freeze(X, N = 1), before_arithmetic(X, N, M).
test(comparison, S == large) :- freeze(X, N = 9), before_comparison(X, N, S).
test(guard_retries_the_hook, S-N == large-9) :- freeze(X, member(N, [1,9])), guarded(X, N, S).
test(type_test, K == bound) :- freeze(X, Y = 1), before_type_test(X, Y, K).
test(identity) :- freeze(X, Y = woken), before_identity(X, Y).
test(builtin_binds, Y == 3) :- freeze(N, Y = N), atom_length(abc, N).
test(builtin_enumerates, all(X == [1,3])) :- dif(X, 2), between(1, 3, X).
test(memberchk, X == b) :- dif(X, a), memberchk(X, [a,b]).
test(memberchk_tail) :- freeze(T, T = [b,c]), memberchk(c, [a|T]).
test(hook_raises, throws(stop)) :- freeze(X, throw(stop)), before_cut(X, _).

:- end_tests(waking).

:- begin_tests(freeze).

test(in_order, S == "12") :-
    with_output_to(string(S), (freeze(X, write(1)), freeze(X, write(2)), X = a)).
test(aliased, A-B == 1-2) :- freeze(X, A = 1), freeze(Y, B = 2), X = Y, var(A), Y = go.
test(frozen, G == freeze(X, m:p(Y))) :- freeze(X, m:p(Y)), frozen(X, G).
test(nothing_frozen, G == true) :- frozen(f(_), G).
test(copy, C-Gs =@= f(Y)-[freeze(Y, m:p), put_attr(Y, colour, red)]) :-
    freeze(X, m:p), put_attr(X, colour, red), copy_term(f(X), C, Gs), attvar(X).
test(residue, Vs == [X]) :- freeze(_, true), call_residue_vars((dif(X, a), dif(Y, a), Y = b), Vs).
test(residue_out_of_reach, Vs = [_]) :- call_residue_vars((hidden, garbage_collect), Vs).
test(residue_nested, Inner-N == [Y]-2) :-
    call_residue_vars((hidden, call_residue_vars(dif(Y, a), Inner)), Outer), length(Outer, N).
test(residue_copied, Vs == [Y]) :- dif(X, a), call_residue_vars(copy_term(X, Y), Vs).

hidden :- freeze(_, fail).

:- end_tests(freeze).

:- begin_tests(dif).

shape(X, Y, Z, T) :- member(T, [X, a, f(X,Y), f(Y,Z), f(a,X), f(Z,Z)]).

% Posting first must admit just the groundings that testing last admits.
test(against_testing, [forall((shape(X, Y, Z, L), shape(X, Y, Z, R))), Early == Late]) :-
    Ground = ( ( X = Y ; true ), member(X, [a,b]), member(Y, [a,f(a,a)]), member(Z, [a,b]) ),
    findall(X-Y-Z, ( dif(L, R), Ground ), Early),
    findall(X-Y-Z, ( Ground, L \== R ), Late).
test(aliasing, fail) :- dif(f(X,Y), f(Y,Z)), X = Z, Z = Y.
test(leaves_nothing, Vs == []) :- dif(f(X,Y), f(a,Z)), X = b, term_attvars(Y-Z, Vs).
test(residual, Gs == [dif(C, 2)]) :- dif(f(X,Y), f(1,2)), X = 1, copy_term(Y, C, Gs).
test(residual_once, Gs == [dif(A, B)]) :- dif(X, Y), copy_term(X-Y, A-B, Gs).
test(cyclic, fail) :- A = f(A, X), B = f(B, 1), dif(A, B), X = 1.

:- end_tests(dif).

:- begin_tests(when).

test(ground, R == yes) :- when(ground(f(X,Y)), R = yes), X = g(Z), Y = 1, var(R), Z = 2.
test(either_once, S == "x") :-
    with_output_to(string(S), (when((nonvar(X);nonvar(Y)), write(x)), X-Y = 1-2)).
test(both, R == yes) :- when((nonvar(X),nonvar(Y)), R = yes), Y = 1, var(R), X = 1.
test(decided, [forall(member(G, [X = Y, X-Y = a-b])), R == yes]) :-
    when(?=(X, Y), R = yes), var(R), G.
test(leaves_nothing, fail) :- when((nonvar(X);nonvar(Y)), true), X = 1, attvar(Y).
test(residual, Gs == [when(nonvar(C), m:p)]) :- when(nonvar(X), m:p), copy_term(X, C, Gs).
test(unbound, error(instantiation_error)) :- when((nonvar(a), _), true).
test(unknown, error(domain_error(when_condition, soon))) :- when(soon, true).

:- end_tests(when).

:- begin_tests(between_engines).

test(out_of_an_engine, Y == woken) :-
    new_engine(X-Y, ( dif(X, a), freeze(X, Y = woken) ), E), get(E, the(X-Y)), X \= a, X = b.
test(into_an_engine, A-B == the(b)-no) :-
    dif(X, a), new_engine(X, member(X, [a,b]), E), get(E, A), get(E, B), var(X).
test(posted, A == the(yes)) :-
    new_engine(R, from_engine(1-R), E), when(ground(X), Y = yes), to_engine(E, X-Y), get(E, A).
test(through_a_hub, all(X == [b])) :-
    hub(H), new_logic_thread(H, Y, dif(Y, a)), ask_interactor(H, the(X)), ask_interactor(H, no),
    member(X, [a,b]).
test(through_findall, fail) :- findall(X-Y, dif(X, Y), [A-B]), A = B.

:- end_tests(between_engines).
