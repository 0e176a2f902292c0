/*  Texts as sequences of lines.
*/

:- module(strings, [dedent_lines/3, indent_lines/3, string_lines/2]).

%! string_lines(?String, ?Lines)
%  String consists of Lines, each ended by a newline. The last newline may be missing from a given String.
string_lines(String, Lines) :-
    (   var(String)
    ->  must_be(list, Lines),
        append(Lines, [""], Parts),
        joined(Parts, String)
    ;   split_string(String, "\n", "", Parts),
        (   append(Ended, [""], Parts) -> Lines = Ended ; Lines = Parts )
    ).

joined(Lines, String) :-
    atomic_list_concat(Lines, '\n', Atom),
    atom_string(Atom, String).

%! indent_lines(+Prefix, +Text, -Indented)
%  Indented is Text with Prefix before each line that is not blank.
indent_lines(Prefix, Text, Indented) :-
    split_string(Text, "\n", "", Lines0),
    maplist(prefixed(Prefix), Lines0, Lines),
    joined(Lines, Indented).

prefixed(Prefix, Line0, Line) :-
    (   is_blank(Line0) -> Line = Line0 ; string_concat(Prefix, Line0, Line) ).

is_blank(Line) :- split_string(Line, "", " \t\r", [""]).

%! dedent_lines(+Text, -Dedented, +Options)
%  Dedented is Text without the indentation that all its lines have, blank ones aside. The option
%  chars(Text) names the characters that indent, a space and a tab by default.
dedent_lines(Text, Dedented, Options) :-
    option(chars(Given), Options, " \t"),
    string_chars(Given, Indenting),
    split_string(Text, "\n", "", Lines0),
    exclude(is_blank, Lines0, Filled),
    maplist(string_chars, Filled, Spellings),
    (   Spellings = [First|_] -> foldl(shared_indent(Indenting), Spellings, First, Indent)
    ;   Indent = []
    ),
    length(Indent, Width),
    maplist(dedented(Width), Lines0, Lines),
    joined(Lines, Dedented).

shared_indent(Indenting, Line, Indent0, Indent) :-
    (   Line = [Char|Chars], Indent0 = [Char|More0], memberchk(Char, Indenting)
    ->  Indent = [Char|More],
        shared_indent(Indenting, Chars, More0, More)
    ;   Indent = []
    ).

dedented(Width, Line0, Line) :-
    (   sub_string(Line0, Width, _, 0, Rest) -> Line = Rest ; Line = "" ).
