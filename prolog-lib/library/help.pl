% Looking predicates up at the prompt.

:- module(help, [help/0, help/1, apropos/1]).

:- use_module(library(manual)).

:- meta_predicate help(:).

%!  help
%   Says how to use the toplevel.
help :-
    forall(tip(Text, Meaning), format("~w~t~26|~w~n", [Text, Meaning])).

tip('help(append).', 'what a predicate does').
tip('apropos(sort).', 'the predicates that have to do with a word').
tip('[\'family.pl\'].', 'load a file').
tip('make.', 'load again the files that have changed').
tip('[user].', 'type clauses, up to Ctrl-D').
tip('listing(Name).', 'show a predicate\'s clauses').
tip('trace, Goal.', 'run Goal step by step').
tip('time(Goal).', 'how long Goal takes; profile(Goal) tells where').
tip('Tab, Up, Ctrl-R', 'complete a name, recall a query, search the history').
tip('Ctrl-C', 'stop the running goal').
tip('halt.', 'leave; so does Ctrl-D').

%!  help(:Predicate)
%   Prints the documentation of Name, Name/Arity or Name//Arity, or else suggests other names.
help(Qualified) :-
    strip_module(Qualified, Module, Predicate),
    indicator(Predicate, Name, Arity),
    findall(Entry, ( manual_entry(Entry), arg(1, Entry, Own), memberchk(Name/Arity, Own) ), Found),
    sort(Found, Entries),
    findall(Head, own_predicate(Module, Name, Arity, Head), Heads),
    (   Entries-Heads == []-[]
    ->  print_message(help, no_help(Module:Name/Arity))
    ;   maplist(print_own(Module), Heads),
        maplist(print_entry, Entries)
    ).

indicator(Predicate, Name, Arity) :-
    must_be(nonvar, Predicate),
    (   atom(Predicate)
    ->  Name = Predicate
    ;   Predicate = Name/Arity, atom(Name), ( var(Arity) ; integer(Arity) )
    ->  true
    ;   Predicate = Name//Own, atom(Name), integer(Own)
    ->  Arity is Own + 2
    ;   type_error(predicate_indicator, Predicate)
    ).

own_predicate(Module, Name, Arity, Head) :-
    current_predicate(Module:Name/Arity),
    functor(Head, Name, Arity),
    predicate_property(Module:Head, implementation_module(Home)),
    module_property(Home, class(user)).

print_own(Module, Head) :-
    functor(Head, Name, Arity),
    format("~q is the program's own", [Name/Arity]),
    (   predicate_property(Module:Head, file(File)),
        predicate_property(Module:Head, line_count(Line))
    ->  format(", at ~w:~d", [File, Line])
    ;   true
    ),
    format(".~n~n").

print_entry(entry(Indicators, Origin, Heads, Lines)) :-
    forall(member(Head, Heads), ( ansi_format(bold, "~s", [Head]), nl )),
    forall(member(Line, Lines), print_wrapped(Line)),
    indicators_text(Indicators, Names),
    format("    ~w: ", [Names]),
    (   Origin = library(Name)
    ->  manual_library(Name, _, Loading),
        ( Loading == explicit -> Note = ', after use_module/1' ; Note = '' ),
        format("library(~w)~w~n~n", [Name, Note])
    ;   format("built in~n~n")
    ).

indicators_text(Indicators, Text) :-
    maplist([Indicator, One]>>format(atom(One), "~q", [Indicator]), Indicators, Texts),
    atomic_list_concat(Texts, ', ', Text).

print_wrapped("") :- !, nl.
print_wrapped(Line) :-
    (   string_length(Line, Length),
        Length > 96,
        aggregate_all(max(At), ( sub_string(Line, At, _, _, " "), At =< 76 ), Break)
    ->  sub_string(Line, 0, Break, _, First),
        Next is Break + 1,
        sub_string(Line, Next, _, 0, Rest),
        format("    ~s~n", [First]),
        print_wrapped(Rest)
    ;   format("    ~s~n", [Line])
    ).

%!  apropos(+Word)
%   Lists the predicates whose name or documentation holds Word, in any case; those by name first.
apropos(Word) :-
    text_to_string(Word, Text),
    string_lower(Text, Wanted),
    findall(Match, match(Wanted, Match), Found),
    sort(Found, Matches),
    (   Matches == []
    ->  print_message(help, format("Nothing has to do with `~w`.", [Word]))
    ;   forall(member(match(_, Indicator, Summary), Matches),
               format("~q ~t~28|~s~n", [Indicator, Summary]))
    ).

match(Wanted, match(Rank, Name/Arity, Summary)) :-
    manual_entry(entry(Indicators, _, _, Lines)),
    atomic_list_concat(Lines, ' ', Text),
    member(Name/Arity, Indicators),
    ( holds(Name, Wanted) -> Rank = 1 ; holds(Text, Wanted) -> Rank = 2 ),
    (   sub_string(Text, 0, 69, After, Start),
        After > 3
    ->  string_concat(Start, "...", Summary)
    ;   atom_string(Text, Summary)
    ).

holds(Text, Wanted) :-
    string_lower(Text, Lower),
    sub_string(Lower, _, _, _, Wanted).
