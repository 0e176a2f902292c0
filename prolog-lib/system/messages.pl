/*  Printing messages.

    A message is a term. The grammar in message_texts.pl, or a program's prolog:message//1, turns it
    into a list of lines' parts: Format-Arguments, Format, nl, ansi(Style, Format, Arguments),
    url(Place), flush and at_same_line.
*/

:- module('$messages',
          [ print_message/2, print_message_lines/3, message_to_codes/3, message_to_string/2,
            '$unknown_procedure'/1, '$report_exception'/3, '$report_pending'/3,
            '$end_output_line'/0, '$exception_text'/2, '$optional_flag'/2
          ]).

:- use_module(library(backtraces)).
:- use_module(library(message_texts)).

%  The messages that this thread is printing, so that a hook that prints cannot loop.
:- thread_local printing/1.

%! print_message(+Kind, +Message)
%  Prints Message on user_error, unless user:thread_message_hook/3 or user:message_hook/3 takes it.
%  Kind is error, warning, informational, help, silent or debug(Topic). user:message_property/2 may
%  give any kind a stream/1, prefix/1, tag/1, color/1 or wait/1.
print_message(Kind, Message) :-
    must_be(nonvar, Kind),
    deliver(Kind, Message, []).

%! '$report_exception'(+Kind, +Message, +Ball)
%  Prints Message, and where Ball came from. Nothing may have been thrown since Ball.
'$report_exception'(Kind, Message, Ball) :-
    '$backtrace'(Entries),
    root(Message, Root),
    unwatched(backtrace_lines(Ball, Entries, Root, Origin, [])),
    deliver(Kind, Message, Origin).

%! '$report_pending'(+Kind, +Message, +Entries)
%  Prints Message, and the places of Entries, which are as '$pending'/1 gives them.
'$report_pending'(Kind, Message, Entries) :-
    root(Message, Root),
    unwatched(pending_lines(Entries, Root, Places, [])),
    deliver(Kind, Message, Places).

%  The goal that was running, as far as the message and the surroundings tell.
root(Message, Root) :-
    (   ( Message = goal_raised(Goal, _) ; Message = initialization_error(Goal, _, _) ),
        nonvar(Goal)
    ->  (   atom(Goal), catch('$parse'(Goal, Read), error(_, _), fail) -> Root = user:Read
        ;   Root = user:Goal
        )
    ;   source_location(_, _)
    ->  (   prolog_load_context(term, (:- Goal)), prolog_load_context(module, Module)
        ->  Root = Module:Goal
        ;   Root = unknown
        )
    ;   nb_current('$query', Query)
    ->  Root = Query
    ;   Root = unknown
    ).

unwatched(Goal) :-
    (   '$watch'(nothing, nothing) -> once(Goal) ; notrace(Goal) ).

%! '$exception_text'(+Ball, -Text)
%  Text says what Ball means and where it came from. Nothing may have been thrown since Ball.
'$exception_text'(Ball, Text) :-
    origin_lines(Ball, Origin),
    (   subsumes_term(error(_, _), Ball)
    ->  lines(Ball, Own)
    ;   '$shown_depth'(Ball, Depth),
        Own = ['~W'-[Ball, [quoted(true), max_depth(Depth)]]]
    ),
    append([Own, Origin, [flush]], Parts),
    with_output_to(string(Text), write_lines(Parts, '')).

origin_lines(Ball, Lines) :-
    '$backtrace'(Entries),
    once(backtrace_lines(Ball, Entries, none, Lines, [])).

%  The tracer does not follow into the program's hooks.
deliver(Kind, Message, More) :-
    '$watch'(Watch, Watch),
    (   Watch == nothing
    ->  \+ \+ ( lines(Message, Own),
                append(Own, More, Lines),
                (   hooked(Message, Kind, Lines)
                ->  true
                ;   show(Kind, Message, Lines)
                )
              )
    ;   notrace(deliver(Kind, Message, More))
    ).

lines(Message, Lines) :-
    (   catch(translate_message(Message, Lines, []), _, fail)
    ->  true
    ;   Lines = ['Unknown message: ~q'-[Message]]
    ).

hooked(Message, Kind, Lines) :-
    member(Name, [thread_message_hook, message_hook]),
    functor(Hook, Name, 3),
    \+ \+ clause(user:Hook, _),
    aggregate_all(count, printing(_), Depth),
    Depth < 4,
    setup_call_cleanup(asserta(printing(Kind)),
                       once(call(user:Name, Message, Kind, Lines)),
                       once(retract(printing(_)))),
    !.

property(Kind, Property) :-
    current_predicate(user:message_property/2),
    once(user:message_property(Kind, Property)).

show(silent, _, _) :- !.
show(Kind, _, _) :-
    ( Kind == informational ; Kind == banner ),
    current_prolog_flag(verbose, silent),
    !.
show(Kind, Message, Lines) :-
    catch('$end_output_line', error(_, _), true),
    (   property(Kind, stream(Stream)) -> true ; Stream = user_error ),
    (   ( Kind == error ; Kind == warning )
    ->  (   source_location(File, Line),
            \+ has_own_place(Message)
        ->  indented(Lines, Indented),
            Placed = ['~w:~d:'-[File, Line], nl, '   '|Indented]
        ;   Placed = Lines
        ),
        print_message_lines(Stream, kind(Kind), Placed),
        count(Kind)
    ;   print_message_lines(Stream, kind(Kind), Lines)
    ),
    (   property(Kind, wait(Seconds)) -> sleep(Seconds) ; true ).

%! '$optional_flag'(+Name, -Value)
%  The user has made a flag Name. Asking for it by name would be an error under the flag iso.
'$optional_flag'(Name, Value) :-
    current_prolog_flag(Own, Value),
    Own == Name,
    !.

%! '$end_output_line'
%  Flushes user_output. If user_error shares its terminal, ends any line that it has begun.
'$end_output_line' :-
    (   '$is_terminal'(user_output),
        '$is_terminal'(user_error)
    ->  format(user_output, '~N', [])
    ;   true
    ),
    flush_output(user_output).

count(Kind) :-
    '$count_message'(Kind),
    atom_concat(on_, Kind, Flag),
    current_prolog_flag(Flag, Action),
    (   Action == halt
    ->  halt(1)
    ;   Action == status,
        source_location(_, _)
    ->  '$note_load_error'
    ;   true
    ).

has_own_place(Message) :- subsumes_term(error(syntax_error(_), source(_, _, _, _)), Message).
has_own_place(Message) :- subsumes_term(source_encoding(_, _), Message).
has_own_place(Message) :- subsumes_term(check(_, site(_:_, _)), Message).

indented([], []).
indented([Part|Parts], [Part|Indented]) :-
    (   Part == nl
    ->  Indented = ['   '|Rest]
    ;   Indented = Rest
    ),
    indented(Parts, Rest).

prefix(Kind, Stream, Prefix) :-
    (   property(Kind, prefix(Plain)) -> true
    ;   property(Kind, tag(Tag)) -> Plain = '~w: '-[Tag]
    ;   prefix(Kind, Plain)
    ),
    (   current_prolog_flag(color_term, true),
        '$is_terminal'(Stream),
        colour(Kind, Colour)
    ->  with_output_to(string(Text), write_part(Plain)),
        Prefix = '\e[~wm~w\e[0m'-[Colour, Text]
    ;   Prefix = Plain
    ).

colour(Kind, Colour) :- property(Kind, color(Style)), !, '$ansi_codes'(Style, Colour).
colour(error, '1;31').
colour(warning, '1;33').

prefix(error, 'ERROR: ') :- !.
prefix(warning, 'Warning: ') :- !.
prefix(informational, '% ') :- !.
prefix(information, '% ') :- !.
prefix(debug(_), '% ') :- !.
prefix(_, '').

%! print_message_lines(+Stream, +Prefix, +Lines)
%  Prints a translated message, with Prefix before each line. That is a format, or kind(Kind).
print_message_lines(Stream, Prefix0, Lines) :-
    (   Prefix0 = kind(Kind)
    ->  prefix(Kind, Stream, Prefix)
    ;   Prefix = Prefix0
    ),
    must_be(list, Lines),
    (   Lines == [],
        Prefix0 = kind(_)
    ->  true
    ;   with_output_to(string(Whole), write_lines(Lines, Prefix)),
        '$without_secrets'(Whole, Text),
        (   Lines \= [at_same_line|_],
            starts_line(Prefix0)
        ->  format(Stream, '~N~s', [Text])
        ;   format(Stream, '~s', [Text])
        ),
        flush_output(Stream)
    ).

starts_line(kind(_)).
starts_line(Format-_) :- starts_line(Format).
starts_line(Format) :- atomic(Format), sub_string(Format, 0, _, _, "~N").

write_lines([at_same_line|Parts], Prefix) :- !, write_parts(Parts, Prefix).
write_lines(Parts, Prefix) :- write_part(Prefix), write_parts(Parts, Prefix).

write_parts([], _) :- nl.
write_parts([Part|Parts], Prefix) :-
    (   Part == flush,
        Parts == []
    ->  true
    ;   Part == nl
    ->  nl,
        ( Parts == [] -> true ; write_part(Prefix), write_parts(Parts, Prefix) )
    ;   current_predicate(prolog:message_line_element/2),
        current_output(Stream),
        prolog:message_line_element(Stream, Part)
    ->  write_parts(Parts, Prefix)
    ;   write_part(Part),
        write_parts(Parts, Prefix)
    ).

write_part(Part) :-
    (   catch(part(Part), error(_, _), fail)
    ->  true
    ;   format('[cannot be formatted: ~q]', [Part])
    ).

part(Format-Arguments) :- !, format(Format, Arguments).
part(ansi(_, Format, Arguments)) :- !, format(Format, Arguments).
part(url(Place)) :- !, write(Place).
part(url(_, Label)) :- !, write(Label).
part(full_stop) :- !, write_term('.', [partial(true)]).
part(Part) :- memberchk(Part, [flush, at_same_line, eol, begin(_, _), end(_)]), !.
part(Format) :- format(Format, []).

%! message_to_codes(?Kind, +Message, -Codes)
%  Codes is the text of Message, without prefixes or a final newline.
message_to_codes(_, Message, Codes) :-
    lines(Message, Lines),
    append(Lines, [flush], Parts),
    with_output_to(codes(Codes), write_lines(Parts, '')).

%! message_to_string(+Message, -String)
%  String is the text of Message, without prefixes or a final newline.
message_to_string(Message, String) :-
    message_to_codes(_, Message, Codes),
    string_codes(String, Codes).

%! '$unknown_procedure'(+Indicator)
%  What an undefined predicate does when the flag unknown is `warning`.
'$unknown_procedure'(Indicator) :-
    print_message(warning, error(existence_error(procedure, Indicator), Indicator)),
    fail.
