% library(clpfd) as programs see it: what follows without labeling, residual goals, errors and sets.
% stress: 200
:- use_module(library(clpfd)).

factorial(0, 1).
factorial(N, F) :- N #> 0, M #= N - 1, F #= N * G, factorial(M, G).

successor(X, Y) :- Y #= X + 1.
ratio(X, Y, Z) :- Z #= X // Y.

follows((X #= Y + 2, Y = 1), X, 3).
follows((X * X #= 144, X #> 0), X, 12).
follows((X ^ 3 #= -27), X, -3).
follows((2 ^ X #= 1024), X, 10).
follows((X + Y #= 10, X = Y), X, 5).
follows((X + Y #= 30, 2 * X + 4 * Y #= 74, [X, Y] ins 0..sup), X, 23).
follows((X * 7 #= 7 ^ 40), X, Y) :- Y is 7 ^ 39.
follows((X in 0..100, X mod 7 #= 3, X // 7 #= 5), X, 38).
follows((X #= max(Y, 3), Y in 0..2), X, 3).
follows((X #= Y #<==> B, X in 1 \/ 3, Y in 2 \/ 4), B, 0).
follows((X #= Y #<==> B, X = Y), B, 1).
follows((X #= Y #<==> B, B = 1), X, Y).
follows((X // 0 #= _ #<==> B, X = 1), B, 0).
follows((X #= 1 #\/ Y #= 2, X #> 1), Y, 2).
follows((zcompare(O, X, 3), X #> 5), O, >).
follows((zcompare(O, X, 3), O = (=)), X, 3).
follows((element(N, [10, 20, 30], X), X #> 25), N, 3).
follows((global_cardinality([X, Y, Z], [1-2, 3-_]), X = 3), Y-Z, 1-1).
follows((circuit([2, X, Y])), X-Y, 3-1).
follows((lex_chain([[1, X], [1, 0]]), X #>= 0), X, 0).
follows(([A, B] ins 1 \/ 1000, C in 1 \/ 500 \/ 1000, all_distinct([A, B, C])), C, 500).
follows((S in 0..3, cumulative([task(0, 3, _, 1, _), task(S, 2, _, 1, _)])), S, 3).
follows(successor(X, 4), X, 3).
follows(factorial(N, 120), N, 5).
follows(factorial(25, F), F, 15511210043330985984000000).

impossible(([X, Y] ins 1..100000, X #> Y, Y #> X)).
impossible((X #\= Y, X = Y)).
impossible((X #> Y, X = Y)).
impossible((all_different([X, Y]), X = Y)).
impossible(2 * _ #= 2 * _ + 1).
impossible(_ #= 2 ^ -1).
impossible(ratio(1, 0, _)).
impossible((maplist(in, Xs, [1 \/ 3..4, 1..2 \/ 4, 1..2 \/ 4, 1..3, 1..3, 1..6]), all_distinct(Xs))).
impossible((X in 1..2, dif(X, 1), dif(X, 2), label([X]))).

shown(X #= Y + 2, X-Y, [Y + 2 #= X]).
shown(X #= Y - Z, X-Y-Z, [X + Z #= Y]).
shown(X #> Y, X-Y, [Y #=< X + -1]).
shown(X #=< Y, X-Y, [Y #>= X]).
shown(X + 1 #\= Y, X-Y, [Y #\= X + 1]).
shown(abs(X - Y) #\= 2, X-Y, [abs(X - Y) #\= 2]).
shown(X * X #= 144, X, [X in -12 \/ 12]).
shown(X #\= 3, X, [X in inf..2 \/ 4..sup]).
shown(X #= X, X, [X in inf..sup]).
shown(#\ X in -3..0 \/ 10..80, X, [X in inf.. -4 \/ 1..9 \/ 81..sup]).
shown((X in 1..2 \/ 5, Y #= X + 2), X-Y, [X in 1..2 \/ 5, X + 2 #= Y, Y in 3..4 \/ 7]).
shown((X #> 3 #<==> B), X-B, [B in 0..1, X #>= 4 #<==> B]).
shown((all_different([1, X, Y]), X = 2), Y, [Y in inf..0 \/ 3..sup]).
shown(([A, B, C] ins 0..sup, sum([A, B, C], #=, 9)), A-B-C, [A in 0..9, A + B + C #= 9, B in 0..9, C in 0..9]).

refused(_ #= a, domain_error(clpfd_expression, a)).
refused(successor(1.0, _), domain_error(clpfd_expression, 1.0)).
refused(successor(1, 2.0), domain_error(clpfd_expression, 2.0)).
refused((X #> 3, X = a), type_error(integer, a)).
refused((2 #<==> _), domain_error(clpfd_reifiable_expression, 2)).
refused((X = X + 1, _ #= X), domain_error(clpfd_expression, _)).
refused((X = (#\ X), call(X)), domain_error(clpfd_reifiable_expression, _)).
refused(_ #= 3 ^ (10 ^ 12), resource_error(memory)).
refused(_ in 1.._, instantiation_error).
refused(_ in 1..a, domain_error(clpfd_domain, 1..a)).
refused(a ins 1..2, type_error(list, a)).
refused((X #> 0, label([X])), instantiation_error).
refused(label([a]), type_error(integer, a)).
refused(labeling([foo], []), domain_error(labeling_option, foo)).
refused(labeling([ff, ff], []), domain_error(nonrepeating_labeling_options, [ff, ff])).
refused(labeling([up, down], []), domain_error(consistent_labeling_options, [up, down])).
refused((X in 1..2, labeling([min(_)], [X])), instantiation_error).
refused(sum([], foo, 1), domain_error(scalar_product_relation, foo)).
refused(chain([], #\=), domain_error(chain_relation, #\=)).
refused(global_cardinality([], [1-0, 1-0]), domain_error(gcc_unique_key_pairs, _)).
refused(cumulative([task(_, 1, _, 1, _)]), instantiation_error).
refused((put_attr(X, clpfd, junk), X = 1), type_error(clpfd_attribute, junk)).

ordered([ff], [1-1, 2-1, 3-1, 1-2, 2-2, 3-2]).
ordered([down], [3-2, 3-1, 2-2, 2-1, 1-2, 1-1]).
ordered([max, down], [3-2, 3-1, 2-2, 2-1, 1-2, 1-1]).
ordered([ff, bisect], [1-1, 2-1, 3-1, 1-2, 2-2, 3-2]).

:- begin_tests(clpfd).

test(propagation, [forall(follows(Goal, Found, Expected)), Found == Expected]) :- once(Goal).
test(failure, [forall(impossible(Goal)), fail]) :- call(Goal).
test(error, forall(refused(Goal, Expected))) :-
    catch(Goal, error(Error, _), true),
    assertion(subsumes_term(Expected, Error)).
test(residual_goals, [forall(shown(Goal, Term, Expected)), Sorted == Wanted]) :-
    call(Goal),
    copy_term(Term-Expected, _-Copy, Qualified),
    maplist([clpfd:Plain, Plain]>>true, Qualified, Goals),
    msort(Goals, Sorted),
    msort(Copy, Wanted).
test(order, [forall(ordered(Options, Expected)), Found == Expected]) :-
    findall(X-Y, ( X in 1..3, Y in 1..2, labeling(Options, [X, Y]) ), Found).
test(last_answer_is_determinate) :- X in 1..2, label([X]), X == 2.

test(creeping_ends, forall(member(Goal, [ (X #> Y, Y #> X, X #> 0), (X #= Y * Y, Y #= X * X, X #> 1),
                                          (X #= Y + 1, Y #= X + 1, X #\= 0), (X #> 2 ^ X, X #> 0) ]))) :-
    \+ ( Goal, X = 7, integer(Y) ).
test(propagation_is_interrupted, throws(time_limit_exceeded)) :-
    call_with_time_limit(0.05, ( [X, Y] ins 0..1000000000000000, X #> Y, Y #> X )).
test(failing_search_is_interrupted, throws(time_limit_exceeded)) :-
    length(Xs, 30), Xs ins 1..29, all_different(Xs),
    call_with_time_limit(0.05, label(Xs)).

test(big_domain, Xs == [0, 2]) :-
    Low is 10 ^ 30, High is Low + 2,
    findall(X, ( Y in Low..High, Y #\= Low + 1, label([Y]), X is Y - Low ), Xs).
test(big_tasks, Offsets == [3]) :-
    Low is 10 ^ 30, High is Low + 3,
    findall(X, ( S in Low..High, cumulative([task(Low, 3, _, 1, _), task(S, 1, _, 1, _)]), label([S]), X is S - Low ),
            Offsets).
test(deep_expression, X == 3) :-
    numlist(1, 20000, Ns),
    foldl([_, E, -(-E)]>>true, Ns, X, Deep),
    Deep #= 3.
test(cost_matrix, Xs-Cost == [2, 1]-3) :-
    Xs = [_, _],
    global_cardinality(Xs, [1-1, 2-1], [cost(Cost, [[5, 1], [2, 7]])]),
    once(labeling([min(Cost)], Xs)).

test(hooks_run_while_labeling, All == [[1, 1, 1], [2, 1, 2], [2, 2, 2]]) :-
    Xs = [X, Y, Z], Xs ins 1..2, Y #=< Z,
    freeze(X, ( X == 1 -> Y = Z, Z #< 2 ; Z = 2 )),
    findall(Xs, label(Xs), All).
test(unified_while_labeling, All == [[1, 1, 1], [1, 2, 2], [2, 1, 1], [2, 2, 2]]) :-
    Xs = [X, Y, Z], Xs ins 1..2, freeze(X, Y = Z),
    findall(Xs, labeling([ff], Xs), All).
test(copies_are_independent, forall(member(Copier, [copy_term, duplicate_term, [T, C]>>findall(T, true, [C])]))) :-
    Xs = [X, Y], Xs ins 1..200, X #\= 100, X + 1 #= Y, all_different([X, Y, _]),
    call(Copier, Xs, [A, B]),
    A #\= 50, A = 7,
    assertion(B == 8),
    X = 50,
    assertion(Y == 51).
test(residue, true(Vars == [X])) :- call_residue_vars(X #> 1, Vars).

test(sets, Ranges == [1..3 \/ 5..9, 3, 1..2 \/ 5, inf..0 \/ 4 \/ 6..sup, 1..5, 1..0]) :-
    list_to_fdset([5, 3, 1, 2], A),
    range_to_fdset(3 \/ 6..9, B),
    fdset_union(A, B, Union), fdset_intersection(A, B, Common), fdset_subtract(A, B, Difference),
    fdset_complement(A, Outside), fdset_add_element(A, 4, Larger), empty_fdset(Empty),
    assertion(( is_fdset(Outside), \+ is_fdset(a), fdset_subset(Common, A), fdset_disjoint(A, Outside) )),
    assertion(( fdset_size(A, 4), fdset_size(Outside, sup), fdset_min(A, 1), fdset_max(Outside, sup) )),
    assertion(( fdset_parts(A, 1, 3, Rest), fdset_singleton(Rest, 5), fdset_to_list(A, [1, 2, 3, 5]) )),
    assertion(( X in_set A, fd_set(X, Own), fdset_eq(Own, A), fd_size(X, 4) )),
    maplist(fdset_to_range, [Union, Common, Difference, Outside, Larger, Empty], Ranges).

:- end_tests(clpfd).
