/*  SWI-Prolog's switches for code that counts as part of the system. In binwam a program may
    redefine any predicate that is not ISO's, and the debugger enters all of a program's predicates,
    so they check their arguments and change nothing.
*/

:- module(swi_system_utilities,
          [lock_predicate/1, system_mode/1, system_module/0, unlock_predicate/1]).

:- meta_predicate lock_predicate(:), unlock_predicate(:).

%! system_mode(+Switch)
%  Accepts `on` and `off`.
system_mode(Switch) :- must_be(oneof([on, off]), Switch).

%! system_module
%  Accepted.
system_module.

%! lock_predicate(:Indicator)
%! unlock_predicate(:Indicator)
%  Checks the indicator.
lock_predicate(Indicator) :- '$indicated'(Indicator, _).
unlock_predicate(Indicator) :- '$indicated'(Indicator, _).
