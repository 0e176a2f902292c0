% Stream selection and control: ISO 13211-1, 7.10 and 8.11.
% options: --iso

:- include(support/streams).

position(P) :- on_input(a, [reposition(true)], stream_property(S, position(P)), S).

% 8.11.1
:- begin_tests(current_input).

test(gives_a_stream) :- current_input(S), current_input(S), once(stream_property(S, input)).
test(other_stream, fail) :- current_output(S), current_input(S).
test(no_stream, error(domain_error(stream, foo))) :- current_input(foo).
test(closed, error(domain_error(stream, _))) :- closed(S), current_input(S).

:- end_tests(current_input).

% 8.11.2
:- begin_tests(current_output).

test(gives_a_stream) :- current_output(S), current_output(S), once(stream_property(S, output)).
test(other_stream, fail) :- current_input(S), current_output(S).
test(no_stream, error(domain_error(stream, foo))) :- current_output(foo).
test(closed, error(domain_error(stream, _))) :- closed(S), current_output(S).

:- end_tests(current_output).

% 8.11.3
:- begin_tests(set_input).

test(sets, S == T) :- on_input(a, [], current_input(T), S).
test(unbound_stream, error(instantiation_error)) :- set_input(_).
test(no_stream, error(domain_error(stream_or_alias, 1))) :- set_input(1).
test(unknown_alias, error(existence_error(stream, nowhere))) :- set_input(nowhere).
test(closed, error(existence_error(stream, _))) :- closed(S), set_input(S).
test(wrong_direction, error(permission_error(input, stream, user_output))) :-
    set_input(user_output).

:- end_tests(set_input).

% 8.11.4
:- begin_tests(set_output).

test(sets, T == a) :- writes(write(a), T).
test(unbound_stream, error(instantiation_error)) :- set_output(_).
test(no_stream, error(domain_error(stream_or_alias, 1))) :- set_output(1).
test(unknown_alias, error(existence_error(stream, nowhere))) :- set_output(nowhere).
test(closed, error(existence_error(stream, _))) :- closed(S), set_output(S).
test(wrong_direction, error(permission_error(output, stream, user_input))) :-
    set_output(user_input).

:- end_tests(set_output).

% 8.11.5
:- begin_tests(open).

test(append, T == ab) :-
    file_with(a, F), open(F, append, S), write(S, b), close(S), open(F, read, I, [alias(in)]), rest(a, T), close(I).
test(write_empties, T == '') :-
    file_with(a, F), open(F, write, S), close(S), open(F, read, I, [alias(in)]), rest(a, T), close(I).
test(unbound_source, error(instantiation_error)) :- open(_, read, _).
test(unbound_mode, error(instantiation_error)) :- open(f, _, _).
test(unbound_options, error(instantiation_error)) :- open(f, write, _, _).
test(partial_options, error(instantiation_error)) :- open(f, write, _, [type(text)|_]).
test(unbound_option, error(instantiation_error)) :- open(f, write, _, [_]).
test(unbound_value, error(instantiation_error)) :- open(f, write, _, [type(_)]).
test(mode_no_atom, error(type_error(atom, 1))) :- open(f, 1, _).
test(options_no_list, error(type_error(list, x))) :- open(f, write, _, x).
test(stream_bound, error(uninstantiation_error(s))) :- open(f, write, s).
test(no_source, error(domain_error(source_sink, f(1, 2)))) :- open(f(1, 2), read, _).
test(no_mode, error(domain_error(io_mode, red))) :- open(f, red, _).
test(no_option, error(domain_error(stream_option, bar))) :- open(f, write, _, [bar]).
test(bad_value, error(domain_error(stream_option, eof_action(x)))) :-
    open(f, read, _, [eof_action(x)]).
test(missing, error(existence_error(source_sink, missing))) :- open(missing, read, _).
test(directory, error(permission_error(open, source_sink, '.'))) :- open('.', write, _).
test(alias_taken, error(permission_error(open, source_sink, alias(user_input)))) :-
    file_with(a, F), open(F, read, _, [alias(user_input)]).
test(cannot_reposition, error(permission_error(open, source_sink, reposition(true)))) :-
    file_with(a, F), open(F, append, _, [reposition(true)]).

:- end_tests(open).

% 8.11.6
:- begin_tests(close).

test(restores_input, S == T) :- current_input(S), on_input(a, true), current_input(T).
test(frees_alias, fail) :- on_input(a, true), stream_property(_, alias(in)).
test(standard_stays) :- close(user_input), once(stream_property(_, alias(user_input))).
test(unbound_options, error(instantiation_error)) :- close(user_input, _).
test(unbound_option, error(instantiation_error)) :- close(user_input, [_]).
test(options_no_list, error(type_error(list, x))) :- close(user_input, x).
test(no_option, error(domain_error(close_option, x))) :- close(user_input, [x]).
test(bad_value, error(domain_error(close_option, force(x)))) :- close(user_input, [force(x)]).
test(unbound_stream, error(instantiation_error)) :- close(_).
test(no_stream, error(domain_error(stream_or_alias, 1))) :- close(1).
test(unknown_alias, error(existence_error(stream, nowhere))) :- close(nowhere).
test(closed, error(existence_error(stream, _))) :- closed(S), close(S).

:- end_tests(close).

% 8.11.7
:- begin_tests(flush_output).

test(flushes, C == a) :-
    tmp_file(iso, F), open(F, write, O), write(O, a), flush_output(O), open(F, read, I), get_char(I, C), close(I), close(O).
test(unbound_stream, error(instantiation_error)) :- flush_output(_).
test(no_stream, error(domain_error(stream_or_alias, 1))) :- flush_output(1).
test(unknown_alias, error(existence_error(stream, nowhere))) :- flush_output(nowhere).
test(closed, error(existence_error(stream, _))) :- closed(S), flush_output(S).
test(wrong_direction, error(permission_error(output, stream, user_input))) :-
    flush_output(user_input).

:- end_tests(flush_output).

% 8.11.8
:- begin_tests(stream_property).

test(all_of_a_file) :-
    on_input(a, [eof_action(reset), reposition(true)],
             forall(member(P, [input, mode(read), alias(in), file_name(_), position(_), type(text),
                               eof_action(reset), reposition(true), end_of_stream(not)]),
                    stream_property(S, P)),
             S).
test(end_of_stream, [A, B] == [at, past]) :-
    on_input(a, [], (get_char(_), stream_property(S, end_of_stream(A)),
                     get_char(_), stream_property(S, end_of_stream(B))), S).
test(standard_input) :-
    stream_property(S, alias(user_input)), stream_property(S, eof_action(reset)), !.
test(no_stream, error(domain_error(stream, foo))) :- stream_property(foo, _).
test(no_property, error(domain_error(stream_property, foo))) :- stream_property(_, foo).

:- end_tests(stream_property).

% 8.11.8
:- begin_tests(at_end_of_stream).

test(at) :- on_input('', at_end_of_stream).
test(past) :- on_input('', (get_char(_), at_end_of_stream(in))).
test(not, fail) :- on_input(a, at_end_of_stream).
test(unbound_stream, error(instantiation_error)) :- at_end_of_stream(_).
test(no_stream, error(domain_error(stream_or_alias, 1))) :- at_end_of_stream(1).
test(unknown_alias, error(existence_error(stream, nowhere))) :- at_end_of_stream(nowhere).
test(closed, error(existence_error(stream, _))) :- closed(S), at_end_of_stream(S).

:- end_tests(at_end_of_stream).

% 8.11.9
:- begin_tests(set_stream_position).

test(goes_back, T == bc) :-
    on_input(abc, [reposition(true)],
             (get_char(_), stream_property(S, position(P)), rest(a, _),
              set_stream_position(S, P), rest(a, T)),
             S).
test(unbound_position, error(instantiation_error)) :- set_stream_position(user_input, _).
test(no_position, error(domain_error(stream_position, x))) :-
    on_input(a, set_stream_position(in, x)).
test(cannot, error(permission_error(reposition, stream, user_input))) :-
    position(P), set_stream_position(user_input, P).
test(unbound_stream, error(instantiation_error)) :- position(P), set_stream_position(_, P).
test(no_stream, error(domain_error(stream_or_alias, 1))) :- position(P), set_stream_position(1, P).
test(unknown_alias, error(existence_error(stream, nowhere))) :-
    position(P), set_stream_position(nowhere, P).
test(closed, error(existence_error(stream, _))) :-
    position(P), closed(S), set_stream_position(S, P).

:- end_tests(set_stream_position).
