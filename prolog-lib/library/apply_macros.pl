/*  Programs import this library to have maplist/N and its kin unfolded while they load. That only
    affects speed, so binwam accepts the import and runs the calls as they are written.
*/

:- module(apply_macros, []).
