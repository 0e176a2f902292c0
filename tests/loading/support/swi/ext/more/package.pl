:- module(package, [package/0]).

package.
