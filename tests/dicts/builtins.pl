% Dicts as terms, and the built-ins on them.

:- begin_tests(dicts).

raises(Goal, Formal) :-
    catch(Goal, error(Raised, _), true),
    nonvar(Raised),
    subsumes_term(Formal, Raised).

numbered(Count, Pairs) :-
    findall(Key-N, ( between(1, Count, N), ( Key = N ; atom_concat(k, N, Key) ) ), Pairs).

test(order_does_not_matter, Tag-X == p-1) :- p{x:1, y:2} = Tag{y:2, x:X}.
test(keys_must_agree, fail) :- p{x:1} = p{x:1, y:_}.
test(no_other_term_is_one) :- \+ is_dict(dict(t)), \+ is_dict('$dict'(t, 1, a)), \+ is_dict(_).
test(taken_apart_and_rebuilt, Copy == t{a:1, b:2}) :- t{b:2, a:1} =.. Parts, Copy =.. Parts.

test(enumerates_in_order, all(Key == [-1, 2, 'B', a])) :- get_dict(Key, _{a:1, 'B':1, 2:1, -1:1}, _).
test(last_key_leaves_no_choice) :- call_cleanup(get_dict(_, _{a:1, b:2}, 2), Done = true), Done == true.
test(finds_every_key, forall(between(0, 20, Count))) :-
    numbered(Count, Pairs),
    dict_pairs(Dict, t, Pairs),
    forall(member(Key-Value, Pairs), get_dict(Key, Dict, Value)),
    forall(member(Absent, [0, 21, k, k100, z]), \+ get_dict(Absent, Dict, _)).
test(one_by_one_or_at_once, Built == Made) :-
    numbered(30, Pairs),
    foldl([Key-Value, Old, New]>>put_dict(Key, Old, Value, New), Pairs, t{}, Built),
    dict_create(Made, t, Pairs).
test(keys_survive_the_symbol_collector, Found == Pairs) :-
    numbered(40, Unsorted),
    forall(between(1, 500, N), atom_concat(garbage, N, _)),
    dict_pairs(Dict, t, Unsorted),
    garbage_collect_atoms,
    msort(Unsorted, Pairs),
    findall(Key-Value, ( member(Key-_, Pairs), get_dict(Key, Dict, Value) ), Found).

test(create, Dict == t{a:1, b:2, c:3, d:4}) :- dict_create(Dict, t, [d(4), c:3, b-2, a=1]).
test(put, New == t{a:0, b:2, c:3}) :- put_dict(u{a:0, c:3}, t{a:1, b:2}, New).
test(get_and_put, Old-New == 1-t{a:2}) :- get_dict(a, t{a:1}, Old, New, 2).
test(delete, Value-Rest == 1-t{b:2}) :- del_dict(a, t{a:1, b:2}, Value, Rest).
test(select, X-Rest =@= 1-_{b:2}) :- select_dict(_{a:X}, t{a:1, b:2}, Rest).
test(part_lacks_key, fail) :- _{c:_} :< t{a:1}.
test(agree, X-Y == 1-2) :- _{a:X, b:2, c:3} >:< t{a:1, b:Y, d:4}.
test(wakes_goals, fail) :- dif(X, 1), _{a:X} :< t{a:1}.

test(sorted_on_keys, Sorted == [f(t{a:2, 1:x}), f(t{a:1, 1:y})]) :-
    sort([1, a], @>=, [f(t{a:1, 1:y}), f(t{a:2, 1:x})], Sorted),
    sort([1, 1], @<, Sorted, Sorted).
test(subterms_are_the_values, Term == f(a{a:b})) :- mapsubterms([a, b]>>true, f(a{a:a}), Term).
test(pretty_printed, Copy == Dict) :-
    Dict = 'table'{a: -1, - : (x:-y), inner:t{long:"some text that is too long", b:2}, empty:t{}},
    with_output_to(string(Text), print_term(Dict, [right_margin(30)])),
    once(sub_string(Text, _, _, _, "\n")),
    term_string(Copy, Text).
test(safe) :-
    safe_goal(( get_dict(a, _, _), '.'(_, a, _), '.'(_, put(a, 1), _), dict_keys(_, _) )),
    raises(safe_goal('.'(_, _, _)), instantiation_error),
    raises(safe_goal('.'(user{}, shell(), _)), permission_error(call, sandboxed, _)).

test(assignment, Dict == t{kept:f(1), undone:0}) :-
    duplicate_term(t{kept:0, undone:0}, Dict),
    \+ \+ ( b_set_dict(undone, Dict, 1), nb_set_dict(kept, Dict, f(1)) ).

test(errors, forall(member(Goal-Formal,
        [ get_dict(a, [a=1], _)-type_error(dict, [a=1]),
          get_dict(a, _, _)-instantiation_error,
          get_dict("a", t{}, _)-type_error('dict-key', "a"),
          put_dict(_, t{}, 1, _)-instantiation_error,
          put_dict(foo, t{}, _)-type_error('dict-data', foo),
          dict_create(_, t, [a=1, a=1])-duplicate_key(a),
          dict_create(_, t, [a])-type_error('key-value', a),
          dict_create(_, t, [a=1|_])-type_error(list, _),
          dict_pairs(_, t, [0.5-1])-type_error('dict-key', 0.5),
          b_set_dict(b, t{a:1}, 1)-existence_error(key, b, t{a:1}),
          sort(b, @<, [t{a:1}], _)-existence_error(key, b, t{a:1}),
          must_be(dict, a)-type_error(dict, a),
          term_to_atom(_, 't{a:1, a:2}')-syntax_error(duplicate_key(a))
        ]))) :-
    raises(Goal, Formal).

test(written, forall(member(Text, ["t{a: -1,b: (x:-y),'c d':\"s\"}", "'table'{}", "-t{}", "[t{a:t{}}]"]))) :-
    term_string(Term, Text),
    term_string(Term, Again),
    Again == Text.
test(disordered_is_written_as_it_is, Copy == Term) :-
    functor(t{}, Name, _),
    Term =.. [Name, t, 1, b, 2, a],
    term_to_atom(Term, Text),
    term_to_atom(Copy, Text).
test(cyclic, Text == "@(_S1,[_S1=t{self:_S1}])") :-
    Dict = t{self:Dict},
    format(string(Text), '~W', [Dict, []]).
test(long_one_is_listed_over_lines, Lines-Copy =@= 33-Dict) :-
    findall(Key-(-1), ( between(1, 30, N), atom_concat(key, N, Key) ), Pairs),
    dict_pairs(Dict, _, Pairs),
    with_output_to(string(Text), portray_clause((g :- f(Dict)))),
    split_string(Text, "\n", "", Parts),
    length(Parts, Lines),
    term_string((g :- f(Copy)), Text).
test(positions, Position == dict_position(0, 6, 0, 1, [key_value_position(2, 5, 3, 4, a, 2-3, 4-5)])) :-
    term_string(_, "t{a:1}", [subterm_positions(Position)]).

test(as_options_of_builtins, Text-Names = "'a b'"-['X'=_]) :-
    with_output_to(string(Text), write_term('a b', _{quoted:true})),
    term_string(_, "X", _{variable_names:Names}),
    term_string(a, _, _{quoted:false}),
    numbervars(f(V), 0, _, _{singletons:true}),
    V == '$VAR'('_'),
    message_queue_create(Queue, _{max_size:3}),
    message_queue_property(Queue, max_size(3)).
test(as_options_of_libraries, Path-Rows == Expected-[row(a, b)]) :-
    absolute_file_name(builtins, Path, _{extensions:[pl], access:read}),
    absolute_file_name('builtins.pl', Expected),
    load_files('support/point', _{if:not_loaded}),
    read_file_to_terms('support/point.pl', [_|_], _{encoding:utf8}),
    concurrent_forall(true, true, _{threads:1}),
    tmp_file_stream(File, Stream, _{extension:csv}),
    close(Stream),
    csv_write_file(File, [row(a, b)], _{separator:0';}),
    csv_read_file(File, Rows, _{separator:0';}).
test(option_library, [A, B, Rest, Merged] == [1, 0, t{c:3}, [a(1), c(3), d(4)]]) :-
    Options = t{a:1, c:3},
    option(a(A), Options),
    option(b(B), Options, 0),
    select_option(a(_), Options, Rest),
    merge_options(Options, [a(2), d(4)], Merged).
test(dict_options, Dict-Options =@= _{a:1, b:2}-[a(1), b(2)]) :-
    dict_options(Dict, [b=2, a(1), a(3)]),
    dict_options(Dict, Options).

:- end_tests(dicts).
