% Writes the predicate reference from the declarations. From the repository's root:
%
%     cargo run -q -- tools/reference.pl docs/predicates.md

:- use_module(library(manual)).

:- initialization(main, main).

main :-
    (   current_prolog_flag(argv, [File])
    ->  with_output_to(string(Text), write_reference),
        setup_call_cleanup(open(File, write, Stream), write(Stream, Text), close(Stream))
    ;   format(user_error, "usage: binwam tools/reference.pl FILE~n", []),
        halt(2)
    ).

write_reference :-
    findall(Origin-Entry, ( manual_entry(Entry), arg(2, Entry, Origin) ), Pairs),
    sort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Sections),
    format("# Predicates~n~n\c
            Every predicate that comes with binwam. At the prompt, `help(Name)` shows an entry and~n\c
            `apropos(Word)` searches them. In a head, `+` marks an input, `-` an output, `?` either,~n\c
            `@` a term that is only inspected, and `:` a goal or another term that takes a module.~n\c
            A stream argument that some arities lack is the current input or output.~n~n\c
            This page is generated from the declarations, by~n\c
            `cargo run -q -- tools/reference.pl docs/predicates.md`.~n~n"),
    pairs_keys(Sections, Origins),
    maplist(link, Origins, Links),
    atomic_list_concat(Links, ',\n', Contents),
    format("~w.~n", [Contents]),
    maplist(write_section, Sections).

link(built_in, '[Built in](#built-in)').
link(library(Name), Link) :-
    atomic_list_concat(Parts, /, Name),
    atomic_list_concat(Parts, Anchor),
    format(atom(Link), "[~w](#library~w)", [Name, Anchor]).

write_section(Origin-Entries) :-
    write_heading(Origin),
    format("| Predicates | Head | Meaning |~n|---|---|---|~n"),
    maplist(write_row, Entries).

write_heading(built_in) :-
    format("~n## Built in~n~n").
write_heading(library(Name)) :-
    manual_library(Name, Summary, Loading),
    ( Loading == explicit -> Note = " It needs `use_module/1`." ; Note = "" ),
    format("~n## library(~w)~n~n~s~s~n~n", [Name, Summary, Note]).

write_row(entry(Indicators, _, Heads, Lines)) :-
    maplist(indicator_code, Indicators, Names),
    maplist(code, Heads, HeadCodes),
    exclude(==(""), Lines, Filled),
    maplist(line_text, Filled, Texts),
    maplist(cell, [Names, HeadCodes, Texts], [', ', '<br>', ' '], Cells),
    format("| ~w | ~w | ~w |~n", Cells).

indicator_code(Name/Arity, Code) :-
    format(atom(Code), "`~w/~d`", [Name, Arity]).

code(Text, Code) :-
    normalize_space(string(Plain), Text),
    format(atom(Code), "`~s`", [Plain]).

% An indented line is an example.
line_text(Line, Text) :-
    ( sub_string(Line, 0, _, _, " ") -> code(Line, Text) ; Text = Line ).

cell(Parts, Separator, Cell) :-
    atomic_list_concat(Parts, Separator, Text),
    atomic_list_concat(Pieces, '|', Text),
    atomic_list_concat(Pieces, '\\|', Cell).
