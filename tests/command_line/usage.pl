% argv_usage/1 names the script, also when there are no arguments.
% stderr: Usage: usage.pl [options]
% stderr: --verbose

opt_type(verbose, verbose, boolean).

main :- argv_usage(debug).
