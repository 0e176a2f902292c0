% Term input and output: ISO 13211-1, 8.14.
% options: --iso

:- include(support/streams).

% 8.14.1
:- begin_tests(read_term).

test(leaves_the_rest, [T, Left] == [one, ' two.']) :- on_input('one. two.', read(T), Left).
test(mismatch, Left == ' two.') :- on_input('3.1. two.', \+ read(in, 4.1), Left).
test(variables, [T, V, N, S] == [f(A+B, A+C, D), [A, B, C, D], ['A'=A, 'Roger'=B, '_X'=D], ['Roger'=B, '_X'=D]]) :-
    on_input('f(A+Roger, A+_, _X).', read_term(T, [variables(V), variable_names(N), singletons(S)])),
    T = f(A+B, _+C, D).
test(end, T == end_of_file) :- on_input(' % nothing\n', read(T)).
test(goes_on_after_an_error, T == two) :-
    on_input('foo 123. two.', (catch(read(_), error(syntax_error(_), _), true), read(T))).
test(no_full_stop, error(syntax_error(_))) :- on_input('3.1', read(_)).
test(past_end, error(permission_error(input, past_end_of_stream, in))) :-
    on_input('', [eof_action(error)], (read(_), read(in, _)), _).
test(binary, error(permission_error(input, binary_stream, in))) :- on_input([1], read(in, _)).
test(unbound_options, error(instantiation_error)) :- read_term(_, _).
test(unbound_option, error(instantiation_error)) :- read_term(_, [_]).
test(partial_options, error(instantiation_error)) :- read_term(_, [variables(_)|_]).
test(options_no_list, error(type_error(list, x))) :- read_term(_, x).
test(no_option, error(domain_error(read_option, x))) :- read_term(_, [x]).
test(unbound_stream, error(instantiation_error)) :- read(_, _).
test(no_stream, error(domain_error(stream_or_alias, 1))) :- read(1, _).
test(unknown_alias, error(existence_error(stream, nowhere))) :- read(nowhere, _).
test(closed, error(existence_error(stream, _))) :- closed(S), read(S, _).
test(wrong_direction, error(permission_error(input, stream, user_output))) :- read(user_output, _).

:- end_tests(read_term).

% 8.14.2
:- begin_tests(write_term).

test(list, T == '[1,2,3]') :- writes(write_term(out, [1, 2, 3], []), T).
test(canonical_list, T == '\'.\'(1,\'.\'(2,[]))') :- writes(write_canonical([1, 2]), T).
test(unquoted, T == '1<2') :- writes(write_term('1<2', []), T).
test(quoted, T == '\'1<2\'') :- writes(writeq(out, '1<2'), T).
test(numbered, T == 'A') :- writes(writeq('$VAR'(0)), T).
test(not_numbered, T == '$VAR(1)') :- writes(write_term('$VAR'(1), [numbervars(false)]), T).
test(numbered_high, T == 'Z1') :- writes(write_term('$VAR'(51), [numbervars(true)]), T).
test(ignore_ops, T == '+(1,*(2,3))') :- writes(write_term(1+2*3, [ignore_ops(true)]), T).
test(names, T == 'f(P,Q)') :-
    writes(write_term(f(X, Y), [variable_names(['P'=X, 'Q'=Y, 'R'=X])]), T).
test(last_option_wins, T == 'A') :- writes(write_term('A', [quoted(true), quoted(false)]), T).
test(unbound_options, error(instantiation_error)) :- write_term(a, _).
test(unbound_option, error(instantiation_error)) :- write_term(a, [_]).
test(unbound_value, error(instantiation_error)) :- write_term(a, [quoted(_)]).
test(partial_options, error(instantiation_error)) :- write_term(a, [quoted(true)|_]).
test(unbound_name, error(instantiation_error)) :- write_term(a, [variable_names([_=_])]).
test(bad_names, error(domain_error(write_option, variable_names([1=_])))) :-
    write_term(a, [variable_names([1=_])]).
test(options_no_list, error(type_error(list, x))) :- write_term(a, x).
test(no_option, error(domain_error(write_option, x))) :- write_term(a, [x]).
test(bad_value, error(domain_error(write_option, quoted(x)))) :- write_term(a, [quoted(x)]).
test(binary, error(permission_error(output, binary_stream, out))) :-
    on_output(binary, write(out, a), _).
test(unbound_stream, error(instantiation_error)) :- writeq(_, a).
test(no_stream, error(domain_error(stream_or_alias, 1))) :- writeq(1, a).
test(unknown_alias, error(existence_error(stream, nowhere))) :- writeq(nowhere, a).
test(closed, error(existence_error(stream, _))) :- closed(S), writeq(S, a).
test(wrong_direction, error(permission_error(output, stream, user_input))) :- writeq(user_input, a).

:- end_tests(write_term).

% 8.14.3 and 8.14.4
:- begin_tests(op).

test(defines, T == 'a++b') :- op(30, xfy, user:(++)), writes(writeq(++(a, b)), T), op(0, xfy, user:(++)).
test(removes, fail) :- op(30, xfy, [++]), op(0, yfx, ++), current_op(_, _, ++).
test(current, all(P-T == [500-yfx])) :- current_op(P, T, +), T \== fy.
test(unbound_priority, error(instantiation_error)) :- op(_, xfx, ++).
test(unbound_specifier, error(instantiation_error)) :- op(30, _, ++).
test(unbound_name, error(instantiation_error)) :- op(30, xfx, [a|_]).
test(priority_no_integer, error(type_error(integer, max))) :- op(max, xfy, ++).
test(specifier_no_atom, error(type_error(atom, 1))) :- op(30, 1, ++).
test(names_no_list, error(type_error(list, 0))) :- op(30, xfy, 0).
test(name_no_atom, error(type_error(atom, f(1)))) :- op(30, xfy, [f(1)]).
test(priority_too_high, error(domain_error(operator_priority, 1201))) :- op(1201, xfy, ++).
test(no_specifier, error(domain_error(operator_specifier, yfy))) :- op(30, yfy, ++).
test(comma, error(permission_error(modify, operator, ','))) :- op(1000, xfy, ',').
test(infix_and_postfix, error(permission_error(create, operator, +))) :- op(30, xf, +).
test(low_bar, error(permission_error(create, operator, '|'))) :- op(999, xfy, '|').
test(braces, error(permission_error(create, operator, {}))) :- op(200, xfy, {}).
test(current_priority, error(domain_error(operator_priority, 1201))) :- current_op(1201, _, _).
test(current_specifier, error(domain_error(operator_specifier, yfy))) :- current_op(_, yfy, _).
test(current_name, error(type_error(atom, 1))) :- current_op(_, _, 1).

:- end_tests(op).

% 8.14.5 and 8.14.6
:- begin_tests(char_conversion).

test(converts, T == f(a, b, &)) :-
    char_conversion(&, ','), set_prolog_flag(char_conversion, on),
    on_input('f(a&b&\'&\').', read(T)),
    set_prolog_flag(char_conversion, off), char_conversion(&, &).
test(current, C == b) :-
    char_conversion(~, b), current_char_conversion(~, C), char_conversion(~, ~).
test(unbound, error(instantiation_error)) :- char_conversion(_, a).
test(no_character, error(representation_error(character))) :- char_conversion(ab, a).
test(current_no_character, error(type_error(character, 1))) :- current_char_conversion(1, _).

:- end_tests(char_conversion).
