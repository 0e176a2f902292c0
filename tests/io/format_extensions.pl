% What a program can change about output: its own directives, the flags, and the rarer options.

:- use_module(library(dcg/basics)).
:- use_module(library(dcg/high_order)).
:- include('../support/outcome.inc').

:- format_predicate('U', pair(_, _, _)), format_predicate(0'V, refuse(_)), format_predicate(é, own:bind/2).

pair(Count, Left, Right) :- format("~w(~w,~w)", [Count, Left, Right]).
refuse(_) :- fail.
own:bind(_, 7).

portray(secret(_)) :- write(hidden).

with_flag(Flag, Value, Goal) :-
    current_prolog_flag(Flag, Old),
    setup_call_cleanup(set_prolog_flag(Flag, Value), Goal, set_prolog_flag(Flag, Old)).

writes(format("~U ~3U ~*U", [a, b, c, d, 5, e, f]), "default(a,b) 3(c,d) 5(e,f)").
writes(format("~t~U~14|~p~U~p", [a, b, secret(1), c, d, x]), "  default(a,b)hiddendefault(c,d)x").
writes(format("~é~d~@", [X, X, write(X)]), "77").
writes(format("~@~p", [X = 1, [X]]), Text) :- format(string(Text), "[~w]", [X]).
writes(format("~pab~@.", [secret(1), format("~t~w~10|~N", [x])]), "hiddenab x\n.").
writes(format("~`at~`bt~`ct~4|"), "abbc").
writes(format("~`at~`bt~`ct~`dt~3|"), "acd").
writes(format("abc~`-t~2:|x~`-t~4:|y"), "abc\n--x-y").
writes(format("\ta~t~12|.~n~w~t~12|.", ['\ta']), "\ta    .\n\ta   .").
writes(format("~2Na~0N~2N"), "\na\n\n").
writes(format("~2f ~0f ~0f ~1e", [-1r8, 5r2, -1r3, 995r100]), "-0.13 3 -0 1.0e+01").
writes(with_flag(float_format, Format, ( write(Term), nl, print(Term), format("~n~q~n", [Term]) )), Text) :-
    Term = f(1.0e10, 1 - -0.12345, 1.0Inf),
    member(Format-Line,
           [ '~2f'-"f(10000000000.00,1- -0.12,1.0Inf)", '%.3g'-"f(1.0e+10,1- -0.123,1.0Inf)",
             '~1e'-"f(1.0e+10,1- -1.2e-01,1.0Inf)", '~15|'-"f(10000000000.0,1- -0.12345,1.0Inf)"
           ]),
    atomics_to_string([Line, Line, Line, ""], "\n", Text).
writes(with_flag(float_format, '~1f', ( write_canonical(0.25), portray_clause(f(0.25)), format("~a", [0.25]) )),
       "0.25f(0.25).\n0.25").
writes(write_term([0.5], [float_format('~3f')]), "[0.500]").
writes(( put_attr(X, a, 1), with_flag(write_attributes, dots, write(X)) ), Text) :-
    format(string(Text), "~w{...}", [X]).
writes(write_term([a|{b}], [no_lists(true), brace_terms(false), quoted(true)]), "'[|]'(a,{}(b))").
writes(write_term("a`b", [quoted(true), back_quotes(string)]), "`a\\`b`").
writes(write([path-"/usr", a = "-5", - "1", x is "y"]), "[path-/usr,a=-5,-1,x is y]").
writes(write_term('A', [quoted]), "'A'").
writes(display([a|{b}]), "'[|]'(a,{}(b))").
writes(( put("("), put(`a`), put([b]), put_char(")") ), "(ab)").

case(format("~V"), fail).
case(format("~U", [a]), error(format(_))).
case(format_predicate(x, foo), error(domain_error(format_predicate, foo))).
case(current_format_predicate(C, H), (C-H)-[0'U-pair(_, _, _), 0'V-refuse(_), 0'é-(own:bind(_, _))]).
case(set_prolog_flag(float_format, '~d'), error(domain_error(float_format, '~d'))).
case(write_term(a, [quotd]), error(domain_error(write_option, quotd))).
case(phrase(sequence(digit, `,`, Digits), `1,2x`, _), Digits-[`12`]).
case(cli_parse_debug_options([debug('own(_)'), n(1)], Rest), Rest-[[n(1)]]).
case(put("ab"), error(type_error(character, "ab"))).
case(term_to_atom(f('it''s', "\"\n"), A), A-['f(\'it\'\'s\',"""\\n")']).
case(string_code(I, "aéb", C), (I-C)-[1-0'a, 2-0'é, 3-0'b]).
case(string_code(I, abab, 0'b), I-[2, 4]).
case(( call_cleanup(string_code(_, "abc", 0'b), Done = true), Done == true ), true).
case(( member(C, ['٣', '7', '𝟡', a]), char_type(C, decimal(W)) ), W-[3, 7, 9]).
case(char_type(Open, paren(Close)), (Open-Close)-['('-')', '['-']', '{'-'}']).
case(( char_type(Open, paren(']')) ; char_type(Open, paren(a)) ), Open-['[']).

:- begin_tests(format_extensions).

% The name of a variable holds its address, which a collection changes.
shape(Text, Shape) :-
    (   sub_string(Text, _, _, _, "_")
    ->  split_string(Text, "0123456789", "", Parts), atomics_to_string(Parts, Shape)
    ;   Shape = Text
    ).

test(output, [forall(writes(Goal, Expected)), Found == Wanted]) :-
    with_output_to(string(Text), user:Goal),
    maplist(shape, [Text, Expected], [Found, Wanted]).

test(outcomes, forall(case(Goal, Expected))) :- has_outcome(Goal, Expected).

test(quoting_suits_the_encoding, Text == "'\\x3B1\\'") :-
    tmp_file(ascii, File),
    setup_call_cleanup(open(File, write, Out, [encoding(ascii)]), format(Out, "~q", ['\x3B1\']), close(Out)),
    read_file_to_string(File, Text, [type=binary]).

:- end_tests(format_extensions).
