% Tokenizes, parses, checks, prints and runs a program in a small functional language, ten times over.
% prints: 16282967

:- module(language, [main/0]).

:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(dcg/basics)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(yall)).

main :-
    numlist(1, 10, Rounds),
    maplist([Round, Result]>>( Size is 300 + Round, run(Size, Result) ), Rounds, Results),
    sum_list(Results, Total),
    format("~d~n", [Total]).

source(Size, Codes) :-
    format(codes(Codes), "
        # Sums the squares of the primes below a bound, and adds a Fibonacci number.
        let range(low, high) = if low < high then cons(low, range(low + 1, high)) else nil in
        let map(f, list) = if empty(list) then nil else cons(f(head(list)), map(f, tail(list))) in
        let filter(p, list) =
            if empty(list) then nil
            else if p(head(list)) then cons(head(list), filter(p, tail(list)))
            else filter(p, tail(list)) in
        let fold(f, start, list) = if empty(list) then start else fold(f, f(start, head(list)), tail(list)) in
        let sieve(list) =
            if empty(list) then nil
            else cons(head(list), sieve(filter(fun(n) => 0 < n % head(list), tail(list)))) in
        let fib(n) = if n < 2 then n else fib(n - 1) + fib(n - 2) in
        fold(fun(a, b) => a + b, fib(17), map(fun(n) => n * n, sieve(range(2, ~d))))", [Size]).

%   The program is printed and read again twenty times before it runs.
run(Size, Result) :-
    source(Size, Codes),
    parse(Codes, First),
    numlist(1, 20, Passes),
    foldl([_, Tree0, Tree]>>( phrase(printed(Tree0), Text), parse(Text, Tree) ), Passes, First, Program),
    primitives(Scope),
    assoc_to_keys(Scope, Known),
    free(Program, Free),
    ord_subtract(Free, Known, []),
    evaluate(Program, Scope, Result).

parse(Codes, Tree) :-
    phrase(tokens(Tokens), Codes),
    phrase(expression(Tree), Tokens).

% Tokens.

tokens(Tokens) --> blank, !, tokens(Tokens).
tokens(Tokens) --> "#", !, string_without("\n", _), tokens(Tokens).
tokens([Token|Tokens]) --> token(Token), !, tokens(Tokens).
tokens([]) --> [].

token(number(Number)) --> digit(First), digits(Others), { number_codes(Number, [First|Others]) }.
token(Token) -->
    name_codes([First|Others]),
    { atom_codes(Name, [First|Others]),
      ( memberchk(Name, [let, in, if, then, else, fun]) -> Token = Name ; Token = name(Name) )
    }.
token(=>) --> "=>".
token(Symbol) --> [Code], { memberchk(Code, `()+-*%<=,`), char_code(Symbol, Code) }.

name_codes([Code|Codes]) --> [Code], { code_type(Code, csymf) }, !, name_codes(Codes).
name_codes([]) --> [].

% Expressions.

expression(let(Name, Parameters, Value, Body)) -->
    [let, name(Name)], !, listed(parameter, Parameters), [=], expression(Value), [in], expression(Body).
expression(if(Test, Then, Else)) -->
    [if], !, expression(Test), [then], expression(Then), [else], expression(Else).
expression(fun(Parameters, Body)) -->
    [fun], !, listed(parameter, Parameters), [=>], expression(Body).
expression(Tree) -->
    operation([[<], [+, -], [*, '%']], Tree).

operation([], Tree) --> primary(Callee), calls(Callee, Tree).
operation([Level|Tighter], Tree) --> operation(Tighter, Left), operands(Level, Tighter, Left, Tree).

operands(Level, Tighter, Left, Tree) -->
    [Operator], { memberchk(Operator, Level) }, !,
    operation(Tighter, Right),
    operands(Level, Tighter, binary(Operator, Left, Right), Tree).
operands(_, _, Tree, Tree) --> [].

calls(Callee, Tree) --> listed(expression, Arguments), !, calls(apply(Callee, Arguments), Tree).
calls(Tree, Tree) --> [].

primary(number(Number)) --> [number(Number)], !.
primary(name(Name)) --> [name(Name)], !.
primary(Tree) --> ['('], expression(Tree), [')'].

parameter(Name) --> [name(Name)].

listed(Item, [First|Others]) --> ['('], call(Item, First), others(Item, Others).

others(Item, [Next|Others]) --> [','], !, call(Item, Next), others(Item, Others).
others(_, []) --> [')'].

% Printing.

printed(number(Number)) --> formatted("~d", [Number]).
printed(name(Name)) --> atom(Name).
printed(binary(Operator, Left, Right)) -->
    "(", printed(Left), formatted(" ~w ", [Operator]), printed(Right), ")".
printed(if(Test, Then, Else)) --> "(if ", printed(Test), " then ", printed(Then), " else ", printed(Else), ")".
printed(fun(Parameters, Body)) --> "(fun", parameters(Parameters), " => ", printed(Body), ")".
printed(let(Name, Parameters, Value, Body)) -->
    formatted("let ~w", [Name]), parameters(Parameters), " = ", printed(Value), " in\n", printed(Body).
printed(apply(Callee, [First|Others])) -->
    printed(Callee), "(", printed(First), foldl(after_comma, Others), ")".

after_comma(Tree) --> ", ", printed(Tree).

parameters(Names) --> { atomic_list_concat(Names, ', ', Text) }, formatted("(~w)", [Text]).

formatted(Format, Arguments, Codes, Rest) :- format(codes(Codes, Rest), Format, Arguments).

% Checking.

free(number(_), []).
free(name(Name), [Name]).
free(binary(_, Left, Right), Free) :- all_free([Left, Right], Free).
free(if(Test, Then, Else), Free) :- all_free([Test, Then, Else], Free).
free(apply(Callee, Arguments), Free) :- all_free([Callee|Arguments], Free).
free(fun(Parameters, Body), Free) :-
    free(Body, Inside),
    exclude({Parameters}/[Name]>>memberchk(Name, Parameters), Inside, Free).
free(let(Name, Parameters, Value, Body), Free) :-
    all_free([fun(Parameters, Value), Body], Inside),
    ord_del_element(Inside, Name, Free).

all_free(Trees, Free) :-
    maplist(free, Trees, Sets),
    ord_union(Sets, Free).

% Running.

primitives(Scope) :-
    maplist([Name, Name-primitive(Name)]>>true, [cons, head, tail, empty], Pairs),
    list_to_assoc([nil-[]|Pairs], Scope).

evaluate(number(Number), _, Number).
evaluate(name(Name), Scope, Value) :- get_assoc(Name, Scope, Value).
evaluate(binary(Operator, Left, Right), Scope, Value) :-
    evaluate(Left, Scope, X),
    evaluate(Right, Scope, Y),
    arithmetic(Operator, X, Y, Value).
evaluate(if(Test, Then, Else), Scope, Value) :-
    evaluate(Test, Scope, Truth),
    ( Truth == true -> evaluate(Then, Scope, Value) ; evaluate(Else, Scope, Value) ).
evaluate(fun(Parameters, Body), Scope, closure(Parameters, Body, Scope)).
evaluate(let(Name, Parameters, Definition, Body), Scope, Value) :-
    put_assoc(Name, Scope, recursive(Name, closure(Parameters, Definition, Scope)), Inner),
    evaluate(Body, Inner, Value).
evaluate(apply(Callee, Arguments), Scope, Value) :-
    evaluate(Callee, Scope, Function),
    maplist({Scope}/[Argument, Result]>>evaluate(Argument, Scope, Result), Arguments, Values),
    apply_function(Function, Values, Value).

apply_function(primitive(Name), Values, Value) :- primitive(Name, Values, Value).
apply_function(recursive(Name, closure(Parameters, Body, Scope)), Values, Value) :-
    put_assoc(Name, Scope, recursive(Name, closure(Parameters, Body, Scope)), Inner),
    apply_function(closure(Parameters, Body, Inner), Values, Value).
apply_function(closure(Parameters, Body, Scope), Values, Value) :-
    foldl([Name, Argument, Scope0, Scope1]>>put_assoc(Name, Scope0, Argument, Scope1),
          Parameters, Values, Scope, Inner),
    evaluate(Body, Inner, Value).

arithmetic(+, X, Y, Z) :- Z is X + Y.
arithmetic(-, X, Y, Z) :- Z is X - Y.
arithmetic(*, X, Y, Z) :- Z is X * Y.
arithmetic('%', X, Y, Z) :- Z is X mod Y.
arithmetic(<, X, Y, Z) :- ( X < Y -> Z = true ; Z = false ).

primitive(cons, [Head, Tail], [Head|Tail]).
primitive(head, [[Head|_]], Head).
primitive(tail, [[_|Tail]], Tail).
primitive(empty, [List], Truth) :- ( List == [] -> Truth = true ; Truth = false ).
