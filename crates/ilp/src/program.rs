//! The variables, objective and constraints. `docs/solvers.md` writes them out.

use good_lp::{Constraint, Expression, ProblemVariables, Variable, constraint, variable};
use triprec_core::problem::{END, EPSILON, FIRST_STOP, Graph, Role, START};

use crate::Formulation;

pub struct Arc {
    pub from: usize,
    pub to: usize,
    pub used: Variable,
}

pub struct Program<'g> {
    graph: &'g Graph,
    literal: bool,
    pub variables: ProblemVariables,
    pub constraints: Vec<Constraint>,
    pub profit: Expression,
    pub arcs: Vec<Arc>,
    /// 1 where a node is on the route.
    visited: Vec<Expression>,
}

impl<'g> Program<'g> {
    pub fn new(graph: &'g Graph, formulation: Formulation) -> Self {
        let mut program = Self {
            graph,
            literal: formulation == Formulation::Literal,
            variables: ProblemVariables::new(),
            constraints: Vec::new(),
            profit: Expression::default(),
            arcs: Vec::new(),
            visited: Vec::new(),
        };
        program.add_arcs();
        program.add_degrees();
        program.add_budget();
        program.add_order();
        program.add_pairs();
        program.add_counts();
        program.add_windows();
        program
    }

    fn stops(&self) -> impl Iterator<Item = usize> + use<> {
        FIRST_STOP..self.graph.size()
    }

    fn add_arcs(&mut self) {
        let graph = self.graph;
        for from in (0..graph.size()).filter(|&from| from != END) {
            for to in (0..graph.size()).filter(|&to| to != START && to != from) {
                let leaves = graph.departure(to, self.earliest(from) + graph.leg[from][to] - EPSILON);
                if self.literal || leaves + graph.to_end[to] <= graph.horizon {
                    let used = self.variables.add(variable().binary());
                    self.profit.add_mul(graph.profit[to] + graph.leg_gain(from, to), used);
                    self.arcs.push(Arc { from, to, used });
                }
            }
        }
    }

    fn earliest(&self, node: usize) -> f64 {
        self.graph.outset + self.graph.from_start[node]
    }

    fn add_degrees(&mut self) {
        let empty = vec![Expression::default(); self.graph.size()];
        let (mut leaving, mut entering) = (empty.clone(), empty);
        for arc in &self.arcs {
            leaving[arc.from] += arc.used;
            entering[arc.to] += arc.used;
        }
        for (node, (leaving, entering)) in leaving.into_iter().zip(entering).enumerate() {
            let visited: Expression = match self.graph.role[node] {
                Role::Optional if self.literal => leaving.clone(),
                // Branching on places settles much more than branching on arcs.
                Role::Optional => self.variables.add(variable().binary()).into(),
                Role::Required | Role::Fixed => 1.0.into(),
            };
            if self.literal && self.graph.role[node] == Role::Optional {
                self.constraints.push(constraint!(leaving <= 1));
            } else if node != END {
                self.constraints.push(constraint!(leaving == visited.clone()));
            }
            if node != START {
                self.constraints.push(constraint!(entering == visited.clone()));
            }
            self.visited.push(visited);
        }
    }

    fn add_budget(&mut self) {
        let graph = self.graph;
        let time: Expression = self.arcs.iter().map(|arc| graph.leg[arc.from][arc.to] * arc.used).sum();
        self.constraints.push(constraint!(time <= graph.horizon - graph.outset));
    }

    /// Miller, Tucker and Zemlin's positions, which rule out loops apart from the route.
    fn add_order(&mut self) {
        let size = self.graph.size();
        let places = size as f64;
        let kind = variable().min(2).max(places);
        let position = self.variables.add_vector(if self.literal { kind.integer() } else { kind }, size);
        let mut arc_between = vec![None; size * size];
        self.arcs.iter().for_each(|arc| arc_between[arc.from * size + arc.to] = Some(arc.used));
        for &Arc { from, to, used } in self.arcs.iter().filter(|arc| arc.from != START) {
            if self.literal || to != END {
                let step = position[from] - position[to] + (places - 1.0) * used;
                self.constraints.push(constraint!(step <= places - 2.0));
            }
            if let Some(back) = arc_between[to * size + from].filter(|_| !self.literal) {
                self.constraints.push(constraint!(used + back <= self.visited[from].clone()));
            }
        }
    }

    fn add_pairs(&mut self) {
        let graph = self.graph;
        let Some(pairs) = &graph.pair_profit else { return };
        let mut partners = vec![Expression::default(); graph.size()];
        for a in self.stops() {
            for b in a + 1..graph.size() {
                let profit = pairs[a][b];
                if !self.literal && (profit == 0.0 || !self.can_meet(a, b)) {
                    continue;
                }
                let both = self.variables.add(if self.literal {
                    variable().binary()
                } else {
                    variable().min(0).max(1)
                });
                self.profit.add_mul(profit, both);
                partners[a] += both;
                partners[b] += both;
                let (first, second) = (&self.visited[a], &self.visited[b]);
                if self.literal || profit > 0.0 {
                    self.constraints
                        .extend([constraint!(both <= first.clone()), constraint!(both <= second.clone())]);
                }
                if self.literal || profit < 0.0 {
                    self.constraints.push(constraint!(both + 1 >= first.clone() + second.clone()));
                }
            }
        }
        // Without this, a little of every place would earn a little of every pair.
        let most_partners = self.most_stops().saturating_sub(1) as f64;
        for node in self.stops().filter(|_| !self.literal) {
            self.constraints
                .push(constraint!(partners[node].clone() <= self.visited[node].clone() * most_partners));
        }
    }

    /// No route has more stops, even if each is reached by its quickest leg.
    fn most_stops(&self) -> usize {
        let graph = self.graph;
        let mut quickest = vec![f64::INFINITY; graph.size()];
        self.arcs.iter().for_each(|arc| quickest[arc.to] = quickest[arc.to].min(graph.leg[arc.from][arc.to]));
        let mut time = graph.outset + quickest[END];
        quickest[FIRST_STOP..].sort_unstable_by(f64::total_cmp);
        let fits = |leg: &&f64| {
            time += **leg;
            time <= graph.horizon + EPSILON
        };
        quickest[FIRST_STOP..].iter().take_while(fits).count().min(graph.max_stops)
    }

    /// False only if no route within the budget visits both.
    fn can_meet(&self, a: usize, b: usize) -> bool {
        let graph = self.graph;
        let in_order = |first: usize, second: usize| {
            let via = self.stops().filter(|&via| via != first && via != second);
            let indirect = via.map(|via| graph.leg[first][via]).fold(f64::MAX, f64::min) + graph.stay[second];
            self.earliest(first) + graph.leg[first][second].min(indirect) + graph.to_end[second]
                <= graph.horizon + EPSILON
        };
        in_order(a, b) || in_order(b, a)
    }

    fn add_counts(&mut self) {
        let graph = self.graph;
        let count = |counts: &dyn Fn(usize) -> bool| -> Expression {
            self.arcs.iter().filter(|arc| counts(arc.to)).map(|arc| arc.used).sum()
        };
        let stops = count(&|node| graph.role[node] != Role::Fixed);
        if graph.min_stops > 0 {
            self.constraints.push(constraint!(stops.clone() >= graph.min_stops as f64));
        }
        if graph.max_stops < graph.size() {
            self.constraints.push(constraint!(stops <= graph.max_stops as f64));
        }
        for (quota, &most) in graph.quota_sizes.iter().enumerate() {
            self.constraints
                .push(constraint!(count(&|node| graph.quotas_of[node].contains(&quota)) <= most as f64));
        }
    }

    /// Each node gets a departure time, which must lie in the one window that is chosen for it.
    fn add_windows(&mut self) {
        let graph = self.graph;
        if !graph.has_windows() {
            return;
        }
        let horizon = graph.horizon;
        let departure = self.variables.add_vector(variable().min(0).max(horizon), graph.size());
        self.constraints.push(constraint!(departure[START] == graph.outset));
        for &Arc { from, to, used } in &self.arcs {
            let slack = horizon + graph.leg[from][to];
            self.constraints.push(constraint!(departure[from] - departure[to] + slack * used <= horizon));
        }
        for (node, spans) in graph.departures.iter().enumerate().skip(END) {
            let (mut chosen, mut open, mut early): (Expression, Expression, Expression) = Default::default();
            for span in spans.iter().filter(|span| span.open <= horizon) {
                let inside = self.variables.add(variable().binary());
                chosen += inside;
                open.add_mul(span.open, inside);
                early.add_mul((horizon - span.close).max(0.0), inside);
            }
            self.constraints.extend([
                constraint!(chosen == self.visited[node].clone()),
                constraint!(departure[node] >= open),
                constraint!(departure[node] + early <= horizon),
            ]);
        }
    }
}
