/*  The documentation of every predicate that comes with binwam, read from its declaration: the
    comment on a built-in written in Rust, or the `%!` comment on a library's export.

    An entry is entry(Indicators, Origin, Heads, Lines). Origin is `built_in` or library(Name), and
    Heads and Lines are lists of strings.
*/

:- module('$manual', [manual_entry/1, manual_library/3]).
:- set_module(autoload(false)).

%! manual_entry(-Entry)
%  Entry documents one or more predicates.
manual_entry(entry(Indicators, built_in, [Head], Lines)) :-
    '$built_in_declarations'(Pairs),
    msort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    member(Text-All, Groups),
    exclude(is_internal, All, Indicators),
    Indicators \== [],
    once(sub_string(Text, Before, _, After, ": ")),
    sub_string(Text, 0, Before, _, Start),
    normalize_space(string(Head), Start),
    sub_string(Text, _, After, 0, Rest),
    split_string(Rest, "\n", " ", Parts),
    exclude(==(""), Parts, Lines0),
    capitalized(Lines0, Lines).
manual_entry(entry(Indicators, Origin, Heads, Lines)) :-
    source(Origin, Text, Exports),
    split_string(Text, "\n", "", All),
    comment(All, Heads, Lines),
    convlist(head_indicator, Heads, Named),
    include(is_among(Exports), Named, Public),
    list_to_set(Public, Indicators),
    Indicators \== [].

%! manual_library(+Name, -Summary, -Loading)
%  library(Name) is about Summary. Loading is `automatic`, or `explicit` if it needs use_module/1.
manual_library(Name, Summary, Loading) :-
    source(library(Name), Text, _),
    (   sub_string(Text, _, _, _, "\n:- set_module(autoload(false)).")
    ->  Loading = explicit
    ;   Loading = automatic
    ),
    split_string(Text, "\n", "%/* ", Lines),
    append(Paragraph, [""|_], Lines),
    !,
    atomic_list_concat(Paragraph, ' ', Joined),
    atom_string(Joined, Summary).

is_internal(Name/_) :- sub_atom(Name, 0, _, _, $).

is_among(Exports, Indicator) :- memberchk(Indicator, Exports).

%  A declaration's sentence goes on from its head, and so starts in lower case.
capitalized([First|Lines], [Sentence|Lines]) :-
    sub_string(First, 0, 1, After, Initial),
    sub_string(First, 1, After, 0, Rest),
    string_upper(Initial, Capital),
    string_concat(Capital, Rest, Sentence).

%  Some libraries, and the files of `system` that are not autoloaded, serve only other files.
source(Origin, Text, Exports) :-
    '$library_texts'(Files),
    member(File-Text, Files),
    (   atom_concat('library/', Name, File)
    ->  \+ memberchk(Name, [flame_graph, plunit_verdict, suspensions]),
        \+ ( member(Owner, [prolog_xref, sandbox]), file_directory_name(Name, Owner) ),
        Origin = library(Name)
    ;   \+ sub_string(Text, _, _, _, "\n:- set_module(autoload(false))."),
        File \== 'system/message_texts',
        Origin = built_in
    ),
    setup_call_cleanup(open_string(Text, Stream),
                       read_term(Stream, (:- module(_, Items)), [module(system)]),
                       close(Stream)),
    convlist(export_indicator, Items, All),
    exclude(is_internal, All, Exports).

export_indicator(Name/Arity, Name/Arity).
export_indicator(Name//Own, Name/Arity) :- Arity is Own + 2.

%  Lines that start with `%!`, and the comment lines after them.
comment([Line|Lines], Heads, Text) :-
    (   marked([Line|Lines], "%!", Marked, Below),
        Marked \== []
    ->  marked(Below, "%", Indented, Rest),
        (   maplist(trimmed, Marked, Heads),
            unindented(Indented, Text)
        ;   comment(Rest, Heads, Text)
        )
    ;   comment(Lines, Heads, Text)
    ).

marked([Line|Lines], Mark, [Text|Texts], Rest) :-
    string_concat(Mark, Text, Line),
    !,
    marked(Lines, Mark, Texts, Rest).
marked(Rest, _, [], Rest).

trimmed(Text, Trimmed) :- split_string(Text, "", " ", [Trimmed]).

%  Takes the first line's indentation off all, so that examples keep theirs.
unindented([], []).
unindented([First|Others], Lines) :-
    once(( sub_string(First, Depth, 1, _, Character), Character \== " " ; Depth = 0 )),
    maplist(without_first(Depth), [First|Others], Lines).

without_first(Depth, Line, Rest) :-
    (   sub_string(Line, 0, Depth, After, Margin),
        trimmed(Margin, "")
    ->  sub_string(Line, Depth, After, 0, Rest)
    ;   trimmed(Line, Rest)
    ).

%  A head's arguments have marks such as `+` and `?`, so it is not read as a term.
head_indicator(Head, Name/Arity) :-
    (   string_concat(Plain, "//", Head)
    ->  Extra = 2
    ;   Plain = Head,
        Extra = 0
    ),
    (   sub_string(Plain, 0, _, _, "[")
    ->  Name/Own = '.'/2
    ;   once(sub_string(Plain, Before, _, _, "(")),
        Before > 0
    ->  sub_string(Plain, 0, Before, _, Spelling),
        sub_string(Plain, Before, _, 0, Arguments),
        unquoted(Spelling, Name),
        string_chars(Arguments, Characters),
        foldl(count_argument, Characters, 0-1, _-Own)
    ;   unquoted(Plain, Name),
        Own = 0
    ),
    Arity is Own + Extra.

unquoted(Spelling, Name) :-
    split_string(Spelling, "", "'", [Text]),
    atom_string(Name, Text).

count_argument(Character, Depth0-Count0, Depth-Count) :-
    (   memberchk(Character, ['(', '[', '{'])
    ->  Depth is Depth0 + 1
    ;   memberchk(Character, [')', ']', '}'])
    ->  Depth is Depth0 - 1
    ;   Depth = Depth0
    ),
    ( Character-Depth == ','-1 -> Count is Count0 + 1 ; Count = Count0 ).
