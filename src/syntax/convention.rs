//! Which function a plain name such as `acot` stands for.
//!
//! An expression does not depend on the convention: only its reading and its spelling do. It displays in the default
//! one, and [`Convention::respell`] translates that text.

use super::is_in_word;
use crate::expr::Function;
use crate::expr::Function::*;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Convention {
    #[default]
    Dlmf,
    Corless,
    Maple,
    Derive,
    Giac,
    Fricas,
    C99,
}

impl Convention {
    pub const ALL: [Self; 7] =
        [Self::Dlmf, Self::Corless, Self::Maple, Self::Derive, Self::Giac, Self::Fricas, Self::C99];

    pub fn name(self) -> &'static str {
        match self {
            Self::Dlmf => "dlmf",
            Self::Corless => "corless",
            Self::Maple => "maple",
            Self::Derive => "derive",
            Self::Giac => "giac",
            Self::Fricas => "fricas",
            Self::C99 => "c99",
        }
    }

    pub fn named(written: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|convention| convention.name().eq_ignore_ascii_case(written))
    }

    /// Each function of the default convention that this one replaces, with its replacement.
    pub fn replacements(self) -> &'static [(Function, Function)] {
        match self {
            Self::Dlmf => &[],
            Self::Corless => &[(Acot, CorlessAcot), (Acoth, CorlessAcoth)],
            Self::Maple => &[(Acot, MapleAcot), (Acoth, MapleAcoth)],
            Self::Derive => &[(Atan, DeriveAtan)],
            Self::Giac => &[(Atan, GiacAtan), (Acot, GiacAcot), (Atanh, GiacAtanh), (Acoth, GiacAcoth)],
            Self::Fricas => &[(Acot, FricasAcot)],
            Self::C99 => &[(Asin, C99Asin), (Acos, C99Acos), (Atan, C99Atan), (Asinh, C99Asinh), (Atanh, C99Atanh)],
        }
    }

    /// What the name of a function of the default convention stands for in this one.
    pub fn meaning(self, function: Function) -> Function {
        self.replacements().iter().find(|(usual, _)| *usual == function).map_or(function, |&(_, own)| own)
    }

    /// Printed mathematics, with the names that mean the same in this convention. Indexed branches do not change.
    pub fn respell(self, text: &str) -> String {
        if self.replacements().is_empty() {
            return text.into();
        }
        let mut spelt = String::with_capacity(text.len());
        for piece in text.split_inclusive(|character| !is_in_word(character)) {
            let (name, after) = piece.split_at(piece.trim_end_matches(|character| !is_in_word(character)).len());
            match self.replacements().iter().find(|(usual, own)| [usual.name(), own.name()].contains(&name)) {
                Some((usual, own)) if own.name() == name => spelt.extend([usual.name(), after]),
                Some(_) if after != "[" => spelt.extend([Self::default().name(), ".", piece]),
                _ => spelt += piece,
            }
        }
        spelt
    }
}
