"""The model for one lake and one trial, in plain Python, written from docs/model.md."""

import math

from skeena_xl.model import weeks
from skeena_xl.model.distributions import standard_scores


def project_one(model, lake, smsy, draws, trial):
    """Returns (return, six catches, spawners) for each year. It shares only the draws with the product."""
    biology, fishing, years = model.biology, model.fishing, model.horizon + 1

    def drawn(name, owner, given, each_year):
        series = given.at(draws.ranks(name, owner, years)[:, trial]).tolist()
        return series if each_year else series[:1] * years

    def rate(name, given, owner=""):
        return drawn(name, owner, given, fishing.rates_each_year)

    smax, rmax, peak, sd, weight_factor = (
        drawn(name, lake.key, given, False)[0]
        for name, given in [
            ("smax", lake.smax),
            ("rmax", lake.rmax),
            ("peak week", lake.peak),
            ("timing sd", lake.timing_sd),
            ("smolt weight", lake.life.weight_factor),
        ]
    )
    scores = standard_scores(biology.recruitment_distribution)[draws.ranks("recruitment", lake.key, years)]
    survival = drawn("survival", lake.key, lake.life.survival, biology.survival_each_year)
    age_4, age_6 = (
        drawn("age 4", lake.key, lake.life.age_4, True),
        drawn("age 6", lake.key, lake.life.age_6, True),
    )
    alaska, river_fsc = rate("alaska", fishing.alaska), rate("river fsc", fishing.river[0].rate)
    river_essr, terminal_essr = (
        rate("river essr", fishing.river[1].rate),
        rate("terminal essr", fishing.terminal_essr),
    )
    terminal_fsc, channel = (
        rate("terminal fsc", lake.terminal_fsc, lake.key),
        rate("channel essr", fishing.channel_essr),
    )
    weekly = {weeks.position(week): rate("area 3/4/5", given, str(week)) for week, given in fishing.weekly}
    density = {week: math.exp(-0.5 * ((week - peak - fishing.timing_offset) / sd) ** 2) for week in range(-60, 80)}
    total_density = sum(density.values())

    returns = [0.0] * (years + 6)
    mean_ages = {
        4: lake.life.age_4.value,
        5: 1 - lake.life.age_4.value - lake.life.age_6.value,
        6: lake.life.age_6.value,
    }
    for brood in range(-6, 0):
        for age, share in mean_ages.items():
            if brood + age >= 0:
                returns[brood + age] += lake.starting_recruits * share

    history, low_years, extirpated = [], 0, False
    for year in range(years):
        left = run = 0.0 if extirpated else returns[year]
        catches = []
        for harvest_rate in (
            alaska[year],
            sum(density[week] / total_density * rates[year] for week, rates in weekly.items()),
            river_fsc[year] * lake.exposure[0],
            river_essr[year] * lake.exposure[1],
            terminal_fsc[year],
        ):
            catches.append(left * harvest_rate)
            left -= catches[-1]
        surplus = terminal_essr[year] * max(0.0, left - smsy)
        surplus += channel[year] * max(0.0, lake.enhanced_share * (left - surplus) - lake.channel_need)
        spawners = left - surplus
        history.append((run, [*catches, surplus], spawners))

        low_years = low_years + 1 if spawners < biology.extirpation_threshold else 0
        extirpated = extirpated or low_years >= 5
        if spawners > 0:
            tonnes = math.e * rmax / smax * spawners * math.exp(-spawners / smax)
            tonnes *= math.exp(lake.life.sigma * scores[year, trial])
            grams = biology.weight.intercept - biology.weight.slope * math.log(spawners / lake.area)
            grams = min(max(grams, biology.weight.lightest), biology.weight.heaviest) * weight_factor
            recruits = tonnes * 1e6 / grams * survival[year]
            four = min(age_4[year], 1 - age_6[year])
            for age, share in ((4, four), (5, 1 - four - age_6[year]), (6, age_6[year])):
                returns[year + age] += recruits * share
    return history
