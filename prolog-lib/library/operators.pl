/*  Changing operators for a while, as tools that read other programs do.
*/

:- module(prolog_operator,
          [pop_operators/0, pop_operators/1, push_op/3, push_operators/1, push_operators/2]).

:- meta_predicate push_op(+, +, :), push_operators(:), push_operators(:, -).

%  pushed(Undo): the newest first.
:- thread_local pushed/1.

%! push_operators(:Declarations)
%  Obeys a list of op/3 terms, until pop_operators/0.
push_operators(Declarations) :-
    push_operators(Declarations, Undo),
    asserta(pushed(Undo)).

%! push_operators(:Declarations, -Undo)
%  Obeys a list of op/3 terms. pop_operators(Undo) takes that back.
push_operators(Qualified, Undo) :-
    strip_module(Qualified, Module, Declarations),
    must_be(list, Declarations),
    foldl(push(Module), Declarations, [], Undo).

%  A declaration that is refused takes the earlier ones back.
push(Module, Declaration, Undo0, Undo) :-
    catch(declare(Module, Declaration, Undo0, Undo), Error, ( pop_operators(Undo0), throw(Error) )).

declare(Outer, Declaration, Undo0, Undo) :-
    ( Declaration = op(Priority, Type, Qualified) -> true ; type_error(op, Declaration) ),
    strip_module(Outer:Qualified, Module, Names),
    must_be(atom, Type),
    ( is_list(Names) -> List = Names ; List = [Names] ),
    maplist(present(Module, Type), List, Old),
    op(Priority, Type, Module:Names),
    append(Old, Undo0, Undo).

present(Outer, Type, Qualified, op(Priority, Was, Module:Name)) :-
    strip_module(Outer:Qualified, Module, Name),
    (   current_op(Priority, Was, Module:Name), class(Was, Class), class(Type, Class) -> true
    ;   Priority = 0, Was = Type
    ).

class(fx, prefix).
class(fy, prefix).
class(xfx, infix).
class(xfy, infix).
class(yfx, infix).
class(xf, postfix).
class(yf, postfix).

%! push_op(+Priority, +Type, :Name)
%  As op/3. The next pop_operators/0 takes it back, with the push_operators/1 before it.
push_op(Priority, Type, Name) :-
    push_operators([op(Priority, Type, Name)], Own),
    ( retract(pushed(Earlier)) -> true ; Earlier = [] ),
    append(Own, Earlier, Undo),
    asserta(pushed(Undo)).

%! pop_operators
%  Takes back the last push_operators/1.
pop_operators :- ( retract(pushed(Undo)) -> pop_operators(Undo) ; true ).

%! pop_operators(+Undo)
%  Takes back the push_operators/2 that gave Undo.
pop_operators(Undo) :-
    must_be(list, Undo),
    forall(member(op(Priority, Type, Name), Undo), op(Priority, Type, Name)).
