% What the Rust API runs for its host.

:- module('$embedding', ['$host_load'/2, '$host_explain'/3]).

%!  '$host_load'(+Source, -Reports)
%   Loads file(Name) or text(Name, Text) into `user`. Reports has a report(Kind, Message, Text,
%   Place) for each error and warning, which are not printed.

'$host_load'(Source, Reports) :-
    message_queue_create(Queue),
    asserta(user:(thread_message_hook(Message, Kind, _) :- '$embedding':note(Queue, Kind, Message))),
    load(Source),
    noted(Queue, Reports).

load(file(Name)) :-
    consult(user:Name).
load(text(Name, Text)) :-
    open_string(Text, Stream),
    load_files(user:Name, [stream(Stream)]).

note(Queue, Kind, Message) :-
    ( Kind == error ; Kind == warning ),
    !,
    place(Message, Place),
    sentence(Message, Text),
    thread_send_message(Queue, report(Kind, Message, Text, Place)).

noted(Queue, Reports) :-
    (   thread_get_message(Queue, Report, [timeout(0)])
    ->  Reports = [Report|Rest],
        noted(Queue, Rest)
    ;   Reports = []
    ).

%   at(File, Line, Column), with whatever is not known left unbound. Columns count from 0.
place(Message, at(File, Line, Column)) :-
    (   own_place(Pattern, File, Line, Column),
        subsumes_term(Pattern, Message)
    ->  Pattern = Message
    ;   '$load_position'(at(_, File, Line, Column, _))
    ->  true
    ;   true
    ).

own_place(error(syntax_error(_), source(File, Line, Column, _)), File, Line, Column).
own_place(initialization_error(_, _, File:Line), File, Line, _).
own_place(initialization_failure(_, File:Line), File, Line, _).

sentence(Message, Text) :-
    message_to_codes(_, Message, Codes),
    string_codes(Text, Codes).

%!  '$host_explain'(+Ball, -Text, -Place)
%   Text says what this thread's latest exception means. Place is that of the innermost clause
%   that it passed.

'$host_explain'(Ball, Text, at(File, Line, _)) :-
    '$backtrace'(Entries),
    ignore(memberchk(clause(place(_, File:Line, user), _), Entries)),
    sentence(unhandled_exception(Ball), Text).
