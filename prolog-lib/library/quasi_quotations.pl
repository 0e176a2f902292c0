/*  Quasi-quotations: text in another language, written {|Syntax||Text|}.

    Once a term has been read, each quotation in it is replaced by the Result of

        call(Name, Content, Arguments, VariableNames, Result)

    where Name and Arguments are those of Syntax. The module that the term is read in must see Name/4.
*/

:- module(quasi_quotations,
          [ phrase_from_quasi_quotation/2, quasi_quotation_syntax/1, quasi_quotation_syntax_error/1,
            with_quasi_quotation_input/3, '$parse_quotations'/3
          ]).

:- meta_predicate
    phrase_from_quasi_quotation(//, +), quasi_quotation_syntax(:),
    with_quasi_quotation_input(+, -, 0).

%  syntax(Module, Name): Module:Name/4 parses quotations.
:- multifile syntax/2.
:- dynamic syntax/2.

%! quasi_quotation_syntax(:Name)
%  Declares that Name/4 parses the quotations whose syntax has this name.
quasi_quotation_syntax(Qualified) :-
    strip_module(Qualified, Module, Name),
    must_be(atom, Name),
    (   syntax(Module, Name) -> true ; assertz(syntax(Module, Name)) ).

%! '$parse_quotations'(+Quotations, +Module, +VariableNames)
%  Binds the result of each quotation of a term that was read in Module.
'$parse_quotations'([], _, _).
'$parse_quotations'([quotation(Syntax, Content, Result)|Quotations], Module, Names) :-
    catch(parse(Syntax, Module, Content, Names, Result),
          error(syntax_error(What), Context),
          located(What, Context, Content)),
    '$parse_quotations'(Quotations, Module, Names).

parse(Qualified, Reader, Content, Names, Result) :-
    strip_module(Reader:Qualified, Module, Syntax),
    (   atom(Syntax) -> Name = Syntax, Arguments = []
    ;   compound(Syntax) -> compound_name_arguments(Syntax, Name, Arguments)
    ;   syntax_error(invalid_quasi_quotation_syntax(Syntax))
    ),
    Parser =.. [Name, Content, Arguments, Names, Result],
    (   predicate_property(Module:Parser, defined),
        predicate_property(Module:Parser, implementation_module(Home)),
        ( syntax(Home, Name) ; syntax(Module, Name) )
    ->  ( call(Module:Parser) -> true ; syntax_error(quasi_quote_parser_failed) )
    ;   syntax_error(unknown_quasi_quotation_syntax(Syntax, Module))
    ).

%  An error that names no place is at the start of its quotation.
located(What, Context, '$quotation'(_, File, Line, Column)) :-
    (   var(Context), File \== [] -> Context = file(File, Line, Column, _) ; true ),
    throw(error(syntax_error(What), Context)).

%! with_quasi_quotation_input(+Content, -Stream, :Goal)
%  Calls Goal once, while Stream reads the quotation's text and counts lines as its source does.
%  Failure is a syntax error.
with_quasi_quotation_input(Content, Stream, Goal) :-
    content(Content, Text, File, Line, Column),
    setup_call_cleanup(open_string(Text, Stream),
                       read_quotation(Stream, File, Line, Column, Goal),
                       close(Stream)).

read_quotation(Stream, File, Line, Column, Goal) :-
    (   File == [] -> true ; set_stream(Stream, file_name(File)) ),
    set_stream_position(Stream, '$stream_position'(0, Line, Column, 0)),
    (   nb_current('$quotation_input', Outer) -> true ; Outer = [] ),
    b_setval('$quotation_input', Stream),
    (   call(Goal) -> true ; quasi_quotation_syntax_error(quasi_quotation_parser_failed) ),
    b_setval('$quotation_input', Outer).

content(Content, Text, File, Line, Column) :-
    must_be(nonvar, Content),
    (   Content = '$quotation'(Text, File, Line, Column) -> true
    ;   type_error(quasi_quotation, Content)
    ).

%! phrase_from_quasi_quotation(:Grammar, +Content)
%  The codes of the quotation's text are a Grammar. Failure is a syntax error.
phrase_from_quasi_quotation(Grammar, Content) :-
    content(Content, Text, _, _, _),
    string_codes(Text, Codes),
    (   phrase(Grammar, Codes) -> true ; syntax_error(quasi_quotation_parser_failed) ).

%! quasi_quotation_syntax_error(+Error)
%  Raises syntax_error(Error), at the place that the parser of a quotation has reached.
quasi_quotation_syntax_error(Error) :-
    (   nb_current('$quotation_input', Stream),
        Stream \== [],
        stream_property(Stream, file_name(File))
    ->  line_count(Stream, Line),
        line_position(Stream, Column),
        throw(error(syntax_error(Error), file(File, Line, Column, _)))
    ;   syntax_error(Error)
    ).
