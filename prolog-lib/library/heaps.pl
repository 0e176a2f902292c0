/*  Priority queues as pairing heaps: the least priority, in the standard order, comes out first.

    A heap is heap(Tree, Size). A tree is `nil` or t(Key, Priority, Subtrees), where no subtree is
    `nil` or holds a lesser priority. Adding and merging take constant time, and taking the least
    logarithmic time, amortized.
*/

:- module(heaps,
          [ add_to_heap/4, delete_from_heap/4, empty_heap/1, get_from_heap/4, heap_size/2,
            heap_to_list/2, is_heap/1, list_to_heap/2, merge_heaps/3, min_of_heap/3,
            min_of_heap/5, singleton_heap/3
          ]).

%! empty_heap(?Heap)
%  Heap has no entries.
empty_heap(heap(nil, 0)).

%! singleton_heap(?Heap, ?Priority, ?Key)
%  Heap has just this entry.
singleton_heap(heap(t(Key, Priority, []), 1), Priority, Key).

%! heap_size(+Heap, -Size)
%  Heap has Size entries.
heap_size(heap(_, Size), Size).

%! is_heap(@Term)
%  Term is a heap with its priorities in order and its size right.
is_heap(Term) :-
    nonvar(Term),
    Term = heap(Tree, Size),
    nonvar(Tree),
    (   Tree == nil -> Count = 0 ; Tree = t(_, Least, _), counted(Least, Tree, 0, Count) ),
    Size == Count.

counted(Least, Tree, N0, N) :-
    nonvar(Tree),
    Tree = t(_, Priority, Subtrees),
    Least @=< Priority,
    is_list(Subtrees),
    N1 is N0 + 1,
    foldl(counted(Priority), Subtrees, N1, N).

%! add_to_heap(+Heap0, +Priority, ?Key, -Heap)
%  Heap is Heap0 with one more entry.
add_to_heap(heap(Tree0, N0), Priority, Key, heap(Tree, N)) :-
    N is N0 + 1,
    meld(Tree0, t(Key, Priority, []), Tree).

%! merge_heaps(+Heap1, +Heap2, -Heap)
%  Heap has the entries of both.
merge_heaps(heap(A, M), heap(B, N), heap(Tree, Size)) :- Size is M + N, meld(A, B, Tree).

meld(A, B, Tree) :-
    (   A == nil -> Tree = B
    ;   B == nil -> Tree = A
    ;   A = t(KeyA, PA, As),
        B = t(KeyB, PB, Bs),
        (   PA @< PB -> Tree = t(KeyA, PA, [B|As]) ; Tree = t(KeyB, PB, [A|Bs]) )
    ).

meld_all([], nil).
meld_all([A|Trees], Tree) :-
    (   Trees = [B|Rest] -> meld(A, B, Pair), meld_all(Rest, Others), meld(Pair, Others, Tree)
    ;   Tree = A
    ).

%! get_from_heap(+Heap0, ?Priority, ?Key, -Heap)
%  The entry has the least priority in Heap0, and Heap has the other entries.
get_from_heap(heap(t(Key, Priority, Subtrees), N0), Priority, Key, heap(Tree, N)) :-
    N is N0 - 1,
    meld_all(Subtrees, Tree).

%! delete_from_heap(+Heap0, -Priority, +Key, -Heap)
%  Heap is Heap0 without the least entry that unifies with Priority and Key.
delete_from_heap(Heap0, Priority, Key, Heap) :-
    get_from_heap(Heap0, P, K, Heap1),
    (   P-K = Priority-Key -> Heap = Heap1
    ;   delete_from_heap(Heap1, Priority, Key, Heap2),
        add_to_heap(Heap2, P, K, Heap)
    ).

%! min_of_heap(+Heap, ?Priority, ?Key)
%  The entry has the least priority in Heap.
min_of_heap(heap(t(Key, Priority, _), _), Priority, Key).

%! min_of_heap(+Heap, ?Priority1, ?Key1, ?Priority2, ?Key2)
%  These are the first two entries to come out of Heap.
min_of_heap(Heap, P1, K1, P2, K2) :- get_from_heap(Heap, P1, K1, Rest), min_of_heap(Rest, P2, K2).

%! list_to_heap(+Pairs, -Heap)
%  Heap has an entry for each Priority-Key of Pairs.
list_to_heap(Pairs, Heap) :- must_be(list(pair), Pairs), add_all(Pairs, heap(nil, 0), Heap).

add_all([], Heap, Heap).
add_all([P-K|Pairs], Heap0, Heap) :- add_to_heap(Heap0, P, K, Heap1), add_all(Pairs, Heap1, Heap).

%! heap_to_list(+Heap, -Pairs)
%  Pairs has Priority-Key for each entry of Heap, least priority first.
heap_to_list(heap(Tree, _), Pairs) :- must_be(nonvar, Tree), drain(Tree, Pairs).

drain(nil, []).
drain(t(Key, Priority, Subtrees), [Priority-Key|Pairs]) :-
    meld_all(Subtrees, Tree),
    drain(Tree, Pairs).
