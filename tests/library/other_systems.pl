% library(quintus), library(edinburgh), library(oset), library(dialect) and more of library(backcomp).

:- use_module(library(quintus)).
:- use_module(library(edinburgh), [display/1, display/2]).

:- begin_tests(other_systems).

test(functions, Xs == [8, 2.0, 2, -1]) :- pow(2, 3, A), sqrt(4, B), round(1.5, C), sign(-7, D), Xs = [A, B, C, D].
test(atom_char, X-Y == a-98) :- atom_char(X, 97), atom_char(b, Y).
test(midstring, all(B-AC == [''-abc, b-ac, bc-a])) :- midstring(abc, B, AC, 1).
test(midstring_joins, all(X == [bac, abc, acb])) :- midstring(X, b, ac).
test(simple) :- simple(_), simple("s"), \+ simple(f(x)).
test(exceptions, X == ball) :- on_exception(X, raise_exception(ball), true).
test(skip_line, T == b) :- open_string("a\nb.", S), skip_line(S), read(S, T).
test(stream_position, C == a) :-
    open_string("ab", S), stream_position(S, P, P), get_char(S, _), stream_position(S, _, P), get_char(S, C).
test(display, Text == "+(a,'B')") :- with_output_to(string(Text), ( current_output(S), display(S, a+'B') )).
test(displayq, Text == "+('A',[1])") :- with_output_to(string(Text), displayq('A'+[1])).
test(fileerrors, error(permission_error(_, _, _))) :- fileerrors(_, false).
test(power_set, P == [[], [a], [a,b], [a,b,c], [a,c], [b], [b,c], [c]]) :- oset_power([a, b, c], P).
test(common, I-U == [b]-[a, b, c]) :- oset_dint([[a, b], [b, c]], I), oset_dunion([[a, b], [b, c]], U).
test(terminal, X-Y == a-b) :- 'C'([a|b], X, Y).
test(read_variables, Names == ['X', 'Y']) :-
    open_string("f(X, Y, X).", S), read_variables(S, _, Bindings), maplist(arg(1), Bindings, Names).
test(convert_time, S-Ms == 1-500) :- convert_time(1.5, _, _, _, _, _, S, Ms).
test(mutex, Owner-Count == main-1) :- with_mutex(held, current_mutex(held, Owner, Count)).
test(no_such_thread, fail) :- current_thread(nobody, _).
test(export_list) :- pairs_keys([], _), export_list(pairs, Exports), memberchk(pairs_keys/2, Exports).
test(source_exports, set(N == [2, 3])) :- source_exports(library(lists), append/N).
test(no_source, fail) :- source_exports(library(absent), _).
test(operators, Found == [200-xfy, none]) :-
    push_operators([op(700, xfx, user:likes), op(200, xfy, user:likes)]),
    push_op(300, fy, user:very),
    current_op(P, T, user:likes),
    pop_operators,
    ( ( current_op(_, _, user:likes) ; current_op(_, _, user:very) ) -> After = some ; After = none ),
    Found = [P-T, After].
test(refused_operator_changes_nothing, fail) :-
    catch(push_operators([op(700, xfx, user:likes), op(9999, xfx, user:x)]), error(_, _), true),
    current_op(_, _, user:likes).

:- end_tests(other_systems).
