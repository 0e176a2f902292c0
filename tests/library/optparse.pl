% library(optparse).

:- multifile optparse:parse_type/3.
optparse:parse_type(pair, Codes, A-B) :- split_string(Codes, ":", "", [A, B]).

specification([ [opt(depth), type(integer), default(3), shortflags([d]), longflags([depth, iters]), meta('K'),
                 help('stop after K rounds, however far the search may have come by that time')],
                [opt(cache), type(boolean), default(true), shortflags([c]), longflags([cache]), help([one, two])],
                [opt(goal), longflags([goal]), default(main)],
                [opt(fixed), default(1)]
              ]).

parsed(Arguments, Settings, Options-Positional) :-
    specification(Specification),
    opt_parse(Specification, Arguments, Options, Positional, Settings).

:- begin_tests(optparse).

test(defaults, X == [depth(3), cache(true), goal(main), fixed(1)]-[]) :- parsed([], [], X).
test(spellings, X == [fixed(1), cache(false), depth(-7), goal(f(a=b))]-[x, -, '-3']) :-
    parsed(['-d5', x, '--no-cache', '--iters', '-7', -, '--goal=f(a=b)', '-3'], [], X).
test(boolean_takes_only_its_values, Ps-Qs == [x]-[]) :- parsed(['-c', x], [], _-Ps), parsed(['-c', false], [], _-Qs).
test(first, Last == o(depth, 1)) :-
    parsed(['-d1', '-d2'], [duplicated_flags(keepfirst), output_functor(o)], Options-_), last(Options, Last).
test(all, all(D == [1, 2])) :- parsed(['-d1', '-d2'], [duplicated_flags(keepall)], Options-_), member(depth(D), Options).
test(own_type, Options == [at("a"-"b")]) :- opt_parse([[opt(at), type(pair), shortflags([a])]], ['-aa:b'], Options, _).
test(unknown_flag, error(existence_error(commandline_option, z))) :- parsed(['-z'], [], _).
test(bad_value, error(type_error(flag_value, integer))) :- parsed(['-d', x], [], _).
test(no_value, error(type_error(flag_value, integer))) :- parsed(['-d'], [], _).
test(short_with_equals, error(syntax_error(_))) :- parsed(['-d=1'], [], _).
test(flag_twice, error(domain_error(unique_atom, a))) :-
    opt_parse([[opt(a), shortflags([a])], [opt(b), shortflags([a])]], [], _, _).
test(bad_default, error(type_error(integer, x))) :- opt_parse([[opt(a), type(integer), default(x)]], [], _, _).
test(help, Lines == [ "--depth, --iters  -d  K:integer=3   stop after K rounds, however far the search",
                      "                                      may have come by that time",
                      "--cache           -c  boolean=true  one",
                      "                                      two",
                      "--goal                term=main     ", "" ]) :-
    specification(Specification), opt_help(Specification, Help), split_string(Help, "\n", "", Lines).

:- end_tests(optparse).
