/*  Classes of character codes, under the names that Quintus Prolog gave them. Each is a case of
    code_type/2, and takes a character too.
*/

:- module(ctypes,
          [ is_alnum/1, is_alpha/1, is_ascii/1, is_cntrl/1, is_csym/1, is_csymf/1, is_digit/1,
            is_digit/3, is_endline/1, is_graph/1, is_lower/1, is_newline/1, is_paren/1,
            is_endfile/1, is_newpage/1, is_paren/2, is_print/1,
            is_period/1, is_punct/1, is_quote/1, is_space/1, is_upper/1, is_white/1, to_lower/2,
            to_upper/2, upper_lower/2
          ]).

%! is_alnum(?Code)
%  Code is a letter or a digit.
is_alnum(Code) :- code_type(Code, alnum).

%! is_alpha(?Code)
%  Code is a letter, a digit or an underscore.
is_alpha(Code) :- code_type(Code, alpha).

%! is_ascii(?Code)
%  Code is in ASCII.
is_ascii(Code) :- code_type(Code, ascii).

%! is_cntrl(?Code)
%  Code is a control character.
is_cntrl(Code) :- code_type(Code, cntrl).

%! is_csym(?Code)
%  Code is a letter, a digit or an underscore.
is_csym(Code) :- code_type(Code, csym).

%! is_csymf(?Code)
%  Code is a letter or an underscore.
is_csymf(Code) :- code_type(Code, csymf).

%! is_digit(?Code)
%  Code is a decimal digit.
is_digit(Code) :- code_type(Code, digit).

%! is_endline(?Code)
%  Code is one that ends a line.
is_endline(Code) :- code_type(Code, end_of_line).

%! is_graph(?Code)
%  Code is a visible character.
is_graph(Code) :- code_type(Code, graph).

%! is_lower(?Code)
%  Code is a lower-case letter.
is_lower(Code) :- code_type(Code, lower).

%! is_newline(?Code)
%  Code is a newline.
is_newline(Code) :- code_type(Code, newline).

%! is_paren(?Code)
%  Code is a bracket.
is_paren(Code) :- code_type(Code, paren).

%! is_paren(?Open, ?Close)
%  The codes are a pair of round, square or curly brackets.
is_paren(0'(, 0')).
is_paren(0'[, 0']).
is_paren(0'{, 0'}).

%! is_endfile(?Code)
%  Code is what get_code/1 gives at the end of a file.
is_endfile(-1).

%! is_newpage(?Code)
%  Code is the form feed.
is_newpage(12).

%! is_print(?Code)
%  As is_graph/1.
is_print(Code) :- is_graph(Code).

%! is_period(?Code)
%  Code is one that ends a sentence.
is_period(Code) :- code_type(Code, period).

%! is_punct(?Code)
%  Code is a punctuation mark.
is_punct(Code) :- code_type(Code, punct).

%! is_quote(?Code)
%  Code is a quote.
is_quote(Code) :- code_type(Code, quote).

%! is_space(?Code)
%  Code is layout.
is_space(Code) :- code_type(Code, space).

%! is_upper(?Code)
%  Code is an upper-case letter.
is_upper(Code) :- code_type(Code, upper).

%! is_white(?Code)
%  Code is a space or a tab.
is_white(Code) :- code_type(Code, white).

%! is_digit(?Code, +Base, ?Weight)
%  Code is a digit of this Weight in a Base of up to 16.
is_digit(Code, Base, Weight) :-
    must_be(between(2, 16), Base),
    (   var(Code)
    ->  Last is Base - 1,
        between(0, Last, Weight),
        format(codes([Code]), "~16r", [Weight])
    ;   code_type(Code, xdigit(Weight)),
        Weight < Base
    ).

%! to_lower(?Code, ?Lower)
%  Lower is Code in lower case, or Code itself if that has no such case. One must be bound.
to_lower(Code, Lower) :-
    (   var(Code) -> converted(upcase_atom, Lower, Code) ; converted(downcase_atom, Code, Lower) ).

%! to_upper(?Code, ?Upper)
%  Upper is Code in upper case, or Code itself if that has no such case. One must be bound.
to_upper(Code, Upper) :-
    (   var(Code) -> converted(downcase_atom, Upper, Code) ; converted(upcase_atom, Code, Upper) ).

%! upper_lower(?Upper, ?Lower)
%  The codes are the two cases of a letter.
upper_lower(Upper, Lower) :-
    (   nonvar(Lower) -> is_lower(Lower), to_upper(Lower, Upper)
    ;   is_upper(Upper), to_lower(Upper, Lower)
    ).

converted(Convert, Given, Code) :-
    (   integer(Given) -> Own = Given ; char_code(Given, Own) ),
    char_code(Old, Own),
    call(Convert, Old, New),
    (   atom_codes(New, [Only]) -> Code = Only ; Code = Own ).
