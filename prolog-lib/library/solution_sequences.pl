/*  Changing the sequence of a goal's answers, as the clauses of an SQL query do.

        ?- findall(X, limit(2, order_by([desc(X)], member(X, [1,3,2]))), Xs).
        Xs = [3,2].
*/

:- module(solution_sequences,
          [ call_nth/2, distinct/1, distinct/2, group_by/4, limit/2, offset/2, order_by/2,
            reduced/1, reduced/3
          ]).

:- meta_predicate
    call_nth(0, ?), distinct(0), distinct(?, 0), group_by(?, ?, 0, -), limit(+, 0), offset(+, 0),
    order_by(+, 0), reduced(0), reduced(?, 0, +).

%! distinct(:Goal)
%  The answers of Goal, without those that are variants of an earlier one.
distinct(Goal) :- distinct(Goal, Goal).

%! distinct(?Witness, :Goal)
%  The answers of Goal, without those whose Witness is a variant of an earlier one.
distinct(Witness, Goal) :-
    term_variables(Witness, Key),
    empty_nb_set(Seen),
    call(Goal),
    add_nb_set(Key, Seen, true).

%! reduced(:Goal)
%  Like distinct/1 in bounded memory, so that some repeats may remain.
reduced(Goal) :- reduced(Goal, Goal, []).

%! reduced(?Witness, :Goal, +Options)
%  Like distinct/2, but forgets what it has seen each time that exceeds size_limit(N), or 10,000.
reduced(Witness, Goal, Options) :-
    option(size_limit(Limit), Options, 10000),
    must_be(nonneg, Limit),
    term_variables(Witness, Key),
    empty_nb_set(First),
    State = state(First, _),
    call(Goal),
    arg(1, State, Seen),
    add_nb_set(Key, Seen, true),
    size_nb_set(Seen, Size),
    (   Size > Limit -> empty_nb_set(Empty), nb_setarg(1, State, Empty) ; true ).

%! limit(+Count, :Goal)
%  The first Count answers of Goal; all of them if Count is `infinite`.
limit(Count, Goal) :-
    (   Count == infinite -> call(Goal)
    ;   Count > 0,
        numbered(Goal, N),
        (   N >= Count -> ! ; true )
    ).

%! offset(+Count, :Goal)
%  The answers of Goal after the first Count.
offset(Count, Goal) :-
    (   Count < 0 -> domain_error(not_less_than_zero, Count) ; numbered(Goal, N), N > Count ).

%! call_nth(:Goal, ?Nth)
%  Goal succeeds for the Nth time. If Nth is given, no later answer is tried.
call_nth(Goal, Nth) :-
    (   var(Nth) -> numbered(Goal, Nth)
    ;   must_be(integer, Nth), Nth < 1 -> domain_error(not_less_than_one, Nth)
    ;   numbered(Goal, Nth), !
    ).

numbered(Goal, Nth) :-
    State = state(0, _),
    call(Goal),
    arg(1, State, Before),
    N is Before + 1,
    nb_setarg(1, State, N),
    Nth = N.

%! order_by(+Keys, :Goal)
%  The answers of Goal sorted by Keys, a list of asc(Term) and desc(Term). Ties keep their order.
order_by(Keys, Goal) :-
    must_be(list(nonvar), Keys),
    (   Keys == [] -> domain_error(non_empty_list, Keys) ; true ),
    maplist(sort_key, Keys, Orders, Terms),
    term_variables(Goal, Answer),
    Row =.. [row, Answer|Terms],
    findall(Row, Goal, Rows),
    sorted_rows(Orders, 2, Rows, Sorted),
    member(Found, Sorted),
    arg(1, Found, Answer).

sort_key(Key, Order, Term) :-
    (   Key = asc(Term) -> Order = (@=<)
    ;   Key = desc(Term) -> Order = (@>=)
    ;   domain_error(order_specifier, Key)
    ).

sorted_rows([], _, Rows, Rows).
sorted_rows([Order|Orders], Column, Rows, Sorted) :-
    Next is Column + 1,
    sorted_rows(Orders, Next, Rows, ByLaterKeys),
    sort(Column, Order, ByLaterKeys, Sorted).

%! group_by(?By, ?Template, :Goal, -Bag)
%  Bag has Template for the answers of Goal that agree on By, for each such group in turn.
group_by(By, Template, Goal, Bag) :-
    term_variables(By, Key),
    findall(Key-Template, Goal, Pairs),
    bagof(Item, Pairs^member(Key-Item, Pairs), Bag).
