/*  Hash tables that are changed in place, and changed back on backtracking. Keys are ground.

    A table is ht(Buckets, Size). Each argument of Buckets lists Key-Value pairs, and there are
    at least as many buckets as keys.
*/

:- module(hashtable,
          [ ht_del/3, ht_gen/3, ht_get/3, ht_is_hashtable/1, ht_keys/2, ht_new/1, ht_pairs/2,
            ht_put/3, ht_put/5, ht_put_new/3, ht_size/2, ht_update/4
          ]).

%! ht_new(-Table)
%  Table is a new, empty table.
ht_new(ht(Buckets, 0)) :- empty_buckets(8, Buckets).

empty_buckets(Count, Buckets) :-
    length(Lists, Count),
    maplist(=([]), Lists),
    Buckets =.. [buckets|Lists].

%! ht_is_hashtable(@Term)
%  Term is a table.
ht_is_hashtable(Term) :- nonvar(Term), Term = ht(Buckets, Size), compound(Buckets), integer(Size).

parts(Table, Buckets, Size) :-
    (   ht_is_hashtable(Table) -> Table = ht(Buckets, Size)
    ;   must_be(nonvar, Table), type_error(hashtable, Table)
    ).

bucket(Table, Key, Buckets, Index, Pairs) :-
    parts(Table, Buckets, _),
    term_hash(Key, Hash),
    must_be(nonvar, Hash),
    functor(Buckets, _, Count),
    Index is Hash mod Count + 1,
    arg(Index, Buckets, Pairs).

%! ht_size(+Table, -Size)
%  Table has Size keys.
ht_size(Table, Size) :- parts(Table, _, Size).

%! ht_get(+Table, +Key, -Value)
%  Table maps Key to Value.
ht_get(Table, Key, Value) :- bucket(Table, Key, _, _, Pairs), memberchk(Key-V, Pairs), Value = V.

%! ht_put(+Table, +Key, ?Value)
%  Makes Table map Key to Value.
ht_put(Table, Key, Value) :- ht_put(Table, Key, Value, _, _).

%! ht_put_new(+Table, +Key, ?Value)
%  Like ht_put/3, but fails if Key is in Table.
ht_put_new(Table, Key, Value) :- \+ ht_get(Table, Key, _), ht_put(Table, Key, Value).

%! ht_update(+Table, +Key, ?Old, ?New)
%  Table maps Key to Old, and is made to map it to New.
ht_update(Table, Key, Old, New) :- ht_get(Table, Key, Old), ht_put(Table, Key, New).

%! ht_put(+Table, +Key, ?Value, ?IfNew, -Old)
%  Like ht_put/3. Old is the value that Key had, or IfNew if it had none.
ht_put(Table, Key, Value, IfNew, Old) :-
    bucket(Table, Key, Buckets, Index, Pairs),
    (   selectchk(Key-Before, Pairs, Others)
    ->  Old = Before,
        setarg(Index, Buckets, [Key-Value|Others])
    ;   Old = IfNew,
        setarg(Index, Buckets, [Key-Value|Pairs]),
        resize(Table, 1)
    ).

%! ht_del(+Table, +Key, -Value)
%  Table maps Key to Value, and is made to forget Key.
ht_del(Table, Key, Value) :-
    bucket(Table, Key, Buckets, Index, Pairs),
    selectchk(Key-Before, Pairs, Others),
    Value = Before,
    setarg(Index, Buckets, Others),
    resize(Table, -1).

resize(Table, Change) :-
    Table = ht(Buckets, Size0),
    Size is Size0 + Change,
    functor(Buckets, _, Count),
    (   Size =< Count -> setarg(2, Table, Size)
    ;   entries(Table, Pairs),
        More is Count * 4,
        empty_buckets(More, Empty),
        setarg(1, Table, Empty),
        setarg(2, Table, 0),
        maplist(put_pair(Table), Pairs)
    ).

put_pair(Table, Key-Value) :- ht_put(Table, Key, Value).

entries(Table, Pairs) :- parts(Table, Buckets, _), Buckets =.. [_|Lists], append(Lists, Pairs).

%! ht_gen(+Table, ?Key, ?Value)
%  Table maps Key to Value. Enumerates in no particular order.
ht_gen(Table, Key, Value) :- entries(Table, Pairs), member(Key-Value, Pairs).

%! ht_pairs(?Table, ?Pairs)
%  Pairs has Key-Value for each key of Table, in ascending order. Makes Table if it is unbound.
ht_pairs(Table, Pairs) :-
    (   var(Table) -> must_be(list(pair), Pairs), ht_new(Table), maplist(put_pair(Table), Pairs)
    ;   entries(Table, Unordered), keysort(Unordered, Pairs)
    ).

%! ht_keys(+Table, -Keys)
%  Keys is the ordered set of the keys of Table.
ht_keys(Table, Keys) :- entries(Table, Pairs), pairs_keys(Pairs, Unordered), sort(Unordered, Keys).
