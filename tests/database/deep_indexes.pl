% An index finds the part of a key that tells the clauses apart. A look-up that it narrows to one
% clause leaves no choice point, and no index may change an answer.
% stress: 2000

:- meta_predicate is_det(0).
is_det(Goal) :- call_cleanup(Goal, Done = true), ( Done == true -> true ; !, fail ).

peano(0, z) :- !.
peano(N, s(P)) :- M is N - 1, peano(M, P).

wide_head(Last, Head) :- length(Same, 17), maplist(=(a), Same), append(Same, [Last], Args), Head =.. [wide|Args].

random_term(0, Term) :- !, random_member(Term, [a, b, c, 1, 2, _]).
random_term(Depth, Term) :-
    Inner is Depth - 1,
    random_member(Term, [f(_, _), f(_, _), f(_, _), g(_), [_|_]]),
    Term =.. [_|Args],
    maplist(random_term(Inner), Args).

compiled(1, X) => X = one.
compiled(f(Y), X) => X = Y.
compiled(2, X) => X = two.

:- begin_tests(deep_indexes).

test(inside_a_compound) :-
    forall(between(1, 100, I), assertz(deep(item(depot, [I], I-x)))),
    findall(I, deep(item(depot, [I], _)), All), length(All, 100),
    is_det(deep(item(depot, [7], _))),
    is_det(deep(item(_, _, 8-_))),
    is_det(deep(item(depot, [9], 9-x))).
test(spread_over_a_list) :-
    forall((length(Word, 5), maplist([C]>>member(C, [a, b, c]), Word)), assertz(word(Word))),
    is_det(word([a, b, c, a, b])),
    findall(C, word([a, b, c, a, C]), [a, b, c]).
test(at_any_depth) :-
    forall((between(1, 100, I), peano(I, P)), assertz(numeral(P))),
    peano(60, Key), is_det(numeral(Key)).
test(in_a_late_argument) :-
    forall((between(1, 100, I), wide_head(I, Head)), assertz(Head)),
    wide_head(5, Goal), is_det(Goal).
test(in_the_body) :-
    forall(between(1, 100, I), assertz((keyed(K, X) :- K = I, X = a))),
    is_det(keyed(5, _)),
    aggregate_all(count, keyed(_, _), 100),
    aggregate_all(count, clause(keyed(5, _), _), 100).
test(single_sided, error(existence_error(matching_rule, _))) :-
    forall(between(1, 100, I), assertz((chosen(k(I), X) => X = I))),
    chosen(k(42), 42),
    chosen(k(_), _).
test(single_sided_rules_that_cannot_match_are_not_tried) :-
    forall(between(1, 2000, I), assertz((picked(I, X) => X = I))),
    call_with_inference_limit(picked(2000, Last), 50, Result),
    Result-Last == (!)-2000.
test(clauses_without_a_key_after_the_index) :-
    forall(between(1, 500, I), assertz(late(I, keyed))),
    late(7, keyed),
    forall(between(1, 500, I), (assertz(late(_, I)), once(late(I, _)))),
    findall(X, late(7, X), [keyed|Rest]), numlist(1, 500, Rest).
test(compiled_rules, [error(existence_error(matching_rule, _))]) :-
    compiled(2, two), compiled(f(a), a), compiled(_, _).
test(large_fact) :-
    numlist(1, 200, List), assertz(series(List)),
    \+ series([0|_]), \+ series([1, 2, 4|_]), series([1, 2|Rest]), length(Rest, 198).
test(same_answers_as_a_scan) :-
    set_random(seed(17)),
    findall(I-Key, (between(1, 300, I), random_term(3, Key)), Pairs),
    forall(member(I-Key, Pairs), ( I mod 3 =:= 0 -> assertz((mixed(K, I) :- K = Key)) ; assertz(mixed(Key, I)) )),
    forall(( between(1, 200, _), random_between(1, 3, Depth), random_term(Depth, Key) ; member(_-Key, Pairs) ),
           ( findall(I, mixed(Key, I), Found), findall(I, member(I-Key, Pairs), Found) )).

:- end_tests(deep_indexes).
