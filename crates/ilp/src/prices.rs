//! What a problem with prices adds to the program: stays that stretch, slots, waiting, meals, quotas and neighbours.

use good_lp::{Expression, Variable, constraint, variable};
use triprec_core::problem::curve::STAY_RATES;
use triprec_core::problem::{MEALS, Prices, Problem};

use crate::program::Program;

impl Program<'_> {
    /// Adds to the score, in the problem's own units.
    fn earn(&mut self, worth: f64, amount: impl Into<Expression>) {
        self.score += amount.into() * (worth / self.graph.profit_unit);
    }

    fn up_to(&mut self, most: f64) -> Variable {
        self.variables.add(variable().min(0).max(most))
    }

    /// Each node of the day gets a slot, a time to begin and a stay. The day's arcs are those from `first` on.
    pub fn add_priced_times(&mut self, problem: &Problem, prices: &Prices, index: usize, first: usize) {
        let (graph, day, scale) = (self.graph, &self.graph.days[index], self.graph.time_scale);
        let (horizon, delay) =
            (day.horizon, self.up_to((problem.most_delay(index) * scale).min(day.horizon)));
        let ends: Vec<Variable> = (0..graph.size()).map(|_| self.up_to(horizon)).collect();
        let (mut arrivals, mut meals) =
            (vec![Expression::default(); graph.size()], vec![Expression::default(); MEALS]);
        let mut busy = Expression::from(delay) + day.rest_after(0);
        for node in self.nodes_of(index) {
            let (place, visited) = (graph.places[node], self.visited_on[index][node].clone());
            let mut stay = visited.clone() * graph.stay[node];
            for (part, rate) in problem.stretch_of(place).0.windows(2).zip(STAY_RATES) {
                let length = ((part[1] - part[0]) * scale).min(horizon);
                if length > 0.0 {
                    let extra = self.up_to(length);
                    self.constraints.push(constraint!(extra <= visited.clone() * length));
                    self.earn(rate / scale, extra);
                    stay += extra;
                }
            }
            let [mut chosen, mut open, mut late, mut early, mut margin] =
                [(); 5].map(|()| Expression::default());
            for slot in problem.slots(index, place).filter(|slot| slot.open * scale <= horizon) {
                let inside = self.variables.add(variable().binary());
                chosen += inside;
                open.add_mul(slot.open * scale, inside);
                late.add_mul((horizon - slot.last_begin * scale).max(0.0), inside);
                early.add_mul((horizon - slot.close * scale).max(0.0), inside);
                margin.add_mul(slot.margin * scale, inside);
                self.earn(-slot.price, inside);
                (0..MEALS).filter(|meal| slot.meals >> meal & 1 == 1).for_each(|meal| meals[meal] += inside);
            }
            let begin = ends[node] - stay.clone();
            arrivals[node] = begin.clone() - margin.clone();
            busy += stay + margin;
            self.constraints.extend([
                constraint!(chosen == visited),
                constraint!(arrivals[node].clone() >= 0),
                constraint!(begin.clone() >= open),
                constraint!(begin + late <= horizon),
                constraint!(ends[node] + early <= horizon),
            ]);
        }
        let leaving = if day.breaks.is_empty() { ends.clone() } else { self.add_breaks(index, &ends) };
        self.constraints.push(constraint!(arrivals[day.start].clone() >= delay));
        for arc in &self.arcs[first..] {
            let travel = graph.travel[arc.from][arc.to];
            let overlap = leaving[arc.from] - arrivals[arc.to].clone() + (horizon + travel) * arc.used;
            self.constraints.push(constraint!(overlap <= horizon));
            busy.add_mul(travel, arc.used);
        }
        let waiting = ends[day.end] - busy;
        self.constraints.push(constraint!(waiting.clone() >= 0));
        self.earn(-prices.wait / scale, waiting);
        for (meal, count) in meals.into_iter().enumerate() {
            let (repeats, fixed) =
                (self.up_to(f64::INFINITY), f64::from(prices.fixed_meals[index] >> meal & 1));
            self.constraints.push(constraint!(repeats >= count + fixed - 1.0));
            self.earn(-prices.repeated_meal, repeats);
        }
    }

    pub fn add_quotas_and_neighbours(&mut self, prices: &Prices) {
        let graph = self.graph;
        let node_of = |place: usize| graph.stops().find(|&node| graph.places[node] == place);
        for quota in &prices.quotas {
            let nodes: Vec<usize> = quota.places.iter().filter_map(|&place| node_of(place)).collect();
            for day in 0..graph.days.len() {
                let count: Expression = nodes.iter().map(|&node| self.visited_on[day][node].clone()).sum();
                // The cost is convex in the count, so it is the highest of the lines between its points.
                let cost = self.up_to(f64::INFINITY);
                for at in 0..=nodes.len() {
                    let (here, next) = (quota.cost(day, at), quota.cost(day, at + 1));
                    self.constraints
                        .push(constraint!(cost >= (count.clone() - at as f64) * (next - here) + here));
                }
                self.earn(-1.0, cost);
            }
        }
        for &(a, b, price) in &prices.neighbours {
            let Some((a, b)) = node_of(a).zip(node_of(b)) else { continue };
            let parted = self.up_to(1.0);
            for visits in &self.visited_on {
                let elsewhere = self.visited[b].clone() - visits[b].clone();
                self.constraints.push(constraint!(parted >= visits[a].clone() + elsewhere - 1.0));
            }
            self.earn(-price, parted);
        }
    }
}
