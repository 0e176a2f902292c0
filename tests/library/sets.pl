% library(ordsets), library(nb_set), library(ugraphs) and library(random).

:- begin_tests(ordsets).

two_sets(A, B) :- subseq([1,a,f(x)], A, _), subseq([1,a,f(x)], B, _).

holds(Goal, Truth) :- ( Goal -> Truth = true ; Truth = false ).

test(against_lists, forall(two_sets(A, B))) :-
    intersection(A, B, Common), subtract(B, A, New), subtract(A, B, Old),
    append(A, B, Both), sort(Both, Union), append(Old, New, Apart), sort(Apart, Difference),
    ord_intersection(A, B, Common, New), ord_union(A, B, Union, New),
    ord_subtract(A, B, Old), ord_symdiff(A, B, Difference),
    ord_union([A,B], Union), ord_intersection([A,B], Common),
    holds(ord_subset(A, B), Inside), holds(Old == [], Inside),
    holds(ord_disjoint(A, B), Disjoint), holds(Common == [], Disjoint).
test(elements, S-T == [a,b,c]-[a,c]) :-
    ord_add_element([a,c], b, S), ord_add_element(S, b, S), ord_del_element(S, b, T),
    ord_memberchk(b, S), \+ ord_memberchk(b, T), \+ ord_memberchk(_, S).
test(select_both_ways, S-R == [a,b]-[b]) :- ord_selectchk(a, S, [b]), ord_selectchk(a, S, R).
test(is_ordset) :- is_ordset([1,a]), \+ is_ordset([a,a]), \+ is_ordset([a|_]).

:- end_tests(ordsets).

:- begin_tests(nb_set).

test(grows_across_backtracking, N-Found == 70-Wanted) :-
    empty_nb_set(Set),
    forall(( between(1, 2, _), between(1, 70, X) ), add_nb_set(f(X), Set)),
    size_nb_set(Set, N), nb_set_to_list(Set, Found), findall(f(X), between(1, 70, X), Wanted).
test(variants, [A,B,C] == [true,false,true]) :-
    empty_nb_set(S), add_nb_set(f(_,_), S, A), add_nb_set(f(_,_), S, B), add_nb_set(f(X,X), S, C).
test(asking_adds_nothing, N == 0) :- empty_nb_set(S), \+ add_nb_set(a, S, false), size_nb_set(S, N).

:- end_tests(nb_set).

:- begin_tests(ugraphs).

diamond([a-[b,c],b-[d],c-[d],d-[],e-[]]).

test(from_edges) :- diamond(G), edges(G, Es), vertices_edges_to_ugraph([e], Es, H), H == G.
test(edits, G == [a-[c],c-[],z-[a]]) :-
    diamond(G0), del_vertices(G0, [b,e,d], G1), add_edges(G1, [z-a,z-c], G2),
    del_edges(G2, [z-c], G).
test(transpose, Ns == [b,c]) :- diamond(G), transpose_ugraph(G, T), neighbours(d, T, Ns).
test(complement, C == [a-[],b-[a]]) :- complement([a-[b],b-[]], C).
test(compose, C == [a-[d],b-[],c-[],d-[],e-[]]) :- diamond(G), compose(G, G, C).
test(closure, C == [a-[a,b],b-[a,b],c-[]]) :- transitive_closure([a-[b],b-[a],c-[]], C).
test(reachable, Vs == [b,d]) :- diamond(G), reachable(b, G, Vs).
test(top_sort, Vs == [a,c,b,d,e]) :- diamond(G), top_sort(G, Vs).
test(layers, Ls == [[a,e],[b,c],[d]]) :- diamond(G), ugraph_layers(G, Ls).
test(cycle, fail) :- top_sort([a-[b],b-[a],c-[]], _).
test(connect, G == [0-[a],a-[]]) :- connect_ugraph([a-[]], _, G).

:- end_tests(ugraphs).

:- begin_tests(random, [setup(set_random(seed(1)))]).

test(between, set(X == [2,3,4])) :- between(1, 60, _), random_between(2, 4, X).
test(below, set(X == [2,3])) :- between(1, 60, _), random(2, 4, X).
test(member, set(X == [a,b])) :- between(1, 40, _), random_member(X, [a,b]).
test(insert, set(L == [[a,x],[x,a]])) :- between(1, 40, _), random_select(x, L, [a]).
test(permutation, set(P == [[a,b],[b,a]])) :- between(1, 40, _), random_permutation([a,b], P).
test(randset, set(S == [[1,2],[1,3],[2,3]])) :- between(1, 60, _), randset(2, 3, S).
test(randseq, S == [1,2,3,4]) :- randseq(4, 4, L), msort(L, S).
test(riffle, set(L == [[a,b],[b,a]])) :- between(1, 40, _), random_subseq(L, [a], [b]).
test(certain) :- maybe(1.0), maybe(3, 3), \+ maybe(0.0), \+ maybe(0, 3).
test(nothing_to_choose, fail) :- random_member(_, []) ; random_between(2, 1, _).
test(state, X == Y) :- getrand(State), random(X), setrand(State), random(Y).

:- end_tests(random).
