% Capturing what a goal writes to the standard streams.

:- module(streams, [with_output_to/3]).

:- meta_predicate with_output_to(?, 0, +).

%! with_output_to(+Output, :Goal, +Options)
%  As with_output_to/2. With capture(Aliases), what Goal writes to `user_output` or `user_error`
%  goes there too, and with color(true) it is coloured as on a terminal.
with_output_to(Output, Goal, Options) :-
    option(capture(Aliases), Options, []),
    must_be(list(oneof([user_output, user_error])), Aliases),
    with_output_to(Output,
                   (   current_output(Stream),
                       ( option(color(true), Options) -> set_stream(Stream, tty(true)) ; true ),
                       captured(Aliases, Stream, Goal)
                   )).

captured([], _, Goal) :- once(Goal).
captured([Alias|Aliases], Stream, Goal) :-
    once(stream_property(Old, alias(Alias))),
    setup_call_cleanup(set_stream(Stream, alias(Alias)),
                       captured(Aliases, Stream, Goal),
                       set_stream(Old, alias(Alias))).
