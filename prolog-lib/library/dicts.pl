/*  Lists of dicts, as the rows of a table.

        ?- dicts_to_same_keys([r{x:1}, r{y:2}], dict_fill(null), Rows).
        Rows = [r{x:1,y:null},r{x:null,y:2}].
*/

:- module(dicts,
          [ dict_fill/4, dict_keys/2, dict_no_fill/3, dict_size/2, dicts_join/3, dicts_join/4,
            dicts_same_keys/2, dicts_same_tag/2, dicts_slice/3, dicts_to_compounds/4,
            dicts_to_same_keys/3
          ]).

:- meta_predicate dicts_to_same_keys(+, 3, -), dicts_to_compounds(?, +, 3, ?).

%! dict_size(+Dict, -Count)
%  Dict has this many keys.
dict_size(Dict, Count) :-
    must_be(dict, Dict),
    compound_name_arity(Dict, _, Arity),
    Count is Arity // 2.

%! dict_keys(+Dict, -Keys)
%  Keys is the ordered set of the keys of Dict.
dict_keys(Dict, Keys) :-
    must_be(nonvar, Dict),
    dict_pairs(Dict, _, Pairs),
    pairs_keys(Pairs, Keys).

%! dicts_same_tag(+Dicts, ?Tag)
%  The tag of each dict unifies with Tag.
dicts_same_tag(Dicts, Tag) :- must_be(list, Dicts), maplist(has_tag(Tag), Dicts).

has_tag(Tag, Dict) :- is_dict(Dict, Tag).

%! dicts_same_keys(+Dicts, ?Keys)
%  Keys is the ordered set of the keys of each dict.
dicts_same_keys(Dicts, Keys) :- must_be(list, Dicts), maplist(has_keys(Keys), Dicts).

has_keys(Keys, Dict) :- dict_keys(Dict, Keys).

%! dicts_to_same_keys(+Dicts, :OnEmpty, -Filled)
%  Gives each dict every key that another has, with the Value of call(OnEmpty, Key, Dict, Value).
dicts_to_same_keys(Dicts, OnEmpty, Filled) :-
    must_be(list, Dicts),
    maplist(dict_keys, Dicts, Sets),
    append(Sets, All),
    sort(All, Keys),
    maplist(filled(Keys, OnEmpty), Dicts, Filled).

filled(Keys, OnEmpty, Dict, Filled) :-
    maplist(value(OnEmpty, Dict), Keys, Values),
    is_dict(Dict, Tag),
    with_values(Tag, Keys, Values, Filled).

value(OnEmpty, Dict, Key, Value) :-
    (   get_dict(Key, Dict, Own) -> Value = Own ; call(OnEmpty, Key, Dict, Value) ).

with_values(Tag, Keys, Values, Dict) :-
    pairs_keys_values(Pairs, Keys, Values),
    dict_create(Dict, Tag, Pairs).

%! dict_fill(?Template, +Key, +Dict, -Value)
%  Value is a copy of Template. For use as an OnEmpty.
dict_fill(Template, _, _, Value) :- copy_term(Template, Value).

%! dict_no_fill(+Key, +Dict, -Value)
%  Raises the error that Dict lacks Key. For use as an OnEmpty.
dict_no_fill(Key, Dict, _) :- existence_error(key, Key, Dict).

%! dicts_join(+Key, +Dicts, -Joined)
%  Merges the dicts that have one value for Key, and orders them by it. Fails if two of them disagree.
dicts_join(Key, Dicts, Joined) :-
    by_value(Key, Dicts, Pairs),
    group_pairs_by_key(Pairs, Groups),
    maplist(merged_group, Groups, Joined).

merged_group(_-[First|Others], Joined) :- foldl(merged, Others, First, Joined).

merged(Left, Right, Both) :- Left >:< Right, put_dict(Left, Right, Both).

by_value(Key, Dicts, Sorted) :-
    must_be(list, Dicts),
    map_list_to_pairs(required(Key), Dicts, Pairs),
    keysort(Pairs, Sorted).

required(Key, Dict, Value) :- value(dict_no_fill, Dict, Key, Value).

%! dicts_join(+Key, +Lefts, +Rights, -Joined)
%  Merges each of Lefts with one of Rights that has its value for Key, and keeps those without a
%  partner. Fails if two partners disagree.
dicts_join(Key, Lefts, Rights, Joined) :-
    by_value(Key, Lefts, LeftPairs),
    by_value(Key, Rights, RightPairs),
    join(LeftPairs, RightPairs, Joined).

join([], Rights, Joined) :- !, pairs_values(Rights, Joined).
join(Lefts, [], Joined) :- !, pairs_values(Lefts, Joined).
join([A-Left|Lefts], [B-Right|Rights], [First|Joined]) :-
    (   A @< B -> First = Left, join(Lefts, [B-Right|Rights], Joined)
    ;   A @> B -> First = Right, join([A-Left|Lefts], Rights, Joined)
    ;   merged(Left, Right, First), join(Lefts, Rights, Joined)
    ).

%! dicts_slice(+Keys, +Dicts, -Slices)
%  Each slice has those entries of its dict whose keys are among Keys.
dicts_slice(Keys, Dicts, Slices) :-
    sort(Keys, Set),
    must_be(list, Dicts),
    maplist(slice(Set), Dicts, Slices).

slice(Keys, Dict, Slice) :-
    must_be(dict, Dict),
    is_dict(Dict, Tag),
    convlist(entry(Dict), Keys, Pairs),
    dict_create(Slice, Tag, Pairs).

entry(Dict, Key, Key-Value) :- get_dict(Key, Dict, Value).

%! dicts_to_compounds(?Dicts, +Keys, :OnEmpty, ?Compounds)
%  Each compound has its dict's values for Keys as arguments, and is named by the tag, or else `row`.
dicts_to_compounds(Dicts, Keys, OnEmpty, Compounds) :-
    must_be(list, Keys),
    maplist(row(Keys, OnEmpty), Dicts, Compounds).

row(Keys, OnEmpty, Dict, Compound) :-
    (   var(Dict)
    ->  compound_name_arguments(Compound, Tag, Values),
        with_values(Tag, Keys, Values, Dict)
    ;   must_be(dict, Dict),
        is_dict(Dict, Tag),
        (   var(Tag) -> Name = row ; Name = Tag ),
        maplist(value(OnEmpty, Dict), Keys, Values),
        compound_name_arguments(Compound, Name, Values)
    ).
