% A program's say in how messages are printed, and the parts of their lines.
% prints: note> one
% prints: note> two
% prints: Careful: three
% prints: x> a
% prints: >
% prints: > <b> + .
% prints: at home: Unknown error term: lost (since noon)
% prints: 1 warning
% stderr: the end
% exit: 1

:- multifile prolog:message//1, prolog:message_location//1, prolog:message_context//1.

prolog:message(two_lines) --> [one, nl, two].
prolog:message_location(place(Where, _)) --> ['at ~w: '-[Where]].
prolog:message_context(place(_, When)) --> [' (since ~w)'-[When]].
prolog:message_line_element(Stream, ansi(_, Format, _)) :- format(Stream, '<~w>', [Format]).

message_property(Kind, stream(user_output)) :- Kind \== error.
message_property(note, prefix('~Nnote> ')).
message_property(warning, tag('Careful')).

main :-
    print_message(note, two_lines),
    print_message(warning, format(three, [])),
    write(x),
    print_message_lines(user_output, '> ', [a, nl]),
    print_message_lines(user_output, '> ', []),
    print_message_lines(user_output, '> ', [ansi(bold, b, []), ' +', full_stop]),
    print_message(help, error(lost, place(home, noon))),
    statistics(warnings, Count),
    format("~d warning~n", [Count]),
    set_prolog_flag(on_error, halt),
    print_message(error, format('the end', [])),
    writeln(not_reached).
