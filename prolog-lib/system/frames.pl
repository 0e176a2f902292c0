/*  The clauses that wait for the running goal, and the choice points.

    A frame is a clause of the program that has goals left to run. Its number holds its level, counted
    from the engine's oldest frame, and the number of its clause's place. So a frame can be asked about
    even by its own last goal, when it has gone.
*/

:- module('$frames',
          [prolog_current_frame/1, prolog_frame_attribute/3, prolog_choice_attribute/3]).

:- meta_predicate prolog_frame_attribute(+, +, :).

%  numbered(Place, Number). A place is as '$backtrace'/1 has it.
:- dynamic numbered/2.

%! prolog_current_frame(-Frame)
%  Frame is an integer that stands for the innermost clause with goals left. Level 0 is the engine.
prolog_current_frame(Frame) :-
    '$frame_count'(Level),
    frame_at(Level, Frame).

frame_at(Level, Frame) :-
    ( '$frame_place'(Level, Place) -> true ; Place = place(system:call/1, none, system) ),
    frame(Level, Place, Frame).

frame(Level, Place, Frame) :-
    (   numbered(Place, Known)
    ->  Number = Known
    ;   with_mutex('$frames', number_place(Place, Number))
    ),
    Frame is Level << 24 \/ Number.

number_place(Place, Number) :- numbered(Place, Number), !.
number_place(Place, Number) :-
    flag('$frame_places', Last, Last + 1),
    Number is Last + 1,
    assertz(numbered(Place, Number)).

%! prolog_frame_attribute(+Frame, +Key, :Value)
%  Key is `level`, `parent`, `top`, `predicate_indicator`, `context_module`, `clause`, `hidden`,
%  `skipped`, `goal`, `parent_goal` or parent_goal(Parent). Arguments are not kept, so those of a
%  goal are new variables.
prolog_frame_attribute(Frame, Key, Qualified) :-
    Frame \== none,
    must_be(nonneg, Frame),
    must_be(callable, Key),
    Level is Frame >> 24,
    Number is Frame /\ 0xffffff,
    ( numbered(Place, Number) -> true ; existence_error(frame, Frame) ),
    strip_module(Qualified, Caller, Value),
    attribute(Key, Level, Place, Caller, Value).

attribute(level, Level, _, _, Value) :- !, Value = Level.
attribute(parent, Level, _, _, Parent) :- !, parent(Level, Parent).
attribute(top, Level, _, _, Value) :- !, ( Level =:= 0 -> Value = true ; Value = false ).
attribute(hidden, Level, _, _, Value) :- !, attribute(top, Level, _, _, Value).
attribute(skipped, _, _, _, Value) :- !, Value = false.
attribute(context_module, _, place(Module:_, _, _), _, Value) :- !, Value = Module.
attribute(predicate_indicator, _, place(Module:Indicator, _, _), Caller, Value) :-
    !,
    seen_from(Caller, Module:Indicator, Value).
attribute(goal, _, Place, Caller, Value) :-
    !,
    head(Place, Head),
    seen_from(Caller, Head, Value).
attribute(clause, _, Place, _, Reference) :-
    !,
    Place = place(_, File:Line, _),
    head(Place, Head),
    once(( nth_clause(Head, _, Found),
           clause_property(Found, line_count(Line)),
           clause_property(Found, file(File))
         )),
    Reference = Found.
attribute(parent_goal, Level, Place, Caller, Goal) :-
    !,
    attribute(parent_goal(_), Level, Place, Caller, Goal).
attribute(parent_goal(Parent), Level, Place, Caller, Goal) :-
    !,
    must_be(callable, Goal),
    '$predicate_property'(Caller, Goal, implementation_module(Home)),
    functor(Goal, Name, Arity),
    (   Place = place(Home:Name/Arity, _, _)
    ->  Found = Level
    ;   '$frame_of'(Home:Goal, Level, Found)
    ),
    parent(Found, Parent).
attribute(Key, _, _, _, _) :- domain_error(frame_attribute, Key).

parent(Level, Parent) :-
    Level > 0,
    Below is Level - 1,
    frame_at(Below, Parent).

head(place(Module:Name/Arity, _, _), Module:Head) :- functor(Head, Name, Arity).

seen_from(Caller, Module:Plain, Value) :-
    ( Module == Caller -> Value = Plain ; Value = Module:Plain ).

%! prolog_choice_attribute(+Choice, +Key, -Value)
%  Of a choice point from prolog_current_choice/1, Key is `parent`, `frame` or `type`. The type is
%  `clause`, `jump`, `foreign`, `catch`, `none` or `top`.
prolog_choice_attribute(Choice, Key, Value) :-
    must_be(atom, Key),
    ( memberchk(Key, [parent, frame, type]) -> true ; domain_error(choice_attribute, Key) ),
    (   '$choice_point'(Choice, Type, Parent, Level, Place)
    ->  (   Key == type
        ->  Value = Type
        ;   Key == parent
        ->  Type \== top,
            Value = Parent
        ;   Place == none
        ->  frame_at(0, Value)
        ;   frame(Level, Place, Value)
        )
    ;   existence_error(choice, Choice)
    ).
