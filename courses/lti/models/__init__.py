"""All that LTI keeps. Even tokens and nonces are rows, so every process shares them and a restart loses none."""

from courses.lti.models.course import Context, Delivery, Link, Membership, Offer, State, TieCode
from courses.lti.models.launch import Launch, LaunchStage, Person
from courses.lti.models.platform import AccessToken, Invitation, Platform, SigningKey

__all__ = [
    "AccessToken",
    "Context",
    "Delivery",
    "Invitation",
    "Launch",
    "LaunchStage",
    "Link",
    "Membership",
    "Offer",
    "Person",
    "Platform",
    "SigningKey",
    "State",
    "TieCode",
]
