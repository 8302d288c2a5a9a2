"""All that LTI keeps. Even tokens and nonces are rows, so every process shares them and a restart loses none."""

from courses.lti.models.course import Context, Delivery, Link, Membership, Offer, State, TieCode
from courses.lti.models.launch import Launch, Person, Stage
from courses.lti.models.platform import AccessToken, Invitation, Platform, SigningKey

__all__ = [
    "AccessToken",
    "Context",
    "Delivery",
    "Invitation",
    "Launch",
    "Link",
    "Membership",
    "Offer",
    "Person",
    "Platform",
    "SigningKey",
    "Stage",
    "State",
    "TieCode",
]
