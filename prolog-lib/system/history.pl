/*  Reading terms with a history, for a program's own command loop.
*/

:- module('$history', [read_term_with_history/2]).

%  event(Number, Text), the newest first. Text has its full stop.
:- thread_local event/2.

%! read_term_with_history(-Term, +Options)
%  As read_term/2, after a prompt. `!!.` stands for the last term, `!7.` for the seventh, and `!ab.`
%  for the last that starts so. The further options are prompt(Text), in which `~!` is the term's
%  number, show(Command), help(Command), no_save(Terms) and input(Stream).
read_term_with_history(Term, Options) :-
    option(prompt(Template), Options, '~! ?- '),
    ( event(Last, _) -> Number is Last + 1 ; Number = 1 ),
    atomic_list_concat(Parts, '~!', Template),
    atomic_list_concat(Parts, Number, Prompt),
    (   next_text(Options, Prompt, Typed)
    ->  split_string(Typed, "", " \t\r\n", [Text]),
        ( string_concat(Command, ".", Text) -> true ; Command = Text ),
        obey(Command, Text, Number, Options, Term)
    ;   read_term_with_history(Term, Options)
    ).

next_text(Options, Prompt, Text) :-
    (   option(input(Input), Options)
    ->  once(stream_property(Usual, alias(user_input))),
        setup_call_cleanup(set_stream(Input, alias(user_input)),
                           '$query_text'(Prompt, Text),
                           set_stream(Usual, alias(user_input)))
    ;   '$query_text'(Prompt, Text)
    ).

obey(Command, Text, Number, Options, Term) :-
    option(show(Show), Options, '!history'),
    option(help(Help), Options, '!help'),
    (   atom_string(Show, Command)
    ->  forall(order_by([asc(Old)], event(Old, Earlier)),
               format(user_output, '~t~d~4|  ~w~n', [Old, Earlier])),
        read_term_with_history(Term, Options)
    ;   atom_string(Help, Command)
    ->  forall(member(Keys-Meaning, ['!!'-'the last term', '!NUMBER'-'the term with that number',
                                     '!TEXT'-'the last term that starts so', Show-'all terms']),
               format(user_output, '  ~w.~t~16|~w~n', [Keys, Meaning])),
        read_term_with_history(Term, Options)
    ;   string_concat("!", Wanted, Command),
        Wanted \== "",
        \+ ( sub_atom(Wanted, 0, 1, _, First), memberchk(First, [',', ;, ' ']) )
    ->  (   recalled(Wanted, Earlier)
        ->  format(user_output, '~w~n', [Earlier]),
            accept(Earlier, Number, Options, Term)
        ;   print_message(warning, format('The history has no ~w', [Command])),
            read_term_with_history(Term, Options)
        )
    ;   accept(Text, Number, Options, Term)
    ).

recalled("!", Text) :- !, event(_, Text).
recalled(Digits, Text) :- number_string(Number, Digits), !, event(Number, Text).
recalled(Start, Text) :- event(_, Text), string_concat(Start, _, Text).

accept(Text, Number, Options, Term) :-
    exclude(is_own_option, Options, ReadOptions),
    setup_call_cleanup(open_string(Text, Stream), read_term(Stream, Read, ReadOptions), close(Stream)),
    option(no_save(Unsaved), Options, []),
    (   member(Skipped, [end_of_file|Unsaved]),
        Skipped == Read
    ->  true
    ;   asserta(event(Number, Text))
    ),
    Term = Read.

is_own_option(Option) :-
    compound(Option),
    functor(Option, Name, 1),
    memberchk(Name, [prompt, show, help, no_save, input]).
