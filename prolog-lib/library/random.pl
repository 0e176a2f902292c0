/*  Random numbers, elements and arrangements.

    All draw on the generator behind the functions random/1 and random_float, so that
    set_random(seed(S)) makes them repeatable.
*/

:- module(random,
          [ getrand/1, maybe/0, maybe/1, maybe/2, random/1, random/3, random_between/3,
            random_member/2, random_numlist/4, random_perm2/4, random_permutation/2,
            random_select/3, random_subseq/3, randseq/3, randset/3, setrand/1
          ]).

%! random(-X)
%  X is a float between 0 and 1.
random(X) :- X is random_float.

%! random_between(+Low, +High, -X)
%  X is an integer from Low to High, both included. Fails if there is none.
random_between(Low, High, X) :-
    (   integer(Low), integer(High) -> High >= Low, X is Low + random(High - Low + 1)
    ;   must_be(integer, Low), must_be(integer, High)
    ).

%! random(+Low, +High, -X)
%  X is at least Low and less than High: an integer if both are, and otherwise a float.
random(Low, High, X) :-
    must_be(number, Low),
    must_be(number, High),
    (   integer(Low), integer(High) -> X is Low + random(High - Low)
    ;   X is Low + (High - Low) * random_float
    ).

%! getrand(-State)
%  State lets setrand/1 repeat the numbers that come next.
getrand(seed(Seed)) :- Seed is random(1 << 62), set_random(seed(Seed)).

%! setrand(+State)
%  Puts the generator back to where getrand/1 gave State.
setrand(State) :- set_random(State).

%! maybe
%  Succeeds half the time.
maybe :- random(2) =:= 0.

%! maybe(+Probability)
%  Succeeds with this Probability.
maybe(Probability) :- must_be(between(0.0, 1.0), Probability), random_float < Probability.

%! maybe(+K, +N)
%  Succeeds K times out of N.
maybe(K, N) :-
    must_be(nonneg, K),
    must_be(nonneg, N),
    (   K =< N -> random(N) < K ; domain_error(not_less_than_zero, N - K) ).

%! random_perm2(?A, ?B, ?X, ?Y)
%  X and Y are A and B, swapped half the time.
random_perm2(A, B, X, Y) :- ( maybe -> X = A, Y = B ; X = B, Y = A ).

%! random_member(-X, +List)
%  X is one of the elements of List. Fails for [].
random_member(X, List) :- random_index(List, 0, Index), nth0(Index, List, X).

%! random_select(?X, ?List, ?Rest)
%  Takes X from some place in List, or puts it at some place in Rest.
random_select(X, List, Rest) :-
    (   is_list(List) -> random_index(List, 0, Index) ; random_index(Rest, 1, Index) ),
    nth0(Index, List, X, Rest).

random_index(List, Extra, Index) :-
    must_be(list, List),
    length(List, Length),
    Length + Extra > 0,
    Index is random(Length + Extra).

%! random_subseq(?List, ?Chosen, ?Others)
%  Deals List at random into Chosen and Others, or shuffles those two together into List.
random_subseq(List, Chosen, Others) :-
    (   is_list(List) -> partition(coin, List, Chosen0, Others0), Chosen-Others = Chosen0-Others0
    ;   must_be(list, Chosen),
        must_be(list, Others),
        length(Chosen, M),
        length(Others, N),
        riffle(M, N, Chosen, Others, List)
    ).

coin(_) :- maybe.

riffle(M, N, Xs, Ys, List) :-
    (   M =:= 0 -> List = Ys
    ;   random(M + N) < M -> Xs = [X|Xs1], List = [X|More], K is M - 1, riffle(K, N, Xs1, Ys, More)
    ;   Ys = [Y|Ys1], List = [Y|More], K is N - 1, riffle(M, K, Xs, Ys1, More)
    ).

%! random_permutation(?List, ?Shuffled)
%  The two lists have the same elements, and the unknown one has them in random order.
random_permutation(List, Shuffled) :-
    (   is_list(List) -> shuffle(List, Shuffled)
    ;   is_list(Shuffled) -> shuffle(Shuffled, List)
    ;   must_be(list, List)
    ).

shuffle(List, Shuffled) :-
    map_list_to_pairs(random_key, List, Pairs),
    keysort(Pairs, Sorted),
    pairs_values(Sorted, Shuffled).

random_key(_, Key) :- Key is random(1 << 56).

%! randset(+K, +N, -Set)
%  Set is an ordered set of K integers from 1 to N. Fails if K exceeds N.
randset(K, N, Set) :-
    must_be(nonneg, K),
    must_be(integer, N),
    K =< N,
    From is N - K + 1,
    empty_assoc(None),
    sample(From, N, None, Chosen),
    assoc_to_keys(Chosen, Set).

% Floyd's sampling: one draw for each element, however large N is.
sample(Top, N, Chosen0, Chosen) :-
    (   Top > N -> Chosen = Chosen0
    ;   Draw is 1 + random(Top),
        (   get_assoc(Draw, Chosen0, _) -> X = Top ; X = Draw ),
        put_assoc(X, Chosen0, true, Chosen1),
        Next is Top + 1,
        sample(Next, N, Chosen1, Chosen)
    ).

%! randseq(+K, +N, -List)
%  List has K different integers from 1 to N, in random order.
randseq(K, N, List) :- randset(K, N, Set), shuffle(Set, List).

%! random_numlist(+Probability, +Low, +High, -List)
%  List has each integer from Low to High with this Probability, in ascending order.
random_numlist(Probability, Low, High, List) :-
    findall(X, ( between(Low, High, X), maybe(Probability) ), List).
