/*  Declaring which options a predicate takes, and checking a program against that.

        :- predicate_options(save/2, 2, [header(boolean), size(-integer), pass_to(open/4, 4)]).

    An argument of an option is a type of must_be/2, with `-` in front if it is an output.
*/

:- module(predicate_options,
          [ assert_predicate_options/4, check_predicate_option/3, check_predicate_options/0,
            check_predicate_options/1, current_option_arg/2, current_predicate_option/3,
            current_predicate_options/3, derive_predicate_options/0, derived_predicate_options/1,
            derived_predicate_options/3, predicate_options/3, retractall_predicate_options/0
          ]).

:- meta_predicate
    assert_predicate_options(:, +, +, ?), check_predicate_option(:, +, +),
    check_predicate_options(:), current_option_arg(:, ?), current_predicate_option(:, ?, ?),
    current_predicate_options(:, ?, ?), derived_predicate_options(:, ?, ?),
    predicate_options(:, +, +).

:- multifile prolog:message//1.

%  takes(Head, Module, Position, Option, Origin), where Origin is `declared` or `derived`.
:- dynamic takes/5.

%! predicate_options(:Indicator, +Position, +Options)
%  The argument at Position is a list of these Options, and of those that pass_to(Indicator,
%  Position) leads to.
predicate_options(Indicator, Position, Options) :- add(Indicator, Position, Options, declared, _).

%! assert_predicate_options(:Indicator, +Position, +Options, ?New)
%  As predicate_options/3, until retractall_predicate_options/0. New tells whether that added
%  anything; if it is `false` and something would be, the call fails.
assert_predicate_options(Indicator, Position, Options, New) :-
    add(Indicator, Position, Options, derived, New).

add(Indicator, Position, Options, Origin, New) :-
    '$indicated'(Indicator, [Module:Head]),
    must_be(positive_integer, Position),
    must_be(list(callable), Options),
    exclude(is_recorded(Head, Module, Position), Options, Added),
    ( Added == [] -> New = false ; New = true ),
    forall(member(Option, Added), assertz(takes(Head, Module, Position, Option, Origin))).

is_recorded(Head, Module, Position, Option) :-
    takes(Head, Module, Position, Known, _),
    Known =@= Option.

%! retractall_predicate_options
%  Forgets what was derived or asserted.
retractall_predicate_options :- retractall(takes(_, _, _, _, derived)).

%  The predicate that Indicator means in its module, or each one that has options.
predicate(Qualified, Home:Head) :-
    strip_module(Qualified, Module, Indicator),
    (   ground(Indicator)
    ->  pi_head(Indicator, Head),
        home(Module, Head, Home)
    ;   ( nonvar(Indicator), Indicator = Home:Name/Arity -> true ; Home:Indicator = Module:Name/Arity ),
        distinct(Home:Name/Arity, ( takes(Head, Home, _, _, _), functor(Head, Name, Arity) ))
    ).

home(Module, Head, Home) :-
    (   \+ \+ takes(Head, Module, _, _, _) -> Home = Module
    ;   predicate_property(Module:Head, implementation_module(Found)) -> Home = Found
    ;   Home = Module
    ).

own_option(Module:Head, Position, Option) :- takes(Head, Module, Position, Option, _).
own_option(Module:Head, Position, Option) :-
    \+ \+ built_in(Head, _, _),
    module_property(Module, class(system)),
    built_in(Head, Position, Options),
    member(Option, Options).

declaration(Predicate, Position, Option) :-
    distinct(Position, own_option(Predicate, Position, _)),
    reached(Predicate, Position, [], Option).

reached(Module:Head, Position, Seen, Option) :-
    \+ memberchk(Module:Head-Position, Seen),
    own_option(Module:Head, Position, Own),
    (   Own = pass_to(Indicator, Next)
    ->  predicate(Module:Indicator, Other),
        reached(Other, Next, [Module:Head-Position|Seen], Option)
    ;   Option = Own
    ).

%! current_option_arg(:Indicator, ?Position)
%  The argument at Position is a list of options.
current_option_arg(Indicator, Position) :-
    predicate(Indicator, Predicate),
    distinct(Position, own_option(Predicate, Position, _)).

%! current_predicate_options(:Indicator, ?Position, ?Options)
%  Options are all that the argument takes, with their types, those passed on included.
current_predicate_options(Indicator, Position, Options) :-
    predicate(Indicator, Predicate),
    bagof(Option, declaration(Predicate, Position, Option), All),
    list_to_set(All, Options).

%! current_predicate_option(:Indicator, ?Position, ?Option)
%  The argument takes Option, whose values are of the right types as far as they are bound.
current_predicate_option(Indicator, Position, Option) :-
    predicate(Indicator, Predicate),
    (   nonvar(Option), nonvar(Position) -> once(accepts(Predicate, Position, Option))
    ;   accepts(Predicate, Position, Option)
    ).

accepts(Predicate, Position, Option) :-
    declaration(Predicate, Position, Declared),
    same_functor(Declared, Option),
    catch(check_values(Declared, Option), error(_, _), fail).

%! check_predicate_option(:Indicator, +Position, +Option)
%  As current_predicate_option/3, but raises an existence or type error instead of failing.
check_predicate_option(Indicator, Position, Option) :-
    must_be(ground, Indicator),
    predicate(Indicator, Predicate),
    check_option(Predicate, Position, Option).

check_option(Predicate, Position, Written) :-
    must_be(callable, Written),
    ( Written = (Name = Value), atom(Name) -> Option =.. [Name, Value] ; Option = Written ),
    (   accepts(Predicate, Position, Option) -> true
    ;   declaration(Predicate, Position, Declared), same_functor(Declared, Option)
    ->  check_values(Declared, Option)
    ;   existence_error(option, Option)
    ).

check_values(Declared, Option) :-
    Declared =.. [_|Types],
    Option =.. [_|Values],
    maplist(check_value, Types, Values).

%  A type that must_be/2 does not know admits anything.
check_value(Type, Value) :-
    (   ( var(Value) ; var(Type) ) -> true
    ;   Type = -_ -> uninstantiation_error(Value)
    ;   Type = +Input -> check_value(Input, Value)
    ;   catch(must_be(Type, Value), error(Formal, Context),
              (   memberchk(Formal, [existence_error(type, _), instantiation_error]) -> true
              ;   throw(error(Formal, Context))
              ))
    ).

%! check_predicate_options
%! check_predicate_options(:Indicator)
%  Warns of each unknown or ill-typed option that is written in a call, in the whole program or in
%  the clauses of one predicate.
check_predicate_options :- forall(program_predicate(Predicate), check_clauses(Predicate)).

check_predicate_options(Indicator) :- '$indicated'(Indicator, Heads), maplist(check_clauses, Heads).

program_predicate(Module:Head) :-
    module_property(Module, class(user)),
    current_predicate(_, Module:Head),
    \+ predicate_property(Module:Head, imported_from(_)),
    predicate_property(Module:Head, number_of_rules(Rules)),
    Rules > 0.

check_clauses(Module:Head) :-
    forall(( clause(Module:Head, Body, Reference),
             passes(Module:Body, Callee, Position, Options),
             listed(Option, Options),
             catch(( check_option(Callee, Position, Option), fail ), Error, true)
           ),
           print_message(warning, bad_option(Reference, Callee, Error))).

listed(Option, Options) :-
    nonvar(Options),
    Options = [First|Rest],
    ( nonvar(First), Option = First ; listed(Option, Rest) ).

%  Body gives Options to a predicate that has declared that argument.
passes(Qualified, Home:General, Position, Options) :-
    strip_module(Qualified, Module, Body),
    body_term_calls(Module:Body, Called),
    strip_module(Module:Called, Inner, Goal),
    compound(Goal),
    most_general_goal(Goal, General),
    home(Inner, General, Home),
    distinct(Position, own_option(Home:General, Position, _)),
    arg(Position, Goal, Options).

prolog:message(bad_option(Reference, _:Head, Error)) -->
    (   { clause_property(Reference, file(File)), clause_property(Reference, line_count(Line)) }
    ->  ['~w:~d: '-[File, Line]]
    ;   []
    ),
    { functor(Head, Name, Arity), message_to_string(Error, Text) },
    ['In the options of ~q: ~s'-[Name/Arity, Text]].

%! derive_predicate_options
%  Declares the options that the program's predicates look up with library(option), or pass on.
derive_predicate_options :-
    findall(New,
            ( program_predicate(Module:Head),
              clause(Module:Head, Body),
              compound(Head),
              use_of(Module:Body, Options, Option),
              arg(Position, Head, Argument),
              var(Options),
              Argument == Options,
              \+ takes(Head, Module, Position, _, declared),
              pi_head(Indicator, Head),
              add(Module:Indicator, Position, [Option], derived, New)
            ),
            Changes),
    ( memberchk(true, Changes) -> derive_predicate_options ; true ).

use_of(Body, Options, pass_to(Indicator, Position)) :-
    passes(Body, Callee, Position, Options),
    pi_head(Indicator, Callee).
use_of(Body, Options, Declared) :-
    body_term_calls(Body, Goal),
    member(Goal, [ option(Option, Options), option(Option, Options, _),
                   select_option(Option, Options, _), select_option(Option, Options, _, _) ]),
    compound(Option),
    mapargs(any, Option, Declared).

any(_, any).

%! derived_predicate_options(:Indicator, ?Position, ?Options)
%  Options were derived or asserted for this argument.
derived_predicate_options(Indicator, Position, Options) :-
    predicate(Indicator, Module:Head),
    bagof(Option, takes(Head, Module, Position, Option, derived), Options).

%! derived_predicate_options(+Module)
%  Prints, as directives, what was derived for the predicates of Module.
derived_predicate_options(Module) :-
    forall(derived_predicate_options(Module:Name/Arity, Position, Options),
           portray_clause((:- predicate_options(Name/Arity, Position, Options)))).

built_in(open(_, _, _, _), 4,
         [ alias(atom), bom(boolean), buffer(oneof([full, line, false])), close_on_abort(boolean),
           encoding(atom), eof_action(oneof([eof_code, error, reset])), lock(atom),
           newline(atom), reposition(boolean), type(oneof([text, binary])), wait(boolean) ]).
built_in(close(_, _), 2, [force(boolean)]).
built_in(read_term(_, _), 2, [pass_to(read_term/3, 3)]).
built_in(read_term(_, _, _), 3,
         [ back_quotes(atom), comments(-list), cycles(boolean), double_quotes(atom), module(atom),
           singletons(any), subterm_positions(-any), syntax_errors(atom), term_position(-any),
           var_prefix(boolean), variable_names(-list), variables(-list) ]).
built_in(write_term(_, _), 2, [pass_to(write_term/3, 3)]).
built_in(write_term(_, _, _), 3,
         [ attributes(atom), back_quotes(atom), blobs(atom), brace_terms(boolean),
           character_escapes(boolean), cycles(boolean), dotlists(boolean), fullstop(boolean),
           ignore_ops(boolean), max_depth(nonneg), module(atom), nl(boolean), no_lists(boolean),
           numbervars(boolean), partial(boolean), portray(boolean), portray_goal(callable),
           priority(between(0, 1200)), quoted(boolean), spacing(atom), variable_names(list) ]).
built_in(absolute_file_name(_, _, _), 3,
         [ access(any), expand(boolean), extensions(list), file_errors(oneof([error, fail])),
           file_type(atom), relative_to(any), solutions(oneof([first, all])) ]).
built_in(load_files(_, _), 2,
         [ encoding(atom), if(oneof([true, changed, not_loaded, exists])), imports(any),
           module(atom), must_be_module(boolean), reexport(boolean), silent(boolean), stream(any) ]).
built_in(thread_create(_, _, _), 3,
         [alias(atom), at_exit(callable), detached(boolean), stack_limit(nonneg)]).
