% options: --iso
% prints: [97]
% prints: off
% prints: domain_error(prolog_flag,date)
% prints: domain_error(flag_value,debug+trace)
% prints: permission_error(modify,flag,max_arity)
% prints: domain_error(operator_specifier,0)
% prints: no

try(Goal) :- catch((Goal -> R = yes ; R = no), error(R, _), true), writeq(R), nl.

main :-
    writeq("a"), nl,
    current_prolog_flag(char_conversion, Value), writeq(Value), nl,
    try(set_prolog_flag(date, 1)),
    try(set_prolog_flag(debug, trace)),
    try(set_prolog_flag(max_arity, 40)),
    try(current_op(_, 0, _)),
    try(current_predicate(current_predicate/1)).
