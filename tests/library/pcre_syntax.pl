% Patterns mean what they mean to PCRE, above all where other matchers read them differently.

% The first match, or `no`.
found(Pattern, Options, Text, Found) :-
    ( re_split(Pattern, Text, [_, Match|_], Options) -> Found = Match ; Found = no ).

case("\\d+", [], "٣12", "12").
case("\\d+", [ucp(true)], "٣12", "٣12").
case("(*UCP)\\w+", [], "né", "né").
case("\\bn\\w*\\b", [], "an né", "n").
case("\\B.", [], "a b cd", "d").
case("\\h+\\v", [], "f \t\n", " \t\n").
case("a\\Rb", [], "a\r\nb", "a\r\nb").
case("a\\Rb", [bsr(anycrlf)], "a\fb", no).
case("\\X", [], "e\x301\x", "e\x301\").
case("\\p{Greek}\\P{L}\\p{^Lu}\\pN", [], "aα-b1", "α-b1").
case("\\x41\\x{e9}\\101\\o{102}\\cI\\e\\N{U+43}", [], "AéAB\t\eC", "AéAB\t\eC").
case("\\u00e9\\x", [alt_bsux(true)], "éx", "éx").
case("\\Qa.*\\E+", [], "ab a.**", "a.**").
case("a.*", [literal(true)], "ab a.*", "a.*").
case("{a}|b{,2}", [], "bb b{,2}", "b{,2}").
case("[]a[]+", [], "x[a]", "[a]").
case("[a&&b~~-]+", [], "a&b~-", "a&b~-").
case("[^[:^digit:]\\d-]|[[:upper:][:punct:]]+", [], "1A!b", "A!").
case("[^]a", [allow_empty_class(true)], "\na", "\na").
case("[[:<:]]b.", [], "abc bd", "bd").
case("a$", [], "a\n", "a").
case("a$", [], "a\n\n", no).
case("a$", [dollar_endonly(true)], "a\n", no).
case("a\\Z", [], "a\n\n", no).
case("\\n^", [multiline(true)], "a\n", no).
case("^b.*$", [multiline(true), newline(anycrlf)], "a\rbc\r\nd", "bc").
case(".+", [], "a\r\nb", "a\r").
case("(?s).+", [], "a\nb", "a\nb").
case("(a(?i)b|c)d", [], "CD Cd", "Cd").
case("(?i)É(?-i:a)", [], "éA éa", "éa").
case("a b # c\n [ ]\\ (?#note)d", [extended(true)], "ab  d", "ab  d").
case("a+", [greedy(false)], "aa", "a").
case("(?U)a+?", [], "aa", "aa").
case("a++a|(?>b|bc)d", [], "aa bcd", no).
case("(?<=a|bc)d(?!e)(?=f).", [], "ade bcdf", "df").
case("(?:(?=a))*(?:)+a", [], "a", "a").
case("a\\Kb", [], "b ab", "b").
case("(.)(?<n>.)\\g{-1}\\k<n>(?P=n)\\g1", [], "xabbbba", "abbbba").
case("(?i)(a)\\1", [], "aA", "aA").
case("(a)?b\\1", [], "b", no).
case("(a)?b\\1", [match_unset_backref(true)], "b", "b").
case("(?|(a)|(b))\\1(c)\\2", [], "abcc bbcc", "bbcc").
case("(?J)(?:(?<n>a)|(?<n>b))\\k<n>", [], "abb", "bb").
case("(?J)(?:(?<n>a)|(?<n>b)|c)(?(n)x|y)", [], "cx by bx", "bx").
case("(<)?a(?(1)>|!)", [], "<a a!", "a!").
case("(?(?=a)ab|c)d", [], "ad abd", "abd").
case("\\((?:[^()]|(?R))*\\)", [], "((a)(b(c))", "(a)").
case("(?(DEFINE)(?<two>\\d\\d))(?&two):(?1)", [], "1:23 45:67", "45:67").
case("a(*FAIL)|b", [], "ab", "b").
case("b", [anchored(true)], "ab", no).
case("a.?", [endanchored(true)], "abac", "ac").
case("^a", [bol(false)], "a", no).
case("a$", [eol(false)], "a", no).
case("a*", [empty(false)], "ba", "a").
case("b", [firstline(true)], "a\nb", no).
case("(?<=a).", [start(1)], "abac", "b").
case("a.", [extra_match_word(true)], "abc ad", "ad").

malformed("(a").
malformed("a)").
malformed("[a").
malformed("[b-a]").
malformed("[:alpha:]").
malformed("[[:vowel:]]").
malformed("*a").
malformed("a**").
malformed("a{2,1}").
malformed("a{99999999999999999999}").
malformed("(?:a{1000}){1000}{1000}").
malformed("((a{1000}){1000}){1000}").
malformed("a\\").
malformed("\\y").
malformed("\\x{110000}").
malformed("\\p{Nonsense}").
malformed("(a)\\2").
malformed("\\k<missing>").
malformed("(?<n>a)(?<n>b)").
malformed("(?<1n>a)").
malformed("(?z)").
malformed("a(*SKIP)b").

:- begin_tests(pcre_syntax).

test(matches, [forall(case(Pattern, Options, Text, Expected)), true(Found == Expected)]) :- found(Pattern, Options, Text, Found).
test(malformed, [forall(malformed(Pattern)), error(syntax_error(_))]) :- re_compile(Pattern, _, []).
test(deeply_nested, error(syntax_error(_))) :-
    format(string(Pattern), "~*c~*c", [100000, 0'(, 100000, 0')]),
    re_compile(Pattern, _, []).

:- end_tests(pcre_syntax).
