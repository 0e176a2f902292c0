% What the heap collector keeps, moves and frees. The first tests are the situations of figures 1
% to 5 and sections 3.4 and 4 of Demoen, Engels and Tarau, with terms large enough to stand out
% from the test's own continuations.
% stress: never

:- begin_tests(heap_collector).

heap(Cells) :- statistics(globalused, Bytes), Cells is Bytes // 8.
trail(Entries) :- statistics(trailused, Bytes), Entries is Bytes // 16.

% Sizes are measured from a freshly collected heap, and noted where backtracking leaves them.
start :- garbage_collect, heap(Base), flag(base, _, Base).
note(Key) :- heap(Cells), flag(base, Base, Base), Growth is Cells - Base, flag(Key, _, Growth).
about(Key, Expected) :- flag(Key, Cells, Cells), assertion(abs(Cells - Expected) < 150).

big(Term) :- functor(Term, big, 999).
use(_).

bind_and_collect(Y) :- big(Y), big(_), note(before), garbage_collect, note(after), use(Y), fail.
bind_and_collect(_) :- note(backtracked).

test(segments_survive_a_reference_from_an_older_one) :-
    start, X = f(Y), bind_and_collect(Y), use(X),
    about(before, 2000), about(after, 1000), about(backtracked, 0).

first_then_whole(Parts, Whole) :- garbage_collect, note(after), use(Parts), use(Whole).

test(an_inner_cell_is_copied_once) :-
    start, big(Whole), Whole =.. [_|Args], reverse(Args, Parts), note(before),
    first_then_whole(Parts, Whole),
    about(after, 3000), last(Parts, First), arg(1, Whole, Same), First == Same.

test(inner_cells_do_not_keep_their_structure) :-
    start, functor(Whole, huge, 100000), arg(5, Whole, A), arg(6, Whole, B), note(before), use(Whole),
    first_then_whole(A-B, none),
    about(before, 100000), about(after, 0), A \== B.

test(inner_cells_of_a_dead_structure_cost_one_cell_each) :-
    start, big(Whole), Whole =.. [_|Args], reverse(Args, Parts),
    first_then_whole(Parts, none), about(after, 3000).

keep_then_fail(X) :- garbage_collect, note(after), use(X), fail.
keep_then_fail(_) :- note(backtracked).

hand_over :- big(X), note(before), keep_then_fail(X).

test(old_data_moves_to_the_only_segment_that_reaches_it) :-
    start, hand_over,
    about(before, 1000), about(after, 1000), about(backtracked, 0).

collect_and_retry(0) :- !, note(after).
collect_and_retry(_) :- big(X), '$collect'(minor), use(X), fail.
collect_and_retry(N) :- M is N - 1, collect_and_retry(M).

test(backtracking_reclaims_what_a_minor_collection_promoted) :-
    start, collect_and_retry(200), about(after, 0).


forget_box :- Box = box(_), ( bind_only(Box) ; arg(1, Box, Y), var(Y) ).
bind_only(box(Y)) :- big(Y), note(before), garbage_collect, note(after), fail.

test(a_binding_that_only_backtracking_sees_is_reset_early) :-
    start, forget_box, about(before, 1000), about(after, 0).

test(a_cleanup_handler_sees_bindings_that_nothing_else_does, Seen == bound) :-
    once(setup_call_cleanup(true, (member(X, [bound, other]), garbage_collect), nb_setval(seen, X))),
    nb_getval(seen, Seen).

bind_all([]).
bind_all([x|Xs]) :- bind_all(Xs).

test(the_trail_loses_entries_that_a_cut_has_made_needless) :-
    garbage_collect, trail(Base),
    length(List, 1000), once((member(_, [1, 2]), bind_all(List))), trail(Before),
    garbage_collect, trail(After), use(List),
    assertion(Before - Base >= 1000), assertion(After - Base < 20).

count_in(_, 0) :- !.
count_in(Box, N) :- setarg(1, Box, N), M is N - 1, count_in(Box, M).

test(the_trail_keeps_one_old_value_for_each_choice_point, Box == box(start)) :-
    Box = box(_), setarg(1, Box, start),
    \+ \+ ( garbage_collect, trail(Base), count_in(Box, 1000), garbage_collect, trail(After), After - Base < 20, Box == box(1) ).

% Each variable is bound to the one before it, so the last leads through all the others.
chain(Vars, Last) :- reverse(Vars, [Last|Older]), link(Older, Last).
link([], _).
link([Older|Rest], Older) :- link(Rest, Older).

test(reference_chains_are_shortened) :-
    start, length(Vars, 1000), chain(Vars, Last), first_then_whole(Last, none), about(after, 0).

reversed([], List, List).
reversed([X|Xs], Acc, List) :- reversed(Xs, [X|Acc], List).

copied([], []).
copied([X|Xs], [X|Ys]) :- copied(Xs, Ys).

test(a_list_built_step_by_step_overlaps) :-
    numlist(1, 1000, List), start, copied(List, Copy), note(before), garbage_collect, note(after),
    use(List-Copy), about(before, 2000), about(after, 2000).

test(overlapping_is_regained) :-
    numlist(1, 1000, List), start, reversed(List, [], Reversed), note(before), garbage_collect, note(after),
    use(List-Reversed), about(before, 3000), about(after, 2000).

test(copies_and_answers_overlap) :-
    numlist(1, 1000, List), reversed(List, [], Reversed), start,
    duplicate_term(Reversed, Copy), findall(X, member(X, List), Found), note(before),
    use(Copy-Found-Reversed), about(before, 4000).

test(variables_keep_an_order_that_has_been_seen, forall(member(Kind, [minor, major]))) :-
    length(Vars, 200), reversed(Vars, [], Reversed), msort(Reversed, Sorted), reversed(Sorted, [], Descending),
    '$collect'(Kind),
    msort(Descending, Again), reversed(Descending, [], Ascending), Again == Ascending.

spin(0, _) :- !.
spin(N, How) :- step(How, N), M is N - 1, spin(M, How).

step(plain, N) :- use(f(N)).
step(called, N) :- Goal = (use(N), use(N)), call(Goal).
step(caught, N) :- catch(use(f(N)), _, true).

test(a_determinate_loop_runs_in_constant_memory, forall(member(How, [plain, called, caught]))) :-
    start, spin(400000, How), note(after), flag(after, Cells, Cells), assertion(Cells < 300000).

numbered(Count, Pairs) :- findall(N-f(X, X), between(1, Count, N), Pairs).

% A large bag trades its memory with the heap, with more or less below it than the heap holds.
test(large_bags_close_in_place, forall(member(Outer, [1, 300]))) :-
    numlist(1, Outer, Filler),
    findall(Filler-Sum, (between(1, 3, _), numbered(100000, Pairs), foldl(add_key, Pairs, 0, Sum)), Sums),
    assertion(Sums == [Filler-5000050000, Filler-5000050000, Filler-5000050000]).

add_key(N-f(X, Y), Sum0, Sum) :- X == Y, Sum is Sum0 + N.

text(Length, Tail, Codes) :- format(codes(Codes, Tail), '~*c', [Length, 0'a]).

collect(minor) :- '$collect'(minor).
collect(major) :- garbage_collect.

% A list of constants is marked in runs, which must end at a part that is marked or is a reference.
test(texts_with_shared_tails_and_other_elements_survive,
     forall(( member(How, [minor, major]), member(Length, [1, 31, 32, 33, 200]) ))) :-
    text(Length, [X, f(X)|Back], Front), text(Length, [], Back), copy_term(Front, Whole),
    big(_), length(Prefix, Length), append(Prefix, [_, _|Suffix], Whole),
    collect(How),
    X = 1, Whole = Front, append(Prefix, [1, f(One)|Shared], Whole),
    assertion(( One == 1, Prefix == Back, Suffix == Back, same_term(Shared, Suffix) )).

test(cyclic_terms_survive) :-
    X = f(X, Y), Y = [a|Y], garbage_collect, '$collect'(minor), X = f(Inner, [a, a, a|_]), Inner == X.

:- end_tests(heap_collector).
