/*  Solutions a batch at a time.
*/

:- module('$findnsols', [findnsols/4, findnsols/5]).

:- meta_predicate
    findnsols(+, ?, 0, -),
    findnsols(+, ?, 0, -, ?).

%! findnsols(+Count, ?Template, :Goal, -List)
%  As findall/3 for the first Count solutions, and on backtracking for the next.
%  Count may be count(N), whose argument nb_setarg/3 can change between batches.
findnsols(Count, Template, Goal, List) :-
    findnsols(Count, Template, Goal, List, []).

%! findnsols(+Count, ?Template, :Goal, -List, ?Tail)
%  As findnsols/4, with List ending in Tail.
findnsols(Count, Template, Goal, List, Tail) :-
    (   batch_size(Count, 0)
    ->  List = Tail
    ;   copy_term(Template-Goal, Answer-Search),
        duplicate_term(batch(0, []), Batch),
        fill(Count, Answer, Search, Batch),
        take(Batch, Reversed),
        reverse_onto(Reversed, Tail, List)
    ).

batch_size(Count, Size) :-
    (   nonvar(Count), Count = count(Given) -> true ; Given = Count ),
    must_be(nonneg, Given),
    Size = Given.

% Succeeds whenever the batch is full, and once more for what is left at the end.
fill(Count, Answer, Search, Batch) :-
    (   call_cleanup(Search, Finished = true),
        add(Answer, Batch, Size),
        (   Finished == true
        ->  !
        ;   batch_size(Count, Wanted),
            Size >= Wanted
        )
    ;   true
    ).

add(Answer, Batch, Size) :-
    Batch = batch(Before, Solutions),
    Size is Before + 1,
    duplicate_term([Answer], Added),
    nb_linkarg(2, Added, Solutions),
    nb_setarg(1, Batch, Size),
    nb_linkarg(2, Batch, Added).

take(Batch, Solutions) :-
    arg(2, Batch, Solutions),
    nb_setarg(1, Batch, 0),
    nb_setarg(2, Batch, []).

reverse_onto([], List, List).
reverse_onto([Item|Items], Tail, List) :-
    reverse_onto(Items, [Item|Tail], List).
