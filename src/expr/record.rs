//! Expressions and conditions written down exactly as they are held, for another process of the same program.
//!
//! A record is a flat list, in which an entry names its parts by their places before it. So a shared part is written
//! once, and nothing is lost to the rules that reading a printed form would apply.

use rug::{Integer, Rational};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::{Condition, Constant, Expr, Function, Kind, NamedRoot, Pieces, Property, Relation};

const PROPERTIES: [Property; 4] = [Property::Real, Property::Integer, Property::Even, Property::Odd];
/// The base of numbers, in which they are written and read in linear time.
const RADIX: i32 = 16;

#[derive(Default)]
pub struct Recording {
    entries: Vec<Value>,
    places: FxHashMap<Expr, usize>,
}

impl Recording {
    /// The place of its entry.
    pub fn expr(&mut self, expr: &Expr) -> usize {
        if let Some(place) = self.places.get(expr) {
            return *place;
        }
        let entry = match expr.kind() {
            Kind::Number(number) => json!(["number", number.to_string_radix(RADIX)]),
            Kind::Constant(Constant::Pi) => json!(["pi"]),
            Kind::Constant(Constant::I) => json!(["i"]),
            Kind::Variable(name) => json!(["variable", **name]),
            Kind::Sum(terms) => json!(["sum", self.exprs(terms)]),
            Kind::Product(factors) => json!(["product", self.exprs(factors)]),
            Kind::Power(base, exponent) => json!(["power", self.expr(base), self.expr(exponent)]),
            Kind::Call(function, arguments) => json!(["call", self.exprs(arguments), *function as usize]),
            Kind::Piecewise(pieces) => {
                let pairs = Vec::from_iter(pieces.iter().map(|(value, when)| [self.expr(value), self.condition(when)]));
                json!(["pieces", pairs])
            }
            Kind::RootOf(root) => {
                let near = root.near.each_ref().map(|part| part.to_string_radix(RADIX));
                let coefficients = root
                    .coefficients
                    .as_ref()
                    .map(|all| Vec::from_iter(all.iter().map(|own| own.to_string_radix(RADIX))));
                let (equation, slope) = (self.expr(&root.equation), self.expr(&root.slope));
                json!(["root", equation, slope, *root.variable, near, root.reach, root.digits, coefficients])
            }
        };
        self.places.insert(expr.clone(), self.entries.len());
        self.add(entry)
    }

    pub fn condition(&mut self, condition: &Condition) -> usize {
        let entry = match condition {
            Condition::Constant(value) => json!(["truth", value]),
            Condition::Compare(left, relation, right) => {
                json!([
                    "compare",
                    self.expr(left),
                    self.expr(right),
                    Relation::ALL.iter().position(|own| own == relation)
                ])
            }
            Condition::Is(subject, property) => {
                json!(["is", self.expr(subject), PROPERTIES.iter().position(|own| own == property)])
            }
            Condition::Not(inner) => json!(["not", self.condition(inner)]),
            Condition::And(parts) => json!(["and", self.conditions(parts)]),
            Condition::Or(parts) => json!(["or", self.conditions(parts)]),
        };
        self.add(entry)
    }

    pub fn conditions(&mut self, all: &[Condition]) -> Vec<usize> {
        all.iter().map(|condition| self.condition(condition)).collect()
    }

    pub fn finish(self) -> Value {
        Value::Array(self.entries)
    }

    fn exprs(&mut self, all: &[Expr]) -> Vec<usize> {
        all.iter().map(|expr| self.expr(expr)).collect()
    }

    fn add(&mut self, entry: Value) -> usize {
        self.entries.push(entry);
        self.entries.len() - 1
    }
}

enum Recorded {
    Expr(Expr),
    Condition(Condition),
}

/// A record that has been read. Each method gives None for what no [`Recording`] wrote.
pub struct Playback(Vec<Recorded>);

impl Playback {
    pub fn new(record: &Value) -> Option<Self> {
        let mut read = Self(Vec::new());
        for entry in record.as_array()? {
            let expr = read.kind(entry).map(|kind| Recorded::Expr(Expr::new(kind)));
            read.0.push(expr.or_else(|| read.new_condition(entry).map(Recorded::Condition))?);
        }
        Some(read)
    }

    pub fn expr(&self, place: &Value) -> Option<Expr> {
        if let Recorded::Expr(expr) = self.0.get(index(place)?)? { Some(expr.clone()) } else { None }
    }

    pub fn condition(&self, place: &Value) -> Option<Condition> {
        if let Recorded::Condition(condition) = self.0.get(index(place)?)? { Some(condition.clone()) } else { None }
    }

    pub fn conditions(&self, places: &Value) -> Option<Vec<Condition>> {
        each(places, |place| self.condition(place))
    }

    fn kind(&self, entry: &Value) -> Option<Kind> {
        let operands = || each(&entry[1], |place| self.expr(place));
        let rational = |text: &Value| Rational::from_str_radix(text.as_str()?, RADIX).ok();
        Some(match entry[0].as_str()? {
            "number" => Kind::Number(rational(&entry[1])?),
            "pi" => Kind::Constant(Constant::Pi),
            "i" => Kind::Constant(Constant::I),
            "variable" => Kind::Variable(entry[1].as_str()?.into()),
            "sum" => Kind::Sum(operands()?),
            "product" => Kind::Product(operands()?),
            "power" => Kind::Power(self.expr(&entry[1])?, self.expr(&entry[2])?),
            "call" => Kind::Call(Function::all().nth(index(&entry[2])?)?, operands()?),
            "pieces" => {
                let pieces = each(&entry[1], |pair| self.expr(&pair[0]).zip(self.condition(&pair[1])))?;
                Kind::Piecewise(Box::new(Pieces::new(pieces)))
            }
            "root" => Kind::RootOf(Box::new(NamedRoot {
                equation: self.expr(&entry[1])?,
                slope: self.expr(&entry[2])?,
                variable: entry[3].as_str()?.into(),
                near: [rational(&entry[4][0])?, rational(&entry[4][1])?],
                reach: entry[5].as_i64()?,
                digits: [0, 1].map(|part| entry[6][part].as_str().map(String::from)),
                coefficients: each(&entry[7], |text| Integer::from_str_radix(text.as_str()?, RADIX).ok()),
            })),
            _ => return None,
        })
    }

    fn new_condition(&self, entry: &Value) -> Option<Condition> {
        Some(match entry[0].as_str()? {
            "truth" => Condition::Constant(entry[1].as_bool()?),
            "compare" => {
                Condition::Compare(self.expr(&entry[1])?, *Relation::ALL.get(index(&entry[3])?)?, self.expr(&entry[2])?)
            }
            "is" => Condition::Is(self.expr(&entry[1])?, *PROPERTIES.get(index(&entry[2])?)?),
            "not" => Condition::Not(Box::new(self.condition(&entry[1])?)),
            "and" => Condition::And(self.conditions(&entry[1])?),
            "or" => Condition::Or(self.conditions(&entry[1])?),
            _ => return None,
        })
    }
}

pub fn index(value: &Value) -> Option<usize> {
    value.as_u64()?.try_into().ok()
}

/// All the items of a list, if each can be read.
pub fn each<T>(list: &Value, read: impl Fn(&Value) -> Option<T>) -> Option<Vec<T>> {
    list.as_array()?.iter().map(read).collect()
}
