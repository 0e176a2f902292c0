% Character and byte input and output: ISO 13211-1, 8.12 and 8.13.
% options: --iso

:- include(support/streams).

% 8.12.1
:- begin_tests(get_char).

test(current, [X, Left] == [q, we]) :- on_input(qwe, get_char(X), Left).
test(mismatch, Left == we) :- on_input(qwe, \+ get_char(in, end_of_file), Left).
test(end, X == end_of_file) :- on_input(q, (get_char(_), get_char(in, X))).
test(past_end, error(permission_error(input, past_end_of_stream, in))) :-
    on_input(q, [eof_action(error)], (get_char(_), get_char(_), get_char(in, _)), _).
test(past_end_code, X == end_of_file) :-
    on_input(q, [eof_action(eof_code)], (get_char(_), get_char(_), get_char(X)), _).
test(wrong_type, error(permission_error(input, binary_stream, in))) :-
    on_input([1], get_char(in, _)).
test(no_character, error(type_error(in_character, 1))) :- on_input(qwe, get_char(1)).
test(unbound_stream, error(instantiation_error)) :- get_char(_, _).
test(no_stream, error(domain_error(stream_or_alias, 1))) :- get_char(1, _).
test(unknown_alias, error(existence_error(stream, nowhere))) :- get_char(nowhere, _).
test(closed, error(existence_error(stream, _))) :- closed(S), get_char(S, _).
test(wrong_direction, error(permission_error(input, stream, user_output))) :-
    get_char(user_output, _).

:- end_tests(get_char).

% 8.12.2
:- begin_tests(peek_char).

test(current, [X, Left] == [q, qwe]) :- on_input(qwe, peek_char(X), Left).
test(mismatch, Left == qwe) :- on_input(qwe, \+ peek_char(in, end_of_file), Left).
test(end, X == end_of_file) :- on_input(q, (get_char(_), peek_char(in, X))).
test(past_end, error(permission_error(input, past_end_of_stream, in))) :-
    on_input(q, [eof_action(error)], (get_char(_), get_char(_), peek_char(in, _)), _).
test(past_end_code, X == end_of_file) :-
    on_input(q, [eof_action(eof_code)], (get_char(_), get_char(_), peek_char(X)), _).
test(wrong_type, error(permission_error(input, binary_stream, in))) :-
    on_input([1], peek_char(in, _)).
test(no_character, error(type_error(in_character, 1))) :- on_input(qwe, peek_char(1)).
test(unbound_stream, error(instantiation_error)) :- peek_char(_, _).
test(no_stream, error(domain_error(stream_or_alias, 1))) :- peek_char(1, _).
test(unknown_alias, error(existence_error(stream, nowhere))) :- peek_char(nowhere, _).
test(closed, error(existence_error(stream, _))) :- closed(S), peek_char(S, _).
test(wrong_direction, error(permission_error(input, stream, user_output))) :-
    peek_char(user_output, _).

:- end_tests(peek_char).

% 8.12.3
:- begin_tests(put_char).

test(writes, X == qq) :- on_output(text, (put_char(q), put_char(out, q)), X).
test(unbound, error(instantiation_error)) :- on_output(text, put_char(_), _).
test(wrong_type, error(permission_error(output, binary_stream, out))) :-
    on_output(binary, put_char(out, q), _).
test(no_character, error(type_error(character, 1))) :- on_output(text, put_char(1), _).
test(too_long, error(type_error(character, ab))) :- on_output(text, put_char(ab), _).
test(unbound_stream, error(instantiation_error)) :- put_char(_, q).
test(no_stream, error(domain_error(stream_or_alias, 1))) :- put_char(1, q).
test(unknown_alias, error(existence_error(stream, nowhere))) :- put_char(nowhere, q).
test(closed, error(existence_error(stream, _))) :- closed(S), put_char(S, q).
test(wrong_direction, error(permission_error(output, stream, user_input))) :-
    put_char(user_input, q).

:- end_tests(put_char).

% 8.12.1
:- begin_tests(get_code).

test(current, [X, Left] == [0'q, we]) :- on_input(qwe, get_code(X), Left).
test(mismatch, Left == we) :- on_input(qwe, \+ get_code(in, -1), Left).
test(end, X == -1) :- on_input(q, (get_code(_), get_code(in, X))).
test(past_end, error(permission_error(input, past_end_of_stream, in))) :-
    on_input(q, [eof_action(error)], (get_code(_), get_code(_), get_code(in, _)), _).
test(past_end_code, X == -1) :-
    on_input(q, [eof_action(eof_code)], (get_code(_), get_code(_), get_code(X)), _).
test(wrong_type, error(permission_error(input, binary_stream, in))) :-
    on_input([1], get_code(in, _)).
test(no_integer, error(type_error(integer, p))) :- on_input(qwe, get_code(p)).
test(no_code, error(representation_error(in_character_code))) :- on_input(qwe, get_code(-2)).
test(unbound_stream, error(instantiation_error)) :- get_code(_, _).
test(no_stream, error(domain_error(stream_or_alias, 1))) :- get_code(1, _).
test(unknown_alias, error(existence_error(stream, nowhere))) :- get_code(nowhere, _).
test(closed, error(existence_error(stream, _))) :- closed(S), get_code(S, _).
test(wrong_direction, error(permission_error(input, stream, user_output))) :-
    get_code(user_output, _).

:- end_tests(get_code).

% 8.12.2
:- begin_tests(peek_code).

test(current, [X, Left] == [0'q, qwe]) :- on_input(qwe, peek_code(X), Left).
test(mismatch, Left == qwe) :- on_input(qwe, \+ peek_code(in, -1), Left).
test(end, X == -1) :- on_input(q, (get_code(_), peek_code(in, X))).
test(past_end, error(permission_error(input, past_end_of_stream, in))) :-
    on_input(q, [eof_action(error)], (get_code(_), get_code(_), peek_code(in, _)), _).
test(past_end_code, X == -1) :-
    on_input(q, [eof_action(eof_code)], (get_code(_), get_code(_), peek_code(X)), _).
test(wrong_type, error(permission_error(input, binary_stream, in))) :-
    on_input([1], peek_code(in, _)).
test(no_integer, error(type_error(integer, p))) :- on_input(qwe, peek_code(p)).
test(no_code, error(representation_error(in_character_code))) :- on_input(qwe, peek_code(-2)).
test(unbound_stream, error(instantiation_error)) :- peek_code(_, _).
test(no_stream, error(domain_error(stream_or_alias, 1))) :- peek_code(1, _).
test(unknown_alias, error(existence_error(stream, nowhere))) :- peek_code(nowhere, _).
test(closed, error(existence_error(stream, _))) :- closed(S), peek_code(S, _).
test(wrong_direction, error(permission_error(input, stream, user_output))) :-
    peek_code(user_output, _).

:- end_tests(peek_code).

% 8.12.3
:- begin_tests(put_code).

test(writes, X == qq) :- on_output(text, (put_code(0'q), put_code(out, 0'q)), X).
test(unbound, error(instantiation_error)) :- on_output(text, put_code(_), _).
test(wrong_type, error(permission_error(output, binary_stream, out))) :-
    on_output(binary, put_code(out, 0'q), _).
test(no_integer, error(type_error(integer, p))) :- on_output(text, put_code(p), _).
test(no_code, error(representation_error(character_code))) :- on_output(text, put_code(-1), _).
test(unbound_stream, error(instantiation_error)) :- put_code(_, 0'q).
test(no_stream, error(domain_error(stream_or_alias, 1))) :- put_code(1, 0'q).
test(unknown_alias, error(existence_error(stream, nowhere))) :- put_code(nowhere, 0'q).
test(closed, error(existence_error(stream, _))) :- closed(S), put_code(S, 0'q).
test(wrong_direction, error(permission_error(output, stream, user_input))) :-
    put_code(user_input, 0'q).

:- end_tests(put_code).

% 8.13.1
:- begin_tests(get_byte).

test(current, [X, Left] == [7, [8]]) :- on_input([7, 8], get_byte(X), Left).
test(mismatch, Left == [8]) :- on_input([7, 8], \+ get_byte(in, -1), Left).
test(end, X == -1) :- on_input([7], (get_byte(_), get_byte(in, X))).
test(past_end, error(permission_error(input, past_end_of_stream, in))) :-
    on_input([7], [eof_action(error)], (get_byte(_), get_byte(_), get_byte(in, _)), _).
test(past_end_code, X == -1) :-
    on_input([7], [eof_action(eof_code)], (get_byte(_), get_byte(_), get_byte(X)), _).
test(wrong_type, error(permission_error(input, text_stream, in))) :- on_input(a, get_byte(in, _)).
test(no_byte, error(type_error(in_byte, p))) :- on_input([7, 8], get_byte(p)).
test(too_large, error(type_error(in_byte, 256))) :- on_input([7, 8], get_byte(256)).
test(unbound_stream, error(instantiation_error)) :- get_byte(_, _).
test(no_stream, error(domain_error(stream_or_alias, 1))) :- get_byte(1, _).
test(unknown_alias, error(existence_error(stream, nowhere))) :- get_byte(nowhere, _).
test(closed, error(existence_error(stream, _))) :- closed(S), get_byte(S, _).
test(wrong_direction, error(permission_error(input, stream, user_output))) :-
    get_byte(user_output, _).

:- end_tests(get_byte).

% 8.13.2
:- begin_tests(peek_byte).

test(current, [X, Left] == [7, [7, 8]]) :- on_input([7, 8], peek_byte(X), Left).
test(mismatch, Left == [7, 8]) :- on_input([7, 8], \+ peek_byte(in, -1), Left).
test(end, X == -1) :- on_input([7], (get_byte(_), peek_byte(in, X))).
test(past_end, error(permission_error(input, past_end_of_stream, in))) :-
    on_input([7], [eof_action(error)], (get_byte(_), get_byte(_), peek_byte(in, _)), _).
test(past_end_code, X == -1) :-
    on_input([7], [eof_action(eof_code)], (get_byte(_), get_byte(_), peek_byte(X)), _).
test(wrong_type, error(permission_error(input, text_stream, in))) :- on_input(a, peek_byte(in, _)).
test(no_byte, error(type_error(in_byte, p))) :- on_input([7, 8], peek_byte(p)).
test(too_large, error(type_error(in_byte, 256))) :- on_input([7, 8], peek_byte(256)).
test(unbound_stream, error(instantiation_error)) :- peek_byte(_, _).
test(no_stream, error(domain_error(stream_or_alias, 1))) :- peek_byte(1, _).
test(unknown_alias, error(existence_error(stream, nowhere))) :- peek_byte(nowhere, _).
test(closed, error(existence_error(stream, _))) :- closed(S), peek_byte(S, _).
test(wrong_direction, error(permission_error(input, stream, user_output))) :-
    peek_byte(user_output, _).

:- end_tests(peek_byte).

% 8.13.3
:- begin_tests(put_byte).

test(writes, X == [7, 7]) :- on_output(binary, (put_byte(7), put_byte(out, 7)), X).
test(unbound, error(instantiation_error)) :- on_output(binary, put_byte(_), _).
test(wrong_type, error(permission_error(output, text_stream, out))) :-
    on_output(text, put_byte(out, 7), _).
test(no_byte, error(type_error(byte, p))) :- on_output(binary, put_byte(p), _).
test(too_large, error(type_error(byte, 256))) :- on_output(binary, put_byte(256), _).
test(unbound_stream, error(instantiation_error)) :- put_byte(_, 7).
test(no_stream, error(domain_error(stream_or_alias, 1))) :- put_byte(1, 7).
test(unknown_alias, error(existence_error(stream, nowhere))) :- put_byte(nowhere, 7).
test(closed, error(existence_error(stream, _))) :- closed(S), put_byte(S, 7).
test(wrong_direction, error(permission_error(output, stream, user_input))) :-
    put_byte(user_input, 7).

:- end_tests(put_byte).

% 8.12.3
:- begin_tests(nl).

test(writes, T == '\n\n') :- writes((nl, nl(out)), T).
test(unbound_stream, error(instantiation_error)) :- nl(_).
test(no_stream, error(domain_error(stream_or_alias, 1))) :- nl(1).
test(unknown_alias, error(existence_error(stream, nowhere))) :- nl(nowhere).
test(closed, error(existence_error(stream, _))) :- closed(S), nl(S).
test(wrong_direction, error(permission_error(output, stream, user_input))) :- nl(user_input).

:- end_tests(nl).
