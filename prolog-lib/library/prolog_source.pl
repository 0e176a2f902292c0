% Reading Prolog source without loading it, and checking the positions that read_term/2 gives.

:- module(prolog_source,
          [ directory_source_files/3, file_alias_path/2, file_name_on_path/2,
            load_quasi_quotation_syntax/2, path_segments_atom/2, prolog_canonical_source/2,
            prolog_close_source/1, prolog_open_source/2, prolog_read_source_term/4,
            read_source_term_at_location/3, valid_term_position/2
          ]).

:- meta_predicate load_quasi_quotation_syntax(:, +).

:- multifile
    prolog:quasi_quotation_syntax/2, prolog:xref_open_source/2, prolog:xref_source_identifier/2.
:- dynamic
    prolog:quasi_quotation_syntax/2, prolog:xref_open_source/2, prolog:xref_source_identifier/2.

%  reading(Stream, Source, Module): an open source, and the module whose syntax it has by now.
%  undo(Stream, Goal): takes back a change of syntax. The newest come first.
:- thread_local reading/3, undo/2.

%! valid_term_position(@Term, @Position)
%  Position has the shape that the option subterm_positions/1 gives for Term, and each part lies
%  within the one that holds it. An unbound part fits anything.
valid_term_position(Term, Position) :-
    within(0, inf, Term, Position).

within(Low, High, Term, Position) :-
    (   var(Position)
    ->  true
    ;   compound(Position),
        arg(1, Position, From),
        arg(2, Position, To),
        integer(From),
        integer(To),
        Low =< From, From =< To, To =< High,
        once(describes(Position, Term))
    ).

describes(_-_, Term) :-
    \+ compound(Term).
describes(string_position(_, _), Term) :-
    ( string(Term) ; atom(Term) ; is_list(Term) ).
describes(parentheses_term_position(From, To, Inner), Term) :-
    within(From, To, Term, Inner).
describes(brace_term_position(From, To, Inner), Term) :-
    nonvar(Term),
    Term = {Content},
    within(From, To, Content, Inner).
describes(list_position(From, To, Positions, TailPosition), Term) :-
    foldl(element(From, To), Positions, Term, Tail),
    (   TailPosition == none
    ->  Tail == []
    ;   within(From, To, Tail, TailPosition)
    ).
describes(term_position(From, To, NameFrom, NameTo, Positions), Term) :-
    compound(Term),
    compound_name_arguments(Term, Name, Arguments),
    within(From, To, Name, NameFrom-NameTo),
    maplist(within(From, To), Arguments, Positions).
describes(dict_position(From, To, TagFrom, TagTo, Positions), Term) :-
    is_dict(Term, Tag),
    within(From, To, Tag, TagFrom-TagTo),
    dict_size(Term, Size),
    length(Positions, Size),
    maplist(entry(From, To, Term), Positions).
describes(quasi_quotation_position(From, To, Syntax, SyntaxPosition, TextPosition), _) :-
    within(From, To, Syntax, SyntaxPosition),
    within(From, To, text, TextPosition).

entry(Low, High, Dict, key_value_position(From, To, ColonFrom, ColonTo, Key, AtKey, AtValue)) :-
    get_dict(Key, Dict, Value),
    within(Low, High, entry, From-To),
    maplist(within(From, To), [Key, :, Value], [AtKey, ColonFrom-ColonTo, AtValue]).

element(From, To, Position, List, Rest) :-
    nonvar(List),
    List = [Element|Rest],
    within(From, To, Element, Position).

%! prolog_canonical_source(+Name, -Source)
%  Source is the absolute name of the file that Name would load, or Name for a library that comes
%  with the system. prolog:xref_source_identifier/2 may name other sources.
prolog_canonical_source(Name, Source) :-
    must_be(nonvar, Name),
    (   prolog:xref_source_identifier(Name, Own) -> Source = Own
    ;   exists_source(Name, Path) -> Source = Path
    ;   atom(Name) -> Source = Name
    ).

%! prolog_open_source(+Source, -Stream)
%  Opens a source for prolog_read_source_term/4, past a first line that starts with `#`.
%  prolog:xref_open_source/2 may open what is not a file.
prolog_open_source(Source, Stream) :-
    (   prolog:xref_open_source(Source, Own) -> Stream = Own
    ;   library_text(Source, Text) -> open_string(Text, Stream)
    ;   open(Source, read, Stream)
    ),
    ( peek_char(Stream, #) -> skip(Stream, 0'\n) ; true ),
    '$current_source_module'(Module),
    asserta(reading(Stream, Source, Module)).

library_text(library(Path), Text) :-
    '$path_atom'(library/Path, Name),
    '$library_texts'(Texts),
    memberchk(Name-Text, Texts).

%! prolog_close_source(+Stream)
%  Closes it, and takes back the operators and flags that its text has set.
prolog_close_source(Stream) :-
    forall(retract(undo(Stream, Goal)), Goal),
    retractall(reading(Stream, _, _)),
    close(Stream).

%! prolog_read_source_term(+Stream, -Term, -Expanded, +Options)
%  Reads and expands a term as loading would, with the Options of read_term/3. Directives are not
%  run, but those that change the syntax take effect: module/2, op/3, imports and flags.
prolog_read_source_term(Stream, Term, Expanded, Options) :-
    (   reading(Stream, _, _) -> true
    ;   '$current_source_module'(Current), asserta(reading(Stream, '.', Current))
    ),
    once(reading(Stream, Source, Module)),
    append(Options, [syntax_errors(dec10)], Given),
    option(syntax_errors(OnError), Given),
    exclude(subsumes_term(syntax_errors(_)), Options, Others),
    read_term(Stream, Term, [module(Module), syntax_errors(OnError)|Others]),
    (   ( var(Term) ; Term == end_of_file ) -> Expanded = Term
    ;   setup_call_cleanup('$set_source_module'(Old, Module),
                           expand_term(Term, Expanded),
                           '$set_source_module'(_, Old)),
        forall(( directive_in(Expanded, Directive), syntax(Directive, Source, Change) ),
               catch(change(Change, Stream), error(_, _), true))
    ).

directive_in(Term, Directive) :-
    nonvar(Term),
    (   is_list(Term) -> member(Each, Term), directive_in(Each, Directive)
    ;   ( Term = (:- Goal) ; Term = (?- Goal) ),
        nonvar(Goal),
        comma_list(Goal, Goals),
        member(Directive, Goals),
        nonvar(Directive)
    ).

syntax(op(Priority, Type, Names), _, op(Priority, Type, Names)).
syntax(module(Name, _), _, module(Name)) :- atom(Name).
syntax(module(_, Exports), _, op(P, T, N)) :- is_list(Exports), member(op(P, T, N), Exports).
syntax(set_prolog_flag(Flag, Value), _, flag(Flag, Value)) :-
    atom(Flag),
    memberchk(Flag, [double_quotes, back_quotes, character_escapes, var_prefix]).
syntax(Directive, Source, op(P, T, N)) :-
    (   memberchk(Directive, [use_module(Files), ensure_loaded(Files), reexport(Files)]) -> Wanted = [_]
    ;   memberchk(Directive, [use_module(Files, Listed), reexport(Files, Listed)]),
        ( is_list(Listed) -> Wanted = Listed ; Wanted = [_] )
    ),
    ( is_list(Files) -> member(File, Files) ; File = Files ),
    xref_public_list(File, Source, [exports(Exports), silent(true)]),
    member(op(P, T, N), Exports),
    memberchk(op(P, T, N), Wanted).

change(module(Module), Stream) :-
    retract(reading(Stream, Source, _)),
    !,
    asserta(reading(Stream, Source, Module)).
change(op(Priority, Type, Names), Stream) :-
    once(reading(Stream, _, Module)),
    push_operators(Module:[op(Priority, Type, Names)], Undo),
    asserta(undo(Stream, pop_operators(Undo))).
change(flag(Flag, Value), Stream) :-
    once(reading(Stream, _, Module)),
    current_prolog_flag(Module:Flag, Old),
    set_prolog_flag(Module:Flag, Value),
    asserta(undo(Stream, set_prolog_flag(Module:Flag, Old))).

%! read_source_term_at_location(+Stream, -Term, +Options)
%  Reads the term that starts on line(Line) or at offset(Characters), with operators(List) declared,
%  and the Options of read_term/3. If it has a syntax error the call fails, unless error(Offset:Text)
%  is there to take that.
read_source_term_at_location(Stream, Term, Options) :-
    (   option(line(Line), Options) -> seek(Stream, 0, bof, _), forall(between(2, Line, _), skip(Stream, 0'\n))
    ;   option(offset(Offset), Options) -> seek(Stream, 0, bof, _), read_string(Stream, Offset, _)
    ;   true
    ),
    option(operators(Operators), Options, []),
    option(module(Module), Options, user),
    exclude(is_about_location, Options, Others),
    setup_call_cleanup(push_operators(Module:Operators, Undo),
                       catch(read_term(Stream, Term, Others), error(syntax_error(What), _), true),
                       pop_operators(Undo)),
    (   var(What) -> true
    ;   character_count(Stream, Place), memberchk(error(Place:What), Options)
    ).

is_about_location(Option) :- memberchk(Option, [line(_), offset(_), operators(_), error(_)]).

%! load_quasi_quotation_syntax(:Path, +Syntax)
%  Loads the library that prolog:quasi_quotation_syntax(Name, Library) names for Syntax, unless the
%  module has it already.
load_quasi_quotation_syntax(Module:_, Syntax) :-
    functor(Syntax, Name, _),
    (   current_predicate(Module:Name/4) -> true
    ;   once(prolog:quasi_quotation_syntax(Name, Library)),
        use_module(Module:Library)
    ).

%! file_alias_path(?Alias, ?Directory)
%  Alias stands for Directory, which exists and ends in a slash. Longer names come first.
file_alias_path(Alias, Directory) :-
    findall(Length-(Name-Path),
            ( distinct(Name, ( Name = library ; user:file_search_path(Name, _) )),
              atom(Name),
              Spec =.. [Name, '.'],
              absolute_file_name(Spec, Found, [file_type(directory), solutions(all), file_errors(fail)]),
              directory_file_path(Found, '', Path),
              atom_length(Path, Length)
            ),
            Pairs),
    sort(1, @>=, Pairs, Sorted),
    member(_-(Alias-Directory), Sorted).

%! file_name_on_path(+File, -Name)
%  Name is Alias(Rest) if an alias leads to the absolute name File, and otherwise File.
file_name_on_path(File, Name) :-
    (   file_alias_path(Alias, Directory), atom_concat(Directory, Rest, File) -> Name =.. [Alias, Rest]
    ;   Name = File
    ).

%! path_segments_atom(?Segments, ?Atom)
%  Atom is the text of a path written as a/b/c.
path_segments_atom(Segments, Atom) :-
    (   nonvar(Segments) -> '$path_atom'(Segments, Atom)
    ;   atomic_list_concat([First|Others], /, Atom), foldl(below, Others, First, Segments)
    ).

below(Name, Path, Path/Name).

%! directory_source_files(+Directory, -Files, +Options)
%  Files are the Prolog files in Directory, and with recursive(true) below it: those that are loaded,
%  or with if(true) all.
directory_source_files(Name, Files, Options) :-
    absolute_file_name(Name, Directory, [file_type(directory)]),
    option(recursive(Recursive), Options, false),
    option(if(Condition), Options, loaded),
    findall(File,
            ( directory_member(Directory, File, [extensions([pl, prolog]), recursive(Recursive)]),
              exists_file(File),
              ( Condition == loaded -> source_file(File) ; true )
            ),
            Found),
    sort(Found, Files).
