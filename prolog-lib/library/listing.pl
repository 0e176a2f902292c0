% Writing clauses for people to read, and for Prolog to read back.
%
%   ?- portray_clause((a(X) :- b(X, _), \+ c)).
%   a(A) :-
%       b(A, _),
%       \+ c.

:- module(listing, [
    listing/0, listing/1, listing/2, portray_clause/1, portray_clause/2, portray_clause/3
]).

:- use_module(library(source_clauses)).

:- meta_predicate listing(:), listing(:, +).
:- module_transparent listing/0.

right_margin(78).

%! listing
%  Lists every predicate that the program has defined in the calling module.
listing :-
    context_module(Module),
    list_module(Module, []).

list_module(Module, Options) :-
    new_reader(Reader),
    forall(( defined(Module, _, _, Head), \+ is_unused_hook(Head), \+ is_lambda_predicate(Head) ),
           ( list_clauses(Module:Head, Module, Reader, Options), nl )).

% The other hooks are multifile, so current_predicate/1 leaves them out while they are empty.
is_unused_hook(thread_message_hook(_, _, _)) :-
    \+ clause(user:thread_message_hook(_, _, _), _).

%! listing(:What)
%! listing(:What, +Options)
%  Writes the declarations and clauses of Name, Name/Arity or Name//Arity, the clauses that match a
%  head, the clause with a reference, all of Module:_, or a list of these. A clause from a file has
%  its variables' names, unless Options has variable_names(generated). With source(true), it is
%  shown as the file has it.
listing(What) :-
    listing(What, []).

listing(Qualified, Given) :-
    '$option_list'(Given, Options),
    must_be(list, Options),
    strip_module(Qualified, Module, What),
    new_reader(Reader),
    (   var(What)
    ->  list_module(Module, Options)
    ;   is_list(What)
    ->  forall(member(One, What), listing(Module:One, Options))
    ;   blob(What, clause)
    ->  list_reference(What, Module, Reader, Options)
    ;   findall(Predicate, meant(Module, What, Predicate), Predicates),
        (   Predicates == []
        ->  ( Module == user -> Culprit = What ; Culprit = Module:What ),
            existence_error(procedure, Culprit)
        ;   forall(member(Context-Predicate, Predicates),
                   ( list_clauses(Predicate, Context, Reader, Options), nl ))
        )
    ).

% A name that the module cannot reach is looked for in the program's other modules.
meant(Module, What, Context-(Owner:Head)) :-
    (   What = Any:Plain
    ->  must_be(var, Any),
        elsewhere(Plain, Owner:Head),
        Context = Owner
    ;   Context = Module,
        indicated(What, Name, Arity),
        (   visible(Module, Name, Arity, Owner:Head)
        *-> matches(What, Head)
        ;   Module == user,
            elsewhere(What, Owner:Head)
        )
    ).

elsewhere(What, Owner:Head) :-
    indicated(What, Name, Arity),
    module_property(Owner, class(user)),
    defined(Owner, Name, Arity, Head),
    matches(What, Head).

matches(What, Head) :-
    (   compound(What), What \= _/_, What \= _//_ -> Head = What ; true ).

indicated(Name/Arity, Name, Arity) :- !.
indicated(Name//Written, Name, Arity) :- !, ( var(Written) -> true ; Arity is Written + 2 ).
indicated(Name, Name, _) :- atom(Name), !.
indicated(Head, Name, Arity) :- compound(Head), !, functor(Head, Name, Arity).
indicated(What, _, _) :- type_error(predicate_indicator, What).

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
        ( integer(Arity) -> true ; between(0, 16, Arity) ),
        functor(Head, Name, Arity),
        predicate_property(Module:Head, defined),
        (   predicate_property(Module:Head, imported_from(Source))
        ->  Owner = Source
        ;   Owner = Module
        )
    ).

list_clauses(Module:Head, Context, Reader, Options) :-
    functor(Head, Name, Arity),
    (   predicate_property(Module:Head, foreign)
    ->  qualified(Module, Context, Name/Arity, Shown),
        format('%   Foreign: ~q~n', [Shown])
    ;   findall(Line, declaration(Module, Head, Context, Line), Declarations),
        forall(member(Word-Subject, Declarations), format(':- ~w ~q.~n', [Word, Subject])),
        (   Declarations == []
        ->  true
        ;   nl
        ),
        Last = place(unknown),
        forall(written_clause(Module:Head, Clause, Reference),
               list_clause(Clause, Reference, Module-Context, Reader-Last, Options))
    ).

list_reference(Reference, Context, Reader, Options) :-
    clause_property(Reference, predicate(Module:Name/Arity)),
    functor(Head, Name, Arity),
    forall(written_clause(Module:Head, Clause, Reference),
           list_clause(Clause, Reference, Module-Context, Reader-place(unknown), Options)).

list_clause(Clause, Reference, Module-Context, Reader-Last, Options) :-
    (   memberchk(source(true), Options),
        clause_text(Reader, Module, Reference, Text)
    ->  clause_place(Reference, File:Line),
        heading(Last, File, '% From ~w:~d~n', [File, Line]),
        writeln(Text)
    ;   (   memberchk(source(true), Options)
        ->  heading(Last, none, '% From database (decompiled)~n', [])
        ;   true
        ),
        (   memberchk(variable_names(generated), Options)
        ->  Names = []
        ;   variable_names(Reader, Module, Reference, Clause, Names)
        ),
        Clause =.. [Neck, Left, Body],
        (   Neck == (=>), Left = (Head, Guard)
        ->  qualified(Module, Context, Head, First),
            Shown = (First, Guard)
        ;   qualified(Module, Context, Left, Shown)
        ),
        Whole =.. [Neck, Shown, Body],
        current_output(Out),
        portray_clause(Out, Whole, [variable_names(Names), module(Module)])
    ).

% Says where clauses come from, whenever that changes.
heading(Last, Origin, Format, Arguments) :-
    (   arg(1, Last, Origin) -> true ; nb_setarg(1, Last, Origin), format(Format, Arguments) ).

declaration(Module, Head, Context, (table)-Subject) :-
    predicate_property(Module:Head, tabled),
    functor(Head, Name, Arity),
    functor(Modes, Name, Arity),
    '$table_declaration'(Module:Modes, _),
    (   Modes =.. [_|Each], maplist(==(index), Each)
    ->  qualified(Module, Context, Name/Arity, Indicator),
        Subject = (Indicator as variant)
    ;   qualified(Module, Context, Modes, Subject)
    ).
declaration(Module, Head, Context, Word-Subject) :-
    member(Word-Property,
           [ (thread_local)-(thread_local), (dynamic)-(dynamic),
             (volatile)-(thread_local), (multifile)-(multifile), (public)-(public),
             (module_transparent)-transparent
           ]),
    (   predicate_property(Module:Head, Property) -> true
    ;   Word == (volatile), predicate_property(Module:Head, volatile)
    ),
    \+ ( Property == transparent, predicate_property(Module:Head, meta_predicate(_)) ),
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
%  may give variable_names/1, indent(Columns), and further options for write_term/2.
portray_clause(Clause) :-
    current_output(Stream),
    portray_clause(Stream, Clause, []).

portray_clause(Stream, Clause) :-
    portray_clause(Stream, Clause, []).

portray_clause(Stream, Clause, Given) :-
    '$option_list'(Given, Options),
    must_be(list, Options),
    select_option(variable_names(Names), Options, Unnamed, []),
    select_option(indent(Column), Unnamed, Others, 0),
    must_be(nonneg, Column),
    copy_term_nat(Clause-Names, Copy-CopiedNames),
    name_variables(Copy, CopiedNames),
    Style = [quoted(true), numbervars(true), spacing(next_argument), float_format('')|Others],
    with_output_to(string(Text), lay_out(Copy, Column, Style)),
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

lay_out(Clause, Column, Style) :-
    tab(Column),
    (   acyclic_term(Clause)
    ->  clause_layout(Clause, Column, Style)
    ;   plain(Clause, 1200, Style)
    ),
    write_term('.', [partial(true)]),
    nl.

clause_layout((Head :- true), Column, Style) :- !,
    clause_layout(Head, Column, Style).
clause_layout(Rule, Column, Style) :-
    rule(Rule, Head, Neck, Body),
    !,
    % A low priority brackets an atom that is an operator.
    ( atom(Head) -> plain(Head, 0, Style) ; plain(Head, 1199, Style) ),
    format(' ~w', [Neck]),
    Inner is Column + 4,
    new_line(Inner),
    body(Body, Inner, 1199, Style).
clause_layout((:- module(Name, Exports)), Column, Style) :-
    is_list(Exports),
    !,
    write(':- module('),
    plain(Name, 999, Style),
    write(','),
    Inner is Column + 10,
    new_line(Inner),
    ( Exports == [] -> write([]) ; broken(Exports, Inner, Style) ),
    write(')').
clause_layout(Directive, Column, Style) :-
    directive(Directive, Neck, Body),
    !,
    format('~w ', [Neck]),
    Inner is Column + 3,
    body(Body, Inner, 1199, Style).
clause_layout(Module:Rule, _, Style) :-
    rule(Rule, _, _, _),
    !,
    plain(Module:Rule, 1200, Style).
clause_layout(Fact, Column, Style) :-
    body(Fact, Column, 1200, [unbroken|Style]).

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

% A style is a list of options for write_term/2. In a fact, where no line is too long, `unbroken`
% comes before them.
options(Style, Options) :-
    (   Style = [unbroken|Rest] -> Options = Rest ; Options = Style ).

plain(Term, Priority, Style) :-
    options(Style, Options),
    (   current_prolog_flag(iso, true),
        acyclic_term(Term)
    ->  foldsubterms(named_variable, Term, Unnamed, [], Names),
        write_term(Unnamed, [priority(Priority), variable_names(Names)|Options])
    ;   write_term(Term, [priority(Priority)|Options])
    ).

% The standard writes only '$VAR'(Number) as a variable.
named_variable(Term, Variable, Names, [Name = Variable|Names]) :-
    subsumes_term('$VAR'(_), Term),
    Term = '$VAR'(Name),
    atom(Name),
    sub_atom(Name, 0, 1, _, First),
    char_type(First, prolog_var_start).

new_line(Column) :-
    nl,
    tab(Column).

% body(+Body, +Column, +Priority, +Style): the output is at Column, to which each further line is indented.
body(((First, Second), Rest), Column, Priority, Style) :- !,
    body((First, Second, Rest), Column, Priority, Style).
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
body(Module:Goal, Column, _, Style) :-
    construct(Goal),
    Goal \= (\+ _),
    !,
    plain(Module, 199, Style),
    write(:),
    new_line(Column),
    write('(   '),
    Inner is Column + 4,
    body(Goal, Inner, 1000, Style),
    new_line(Column),
    write(')').
body(Choice, Column, _, Style) :-
    construct(Choice),
    !,
    write('(   '),
    branches(Choice, Column, Style),
    new_line(Column),
    write(')').
body(Goal, Column, _, Style) :-
    calls_construct(Goal, Style, Modes),
    !,
    arguments(Goal, Column, Inner, Position-Argument,
              meta_argument(Modes, Position, Argument, Inner, Style), Style).
body(Rule, Column, _, Style) :-
    rule(Rule, _, _, _),
    !,
    write('( '),
    plain(Rule, 1200, Style),
    new_line(Column),
    write(')').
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
    Inner is Column + 4,
    (   conditional(Either, If, Arrow, Then)
    ->  body(If, Inner, 1000, Style),
        new_line(Column),
        write(Arrow),
        body(Then, Inner, 1000, Style)
    ;   body(Either, Inner, 1000, Style)
    ),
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
calls_construct(Goal, Style, Modes) :-
    compound(Goal),
    Goal \= _:_,
    each_argument(Position, Goal, Argument),
    construct(Argument),
    Argument \= (\+ _),
    ( memberchk(module(Module), Style) -> true ; Module = user ),
    predicate_property(Module:Goal, meta_predicate(Modes)),
    arg(Position, Modes, Mode),
    integer(Mode),
    !.

meta_argument(Modes, Position, Argument, Column, Style) :-
    arg(Position, Modes, Mode),
    (   integer(Mode) -> body(Argument, Column, 999, Style) ; term(Argument, Column, 999, Style) ).

% Writes a term on one line if it fits, and otherwise with a line for each argument or element.
% SWI-Prolog breaks in the same places, for it too measures without quotes and spaces.
term(Term, Column, Priority, Style) :-
    right_margin(Margin),
    Room is max(0, Margin - Column),
    (   Style \= [unbroken|_],
        breakable(Term),
        ( Term = {_} ; write_length(Term, Length, [max_depth(Margin), numbervars(false)]), Length > Room )
    ->  broken(Term, Column, Style)
    ;   plain(Term, Priority, Style)
    ).

breakable(Term) :-
    is_dict(Term, Tag),
    !,
    ( atom(Tag) -> \+ current_op(_, _, user:Tag) ; var(Tag) -> true ; Tag = '$VAR'(_) ),
    \+ dict_pairs(Term, _, []).
breakable(Term) :-
    compound(Term),
    compound_name_arity(Term, Name, Arity),
    Arity > 0,
    (   Term = [_|_]
    ->  true
    ;   \+ memberchk(Name/Arity, ['$VAR'/1, '.\xFDD0\'/2]),
        \+ ( current_op(_, Type, user:Name), atom_length(Type, Letters), Letters =:= Arity + 1 )
    ).

broken([First|Rest], Column, Style) :- !,
    write('[ '),
    elements(First, Rest, Column, Style),
    new_line(Column),
    write(']').
broken({Goal}, Column, Style) :- !,
    enclosed('{ ', Goal, '}', Column, Style).
broken(Dict, Column, Style) :-
    is_dict(Dict, Tag),
    !,
    plain(Tag, 0, Style),
    write('{ '),
    write_length(Tag, Length, Style),
    Brace is Column + Length,
    dict_pairs(Dict, _, Pairs),
    entries(Pairs, Brace, Style),
    new_line(Brace),
    write('}').
broken(Term, Column, Style) :-
    arguments(Term, Column, Inner, _-Argument, term(Argument, Inner, 999, Style), Style).

entries([Key-Value|Pairs], Column, Style) :-
    plain(Key, 999, Style),
    write_term(:, [partial(true)]),
    write_length(Key, Length, Style),
    Indent is Column + 2,
    Inner is Indent + Length + 1,
    term(Value, Inner, 999, [partial(true)|Style]),
    (   Pairs == [] -> true ; write(','), new_line(Indent), entries(Pairs, Column, Style) ).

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

% Calls Write for each argument in turn, on a line of its own at column Inner.
arguments(Term, Column, Inner, Position-Argument, Write, Style) :-
    compound_name_arity(Term, Name, _),
    options(Style, Options),
    write_length(Name, Length, Options),
    Inner is Column + Length + 1,
    plain(Name, 1200, Style),
    write('('),
    forall(each_argument(Position, Term, Argument),
           (   Position =:= 1
           ->  call(Write)
           ;   write(','),
               new_line(Inner),
               call(Write)
           )),
    write(')').
