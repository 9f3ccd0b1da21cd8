"""The report of a plan whose site file has open questions. It shows no figure that depends on them."""

from pmbasis.core.figures import counted
from pmbasis.plans.results import PlanSummary
from pmbasis.reports.page import Block, Facts, Page, Text
from pmbasis.reports.words import whole

_HOW = (
    "Run pmbasis prepare again on the same files. In a terminal it asks each question, and elsewhere it takes "
    "--answer KEY=VALUE. Then plan again."
)


def unsettled_page(summary: PlanSummary) -> Page:
    """Lay out the questions, and the few counts that they leave alone."""
    questions, today = summary.open_questions, summary.against_today
    roles = {own.role for own in summary.inputs}
    facts = []
    if "register" in roles and not any(own.is_about("assets") for own in questions):
        facts.append(("Assets in the register", f"{summary.counts.planned:,}"))
    if "programme" in roles and today and not any(own.is_about("programme") for own in questions):
        facts.append(("PM jobs a year, as listed today", whole(today.today.tasks)))
    lead = (
        f"There is no plan to sign yet, because {counted(len(questions), 'question is', 'questions are')} open. The "
        "counts could be wrong without the answers, so this report has no forecast and no advice."
    )
    blocks: list[Block] = [
        Text("The open questions", [f"{own.text} Its key is {own.key}." for own in questions], bullets=True),
        Text("What to do next", [_HOW]),
        Facts("What is known already", facts),
    ]
    return Page(f"Questions to answer: {summary.name or summary.inputs[0].name}", lead, blocks)
