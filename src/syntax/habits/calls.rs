//! Other systems' names for our commands and functions, and their ways to give a variable, a point and a range.

use super::Translator;
use super::token::{Token, bare, call, number, operand, sign, word};

/// Each command, with its names elsewhere. Capitals do not count.
#[rustfmt::skip]
const COMMANDS: [&[&str]; 19] = [
    &["diff", "derivative", "differentiate", "deriv"], &["integrate", "int", "integral", "nintegrate", "quad", "fnint"],
    &["limit", "lim"], &["series", "taylor", "laurent", "maclaurin"], &["residue", "res"], &["sum", "summation", "symsum"],
    &["solve", "solveset", "roots", "reduce", "nsolve", "csolve", "fsolve", "vpasolve"], &["numeric", "evalf", "vpa", "float", "bfloat", "approx"],
    &["simplify", "fullsimplify", "ratsimp", "radcan", "trigsimp", "refine", "simplify_full", "full_simplify", "simplify_trig"], &["apart", "partfrac"],
    &["expand", "trigexpand", "expand_trig", "expand_log"], &["combine", "together", "logcombine", "logcontract"],
    &["rect", "rectform", "complexexpand", "evalc", "expand_complex"], &["factor", "factorize", "factorise"],
    &["singularities", "poles"], &["residues"], &["zeros", "zeroes"], &["antiderivative", "primitive"],
    &["plot", "graph", "sketch", "fplot", "ezplot", "plot2d", "complex_plot", "complexplot"],
];
#[rustfmt::skip]
const FUNCTIONS: [&[&str]; 13] = [
    &["lambertw", "productlog", "lambert_w"], &["loggamma", "gammaln", "log_gamma"], &["digamma", "psi"], &["factorial", "fact"],
    &["heaviside", "heavisidetheta"], &["sign", "sgn"], &["ei", "expintegralei"], &["si", "sinintegral"], &["ci", "cosintegral"],
    &["polar", "polarform"], &["conj", "conjg"], &["log", "logbase", "logb"], &["arg", "argument"],
];
/// The order of a series for which none is given, as in SymPy and Maple.
const USUAL_ORDER: &str = "6";

fn ours(table: &[&[&'static str]], name: &str) -> Option<&'static str> {
    table.iter().find(|names| names.iter().any(|own| own.eq_ignore_ascii_case(name))).map(|names| names[0])
}

pub fn command(name: &str) -> Option<&'static str> {
    ours(&COMMANDS, name)
}

/// The arguments that one stands for: `{x, 0, 1}`, `x = 0..1` and `x -> 0` are each several.
fn spread(argument: &[Token]) -> Vec<Vec<Token>> {
    let inside = if let [Token::Group(_, inside)] = argument { inside } else { argument };
    let side = |tokens: &[Token]| {
        let text = match tokens {
            [Token::Quoted(text) | Token::Word(text) | Token::Sign(text)] => {
                text.trim_matches(['\'', '"']).to_lowercase()
            }
            _ => return None,
        };
        match &*text {
            "+" | "right" | "plus" | "fromabove" => Some(vec![number("1")]),
            "-" | "left" | "minus" | "frombelow" => Some(vec![sign("-"), number("1")]),
            _ => None,
        }
    };
    let mut parts = Vec::new();
    for part in inside.split(|own| [",", "=", "->", ".."].iter().any(|joint| own.is(joint))) {
        match (part, side(part)) {
            // Mathematica's numbers for the two sides are the opposite of ours, so only its words are read.
            ([name], _)
                if name.is("dir") || (name.is("Direction") && inside.len() == 3 && side(&inside[2..]).is_some()) => {}
            (_, Some(direction)) => parts.push(direction),
            ([point @ .., last], _) if side(bare(std::slice::from_ref(last))).is_some() && !point.is_empty() => {
                parts.push(point.iter().filter(|own| !own.is("^") || point.last() != Some(own)).cloned().collect());
                parts.extend(side(bare(std::slice::from_ref(last))));
            }
            _ => parts.push(part.to_vec()),
        }
    }
    parts
}

impl Translator<'_> {
    pub(super) fn variables(&self, tokens: &[Token], found: &mut Vec<Token>) {
        for token in tokens {
            match token {
                Token::Group(_, inside) => self.variables(inside, found),
                Token::Word(name) if self.is_free(name) && !found.contains(token) => found.push(token.clone()),
                _ => {}
            }
        }
    }

    /// The arguments of a command that takes a variable second.
    fn with_variable(&self, name: &str, mut arguments: Vec<Vec<Token>>, keeps_order: bool) -> Vec<Vec<Token>> {
        if name == "solve" {
            for argument in &mut arguments {
                if let [Token::Group(bracket, inside)] = &mut argument[..]
                    && inside.iter().any(|own| own.is(","))
                {
                    *bracket = '[';
                }
            }
        } else {
            arguments =
                [vec![arguments[0].clone()], arguments[1..].iter().flat_map(|own| spread(own)).collect()].concat();
        }
        // MATLAB names the order, and leaves out the point if that is 0.
        if let Some(place) =
            arguments.iter().position(|own| matches!(&own[..], [Token::Quoted(option)] if option.contains("Order")))
        {
            arguments.splice(place..=place, (place < 3).then(|| vec![number("0")]));
        }
        let mut variables = Vec::new();
        self.variables(&arguments[0], &mut variables);
        let is_named = matches!(arguments.get(1).map(Vec::as_slice), Some([Token::Word(own)]) if self.is_free(own) && !matches!(&**own, "oo" | "inf"));
        match &variables[..] {
            [_, _, ..] if arguments.len() == 1 && matches!(&arguments[0][..], [Token::Group('[', _)]) => {
                arguments.push(vec![Token::Group(
                    '[',
                    Vec::from_iter(variables.iter().map(|own| vec![own.clone()])).join(&sign(",")),
                )]);
            }
            [only] if !is_named && (name != "solve" || arguments.len() == 1) => arguments.insert(1, vec![only.clone()]),
            _ => {}
        }
        match (name, arguments.len()) {
            ("series", 2) => arguments.extend([vec![number("0")], vec![number(USUAL_ORDER)]]),
            ("series", 3) => arguments.push(vec![number(USUAL_ORDER)]),
            // The order of Mathematica and of Maxima is the last that is kept.
            ("series", 4) if keeps_order => arguments[3].extend([sign("+"), number("1")]),
            ("diff", 4..) if arguments[1..].iter().all(|own| *own == arguments[1]) => {
                let order = number(&(arguments.len() - 1).to_string());
                arguments.splice(2.., [vec![order]]);
            }
            ("diff", 3) if arguments[1] == arguments[2] => arguments[2] = vec![number("2")],
            _ => {}
        }
        arguments
    }

    /// A function that we write by a formula.
    fn by_formula(name: &str, arguments: &[&[Token]]) -> Option<Vec<Token>> {
        let factorial = |tokens: &[Token]| call("factorial", &[tokens]);
        Some(match (&*name.to_lowercase(), arguments) {
            ("cbrt", [u]) => call("root", &[u, &[number("3")]]),
            ("cuberoot", [u]) => call("surd", &[u, &[number("3")]]),
            ("nthroot", [u, index]) => call("surd", &[u, index]),
            ("cis", [u]) => call("exp", &[&[word("i"), operand(u)]]),
            ("complex", [x, y]) => vec![operand(&[operand(x), sign("+"), word("i"), operand(y)])],
            ("rational", [above, below]) => vec![operand(&[operand(above), sign("/"), operand(below)])],
            ("element", [subject, [set]]) if set.is("Reals") || set.is("Integers") => {
                vec![operand(subject), word(if set.is("Reals") { "real" } else { "integer" })]
            }
            ("convert", [subject, [form], rest @ ..]) if form.is("parfrac") => {
                call("apart", &[&[*subject][..], rest].concat())
            }
            ("convert", [subject, [form]]) if form.is("exp") || form.is("ln") => {
                call("rewrite", &[subject, &[word(if form.is("exp") { "exp" } else { "log" })]])
            }
            ("isalways" | "trueq" | "is" | "verify" | "bool", [claim]) if claim.iter().any(Token::ends_expression) => {
                claim.to_vec()
            }
            ("nderiv", [subject, variable, point]) => {
                call("subs", &[&call("diff", &[subject, variable]), &[variable, &[sign("=")][..], point].concat()])
            }
            ("productlog", [index, u]) | ("lambertw", [u, index]) => {
                vec![word("lambertw"), Token::Group('[', index.to_vec()), Token::Group('(', u.to_vec())]
            }
            ("eq", [left, right]) => [left, &[sign("=")][..], right].concat(),
            ("binomial" | "nchoosek" | "comb" | "ncr", [n, k]) => {
                let below = [factorial(k), factorial(&[operand(n), sign("-"), operand(k)])].concat();
                vec![operand(&[factorial(n), vec![sign("/"), operand(&below)]].concat())]
            }
            _ => return None,
        })
    }

    fn translated_call(&self, written: &str, inside: &[Token], is_square: bool, is_whole: bool) -> Option<Vec<Token>> {
        let (name, arguments) = (written.rsplit('.').next()?, Vec::from_iter(inside.split(|own| own.is(","))));
        let own = match name {
            "D" => Some("diff"),
            "N" => Some("numeric"),
            "n" if inside.iter().any(|own| own.is("digits")) => Some("numeric"),
            _ => command(name),
        };
        let own = own.filter(|own| self.is_free(written) || own.eq_ignore_ascii_case(written));
        let is_condition = |tokens: &[Token]| tokens.iter().any(Token::ends_expression);
        if let [first @ .., [option, arrow, condition @ ..]] = &arguments[..]
            && option.is("Assumptions")
            && arrow.is("->")
            && is_whole
        {
            let plain = self.translated_call(written, &first.join(&sign(",")), is_square, false)?;
            return Some([&plain, &[word("where")][..], condition].concat());
        }
        if let Some(search) = (is_whole && self.is_free(written)).then(|| self.root_search(name, &arguments)).flatten()
        {
            return Some(search);
        }
        if let (Some("solve"), [equation, variable, domain]) = (own, &arguments[..])
            && let Some(set) = ["Reals", "Complexes"].into_iter().find(|set| domain.iter().any(|own| own.is(set)))
            && is_whole
        {
            let proviso =
                if set == "Reals" { [&[word("where")][..], variable, &[word("real")]].concat() } else { Vec::new() };
            return Some([call("solve", &[equation, variable]), proviso].concat());
        }
        let is_equation = |tokens: &[Token]| tokens.iter().any(|own| own.is("="));
        Some(match (own, &arguments[..]) {
            (None, [first @ .., subject])
                if name == "subs" && !first.is_empty() && first.iter().all(|own| is_equation(own)) =>
            {
                call(name, &[&[*subject][..], first].concat())
            }
            (None, [subject, old, new]) if name == "subs" && !is_equation(old) => {
                call(name, &[subject, &[old, &[sign("=")][..], new].concat()])
            }
            (Some("simplify"), [subject, rest]) if is_whole && is_condition(rest) => {
                [subject, &[word("where")][..], rest].concat()
            }
            (Some("plot"), _) => self.plotted(written, &arguments, is_whole),
            (Some("numeric"), [subject, [option, equals, count]])
                if (option.is("digits") || option.is("n")) && equals.is("=") =>
            {
                call("numeric", &[subject, std::slice::from_ref(count)])
            }
            // These take each variable to be real.
            (Some("rect"), [subject]) if is_whole && ["evalc", "complexexpand"].contains(&&*name.to_lowercase()) => {
                let mut variables = Vec::new();
                self.variables(subject, &mut variables);
                let said = Vec::from_iter(variables.into_iter().map(|own| vec![own, word("real")])).join(&word("and"));
                [call("rect", &arguments), Vec::from_iter((!said.is_empty()).then(|| word("where"))), said].concat()
            }
            (Some("factor"), _) => call("factor", &arguments),
            (Some(own @ ("numeric" | "simplify" | "expand" | "combine" | "rect")), _) => call(own, &arguments),
            (Some(own), _) => {
                let is_maxima = name == "taylor"
                    && arguments.len() == 4
                    && !inside.iter().any(|own| matches!(own, Token::Quoted(_)));
                let all =
                    self.with_variable(own, arguments.iter().map(|own| own.to_vec()).collect(), is_square || is_maxima);
                let is_name = |own: &Vec<Token>| matches!(&own[..], [Token::Word(name)] if self.is_free(name));
                if own == "diff" && all.len() > 2 && all[1..].iter().all(is_name) && is_whole {
                    return Some(
                        all[1..].iter().fold(all[0].clone(), |inner, variable| call(own, &[&inner, variable])),
                    );
                }
                call(own, &Vec::from_iter(all.iter().map(Vec::as_slice)))
            }
            // MATLAB's `lambertw` has the index first, and SymPy's `LambertW` has it last.
            (None, [_, _]) if name == "LambertW" => Self::by_formula(name, &arguments)?,
            (None, _) if !self.is_free(written) => return None,
            (None, _) => Self::by_formula(name, &arguments)
                .or_else(|| ours(&FUNCTIONS, name).map(|own| call(own, &arguments)))?,
        })
    }

    pub(super) fn with_calls(&self, tokens: &[Token]) -> Vec<Token> {
        let (mut done, mut rest) = (Vec::new(), tokens);
        while let [token, after @ ..] = rest {
            let translated = match (token, after) {
                (_, [Token::Group('[', digits), Token::Group('(', inside), ..]) if token.is("evalf") => {
                    done.extend(call("numeric", &[inside, digits]));
                    rest = &after[2..];
                    continue;
                }
                (Token::Word(name), [Token::Group(bracket @ ('(' | '['), inside), after @ ..])
                    if !inside.is_empty() && !after.first().is_some_and(|next| next.is(":=")) =>
                {
                    // Its last square bracket may go, and with it the grammar's sign that `E` is Mathematica's.
                    let inside = Vec::from_iter(
                        inside.iter().map(|own| if *bracket == '[' && own.is("E") { word("e") } else { own.clone() }),
                    );
                    self.translated_call(name, &inside, *bracket == '[', tokens.len() == 2)
                }
                _ => None,
            };
            rest = &after[usize::from(translated.is_some())..];
            done.extend(translated.unwrap_or_else(|| vec![token.clone()]));
        }
        done
    }
}
