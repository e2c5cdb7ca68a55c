//! Functions of `z` of the kinds on which commands have gone wrong, and the special functions.

use fastrand::Rng;

use super::expressions::{multivalued, pick, rational};
use super::parameters::put;

pub const SPECIAL_FUNCTIONS: &str = "lambertw(@) lambertw(@) lambertw[-1](@) lambertw[1](@) polylog(2,@) polylog(2,@) \
    polylog(3,@) polylog(-1,@) gamma(@) gamma(@) loggamma(@) loggamma(@) digamma(@) zeta(@) erf(@) erfc(@) erfi(@) \
    ei(@) ei(@) si(@) ci(@) factorial(@)";
const STEPS: &str = "abs(U) abs(U) sign(U) csgn(U) floor(U) floor(U) ceil(U) arg(U) arg(U) K(3*i*U) ppe(U,V) ppe(U,-1) \
    mod(U,1) re(U) im(U) conj(U) max(re(U),0) min(abs(U),1) heaviside(re(U)) piecewise(U,re(z)>0,V)";
const WITH_PARAMETER: &str = "F(a*U) F(U+a) U^a a^U a*F(U) 1/(U-a) F(U)/(z-a) G(a*U)/U exp(a/U) (G(a*U)-1)/U^2 \
    sqrt(U^2+a) a/U+F(U) 1/(a*z^2+U) abs(U-a) a*floor(U) (U+a)/(U*(z-a)) G(U)/(z^2-a^2) U/sin(a*z) (1+a*U)^(1/U)";
const TOWERS: &str = "exp(exp(U)) exp(-exp(1/U)) tan(tan(U)) U^U exp(-U^U) exp(1/sin(U)) 1/sin(1/U) log(log(U)) \
    G(G(U)) 1/(exp(exp(U))-e)";
/// Each is z wherever it is defined.
const DISGUISES: &str = "re(z)+i*im(z) 2*re(z)-conj(z) conj(z)+2*i*im(z) abs(z)^2/conj(z) abs(z)*exp(i*arg(z)) \
    abs(z)*sign(z)";

/// One of some shapes. `U` and `V` become rational functions, `F` a function with cuts, `G` one without, and `S` a
/// special function of `U`.
pub fn shaped(random: &mut Rng, shapes: &str) -> String {
    let [first, second] = [(); 2].map(|()| if random.u8(..3) == 0 { "z".into() } else { rational(random, "z") });
    let shape = pick(random, shapes).replace('S', &pick(random, SPECIAL_FUNCTIONS).replace('@', "U"));
    let shape = shape.replace('F', multivalued(random)).replace('G', pick(random, "exp exp sin cos tan sinh cosh"));
    shape.replace('U', &first).replace('V', &second)
}

pub fn awkward(random: &mut Rng) -> String {
    match random.u8(..9) {
        0..3 => {
            let step = shaped(random, STEPS);
            shaped(random, "@ @ U*@ @+U exp(@) sqrt(@) log(@) @/U sin(@) @^2").replace('@', &step)
        }
        3..5 => {
            let hidden = put(&shaped(random, "U F(U) G(U) 1/G(U) G(U)/V"), "z", pick(random, DISGUISES));
            shaped(random, "@ @ U*@ conj(@)").replace('@', &format!("({hidden})"))
        }
        5..8 => shaped(random, WITH_PARAMETER),
        _ => shaped(random, TOWERS),
    }
}

pub fn with_special_function(random: &mut Rng) -> String {
    shaped(random, "S S S S V*S S/V S+F(V) exp(S) 1/S S^2 log(S) a*S")
}
