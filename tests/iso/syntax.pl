% The syntax of terms, and how writeq/1 spells them: ISO 13211-1, 6 and 7.10.5.
% options: --iso

:- include(support/streams).

parsed(Text, Term) :-
    atom_concat(Text, ' .', Clause),
    on_input(Clause, read(Term)).

% spelling(Text, Written)
spelling('\'a\'\'b\'', '\'a\'\'b\'').
spelling('\'\\141\\\'', 'a').
spelling('\'\\x61\\\'', 'a').
spelling('\'a\\\nb\'', 'ab').
spelling('\'\\t\'', '\'\\t\'').
spelling('0\'a', '97').
spelling('0\'\'\'', '39').
spelling('0\'\\n', '10').
spelling('0b101+0o17+0xfF', '5+15+255').
spelling('1.5e1', '15.0').
spelling('- 1', '-1').
spelling('-(1)', '- (1)').
spelling('-(-(1))', '- - (1)').
spelling('-(-1)', '- -1').
spelling('-(a)', '-a').
spelling('-(-(a))', '- -a').
spelling('1 - -1', '1- -1').
spelling('-(1)^2', '(- (1))^2').
spelling('-((a,b))', '- (a,b)').
spelling('-(-)', '- (-)').
spelling('\\+ (a)', '\\+a').
spelling('[-]', '[-]').
spelling('f(:-, ;)', 'f(:-,;)').
spelling('(-)-(-)', '(-)-(-)').
spelling('f((a,b))', 'f((a,b))').
spelling('f((a:-b))', 'f((a:-b))').
spelling('[a,b|[c]]', '[a,b,c]').
spelling('\'.\'(a,[])', '[a]').
spelling('\'[]\'', '[]').
spelling('[ ]', '[]').
spelling('\'{}\'(a)', '{a}').
spelling('"ab"', '[97,98]').
spelling('a/* c */+ % d\nb', 'a+b').
spelling('1-(2-3)-4', '1-(2-3)-4').
spelling('2^3^4', '2^3^4').
spelling('(2^3)^4', '(2^3)^4').
spelling('a mod b', 'a mod b').
spelling('\',\'', '\',\'').
spelling('\'|\'', '\'|\'').
spelling('\'\'', '\'\'').
spelling('\'/*\'', '\'/*\'').
spelling('\'.\'', '\'.\'').

malformed('\'\\z\'').
malformed('\'\\141\'').
malformed('\'a\nb\'').
malformed('0x').
malformed('1.e1').
malformed('1e1').
malformed('f()').
malformed('f (a)').
malformed('f(a,)').
malformed('[a|b,c]').
malformed('[a,|b]').
malformed('f(a:-b)').
malformed('a=b=c').
malformed('- = -').
malformed('X(a)').
malformed('{,}').
malformed('(a').
malformed('a b').
malformed('/* open').

:- begin_tests(syntax).

test(written, [forall(spelling(Text, Expected)), Written == Expected]) :-
    parsed(Text, Term),
    writes(writeq(Term), Written).
test(read_back, [forall(spelling(Text, Written)), Again == Term]) :-
    parsed(Text, Term),
    parsed(Written, Again).
test(malformed, [forall(malformed(Text)), error(syntax_error(_))]) :-
    parsed(Text, _).

:- end_tests(syntax).
