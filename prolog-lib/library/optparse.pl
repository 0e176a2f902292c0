/*  Command lines, parsed by a list that describes each option.

        [ [opt(depth), type(integer), default(3), shortflags([d]), longflags([depth]),
           meta('N'), help('How deep to search')] ]

    Only opt/1 is needed. A type is `boolean`, `atom`, `integer`, `float`, `term` (the default), or
    one that optparse:parse_type(Type, Codes, Value) reads.
*/

:- module(optparse, [opt_arguments/3, opt_help/2, opt_parse/4, opt_parse/5]).

:- multifile parse_type/3.
:- dynamic parse_type/3.

%! opt_arguments(+Specification, -Options, -Positional)
%  As opt_parse/4, of the program's own arguments.
opt_arguments(Specification, Options, Positional) :-
    current_prolog_flag(argv, Arguments),
    opt_parse(Specification, Arguments, Options, Positional).

%! opt_parse(+Specification, +Arguments, -Options, -Positional)
%! opt_parse(+Specification, +Arguments, -Options, -Positional, +Settings)
%  Options has Key(Value) for each option: the defaults, and then those given. Flags are written
%  `-d 3`, `-d3`, `--depth 3`, `--depth=3`, and for booleans also `--flag` and `--no-flag`. Settings
%  are output_functor(Name), for Name(Key, Value); duplicated_flags(keeplast|keepfirst|keepall);
%  and allow_empty_flag_spec(Bool).
opt_parse(Specification, Arguments, Options, Positional) :-
    opt_parse(Specification, Arguments, Options, Positional, []).

opt_parse(Specification, Arguments, Options, Positional, Settings) :-
    must_be(list(atom), Arguments),
    described(Specification, Described),
    (   option(allow_empty_flag_spec(false), Settings),
        memberchk(option(Flagless, [], [], _, _, _, _), Described)
    ->  domain_error(option_with_flags, Flagless)
    ;   true
    ),
    arguments(Arguments, Described, Given, Others),
    option(duplicated_flags(Keep), Settings, keeplast),
    must_be(oneof([keepfirst, keeplast, keepall]), Keep),
    kept(Keep, Given, Kept),
    findall(Key-Default,
            ( member(option(Key, _, _, _, Default, _, _), Described), \+ memberchk(Key-_, Kept) ),
            Defaults),
    first_of_each(Defaults, Distinct),
    append(Distinct, Kept, Pairs),
    option(output_functor(Name), Settings, 'OPTION'),
    maplist(output(Name), Pairs, Options),
    Positional = Others.

output(Name, Key-Value, Option) :-
    ( Name == 'OPTION' -> Option =.. [Key, Value] ; Option =.. [Name, Key, Value] ).

kept(keepall, Pairs, Pairs).
kept(keepfirst, Pairs, Kept) :- first_of_each(Pairs, Kept).
kept(keeplast, Pairs, Kept) :- reverse(Pairs, Back), first_of_each(Back, Last), reverse(Last, Kept).

first_of_each([], []).
first_of_each([Key-Value|Pairs], [Key-Value|Firsts]) :-
    exclude(subsumes_term(Key-_), Pairs, Others),
    first_of_each(Others, Firsts).

%  Each is option(Key, ShortFlags, LongFlags, Type, Default, Placeholder, Help).
described(Specification, Described) :-
    must_be(list(list), Specification),
    maplist(description, Specification, Described),
    findall(Flag, ( member(Option, Described), has_flag(Option, Flag) ), Flags),
    (   append(_, [Flag|Later], Flags), memberchk(Flag, Later) -> domain_error(unique_atom, Flag)
    ;   true
    ).

has_flag(option(_, Short, Long, _, _, _, _), Flag) :- union(Short, Long, Flags), member(Flag, Flags).

description(Properties, option(Key, Short, Long, Type, Default, Placeholder, Help)) :-
    maplist(check_property, Properties),
    ( memberchk(opt(Key), Properties) -> must_be(atom, Key) ; domain_error(unique_atom, Properties) ),
    option(shortflags(Short), Properties, []),
    option(longflags(Long), Properties, []),
    must_be(list(atom), Short),
    must_be(list(atom), Long),
    forall(( member(Flag, Short), \+ atom_length(Flag, 1) ), domain_error(short_flag, Flag)),
    option(type(Type), Properties, term),
    (   is_plain_type(Type) -> true
    ;   \+ \+ clause(parse_type(Type, _, _), _) -> true
    ;   existence_error(type, Type)
    ),
    option(default(Written), Properties, _),
    (   ( var(Written) ; Written == '_' ) -> true
    ;   Default = Written,
        ( is_plain_type(Type), Type \== term -> must_be(Type, Default) ; true )
    ),
    option(meta(Placeholder), Properties, ''),
    option(help(Help), Properties, '').

check_property(Property) :-
    must_be(compound, Property),
    functor(Property, Name, Arity),
    (   Arity =:= 1, memberchk(Name, [opt, shortflags, longflags, type, default, meta, help]) -> true
    ;   domain_error(opt_spec, Name)
    ).

is_plain_type(Type) :- memberchk(Type, [boolean, atom, integer, float, term]).

arguments([], _, [], []).
arguments([Argument|Arguments], Described, Given, Positional) :-
    (   flag_in(Argument, Flag, Attached)
    ->  Given = [Pair|More],
        option_value(Flag, Attached, Described, Pair, Arguments, Rest),
        arguments(Rest, Described, More, Positional)
    ;   Positional = [Argument|Others],
        arguments(Arguments, Described, Given, Others)
    ).

%  Attached is [Text] if the value is in the same argument.
flag_in(Argument, Flag, Attached) :-
    atom_chars(Argument, [-|Characters]),
    (   Characters = [-, First|_]
    ->  char_type(First, alnum),
        atom_concat('--', Long, Argument),
        (   sub_atom(Long, Before, 1, After, =)
        ->  sub_atom(Long, 0, Before, _, Flag),
            sub_atom(Long, _, After, 0, Text),
            Attached = [Text]
        ;   Flag = Long, Attached = []
        )
    ;   Characters = [Flag|Rest],
        ( char_type(Flag, csymf) -> true ; Flag == ? ),
        (   Rest == [] -> Attached = []
        ;   Rest = [=|_] -> syntax_error('disallowed: <shortflag>=<value>')
        ;   atom_chars(Text, Rest), Attached = [Text]
        )
    ).

option_value(Flag, Attached, Described, Key-Value) -->
    (   { flag_of(Described, Flag, Key, Type) }
    ->  (   { Attached = [Text] } -> []
        ;   { Type == boolean } -> ( [Text], { memberchk(Text, [true, false]) } -> [] ; { Text = true } )
        ;   [Text] -> []
        ;   { Text = '' }
        ),
        { converted(Type, Flag, Text, Value) }
    ;   { Attached == [], atom_concat('no-', Plain, Flag), flag_of(Described, Plain, Key, boolean) }
    ->  { Value = false }
    ;   { existence_error(commandline_option, Flag) }
    ).

flag_of(Described, Flag, Key, Type) :-
    Option = option(Key, _, _, Type, _, _, _),
    member(Option, Described),
    has_flag(Option, Flag),
    !.

converted(Type, Flag, Text, Value) :-
    (   value(Type, Text, Found) -> Value = Found
    ;   format(atom(Why), 'the option ~w cannot take ~q', [Flag, Text]),
        throw(error(type_error(flag_value, Type), context(_, Why)))
    ).

value(Type, Text, Value) :- atom_codes(Text, Codes), parse_type(Type, Codes, Value).
value(boolean, Text, Text) :- memberchk(Text, [true, false]).
value(atom, Text, Text).
value(integer, Text, Value) :- atom_number(Text, Value), integer(Value).
value(float, Text, Value) :- atom_number(Text, Number), ( integer(Number) ; float(Number) ), Value is float(Number).
value(term, Text, Value) :- Text \== '', term_to_atom(Value, Text).

%! opt_help(+Specification, -Help)
%  Help is an atom with a table of the options that have flags.
opt_help(Specification, Help) :-
    described(Specification, Described),
    convlist(row, Described, Rows),
    maplist(width(Rows), [1, 2, 3], [LongWidth, ShortWidth, ValueWidth]),
    ShortAt is LongWidth + 2,
    ValueAt is ShortAt + ShortWidth + 2,
    HelpAt is ValueAt + ValueWidth + 2,
    with_output_to(atom(Help), maplist(write_row(ShortAt, ValueAt, HelpAt), Rows)).

%  The first three columns are lists of lines.
row(option(_, Short, Long, Type, Default, Placeholder, Help), row(Lines, [Shorts], [Value], Help)) :-
    Short-Long \== []-[],
    maplist(atom_concat('--'), Long, LongFlags),
    commas(LongFlags, Words),
    wrapped(Words, 25, Lines),
    maplist(atom_concat(-), Short, ShortFlags),
    atomic_list_concat(ShortFlags, ',', Shorts),
    ( Placeholder == '' -> Colon = '' ; Colon = : ),
    ( var(Default) -> Shown = '_' ; Shown = Default ),
    format(atom(Value), '~w~w~w=~w', [Placeholder, Colon, Type, Shown]).

commas([], []).
commas([Flag|Flags], [Word|Words]) :-
    ( Flags == [] -> Word = Flag ; atom_concat(Flag, ',', Word) ),
    commas(Flags, Words).

wrapped([], _, ['']).
wrapped([Word|Words], Width, Lines) :- wrapped(Words, Word, Width, Lines).

wrapped([], Line, _, [Line]).
wrapped([Word|Words], Line, Width, Lines) :-
    atomic_list_concat([Line, Word], ' ', Longer),
    (   atom_length(Longer, Length), Length =< Width -> wrapped(Words, Longer, Width, Lines)
    ;   Lines = [Line|More], wrapped(Words, Word, Width, More)
    ).

width(Rows, Column, Width) :-
    findall(Length,
            ( member(Row, Rows), arg(Column, Row, Lines), member(Line, Lines), atom_length(Line, Length) ),
            Lengths),
    max_list([0|Lengths], Width).

write_row(ShortAt, ValueAt, HelpAt, row(Lines, [Short], [Value], Help)) :-
    once(append(Above, [Long], Lines)),
    maplist(writeln, Above),
    help_lines(Help, HelpAt, [First|Below]),
    format('~w~t~*|~w~t~*|~w~t~*|~w~n', [Long, ShortAt, Short, ValueAt, Value, HelpAt, First]),
    Indent is HelpAt + 2,
    forall(member(Line, Below), format('~t~*|~w~n', [Indent, Line])).

help_lines(Help, At, Lines) :-
    (   Help == [] -> Lines = ['']
    ;   is_list(Help) -> Lines = Help
    ;   split_string(Help, " \t\n", "", Parts),
        exclude(==(""), Parts, Words),
        Width is max(40, 80 - At),
        wrapped(Words, Width, Lines)
    ).
