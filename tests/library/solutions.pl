% library(aggregate), library(solution_sequences) and library(yall).

sale(ann, tea, 3).
sale(bob, tea, 5).
sale(ann, jam, 3).

:- begin_tests(aggregate).

total(count, _, _, 3).
total(sum(N * 2), _, N, 22).
total(max(N + 1), _, N, 6).
total(min(N), _, N, 3).
total(max(N, Who), Who, N, max(5, bob)).
total(min(N, Who), Who, N, min(3, ann)).
total(bag(N), _, N, [3,5,3]).
total(set(N), _, N, [3,5]).
total(r(count, max(N)), _, N, r(3, 5)).

test(all, [forall(total(Operation, Who, N, Wanted)), Found == Wanted]) :-
    aggregate_all(Operation, sale(Who, _, N), Found).
test(none, C-S == 0-0) :-
    aggregate_all(count, fail, C), aggregate_all(sum(_), fail, S),
    \+ aggregate_all(max(_), fail, _).
test(nested, N == 2) :-
    aggregate_all(count, ( member(W, [ann,bob]), aggregate_all(count, sale(W, _, _), _) ), N).
test(grouped, all(Who-Sum == [ann-6,bob-5])) :- aggregate(sum(N), What^sale(Who, What, N), Sum).
test(discriminated, Sum == 8) :- aggregate_all(sum(N), Who, sale(Who, _, N), Sum).
test(bad_operation, error(domain_error(aggregate_template, mean))) :- aggregate_all(mean, true, _).
test(foreach_shares, all(Y == [3])) :- foreach(member(X, [1,2]), dif(X, Y)), between(1, 3, Y).
test(foreach_mutates, T == f(1,2,end)) :-
    functor(T, f, 3), arg(3, T, end), foreach(between(1, 2, I), setarg(I, T, I)).
test(free_variables, Vs == [Z]) :- free_variables(Y^p(X, Y, Z), X, [], Vs).

:- end_tests(aggregate).

:- begin_tests(solution_sequences).

test(distinct, all(Who == [ann,bob])) :- distinct(Who, sale(Who, _, _)).
test(distinct_variants, all(X =@= [f(_),f(a)])) :- distinct(X, member(X, [f(_),f(a),f(_)])).
test(reduced_forgets, all(X == [a,b,a])) :- reduced(X, member(X, [a,a,b,a]), [size_limit(1)]).
test(window, all(X == [3,4])) :- limit(2, offset(2, between(1, inf, X))).
test(limit_zero, fail) :- limit(0, true).
test(nth, X == b) :- call_nth(member(X, [a,b,c]), 2).
test(numbered, all(X-N == [a-1,b-2])) :- call_nth(member(X, [a,b]), N).
test(order, all(Who-What == [bob-tea,ann-jam,ann-tea])) :-
    order_by([desc(N), asc(What)], sale(Who, What, N)).
test(bad_order, error(domain_error(order_specifier, up))) :- order_by([up], true).
test(groups, all(What-Bag == [jam-[ann],tea-[ann,bob]])) :-
    group_by(What, Who, sale(Who, What, _), Bag).

:- end_tests(solution_sequences).

:- begin_tests(yall).

local(here).

test(locals_are_fresh, Ys == [a,b]) :- maplist([X,Y]>>(Z = X, Y = Z), [a,b], Ys), var(Z).
test(shared, Z == a) :- maplist({Z}/[X]>>(Z = X), [a,a]).
test(shared_conflict, fail) :- maplist({Z}/[X]>>(Z = X), [a,b]).
test(surplus_arguments, Z == 3) :- call([X]>>plus(X), 1, 2, Z).
test(caller_module, X == here) :- call([Y]>>local(Y), X).
test(slash, Whos == [ann,bob]) :- setof(Who, {Who}/sale(Who, _, _), Whos).
test(cut_is_local, all(X == [1,2])) :- member(X, [1,2]), call([_]>>!, X).
test(too_few, error(domain_error(lambda_parameters, _))) :- call([_,_]>>true, 1).
test(bad_parameters, error(type_error(list, a))) :- call(a>>true, 1).
test(inspection, G == f(a, b)) :- is_lambda([X]>>f(X)), lambda_calls([X]>>f(X), [a,b], G).

:- end_tests(yall).
