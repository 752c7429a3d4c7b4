//! The operators that fill a trip with stops (§6.2.2).

operators![
    most_profit,
    least_cost,
    most_similar,
    highest_potential,
    best_ratio,
    noisy_ratio,
    force_in,
    nearby,
    cluster
];
