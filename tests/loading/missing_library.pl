% Of the syntax errors after a missing library, only those that no operator would mend are shown.
% options: --swi-library=
% prints: missing(library(rules_of_mine),advised)
% prints: syntax_error(line(24))
% prints: syntax_error(line(25))
% prints: unread(4)

message_hook(error(existence_error(source_sink, Name), context(_, Advice)), _, _) :-
    sub_atom(Advice, _, _, _, '--swi-library=DIR'),
    print(missing(Name, advised)), nl.
message_hook(error(syntax_error(_), source(_, Line, _, _)), _, _) :-
    print(syntax_error(line(Line))), nl.
message_hook(unread_clauses(Count), warning, _) :-
    print(unread(Count)), nl.

:- use_module(library(rules_of_mine)).

:- constraint
       order(?, ?).
name @ order(X, X) <=> true.
small(X) :- X in 1..3.
large(X, Y) :- X #> Y.

comma :- write(a) write(b).
bracket :- write(a.

main.
