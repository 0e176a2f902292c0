% The predicates of library(pcre).

:- include('../support/outcome.inc').

groups(Regex, Text, Options, Pairs) :- re_matchsub(Regex, Text, Match, Options), dict_pairs(Match, re_match, Pairs).

wholes(Regex, Text, Options, Wholes) :- re_foldl(whole, Regex, Text, Wholes, [], Options).

whole(Match, [Whole|Rest], Rest) :- get_dict(0, Match, Whole).

repeated(Count, Code, Text) :- format(string(Text), "~*c", [Count, Code]).

case(re_match("^b"/im, `a\nB`), true).
case(re_match(b, 'B', [caseless(false), caseless(true)]), fail).
case(re_match(b/i, 'B', [caseless(false), unheard_of(1)]), true).
case(( re_compile(b, R, []), re_match(R, 'B', [caseless(true)]) ), fail).
case(( re_compile(b, R, [caseless]), re_flush, symgc, blob(R, Type), re_match(R, 'B') ), Type-[regex]).
case(groups("(a)|(?<n>b)(c)?", "b", [], P), P-[[0-"b", 1-"", n-"b"]]).
case(groups("(?<i_I>\\d+) (?<t_T>\\S+) (?<r_R>é)(?<s_S>.)(.)"/a, "07 f(X) éxy", [], P),
     P-[[0-'07 f(X) éxy', 5-y, i-7, r-(8-1), s-"x", t-f(_)]]).
case(groups("(?<=(é))(.)"/r, "éééa", [start(3)], P), P-[[0-(3-1), 1-(2-1), 2-(3-1)]]).
case(groups("(?<n_I>.*)", "a b", [], _), fail).
case(groups("(?J)(?<n>a)|(?<n>b)", "b", [], P), P-[[0-"b", n-"b"]]).
case(( re_compile("\\d+", R, [capture_type(term)]), member(O, [[], [capture_type(atom)]]), groups(R, a12, O, P) ), P-[[0-12], [0-'12']]).
case(wholes("a*", "baac", [], W), W-[["", "aa", "", ""]]).
case(wholes("|a", "aa", [], W), W-[["", "a", "", "a", ""]]).
case(wholes("\\b"/r, "ab é c", [], W), W-[[0-0, 2-0, 5-0, 6-0]]).
case(wholes("a", "aaba", [anchored(true)], W), W-[["a", "a"]]).
case(wholes("\\Ga", "aaba", [], W), W-[["a", "a"]]).
case(re_foldl([_, _, _]>>fail, a, ba, 0, _, []), fail).
case(re_split("(,) ?", ",a, b", P), P-[["", ",", "a", ", ", "b"]]).
case(re_split(":"/n, "a:1.5: 2", P), P-[[a, :, 1.5, :, ' 2']]).
case(re_split(x, '', P, [capture_type(atom)]), P-[['']]).
case(re_replace("(\\w)(?<rest>\\w*)"/g, "${rest}\\1$0$$\\\\$", "ab c", T), T-["baab$\\$ cc$\\$"]).
case(re_replace("(?<n_I>\\d+)"/a, "<$n>", "a007 1", T), T-['a<7> 1']).
case(re_replace("(a)|(b)"/g, "[$1|$2]", ab, T), T-["[a|][|b]"]).
case(re_replace("x*"/g, -, abc, T), T-["-a-b-c-"]).
case(re_replace(a, b, aa, T, [start(1)]), T-["ab"]).
case(( re_compile(a, R, []), re_replace(R/g, b, aa, T) ), T-["bb"]).
case(re_replace(a, "$1", ba, _), error(existence_error(key, 1, _))).
case(re_match(_, a), error(instantiation_error)).
case(re_match(a, f(x)), error(type_error(text, f(x)))).
case(re_match(a/g, a), error(existence_error(re_flag, g))).
case(re_match("(?<n_X>a)", a), error(existence_error(re_type_flag, 'X'))).
case(re_match(a, a, [start(1)]), error(domain_error(offset, 1))).
case(re_match(a, a, [caseless(maybe)]), error(type_error(bool, maybe))).
case(re_match(a, a, [newline(tab)]), error(type_error(option, newline(tab)))).
case(re_match(a, a, [partial_hard(true)]), error(domain_error(supported_option, partial_hard(true)))).
case(re_config(utf8(V)), V-[true]).
case(re_config(colour(_)), fail).
% Without references or assertions, no pattern takes more than linear time.
case(( repeated(100, 0'a, T), re_match("(a+)+b", T) ), fail).
case(( repeated(100, 0'a, T), call_with_time_limit(0.05, re_match("(a|aa)+\\1(?=b)", T)) ), ball(time_limit_exceeded)).
case(( repeated(100, 0'a, T), re_match("(a|aa)+\\1(?=b)", T) ), error(resource_error(match_limit))).
% More backtracks than a search gets on the spot, and a longer text.
case(( repeated(400, 0'a, T), re_match("(a+)\\1(?!a)(?=b)|\\z", T) ), true).
case(( repeated(200000, 0'a, T), string_concat(T, bc, Long), wholes("(?<=b)c"/r, Long, [], W) ), W-[[200001-1]]).

:- begin_tests(pcre).

test(outcomes, forall(case(Goal, Expected))) :- has_outcome(Goal, Expected).

test(more_patterns_than_are_kept) :-
    forall(between(1, 600, N), ( format(atom(Pattern), "~d", [N]), re_match(Pattern, Pattern), \+ re_match(Pattern, x) )).

:- end_tests(pcre).
