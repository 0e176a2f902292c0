//! What a build has in the place of the built-ins of a feature that it leaves out.

macro_rules! absent {
    ($module:ident, $feature:literal: $($name:literal / $arity:literal)+) => {
        #[cfg(not(feature = $feature))]
        pub mod $module {
            binwam_machine::builtins! {
                /// Raises an error that names the feature.
                $($name / $arity)|+ => fn refuse(call) {
                    let error = binwam_machine::Error::Existence("feature", call.atom($feature));
                    Err(call.explained(error, "binwam was built without it"))
                }
            }
        }
    };
}

absent!(hashes, "hashes":
    "$digest"/4 "$digest_bytes"/4 "$digest_context"/4 "$digest_stream"/4 "$stream_digest"/2
    "$hkdf"/7 "$pbkdf2"/5 "$random_bytes"/2 "$uuid"/4);
absent!(regex, "regex": "$re_compile"/3 "$re_test"/3 "$re_matches"/5 "$re_pieces"/5 "$re_flush"/0);
absent!(unicode, "unicode": "$unicode_map"/3 "$unicode_property"/3);
