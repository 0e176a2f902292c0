/*  Finding mistakes in the loaded program without running it.

    Each finding is a warning, check(Finding, Site). A site is site(Place, Caller), where Place is
    File:Line or `none`, and Caller is Module:Name/Arity or `initialization`.
*/

:- module(check,
          [ check/0, list_autoload/0, list_cross_module_calls/0, list_cross_module_calls/1,
            list_format_errors/0, list_format_errors/1, list_rationals/0, list_rationals/1,
            list_redefined/0, list_strings/0, list_strings/1, list_trivial_fails/0,
            list_trivial_fails/1, list_undefined/0, list_undefined/1, list_void_declarations/0
          ]).

:- use_module(library(code_walk)).
:- use_module(library(findings)).
:- use_module(library(source_clauses)).

:- multifile checker/2.
:- multifile string_predicate/1.
:- multifile trivial_fail_goal/1.
:- multifile valid_string_goal/1.
:- dynamic checker/2, string_predicate/1, trivial_fail_goal/1, valid_string_goal/1.

checker(list_undefined, 'undefined predicates').
checker(list_trivial_fails, 'goals that match no clause').
checker(list_format_errors, 'format templates').
checker(list_redefined, 'predicates that hide others').
checker(list_void_declarations, 'declarations without clauses').
checker(list_autoload, 'libraries that load on first use').

%! check
%  Runs list_undefined/0, list_trivial_fails/0, list_format_errors/0, list_redefined/0,
%  list_void_declarations/0, list_autoload/0 and each Goal of check:checker(Goal, Subject).
check :-
    forall(checker(Goal, Subject),
           (   print_message(informational, format('Checking ~w', [Subject])),
               ignore(catch(Goal, error(Formal, Context), print_message(error, error(Formal, Context))))
           )).

%! list_undefined
%! list_undefined(+Options)
%  Warns of each call of a predicate that is not defined, with its file and line. The option
%  module_class(Classes) says which modules to look at; the default is [user].
list_undefined :- list_undefined([]).

list_undefined(Options) :- warn_of(undefined_call, Options).

%! list_format_errors
%! list_format_errors(+Options)
%  Warns of each template of format/1,2,3 or debug/3 that is malformed or does not fit its arguments.
list_format_errors :- list_format_errors([]).

list_format_errors(Options) :- warn_of(format_mistake, Options).

%! list_trivial_fails
%! list_trivial_fails(+Options)
%  Warns of each call that matches no clause of a static predicate, unless
%  check:trivial_fail_goal(Module:Goal) accepts it.
list_trivial_fails :- list_trivial_fails([]).

list_trivial_fails(Options) :- warn_of(check:trivial_failure, Options).

trivial_failure(_, Module:Goal, no_clause(Module:Goal)) :-
    predicate_property(Module:Goal, number_of_clauses(_)),
    predicate_property(Module:Goal, implementation_module(Home)),
    module_property(Home, class(user)),
    \+ (   member(Property, [dynamic, multifile, ssu, transparent]),
           predicate_property(Module:Goal, Property)
       ),
    \+ '$clause'(Home:Goal, _),
    \+ trivial_fail_goal(Module:Goal).

%! list_cross_module_calls
%! list_cross_module_calls(+Options)
%  Warns of each call of Module:Goal that is neither exported nor multifile.
list_cross_module_calls :- list_cross_module_calls([]).

list_cross_module_calls(Options) :- warn_of(check:private_call, Options).

private_call(From, Module:Goal, private(Module:Name/Arity)) :-
    \+ default_module(From, Module),
    predicate_property(Module:Goal, defined),
    predicate_property(Module:Goal, implementation_module(Module)),
    \+ (   member(Property, [exported, multifile, public]),
           predicate_property(Module:Goal, Property)
       ),
    functor(Goal, Name, Arity).

warn_of(Test, Options) :-
    classes(Options, Classes),
    findings(Test, Classes, Findings),
    report_findings(warning, Findings).

classes(Options, Classes) :-
    must_be(list, Options),
    option(module_class(Classes), Options, [user]),
    must_be(list(atom), Classes).

%! list_redefined
%  Lists the predicates that hide a built-in, or one of the same name in `user`. Neither is an error.
list_redefined :-
    findall(check(hides(Owner), Site),
            (   program_predicate([user], Module:Head),
                hidden_owner(Module:Head, Owner),
                predicate_site(Module:Head, Site)
            ),
            Findings),
    report_findings(informational, Findings).

hidden_owner(Module:Head, Owner) :-
    \+ predicate_property(Module:Head, multifile),
    functor(Head, Name, Arity),
    \+ sub_atom(Name, 0, _, _, $),
    (   current_predicate(system:Name/Arity),
        predicate_property(system:Head, built_in)
    ->  Owner = system
    ;   Module \== user,
        current_predicate(user:Name/Arity),
        predicate_property(user:Head, implementation_module(user))
    ->  Owner = user
    ).

predicate_site(Module:Head, site(Place, Module:Name/Arity)) :-
    functor(Head, Name, Arity),
    (   '$clause'(Module:Head, _, Reference) -> clause_place(Reference, Place) ; Place = none ).

%! list_void_declarations
%  Warns of each predicate that is declared discontiguous, tabled or a meta-predicate, and is static
%  and has no clauses.
list_void_declarations :-
    findall(check(void(Word), site(none, Module:Name/Arity)),
            (   module_property(Module, class(user)),
                '$mentioned_predicate'(Module, Head, _),
                Head \= _:_,
                void_declaration(Module:Head, Word),
                functor(Head, Name, Arity)
            ),
            Findings),
    report_findings(warning, Findings).

void_declaration(Module:Head, Word) :-
    (   predicate_property(Module:Head, defined)
    ->  \+ predicate_property(Module:Head, number_of_clauses(_)),
        \+ (   member(Property, [dynamic, multifile, imported_from(_)]),
               predicate_property(Module:Head, Property)
           ),
        member(Word, [discontiguous, tabled, transparent]),
        predicate_property(Module:Head, Word)
    ;   '$meta_head'(Module, Head, _),
        Word = (meta_predicate)
    ),
    !.

%! list_autoload
%  Lists the library predicates that the program calls without importing them.
list_autoload :-
    findall(Module:Head, '$mentioned_predicate'(Module, Head, true), Known),
    findall(Module:Name/Arity, ( member(Module:Head, Known), functor(Head, Name, Arity) ), Own),
    list_to_ord_set(Own, Present),
    findall(File-(Name/Arity),
            (   program_rule([user], From:_, Body, _),
                body_goal(From, Body, Module:Goal),
                predicate_property(Module:Goal, imported_from(Library)),
                module_property(Library, class(library)),
                functor(Goal, Name, Arity),
                \+ ( default_module(Module, Holder), ord_memberchk(Holder:Name/Arity, Present) ),
                module_property(Library, file(File))
            ),
            Pairs),
    sort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    forall(member(File-Indicators, Groups),
           (   file_name_extension(Path, _, File),
               ( atom_concat('library/', Name, Path) -> true ; Name = Path ),
               print_message(informational, format('  library(~w): ~q', [Name, Indicators]))
           )).

%! list_strings
%! list_strings(+Options)
%  Warns of each string in a clause, other than the template of a format. check:string_predicate/1
%  and check:valid_string_goal/1 name further predicates and goals that may have them.
list_strings :- list_strings([]).

list_strings(Options) :- warn_of_constants(string, Options).

%! list_rationals
%! list_rationals(+Options)
%  Warns of each fraction in a clause. Those in arithmetic count only with arithmetic(true).
list_rationals :- list_rationals([]).

list_rationals(Options) :-
    must_be(list, Options),
    option(arithmetic(InArithmetic), Options, false),
    warn_of_constants(fraction(InArithmetic), Options).

warn_of_constants(Kind, Options) :-
    classes(Options, Classes),
    findall(check(constant(Constant), site(Place, Module:Name/Arity)),
            (   program_predicate(Classes, Module:Head),
                functor(Head, Name, Arity),
                \+ ( Kind == string, string_predicate(Module:Name/Arity) ),
                '$clause'(Module:Head, Body, Reference),
                acyclic_term(Head-Body),
                ( Part = Head ; suspect_part(Kind, Module, Body, Part) ),
                sub_term(Constant, Part),
                is_of_kind(Kind, Constant),
                clause_place(Reference, Place)
            ),
            Findings),
    report_findings(warning, Findings).

%  A goal's goals are looked at in their turn.
suspect_part(Kind, From, Body, Part) :-
    body_goal(From, Body, Module:Goal),
    compound(Goal),
    \+ may_have(Kind, Module:Goal),
    each_argument(Position, Goal, Part),
    \+ ( Kind == string, format_call(Goal, Template, _), Template == Part ),
    \+ (   predicate_property(Module:Goal, meta_predicate(Modes)),
           arg(Position, Modes, Mode),
           ( integer(Mode) ; Mode == (^) )
       ).

may_have(string, Goal) :- valid_string_goal(Goal).
may_have(fraction(false), _:Goal) :-
    compound_name_arity(Goal, Name, 2),
    memberchk(Name, [is, <, >, =<, >=, =:=, =\=]).

is_of_kind(string, Term) :- string(Term).
is_of_kind(fraction(_), Term) :- rational(Term), \+ integer(Term).
