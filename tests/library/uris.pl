% library(uri).

:- include('../support/outcome.inc').

% Section 5.4 of RFC 3986, against http://a/b/c/d;p?q.
resolves('g:h', 'g:h').
resolves('', 'http://a/b/c/d;p?q').
resolves('?y', 'http://a/b/c/d;p?y').
resolves('#s', 'http://a/b/c/d;p?q#s').
resolves('//g', 'http://g').
resolves('../..', 'http://a/').
resolves('../../../../g', 'http://a/g').
resolves('/../g', 'http://a/g').
resolves('..g', 'http://a/b/c/..g').
resolves('./g/.', 'http://a/b/c/g/').
resolves('g;x=1/../y', 'http://a/b/c/y').
resolves('g?y/../x', 'http://a/b/c/g?y/../x').
resolves('g#s/./x', 'http://a/b/c/g#s/./x').

case(( resolves(Reference, Expected), uri_resolve(Reference, 'http://a/b/c/d;p?q', Found), Found \== Expected ), Reference-[]).
case(uri_resolve(a, 'http://h', U), U-['http://h/a']).
case(uri_components("s://h/p?q#f", C), C-[uri_components(s, h, '/p', q, f)]).
case(uri_components('a/b:c?', C), C-[uri_components(_, _, 'a/b:c', '', _)]).
case(uri_components(U, uri_components(s, "", `/p`, _, f)), U-['s:///p#f']).
case(uri_components(_, _), error(instantiation_error)).
case(uri_components(_, parts), error(type_error(uri_components, parts))).
case(uri_data(F, uri_components(a, b, c, d, e), D), (F-D)-[scheme-a, authority-b, path-c, search-d, fragment-e]).
case(uri_data(path, uri_components(a, b, c, d, e), x, C), C-[uri_components(a, b, x, d, e)]).
case(( member(U, ['c:/x', 'ab:', 'a+b:c', 'a b:c', '/a:b']), uri_is_global(U) ), U-['ab:', 'a+b:c']).
case(uri_normalized('HTTP://Me:PW@H.É/x/../%7e%c3%a9%e9%zz ?a=%41+%26#%41', U), U-['http://Me:PW@h.%C3%A9/~%C3%A9%C3%A9%25zz%20?a=A+%26#A']).
case(( member(U, ['urn:a:b', 'http://[::1]:80/a%2Fb']), uri_normalized(U, U) ), U-['urn:a:b', 'http://[::1]:80/a%2Fb']).
case(uri_normalized_iri('%62 %C3%A9%2541', 'HTTP://A/', U), U-['http://a/b%20é%2541']).
case(iri_normalized('%62 é', 'HTTP://A/', U), U-['http://a/%62%20é']).
case(( uri_iri(U, 'http://a/é%'), uri_iri(U, I) ), (U-I)-['http://a/%C3%A9%25'-'http://a/é%']).
case(( member(C, [query_value, fragment, path, segment]), uri_encoded(C, '+/:?é', E) ),
     E-['%2B/%3A?%C3%A9', '+/:?%C3%A9', '+/%3A%3F%C3%A9', '+%2F%3A%3F%C3%A9']).
case(( member(C, [query_value, path]), uri_encoded(C, V, 'a+%e9%c3%a9%') ), V-['a éé%', 'a+éé%']).
case(uri_encoded(host, a, _), error(domain_error(uri_component, host))).
case(uri_encoded(path, _, _), error(instantiation_error)).
case(uri_query_components(Q, [a=1.5, "b c"-'&', d('')]), Q-['a=1.5&b%20c=%26&d=']).
case(uri_query_components('a=1;b+c=x=%79&', P), P-[[a='1', 'b c'='x=y']]).
case(uri_query_components('', P), P-[[]]).
case(uri_query_components('a=1&b', _), error(syntax_error(illegal_uri_query))).
case(uri_query_components(_, [a]), error(type_error(name_value, a))).
case(uri_query_components(_, [a=f(x)]), error(type_error(atomic, f(x)))).
case(( member(A, [h, 'u@h:80', 'u:p:q@h:x', '[::1]:80', '[::1]']), uri_authority_components(A, C), uri_authority_components(B, C), A == B ),
     C-[uri_authority(_, _, h, _), uri_authority(u, _, h, 80), uri_authority(u, 'p:q', h, x),
        uri_authority(_, _, '::1', 80), uri_authority(_, _, '::1', _)]).
case(uri_authority_data(F, uri_authority(a, b, c, d), D), (F-D)-[user-a, password-b, host-c, port-d]).
case(uri_file_name(U, '/a b/../é'), U-['file:///%C3%A9']).
case(( member(U, ['file:///a%20b', 'file://localhost/c', 'file://far/d', 'http:///e']), uri_file_name(U, F) ), F-['/a b', '/c']).

:- begin_tests(uris).

test(outcomes, forall(case(Goal, Expected))) :- has_outcome(Goal, Expected).

test(in_another_space, Answer == the('a%20b')) :-
    hub(Hub), new_logic_thread(Hub, Encoded, uri_encoded(path, 'a b', Encoded), 1, no), ask_interactor(Hub, Answer).

:- end_tests(uris).
