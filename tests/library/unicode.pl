% library(unicode).

:- include('../support/outcome.inc').

mapped(Codes, Operations, Mapped) :- unicode_map(Codes, Atom, Operations), atom_codes(Atom, Mapped).

% Figure 6 of Unicode's annex 15.
case(( member(Form, [unicode_nfd, unicode_nfc, unicode_nfkd, unicode_nfkc]), call(Form, [0x1e9b, 0x323], A), atom_codes(A, C) ),
     C-[[0x17f, 0x323, 0x307], [0x1e9b, 0x323], [0x73, 0x323, 0x307], [0x1e69]]).
case(mapped([0x1100, 0x1161, 0x11a8], [compose, stable], C), C-[[0xac01]]).
case(unicode_map("Éß\xfb01\", A, [casefold]), A-[éssfi]).
case(unicode_map('\x2122\É', A, [casefold, compat, compose]), A-[tmé]).
case(unicode_map('Éa', A, [stripmark, compose]), A-['Ea']).
case(unicode_map('a\xad\b\x200d\', A, [ignore]), A-[ab]).
case(unicode_map('\x2018\a\x2014\\xa0\\x2028\', A, [lump, nlf2lf]), A-['\'a- \n']).
case(unicode_map('a\r\nb\tc\e\x85\d', A, [stripcc]), A-['a b c d']).
case(mapped(`\r\n\t\r\f`, [nlf2ls], C), C-[[0x2028, 9, 0x2028, 12]]).
case(mapped(`\n\f`, [nlf2ps, stripcc], C), C-[[0x2029, 0x2029]]).
case(mapped([0'a, 0'e, 0x301], [charbound], C), C-[[0xff, 0'a, 0xff, 0'e, 0x301]]).
case(unicode_map([0x378], _, [rejectna]), error(domain_error(unicode_string, [0x378]))).
case(unicode_map(a, _, [shout]), error(domain_error(unicode_mapping, shout))).
case(unicode_map(a, _, [compose, decompose]), error(domain_error(unicode_map_options, [compose, decompose]))).
case(unicode_map(a, _, [stripmark]), error(domain_error(unicode_map_options, [stripmark]))).
case(unicode_nfc(_, _), error(instantiation_error)).
case(unicode_property('É', P),
     P-[category('Lu'), combining_class(0), bidi_class(l), decomp_mapping([0'E, 0x301]), bidi_mirrored(false),
        lowercase_mapping(0xe9), comp_exclusion(false), ignorable(false), control_boundary(false), extend(false),
        casefold_mapping([0xe9])]).
case(( member(C-P, [0x301-combining_class(_), 0x301-extend(_), 0x5d0-bidi_class(_), 0x28-bidi_mirrored(_), 0x958-comp_exclusion(_),
                    0x1c6-uppercase_mapping(_), 0x1c6-titlecase_mapping(_), 0xfb01-decomp_mapping(_), 10-control_boundary(_)]),
       unicode_property(C, P), arg(1, P, V) ),
     V-[230, true, r, true, true, 0x1c4, 0x1c5, `fi`, true]).
case(limit(2, unicode_property(C, category('S'))), C-[0'$, 0'+]).
case(unicode_property(a, category('N')), fail).
case(unicode_property(0x378, _), fail).
case(unicode_property(0x110000, _), error(domain_error(code, 0x110000))).
case(unicode_property(a, colour(_)), error(domain_error(unicode_property, colour(_)))).

:- begin_tests(unicode).

test(outcomes, forall(case(Goal, Expected))) :- has_outcome(Goal, Expected).

:- end_tests(unicode).
