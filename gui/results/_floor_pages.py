"""The pages of the floor lists: each line's campaigns and lots, day by day."""

import datetime as dt
from collections.abc import Callable

from ...model.base._language import tr
from ...model.plan._describe import format_column, format_tonnes
from ...model.plan._floor import FloorCampaign, FloorChangeover, FloorDay, floor_days
from ._paint import RIGHT
from ._paper import Column, Form, Paper, print_pdf
from ._shown import Shown


def floor_pdf(
    shown: Shown, name: str, now: dt.datetime, lines: range, columns: range, progress: Callable[[float], None]
) -> bytes:
    """`name` is the plan's."""
    days = [day for day in floor_days(shown.project, shown.plan) if day.line in lines and day.column in columns]

    def draw(paper: Paper) -> None:
        for at, day in enumerate(days):
            progress(at / len(days))
            _add_day(paper, shown, day)

    return print_pdf(_form(shown, name, now), draw)


def _form(shown: Shown, name: str, now: dt.datetime) -> Form:
    columns = (
        Column(tr("Campaign and order"), 0.19),
        Column(tr("Product"), 0.29),
        Column(tr("Due"), 0.12),
        Column(tr("From"), 0.09),
        Column(tr("To"), 0.09),
        Column(tr("Tonnes"), 0.09, RIGHT),
        Column(tr("Hours"), 0.07, RIGHT),
        Column(tr("Done"), 0.06, RIGHT),
    )
    warning = "" if shown.plan.keeps_hard_rules else tr("This plan breaks a rule and cannot be run as it is.")
    return Form(tr("Floor lists"), columns, warning, name, now)


def _add_day(paper: Paper, shown: Shown, day: FloorDay) -> None:
    total = tr(
        "{tonnes} t in {used} h of {hours} h",
        tonnes=format_tonnes(day.tonnes),
        used=format_tonnes(day.hours),
        hours=format_tonnes(day.hours_available),
    )
    rows = len(day.work) + sum(len(campaign.lots) + bool(campaign.crumbs) for campaign in day.campaigns)
    paper.begin_day(shown.project.operations[day.line], shown.day(day.column), total if rows else tr("No work"), rows)
    for each in day.work:
        if isinstance(each, FloorChangeover):
            paper.make_room(1)
            paper.row([each.title, *[""] * 5, f"{each.hours:.2f}"], bold=True, tick_box=True, framed=True)
        else:
            _add_campaign(paper, each)


def _add_campaign(paper: Paper, campaign: FloorCampaign) -> None:
    name = tr("{family} (start-up)", family=campaign.family) if campaign.starts_up else campaign.title
    paper.make_room(2)
    paper.row([name, *[""] * 4, format_column(campaign.tonnes), f"{campaign.hours:.2f}"], bold=True)
    for order, product, source, target, tonnes, hours in campaign.lots:
        if paper.make_room(1):
            paper.row([campaign.title], bold=True)
        texts = [order.order, product, str(order.due), source, target, format_column(tonnes), f"{hours:.2f}"]
        paper.row(texts, tick_box=True)
    if crumbs := campaign.crumbs:
        paper.make_room(1)
        paper.row([crumbs.text, *[""] * 4, format_column(crumbs.tonnes), f"{crumbs.hours:.2f}"])
