% Everyday grammar rules over lists of codes. Those for numbers also generate.
%
%   ?- phrase((integer(N), blanks, string_without(`,`, Word)), `12  apples`).

:- module(dcg_basics, [
    white//0, whites//0, blank//0, blanks//0, nonblank//1, nonblanks//1, blanks_to_nl//0,
    string//1, string_without//2, alpha_to_lower//1, csym//1,
    digit//1, digits//1, integer//1, float//1, number//1, xdigit//1, xdigits//1, xinteger//1,
    prolog_var_name//1, prolog_symbol//1, eos//0, eol//0, remainder//1, atom//1
]).

typed(Type, Code) --> [Code], { nonvar(Code), code_type(Code, Type) }.

% The longest run of codes of a type.
run(Type, Codes) -->
    (   typed(Type, Code)
    ->  { Codes = [Code|More] },
        run(Type, More)
    ;   { Codes = [] }
    ).

text(Value, Codes, Rest) :-
    format(codes(Codes, Rest), '~w', [Value]).

%! white//
%  A space or a tab.
white --> typed(white, _).

%! whites//
%  All the spaces and tabs that come next.
whites --> run(white, _).

%! blank//
%  A layout character, which may end a line.
blank -->
    [Code],
    {   integer(Code), Code < 128, Code >= 0
    ->  ( Code =:= 32 -> true ; Code >= 9, Code =< 13 )
    ;   nonvar(Code), code_type(Code, space)
    }.

%! blanks//
%  All the layout that comes next.
blanks --> ( blank -> blanks ; [] ).

%! nonblank(?Code)//
%  A visible character.
nonblank(Code) --> typed(graph, Code).

%! nonblanks(?Codes)//
%  All the visible characters that come next.
nonblanks(Codes) --> run(graph, Codes).

%! blanks_to_nl//
%  Layout up to and including the end of the line, or up to the end of the text.
blanks_to_nl --> [0'\n], !.
blanks_to_nl --> blank, !, blanks_to_nl.
blanks_to_nl --> eos.

%! string(?Codes)//
%  Any codes, the fewest first.
string([]) --> [].
string([Code|Codes]) --> [Code], string(Codes).

%! string_without(+Ends, ?Codes)//
%  All the codes before the first that is in the text Ends.
string_without(Ends, Codes) -->
    { string(Ends) -> string_codes(Ends, List) ; List = Ends },
    codes_without(Codes, List).

codes_without([Code|Codes], Ends) --> [Code], { \+ memberchk(Code, Ends) }, !, codes_without(Codes, Ends).
codes_without([], _) --> [].

%! alpha_to_lower(?Lower)//
%  A letter, of which Lower is the lower case.
alpha_to_lower(Lower) -->
    [Code],
    {   var(Code)
    ->  Code = Lower
    ;   code_type(Code, alpha),
        (   code_type(Code, upper(Small))
        ->  Lower = Small
        ;   Lower = Code
        )
    }.

%! csym(?Code)//
%  A letter, a digit or an underscore.
csym(Code) --> typed(csym, Code).

%! digit(?Code)//
%  A decimal digit.
digit(Code) -->
    [Code],
    { integer(Code), Code < 128, Code >= 0 -> Code >= 0'0, Code =< 0'9 ; code_type(Code, digit) }.

%! digits(?Codes)//
%  All the decimal digits that come next.
digits([Code|Codes]) --> digit(Code), !, digits(Codes).
digits([]) --> [].

%! integer(?Integer)//
%  Decimal digits with an optional sign.
integer(Integer) --> { nonvar(Integer) }, !, { integer(Integer) }, text(Integer).
integer(Integer) --> signed(Codes, []), { number_codes(Integer, Codes) }.

signed(Codes, Tail) -->
    (   [0'-]
    ->  { Codes = [0'-|Digits] }
    ;   ( [0'+] -> [] ; [] ),
        { Codes = Digits }
    ),
    unsigned(Digits, Tail).

unsigned([First|Codes], Tail) --> digit(First), digits(More), { append(More, Tail, Codes) }.

%! float(?Float)//
%  A number with a fraction or an exponent.
float(Float) --> { nonvar(Float) }, !, { float(Float) }, text(Float).
float(Float) --> number(Float), { float(Float) }.

%! number(?Number)//
%  An integer, with an optional fraction and exponent.
number(Number) --> { nonvar(Number) }, !, { number(Number) }, text(Number).
number(Number) -->
    signed(Codes, Rest),
    (   [0'.], unsigned(Fraction, Exponent)
    ->  { Rest = [0'.|Fraction] },
        ( exponent(Exponent) -> [] ; { Exponent = [] } )
    ;   exponent(Exponent)
    ->  { Rest = [0'., 0'0|Exponent] }
    ;   { Rest = [] }
    ),
    { number_codes(Number, Codes) }.

exponent([0'e|Codes]) --> ( [0'e] ; [0'E] ), signed(Codes, []).

%! xdigit(-Weight)//
%  A hexadecimal digit.
xdigit(Weight) --> [Code], { code_type(Code, xdigit(Weight)) }.

%! xdigits(-Weights)//
%  All the hexadecimal digits that come next.
xdigits([Weight|Weights]) --> xdigit(Weight), !, xdigits(Weights).
xdigits([]) --> [].

%! xinteger(?Integer)//
%  Hexadecimal digits.
xinteger(Integer, Codes, Rest) :-
    integer(Integer),
    !,
    format(codes(Codes, Rest), '~16r', [Integer]).
xinteger(Integer) --> xdigit(First), xdigits(More), { foldl(hexadecimal, More, First, Integer) }.

hexadecimal(Weight, Before, After) :- After is Before * 16 + Weight.

%! prolog_var_name(-Name)//
%  The name of a Prolog variable.
prolog_var_name(Name) -->
    typed(prolog_var_start, First),
    run(prolog_identifier_continue, More),
    { atom_codes(Name, [First|More]) }.

%! prolog_symbol(?Symbol)//
%  An atom made of symbol characters, such as `=..`.
prolog_symbol(Symbol) --> { nonvar(Symbol) }, !, text(Symbol).
prolog_symbol(Symbol) --> run(prolog_symbol, [First|More]), { atom_codes(Symbol, [First|More]) }.

%! eos//
%  The end of the text.
eos([], []).

%! eol//
%  The end of a line or of the text.
eol --> [0'\n], !.
eol --> [0'\r, 0'\n], !.
eol --> eos.

%! remainder(-Codes)//
%  All the rest of the text.
remainder(Codes, Codes, []).

%! atom(+Atom)//
%  The text of Atom.
atom(Atom) --> { nonvar(Atom) }, text(Atom).
