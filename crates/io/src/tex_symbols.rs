//! Unicode characters and their equivalents in TeX, for both import and export.

/// Returns each symbol with its command in math mode, without the backslash.
pub(crate) fn all() -> impl Iterator<Item = (char, &'static str)> {
    const PAIRS: &str = "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa λlambda \
        μmu µmu νnu ξxi πpi ϖvarpi ρrho ϱvarrho σsigma ςvarsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega ΓGamma ΔDelta \
        ∆Delta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega ·cdot ⋅cdot ×times ÷div ±pm ∓mp ≤leq ≤le ≥geq ≥ge \
        ≠neq ≠ne ≈approx ≡equiv ≅cong ~sim ∞infty √surd ∑sum ∏prod ∫int ∂partial ∅emptyset ∈in ⊥perp ‖parallel ∥parallel \
        ∠angle △triangle ∧wedge ∨vee ¬neg ∩cap ∪cup ←leftarrow →rightarrow →to ↑uparrow ↓downarrow ↔leftrightarrow \
        ⇒Rightarrow ⇔Leftrightarrow …ldots …dots …cdots •bullet ⌒frown ∼sim ℓell \\backslash";
    PAIRS.split_whitespace().filter_map(|pair| {
        let symbol = pair.chars().next()?;
        Some((symbol, &pair[symbol.len_utf8()..]))
    })
}

pub(crate) const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿ";
pub(crate) const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₙ";
/// The ordinary characters that [`SUPERSCRIPTS`] and [`SUBSCRIPTS`] stand for, in the same order.
pub(crate) const BASELINE: &str = "0123456789+-=()n";

/// Returns the character of `to` at the index that `letter` has in `from`, or `None` if it is not in `from`.
pub(crate) fn translated(letter: char, from: &str, to: &str) -> Option<char> {
    to.chars().nth(from.chars().position(|candidate| candidate == letter)?)
}

#[test]
fn the_typeface_has_each_symbol() {
    use ab_glyph::Font;
    let font = ab_glyph::FontRef::try_from_slice(poncelet_assets::REGULAR_FONT).unwrap();
    let symbols = all().map(|(symbol, _)| symbol).chain(SUPERSCRIPTS.chars()).chain(SUBSCRIPTS.chars());
    assert_eq!(String::from_iter(symbols.filter(|&symbol| font.glyph_id(symbol).0 == 0)), "");
}
