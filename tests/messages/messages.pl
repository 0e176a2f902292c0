:- dynamic taken/2.
:- multifile prolog:message//1, prolog:error_message//1.

prolog:message(greeting(Name)) --> ['Hello, ~w'-[Name], nl, 'again'].
prolog:error_message(too_cold(Degrees)) --> ['~d degrees is too cold'-[Degrees]].

user:message_hook(greeting(_), Kind, Lines) :- assertz(taken(Kind, Lines)).

text(Message, Text) :- message_to_codes(_, Message, Codes), atom_codes(Text, Codes).
error_text(Goal, Text) :- catch(Goal, Error, true), text(Error, Text).

:- begin_tests(messages).

test(hook, Kind-Text == warning-"> Hello, you\n> again\n") :-
    print_message(warning, greeting(you)), taken(Kind, Lines),
    with_output_to(string(Text), print_message_lines(current_output, '> ', Lines)).
test(own_error, Text == 'f/0: 3 degrees is too cold (brr)') :- text(error(too_cold(3), context(f/0, brr)), Text).
test(type, Text == 'arg/3: Type error: expected integer, found `a` (an atom)') :-
    text(error(type_error(integer, a), context(system:arg/3, _)), Text).
test(unbound, Text == 'atom_length/2: Arguments are not sufficiently instantiated') :-
    error_text(atom_length(_, _), Text).
test(other_arity, Text == 'Unknown procedure: text/0\n  Defined with another arity: text/2') :-
    error_text(user:text, Text).
test(unknown, Text == 'Unknown message: f(A, A, _)') :- text(f(X, X, _), Text).
test(standard_errors, forall(member(Formal,
        [ instantiation_error, uninstantiation_error(a), domain_error(a, b), existence_error(a, b),
          permission_error(a, b, c), representation_error(a), evaluation_error(a), resource_error(a),
          syntax_error(a), system_error ]))) :-
    text(error(Formal, _), Text), \+ sub_atom(Text, _, _, _, 'Unknown').
test(read_from_file, Lines == ["    b(é, \u4E16 c).", "            ^"]) :-
    tmp_file(terms, File),
    setup_call_cleanup(open(File, write, Out), format(Out, "a.~nb(é,\t\u4E16 c).~nd.~n", []), close(Out)),
    error_text(read_file_to_terms(File, _, []), Text),
    split_string(Text, "\n", "", [_|Lines]).
test(branching_cyclic_culprit, true(Length < 40000)) :-
    X = f(X, X, X), text(error(type_error(a, X), _), Text), atom_length(Text, Length).
test(cyclic_culprit) :- X = f(X), text(error(type_error(a, X), _), Text), sub_atom(Text, 0, _, _, 'Type error').

:- end_tests(messages).
