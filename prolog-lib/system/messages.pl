/*  Printing messages.

    A message is a term. The grammar in message_texts.pl, or a program's prolog:message//1, turns it
    into a list of lines' parts: Format-Arguments, Format, nl, ansi(Style, Format, Arguments),
    url(Place), flush and at_same_line.
*/

:- module('$messages',
          [ print_message/2, print_message_lines/3, message_to_codes/3, message_to_string/2,
            '$unknown_procedure'/1, '$report_exception'/3, '$end_output_line'/0, '$exception_text'/2
          ]).

:- use_module(library(backtraces)).
:- use_module(library(message_texts)).

%  The messages that this thread is printing, so that a hook that prints cannot loop.
:- thread_local printing/1.

%! print_message(+Kind, +Message)
%  Prints Message on user_error, unless user:thread_message_hook/3 or user:message_hook/3 takes it.
%  Kind is error, warning, informational, help, silent or debug(Topic).
print_message(Kind, Message) :-
    must_be(nonvar, Kind),
    deliver(Kind, Message, []).

%! '$report_exception'(+Kind, +Message, +Ball)
%  Prints Message, and where Ball came from. Nothing may have been thrown since Ball.
'$report_exception'(Kind, Message, Ball) :-
    origin_lines(Ball, Origin),
    deliver(Kind, Message, Origin).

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
    once(backtrace_lines(Ball, Entries, Lines, [])).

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

show(silent, _, _) :- !.
show(Kind, _, _) :-
    ( Kind == informational ; Kind == banner ),
    current_prolog_flag(verbose, silent),
    !.
show(Kind, Message, Lines) :-
    catch('$end_output_line', error(_, _), true),
    (   ( Kind == error ; Kind == warning ),
        source_location(File, Line)
    ->  (   has_own_place(Message)
        ->  Placed = Lines
        ;   indented(Lines, Indented),
            Placed = ['~w:~d:'-[File, Line], nl, '   '|Indented]
        ),
        print_message_lines(user_error, kind(Kind), Placed),
        count(Kind)
    ;   print_message_lines(user_error, kind(Kind), Lines)
    ).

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
    atom_concat(on_, Kind, Flag),
    current_prolog_flag(Flag, Action),
    (   Action == halt
    ->  halt(1)
    ;   Action == status
    ->  '$note_load_error'
    ;   true
    ).

has_own_place(Message) :- subsumes_term(error(syntax_error(_), source(_, _, _, _)), Message).
has_own_place(Message) :- subsumes_term(source_encoding(_, _), Message).

indented([], []).
indented([Part|Parts], [Part|Indented]) :-
    (   Part == nl
    ->  Indented = ['   '|Rest]
    ;   Indented = Rest
    ),
    indented(Parts, Rest).

prefix(Kind, Stream, Prefix) :-
    prefix(Kind, Plain),
    (   colour(Kind, Colour),
        current_prolog_flag(color_term, true),
        '$is_terminal'(Stream)
    ->  format(atom(Prefix), '\e[~wm~w\e[0m', [Colour, Plain])
    ;   Prefix = Plain
    ).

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
    (   Lines == []
    ->  true
    ;   with_output_to(string(Whole), write_lines(Lines, Prefix)),
        '$without_secrets'(Whole, Text),
        (   Lines = [at_same_line|_]
        ->  format(Stream, '~s', [Text])
        ;   format(Stream, '~N~s', [Text])
        ),
        flush_output(Stream)
    ).

write_lines([at_same_line|Parts], Prefix) :- !, write_parts(Parts, Prefix).
write_lines(Parts, Prefix) :- write_part(Prefix), write_parts(Parts, Prefix).

write_parts([], _) :- nl.
write_parts([Part|Parts], Prefix) :-
    (   Part == flush,
        Parts == []
    ->  true
    ;   Part == nl
    ->  nl,
        write_part(Prefix),
        write_parts(Parts, Prefix)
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
part(full_stop) :- !, write('.').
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
