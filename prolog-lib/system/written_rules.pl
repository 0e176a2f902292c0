/*  Clauses as the rules that they were written as, and terms cut down to a size.
*/

:- module('$written_rules', [rule/2, rule/3, size_abstract_term/3]).

:- meta_predicate rule(:, -), rule(:, -, ?).

%! rule(:Head, -Rule)
%  Rule is a fact, `Head :- Body`, `Head => Body` or `Head, Guard => Body` whose head unifies with
%  Head. Head stays as it is.
rule(Head, Rule) :- rule(Head, Rule, _).

%! rule(:Head, -Rule, ?Reference)
%  As rule/2, for the clause with this reference.
rule(Qualified, Rule, Reference) :-
    strip_module(Qualified, Module, Given),
    copy_term_nat(Given, Pattern),
    (   var(Reference)
    ->  must_be(callable, Given),
        clause(Module:Pattern, _, Reference)
    ;   true
    ),
    clause_property(Reference, module(Home)),
    clause(Home:Head, Body, Reference),
    written(Home, Head, Body, Found),
    \+ Head \= Pattern,
    Rule = Found.

written(Home, Head, Body, Rule) :-
    (   '$predicate_property'(Home, Head, ssu),
        Body = '$no_matching_rule'(_)
    ->  fail
    ;   '$predicate_property'(Home, Head, ssu),
        before_commit(Body, Tests, Rest)
    ->  into_head(Tests, Head, Rest, Guards),
        (   Guards == []
        ->  Rule = (Head => Rest)
        ;   comma_list(Guard, Guards),
            Rule = (Head, Guard => Rest)
        )
    ;   Body == true
    ->  Rule = Head
    ;   Rule = (Head :- Body)
    ).

before_commit((First, More), Tests, Rest) :-
    (   First == !
    ->  Tests = [],
        Rest = More
    ;   Tests = [First|Later],
        before_commit(More, Later, Rest)
    ).

%  Undoes the translation of patterns to tests. A test of a variable that nothing later mentions is
%  the same as a pattern in that variable's place.
into_head(Tests, Head, Body, Guards) :-
    (   pattern_test(Tests, Subject, Pattern, Later),
        var(Subject),
        contains_var(Subject, Head),
        free_of_var(Subject, Pattern-Later-Body)
    ->  Subject = Pattern,
        into_head(Later, Head, Body, Guards)
    ;   Guards = Tests
    ).

pattern_test([Check, Equation|Later], Subject, Pattern, Later) :-
    subsumes_term(nonvar(X)-(X = _), Check-Equation),
    Equation = (Subject = Pattern).
pattern_test([Test|Later], Subject, Pattern, Later) :-
    subsumes_term(_ == _, Test),
    Test = (Subject == Pattern),
    \+ compound(Pattern).

%! size_abstract_term(+Size, +Term, -Abstract)
%  Abstract is Term with each argument cut down to its first Size structures, depth first. New
%  variables stand for the others.
size_abstract_term(Size, Term, Abstract) :-
    must_be(integer, Size),
    ( Size < 0 -> domain_error(not_less_than_zero, Size) ; true ),
    (   compound(Term)
    ->  compound_name_arguments(Term, Name, Arguments),
        maplist(abstract_argument(Size), Arguments, Kept),
        compound_name_arguments(Result, Name, Kept)
    ;   Result = Term
    ),
    Abstract = Result.

abstract_argument(Size, Term, Abstract) :- abstract(Term, Abstract, Size, _).

abstract(Term, Abstract, Left0, Left) :-
    (   \+ compound(Term)
    ->  Abstract = Term,
        Left = Left0
    ;   Left0 =:= 0
    ->  Left = 0
    ;   Left1 is Left0 - 1,
        compound_name_arguments(Term, Name, Arguments),
        foldl(abstract, Arguments, Kept, Left1, Left),
        compound_name_arguments(Abstract, Name, Kept)
    ).
