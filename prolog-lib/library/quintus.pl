/*  Predicates of Quintus Prolog and its library.
*/

:- module(quintus,
          [ acos/2, asin/2, atan/2, atan2/3, atom_char/2, ceiling/2, compile/1, cos/2, floor/2,
            genarg/3, log/2, log10/2, midstring/3, midstring/4, midstring/5, midstring/6, (mode)/1,
            no_style_check/1, on_exception/3, pow/3, raise_exception/1, round/2, sign/2, simple/1,
            sin/2, skip_line/0, skip_line/1, sqrt/2, stream_position/3, tan/2, unix/1
          ]).

:- reexport(library(backcomp), [abs/2, prolog_flag/2]).

:- meta_predicate compile(:), on_exception(?, 0, 0).

%! sin(+X, -Y)
%! cos(+X, -Y)
%! tan(+X, -Y)
%! asin(+X, -Y)
%! acos(+X, -Y)
%! atan(+X, -Y)
%! log(+X, -Y)
%! log10(+X, -Y)
%! sqrt(+X, -Y)
%! floor(+X, -Y)
%! ceiling(+X, -Y)
%! round(+X, -Y)
%! sign(+X, -Y)
%  Y is the function of that name applied to X.
sin(X, Y) :- Y is sin(X).
cos(X, Y) :- Y is cos(X).
tan(X, Y) :- Y is tan(X).
asin(X, Y) :- Y is asin(X).
acos(X, Y) :- Y is acos(X).
atan(X, Y) :- Y is atan(X).
log(X, Y) :- Y is log(X).
log10(X, Y) :- Y is log10(X).
sqrt(X, Y) :- Y is sqrt(X).
floor(X, Y) :- Y is floor(X).
ceiling(X, Y) :- Y is ceiling(X).
round(X, Y) :- Y is round(X).
sign(X, Y) :- Y is sign(X).

%! atan2(+Y, +X, -Angle)
%  Angle is atan2(Y, X).
atan2(Y, X, Angle) :- Angle is atan2(Y, X).

%! pow(+Base, +Exponent, -Power)
%  Power is Base ** Exponent.
pow(Base, Exponent, Power) :- Power is Base ** Exponent.

%! atom_char(?Character, ?Code)
%  As char_code/2.
atom_char(Character, Code) :- char_code(Character, Code).

%! compile(:Files)
%  As consult/1.
compile(Files) :- consult(Files).

%! genarg(?Position, +Term, ?Argument)
%  As arg/3.
genarg(Position, Term, Argument) :- arg(Position, Term, Argument).

%! simple(@Term)
%  Term is atomic or a variable.
simple(Term) :- \+ compound(Term).

%! midstring(?ABC, ?B, ?AC)
%! midstring(?ABC, ?B, ?AC, ?LengthA)
%! midstring(?ABC, ?B, ?AC, ?LengthA, ?LengthB)
%! midstring(?ABC, ?B, ?AC, ?LengthA, ?LengthB, ?LengthC)
%  The text ABC is three parts, of which B is the middle and AC the others. ABC must be given, or
%  else both B and AC.
midstring(ABC, B, AC) :- midstring(ABC, B, AC, _, _, _).
midstring(ABC, B, AC, LengthA) :- midstring(ABC, B, AC, LengthA, _, _).
midstring(ABC, B, AC, LengthA, LengthB) :- midstring(ABC, B, AC, LengthA, LengthB, _).
midstring(ABC, B, AC, LengthA, LengthB, LengthC) :-
    (   var(ABC)
    ->  atom_length(B, LengthB),
        sub_atom(AC, 0, LengthA, LengthC, A),
        sub_atom(AC, LengthA, _, 0, C),
        atomic_list_concat([A, B, C], ABC)
    ;   sub_atom(ABC, LengthA, LengthB, LengthC, B),
        sub_atom(ABC, 0, LengthA, _, A),
        sub_atom(ABC, _, LengthC, 0, C),
        atom_concat(A, C, AC)
    ).

%! mode(+Declarations)
%  Accepted. The compiler needs no modes.
mode(Declarations) :- must_be(callable, Declarations).

%! no_style_check(+Check)
%  Switches off the warning `single_var`, `discontiguous` or `multiple`, or `all` of them.
no_style_check(Check) :-
    must_be(atom, Check),
    (   style(Check, Change) -> style_check(Change) ; style_check(-Check) ).

style(single_var, -singleton).
style(multiple, []).
style(all, [-singleton, -(discontiguous)]).

%! on_exception(?Catcher, :Goal, :Recovery)
%  As catch/3.
on_exception(Catcher, Goal, Recovery) :- catch(Goal, Catcher, Recovery).

%! raise_exception(+Ball)
%  As throw/1.
raise_exception(Ball) :- throw(Ball).

%! skip_line
%! skip_line(+Stream)
%  Reads up to the next line.
skip_line :- skip(0'\n).
skip_line(Stream) :- skip(Stream, 0'\n).

%! stream_position(+Stream, -Old, +New)
%  Stream was at the position Old, and is now at New.
stream_position(Stream, Old, New) :-
    stream_property(Stream, position(Old)),
    ( Old == New -> true ; set_stream_position(Stream, New) ).

%! unix(+Action)
%  Action is system(Command), shell(Command), access(File, Mode), cd, cd(Directory), args(Atoms),
%  argv(Words) or environ(Name, Value). In Words, numbers have been converted.
unix(Action) :- must_be(callable, Action), unix_action(Action).

unix_action(system(Command)) :- shell(Command).
unix_action(shell(Command)) :- shell(Command).
unix_action(shell) :- shell.
unix_action(access(File, Mode)) :-
    access_file(File, exist),
    forall(( member(Bit-Access, [4-read, 2-write, 1-execute]), Mode /\ Bit =\= 0 ),
           access_file(File, Access)).
unix_action(cd) :- cd.
unix_action(cd(Directory)) :- cd(Directory).
unix_action(args(Atoms)) :- current_prolog_flag(argv, Atoms).
unix_action(argv(Words)) :- current_prolog_flag(argv, Atoms), maplist(word, Atoms, Words).
unix_action(environ(Name, Value)) :- getenv(Name, Value).

word(Atom, Word) :- atom_codes(Atom, Codes), name(Word, Codes).
