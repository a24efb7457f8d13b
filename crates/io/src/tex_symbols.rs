//! The signs that TeX has words for.

/// Each with its command in a formula.
pub(crate) fn all() -> impl Iterator<Item = (char, &'static str)> {
    const PAIRS: &str = "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa λlambda \
        μmu µmu νnu ξxi πpi ϖvarpi ρrho ϱvarrho σsigma ςvarsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega ΓGamma ΔDelta \
        ∆Delta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega ·cdot ⋅cdot ×times ÷div ±pm ∓mp ≤leq ≤le ≥geq ≥ge \
        ≠neq ≠ne ≈approx ≡equiv ≅cong ~sim ∞infty √surd ∑sum ∏prod ∫int ∂partial ∅emptyset ∈in ⊥perp ‖parallel ∥parallel \
        ∠angle △triangle ∧wedge ∨vee ¬neg ∩cap ∪cup ←leftarrow →rightarrow →to ↑uparrow ↓downarrow ↔leftrightarrow \
        ⇒Rightarrow ⇔Leftrightarrow …ldots …dots …cdots •bullet ⌒frown ∼sim ℓell \\backslash";
    PAIRS.split_whitespace().filter_map(|pair| {
        let sign = pair.chars().next()?;
        Some((sign, &pair[sign.len_utf8()..]))
    })
}

pub(crate) const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿ";
pub(crate) const LOWERED: &str = "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₙ";
/// What those two stand for, in the same order.
pub(crate) const LEVEL: &str = "0123456789+-=()n";

pub(crate) fn translated(letter: char, from: &str, to: &str) -> Option<char> {
    to.chars().nth(from.chars().position(|own| own == letter)?)
}

#[test]
fn the_typeface_has_each_sign() {
    use ab_glyph::Font;
    let font = ab_glyph::FontRef::try_from_slice(poncelet_assets::REGULAR_FONT).unwrap();
    let signs = all().map(|(sign, _)| sign).chain(RAISED.chars()).chain(LOWERED.chars());
    assert_eq!(String::from_iter(signs.filter(|&sign| font.glyph_id(sign).0 == 0)), "");
}
