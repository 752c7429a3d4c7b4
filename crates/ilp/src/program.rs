//! The variables, objectives and constraints.
//!
//! With `xᵢⱼᵈ` for using a leg on day `d`, `yᵢᵈ` for stopping at a place on that day, `yᵢ = Σ yᵢᵈ` for stopping
//! there on any day, `zᵢⱼ` for stopping at both places, and `uᵢ` for a place's position in its day:
//!
//! ```text
//! maximise   Σ profitᵢᵈ yᵢᵈ + Σ pairᵢⱼ zᵢⱼ + Σ (legProfitᵢⱼ − travelPrice · travelᵢⱼ) xᵢⱼᵈ
//! such that  Σⱼ xᵢⱼᵈ = Σⱼ xⱼᵢᵈ = yᵢᵈ          one leg leaves each day's start, and one reaches its end
//!            yᵢ ≤ 1                           yᵢ = 1 if required
//!            stay at the start + Σ (travelᵢⱼ + stayⱼ) xᵢⱼᵈ ≤ budgetᵈ
//!            uᵢ − uⱼ + 1 ≤ (n − 1)(1 − xᵢⱼ)   no loops apart from the routes; xᵢⱼ = Σ xᵢⱼᵈ
//!            xᵢⱼ + xⱼᵢ ≤ yᵢ
//!            n · dayᵢ + uᵢ + 1 ≤ n · dayⱼ + uⱼ   where j follows i in the fixed order; dayᵢ = Σ d · yᵢᵈ
//!            zᵢⱼ ≤ yᵢ, zᵢⱼ ≤ yⱼ               where the pair earns
//!            zᵢⱼ ≥ yᵢ + yⱼ − 1                where it loses
//!            Σⱼ zᵢⱼ ≤ (most stops − 1) yᵢ
//!            least ≤ Σ weightᵢ yᵢ ≤ most      for each limit, with yᵢᵈ for a day's
//! ```
//!
//! On a day with windows, each place has a departure time, which follows that of the place before it and lies in
//! one chosen window. A break has a time of its own, and one chosen place that is left only after it. Places, legs
//! and pairs that no route can use are left out, and only `x`, `y`, those choices and the order of the breaks are
//! integers.

use good_lp::{Constraint, Expression, ProblemVariables, Variable, constraint, variable};
use triprec_core::problem::{EPSILON, Graph, GraphBreak, Problem};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Formulation {
    /// Without unreachable places, arcs and pairs; with continuous pair variables and two-cycle cuts.
    Tight,
    /// Eq. 21 as published, but for the corrections that make it right. The benchmark's baseline.
    Literal,
}

pub struct Arc {
    pub day: usize,
    pub from: usize,
    pub to: usize,
    pub used: Variable,
}

pub struct Program<'g> {
    pub graph: &'g Graph,
    literal: bool,
    pub variables: ProblemVariables,
    pub constraints: Vec<Constraint>,
    pub score: Expression,
    pub travel: Expression,
    /// The sum of the days' finishing times.
    pub finish: Expression,
    pub arcs: Vec<Arc>,
    /// For each day: the least time from its start to leaving each node, and from there to its finish.
    reach: Vec<(Vec<f64>, Vec<f64>)>,
    /// 1 where a node is on a day's route, and where it is on any.
    pub visited_on: Vec<Vec<Expression>>,
    pub visited: Vec<Expression>,
}

impl<'g> Program<'g> {
    pub fn new(problem: &Problem, graph: &'g Graph, formulation: Formulation) -> Self {
        let days = 0..graph.days.len();
        let mut program = Self {
            graph,
            literal: formulation == Formulation::Literal,
            variables: ProblemVariables::new(),
            constraints: Vec::new(),
            score: Expression::default(),
            travel: Expression::default(),
            finish: Expression::default(),
            arcs: Vec::new(),
            reach: days.clone().map(|day| (graph.least_from_start(day), graph.least_to_end(day))).collect(),
            visited_on: Vec::new(),
            visited: vec![Expression::default(); graph.size()],
        };
        for day in days {
            let first = program.arcs.len();
            program.add_arcs(day);
            program.add_degrees(day, first);
            match &problem.prices {
                Some(prices) => program.add_priced_times(problem, prices, day, first),
                None => program.add_times(day, first),
            }
        }
        problem.prices.iter().for_each(|prices| program.add_quotas_and_neighbours(prices));
        program.add_visits();
        program.add_order();
        program.add_pairs();
        program.add_limits();
        program
    }

    pub fn nodes_of(&self, day: usize) -> impl Iterator<Item = usize> + Clone + use<> {
        [self.graph.days[day].start, self.graph.days[day].end].into_iter().chain(self.graph.stops())
    }

    fn add_arcs(&mut self, index: usize) {
        let (graph, day, nodes) = (self.graph, &self.graph.days[index], self.nodes_of(index));
        let (from_start, to_end) = &self.reach[index];
        for from in nodes.clone().filter(|&from| from != day.end && day.is_open(from)) {
            for to in nodes.clone().filter(|&to| to != day.start && to != from && day.is_open(to)) {
                let travel = graph.travel[from][to];
                let leaves = graph.departure(index, to, day.outset + from_start[from] + travel - EPSILON);
                if self.literal || leaves + to_end[to] <= day.horizon {
                    let used = self.variables.add(variable().binary());
                    self.score.add_mul(
                        day.profit[to] + graph.leg_gain(from, to) - graph.travel_price * travel,
                        used,
                    );
                    self.travel.add_mul(travel, used);
                    self.arcs.push(Arc { day: index, from, to, used });
                }
            }
        }
    }

    /// The day's arcs are those from `first` on.
    fn add_degrees(&mut self, day: usize, first: usize) {
        let (graph, empty) = (self.graph, vec![Expression::default(); self.graph.size()]);
        let (mut leaving, mut entering, mut visits) = (empty.clone(), empty.clone(), empty);
        for arc in &self.arcs[first..] {
            leaving[arc.from] += arc.used;
            entering[arc.to] += arc.used;
        }
        for node in self.nodes_of(day) {
            visits[node] = match graph.is_stop(node) {
                true if self.literal => leaving[node].clone(),
                // Branching on places settles much more than branching on arcs.
                true => self.variables.add(variable().binary()).into(),
                false => 1.0.into(),
            };
            if node != graph.days[day].end && !(self.literal && graph.is_stop(node)) {
                self.constraints.push(constraint!(leaving[node].clone() == visits[node].clone()));
            }
            if node != graph.days[day].start {
                self.constraints.push(constraint!(entering[node].clone() == visits[node].clone()));
            }
            self.visited[node] += visits[node].clone();
        }
        self.visited_on.push(visits);
    }

    /// The budget. On a timed day, each node also gets a departure time, which lies in one window that is chosen.
    fn add_times(&mut self, index: usize, first: usize) {
        let (graph, day) = (self.graph, &self.graph.days[index]);
        let (horizon, time) = (day.horizon, |arc: &Arc| graph.travel[arc.from][arc.to] + graph.stay[arc.to]);
        let busy = self.arcs[first..].iter().map(|arc| time(arc) * arc.used).sum::<Expression>()
            + day.outset
            + day.rest_after(0);
        self.constraints.push(constraint!(busy.clone() <= horizon));
        if !day.is_timed {
            self.finish += busy;
            return;
        }
        let departure = self.variables.add_vector(variable().min(0).max(horizon), graph.size());
        self.finish += departure[day.end];
        self.constraints.extend([
            constraint!(departure[day.start] == day.outset),
            constraint!(departure[day.end] >= busy),
        ]);
        let leaving =
            if day.breaks.is_empty() { departure.clone() } else { self.add_breaks(index, &departure) };
        for arc in &self.arcs[first..] {
            self.constraints.push(constraint!(
                leaving[arc.from] - departure[arc.to] + (horizon + time(arc)) * arc.used <= horizon
            ));
        }
        for node in self.nodes_of(index).skip(1) {
            let (mut chosen, mut open, mut early): (Expression, Expression, Expression) = Default::default();
            for span in day.spans(node) {
                let inside = self.variables.add(variable().binary());
                chosen += inside;
                open.add_mul(span.earliest + graph.stay[node], inside);
                early.add_mul((horizon - span.latest - graph.stay[node]).max(0.0), inside);
            }
            self.constraints.extend([
                constraint!(chosen == self.visited_on[index][node].clone()),
                constraint!(departure[node] >= open),
                constraint!(departure[node] + early <= horizon),
            ]);
        }
    }

    /// Each break gets a time, and one node of the route after whose visit it is taken. `visit_end` has a time for
    /// each node, and so has the result: when it is left.
    pub fn add_breaks(&mut self, index: usize, visit_end: &[Variable]) -> Vec<Variable> {
        let day = &self.graph.days[index];
        let (horizon, nodes) = (day.horizon, self.nodes_of(index).filter(|&node| node != day.end));
        let leaving = self.variables.add_vector(variable().min(0).max(horizon), visit_end.len());
        self.constraints.extend(nodes.clone().map(|node| constraint!(leaving[node] >= visit_end[node])));
        let begins = self.variables.add_vector(variable().min(0).max(horizon), day.breaks.len());
        for (later, (&GraphBreak { span, length }, &begin)) in day.breaks.iter().zip(&begins).enumerate() {
            let (mut places, slack) = (Expression::default(), horizon + length);
            for node in nodes.clone() {
                let here = self.variables.add(variable().binary());
                places += here;
                self.constraints.extend([
                    constraint!(here <= self.visited_on[index][node].clone()),
                    constraint!(visit_end[node] - begin + horizon * here <= horizon),
                    constraint!(begin + length - leaving[node] + slack * here <= slack),
                ]);
            }
            self.constraints.extend([
                constraint!(places == 1),
                constraint!(begin >= span.earliest),
                constraint!(begin <= span.latest),
            ]);
            for (other, &other_begin) in day.breaks.iter().zip(&begins).take(later) {
                let (is_first, other_slack) =
                    (self.variables.add(variable().binary()), horizon + other.length);
                self.constraints.extend([
                    constraint!(begin + length - other_begin + slack * is_first <= slack),
                    constraint!(other_begin + other.length - begin <= other_slack * is_first),
                ]);
            }
        }
        leaving
    }

    fn add_visits(&mut self) {
        for node in self.graph.stops() {
            let visited = self.visited[node].clone();
            if self.graph.is_required[node] {
                self.constraints.push(constraint!(visited == 1));
            } else if self.literal || self.graph.days.len() > 1 {
                self.constraints.push(constraint!(visited <= 1));
            }
        }
    }

    /// Miller, Tucker and Zemlin's positions, which rule out loops apart from the routes, and keep the fixed order.
    fn add_order(&mut self) {
        let (graph, size) = (self.graph, self.graph.size());
        let places = size as f64;
        let kind = variable().min(2).max(places);
        let position = self.variables.add_vector(if self.literal { kind.integer() } else { kind }, size);
        let mut between: Vec<Option<Expression>> = vec![None; size * size];
        self.arcs
            .iter()
            .for_each(|arc| *between[arc.from * size + arc.to].get_or_insert_default() += arc.used);
        for (from, to) in graph.stops().flat_map(|from| (0..size).map(move |to| (from, to))) {
            let Some(used) = between[from * size + to].clone() else { continue };
            if self.literal || graph.is_stop(to) {
                let step = position[from] - position[to] + used.clone() * (places - 1.0);
                self.constraints.push(constraint!(step <= places - 2.0));
            }
            if let Some(back) = between[to * size + from].clone().filter(|_| !self.literal) {
                self.constraints.push(constraint!(used + back <= self.visited[from].clone()));
            }
        }
        let moment = |node: usize| {
            let days = self
                .visited_on
                .iter()
                .enumerate()
                .map(|(day, visits)| visits[node].clone() * (day as f64 * places));
            days.sum::<Expression>() + position[node]
        };
        self.constraints
            .extend(graph.order.windows(2).map(|pair| constraint!(moment(pair[0]) + 1 <= moment(pair[1]))));
    }

    fn add_pairs(&mut self) {
        let graph = self.graph;
        let Some(pairs) = &graph.pair_profit else { return };
        let mut partners = vec![Expression::default(); graph.size()];
        for a in graph.stops() {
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
                self.score.add_mul(profit, both);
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
        let most_stops =
            (0..graph.days.len()).map(|day| self.most_stops(day)).sum::<usize>().min(graph.most_stops);
        for node in graph.stops().filter(|_| !self.literal) {
            let most_partners = self.visited[node].clone() * most_stops.saturating_sub(1) as f64;
            self.constraints.push(constraint!(partners[node].clone() <= most_partners));
        }
    }

    /// The day has no more stops, even if each is reached by its quickest leg.
    fn most_stops(&self, index: usize) -> usize {
        let (graph, day) = (self.graph, &self.graph.days[index]);
        let mut quickest = vec![f64::INFINITY; graph.size()];
        for arc in self.arcs.iter().filter(|arc| arc.day == index) {
            quickest[arc.to] = quickest[arc.to].min(graph.travel[arc.from][arc.to] + graph.stay[arc.to]);
        }
        let mut time = day.outset + quickest[day.end];
        quickest[graph.stops()].sort_unstable_by(f64::total_cmp);
        let fits = |leg: &&f64| {
            time += **leg;
            time <= day.horizon + EPSILON
        };
        quickest[graph.stops()].iter().take_while(fits).count()
    }

    /// False only if no trip within the budget visits both.
    fn can_meet(&self, a: usize, b: usize) -> bool {
        let (graph, day, (from_start, to_end)) = (self.graph, &self.graph.days[0], &self.reach[0]);
        let in_order = |first: usize, second: usize| {
            let onward = graph
                .stops()
                .filter(|&next| next != first)
                .map(|next| graph.travel[first][next] + if next == second { 0.0 } else { graph.stay[next] });
            day.outset
                + from_start[first]
                + onward.fold(f64::MAX, f64::min)
                + graph.stay[second]
                + to_end[second]
                <= day.horizon + EPSILON
        };
        graph.days.len() > 1 || in_order(a, b) || in_order(b, a)
    }

    /// Each row is scaled by its bound, since CBC's tolerances are absolute.
    fn add_limits(&mut self) {
        let counters = &self.graph.counters;
        for (index, counter) in counters.list.iter().enumerate() {
            let visits = counter.day.map_or(&self.visited, |day| &self.visited_on[day]);
            let shares = |bound: f64| -> Expression {
                counters
                    .members(index)
                    .iter()
                    .map(|&(node, weight)| visits[node].clone() * (weight / bound).min(2.0))
                    .sum()
            };
            if counter.bounds.least > 0.0 {
                self.constraints.push(constraint!(shares(counter.bounds.least) >= 1));
            }
            if counter.bounds.most.is_finite() {
                self.constraints.push(constraint!(shares(counter.bounds.most) <= 1));
            }
        }
    }
}
