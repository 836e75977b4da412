"""Everything that a simulation needs. Labels, ranges and defaults are declared in `sheets`."""

from dataclasses import dataclass

from skeena_xl.model.distributions import Uncertain

AGES = (4, 5, 6)
GENERATION = 5
STATUS_YEAR = 15  # three generations
VALUE_YEAR = 25
FISHERIES = ("Alaska", "Area 3/4/5", "In-river FSC", "In-river ESSR", "Terminal FSC", "Terminal ESSR")


@dataclass(frozen=True)
class Lake:
    name: str
    stream: str  # names the lake's random streams; unlike `name`, blind to case and spacing
    area: float  # ha
    smax: Uncertain  # spawners
    rmax: Uncertain  # tonnes of smolts
    starting_recruits: float
    prp: float | None  # None: a share of Smax
    peak: Uncertain  # weeks since week 54
    timing_sd: Uncertain
    fsc_exposure: float
    essr_exposure: float
    terminal_fsc: Uncertain
    enhanced_share: float
    channel_need: float


@dataclass(frozen=True)
class SmoltWeight:
    """Grams = intercept - slope x ln(spawners per hectare), held between two limits."""

    intercept: float
    slope: float
    lightest: float
    heaviest: float
    factor: Uncertain
    fixed_at_smax: bool


@dataclass(frozen=True)
class Biology:
    sigma: float
    recruitment_distribution: str
    curve_is_mean: bool
    weight: SmoltWeight
    survival: Uncertain
    survival_each_year: bool
    age_4: Uncertain
    age_6: Uncertain  # age 5 takes the rest
    extirpation_threshold: float


@dataclass(frozen=True)
class Fishing:
    alaska: Uncertain
    weekly: tuple[tuple[int, Uncertain], ...]  # (statistical week, Area 3/4/5 rate)
    timing_offset: float
    river_fsc: Uncertain
    river_essr: Uncertain
    terminal_essr: Uncertain
    channel_essr: Uncertain
    rates_each_year: bool
    value_per_fish: tuple[float, ...]  # in the order of FISHERIES
    discount_rate: float


@dataclass(frozen=True)
class Benchmarks:
    quasi_extinction_threshold: float
    prp_share: float
    exact_smsy: bool


@dataclass(frozen=True)
class Sampling:
    trials: int
    seed: int
    deterministic: bool


@dataclass(frozen=True)
class Model:
    lakes: tuple[Lake, ...]
    biology: Biology
    fishing: Fishing
    benchmarks: Benchmarks
    sampling: Sampling
    years: int

    @property
    def horizon(self) -> int:
        """The last year simulated: a short run still needs year 25 for its value and decline."""
        return max(self.years, VALUE_YEAR)
