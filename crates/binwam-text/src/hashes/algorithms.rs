//! The hash functions by name, each alone, as a message authentication code, and to derive keys.

use hkdf::SimpleHkdf;
use hmac::digest::Digest;
use hmac::digest::core_api::BlockSizeUser;
use hmac::{Mac, SimpleHmac};

/// A hash of the bytes so far.
pub trait State: Send + Sync {
    fn add(&mut self, bytes: &[u8]);
    fn result(&self) -> Vec<u8>;
    fn duplicate(&self) -> Box<dyn State>;
}

trait Function: Digest + BlockSizeUser + Clone + Send + Sync + 'static {}

impl<F: Digest + BlockSizeUser + Clone + Send + Sync + 'static> Function for F {}

struct Plain<F>(F);

impl<F: Function> State for Plain<F> {
    fn add(&mut self, bytes: &[u8]) {
        self.0.update(bytes);
    }

    fn result(&self) -> Vec<u8> {
        self.0.clone().finalize().to_vec()
    }

    fn duplicate(&self) -> Box<dyn State> {
        Box::new(Plain(self.0.clone()))
    }
}

struct Keyed<F: Function>(SimpleHmac<F>);

impl<F: Function> State for Keyed<F> {
    fn add(&mut self, bytes: &[u8]) {
        self.0.update(bytes);
    }

    fn result(&self) -> Vec<u8> {
        self.0.clone().finalize().into_bytes().to_vec()
    }

    fn duplicate(&self) -> Box<dyn State> {
        Box::new(Keyed(self.0.clone()))
    }
}

/// The inputs of HKDF, as RFC 5869 names them.
pub struct Derivation<'b> {
    pub material: &'b [u8],
    pub salt: &'b [u8],
    pub info: &'b [u8],
    pub length: usize,
}

pub struct Algorithm {
    pub plain: fn() -> Box<dyn State>,
    pub keyed: fn(&[u8]) -> Box<dyn State>,
    /// Nothing for a length of more than 255 hashes.
    pub derive: fn(Derivation) -> Option<Vec<u8>>,
}

impl Algorithm {
    pub fn named(name: &str) -> Option<Algorithm> {
        Some(match name {
            "md5" => Algorithm::of::<md5::Md5>(),
            "ripemd160" => Algorithm::of::<ripemd::Ripemd160>(),
            "sha1" => Algorithm::of::<sha1::Sha1>(),
            "sha224" => Algorithm::of::<sha2::Sha224>(),
            "sha256" => Algorithm::of::<sha2::Sha256>(),
            "sha384" => Algorithm::of::<sha2::Sha384>(),
            "sha512" => Algorithm::of::<sha2::Sha512>(),
            "sha512_256" => Algorithm::of::<sha2::Sha512_256>(),
            "sha3_224" => Algorithm::of::<sha3::Sha3_224>(),
            "sha3_256" => Algorithm::of::<sha3::Sha3_256>(),
            "sha3_384" => Algorithm::of::<sha3::Sha3_384>(),
            "sha3_512" => Algorithm::of::<sha3::Sha3_512>(),
            "blake2s256" => Algorithm::of::<blake2::Blake2s256>(),
            "blake2b512" => Algorithm::of::<blake2::Blake2b512>(),
            _ => return None,
        })
    }

    fn of<F: Function>() -> Algorithm {
        Algorithm {
            plain: || Box::new(Plain(F::new())),
            keyed: |key| {
                Box::new(Keyed::<F>(Mac::new_from_slice(key).expect("any length will do")))
            },
            derive: |Derivation { material, salt, info, length }| {
                let fits = length <= 255 * <F as Digest>::output_size();
                let mut key = fits.then(|| vec![0; length])?;
                SimpleHkdf::<F>::new(Some(salt), material).expand(info, &mut key).ok()?;
                Some(key)
            },
        }
    }
}
