//! A day's time: its budget, its waits, and the way to its start that no plan counts.

use super::*;

/// A traveller is told of a wait of more minutes than this, and of a longer way from one day's end to the next's start.
pub const LONG_WAIT: f64 = 30.0;
const LONG_MOVE: f64 = 10.0;

pub struct Time;

impl Rule for Time {
    fn constrain(&self, context: &Context, sheet: &mut Sheet) {
        sheet.problem.days.iter_mut().zip(&context.budgets).for_each(|(day, &budget)| day.budget = budget);
        sheet.problem.may_start_later = context.query.has_flexible_start;
    }

    fn price(&self, context: &Context, sheet: &mut Sheet) {
        let may_be_forced = sheet.anchors > 2 * context.budgets.len() || !context.query.breaks.is_empty();
        sheet.prices.wait = if may_be_forced { FREE_TIME } else { WAITING };
        sheet.problem.travel_price = TRAVEL;
    }

    fn review(&self, context: &Context, stops: &[Stop], findings: &mut Findings) {
        let mut here = Location::Anywhere;
        for (index, &Stop { location, day, timing, .. }) in stops.iter().enumerate() {
            // After an open end, the traveller expects to find their own way back.
            if index > 0
                && stops[index - 1].day != day
                && context.query.days[day - 1].end != Location::Anywhere
            {
                let minutes = context.minutes(here, location);
                (minutes > LONG_MOVE).then(|| findings.remark(RemarkKind::MovedOvernight, index, minutes));
            }
            here = if location == Location::Anywhere { here } else { location };
            if timing.wait > LONG_WAIT {
                findings.remark(RemarkKind::LongWait, index, timing.wait);
            }
            let excess = timing.departure() - context.budgets[day];
            if excess > 1e-7 && stops.get(index + 1).is_none_or(|next| next.day != day) {
                findings.fault(FaultKind::OverBudget, Some(day), None, excess);
            }
        }
    }

    fn excludes(&self, context: &Context, stops: &[Stop], place: usize) -> Option<Absence> {
        let leads_here = |stop: &Stop| {
            stop.location != Location::Anywhere
                && context.minutes(stop.location, Location::Place(place)).is_finite()
        };
        let fits_no_day = context.days().all(|day| context.span_for(place, day).is_none());
        fits_no_day.then(|| if stops.iter().any(leads_here) { Absence::TooFar } else { Absence::NoWay })
    }
}
