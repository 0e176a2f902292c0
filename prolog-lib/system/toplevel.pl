/*  The toplevel: reads queries from user_input and shows their answers.

    After an answer that may have alternatives it waits for `;`. On a terminal that is one key; on
    other input it is the next line, if that starts with `;`.
*/

:- module('$toplevel', [prolog/0, break/0, abort/0, prolog_interrupt/0]).

:- use_module(library(answers)).
:- use_module(library(earlier_values)).

%  Where Ctrl-C found the query that is being abandoned.
:- thread_local stopped_at/1.

%! prolog
%  Runs queries until the input ends.
prolog :-
    (   interactive
    ->  print_message(banner, banner)
    ;   true
    ),
    queries.

%! break
%  Runs queries until the input ends, and then goes on with what was running.
break :-
    flag('$break_level', Level, Level + 1),
    call_cleanup(queries, flag('$break_level', _, Level)),
    '$on_interrupt'('$toplevel':interrupted).

%! abort
%  Abandons the query. catch/3 cannot stop this, but cleanup handlers run.
abort :-
    ( current_predicate('$events':listener/3) -> '$event'(abort, []) ; true ),
    throw('$unwind'(abort)).

%! prolog_interrupt
%  Does what Ctrl-C does at the toplevel. Another thread can send it by thread_signal/2.
prolog_interrupt :- interrupted.

%  Ctrl-C aborts at most once in a turn, and so can never pass both catches.
queries :-
    repeat,
    '$catch_all'(turn(Outcome), Ball, pass_termination(Ball)),
    Outcome == end,
    !,
    format(user_output, '~N~n', []).

turn(Outcome) :-
    '$catch_all'(( '$on_interrupt'('$toplevel':interrupted), next_query(Outcome) ),
                 Ball,
                 uncaught(Ball)),
    !,
    '$on_interrupt'(true).

%  The terminal has echoed ^C, and has dropped the line that was being typed.
interrupted :-
    '$interrupted_entries'(Entries),
    asserta(stopped_at(Entries)),
    nl(user_output),
    abort.

pass_termination(Ball) :-
    ( Ball == '$unwind'(terminated) -> throw(Ball) ; true ).

uncaught(Ball) :-
    pass_termination(Ball),
    (   Ball == '$unwind'(abort)
    ->  (   retract(stopped_at(Entries))
        ->  '$report_pending'(information, aborted, Entries)
        ;   '$report_exception'(information, aborted, Ball)
        ),
        ( interactive -> '$discard_input' ; true )
    ;   '$report_exception'(error, unhandled_exception(Ball), Ball)
    ).

interactive :-
    '$is_terminal'(user_input).

next_query(Outcome) :-
    '$current_source_module'(Module),
    (   interactive
    ->  format(user_output, '~N', []),
        with_output_to(atom(Prompt), write_prompt(Module))
    ;   Prompt = ''
    ),
    flush_output(user_output),
    (   catch('$query_text'(Prompt, Text), error(Formal, Context), unreadable(Formal, Context, Text))
    ->  parse(Text, Module, Read, Named),
        (   Read == end_of_file
        ->  Outcome = end
        ;   nb_setval('$query', Module:Read),
            unseen(prepared(Read, Named, Query, Bindings)),
            unseen(expand_goal(Query, Goal)),
            answers(Module:Goal, Bindings)
        )
    ;   true
    ).

prepared(Read, Named, Query, Bindings) :-
    (   current_predicate(user:expand_query/4),
        user:expand_query(Read, Query, Named, Bindings)
    ->  true
    ;   with_earlier_values(Read, Named, Query, Bindings)
    ).

write_prompt(Module) :-
    flag('$break_level', Level, Level),
    ( Level > 0 -> format('[~d] ', [Level]) ; true ),
    '$watch'(Watch, Watch),
    ( Watch == everything -> write('[trace] ') ; Watch == spy_points -> write('[debug] ') ; true ),
    ( Module == user -> true ; format('~q: ', [Module]) ),
    write('?- ').

%  Reading again would only repeat the error.
unreadable(Formal, Context, "") :-
    print_message(error, error(Formal, Context)).

parse(Text, Module, Query, Bindings) :-
    setup_call_cleanup(
        open_string(Text, Stream),
        catch(read_term(Stream, Query, [variable_names(Bindings), module(Module)]),
              error(syntax_error(What), stream(_, _, _, Offset)),
              throw(error(syntax_error(What), string(Text, Offset)))),
        close(Stream)).

%  The program's hooks are no part of the query, so the tracer must not see them.
unseen(Goal) :-
    (   '$watch'(nothing, nothing)
    ->  once(Goal)
    ;   notrace(Goal)
    ).

answers(Goal, Bindings) :-
    (   prolog_current_choice(Before),
        call(Goal),
        prolog_current_choice(After),
        ( Before == After -> Determinate = true ; Determinate = false ),
        current_prolog_flag(answer_write_options, Options),
        unseen(( shown_bindings(Bindings, Shown), accepted(Shown, Options, Determinate) ))
    ->  true
    ;   format(user_output, '~N', []),
        ansi_format(user_output, [bold, fg(red)], 'false.', []),
        format(user_output, '~n~n', [])
    ).

shown_bindings(Bindings, Shown) :-
    (   current_predicate(user:expand_answer/2),
        user:expand_answer(Bindings, Own)
    ->  Shown = Own
    ;   Shown = Bindings
    ),
    remember_values(Shown).

%  Shows an answer. Fails if the user wants another.
accepted(Bindings, Options, Determinate) :-
    answer_text(Bindings, Options, Text),
    format(user_output, '~N', []),
    (   Text == "true"
    ->  ansi_format(user_output, bold, true, [])
    ;   write(user_output, Text)
    ),
    (   Determinate == true
    ->  string_length(Text, Length),
        string_code(Length, Text, Last),
        ( code_type(Last, prolog_symbol) -> Stop = ' .' ; Stop = '.' ),
        format(user_output, '~w~n~n', [Stop])
    ;   write(user_output, ' '),
        flush_output(user_output),
        choice(Choice),
        obey(Choice, Bindings, Options)
    ).

choice(Choice) :-
    (   interactive
    ->  get_single_char(Code),
        ( Code < 0 -> Choice = stop ; key(Keys, Choice), memberchk(Code, Keys) -> true ; Choice = help )
    ;   peek_char(user_input, ;)
    ->  get_char(user_input, _),
        skip_blank_rest,
        Choice = next
    ;   Choice = stop
    ).

key(`; nr\t`, next).
key(`.\n\rca\x03\\x04\`, stop).
key(`w`, write).
key(`p`, print).

obey(next, _, _) :-
    format(user_output, ';~n', []),
    fail.
obey(stop, _, _) :-
    format(user_output, '.~n~n', []).
obey(write, Bindings, _) :-
    format(user_output, '[write]~n', []),
    accepted(Bindings, [quoted(true), spacing(next_argument)], false).
obey(print, Bindings, _) :-
    format(user_output, '[print]~n', []),
    current_prolog_flag(answer_write_options, Options),
    accepted(Bindings, Options, false).
obey(help, Bindings, Options) :-
    format(user_output, '~n  ; or Space  the next answer~t~32|w  write this one in full~n', []),
    format(user_output, '  . or Return stop here~t~32|p  abbreviate it~n', []),
    accepted(Bindings, Options, false).

%  Takes what remains of the line, unless that holds more than layout.
skip_blank_rest :-
    peek_char(user_input, Char),
    (   Char == '\n'
    ->  get_char(user_input, _)
    ;   memberchk(Char, [' ', '\t', '\r'])
    ->  get_char(user_input, _),
        skip_blank_rest
    ;   true
    ).
