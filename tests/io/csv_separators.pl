% A file's separator is never guessed: it is declared, or given, or else there is a warning.
% prints: [row(a,b),row(1,'2,5')]
% prints: [row(a,b),row(1,'2,5')]
% prints: [row('a;b'),row('1;2')]
% prints: warning: semicolons
% prints: [row('a\tb')]
% prints: warning: tabs
% prints: [row('a;b'),row(c)]
% prints: [row('a;b',c)]

:- dynamic(warned/1).

user:message_hook(format(_, [_, Name, _]), warning, _) :- assertz(warned(Name)).

main :-
    show("sep=;\r\na;b\r\n1;2,5\r\n", []),
    show("a;b\n1;2,5\n", [separator(0';)]),
    show("a;b\n1;2\n", []),
    show("a\tb\n", []),
    show("\"a;b\"\nc\n", []),
    show("a;b,c\n", []).

show(Text, Options) :-
    tmp_file(rows, File),
    setup_call_cleanup(open(File, write, Out), write(Out, Text), close(Out)),
    csv_read_file(File, Rows, Options),
    print(Rows), nl,
    forall(retract(warned(Name)), format("warning: ~w~n", [Name])).
