/*  The clauses that are waiting for the present goal.

    A backtrace is a list of frames, the innermost first. It has the program's own clauses, without
    their arguments. One that has reached its last goal has no frame.
*/

:- module(prolog_stack,
          [ backtrace/1, catch_with_backtrace/3, get_prolog_backtrace/2, get_prolog_backtrace/3,
            print_last_choicepoint/0, print_prolog_backtrace/2, print_prolog_backtrace/3,
            prolog_stack_frame_property/2
          ]).

:- use_module(library(backtraces)).

:- meta_predicate catch_with_backtrace(0, ?, 0).

%! backtrace(+MaxDepth)
%  Prints the innermost MaxDepth frames on user_error.
backtrace(MaxDepth) :-
    get_prolog_backtrace(MaxDepth, Frames),
    print_prolog_backtrace(user_error, Frames).

%! get_prolog_backtrace(+MaxDepth, -Frames)
%! get_prolog_backtrace(+MaxDepth, -Frames, +Options)
%  Frames are the innermost MaxDepth frames. No option changes them.
get_prolog_backtrace(MaxDepth, Frames) :- get_prolog_backtrace(MaxDepth, Frames, []).

get_prolog_backtrace(MaxDepth, Frames, Options) :-
    must_be(nonneg, MaxDepth),
    must_be(list, Options),
    '$pending'(Entries),
    frames(Entries, MaxDepth, Frames).

frames(Entries, MaxDepth, Frames) :-
    aggregate_all(sum(Count),
                  ( member(clause(place(_, _, user), Count), Entries) ; member(more(Count), Entries) ),
                  Depth),
    findall(Place,
            limit(MaxDepth,
                  ( member(clause(Place, Count), Entries), arg(3, Place, user), between(1, Count, _) )),
            Places),
    foldl(frame, Places, Frames, Depth, _).

frame(Place, frame(Level, Place, Head), Level, Below) :-
    Place = place(Module:Name/Arity, _, _),
    functor(Plain, Name, Arity),
    ( Module == user -> Head = Plain ; Head = Module:Plain ),
    Below is Level - 1.

%! prolog_stack_frame_property(+Frame, ?Property)
%  Property is level(Number), predicate(Module:Name/Arity) or location(File:Line).
prolog_stack_frame_property(frame(Level, _, _), level(Level)).
prolog_stack_frame_property(frame(_, place(Indicator, _, _), _), predicate(Indicator)).
prolog_stack_frame_property(frame(_, place(_, File:Line, _), _), location(File:Line)).

%! print_prolog_backtrace(+Stream, +Frames)
%! print_prolog_backtrace(+Stream, +Frames, +Options)
%  Writes a line for each frame. With show_file(basename), files are named without their folders.
print_prolog_backtrace(Stream, Frames) :- print_prolog_backtrace(Stream, Frames, []).

print_prolog_backtrace(Stream, Frames, Options) :-
    must_be(list, Frames),
    option(show_file(Files), Options, absolute),
    forall(member(Frame, Frames),
           (   phrase(frame_line(Files, Frame), Line)
           ->  print_message_lines(Stream, '~N', Line)
           ;   type_error(stack_frame, Frame)
           )).

frame_line(Files, frame(Level, place(Indicator, Source, Class), _)) -->
    {   Files == basename, Source = Path:Line
    ->  file_base_name(Path, Name),
        Shown = Name:Line
    ;   Shown = Source
    },
    ['  [~D] '-[Level]],
    place(place(Indicator, Shown, Class)).

%! catch_with_backtrace(:Goal, ?Catcher, :Recovery)
%  Where this library is imported: as catch/3, but the context of an error becomes
%  context(prolog_stack(Frames), Comment), which print_message/2 shows, if Catcher allows that.
catch_with_backtrace(Goal, Catcher, Recovery) :-
    catch(Goal, Ball, recover(Ball, Catcher, Recovery)).

recover(Ball, Catcher, Recovery) :-
    (   with_stack(Ball, Richer), Catcher = Richer -> call(Recovery)
    ;   Catcher = Ball -> call(Recovery)
    ;   throw(Ball)
    ).

with_stack(error(Formal, Context), error(Formal, context(prolog_stack(Frames), Comment))) :-
    '$backtrace'(Passed),
    '$pending'(Waiting),
    (   subsumes_term(existence_error(procedure, _), Formal) -> true
    ;   \+ \+ Context = context(_, _),
        copy_term(Context, context(Culprit, Comment)),
        \+ subsumes_term(prolog_stack(_), Culprit)
    ),
    append(Passed, Waiting, Entries),
    frames(Entries, 20, Own),
    (   subsumes_term(system:_/_, Culprit)
    ->  ( Own = [frame(Depth, _, _)|_] -> Level is Depth + 1 ; Level = 1 ),
        frame(place(Culprit, none, system), First, Level, _),
        Frames = [First|Own]
    ;   Frames = Own
    ).

:- multifile prolog:message//1.

prolog:message(error(Formal, Context)) -->
    { subsumes_term(context(prolog_stack(_), _), Context),
      Context = context(prolog_stack(Frames), Comment),
      ignore(Frames = [frame(_, place(Culprit, _, system), _)|_])
    },
    translate_message(error(Formal, context(Culprit, Comment))),
    frame_lines(Frames).

frame_lines([]) --> [].
frame_lines([Frame|Frames]) --> [nl], frame_line(absolute, Frame), frame_lines(Frames).

%! print_last_choicepoint
%  Prints the newest of the program's clauses that backtracking can go back into.
print_last_choicepoint :-
    '$alternatives'(Places),
    (   memberchk(place(Indicator, Source, user), Places)
    ->  phrase(place(place(Indicator, Source, user)), Where),
        Line = ['Backtracking goes on in '|Where]
    ;   Line = ['None of the program\'s clauses has a choice point.']
    ),
    print_message_lines(user_error, kind(information), Line).
