% Calls one predicate with mixes of awkward arguments. tools/call_everything runs it.

%   run(+Predicate, +Seed, +Most, +First): every mix if there are at most Most, and
%   otherwise that many drawn ones; from number First on.
run(predicate(Libraries, Module, Name, Arity), Seed, Most, First) :-
    load_all(Libraries),
    findall(Label, clause(value(Label, _), _), Labels),
    Table =.. [labels|Labels],
    length(Labels, Kinds),
    Last is min(Most, Kinds ** Arity) - 1,
    length(Chosen, Arity),
    forall(( \+ faulted(Name), between(First, Last, Number) ),
           (   (   Kinds ** Arity =< Most
               ->  foldl(next_label(Table), Chosen, Number, _)
               ;   term_hash(Seed-Name-Number, Hash),
                   set_random(seed(Hash)),
                   maplist(drawn_label(Labels), Chosen)
               ),
               announce(Number, Name, Chosen),
               maplist(value, Chosen, Arguments),
               goal_of(Name, Arguments, Goal),
               attempt(Module:Goal, 0.02, 3000, _)
           )),
    announce_end.

next_label(Table, Label, Number, Rest) :-
    functor(Table, _, Kinds),
    Position is Number mod Kinds + 1,
    Rest is Number // Kinds,
    arg(Position, Table, Label).

%   Ordinary values come up more often, or few calls would get past the first check.
drawn_label(Labels, Label) :-
    (   maybe
    ->  random_member(Label, Labels)
    ;   random_member(Label, [unbound, unbound, unbound, atom, one, nil, list, goal])
    ).

value(unbound, _).
value(attributed, X) :- freeze(X, true).
value(atom, abc).
value(empty_atom, '').
value(wide_text, 'é→~').
value(string, "a b").
value(nil, []).
value(zero, 0).
value(one, 1).
value(negative, -1).
value(large, 100000000000).
value(largest_small, 2305843009213693951).
value(largest_word, 9223372036854775807).
value(least_word, -9223372036854775808).
value(huge, 1000000000000000000000000000000).
value(fraction, -1r3).
value(float, 1.0e300).
value(nan, X) :- X is nan.
value(list, [a, b, c]).
value(codes, [49, 46, 32]).
value(pairs, [a-1, _-_]).
value(partial_list, [a|_]).
value(improper_list, [1|b]).
value(cyclic_list, L) :- L = [a, b|L].
value(cyclic_term, T) :- T = f(T, _).
value(cyclic_body, T) :- T = (T, T).
value(cyclic_module, T) :- T = m:T.
value(no_arguments, T) :- compound_name_arity(T, f, 0).
value(too_many_arguments, T) :- functor(T, f, 1025).
value(bad_module, 1:_).
value(indicator, f/2).
value(huge_indicator, f/20000000).
value(goal, member(_, [1, 2])).
value(engine, E) :- new_engine(X, member(X, [1, 2]), E).
value(stopped_engine, E) :- new_engine(_, true, E), stop(E).
value(stopped_hub, H) :- hub(H), stop_interactor(H).
value(destroyed_queue, Q) :- message_queue_create(Q), message_queue_destroy(Q).
value(input, S) :- open_string("f(X). é", S).
value(output, S) :- open_null_stream(S).
value(closed_stream, S) :- open_string("", S), close(S).
value(erased_clause, R) :- assertz(scratch:gone(1), R), erase(R).
value(array, A) :- array_new(2, x, A).
