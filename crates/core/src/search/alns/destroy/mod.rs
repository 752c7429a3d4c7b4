//! The operators that choose stops to take out (§6.2.2). Each lists them in `Step::removed`.

operators![random, least_profit, most_cost, shaw, worst_ratio, strings, excursion];
