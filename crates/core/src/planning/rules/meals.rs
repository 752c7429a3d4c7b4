//! A restaurant is a day's lunch or its dinner, whichever is better. At any other hour it stands for both.

use super::*;

const BOTH: Meals = (1 << MEALS) - 1;

pub struct MealTimes;

/// None on a day without a clock.
fn sittings(context: &Context, place: usize, day: usize) -> Option<impl Iterator<Item = Slot>> {
    let of_meal = move |meal: usize| {
        let slots = hours::slots(context, day, MEAL_TIMES[meal] & hours::customary(context, place, day));
        slots.into_iter().flatten().map(move |slot| Slot { meals: 1 << meal, ..slot })
    };
    context.day_hours[day].as_ref().map(|_| (0..MEALS).flat_map(of_meal))
}

/// Each visit to a restaurant: its index, and the meal whose time it keeps.
fn eaten<'a>(context: &'a Context, stops: &'a [Stop]) -> impl Iterator<Item = (usize, Option<Meals>)> {
    stops.iter().enumerate().filter_map(|(index, stop)| {
        let place = stop.visited().filter(|&place| context.is_restaurant(place))?;
        let Some(mut free) = sittings(context, place, stop.day) else { return Some((index, Some(BOTH))) };
        Some((index, free.find(|slot| slot.holds(&stop.timing)).map(|slot| slot.meals)))
    })
}

impl Rule for MealTimes {
    fn price(&self, context: &Context, sheet: &mut Sheet) {
        (sheet.prices.repeated_meal, sheet.prices.fixed_meals) = (REPEATED_MEAL, context.fixed_meals.clone());
        for (index, place) in sheet.visits().filter(|own| context.is_restaurant(own.1)) {
            for day in context.days() {
                let free = sittings(context, place, day);
                let price =
                    if free.is_some() { hours::off_hours_price(context, sheet, index, place) } else { 0.0 };
                let slots = free.into_iter().flatten().chain([Slot { price, meals: BOTH, ..Slot::FREE }]);
                sheet.slots[day].extend(slots.map(|slot| (index, slot)));
            }
        }
    }

    fn bends(&self, context: &Context, stops: &[Stop], findings: &mut Findings) {
        let mut had = context.fixed_meals.clone();
        for (index, meal) in eaten(context, stops) {
            let had = &mut had[stops[index].day];
            if *had & meal.unwrap_or(BOTH) != 0 {
                findings.remark(RemarkKind::RepeatedMeal, index, 0.0);
            } else if meal.is_none() {
                findings.remark(RemarkKind::NoMealTime, index, 0.0);
            }
            *had |= meal.unwrap_or(BOTH);
        }
    }

    fn excludes(&self, context: &Context, stops: &[Stop], place: usize) -> Option<Absence> {
        let has_eaten =
            |day| context.fixed_meals[day] != 0 || eaten(context, stops).any(|own| stops[own.0].day == day);
        (context.terms.is_real && context.is_restaurant(place) && context.days().all(has_eaten))
            .then_some(Absence::Variety)
    }
}
