% library(url).

:- begin_tests(url).

test(all_parts, Parts == [protocol(http), user('u:p'), host('a.b'), port(81), path('/x y'),
                          search([m='é !', flag]), fragment(f)]) :-
    parse_url('HTTP://u:p@a.b:81/x%20y?m=%C3%A9+%21&flag#f', Parts).
test(no_protocol, Parts == [protocol(http), host(a), port(80), path('/x')]) :- parse_url('a:80/x', Parts).
test(no_host, Parts == [protocol(mailto), path('a@b.c')]) :- parse_url("mailto:a@b.c", Parts).
test(space, fail) :- parse_url('http://a/b c', _).
test(built, URL == 'https://u@a:8/a%20b?k=b%26c%2f&n=1#f%20g') :-
    parse_url(URL, [path('/a b'), protocol(https), host(a), port(8), search([k='b&c/', n=1]), fragment('f g'), user(u)]).
test(relative, [forall(member(Reference-Expected,
                              [ g-'http://a/b/c/g', './g/'-'http://a/b/c/g/', '/g'-'http://a/g', '//g'-'http://g',
                                '?y'-'http://a/b/c/d?y', '#s'-'http://a/b/c/d?q#s', ''-'http://a/b/c/d?q',
                                '..'-'http://a/b/', '../../../g'-'http://a/g', 'ftp://x'-'ftp://x' ])),
                Global == Expected]) :-
    global_url(Reference, 'http://a/b/c/d?q', Global).
test(with_base, Parts == [protocol(http), host(h), path('/a/x')]) :- parse_url('../x', 'http://h/a/b/c', Parts).
test(absolute) :- is_absolute_url('http://a'), is_absolute_url('mailto:x'), \+ is_absolute_url('a/b').
test(location, L-Parts == '/a%20b?x=1'-[path('/a b'), search([x='1'])]) :-
    http_location([path('/a b'), search([x=1])], L), http_location(Parts, L).
test(form, E-Back == 'a%20b%0D%0A%c3%a9%f0%9f%98%80~'-Text) :-
    Text = 'a b\né\U0001F600~', www_form_encode(Text, E), www_form_encode(Back, E).
test(broken_escapes_lose_nothing, X == 'é%zz%') :- www_form_encode(X, '%e9%zz%').
test(latin_1, [E == '%e9', cleanup(set_url_encoding(_, utf8))]) :- set_url_encoding(utf8, iso_latin_1), www_form_encode(é, E).
test(iri, URL == 'http://a/%c3%a9?b') :- url_iri(URL, 'http://a/é?b').
test(search, Codes == `a=1&b=c%20d`) :- parse_url_search(Codes, [a=1, b='c d']).
test(file, URL == 'file:///a/b') :- file_name_to_url('/a/b', URL).

:- end_tests(url).
