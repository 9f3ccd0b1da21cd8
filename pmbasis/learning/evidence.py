"""What the log said of each group, and what to beware of in that."""

from collections.abc import Iterator, Mapping

from scipy.special import gammaincinv

from pmbasis.basis.knowledge import Basis
from pmbasis.core.errors import some
from pmbasis.core.figures import counted
from pmbasis.core.notices import Notice
from pmbasis.core.results import Result
from pmbasis.learning.learners.warning_times import WarningTime
from pmbasis.records.failure_log import FailureLog


class GroupEvidence(Result):
    """`observed` and `expected` are failures under the PM that was in force, with the finds where the log has them.
    A multiplier is null where the log has no exposure to that kind, or the group is fitted."""

    group: str
    exposure_years: float
    observed: int
    expected: float
    random_multiplier: float | None
    wear_out_multiplier: float | None
    asset_variance: float
    conflicts: bool
    shows_ageing: bool
    found: int = 0
    warning_years: WarningTime | None = None


def is_far_from_prior(basis: Basis, found: GroupEvidence) -> bool:
    """The count conflicts with the model, whose expected count is also severalfold outside the count's 80% range."""
    lower, upper = gammaincinv([max(found.observed, 1e-9), found.observed + 1], [0.1, 0.9])
    factor = basis.number("severalfold")
    return found.conflicts and not lower / factor <= found.expected <= upper * factor


def evidence_notices(
    basis: Basis, log: FailureLog, evidence: Mapping[str, GroupEvidence], fitted: Mapping[str, float]
) -> Iterator[Notice]:
    """Warn of the groups whose log conflicts with the model, shows ageing that it lacks, or is too thin to fit."""
    causes = {
        True: (
            "The plan has raised those rates. If the extra rows are not true failures, it orders too much work. "
            "Check that defects found by PM are not logged as failures, and that the register has each asset's "
            "stressors and length. To leave out preventive or cancelled orders, use files.failures.where."
        ),
        False: (
            "If failures are missing from the log, the plan orders too little work. Check that the log is "
            f"complete from {log.start}, and that assets which failed have not left the register. If there was "
            "more PM than the site file says, set pm_in_force. If a replaced asset had its date overwritten, set "
            "before_installation."
        ),
    }
    for too_many, likely in causes.items():
        if groups := [g for g in evidence.values() if g.conflicts and (g.observed > g.expected) == too_many]:
            counts = (
                f"{g.group} ({counted(g.observed, 'failure')} where {g.expected:.3g} were expected)" for g in groups
            )
            message = (
                f"The log has {'more' if too_many else 'fewer'} failures than the model and industry data can explain "
                f"for {some(counts, 10)}. {likely}"
            )
            if far := [found.group for found in groups if is_far_from_prior(basis, found)]:
                message += (
                    f" The difference is so great for {some(far, 10)} that no major work is ordered there, and no "
                    "chance of a saving is given. If the log is right, list such a group under fitted_groups."
                )
            yield Notice("log-conflict", message)
    if ageing := [name for name, found in evidence.items() if found.shows_ageing]:
        yield Notice(
            "log-ageing",
            f"The log shows ageing that the model lacks for {some(ageing, 10)}, so failures in later years may be "
            "forecast too low. To plan a group on a curve fitted to its log, list it under fitted_groups in the "
            "site file.",
        )
    if thin := [name for name in fitted if evidence[name].observed < basis.number("thin_log_failures")]:
        yield Notice(
            "thin-log",
            f"The log has few failures for {some(thin)}, so the rates fitted there are rough, and their ranges "
            "are wide. A longer log would narrow them.",
        )
