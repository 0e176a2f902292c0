% The tracer on piped input. Each case is a goal, the commands that are typed, and the ports shown.

p(1).
p(2).
p(3).
first_big(X) :- p(X), X > 1, !.
rescue(X) :- catch(fall, oops(X), true).
fall :- throw(oops(1)).
choose(Y) :- ( p(4) -> Y = yes ; Y = no ).
outer(X) :- inner(X), p(X).
inner(1).
qualified(X) :- lists:last([1, 2], X).
pair :- emit(1), emit(2).
emit(X) :- return(X).

:- table even/1.
even(0).
even(N) :- earlier(M), M < 2, N is M + 2.
earlier(M) :- even(M).

%  Ports are the lines of the trace, without engines' names, the numbers of variables or commands.
traced(Setup, Goal, Keys, Ports) :-
    atom_chars(Keys, Letters),
    atomic_list_concat(Letters, '\n', Typed),
    format(string(Input), "~w~n~*c", [Typed, 60, 0'\n]),
    open_string(Input, Keyboard),
    stream_property(OldInput, alias(user_input)),
    stream_property(OldError, alias(user_error)),
    with_output_to(string(Text),
                   setup_call_cleanup(
                       ( set_stream(Keyboard, alias(user_input)),
                         current_output(Screen),
                         set_stream(Screen, alias(user_error))
                       ),
                       '$catch_all'(ignore(( Setup, Goal, nodebug )), _, nodebug),
                       ( nodebug,
                         nospyall,
                         set_stream(OldInput, alias(user_input)),
                         set_stream(OldError, alias(user_error))
                       ))),
    split_string(Text, "\n", " *", Lines),
    convlist(port, Lines, Ports).

port(Line, Port) :-
    (   sub_string(Line, Length, _, _, " ? ")
    ->  sub_string(Line, 0, Length, _, Shown)
    ;   sub_string(Line, 0, _, _, "("),
        Shown = Line
    ),
    string_codes(Shown, Codes),
    once(phrase(plain(Plain), Codes)),
    atom_codes(Port, Plain).

plain([0'e|Codes]) --> "<engine>(", string_without(`)`, _), ")", plain(Codes).
plain([0'_|Codes]) --> "_", digits(_), plain(Codes).
plain([Code|Codes]) --> [Code], plain(Codes).
plain([]) --> [].

case(cut, trace, first_big(_), c,
     [ 'Call: (1) first_big(_)', 'Call: (2) p(_)', 'Exit: (2) p(1)', 'Call: (2) 1>1', 'Fail: (2) 1>1',
       'Redo: (2) p(1)', 'Exit: (2) p(2)', 'Call: (2) 2>1', 'Exit: (2) 2>1', 'Exit: (1) first_big(2)' ]).
case(qualified, trace, (qualified(_), \+ lists:member(_, [])), c,
     [ 'Call: (1) qualified(_)', 'Call: (2) lists:last([1, 2], _)', 'Exit: (2) lists:last([1, 2], 2)',
       'Exit: (1) qualified(2)', 'Call: (1) lists:member(_, [])', 'Fail: (1) lists:member(_, [])' ]).
case(visible, (visible(-exit), trace), (outer(_), visible(+all), fail), c,
     [ 'Call: (1) outer(_)', 'Call: (2) inner(_)', 'Call: (2) p(1)', 'Call: (1) fail', 'Fail: (1) fail' ]).
case(condition, trace, choose(_), c,
     [ 'Call: (1) choose(_)', 'Call: (2) p(4)', 'Fail: (2) p(4)', 'Call: (2) _=no', 'Exit: (2) no=no',
       'Exit: (1) choose(no)' ]).
case(exception, trace, rescue(_), ccs,
     [ 'Call: (1) rescue(_)', 'Call: (2) catch(fall, oops(_), true)', 'Call: (3) fall',
       'Exception: (3) fall raises oops(1)', 'Exit: (2) catch(fall, oops(1), true)', 'Exit: (1) rescue(1)' ]).
case(unknown, trace, missing(1), c,
     [ 'Call: (1) missing(1)',
       'Exception: (1) missing(1) raises error(existence_error(procedure, missing/1), missing/1)' ]).
case(retry, trace, outer(_), sr,
     [ 'Call: (1) outer(_)', 'Exit: (1) outer(1)', 'Call: (1) outer(_)', 'Call: (2) inner(_)',
       'Exit: (2) inner(1)', 'Call: (2) p(1)', 'Exit: (2) p(1)', 'Exit: (1) outer(1)' ]).
case(fail, trace, (outer(_) ; p(3)), cf,
     [ 'Call: (1) outer(_)', 'Call: (2) inner(_)', 'Fail: (2) inner(_)', 'Fail: (1) outer(_)',
       'Call: (1) p(3)', 'Exit: (1) p(3)' ]).
case(fail_at_exit, trace, p(_), cfr,
     [ 'Call: (1) p(_)', 'Exit: (1) p(1)', 'Fail: (1) p(_)', 'Call: (1) p(_)', 'Exit: (1) p(1)' ]).
case(ignore, trace, (p(4), inner(1)), i,
     [ 'Call: (1) p(4)', 'Exit: (1) p(4)', 'Call: (1) inner(1)', 'Exit: (1) inner(1)' ]).
case(up, trace, (first_big(_), inner(1)), cu,
     [ 'Call: (1) first_big(_)', 'Call: (2) p(_)', 'Exit: (1) first_big(2)', 'Call: (1) inner(1)',
       'Exit: (1) inner(1)' ]).
case(goals, trace, outer(_), cgn,
     [ 'Call: (1) outer(_)', 'Call: (2) inner(_)', '(2) inner(_)', '(1) outer(_)', 'Call: (2) inner(_)' ]).
case(abort, trace, (catch(outer(_), _, true), p(2)), cca,
     [ 'Call: (1) catch(outer(_), _, true)', 'Call: (2) outer(_)', 'Call: (3) inner(_)' ]).
case(nodebug, spy(p), (outer(_), p(2)), n, ['Call: (1) p(1)']).
case(leap, spy(p/1), (outer(_), inner(_), p(4)), llll,
     [ 'Call: (1) p(1)', 'Exit: (1) p(1)', 'Call: (1) p(4)', 'Fail: (1) p(4)' ]).
case(spy_on_library, spy(sumlist), sumlist([], _), ll,
     [ 'Call: (1) sumlist([], _)', 'Exit: (1) sumlist([], 0)' ]).
case(lambda, trace, maplist([X]>>inner(X), [1]), c,
     [ 'Call: (1) maplist([_]>>inner(_), [1])', 'Call: (2) >>([_], inner(_), 1)', 'Call: (3) inner(1)',
       'Exit: (3) inner(1)', 'Exit: (2) >>([_], inner(_), 1)', 'Exit: (1) maplist([_]>>inner(_), [1])' ]).
case(engine, (new_engine(X, inner(X), E), trace), get(E, _), c,
     [ 'Call: (1) get(e, _)', 'Call: (1) [e] inner(_)', 'Exit: (1) [e] inner(1)', 'Exit: (1) get(e, the(1))' ]).
case(skip_that_returns, (new_engine(_, pair, E), trace), (get(E, _), inner(1)), cs,
     [ 'Call: (1) get(e, _)', 'Call: (1) [e] pair', 'Exit: (1) get(e, the(1))', 'Call: (1) inner(1)',
       'Exit: (1) inner(1)' ]).
case(spy_after_such_a_skip, (new_engine(_, pair, E), spy([pair, emit, inner])), (get(E, _), inner(1)), sn,
     [ 'Call: (1) [e] pair', 'Call: (1) inner(1)' ]).
case(spy_in_table, (abolish_all_tables, spy(earlier/1)), (even(N), N > 0), lll,
     [ 'Call: (1) earlier(_)', 'Exit: (1) earlier(0)', 'Exit: (1) earlier(2)' ]).
case(table, (abolish_all_tables, trace), even(_), c,
     [ 'Call: (1) even(_)', 'Call: (2) earlier(_)', 'Call: (3) even(_)', 'Exit: (3) even(0)',
       'Exit: (2) earlier(0)', 'Exit: (3) even(2)', 'Exit: (2) earlier(2)', 'Exit: (1) even(0)' ]).

:- begin_tests(tracer).

test(ports, [forall(case(Name, Setup, Goal, Keys, Expected)), Name-Ports == Name-Expected]) :-
    traced(user:Setup, user:Goal, Keys, Ports).

test(not_defined, error(existence_error(procedure, missing/3))) :- spy(missing/3).

:- end_tests(tracer).
