% A directive reads on in its own file, and the loader goes on behind what it has read.
% prints: ["This is no Prolog: it's ünï text.","Nor this."]
% prints: [kept(1)-23,kept(2)-28]
% prints: taken(line(26))
% prints: closed

:- dynamic noted/1.

text :-
    prolog_load_context(stream, Stream),
    skip(Stream, 0'\n),
    length(Lines, 2),
    maplist(read_line_to_string(Stream), Lines),
    assertz(noted(Lines)),
    nb_setval(stream, Stream).

term_expansion(kept(N), kept(N, Line)) :- source_location(_, Line).

:- text.
This is no Prolog: it's ünï text.
Nor this.

kept(1).
:- nb_getval(stream, Stream), read(Stream, Term), line_count(Stream, Line), Term == kept(0),
   assertz(noted(taken(line(Line)))).
kept(0).

kept(2).

main :-
    once(noted(Lines)), print(Lines), nl,
    findall(kept(N)-Line, kept(N, Line), Kept), print(Kept), nl,
    noted(taken(Where)), print(taken(Where)), nl,
    nb_getval(stream, Stream), \+ is_stream(Stream), writeln(closed).

:- prolog_load_context(stream, Stream), seek(Stream, 0, eof, _).
main :- this is ( never read.
