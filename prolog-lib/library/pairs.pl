/*  Lists of Key-Value pairs.
*/

:- module(pairs,
          [ group_pairs_by_key/2, map_list_to_pairs/3, pairs_keys/2, pairs_keys_values/3,
            pairs_values/2, transpose_pairs/2
          ]).

:- meta_predicate map_list_to_pairs(2, +, -).

%! pairs_keys_values(?Pairs, ?Keys, ?Values)
%  Pairs joins Keys and Values, position by position. Any one proper list makes it determinate.
pairs_keys_values(Pairs, Keys, Values) :-
    (   nonvar(Pairs) -> from_pairs(Pairs, Keys, Values)
    ;   nonvar(Keys) -> from_keys(Keys, Values, Pairs)
    ;   from_values(Values, Keys, Pairs)
    ).

from_pairs([], [], []).
from_pairs([K-V|Ps], [K|Ks], [V|Vs]) :- from_pairs(Ps, Ks, Vs).

from_keys([], [], []).
from_keys([K|Ks], [V|Vs], [K-V|Ps]) :- from_keys(Ks, Vs, Ps).

from_values([], [], []).
from_values([V|Vs], [K|Ks], [K-V|Ps]) :- from_values(Vs, Ks, Ps).

%! pairs_keys(?Pairs, ?Keys)
%  Keys has the key of each of Pairs.
pairs_keys([], []).
pairs_keys([K-_|Ps], [K|Ks]) :- pairs_keys(Ps, Ks).

%! pairs_values(?Pairs, ?Values)
%  Values has the value of each of Pairs.
pairs_values([], []).
pairs_values([_-V|Ps], [V|Vs]) :- pairs_values(Ps, Vs).

%! group_pairs_by_key(+Pairs, -Groups)
%  Groups has Key-Values for each run of Pairs with identical keys.
%
%      ?- group_pairs_by_key([a-1,a-2,b-3], Groups).
%      Groups = [a-[1,2],b-[3]].
group_pairs_by_key([], []).
group_pairs_by_key([K-V|Ps], [K-[V|Vs]|Groups]) :- group(Ps, K, Vs, Groups).

group([], _, [], []).
group([K-V|Ps], Key, Vs, Groups) :-
    (   K == Key -> Vs = [V|Vs1], group(Ps, Key, Vs1, Groups)
    ;   Vs = [], Groups = [K-[V|Vs1]|Groups1], group(Ps, K, Vs1, Groups1)
    ).

%! transpose_pairs(+Pairs, -Transposed)
%  Transposed has Value-Key for each of Pairs, sorted on its new keys.
transpose_pairs(Pairs, Transposed) :- swapped(Pairs, Swapped), keysort(Swapped, Transposed).

swapped([], []).
swapped([K-V|Ps], [V-K|Qs]) :- swapped(Ps, Qs).

%! map_list_to_pairs(:KeyOf, +Values, -Pairs)
%  Pairs has Key-Value for each of Values, where call(KeyOf, Value, Key) holds.
map_list_to_pairs(KeyOf, Values, Pairs) :- keyed(Values, KeyOf, Pairs).

keyed([], _, []).
keyed([V|Vs], KeyOf, [K-V|Ps]) :- call(KeyOf, V, K), keyed(Vs, KeyOf, Ps).
