% library(prolog_stack) gives the pending clauses, also from inside an engine.
:- use_module(library(prolog_stack)).

outer(Goal) :- inner(2, Goal), done.
inner(0, Goal) :- !, call(Goal), done.
inner(N, Goal) :- M is N - 1, inner(M, Goal), done.
asker(Frames) :- new_engine(F, outer(get_prolog_backtrace(5, F)), Engine), get(Engine, the(Frames)), done.
choice(1) :- done.
choice(2).
done.

described(Frame, Name:Line) :-
    prolog_stack_frame_property(Frame, predicate(user:Name/_)),
    once(prolog_stack_frame_property(Frame, location(_:Line))).

on_error_stream(Goal, Text) :-
    stream_property(Old, alias(user_error)),
    with_output_to(string(Text),
                   setup_call_cleanup(( current_output(Out), set_stream(Out, alias(user_error)) ),
                                      once(Goal),
                                      set_stream(Old, alias(user_error)))).

has(Text, Part) :- once(sub_string(Text, _, _, _, Part)).

:- begin_tests(stack).

test(frames, Places == [inner:5, inner:6, inner:6, outer:4, asker:7]) :-
    asker(Frames),
    once(maplist(described, Frames, Places)).
test(levels, Below =:= Level - 1) :-
    outer(get_prolog_backtrace(2, [First, Second])),
    once(prolog_stack_frame_property(First, level(Level))),
    once(prolog_stack_frame_property(Second, level(Below))).
test(printed) :-
    outer(get_prolog_backtrace(1, Frames)),
    with_output_to(string(Text), print_prolog_backtrace(current_output, Frames, [show_file(basename)])),
    string_concat(_, "] inner/2 at stack.pl:5\n", Text).
test(in_error) :-
    catch_with_backtrace(outer(atom_length(_, _)), Error, true),
    Error = error(instantiation_error, context(prolog_stack([_|_]), _)),
    message_to_string(Error, Text),
    has(Text, "atom_length/2: Arguments"),
    has(Text, "outer/1 at").
test(strict_catcher) :- catch_with_backtrace(atom_length(_, _), error(_, context(_:atom_length/2, _)), true).
test(other_ball, throws(b)) :- catch_with_backtrace(throw(b), a, true).
test(choice_point) :-
    on_error_stream(( choice(_), print_last_choicepoint ), Text),
    has(Text, "choice/1 at").

:- end_tests(stack).
