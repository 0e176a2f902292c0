% Writing clauses for people to read, and for Prolog to read back.
%
%   ?- portray_clause((a(X) :- b(X, _), \+ c)).
%   a(A) :-
%       b(A, _),
%       \+ c.

:- module(listing, [
    listing/0, listing/1, listing/2, portray_clause/1, portray_clause/2, portray_clause/3
]).

:- meta_predicate listing(:), listing(:, +).

right_margin(79).

%! listing
%  Lists every predicate that the program has defined in `user`.
listing :-
    forall(( defined(user, _, _, Head), \+ is_unused_hook(Head) ),
           list_predicate(user, Head, user)).

% The other hooks are multifile, so current_predicate/1 leaves them out while they are empty.
is_unused_hook(thread_message_hook(_, _, _)) :-
    \+ clause(user:thread_message_hook(_, _, _), _).

%! listing(:What)
%! listing(:What, +Options)
%  Writes the declarations and clauses of Name, Name/Arity or Name//Arity, or of a list of these.
listing(What) :-
    listing(What, []).

listing(Qualified, Options) :-
    must_be(list, Options),
    strip_module(Qualified, Module, What),
    must_be(nonvar, What),
    (   is_list(What)
    ->  forall(member(One, What), listing(Module:One, Options))
    ;   indicated(What, Name, Arity),
        findall(Head, visible(Module, Name, Arity, Head), Heads),
        (   Heads == []
        ->  existence_error(procedure, What)
        ;   forall(member(Owner:Head, Heads), list_predicate(Owner, Head, Module))
        )
    ).

indicated(Name/Arity, Name, Arity) :- !.
indicated(Name//Written, Name, Arity) :- !, Arity is Written + 2.
indicated(Name, Name, _) :- atom(Name), !.
indicated(Head, Name, Arity) :- must_be(callable, Head), functor(Head, Name, Arity).

defined(Module, Name, Arity, Head) :-
    findall(Name/Arity, current_predicate(Module:Name/Arity), Found),
    sort(Found, Indicators),
    member(Name/Arity, Indicators),
    functor(Head, Name, Arity),
    \+ predicate_property(Module:Head, imported_from(_)).

% A module's own predicates, or else those that a goal in it would reach.
visible(Module, Name, Arity, Owner:Head) :-
    (   defined(Module, Name, Arity, Head)
    *-> Owner = Module
    ;   atom(Name),
        between(0, 16, Arity),
        functor(Head, Name, Arity),
        predicate_property(Module:Head, defined),
        (   predicate_property(Module:Head, imported_from(Source))
        ->  Owner = Source
        ;   Owner = Module
        )
    ).

list_predicate(Module, Head, Context) :-
    functor(Head, Name, Arity),
    (   predicate_property(Module:Head, foreign)
    ->  format('%   Foreign: ~q~n', [Name/Arity])
    ;   findall(Line, declaration(Module, Head, Context, Line), Declarations),
        forall(member(Word-Subject, Declarations), format(':- ~w ~q.~n', [Word, Subject])),
        (   Declarations == []
        ->  true
        ;   nl
        ),
        qualified(Module, Context, Head, Shown),
        current_output(Out),
        forall('$clause'(Module:Head, Body),
               portray_clause(Out, (Shown :- Body), [module(Module)]))
    ),
    nl.

declaration(Module, Head, Context, Word-Subject) :-
    member(Word, [thread_local, dynamic, multifile]),
    predicate_property(Module:Head, Word),
    functor(Head, Name, Arity),
    qualified(Module, Context, Name/Arity, Subject).
declaration(Module, Head, Context, (meta_predicate)-Subject) :-
    predicate_property(Module:Head, meta_predicate(Modes)),
    qualified(Module, Context, Modes, Subject).

qualified(Module, Context, Term, Shown) :-
    (   ( Module == Context ; Module == user )
    ->  Shown = Term
    ;   Shown = Module:Term
    ).

%! portray_clause(@Clause)
%! portray_clause(+Stream, @Clause)
%! portray_clause(+Stream, @Clause, +Options)
%  Writes Clause with one goal a line, letters for its variables and `_` for its singletons. Options
%  may give variable_names/1, and further options for write_term/2.
portray_clause(Clause) :-
    current_output(Stream),
    portray_clause(Stream, Clause, []).

portray_clause(Stream, Clause) :-
    portray_clause(Stream, Clause, []).

portray_clause(Stream, Clause, Options) :-
    must_be(list, Options),
    (   select(variable_names(Names), Options, Others)
    ->  true
    ;   Names = [],
        Others = Options
    ),
    copy_term_nat(Clause-Names, Copy-CopiedNames),
    name_variables(Copy, CopiedNames),
    Style = [quoted(true), numbervars(true), portray(true), spacing(next_argument)|Others],
    with_output_to(string(Text), lay_out(Copy, Style)),
    write(Stream, Text).

name_variables(Term, Names) :-
    maplist(give_name, Names),
    (   acyclic_term(Term)
    ->  term_singletons(Term, Singletons),
        maplist(=('$VAR'('_')), Singletons)
    ;   true
    ),
    term_variables(Term, Variables),
    foldl(give_letter(Names), Variables, 0, _).

give_name(Name = Variable) :-
    ignore(Variable = '$VAR'(Name)).

give_letter(Names, Variable, Number, Next) :-
    Following is Number + 1,
    (   Names \== [],
        format(atom(Letter), '~w', ['$VAR'(Number)]),
        memberchk(Letter = _, Names)
    ->  give_letter(Names, Variable, Following, Next)
    ;   Variable = '$VAR'(Number),
        Next = Following
    ).

lay_out(Clause, Style) :-
    (   acyclic_term(Clause)
    ->  clause_text(Clause, Style)
    ;   plain(Clause, 1200, Style)
    ),
    write_term('.', [partial(true)]),
    nl.

clause_text((Head :- true), Style) :- !,
    plain(Head, 1199, Style).
clause_text(Rule, Style) :-
    rule(Rule, Head, Neck, Body),
    !,
    % A low priority brackets an atom that is an operator.
    ( atom(Head) -> plain(Head, 0, Style) ; plain(Head, 1199, Style) ),
    format(' ~w', [Neck]),
    new_line(4),
    body(Body, 4, 1199, Style).
clause_text(Directive, Style) :-
    directive(Directive, Neck, Body),
    !,
    format('~w ', [Neck]),
    body(Body, 3, 1199, Style).
clause_text(Term, Style) :-
    (   construct(Term)
    ->  body(Term, 0, 1200, Style)
    ;   plain(Term, 1200, Style)
    ).

rule((Head :- Body), Head, (:-), Body).
rule((Head --> Body), Head, (-->), Body).
rule((Head => Body), Head, (=>), Body).

directive((:- Body), (:-), Body).
directive((?- Body), (?-), Body).

construct((_, _)).
construct((_ ; _)).
construct((_ -> _)).
construct((_ *-> _)).
construct(\+ _).

plain(Term, Priority, Style) :-
    write_term(Term, [priority(Priority)|Style]).

new_line(Column) :-
    nl,
    tab(Column).

% body(+Body, +Column, +Priority, +Style): the output is at Column, to which each further line is indented.
body((First, Rest), Column, Priority, Style) :- !,
    (   Priority >= 1000
    ->  body(First, Column, 999, Style),
        write(','),
        new_line(Column),
        body(Rest, Column, 1000, Style)
    ;   enclosed('( ', (First, Rest), ')', Column, Style)
    ).
body(\+ Goal, Column, _, Style) :- !,
    write('\\+ '),
    Inner is Column + 3,
    body(Goal, Inner, 900, Style).
body({Goal}, Column, _, Style) :- !,
    enclosed('{ ', Goal, '}', Column, Style).
body(Choice, Column, _, Style) :-
    construct(Choice),
    !,
    write('(   '),
    branches(Choice, Column, Style),
    new_line(Column),
    write(')').
body(Goal, Column, _, Style) :-
    calls_construct(Goal),
    !,
    arguments(Goal, Column, Inner, Argument, body(Argument, Inner, 999, Style), Style).
body(Goal, Column, Priority, Style) :-
    Limit is min(Priority, 999),
    term(Goal, Column, Limit, Style).

enclosed(Open, Body, Close, Column, Style) :-
    write(Open),
    Inner is Column + 2,
    body(Body, Inner, 1000, Style),
    new_line(Column),
    write(Close).

branches((Either ; Or), Column, Style) :- !,
    branch(Either, Column, Style),
    new_line(Column),
    write(';   '),
    branches(Or, Column, Style).
branches(Last, Column, Style) :-
    branch(Last, Column, Style).

branch(Branch, Column, Style) :-
    Inner is Column + 4,
    (   conditional(Branch, If, Arrow, Then)
    ->  body(If, Inner, 1000, Style),
        new_line(Column),
        write(Arrow),
        branch(Then, Column, Style)
    ;   body(Branch, Inner, 1000, Style)
    ).

conditional((If -> Then), If, '->  ', Then).
conditional((If *-> Then), If, '*-> ', Then).

% A meta-call with a control construct among its arguments, which then get a line each.
calls_construct(Goal) :-
    compound(Goal),
    Goal \= _:_,
    arg(Position, Goal, Argument),
    construct(Argument),
    predicate_property(user:Goal, meta_predicate(Modes)),
    arg(Position, Modes, Mode),
    memberchk(Mode, [0, ^]),
    !.

% Writes a term on one line if it fits, and otherwise with a line for each argument or element.
term(Term, Column, Priority, Style) :-
    right_margin(Margin),
    Room is max(0, Margin - Column),
    (   breakable(Term),
        \+ write_length(Term, _, [max_length(Room), priority(Priority)|Style])
    ->  broken(Term, Column, Style)
    ;   plain(Term, Priority, Style)
    ).

breakable(Term) :-
    compound(Term),
    compound_name_arity(Term, Name, Arity),
    Arity > 0,
    (   Term = [_|_]
    ->  true
    ;   \+ memberchk(Name/Arity, ['$VAR'/1, {}/1]),
        \+ ( Arity =< 2, current_op(_, _, user:Name) )
    ).

broken([First|Rest], Column, Style) :- !,
    write('[ '),
    elements(First, Rest, Column, Style),
    new_line(Column),
    write(']').
broken(Term, Column, Style) :-
    arguments(Term, Column, Inner, Argument, term(Argument, Inner, 999, Style), Style).

elements(Element, Rest, Column, Style) :-
    Inner is Column + 2,
    term(Element, Inner, 999, Style),
    (   Rest == []
    ->  true
    ;   Rest = [Next|More]
    ->  write(','),
        new_line(Inner),
        elements(Next, More, Column, Style)
    ;   new_line(Column),
        write('| '),
        term(Rest, Inner, 999, Style)
    ).

% Calls Write with Argument bound to each argument in turn, on a line of its own at column Inner.
arguments(Term, Column, Inner, Argument, Write, Style) :-
    compound_name_arity(Term, Name, _),
    write_length(Name, Length, Style),
    Inner is Column + Length + 1,
    plain(Name, 1200, Style),
    write('('),
    forall(arg(Position, Term, Argument),
           (   Position =:= 1
           ->  call(Write)
           ;   write(','),
               new_line(Inner),
               call(Write)
           )),
    write(')').
