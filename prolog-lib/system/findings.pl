/*  Mistakes in calls, for library(check), make/0 and the option --check: finding them, and their words.
*/

:- module('$findings',
          [ findings/3, format_call/3, format_mistake/3, report_findings/2, undefined_call/3 ]).
:- set_module(autoload(false)).

:- use_module(library(code_walk)).
:- use_module(library(message_texts), []).
:- use_module(library(source_clauses)).

%! findings(+Test, +Classes, -Findings)
%  Findings has check(Finding, Site) for each goal of the modules of Classes for which
%  call(Test, CallingModule, Module:Goal, Finding) holds.
findings(Test, Classes, Findings) :-
    new_reader(Reader),
    findall(check(Finding, site(Place, Module:Name/Arity)),
            (   program_rule(Classes, Module:Head, Body, Reference),
                body_goal(Module, Body, Goal),
                call(Test, Module, Goal, Finding),
                functor(Head, Name, Arity),
                goal_place(Reader, Module, Reference, Goal, Place)
            ),
            Findings).

goal_place(Reader, Module, Reference, _:Goal, Place) :-
    (   clause_place(Reference, File:_)
    ->  goal_lines(Reader, Module, Reference, Goal, Lines),
        member(Line, Lines),
        Place = File:Line
    ;   Place = none
    ).

%! report_findings(+Kind, +Findings)
%  Prints each once, in the order of their places.
report_findings(Kind, Findings) :-
    findall(Site-Finding, ( member(check(Finding, Site), Findings), numbervars(Finding, 0, _, [singletons(true)]) ),
            Pairs),
    sort(Pairs, Sorted),
    (   memberchk(_-undefined(_), Sorted) -> asserted_predicates(Asserted) ; Asserted = [] ),
    forall(member(Site-Finding, Sorted),
           (   Finding = undefined(Indicator), memberchk(Indicator, Asserted)
           ->  print_message(Kind, check(undeclared(Indicator), Site))
           ;   print_message(Kind, check(Finding, Site))
           )).

asserted_predicates(Indicators) :-
    findall(Module:Name/Arity,
            (   program_rule([user], From:_, Body, _),
                body_goal(From, Body, Context:Goal),
                Goal =.. [Verb, Clause|_],
                memberchk(Verb, [assert, asserta, assertz, retractall]),
                strip_module(Context:Clause, Outer, Plain),
                ( subsumes_term((_ :- _), Plain) -> arg(1, Plain, Qualified) ; Qualified = Plain ),
                strip_module(Outer:Qualified, Module, Head),
                goal_parts(Head, [Name|Arguments]),
                length(Arguments, Arity)
            ),
            Indicators).

%! undefined_call(+From, +Goal, -Finding)
%  Goal calls a predicate that is not defined.
undefined_call(_, Module:Goal, undefined(Module:Name/Arity)) :-
    is_undefined(Module:Goal),
    functor(Goal, Name, Arity).

%! format_call(+Goal, -Template, -Arguments)
%  Goal formats Arguments by Template.
format_call(format(Template), Template, []).
format_call(format(Template, Arguments), Template, Arguments).
format_call(format(_, Template, Arguments), Template, Arguments).
format_call(debug(_, Template, Arguments), Template, Arguments).
format_call(ansi_format(_, Template, Arguments), Template, Arguments).

%! format_mistake(+From, +Goal, -Finding)
%  Goal has a template that will raise an error.
format_mistake(_, Module:Goal, format(Mistake)) :-
    format_call(Goal, Template, Arguments),
    predicate_property(Module:Goal, implementation_module(Home)),
    \+ module_property(Home, class(user)),
    catch(text_to_string(Template, Text), error(_, _), fail),
    string_chars(Text, Characters),
    template(Characters, 0, Outcome),
    (   Outcome = takes(Needed)
    ->  argument_count(Arguments, Given),
        Given =\= Needed,
        Mistake = count(Needed, Given)
    ;   Outcome \== unknown,
        Mistake = Outcome
    ).

argument_count(Qualified, Count) :-
    strip_module(Qualified, _, Arguments),
    nonvar(Arguments),
    (   is_list(Arguments) -> length(Arguments, Count) ; Arguments \= [_|_], Count = 1 ).

template([], Count, takes(Count)).
template([Character|Characters], Count, Outcome) :-
    (   Character \== ~
    ->  template(Characters, Count, Outcome)
    ;   column(Characters, Counted, Rest0),
        ( Rest0 = [:|Rest] -> true ; Rest = Rest0 ),
        (   Rest = [Letter|More]
        ->  (   is_own_directive(Letter) -> Outcome = unknown
            ;   directive(Letters, Taken), sub_atom(Letters, _, _, _, Letter)
            ->  Sum is Count + Counted + Taken,
                template(More, Sum, Outcome)
            ;   Outcome = directive(Letter)
            )
        ;   Outcome = unfinished
        )
    ).

column([*|Rest], 1, Rest) :- !.
column(['`', _|Rest], 0, Rest) :- !.
column([Digit|Characters], Taken, Rest) :- char_type(Digit, digit(_)), !, column(Characters, Taken, Rest).
column(Rest, 0, Rest).

directive('nNt|+~', 0).
directive('acdDeEfgGiIkpqrRsw@', 1).
directive('W', 2).

is_own_directive(Letter) :-
    current_predicate(system:current_format_predicate/2),
    char_code(Letter, Code),
    current_format_predicate(Code, _:_).

:- multifile prolog:message//1.

prolog:message(check(Finding, site(Place, Caller))) -->
    ( { Place = File:Line } -> ['~w:~d: '-[File, Line]] ; [] ),
    ( { Caller == (initialization) } -> ['An initialization goal'] ; shown(Caller) ),
    finding(Finding).

finding(undefined(Indicator)) -->
    [' calls '], shown(Indicator), [', which is not defined'],
    '$message_texts':suggestions(Indicator).
finding(undeclared(Indicator)) -->
    [' calls '], shown(Indicator), [', which is not defined until it is asserted'],
    [nl, '  Declare it with :- dynamic '], shown(Indicator), ['.'].
finding(no_clause(Goal)) --> [' calls '], shown(Goal), [', which matches no clause'].
finding(private(Indicator)) --> [' calls '], shown(Indicator), [', which is not exported'].
finding(format(count(Needed, Given))) -->
    [' has a format template for ~d argument~a, and gives it ~d'-[Needed, Plural, Given]],
    { Needed =:= 1 -> Plural = '' ; Plural = s }.
finding(format(directive(Letter))) -->
    [' has a format template with the unknown directive ~~~w'-[Letter]].
finding(format(unfinished)) --> [' has a format template that ends within a directive'].
finding(hides(system)) --> [' hides the built-in predicate'].
finding(hides(user)) --> [' hides the predicate of that name in user'].
finding(void(Word)) --> [' is declared ~w, but has no clauses'-[Word]].
finding(constant(Constant)) --> [' has the constant ~q'-[Constant]].

shown(Module:Term) -->
    { Module == user -> Shown = Term ; Shown = Module:Term },
    ['~W'-[Shown, [quoted(true), numbervars(true), max_depth(10), spacing(next_argument)]]].
