% Quasi-quotations, and the templates of library(strings).

:- use_module(library(quasi_quotations)).
:- use_module(library(strings)).
:- use_module(library(dcg/basics)).

:- quasi_quotation_syntax(sum).
sum(Content, _, Names, Sum) :- phrase_from_quasi_quotation(terms(Names, Sum), Content).

terms(Names, Sum) --> operand(Names, A), ( "+" -> terms(Names, B), { Sum = A + B } ; { Sum = A } ).
operand(_, N) --> integer(N), !.
operand(Names, X) --> prolog_var_name(Name), { memberchk(Name = X, Names) }.

:- quasi_quotation_syntax(place).
place(Content, Arguments, _, Arguments-Line:Column) :-
    with_quasi_quotation_input(Content, In, ( line_count(In, Line), line_position(In, Column) )).

undeclared(_, _, _, x).

successor(X, {|sum||X+1|}).
here({|place(1, 2)||it's. % no comment|}).

letter(To, {|string(To)||
           | Dear {To},
           |   from {From,nobody}
           |}).

:- begin_tests(quasi_quotations).

test(variables, Sum == 2+1) :- successor(2, Sum).
test(place, Place == [1, 2]-21:20) :- here(Place).
test(read, Term-Variables == f(A+B, A, B)-[A, B]) :-
    term_string(Term, "f({|sum||A+B|}, A, B)", [variables(Variables), module(user)]),
    Term = f(_, A, B).
test(not_parsed, Term-Quotations =@= f(R)-[quasi_quotation(s(X), `ab`, ['X'=X], R)]) :-
    term_string(Term, "f({|s(X)||ab|})", [quasi_quotations(Quotations)]).
test(from_stream, Terms == [1+2, next]) :-
    open_string("{|sum||1+2|}. next.", In),
    findall(Term, ( between(1, 2, _), read_term(In, Term, [module(user)]) ), Terms),
    close(In).
test(errors, forall(member(Text-What,
        [ "{|sum||1+|}"-quasi_quotation_parser_failed,
          "{|undeclared||a|}"-unknown_quasi_quotation_syntax(undeclared, user),
          "{|1||a|}"-invalid_quasi_quotation_syntax(1),
          "{|sum||1"-end_of_file_in_quasi_quotation
        ]))) :-
    catch(term_string(_, Text, [module(user)]), error(syntax_error(Raised), _), true),
    Raised == What.

test(template, Text == "Dear Ann,\n  from nobody\n") :- letter('Ann', Text).
test(no_template, Text == "{X} 'a' \\n") :- Text = {|string||{X} 'a' \n|}.
test(interpolate, Text == "f(A) {x} {f(A)} hi") :-
    interpolate_string("{X} {x} {{X}} {@write(hi)}", Text, ['X'=f('A')], [goals(true)]).
test(goals_are_text, Text == "{@halt}") :- interpolate_string("{@halt}", Text, [], []).
test(unknown_name, error(existence_error(template_var, 'X'))) :- interpolate_string("{X}", _, [], []).
test(tabs, Text == "    a\nb\n") :- dedent_lines("\ta\n    b\n", Text, [tab(8)]).
test(filter, Text == "> a\n> \n") :- indent_lines([_]>>true, "> ", "a\n\n", Text).

:- end_tests(quasi_quotations).
