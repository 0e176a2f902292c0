/*  Raising the standard errors, and checking the types of arguments.

    A program adds a type with a clause for error:has_type/2.
*/

:- module(error,
          [ current_type/3, domain_error/2, existence_error/2, existence_error/3,
            instantiation_error/1, is_of_type/2, must_be/2, permission_error/3,
            representation_error/1, resource_error/1, syntax_error/1, type_error/2,
            uninstantiation_error/1
          ]).

:- multifile has_type/2.
:- dynamic has_type/2.

%! type_error(+Type, +Culprit)
%  Raises the error that Culprit is not of Type.
type_error(Type, Culprit) :- throw(error(type_error(Type, Culprit), _)).

%! domain_error(+Domain, +Culprit)
%  Raises the error that Culprit has the right type but lies outside Domain.
domain_error(Domain, Culprit) :- throw(error(domain_error(Domain, Culprit), _)).

%! existence_error(+Kind, +Culprit)
%  Raises the error that there is no Culprit of this Kind.
existence_error(Kind, Culprit) :- throw(error(existence_error(Kind, Culprit), _)).

%! existence_error(+Kind, +Culprit, +Place)
%  Raises the error that there is no Culprit of this Kind in Place.
existence_error(Kind, Culprit, Place) :- throw(error(existence_error(Kind, Culprit, Place), _)).

%! permission_error(+Action, +Kind, +Culprit)
%  Raises the error that Action is not allowed on Culprit.
permission_error(Action, Kind, Culprit) :- throw(error(permission_error(Action, Kind, Culprit), _)).

%! instantiation_error(+Culprit)
%  Raises the error that Culprit is not bound enough.
instantiation_error(_) :- throw(error(instantiation_error, _)).

%! uninstantiation_error(+Culprit)
%  Raises the error that Culprit should be unbound.
uninstantiation_error(Culprit) :- throw(error(uninstantiation_error(Culprit), _)).

%! representation_error(+Limit)
%  Raises the error that a limit of the implementation is passed.
representation_error(Limit) :- throw(error(representation_error(Limit), _)).

%! resource_error(+Resource)
%  Raises the error that Resource has run out.
resource_error(Resource) :- throw(error(resource_error(Resource), _)).

%! syntax_error(+Reason)
%  Raises the error that a text is malformed.
syntax_error(Reason) :- throw(error(syntax_error(Reason), _)).

%! must_be(+Type, @Term)
%  Term is of Type; otherwise raises the instantiation or type error that says why not.
%
%      ?- catch(must_be(list(positive_integer), [1,0]), error(E, _), true).
%      E = type_error(positive_integer, 0).
must_be(Type, X) :-
    (   nonvar(Type), typed(Type, X) -> true
    ;   is_of_type(Type, X) -> true
    ;   complain(Type, X)
    ).

%! is_of_type(+Type, @Term)
%  Term is of Type. A type that nobody defines raises an existence error.
is_of_type(Type, X) :-
    (   var(Type) -> instantiation_error(Type)
    ;   typed(Type, X) -> true
    ;   has_type(Type, X) -> true
    ;   \+ standard_type(Type), \+ '$clause'(has_type(Type, _), _) -> existence_error(type, Type)
    ).

%! current_type(?Type, @Term, -Test)
%  Type is a known type, and the goal Test holds if Term is of it.
current_type(Type, X, error:is_of_type(Type, X)) :- standard_type(Type).
current_type(Type, X, Test) :-
    '$clause'(has_type(Type, X), Body),
    strip_module(Body, Module, Goal),
    Test = Module:Goal.

standard_type(Type) :-
    member(Type,
           [ acyclic, any, atom, atomic, between(_, _), boolean, callable, char, chars, code,
             codes, compound, constant, cyclic, dict, encoding, float, ground, integer, list, list(_),
             list_or_partial_list, negative_integer, nonneg, nonvar, number, oneof(_), pair,
             positive_integer, proper_list, rational, stream, string, symbol, text, type, var
           ]).

typed(acyclic, X) :- acyclic_term(X).
typed(any, _).
typed(atom, X) :- atom(X).
typed(atomic, X) :- atomic(X).
typed(between(Low, High), X) :-
    (   integer_range(Low, High) -> integer(X) ; number(X) ),
    X >= Low,
    (   High == infinite -> true ; X =< High ).
typed(boolean, X) :- ( X == true -> true ; X == false ).
typed(callable, X) :- callable(X).
typed(char, X) :- atom(X), atom_length(X, 1).
typed(chars, X) :- is_list(X), all_typed(X, char).
typed(code, X) :- integer(X), X >= 0, X =< 0x10ffff.
typed(codes, X) :- is_list(X), all_typed(X, code).
typed(compound, X) :- compound(X).
typed(constant, X) :- atomic(X).
typed(cyclic, X) :- \+ acyclic_term(X).
typed(dict, X) :- is_dict(X).
typed(encoding, X) :-
    atom(X),
    memberchk(X, [octet, ascii, iso_latin_1, text, utf8, utf16be, utf16le, unicode_be, unicode_le,
                  wchar_t]).
typed(float, X) :- float(X).
typed(ground, X) :- ground(X).
typed(integer, X) :- integer(X).
typed(list, X) :- is_list(X).
typed(list(Type), X) :- is_list(X), all_typed(X, Type).
typed(list_or_partial_list, X) :- list_end(X, End), ( var(End) -> true ; End == [] ).
typed(negative_integer, X) :- integer(X), X < 0.
typed(nonneg, X) :- integer(X), X >= 0.
typed(nonvar, X) :- nonvar(X).
typed(number, X) :- number(X).
typed(oneof(Choices), X) :- ground(X), \+ \+ memberchk(X, Choices).
typed(pair, X) :- nonvar(X), X = _-_.
typed(positive_integer, X) :- integer(X), X > 0.
typed(proper_list, X) :- is_list(X).
typed(rational, X) :- rational(X).
typed(stream, X) :- is_stream(X).
typed(string, X) :- string(X).
typed(symbol, X) :- atom(X).
typed(text, X) :- ( atom(X) ; string(X) ; typed(chars, X) ; typed(codes, X) ), !.
typed(type, X) :- ground(X), \+ \+ current_type(X, _, _).
typed(var, X) :- var(X).

all_typed([], _).
all_typed([X|Xs], Type) :- is_of_type(Type, X), all_typed(Xs, Type).

integer_range(Low, High) :- integer(Low), ( integer(High) ; High == inf ; High == infinite ), !.

list_end(List, End) :- '$skip_list'(_, List, End).

% complain(+Type, @Term): raises the error for a Term that is not of Type.
complain(var, X) :- !, uninstantiation_error(X).
complain(cyclic, X) :- !, domain_error(cyclic_term, X).
complain(acyclic, X) :- !, domain_error(acyclic_term, X).
complain(_, X) :- var(X), !, instantiation_error(X).
complain(ground, X) :- !, instantiation_error(X).
complain(list, X) :- !, complain_of_list(list, any, X).
complain(proper_list, X) :- !, complain_of_list(proper_list, any, X).
complain(list_or_partial_list, X) :- !, type_error(list, X).
complain(list(Type), X) :- !, complain_of_list(list(Type), Type, X).
complain(chars, X) :- !, complain(list(char), X).
complain(codes, X) :- !, complain(list(code), X).
complain(Type, X) :- needs_ground(Type), \+ ground(X), !, instantiation_error(X).
complain(Type, X) :- type_error(Type, X).

needs_ground(oneof(_)).
needs_ground(rational).
needs_ground(text).
needs_ground(type).

complain_of_list(ListType, ElementType, X) :-
    list_end(X, End),
    (   var(End) -> instantiation_error(X)
    ;   End == [] -> member(Y, X), \+ is_of_type(ElementType, Y), complain(ElementType, Y)
    ;   type_error(ListType, X)
    ).
