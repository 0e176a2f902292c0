/*  Assertions, and messages that are printed only while their topic is switched on.

        ?- debug(parser), debug(parser, "saw ~q", [token]).
        % saw token
*/

:- module(prolog_debug,
          [ assertion/1, debug/1, debug/3, debug_message_context/1, debugging/1, debugging/2,
            list_debug_topics/0, list_debug_topics/1, nodebug/1
          ]).

:- meta_predicate assertion(0), debug(+, +, :).

:- multifile prolog:assertion_failed/2, prolog:debug_print_hook/3.
:- dynamic prolog:assertion_failed/2, prolog:debug_print_hook/3.

:- dynamic
    topic/2,                            % topic(Topic, Streams): it is on unless Streams is []
    context/1.

%! assertion(:Goal)
%  Goal holds. If not, and prolog:assertion_failed/2 does not take over, raises an error.
%  Binds nothing.
assertion(Goal) :-
    (   \+ \+ catch(Goal, Ball, broken(Ball, Goal)) -> true ; broken(fail, Goal) ).

broken(Reason, Goal) :-
    (   interruption(Reason) -> throw(Reason)
    ;   prolog:assertion_failed(Reason, Goal) -> true
    ;   '$pending'(Entries),
        exclude(subsumes_term(clause(place(_, _, system), _)), Entries, Callers),
        '$report_pending'(error, assertion_failed(Reason, Goal), Callers),
        throw(error(assertion_error(Reason, Goal), _))
    ).

interruption(time_limit_exceeded).
interruption(inference_limit_exceeded).
interruption('$aborted').

%! debug(+Topic)
%  Switches on the topics that unify with Topic. Topic > Target sends them to a stream or file.
debug(Spec) :-
    topic_and_stream(Spec, Topic, Stream),
    findall(Topic-Streams, retract(topic(Topic, Streams)), Known),
    forall(member(Name-Streams, Known),
           (   union(Streams, [Stream], More), assertz(topic(Name, More)) )),
    (   member(Name-_, Known), Name =@= Topic -> true ; assertz(topic(Topic, [Stream])) ).

topic_and_stream(Spec, Topic, Stream) :-
    (   nonvar(Spec), Spec = (Topic > Target)
    ->  (   is_stream(Target) -> Stream = Target
        ;   open(Target, append, Stream, [encoding(utf8)])
        )
    ;   Topic = Spec, Stream = user_error
    ).

%! nodebug(+Topic)
%  Switches off the topics that unify with Topic.
nodebug(Topic) :-
    findall(Topic, retract(topic(Topic, _)), Known),
    forall(member(Name, Known), assertz(topic(Name, []))).

%! debugging(?Topic)
%  Topic is switched on.
debugging(Topic) :- ( ground(Topic) -> once(topic(Topic, [_|_])) ; topic(Topic, [_|_]) ).

%! debugging(?Topic, ?On)
%  Topic is known, and On is true or false.
debugging(Topic, On) :- topic(Topic, Streams), ( Streams == [] -> On = false ; On = true ).

%! list_debug_topics
%! list_debug_topics(+Options)
%  Prints each known topic and whether it is on. Options may have search(Text), active(Boolean) and
%  output(Stream), or be just the text.
list_debug_topics :- list_debug_topics([]).

list_debug_topics(Given) :-
    (   is_list(Given) -> Options = Given ; Options = [search(Given)] ),
    forall(( topic(Topic, Streams),
             ( Streams == [] -> On = false ; On = true ),
             forall(member(Option, Options), is_listed(Option, Topic, On, Streams))
           ),
           format("~q~t~40| ~w~n", [Topic, On])).

is_listed(search(Text), Topic, _, _) :-
    !,
    format(atom(Name), "~q", [Topic]),
    sub_atom_icasechk(Name, _, Text).
is_listed(active(Wanted), _, On, _) :- !, On == Wanted.
is_listed(output(Stream), _, _, Streams) :- !, memberchk(Stream, Streams).
is_listed(_, _, _, _).

%! debug_message_context(+Change)
%  With +thread or +time, messages tell their thread or time; -thread and -time undo that.
debug_message_context(Change) :-
    must_be(oneof([+thread, -thread, +time, -time]), Change),
    (   Change = +What -> retractall(context(What)), assertz(context(What))
    ;   Change = -What, retractall(context(What))
    ).

%! debug(+Topic, +Format, :Arguments)
%  Prints a line as format/2 does, if Topic is on.
debug(Topic, Format, Arguments) :-
    (   topic(Topic, Streams), Streams \== []
    ->  strip_module(Arguments, Module, Plain),
        (   prolog:debug_print_hook(Topic, Format, Plain) -> true
        ;   forall(member(Stream, Streams), print_line(Stream, Format, Module, Plain))
        )
    ;   true
    ).

print_line(Stream, Format, Module, Arguments) :-
    catch(Module:format(string(Text), Format, Arguments), error(_, _),
          format(string(Text), "[cannot be formatted: ~q]", [Format-Arguments])),
    findall(Label, ( context(What), label(What, Label) ), Labels),
    atomic_list_concat(Labels, Prefix),
    format(Stream, "~N% ~w~w~n", [Prefix, Text]),
    flush_output(Stream).

label(thread, Label) :- thread_self(Thread), format(atom(Label), "[Thread ~w] ", [Thread]).
label(time, Label) :- get_time(Now), format(atom(Label), "[~3f] ", [Now]).
