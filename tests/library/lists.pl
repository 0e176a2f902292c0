% library(lists), library(apply) and library(pairs): answers, their order, determinism and errors.

:- meta_predicate det(0).
det(Goal) :- call_cleanup(Goal, Done = true), !, Done == true.

:- begin_tests(lists).

test(member, all(X == [a,b,a])) :- member(X, [a,b,a]).
test(member_last_is_det) :- det(member(c, [a,b,c])).
test(append_splits, all(A-B == [[]-[1,2],[1]-[2],[1,2]-[]])) :- append(A, B, [1,2]).
test(append_lists, Xs == [1,2,3]) :- det(append([[1],[],[2,3]], Xs)).
test(append_unbound, error(instantiation_error)) :- append(_, _).
test(prefix, all(P == [[],[a],[a,b]])) :- prefix(P, [a,b]).
test(select, all(X-R == [a-[b],b-[a]])) :- select(X, [a,b], R).
test(select_inserts, all(L == [[x,a],[a,x]])) :- select(x, L, [a]).
test(select_replaces, all(L == [[x,b,a],[a,b,x]])) :- select(a, [a,b,a], x, L).
test(selectchk, R-S == [b,a]-[x,a]) :- selectchk(a, [a,b,a], R), selectchk(a, [a,a], x, S).
test(selectchk_is_steadfast, fail) :- selectchk(a, [a,b,a], [a,b]).
test(nextto, all(X-Y == [1-2,2-3])) :- nextto(X, Y, [1,2,3]).
test(delete_binds_nothing, R-X =@= [g]-_) :- delete([f(1),g,f(2)], f(X), R).
test(nth, forall(between(0, 10, I))) :-
    numlist(0, 10, Xs), J is I + 1,
    det(nth0(I, Xs, X)), det(nth1(J, Xs, Y)), X-Y == I-I.
test(nth_enumerates, all(I-X == [1-a,2-b])) :- nth1(I, [a,b], X).
test(nth_outside, [forall(member(I, [-1,0,3])), fail]) :- nth1(I, [a,b], _).
test(nth_extends, L =@= [_,x|_]) :- nth0(1, L, x).
test(nth_type, error(type_error(integer, a))) :- nth0(a, [x], _).
test(nth_rest, all(I-R == [0-[b],1-[a]])) :- nth0(I, [a,b], _, R).
test(nth_inserts, L == [a,x,b]) :- det(nth1(2, L, x, [a,b])).
test(last, X == c) :- det(last([a,b,c], X)).
test(proper_length, N == 2) :- proper_length([a,b], N), \+ proper_length([a|_], _).
test(reverse_both_ways, X-Y == [b,a]-[b,a]) :- det(reverse([a,b], X)), det(reverse(Y, [a,b])).
test(permutation, all(P == [[1,2,3],[1,3,2],[2,1,3],[2,3,1],[3,1,2],[3,2,1]])) :-
    permutation([1,2,3], P).
test(permutation_backwards, set(P == [[1,2],[2,1]])) :- permutation(P, [1,2]).
test(permutation_type, error(type_error(list, a))) :- permutation(a, _).
test(flatten, F == [a,X,b,c]) :- flatten([a,[[],X,[b]],c], F).
test(clumped, P == [a-2,b-1,a-1]) :- det(clumped([a,a,b,a], P)).
test(subseq, set(S-R == [[]-[a,b],[a]-[b],[a,b]-[],[b]-[a]])) :- subseq([a,b], S, R).
test(extremes, [A,B,C,D] == [f(x),1,1,3]) :-
    max_member(A, [1,f(x),a]), min_member(B, [a,1]),
    max_member(>=, C, [2,1,3]), min_member(>=, D, [2,3,1]).
test(numbers, [S,Max,Min] == [6.5,3,1]) :-
    Xs = [1,3,2.5], sum_list(Xs, S), max_list(Xs, Max), min_list(Xs, Min).
test(no_maximum, fail) :- max_list([], _).
test(sum_of_partial_list, error(instantiation_error)) :- sum_list([1|_], _).
test(is_set) :- is_set([a,_,_]), \+ is_set([a,a]), \+ is_set([a|_]).
test(list_to_set, S == [b,X,1,1.0,Y]) :- list_to_set([b,X,1,b,1.0,Y,X], S).
test(sets, [I,U,D] == [[b],[a,c,b],[a]]) :-
    det(( intersection([a,b], [c,b], I), union([a,b], [c,b], U), subtract([a,b], [c,b], D),
          subset([b], [c,b]) )).

:- end_tests(lists).

:- begin_tests(apply).

small(X) :- X < 3.
half(X, Y) :- X mod 2 =:= 0, Y is X // 2.
row(A, B, C, D, E, r(A,B,C,D,E)).
push(A, B, C, D, Rows, [r(A,B,C,D)|Rows]).

test(filters, [I,E,P,Q] == [[1,2],[3],[1,2],[3]]) :-
    Xs = [1,3,2], det(( include(small, Xs, I), exclude(small, Xs, E), partition(small, Xs, P, Q) )).
test(three_ways, [L,E,G] == [[1],[2],[3]]) :-
    partition([X,O]>>compare(O, X, 2), [3,2,1], L, E, G).
test(convlist, Ys == [1,2]) :- convlist(half, [1,2,3,4], Ys).
test(maplist_backwards, Xs == [0,1]) :- det(maplist(succ, Xs, [1,2])).
test(maplist_backtracks, all(Xs == [[a,c],[b,c]])) :- maplist(member, Xs, [[a,b],[c]]).
test(maplist_lengths, fail) :- maplist(=, [a], [a,a]).
test(maplist_six, R == [r(1,2,3,4,5)]) :- maplist(row, [1], [2], [3], [4], [5], R).
test(foldl, S == cba) :- det(foldl(atom_concat, [a,b,c], '', S)).
test(foldl_four, R == [r(1,2,3,4)]) :- foldl(push, [1], [2], [3], [4], [], R).
test(scanl, S == [0,1,3]) :- det(scanl(plus, [1,2], 0, S)).

:- end_tests(apply).

:- begin_tests(pairs).

test(every_mode, [forall(member(t(P,K,V), [t([a-1],_,_), t(_,[a],[1]), t([a-_],_,[1])]))]) :-
    det(pairs_keys_values(P, K, V)), t(P,K,V) == t([a-1],[a],[1]).
test(sides, K-V == [a,b]-[1,2]) :- pairs_keys([a-1,b-2], K), pairs_values([a-1,b-2], V).
test(groups, G == [a-[1,2],b-[3],a-[4]]) :- det(group_pairs_by_key([a-1,a-2,b-3,a-4], G)).
test(transpose, T == [1-b,2-a]) :- transpose_pairs([a-2,b-1], T).
test(keyed, P == [2-ab]) :- map_list_to_pairs(atom_length, [ab], P).

:- end_tests(pairs).
